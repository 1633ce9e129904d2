#include "analysis/chains/measures/pn-measuring-private.h"

#include "base/pn-error.h"
#include "markov/transient/pn-transient-solver.h"

#include <glib/gi18n.h>

typedef struct {
  PnMeasuring *measuring;
  PnJob *job;
} Observing;

static void clear_measure(PnMeasureWork *work) {
  for (guint t = 0; t < work->n_terms; t++)
    pn_term_work_clear(&work->terms[t]);
  work->n_terms = 0;
  g_clear_pointer(&work->terms, g_free);
  g_clear_pointer(&work->measure, pn_measure_free);
}

/* Takes the failure, whose message names the measure. Returns whether the other measures may go on. */
static gboolean give_up(const PnMeasuring *measuring, PnMeasureWork *work, GError *failure, PnJob *job,
                        GError **error) {
  clear_measure(work);
  if (pn_chain_options_require(&measuring->options, work->name) ||
      g_error_matches(failure, PN_ERROR, PN_ERROR_CANCELLED)) {
    g_propagate_error(error, failure);
    return FALSE;
  }
  pn_job_note(job, "%s", failure->message);
  g_error_free(failure);
  return TRUE;
}

static gboolean give_up_on_term(const PnMeasuring *measuring, PnMeasureWork *work, GError *failure,
                                PnJob *job, GError **error) {
  g_autofree char *quoted = g_strdup_printf("“%s”", work->name), *cause = failure->message;
  gboolean named = strstr(cause, quoted) && failure->code == PN_ERROR_NO_ANSWER;
  failure->message = named || failure->code == PN_ERROR_CANCELLED
                         ? g_strdup(cause)
                         : g_strdup_printf(_("Measure “%s”: %s"), work->name, cause);
  return give_up(measuring, work, failure, job, error);
}

static gboolean read_measures(PnMeasuring *measuring, const PnNet *source, const PnCompiled *net, PnJob *job,
                              GError **error) {
  measuring->measures = g_new0(PnMeasureWork, pn_net_count(source, PN_KIND_MEASURE));
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *element = pn_net_get(source, i);
    if (pn_element_get_kind(element) != PN_KIND_MEASURE)
      continue;
    PnMeasureWork *work = &measuring->measures[measuring->n_measures++];
    GError *failure = NULL;
    *work = (PnMeasureWork){pn_element_get_name(element), pn_element_get(element, PN_FIELD_VALUE)};
    if (!(work->measure = pn_measure_new(source, net, element, &failure))) {
      if (!give_up(measuring, work, failure, job, error))
        return FALSE;
      continue;
    }
    work->terms = g_new0(PnTermWork, pn_measure_get_n_terms(work->measure));
    for (; work->n_terms < pn_measure_get_n_terms(work->measure); work->n_terms++)
      work->terms[work->n_terms] = (PnTermWork){pn_measure_get_term(work->measure, work->n_terms),
                                                .value = g_new0(double, measuring->n_times)};
  }
  return TRUE;
}

static gboolean lump(PnMeasuring *measuring, PnJob *job, GError **error) {
  for (guint m = 0; m < measuring->n_measures; m++) {
    PnMeasureWork *work = &measuring->measures[m];
    for (guint t = 0; t < work->n_terms; t++) {
      GError *failure = NULL;
      if (!pn_term_work_prepare(&work->terms[t], measuring, job, &failure) &&
          !give_up_on_term(measuring, work, failure, job, error))
        return FALSE;
    }
  }
  return pn_measuring_lump(measuring, job, error);
}

PnMeasuring *pn_measuring_new(PnStudy *study, const PnChainOptions *options, const double *times,
                              guint n_times, PnJob *job, GError **error) {
  g_autoptr(PnMeasuring) measuring = g_new(PnMeasuring, 1);
  *measuring = (PnMeasuring){*options, .steady = !times, .times = times, .n_times = times ? n_times : 1};
  measuring->drawn_only = g_new0(guint8, measuring->n_times);
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (!net || !read_measures(measuring, pn_study_get_net(study), net, job, error))
    return NULL;
  if (options->lump && measuring->n_measures == 0) {
    pn_fail(error, PN_ERROR_INPUT, _("Lumping keeps only the measures, and the net has none."));
    return NULL;
  }
  gboolean exact = options->exact && (!times || !pn_transient_is_continuous(net->timing, options->chain));
  if (options->exact && !exact)
    pn_job_note(job, _("In continuous time the values at a given time are no fractions, and stay decimals."));
  measuring->subject =
      pn_study_get_net_chain(study, options->chain, exact ? PN_FRACTIONS : PN_DOUBLES, job, error);
  if (!measuring->subject || (!times && !pn_net_chain_require_steady(measuring->subject, job, error)))
    return NULL;
  measuring->n_states = measuring->subject->n_states;
  if (measuring->subject->process->rates->n > measuring->n_states)
    pn_job_note(job, _("The visible chain loses mass, so its probabilities may sum to less than 1."));
  return !options->lump || lump(measuring, job, error) ? g_steal_pointer(&measuring) : NULL;
}

void pn_measuring_free(PnMeasuring *measuring) {
  if (!measuring)
    return;
  for (guint m = 0; m < measuring->n_measures; m++)
    clear_measure(&measuring->measures[m]);
  g_free(measuring->measures);
  pn_process_free(measuring->lumped);
  g_free(measuring->drawn_only);
  g_free(measuring);
}

void pn_measuring_mark_drawn_only(PnMeasuring *measuring, guint index) {
  measuring->drawn_only[index] = TRUE;
}

const PnNetChain *pn_measuring_get_chain(const PnMeasuring *measuring) {
  return measuring->subject;
}

const PnProcess *pn_measuring_get_process(const PnMeasuring *measuring) {
  return measuring->lumped ? measuring->lumped : measuring->subject->process;
}

static gboolean wants_occupancy(const PnMeasuring *measuring) {
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++)
      if (pn_term_has_reward(measuring->measures[m].terms[t].term))
        return TRUE;
  return FALSE;
}

gboolean pn_measuring_observe(PnMeasuring *measuring, guint index, const PnOccupancy *occupancy, PnJob *job,
                              GError **error) {
  for (guint m = 0; m < measuring->n_measures; m++) {
    PnMeasureWork *work = &measuring->measures[m];
    for (guint t = 0; t < work->n_terms; t++) {
      GError *failure = NULL;
      if (pn_term_has_reward(work->terms[t].term) &&
          !pn_term_work_observe(&work->terms[t], measuring, index, occupancy, job, &failure) &&
          !give_up_on_term(measuring, work, failure, job, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean observe(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  const Observing *observing = data;
  return pn_measuring_observe(observing->measuring, index, occupancy, observing->job, error);
}

/* Sets the doubts of the terms that have been observed, and returns the truncation that they ask for. */
static double find_doubts(PnMeasuring *measuring, const PnAccuracy *accuracy) {
  double truncation = INFINITY;
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++) {
      PnTermWork *work = &measuring->measures[m].terms[t];
      work->doubt = pn_rare_event_bound_find_doubt(&work->rarity, accuracy);
      truncation = fmin(truncation, pn_rare_event_bound_find_truncation(&work->rarity, accuracy));
      work->rarity = (PnRareEventBound){0};
    }
  return truncation;
}

static gboolean refine(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  double truncation = find_doubts(measuring, accuracy);
  if (isinf(truncation))
    return TRUE;
  PnAccuracy finer = {0};
  GError *failure = NULL;
  if (!pn_transient_of_process_finely(pn_measuring_get_process(measuring), truncation, measuring->times,
                                      measuring->n_times, observe, &(Observing){measuring, job}, &finer, job,
                                      &failure))
    return pn_rare_event_bound_give_up(failure, job, error);
  find_doubts(measuring, &finer);
  pn_accuracy_merge(accuracy, &finer);
  return TRUE;
}

gboolean pn_measuring_finish(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  if (!refine(measuring, accuracy, job, error))
    return FALSE;
  for (guint m = 0; m < measuring->n_measures; m++) {
    PnMeasureWork *work = &measuring->measures[m];
    for (guint t = 0; t < work->n_terms; t++) {
      GError *failure = NULL;
      if (!pn_term_has_reward(work->terms[t].term) &&
          !pn_term_work_solve(&work->terms[t], measuring, accuracy, job, &failure) &&
          !give_up_on_term(measuring, work, failure, job, error))
        return FALSE;
    }
  }
  pn_measuring_add_notes(measuring, accuracy, job);
  return TRUE;
}

static gboolean observe_steady(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_autoptr(PnLongRun) own = measuring->lumped ? pn_long_run_of_process(measuring->lumped, job, error) : NULL;
  const PnLongRun *run = measuring->lumped ? own : pn_net_chain_get_steady(measuring->subject, job, error);
  if (run)
    pn_accuracy_merge(accuracy, &run->accuracy);
  return run && pn_measuring_observe(measuring, 0, &run->occupancy, job, error);
}

gboolean pn_measuring_run(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  gboolean observed =
      !wants_occupancy(measuring) ||
      (measuring->steady ? observe_steady(measuring, accuracy, job, error)
                         : pn_transient_of_process(pn_measuring_get_process(measuring), measuring->times,
                                                   measuring->n_times, observe, &(Observing){measuring, job},
                                                   accuracy, job, error));
  return observed && pn_measuring_finish(measuring, accuracy, job, error);
}

guint32 pn_measuring_count_states(const PnMeasuring *measuring) {
  return measuring->n_states;
}

guint pn_measuring_get_count(const PnMeasuring *measuring) {
  return measuring->n_measures;
}

const char *pn_measuring_get_name(const PnMeasuring *measuring, guint measure) {
  return measuring->measures[measure].name;
}

const char *pn_measuring_get_text(const PnMeasuring *measuring, guint measure) {
  return measuring->measures[measure].text;
}

PnCell pn_measuring_get_value(const PnMeasuring *measuring, guint measure, guint index) {
  const PnMeasureWork *work = &measuring->measures[measure];
  if (!work->measure)
    return pn_cell_number(NAN);
  g_autofree double *values = g_new(double, work->n_terms + 1);
  gboolean exact = measuring->options.exact;
  for (guint t = 0; t < work->n_terms; t++) {
    values[t] = work->terms[t].value[index];
    exact &= work->terms[t].exact != NULL;
  }
  if (exact) {
    g_autoptr(PnRationals) fractions = pn_rationals_new(work->n_terms + 1);
    for (guint t = 0; t < work->n_terms; t++)
      mpq_set(&fractions[t], &work->terms[t].exact->exact[index]);
    if (pn_measure_combine_exact(work->measure, fractions, &fractions[work->n_terms]))
      return pn_cell_exact(&fractions[work->n_terms]);
  }
  return pn_cell_number(pn_measure_combine(work->measure, values));
}
