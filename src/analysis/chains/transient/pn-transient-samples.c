#include "analysis/chains/transient/pn-transient-samples.h"

#include "analysis/chains/pn-averages.h"
#include "analysis/chains/transient/pn-horizon.h"
#include "base/pn-order.h"
#include "markov/transient/pn-transient-solver.h"

#define INTERVALS 200
#define FEWER_INTERVALS 50
#define MANY_STATES 100000
/* So many probabilities are kept for the table "distribution" though nobody asked to list them. */
#define KEPT_PROBABILITIES 2e6

typedef struct {
  PnTransientSamples *samples;
  guint8 *kept; /* by time */
  guint n_drawn;
  PnJob *job;
} Gathering;

guint pn_transient_samples_find(const PnTransientSamples *samples, double time) {
  guint index = 0;
  g_array_binary_search(samples->times, &time, pn_compare_doubles, &index);
  return index;
}

static gboolean choose_horizon(PnTransientSamples *samples, PnStudy *study, const PnTransientRequest *request,
                               PnJob *job, GError **error) {
  PnTiming timing = pn_net_get_timing(pn_study_get_net(study));
  PnChainKind chain = request->options.chain;
  samples->horizon = pn_transient_is_continuous(timing, chain) ? request->horizon : ceil(request->horizon);
  if (!pn_transient_check_time(timing, chain, samples->horizon, error))
    return FALSE;
  for (guint i = 0; i < request->n_times; i++) {
    if (!pn_transient_check_time(timing, chain, request->times[i], error))
      return FALSE;
    if (request->horizon == 0)
      samples->horizon = MAX(samples->horizon, request->times[i]);
  }
  pn_transient_note_rounding(timing, chain, samples->horizon, job);
  if (request->n_times > 0 || samples->horizon > 0)
    return TRUE;
  const PnNetChain *subject = pn_study_get_net_chain(study, chain, PN_DOUBLES, job, error);
  return subject && pn_horizon_find_for_measures(subject, &request->options, &samples->horizon, job, error);
}

static void choose_drawn(PnTransientSamples *samples, gboolean continuous, guint32 n_states) {
  guint intervals = n_states > MANY_STATES ? FEWER_INTERVALS : INTERVALS;
  if (!continuous || samples->horizon == 0)
    intervals = (guint)MIN(intervals, samples->horizon);
  for (guint k = 0; k <= intervals; k++) {
    double time = k < intervals ? samples->horizon * k / intervals : samples->horizon;
    time = continuous ? time : round(time);
    g_array_append_val(samples->drawn, time);
  }
}

static gboolean choose_times(PnTransientSamples *samples, PnStudy *study, const PnTransientRequest *request,
                             PnJob *job, GError **error) {
  if (!choose_horizon(samples, study, request, job, error))
    return FALSE;
  g_array_append_vals(samples->asked, request->n_times > 0 ? request->times : &samples->horizon,
                      MAX(request->n_times, 1));
  if (request->curves) {
    const PnSpace *space = pn_study_get_space(study, job, error);
    if (!space)
      return FALSE;
    choose_drawn(samples, pn_transient_is_continuous(pn_space_get_net(space)->timing, request->options.chain),
                 pn_space_get_n_states(space));
  }
  g_autoptr(GArray) all = g_array_copy(samples->asked);
  g_array_append_vals(all, samples->drawn->data, samples->drawn->len);
  g_array_sort(all, pn_compare_doubles);
  for (guint i = 0; i < all->len; i++)
    if (i == 0 || g_array_index(all, double, i) > g_array_index(all, double, i - 1))
      g_array_append_val(samples->times, g_array_index(all, double, i));
  return TRUE;
}

static void add_classes(const PnTransientSamples *samples, const PnScalars *probability) {
  const PnQuotient *quotient = samples->quotient;
  g_autoptr(PnScalars) sums = pn_scalars_new(PN_DOUBLES, quotient->n_classes);
  for (guint32 s = 0; s < samples->subject->n_states; s++) {
    guint32 class = quotient->class_of_marking[pn_net_chain_get_marking(samples->subject, s)];
    if (class != PN_NO_STATE)
      sums->real[class] += pn_scalar_to_double(pn_at(probability, s));
  }
  pn_likeliest_curves_add(samples->classes, sums, quotient->n_classes);
}

static gboolean gather(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  Gathering *gathering = data;
  PnTransientSamples *samples = gathering->samples;
  const PnScalars *probability = occupancy->probability;
  PnScalars *tokens = pn_average_tokens(samples->subject, probability, gathering->job, error);
  g_ptr_array_add(samples->tokens, tokens);
  if (!tokens || !pn_measuring_observe(samples->measuring, index, occupancy, gathering->job, error) ||
      (gathering->kept[index] &&
       !pn_scalars_reserve(probability->arithmetic, (double)probability->n, gathering->job, error)))
    return FALSE;
  g_ptr_array_add(samples->distributions, gathering->kept[index] ? pn_scalars_copy(probability) : NULL);
  for (; gathering->n_drawn < samples->drawn->len &&
         g_array_index(samples->drawn, double, gathering->n_drawn) ==
             g_array_index(samples->times, double, index);
       gathering->n_drawn++) {
    pn_likeliest_curves_add(samples->markings, probability, samples->subject->n_states);
    if (samples->quotient)
      add_classes(samples, probability);
  }
  return TRUE;
}

/* The plot by class is an extra, so a net that has no quotient only goes without it. */
static gboolean find_quotient(PnTransientSamples *samples, PnJob *job, GError **error) {
  const PnNetChain *subject = samples->subject;
  g_autoptr(GError) failure = NULL;
  samples->quotient =
      pn_study_get_quotient(subject->study, pn_relation_get_default(subject->net->timing), job, &failure);
  if (!pn_job_check(job, error))
    return FALSE;
  if (failure)
    pn_job_note(job, "%s", failure->message);
  return TRUE;
}

static gboolean follow(PnTransientSamples *samples, const PnTransientRequest *request, PnJob *job,
                       GError **error) {
  const PnNetChain *subject = samples->subject;
  samples->tokens = g_ptr_array_new_with_free_func((GDestroyNotify)pn_scalars_free);
  samples->distributions = g_ptr_array_new_with_free_func((GDestroyNotify)pn_scalars_free);
  samples->markings = pn_likeliest_curves_new();
  samples->classes = pn_likeliest_curves_new();
  if (request->curves && request->by_class && !find_quotient(samples, job, error))
    return FALSE;
  gboolean keep_all =
      request->list || request->keep || (double)subject->n_states * samples->asked->len <= KEPT_PROBABILITIES;
  g_autofree guint8 *kept = g_new0(guint8, samples->times->len);
  for (guint i = keep_all ? 0 : samples->asked->len - 1; i < samples->asked->len; i++)
    kept[pn_transient_samples_find(samples, g_array_index(samples->asked, double, i))] = TRUE;
  return pn_transient_of_process(subject->process, (const double *)samples->times->data, samples->times->len,
                                 gather, &(Gathering){samples, kept, 0, job}, &samples->accuracy, job,
                                 error) &&
         pn_measuring_finish(samples->measuring, &samples->accuracy, job, error);
}

static void mark_drawn_only(const PnTransientSamples *samples) {
  g_autofree guint8 *asked = g_new0(guint8, samples->times->len);
  for (guint i = 0; i < samples->asked->len; i++)
    asked[pn_transient_samples_find(samples, g_array_index(samples->asked, double, i))] = TRUE;
  for (guint index = 0; index < samples->times->len; index++)
    if (!asked[index])
      pn_measuring_mark_drawn_only(samples->measuring, index);
}

PnTransientSamples *pn_transient_samples_new(PnStudy *study, const PnTransientRequest *request, PnJob *job,
                                             GError **error) {
  g_autoptr(PnTransientSamples) samples = g_new(PnTransientSamples, 1);
  *samples = (PnTransientSamples){g_array_new(FALSE, FALSE, sizeof(double)),
                                  g_array_new(FALSE, FALSE, sizeof(double)),
                                  g_array_new(FALSE, FALSE, sizeof(double))};
  if (!choose_times(samples, study, request, job, error))
    return NULL;
  samples->measuring = pn_measuring_new(study, &request->options, (const double *)samples->times->data,
                                        samples->times->len, job, error);
  if (!samples->measuring)
    return NULL;
  mark_drawn_only(samples);
  samples->subject = pn_measuring_get_chain(samples->measuring);
  gboolean done = request->options.lump ? pn_measuring_run(samples->measuring, &samples->accuracy, job, error)
                                        : follow(samples, request, job, error);
  return done ? g_steal_pointer(&samples) : NULL;
}

void pn_transient_samples_free(PnTransientSamples *samples) {
  if (!samples)
    return;
  pn_measuring_free(samples->measuring);
  g_array_unref(samples->asked);
  g_array_unref(samples->drawn);
  g_array_unref(samples->times);
  g_clear_pointer(&samples->tokens, g_ptr_array_unref);
  g_clear_pointer(&samples->distributions, g_ptr_array_unref);
  pn_likeliest_curves_free(samples->markings);
  pn_likeliest_curves_free(samples->classes);
  g_free(samples);
}
