#include "simulate/engine/pn-race.h"

#include "base/pn-error.h"
#include "semantics/pn-firing.h"
#include "simulate/engine/pn-race-tables.h"
#include "simulate/engine/pn-sum-forest.h"

#include <glib/gi18n.h>
#include <math.h>

/* Flows that cancel to less than this share of their sum are added again exactly. */
#define CANCELLATION 1e-6

typedef struct {
  double gross;
  gboolean whole; /* all flows are whole numbers, so their sum is exact */
} Turnover;

struct PnRace {
  const PnCompiled *net;
  PnRaceTables rules;
  gint32 *tokens;
  /* A tree for each rank. A leaf is 0 if its transition is not able, and NAN if something about it is
   * undefined: the fault then counts only if the rank comes into play. */
  PnSumForest values;
  guint8 *weightless;  /* by transition: it is immediate and able, and weighs 0 */
  guint *n_weightless; /* by rank */
  PnTransfer *transfers;
  guint top; /* the rank of the enabled transitions */
  double *peaks;
  double *flows, *drifts;
  Turnover *turnovers;
  gboolean flows_changed;
};

PnRace *pn_race_new(const PnCompiled *net) {
  PnRace *self = g_new0(PnRace, 1);
  self->net = pn_compiled_ref(net);
  pn_race_tables_init(&self->rules, net);
  self->tokens = g_new0(gint32, net->n_places + 1);
  self->weightless = g_new0(guint8, net->n_transitions + 1);
  self->n_weightless = g_new0(guint, self->rules.n_ranks);
  self->transfers = pn_transfers_new(net->transitions, net->n_transitions);
  self->peaks = g_new0(double, net->n_transitions + 1);
  for (guint32 t = 0; t < net->n_transitions; t++)
    self->peaks[t] = isfinite(self->rules.racers[t].constant) ? self->rules.racers[t].constant : 0;
  self->flows = g_new0(double, net->n_fluid_arcs + 1);
  self->drifts = g_new0(double, net->n_fluid_places + 1);
  self->turnovers = g_new0(Turnover, net->n_fluid_places + 1);
  pn_sum_forest_init(&self->values, self->rules.members.first, self->rules.n_ranks);
  return self;
}

void pn_race_free(PnRace *race) {
  pn_sum_forest_clear(&race->values);
  g_free(race->tokens);
  g_free(race->weightless);
  g_free(race->n_weightless);
  g_free(race->transfers);
  g_free(race->peaks);
  g_free(race->flows);
  g_free(race->drifts);
  g_free(race->turnovers);
  pn_race_tables_clear(&race->rules);
  pn_compiled_unref(race->net);
  g_free(race);
}

static void refresh_flows(PnRace *self, guint32 t, gboolean able) {
  for (guint i = self->rules.pipes.first[t]; i < self->rules.pipes.first[t + 1]; i++) {
    guint32 arc = self->rules.pipes.items[i];
    const PnQuantity *quantity = &self->net->fluid_arcs[arc].flow;
    double flow = able ? pn_program_run(quantity->program, self->tokens) : 0;
    self->flows[arc] = pn_range_holds(quantity->range, flow) ? flow : NAN;
    self->flows_changed = TRUE;
  }
}

/* Of a rule that is able. */
static double find_value(PnRace *self, guint32 t) {
  const PnRule *rule = &self->net->transitions[t];
  if (rule->arcs_vary)
    pn_rule_weigh(rule, self->tokens, &self->transfers[t]);
  double value = self->rules.racers[t].constant;
  if (isnan(value)) {
    value = pn_program_run(rule->value.program, self->tokens);
    value = pn_range_holds(rule->value.range, value) ? value : NAN;
  }
  if (rule->servers != 1)
    value *= pn_rule_count_servers(rule, &self->transfers[t].inputs, self->tokens);
  if (value > self->peaks[t] && isfinite(value))
    self->peaks[t] = value;
  return value;
}

static double evaluate(PnRace *self, guint32 t, gboolean within_bounds) {
  const PnRule *rule = &self->net->transitions[t];
  PnAbility ability = !within_bounds                 ? PN_UNABLE
                      : pn_rule_is_bounds_only(rule) ? PN_ABLE
                                                     : pn_rule_test_rest(rule, self->tokens);
  refresh_flows(self, t, ability != PN_UNABLE);
  double value = ability == PN_ABLE ? find_value(self, t) : ability == PN_UNABLE ? 0 : NAN;
  if (rule->priority > 0) {
    gboolean weightless = ability == PN_ABLE && value == 0;
    self->n_weightless[self->rules.racers[t].rank] += weightless - self->weightless[t];
    self->weightless[t] = weightless;
  }
  return value;
}

G_ALWAYS_INLINE static inline void refresh(PnRace *self, guint32 t) {
  const PnRacer *racer = &self->rules.racers[t];
  int within_bounds = 1;
  for (guint i = racer->first_bound; i < racer->end_bound; i++)
    within_bounds &= pn_bound_holds(&self->rules.bounds[i], self->tokens);
  double value = G_LIKELY(racer->plain) ? racer->constant * within_bounds : evaluate(self, t, within_bounds);
  pn_sum_forest_set(&self->values, self->values.first_slot[racer->rank] + racer->leaf, value);
}

/* FALSE if the list is empty. */
G_ALWAYS_INLINE static inline gboolean refresh_list(PnRace *self, const PnAdjacency *lists, guint32 key) {
  guint first = lists->first[key], end = lists->first[key + 1];
  for (guint i = first; i < end; i++)
    refresh(self, lists->items[i]);
  return end > first;
}

const gint32 *pn_race_get_tokens(const PnRace *race) {
  return race->tokens;
}

void pn_race_set_tokens(PnRace *race, const gint32 *tokens) {
  for (guint p = 0; p < race->net->n_places; p++)
    race->tokens[p] = tokens[p];
  for (guint32 t = 0; t < race->net->n_transitions; t++)
    refresh(race, t);
}

/* In unsigned arithmetic, which may wrap and be undone. FALSE if a place may have passed the limit. */
static inline gboolean add_effects(PnRace *self, const guint32 *transitions, guint n, guint32 sign) {
  guint32 seen = 0;
  for (guint k = 0; k < n; k++) {
    const PnIncidences *effect = &self->transfers[transitions[k]].effect;
    for (guint i = 0; i < effect->n; i++) {
      gint32 *tokens = &self->tokens[effect->items[i].place];
      *tokens = (gint32)((guint32)*tokens + sign * (guint32)effect->items[i].weight);
      seen |= (guint32)*tokens;
    }
  }
  return seen <= G_MAXINT32;
}

gboolean pn_race_fire(PnRace *race, const guint32 *transitions, guint n, GError **error) {
  const PnCompiled *net = race->net;
  if (G_UNLIKELY(!add_effects(race, transitions, n, 1))) {
    add_effects(race, transitions, n, G_MAXUINT32);
    g_autofree gint32 *tokens = g_memdup2(race->tokens, net->n_places * sizeof *tokens);
    if (!pn_firing_apply(net, transitions, n, tokens, error))
      return FALSE;
    pn_race_set_tokens(race, tokens);
  }
  for (guint k = 0; k < n; k++) {
    const PnIndices *writes = &net->transitions[transitions[k]].writes;
    if (!refresh_list(race, &race->rules.affected, transitions[k]))
      for (guint i = 0; i < writes->n; i++)
        refresh_list(race, &race->rules.readers, writes->items[i]);
  }
  return TRUE;
}

/* The firing rules word the error, so that simulation and exploration say the same. */
static gboolean explain_fault(const PnRace *self, GError **error) {
  const PnCompiled *net = self->net;
  g_autofree guint32 *enabled = g_new(guint32, net->n_transitions + 1);
  g_autofree double *flows = g_new(double, net->n_fluid_arcs + 1);
  guint n = 0;
  double value;
  if (!pn_firing_list_enabled(net, self->tokens, enabled, &n, error))
    return FALSE;
  for (guint i = 0; i < n; i++)
    if (!pn_firing_get_value(net, enabled[i], self->tokens, &value, error))
      return FALSE;
  if (self->top > 0 && pn_sum_forest_get_total(&self->values, self->top) == 0)
    return pn_firing_fail_weightless(net, enabled, n, self->tokens, error);
  if (self->top == 0 && !pn_firing_get_flows(net, self->tokens, flows, error))
    return FALSE;
  g_autofree char *marking = pn_compiled_describe_marking(net, self->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_LIMIT, _("The rates or flows in the marking %s are too large to simulate."),
                 marking);
}

static gboolean add_flows(PnRace *self, GError **error) {
  const PnCompiled *net = self->net;
  for (guint q = 0; q < net->n_fluid_places; q++) {
    self->drifts[q] = 0;
    self->turnovers[q] = (Turnover){0, TRUE};
  }
  for (guint arc = 0; arc < net->n_fluid_arcs; arc++) {
    guint32 q = net->fluid_arcs[arc].place;
    double flow = self->flows[arc];
    self->drifts[q] += net->fluid_arcs[arc].fills ? flow : -flow;
    self->turnovers[q].gross += flow;
    self->turnovers[q].whole &= flow < G_MAXINT32 && flow == (gint32)flow;
  }
  for (guint q = 0; q < net->n_fluid_places; q++) {
    const Turnover *turnover = &self->turnovers[q];
    if (!isfinite(turnover->gross))
      return explain_fault(self, error);
    if (!turnover->whole && fabs(self->drifts[q]) < CANCELLATION * turnover->gross &&
        !pn_firing_get_drift(net, q, self->tokens, &self->drifts[q], error))
      return FALSE;
  }
  self->flows_changed = FALSE;
  return TRUE;
}

gboolean pn_race_settle(PnRace *race, PnEnabled *enabled, GError **error) {
  pn_sum_forest_add_up(&race->values);
  guint top = race->rules.n_ranks - 1;
  while (top > 0 && pn_sum_forest_get_total(&race->values, top) == 0 && race->n_weightless[top] == 0)
    top--;
  race->top = top;
  *enabled = (PnEnabled){top > 0, pn_sum_forest_get_total(&race->values, top)};
  if (G_UNLIKELY(!isfinite(enabled->total)))
    return explain_fault(race, error);
  if (top > 0)
    return enabled->total > 0 || explain_fault(race, error);
  double *peak = &race->peaks[race->net->n_transitions];
  *peak = MAX(*peak, enabled->total);
  return !race->flows_changed || add_flows(race, error);
}

guint pn_race_list(const PnRace *race, guint32 *transitions) {
  const PnAdjacency *members = &race->rules.members;
  guint32 slot = race->values.first_slot[race->top];
  gboolean in_steps = race->top > 0 && race->net->timing != PN_TIMING_CONTINUOUS;
  guint n = 0;
  for (guint i = members->first[race->top]; i < members->first[race->top + 1]; i++)
    if (pn_sum_forest_get(&race->values, slot++) > 0 || (in_steps && race->weightless[members->items[i]]))
      transitions[n++] = members->items[i];
  return n;
}

double pn_race_get_value(const PnRace *race, guint32 transition) {
  const PnRacer *racer = &race->rules.racers[transition];
  if (racer->rank != race->top)
    return 0;
  return pn_sum_forest_get(&race->values, race->values.first_slot[racer->rank] + racer->leaf);
}

guint32 pn_race_select(const PnRace *race, double position) {
  const PnAdjacency *members = &race->rules.members;
  return members->items[members->first[race->top] + pn_sum_forest_select(&race->values, race->top, position)];
}

const PnTransfer *pn_race_get_transfers(const PnRace *race) {
  return race->transfers;
}

const double *pn_race_get_peaks(const PnRace *race) {
  return race->peaks;
}

const double *pn_race_get_flows(const PnRace *race) {
  return race->flows;
}

const double *pn_race_get_drifts(const PnRace *race) {
  return race->drifts;
}
