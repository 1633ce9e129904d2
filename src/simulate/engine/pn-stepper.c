#include "simulate/engine/pn-stepper.h"

#include "base/pn-error.h"
#include "semantics/pn-firing.h"
#include "simulate/engine/pn-step-diagram.h"

#include <glib/gi18n.h>
#include <math.h>

/* Tossing a coin for each transition until the outcome fits is exact, and quickest where conflicts are rare.
 * After so many misses the diagram decides, which is exact too. */
#define TOSSES 6
/* From here on, 1 − p in doubles has lost too many digits. */
#define NEARLY_SURE (1 - 1e-6)

struct PnStepper {
  const PnCompiled *net;
  const PnRace *race;
  const gint32 *tokens;
  PnConflicts conflicts;
  PnStepDiagram *diagram;
  guint32 *enabled;
  PnCandidate *candidates;
  gint64 *taken; /* by place; all 0 between calls */
};

PnStepper *pn_stepper_new(const PnCompiled *net, const PnRace *race) {
  PnStepper *self = g_new0(PnStepper, 1);
  self->net = net;
  self->race = race;
  self->tokens = pn_race_get_tokens(race);
  pn_conflicts_init(&self->conflicts, net, pn_race_get_transfers(race));
  self->diagram = pn_step_diagram_new(net);
  self->enabled = g_new(guint32, net->n_transitions + 1);
  self->candidates = g_new(PnCandidate, net->n_transitions + 1);
  self->taken = g_new0(gint64, net->n_places + 1);
  return self;
}

void pn_stepper_free(PnStepper *stepper) {
  pn_conflicts_clear(&stepper->conflicts);
  pn_step_diagram_free(stepper->diagram);
  g_free(stepper->enabled);
  g_free(stepper->candidates);
  g_free(stepper->taken);
  g_free(stepper);
}

static gboolean take_inputs(PnStepper *self, const guint32 *step, guint n, int sign) {
  gboolean enough = TRUE;
  for (guint k = 0; k < n; k++) {
    const PnIncidences *inputs = &self->conflicts.transfers[step[k]].inputs;
    for (guint i = 0; i < inputs->n; i++) {
      guint32 place = inputs->items[i].place;
      self->taken[place] += (gint64)sign * inputs->items[i].weight;
      enough &= self->taken[place] <= self->tokens[place];
    }
  }
  return enough;
}

static gboolean fits(PnStepper *self, const guint32 *step, guint n) {
  if (n < 2)
    return TRUE;
  gboolean enough = take_inputs(self, step, n, 1);
  take_inputs(self, step, n, -1);
  return enough;
}

/* `outcome` may be `transitions`. */
static guint toss(const PnStepper *self, const guint32 *transitions, guint n, PnRandom *random,
                  guint32 *outcome) {
  guint n_trying = 0;
  for (guint i = 0; i < n; i++) {
    guint32 t = transitions[i];
    outcome[n_trying] = t;
    n_trying += pn_random_uniform(random) < pn_race_get_value(self->race, t);
  }
  return n_trying;
}

/* log(1 − p), which settles a conflict between transitions that are nearly sure. -INFINITY if it is sure. */
static double get_log_skip(const PnStepper *self, guint32 t) {
  double probability = pn_race_get_value(self->race, t);
  if (probability < NEARLY_SURE)
    return log1p(-probability);
  g_auto(PnRational) skip = pn_rational_zero();
  if (!pn_firing_get_exact_value(self->net, t, self->tokens, &skip, NULL))
    return -INFINITY;
  mpz_sub(mpq_numref(&skip), mpq_denref(&skip), mpq_numref(&skip));
  long above, below;
  double ratio = mpz_get_d_2exp(&above, mpq_numref(&skip)) / mpz_get_d_2exp(&below, mpq_denref(&skip));
  return log(ratio) + (double)(above - below) * G_LN2;
}

static gboolean is_sure(const PnStepper *self, guint32 t) {
  return isinf(get_log_skip(self, t));
}

typedef enum {
  BY_PROBABILITY,
  BY_WEIGHT,
  MAXIMAL_BY_WEIGHT
} Rule;

static gboolean fail_weight(const PnStepper *self, guint32 t, GError **error) {
  g_auto(PnRational) weight = pn_rational_zero();
  if (!pn_firing_get_exact_weight(self->net, t, self->tokens, &weight, error))
    return FALSE;
  return pn_fail(error, PN_ERROR_LIMIT, _("The weight of “%s” is too large to simulate."),
                 self->net->transitions[t].name);
}

static gboolean build(PnStepper *self, const guint32 *transitions, guint n, Rule rule, GError **error) {
  for (guint i = 0; i < n; i++) {
    guint32 t = transitions[i];
    double value = rule == MAXIMAL_BY_WEIGHT
                       ? pn_program_run(self->net->transitions[t].weight.program, self->tokens)
                       : pn_race_get_value(self->race, t);
    self->candidates[i] = rule == BY_PROBABILITY ? (PnCandidate){t, log(value), get_log_skip(self, t), 0}
                                                 : (PnCandidate){t, 0, 0, value};
  }
  if (pn_step_diagram_build(self->diagram, &self->conflicts, self->candidates, n, self->tokens,
                            rule == MAXIMAL_BY_WEIGHT))
    return TRUE;
  g_autofree char *names = pn_compiled_describe_transitions(self->net, transitions, n);
  g_autofree char *marking = pn_compiled_describe_marking(self->net, self->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("The conflicts among %s in the marking %s are too tangled to draw a step."), names,
                 marking);
}

static gboolean fail_certain(PnStepper *self, const guint32 *group, guint n, GError **error) {
  guint n_certain = 0;
  for (guint i = 0; i < n; i++)
    if (is_sure(self, group[i]))
      self->enabled[n_certain++] = group[i];
  return pn_firing_fail_sure_conflict(self->net, self->enabled, n_certain, self->tokens, error);
}

static gboolean draw_in_group(PnStepper *self, const guint32 *group, guint size, PnRandom *random,
                              guint32 *step, guint *n, GError **error) {
  for (int i = 0; i < TOSSES; i++) {
    *n = toss(self, group, size, random, step);
    if (fits(self, step, *n))
      return TRUE;
  }
  if (!build(self, group, size, BY_PROBABILITY, error))
    return FALSE;
  if (isinf(pn_step_diagram_get_log_total(self->diagram, FALSE)))
    return fail_certain(self, group, size, error);
  *n = pn_step_diagram_draw(self->diagram, FALSE, random, step);
  return TRUE;
}

static gboolean draw_by_probability(PnStepper *self, guint n_enabled, PnRandom *random, guint32 *step,
                                    guint *n, GError **error) {
  const PnConflicts *conflicts = &self->conflicts;
  *n = toss(self, self->enabled, n_enabled, random, step);
  if (fits(self, step, *n))
    return TRUE;
  *n = 0;
  pn_conflicts_find(&self->conflicts, self->enabled, n_enabled, self->tokens);
  for (guint g = 0, first = 0, n_drawn; g < conflicts->n_groups; first = conflicts->group_end[g++]) {
    if (!draw_in_group(self, conflicts->order + first, conflicts->group_end[g] - first, random, step + *n,
                       &n_drawn, error))
      return FALSE;
    *n += n_drawn;
  }
  return TRUE;
}

static gboolean build_on_all(PnStepper *self, guint n_enabled, Rule rule, GError **error) {
  pn_conflicts_find(&self->conflicts, self->enabled, n_enabled, self->tokens);
  return build(self, self->conflicts.order, n_enabled, rule, error);
}

static gboolean check_weights(const PnStepper *self, guint n_enabled, GError **error) {
  for (guint i = 0; i < n_enabled; i++) {
    const PnQuantity *weight = &self->net->transitions[self->enabled[i]].weight;
    if (!pn_range_holds(weight->range, pn_program_run(weight->program, self->tokens) * n_enabled))
      return fail_weight(self, self->enabled[i], error);
  }
  return TRUE;
}

gboolean pn_stepper_draw(PnStepper *stepper, gboolean vanishing, PnRandom *random, guint32 *step, guint *n,
                         GError **error) {
  guint n_enabled = pn_race_list(stepper->race, stepper->enabled);
  if (!vanishing && stepper->net->timing == PN_TIMING_DISCRETE)
    return draw_by_probability(stepper, n_enabled, random, step, n, error);
  if (!vanishing) {
    if (!check_weights(stepper, n_enabled, error))
      return FALSE;
    n_enabled = toss(stepper, stepper->enabled, n_enabled, random, stepper->enabled);
  }
  if (vanishing ? n_enabled == 1 : fits(stepper, stepper->enabled, n_enabled)) {
    memcpy(step, stepper->enabled, n_enabled * sizeof *step);
    *n = n_enabled;
    return TRUE;
  }
  if (!build_on_all(stepper, n_enabled, vanishing ? BY_WEIGHT : MAXIMAL_BY_WEIGHT, error))
    return FALSE;
  *n = pn_step_diagram_draw(stepper->diagram, TRUE, random, step);
  return TRUE;
}

/* Exactly these try, which under discrete-weighted timing is all that it takes if nothing is contested. */
static double get_log_mass(const PnStepper *self, guint n_enabled, const guint8 *member) {
  double log_mass = 0;
  for (guint i = 0; i < n_enabled; i++) {
    guint32 t = self->enabled[i];
    log_mass += member[t] ? log(pn_race_get_value(self->race, t)) : get_log_skip(self, t);
  }
  return log_mass;
}

static gboolean must_be_extended(PnStepper *self, guint n_enabled, const guint8 *member, const guint32 *step,
                                 guint n) {
  gboolean extended = FALSE;
  take_inputs(self, step, n, 1);
  for (const guint32 *t = self->enabled; t < self->enabled + n_enabled; t++) {
    if (member[*t] || !is_sure(self, *t))
      continue;
    extended |= take_inputs(self, t, 1, 1);
    take_inputs(self, t, 1, -1);
  }
  take_inputs(self, step, n, -1);
  return extended;
}

double pn_stepper_weigh(PnStepper *stepper, gboolean vanishing, const guint32 *step, guint n) {
  guint n_enabled = pn_race_list(stepper->race, stepper->enabled);
  g_autofree guint8 *member = g_new0(guint8, stepper->net->n_transitions + 1);
  double weight = 0;
  for (guint i = 0; i < n; i++) {
    member[step[i]] = TRUE;
    weight += pn_race_get_value(stepper->race, step[i]);
  }
  if (!fits(stepper, step, n))
    return 0;
  double log_mass = vanishing ? log(weight) : get_log_mass(stepper, n_enabled, member);
  if (stepper->net->timing == PN_TIMING_DISCRETE_WEIGHTED && !fits(stepper, stepper->enabled, n_enabled))
    return must_be_extended(stepper, n_enabled, member, step, n) ? 0 : NAN;
  if (isinf(log_mass))
    return 0;
  if (!build_on_all(stepper, n_enabled, vanishing ? BY_WEIGHT : BY_PROBABILITY, NULL))
    return NAN;
  return fmax(exp(log_mass - pn_step_diagram_get_log_total(stepper->diagram, vanishing)), G_MINDOUBLE);
}
