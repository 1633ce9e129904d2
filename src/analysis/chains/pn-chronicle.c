#include "analysis/chains/pn-chronicle.h"

#include "analysis/chains/pn-averages.h"
#include "analysis/chains/pn-horizon.h"
#include "base/pn-order.h"
#include "markov/pn-evolve.h"

#define INTERVALS 200
#define FEWER_INTERVALS 50
#define MANY_STATES 100000
/* So many probabilities are kept for the table "distribution" though nobody asked to list them. */
#define KEPT_PROBABILITIES 2e6

typedef struct {
  PnChronicle *chronicle;
  guint8 *kept; /* by time */
  guint n_drawn;
  PnJob *job;
} Gathering;

guint pn_chronicle_find(const PnChronicle *chronicle, double time) {
  guint index = 0;
  g_array_binary_search(chronicle->times, &time, pn_compare_doubles, &index);
  return index;
}

static gboolean choose_horizon(PnChronicle *chronicle, PnStudy *study, const PnTransientRequest *request,
                               PnJob *job, GError **error) {
  PnTiming timing = pn_net_get_timing(pn_study_get_net(study));
  PnChainKind chain = request->options.chain;
  chronicle->horizon = pn_transient_is_continuous(timing, chain) ? request->horizon : ceil(request->horizon);
  if (!pn_transient_check_time(timing, chain, chronicle->horizon, error))
    return FALSE;
  for (guint i = 0; i < request->n_times; i++) {
    if (!pn_transient_check_time(timing, chain, request->times[i], error))
      return FALSE;
    if (request->horizon == 0)
      chronicle->horizon = MAX(chronicle->horizon, request->times[i]);
  }
  pn_transient_note_rounding(timing, chain, chronicle->horizon, job);
  if (request->n_times > 0 || chronicle->horizon > 0)
    return TRUE;
  const PnNetChain *subject = pn_study_get_net_chain(study, chain, PN_DOUBLES, job, error);
  return subject && pn_horizon_find_for_measures(subject, &request->options, &chronicle->horizon, job, error);
}

static void choose_drawn(PnChronicle *chronicle, gboolean continuous, guint32 n_states) {
  guint intervals = n_states > MANY_STATES ? FEWER_INTERVALS : INTERVALS;
  if (!continuous || chronicle->horizon == 0)
    intervals = (guint)MIN(intervals, chronicle->horizon);
  for (guint k = 0; k <= intervals; k++) {
    double time = k < intervals ? chronicle->horizon * k / intervals : chronicle->horizon;
    time = continuous ? time : round(time);
    g_array_append_val(chronicle->drawn, time);
  }
}

static gboolean choose_times(PnChronicle *chronicle, PnStudy *study, const PnTransientRequest *request,
                             PnJob *job, GError **error) {
  if (!choose_horizon(chronicle, study, request, job, error))
    return FALSE;
  g_array_append_vals(chronicle->asked, request->n_times > 0 ? request->times : &chronicle->horizon,
                      MAX(request->n_times, 1));
  if (request->curves) {
    const PnSpace *space = pn_study_get_space(study, job, error);
    if (!space)
      return FALSE;
    choose_drawn(chronicle,
                 pn_transient_is_continuous(pn_space_get_net(space)->timing, request->options.chain),
                 pn_space_get_n_states(space));
  }
  g_autoptr(GArray) all = g_array_copy(chronicle->asked);
  g_array_append_vals(all, chronicle->drawn->data, chronicle->drawn->len);
  g_array_sort(all, pn_compare_doubles);
  for (guint i = 0; i < all->len; i++)
    if (i == 0 || g_array_index(all, double, i) > g_array_index(all, double, i - 1))
      g_array_append_val(chronicle->times, g_array_index(all, double, i));
  return TRUE;
}

static void add_classes(const PnChronicle *chronicle, const PnNumbers *probability) {
  const PnQuotient *quotient = chronicle->quotient;
  g_autoptr(PnNumbers) sums = pn_numbers_new(PN_DOUBLES, quotient->n_classes);
  for (guint32 s = 0; s < chronicle->subject->n_states; s++) {
    guint32 class = quotient->class_of_marking[pn_net_chain_get_marking(chronicle->subject, s)];
    if (class != PN_NO_STATE)
      sums->real[class] += pn_scalar_to_double(pn_at(probability, s));
  }
  pn_curves_add(chronicle->classes, sums, quotient->n_classes);
}

static gboolean gather(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  Gathering *gathering = data;
  PnChronicle *chronicle = gathering->chronicle;
  const PnNumbers *probability = occupancy->probability;
  PnNumbers *tokens = pn_average_tokens(chronicle->subject, probability, gathering->job, error);
  g_ptr_array_add(chronicle->tokens, tokens);
  if (!tokens || !pn_measuring_observe(chronicle->measuring, index, occupancy, gathering->job, error) ||
      (gathering->kept[index] &&
       !pn_numbers_reserve(probability->arithmetic, (double)probability->n, gathering->job, error)))
    return FALSE;
  g_ptr_array_add(chronicle->distributions, gathering->kept[index] ? pn_numbers_copy(probability) : NULL);
  for (; gathering->n_drawn < chronicle->drawn->len &&
         g_array_index(chronicle->drawn, double, gathering->n_drawn) ==
             g_array_index(chronicle->times, double, index);
       gathering->n_drawn++) {
    pn_curves_add(chronicle->markings, probability, chronicle->subject->n_states);
    if (chronicle->quotient)
      add_classes(chronicle, probability);
  }
  return TRUE;
}

/* The plot by class is an extra, so a net that has no quotient only goes without it. */
static gboolean find_quotient(PnChronicle *chronicle, PnJob *job, GError **error) {
  const PnNetChain *subject = chronicle->subject;
  g_autoptr(GError) failure = NULL;
  chronicle->quotient =
      pn_study_get_quotient(subject->study, pn_relation_get_default(subject->net->timing), job, &failure);
  if (!pn_job_check(job, error))
    return FALSE;
  if (failure)
    pn_job_note(job, "%s", failure->message);
  return TRUE;
}

static gboolean follow(PnChronicle *chronicle, const PnTransientRequest *request, PnJob *job,
                       GError **error) {
  const PnNetChain *subject = chronicle->subject;
  chronicle->tokens = g_ptr_array_new_with_free_func((GDestroyNotify)pn_numbers_free);
  chronicle->distributions = g_ptr_array_new_with_free_func((GDestroyNotify)pn_numbers_free);
  chronicle->markings = pn_curves_new();
  chronicle->classes = pn_curves_new();
  if (request->curves && request->by_class && !find_quotient(chronicle, job, error))
    return FALSE;
  gboolean keep_all = request->list || request->keep ||
                      (double)subject->n_states * chronicle->asked->len <= KEPT_PROBABILITIES;
  g_autofree guint8 *kept = g_new0(guint8, chronicle->times->len);
  for (guint i = keep_all ? 0 : chronicle->asked->len - 1; i < chronicle->asked->len; i++)
    kept[pn_chronicle_find(chronicle, g_array_index(chronicle->asked, double, i))] = TRUE;
  return pn_evolve_process(subject->process, (const double *)chronicle->times->data, chronicle->times->len,
                           gather, &(Gathering){chronicle, kept, 0, job}, &chronicle->accuracy, job, error) &&
         pn_measuring_finish(chronicle->measuring, &chronicle->accuracy, job, error);
}

static void mark_drawn_only(const PnChronicle *chronicle) {
  g_autofree guint8 *asked = g_new0(guint8, chronicle->times->len);
  for (guint i = 0; i < chronicle->asked->len; i++)
    asked[pn_chronicle_find(chronicle, g_array_index(chronicle->asked, double, i))] = TRUE;
  for (guint index = 0; index < chronicle->times->len; index++)
    if (!asked[index])
      pn_measuring_mark_drawn_only(chronicle->measuring, index);
}

PnChronicle *pn_chronicle_new(PnStudy *study, const PnTransientRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnChronicle) chronicle = g_new(PnChronicle, 1);
  *chronicle =
      (PnChronicle){g_array_new(FALSE, FALSE, sizeof(double)), g_array_new(FALSE, FALSE, sizeof(double)),
                    g_array_new(FALSE, FALSE, sizeof(double))};
  if (!choose_times(chronicle, study, request, job, error))
    return NULL;
  chronicle->measuring = pn_measuring_new(study, &request->options, (const double *)chronicle->times->data,
                                          chronicle->times->len, job, error);
  if (!chronicle->measuring)
    return NULL;
  mark_drawn_only(chronicle);
  chronicle->subject = pn_measuring_get_chain(chronicle->measuring);
  gboolean done = request->options.lump
                      ? pn_measuring_run(chronicle->measuring, &chronicle->accuracy, job, error)
                      : follow(chronicle, request, job, error);
  return done ? g_steal_pointer(&chronicle) : NULL;
}

void pn_chronicle_free(PnChronicle *chronicle) {
  if (!chronicle)
    return;
  pn_measuring_free(chronicle->measuring);
  g_array_unref(chronicle->asked);
  g_array_unref(chronicle->drawn);
  g_array_unref(chronicle->times);
  g_clear_pointer(&chronicle->tokens, g_ptr_array_unref);
  g_clear_pointer(&chronicle->distributions, g_ptr_array_unref);
  pn_curves_free(chronicle->markings);
  pn_curves_free(chronicle->classes);
  g_free(chronicle);
}
