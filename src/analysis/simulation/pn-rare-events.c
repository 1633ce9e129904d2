#include "analysis/simulation/pn-rare-events.h"

#include "simulate/engine/pn-simulator.h"

#include <math.h>

#define WALKS 8
#define EVENTS_A_WALK 128
#define UNLIKELY 1e-3
/* A leap multiplies a value by more than this, which the powers of a growing count hardly do. */
#define LEAP 10

typedef struct {
  PnRareEvents *events;
  const PnReplicationPlan *plan;
  const double *firings, *extremes;
  PnSimulator *simulator;
  guint32 *enabled;
  double *chances;  /* by transition */
  GArray *watched;  /* the numbers of the terms that may leap */
  double *previous; /* by term: the magnitude in the last tangible marking */
} Walk;

static void look_for_leaps(Walk *self, const gint32 *tokens, guint32 transition) {
  for (guint k = 0; k < self->watched->len; k++) {
    guint i = g_array_index(self->watched, guint, k);
    double value, met = self->extremes[i] > 0 ? self->extremes[i] : 1;
    if (!pn_observable_get_value(self->plan->meters[i].rate, tokens, &value, NULL))
      continue;
    if (fabs(value) > LEAP * fmax(met, self->previous[i]) &&
        fabs(value) > fabs(self->events->leaps[i].value) && isfinite(self->previous[i]))
      self->events->leaps[i] = (PnLeap){value, transition};
    self->previous[i] = fabs(value);
  }
}

/* Marks the enabled transitions that never fired, and lists the others. */
static guint sort_enabled(Walk *self) {
  guint n = pn_simulator_list_enabled(self->simulator, self->enabled), n_fired = 0;
  for (guint i = 0; i < n; i++) {
    guint32 t = self->enabled[i];
    if (self->firings[t] > 0) {
      self->enabled[n_fired++] = t;
      continue;
    }
    if (n_fired == i)
      pn_simulator_get_chances(self->simulator, self->chances);
    PnUnfired found = self->chances[t] < UNLIKELY ? PN_UNFIRED_UNLIKELY : PN_UNFIRED_ENABLED;
    self->events->unfired[t] = MAX(self->events->unfired[t], found);
  }
  return n_fired;
}

/* A fault ends the walk, as the runs did not meet it. */
static void walk(Walk *self, guint number) {
  const PnStretch *stretch = pn_simulator_get_stretch(self->simulator);
  PnRandom random = pn_random_stream(0, number, 1);
  for (guint i = 0; i < self->plan->n_terms; i++)
    self->previous[i] = INFINITY;
  guint32 cause = 0; /* the last timed transition to fire */
  gboolean sound = pn_simulator_start(self->simulator, pn_random_stream(0, number, 0), NULL);
  for (guint event = 0; sound && event < EVENTS_A_WALK; event++) {
    if (!stretch->vanishing)
      look_for_leaps(self, stretch->tokens, cause);
    guint n = sort_enabled(self);
    if (n == 0 || isinf(stretch->span))
      return;
    guint32 t = self->enabled[(guint)(pn_random_uniform(&random) * n)];
    PnStep step = {&t, 1};
    /* In discrete time, a transition of probability 1 does not let another fire alone. */
    gboolean possible =
        self->plan->net->timing == PN_TIMING_CONTINUOUS || pn_simulator_weigh(self->simulator, &step) != 0;
    gboolean timed = !stretch->vanishing;
    sound = pn_simulator_advance(self->simulator, possible ? &step : NULL, NULL);
    if (timed && stretch->fired.n > 0)
      cause = stretch->fired.transitions[0];
  }
}

static gboolean may_leap(const PnMeter *meter) {
  return meter->rate && !meter->reads_level && !pn_observable_is_condition(meter->rate) &&
         pn_observable_get_place(meter->rate) < 0;
}

void pn_rare_events_find(PnRareEvents *events, const PnReplicationPlan *plan, const double *firings,
                         const double *extremes) {
  guint n_transitions = plan->net->n_transitions;
  *events = (PnRareEvents){g_new0(PnUnfired, n_transitions + 1), g_new0(PnLeap, plan->n_terms + 1)};
  g_autoptr(GArray) watched = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < plan->n_terms; i++)
    if (may_leap(&plan->meters[i]))
      g_array_append_val(watched, i);
  gboolean all_fired = TRUE;
  for (guint t = 0; t < n_transitions; t++)
    all_fired &= firings[t] > 0;
  if (all_fired && watched->len == 0)
    return;
  g_autoptr(PnSimulator) simulator = pn_simulator_new(plan->net);
  g_autofree guint32 *enabled = g_new(guint32, n_transitions + 1);
  g_autofree double *chances = g_new(double, n_transitions + 1), *previous = g_new(double, plan->n_terms + 1);
  Walk self = {events, plan, firings, extremes, simulator, enabled, chances, watched, previous};
  for (guint number = 0; number < WALKS; number++)
    walk(&self, number);
}

void pn_rare_events_clear(PnRareEvents *events) {
  g_free(events->unfired);
  g_free(events->leaps);
}
