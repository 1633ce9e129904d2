#include "app/animate/pn-animation-plan.h"

#include <float.h>
#include <math.h>

#define TRIAL_EVENTS 200
#define FIRINGS_TO_FILL 5
#define MOST_DECIMALS 15

static void note_scales(PnAnimationPlan *self, const PnStretch *stretch) {
  for (guint q = 0; q < self->net->n_fluid_places; q++)
    self->highest[q] = fmax(self->highest[q], stretch->levels[q]);
  for (guint arc = 0; !stretch->vanishing && arc < self->net->n_fluid_arcs; arc++)
    self->most_flow = fmax(self->most_flow, stretch->flows[arc]);
}

static void count_changes(const PnCompiled *net, const PnStep *fired, guint *changes) {
  for (guint k = 0; k < fired->n; k++) {
    PnIndices writes = net->transitions[fired->transitions[k]].writes;
    for (guint i = 0; i < writes.n; i++)
      changes[writes.items[i]]++;
  }
}

/* By order of magnitude, so that places which are about alike keep the net's order. */
static int compare_changes(gconstpointer a, gconstpointer b, gpointer data) {
  const guint *changes = data;
  return (int)g_bit_storage(changes[*(const guint32 *)b] + 1) / 2 -
         (int)g_bit_storage(changes[*(const guint32 *)a] + 1) / 2;
}

static void rank_places(PnAnimationPlan *self, guint *changes) {
  self->liveliest = g_new(guint32, self->net->n_places + 1);
  for (guint32 p = 0; p < self->net->n_places; p++)
    self->liveliest[p] = p;
  g_qsort_with_data(self->liveliest, (int)self->net->n_places, sizeof(guint32), compare_changes, changes);
}

static void make_trial(PnAnimationPlan *self, PnJob *job) {
  g_autoptr(PnSimulator) simulator = pn_simulator_new(self->net);
  const PnStretch *stretch = pn_simulator_get_stretch(simulator);
  g_autofree guint *changes = g_new0(guint, self->net->n_places + 1);
  double sojourns = 0;
  guint n = 0;
  pn_simulator_start(simulator, pn_random_stream(0, 0, 0), NULL);
  for (int event = 0; event < TRIAL_EVENTS && isfinite(stretch->next) && pn_job_check(job, NULL); event++) {
    if (stretch->fires && !stretch->vanishing) {
      sojourns += 1 / stretch->rate;
      n++;
    }
    note_scales(self, stretch);
    pn_simulator_advance(simulator, NULL, NULL);
    count_changes(self->net, &stretch->fired, changes);
  }
  rank_places(self, changes);
  note_scales(self, stretch);
  self->sojourn = n > 0 ? sojourns / n : stretch->time > 0 ? stretch->time / FIRINGS_TO_FILL : 1;
  for (guint q = 0; q < self->net->n_fluid_places; q++)
    if (self->highest[q] == 0)
      self->highest[q] = self->most_flow > 0 ? FIRINGS_TO_FILL * self->sojourn * self->most_flow : 1;
}

PnAnimationPlan *pn_animation_plan_new(PnStudy *study, PnJob *job, GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (!net)
    return NULL;
  PnAnimationPlan *self = g_new0(PnAnimationPlan, 1);
  self->study = pn_study_ref(study);
  self->net = net;
  self->highest = g_new0(double, net->n_fluid_places + 1);
  make_trial(self, job);
  return self;
}

void pn_animation_plan_free(PnAnimationPlan *plan) {
  if (!plan)
    return;
  g_free(plan->highest);
  g_free(plan->liveliest);
  pn_study_unref(plan->study);
  g_free(plan);
}

char *pn_format_reading(double value, double usual, int digits) {
  double decimals = usual > 0 ? digits - 1 - floor(log10(usual)) : 0;
  g_autofree char *format = g_strdup_printf("%%.%df", (int)CLAMP(decimals, 0, MOST_DECIMALS));
  char text[DBL_MAX_10_EXP + MOST_DECIMALS + sizeof "-0."];
  return g_strdup(g_ascii_formatd(text, sizeof text, format, value));
}
