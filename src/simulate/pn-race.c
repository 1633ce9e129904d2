#include "simulate/pn-race.h"

#include "base/pn-error.h"
#include "explore/pn-firing.h"
#include "simulate/pn-rules.h"
#include "simulate/pn-sum-forest.h"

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
  PnRules rules;
  gint32 *tokens;
  /* A tree for each rank. A leaf is 0 if its transition is not able, and NAN if something about it is
   * undefined: the fault then counts only if the rank comes into play. */
  PnSumForest values;
  guint top; /* the rank of the enabled transitions */
  double *peaks;
  double *flows, *drifts;
  Turnover *turnovers;
  gboolean flows_changed;
};

PnRace *pn_race_new(const PnCompiled *net) {
  PnRace *self = g_new0(PnRace, 1);
  self->net = pn_compiled_ref(net);
  pn_rules_init(&self->rules, net);
  self->tokens = g_new0(gint32, net->n_places + 1);
  self->peaks = g_new0(double, net->n_transitions + 1);
  for (guint32 t = 0; t < net->n_transitions; t++)
    self->peaks[t] = isfinite(self->rules.rules[t].constant) ? self->rules.rules[t].constant : 0;
  self->flows = g_new0(double, net->n_fluid_arcs + 1);
  self->drifts = g_new0(double, net->n_fluid_places + 1);
  self->turnovers = g_new0(Turnover, net->n_fluid_places + 1);
  pn_sum_forest_init(&self->values, self->rules.members.first, self->rules.n_ranks);
  return self;
}

void pn_race_free(PnRace *race) {
  pn_sum_forest_clear(&race->values);
  g_free(race->tokens);
  g_free(race->peaks);
  g_free(race->flows);
  g_free(race->drifts);
  g_free(race->turnovers);
  pn_rules_clear(&race->rules);
  pn_compiled_unref(race->net);
  g_free(race);
}

static void refresh_flows(PnRace *self, guint32 t, gboolean able) {
  for (guint i = self->rules.pipes.first[t]; i < self->rules.pipes.first[t + 1]; i++) {
    guint32 arc = self->rules.pipes.items[i];
    double flow = able ? pn_program_run(self->net->fluid_arcs[arc].flow, self->tokens) : 0;
    self->flows[arc] = flow >= 0 ? flow : NAN;
    self->flows_changed = TRUE;
  }
}

static double evaluate(PnRace *self, guint32 t, gboolean within_bounds) {
  const PnTransition *transition = &self->net->transitions[t];
  double guard = within_bounds && transition->guard ? pn_program_run(transition->guard, self->tokens) : 1;
  gboolean able = within_bounds && guard != 0;
  refresh_flows(self, t, able);
  if (!able)
    return 0;
  if (isnan(guard))
    return NAN;
  double value = self->rules.rules[t].constant;
  if (isnan(value))
    value = pn_rules_validate(self->net, transition, pn_program_run(transition->value, self->tokens));
  if (transition->servers != 1)
    value *= pn_firing_count_servers(transition, self->tokens);
  if (value > self->peaks[t] && isfinite(value))
    self->peaks[t] = value;
  return value;
}

G_ALWAYS_INLINE static inline void refresh(PnRace *self, guint32 t) {
  const PnRule *rule = &self->rules.rules[t];
  int within_bounds = 1;
  for (guint i = rule->first_bound; i < rule->end_bound; i++) {
    const PnBound *bound = &self->rules.bounds[i];
    within_bounds &= (guint32)self->tokens[bound->place] - bound->least <= bound->room;
  }
  double value = G_LIKELY(rule->plain) ? rule->constant * within_bounds : evaluate(self, t, within_bounds);
  pn_sum_forest_set(&self->values, self->values.first_slot[rule->rank] + rule->leaf, value);
}

/* FALSE if the list is empty. */
G_ALWAYS_INLINE static inline gboolean refresh_list(PnRace *self, const PnLists *lists, guint32 key) {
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
    const PnIncidences *effect = &self->net->transitions[transitions[k]].effect;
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
    const PnIncidences *effect = &net->transitions[transitions[k]].effect;
    if (!refresh_list(race, &race->rules.affected, transitions[k]))
      for (guint i = 0; i < effect->n; i++)
        refresh_list(race, &race->rules.readers, effect->items[i].place);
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
  while (top > 0 && pn_sum_forest_get_total(&race->values, top) == 0)
    top--;
  race->top = top;
  *enabled = (PnEnabled){top > 0, pn_sum_forest_get_total(&race->values, top)};
  if (G_UNLIKELY(!isfinite(enabled->total)))
    return explain_fault(race, error);
  if (top > 0)
    return TRUE;
  double *peak = &race->peaks[race->net->n_transitions];
  *peak = MAX(*peak, enabled->total);
  return !race->flows_changed || add_flows(race, error);
}

guint pn_race_list(const PnRace *race, guint32 *transitions) {
  const PnLists *members = &race->rules.members;
  guint32 slot = race->values.first_slot[race->top];
  guint n = 0;
  for (guint i = members->first[race->top]; i < members->first[race->top + 1]; i++)
    if (pn_sum_forest_get(&race->values, slot++) > 0)
      transitions[n++] = members->items[i];
  return n;
}

double pn_race_get_value(const PnRace *race, guint32 transition) {
  const PnRule *rule = &race->rules.rules[transition];
  if (rule->rank != race->top)
    return 0;
  return pn_sum_forest_get(&race->values, race->values.first_slot[rule->rank] + rule->leaf);
}

guint32 pn_race_select(const PnRace *race, double position) {
  const PnLists *members = &race->rules.members;
  return members->items[members->first[race->top] + pn_sum_forest_select(&race->values, race->top, position)];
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
