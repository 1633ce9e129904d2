#include "app/animate/pn-animation-plan.h"

#include <float.h>
#include <math.h>

#define TRIAL_EVENTS 200
#define FIRINGS_TO_FILL 5
#define MOST_DECIMALS 15

static void find_tracks(PnAnimationPlan *self) {
  const PnNet *source = pn_study_get_net(self->study);
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint t = 0; t < self->net->n_transitions; t++)
    g_hash_table_insert(numbers, (gpointer)self->net->transitions[t].id, GUINT_TO_POINTER(t));

  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *arc = pn_net_get(source, i);
    if (pn_element_get_kind(arc) != PN_KIND_ARC)
      continue;
    const char *ends[] = {pn_element_get_source(arc), pn_element_get_target(arc)};
    gboolean is_output = pn_kind_is_transition(pn_element_get_kind(pn_net_lookup(source, ends[0])));
    PnTrack track = {pn_element_get_id(arc), .is_output = is_output};
    pn_scope_evaluate_whole(self->net->scope, pn_element_get_or_default(arc, PN_FIELD_WEIGHT), 0,
                            &track.weight, NULL);
    pn_adjacency_add_entry(entries, GPOINTER_TO_UINT(g_hash_table_lookup(numbers, ends[!is_output])),
                           self->tracks->len);
    g_array_append_val(self->tracks, track);
  }
  pn_adjacency_init(&self->own_tracks, self->net->n_transitions, entries);
}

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
  self->tracks = g_array_new(FALSE, FALSE, sizeof(PnTrack));
  self->highest = g_new0(double, net->n_fluid_places + 1);
  find_tracks(self);
  make_trial(self, job);
  return self;
}

void pn_animation_plan_free(PnAnimationPlan *plan) {
  if (!plan)
    return;
  pn_adjacency_clear(&plan->own_tracks);
  g_array_unref(plan->tracks);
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
