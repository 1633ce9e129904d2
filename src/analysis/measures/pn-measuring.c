#include "analysis/measures/pn-measuring.h"

#include "analysis/measures/pn-measure.h"
#include "analysis/measures/pn-term-work.h"
#include "base/pn-error.h"
#include "equivalence/pn-refine.h"
#include "equivalence/pn-residue.h"
#include "markov/transient/pn-transient-solver.h"

#include <glib/gi18n.h>

#define ROUNDING 1e-15 /* relative, of a term */
/* A measure's relative error earns a note if it is so many times its terms', within these ends. */
#define CANCELLATION 100
#define LEAST_NOTED_SHARE 1e-6
#define MOST_TOLERATED_SHARE 1e-3

typedef struct {
  const char *name, *text;
  PnMeasure *measure; /* NULL if it has no value */
  PnTermWork *terms;
  guint n_terms;
} MeasureWork;

struct PnMeasuring {
  PnChainOptions options;
  PnQuestion question;
  PnProcess *lumped;
  MeasureWork *measures;
  guint n_measures;
};

typedef struct {
  PnMeasuring *measuring;
  PnJob *job;
} Observing;

static void clear_measure(MeasureWork *work) {
  for (guint t = 0; t < work->n_terms; t++)
    pn_term_work_clear(&work->terms[t]);
  work->n_terms = 0;
  g_clear_pointer(&work->terms, g_free);
  g_clear_pointer(&work->measure, pn_measure_free);
}

/* Takes the failure, whose message names the measure. Returns whether the other measures may go on. */
static gboolean give_up(const PnMeasuring *measuring, MeasureWork *work, GError *failure, PnJob *job,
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

static gboolean give_up_on_term(const PnMeasuring *measuring, MeasureWork *work, GError *failure, PnJob *job,
                                GError **error) {
  if (failure->code != PN_ERROR_CANCELLED && failure->code != PN_ERROR_UNDEFINED_MEASURE) {
    g_autofree char *cause = failure->message;
    failure->message = g_strdup_printf(_("Measure “%s”: %s"), work->name, cause);
  }
  return give_up(measuring, work, failure, job, error);
}

static gboolean list_terms(PnMeasuring *measuring, MeasureWork *work, PnJob *job, GError **error) {
  const PnQuestion *question = &measuring->question;
  work->terms = g_new0(PnTermWork, pn_measure_get_n_terms(work->measure));
  for (; work->n_terms < pn_measure_get_n_terms(work->measure); work->n_terms++) {
    const PnTerm *term = pn_measure_get_term(work->measure, work->n_terms);
    GError *failure = NULL;
    if (!pn_term_require_time(term, question->steady, &failure))
      return give_up_on_term(measuring, work, failure, job, error);
    work->terms[work->n_terms] = (PnTermWork){term, question, .value = g_new0(double, question->n_times)};
  }
  return TRUE;
}

static gboolean read_measures(PnMeasuring *measuring, const PnNet *source, const PnCompiled *net, PnJob *job,
                              GError **error) {
  measuring->measures = g_new0(MeasureWork, pn_net_count(source, PN_KIND_MEASURE));
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *element = pn_net_get(source, i);
    if (pn_element_get_kind(element) != PN_KIND_MEASURE)
      continue;
    MeasureWork *work = &measuring->measures[measuring->n_measures++];
    GError *failure = NULL;
    *work = (MeasureWork){pn_element_get_name(element), pn_element_get(element, PN_FIELD_VALUE)};
    work->measure = pn_measure_new(source, net, element, &failure);
    if (!(work->measure ? list_terms(measuring, work, job, error)
                        : give_up(measuring, work, failure, job, error)))
      return FALSE;
  }
  return TRUE;
}

static void hash_term(const PnTermWork *work, guint32 n, guint64 *keys) {
  for (guint32 s = 0; work->reward && s < n; s++) {
    gboolean undefined = work->reward->undefined && work->reward->undefined[s];
    keys[s] = pn_scalar_hash(pn_at(work->reward->value, s), keys[s] + undefined);
  }
  for (guint i = 0; i < PN_MAX_TERM_ARGUMENTS; i++)
    for (guint32 s = 0; work->holds[i] && s < n; s++)
      keys[s] = pn_mix(keys[s], work->holds[i][s] + 1);
}

/* Lumping compares the weights into other classes. Where rows are rescaled or lose mass, their sums matter
 * too. */
static gboolean hash_row_sums(const PnNetChain *subject, guint64 *keys, PnJob *job, GError **error) {
  g_autoptr(PnRates) exact = pn_rates_of_graph(subject->chain.graph, PN_FRACTIONS, NULL);
  g_autoptr(PnScalars) sum = pn_scalars_new(PN_FRACTIONS, 1);
  for (guint32 s = 0; s < subject->n_states; s++) {
    pn_rates_sum_row(exact, s, subject->chain.clock != PN_CLOCK_MOVES, pn_at(sum, 0));
    keys[s] = pn_scalar_hash(pn_at(sum, 0), keys[s]);
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

static void select_first_states(PnTermWork *work, const PnPartition *partition) {
  if (work->reward)
    pn_reward_select(work->reward, partition->first_state, partition->n_classes);
  for (guint i = 0; i < PN_MAX_TERM_ARGUMENTS; i++)
    for (guint32 k = 0; work->holds[i] && k < partition->n_classes; k++)
      work->holds[i][k] = work->holds[i][partition->first_state[k]];
}

/* Replaces the process by its coarsest lumping that keeps every term. States start apart if their keys
 * differ, which are 64-bit hashes of all that the terms read. */
static gboolean lump(PnMeasuring *measuring, PnJob *job, GError **error) {
  for (guint m = 0; m < measuring->n_measures; m++) {
    MeasureWork *work = &measuring->measures[m];
    for (guint t = 0; t < work->n_terms; t++) {
      GError *failure = NULL;
      if (!pn_term_work_prepare(&work->terms[t], job, &failure) &&
          !give_up_on_term(measuring, work, failure, job, error))
        return FALSE;
    }
  }
  const PnNetChain *subject = measuring->question.subject;
  if (!pn_solver_reserve(job, 8.0 * subject->n_states, error))
    return FALSE;
  g_autofree guint64 *keys = g_new0(guint64, subject->n_states);
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++)
      hash_term(&measuring->measures[m].terms[t], subject->n_states, keys);
  if (subject->kind != PN_CHAIN_TIME && !hash_row_sums(subject, keys, job, error))
    return FALSE;
  g_autoptr(PnPartition) partition = pn_refine(subject->chain.graph, keys, PN_REFINE_LUMPING, job, error);
  if (!partition || partition->n_classes == subject->n_states)
    return partition != NULL;
  measuring->lumped = pn_process_lump(subject->process, subject->n_states, partition->class_of,
                                      partition->n_classes, partition->first_state, job, error);
  measuring->question.process = measuring->lumped;
  measuring->question.n_states = partition->n_classes;
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++)
      select_first_states(&measuring->measures[m].terms[t], partition);
  return measuring->lumped != NULL;
}

PnMeasuring *pn_measuring_new(PnStudy *study, const PnChainOptions *options, const double *times,
                              guint n_times, PnJob *job, GError **error) {
  g_autoptr(PnMeasuring) measuring = g_new(PnMeasuring, 1);
  static const double long_run = INFINITY;
  *measuring = (PnMeasuring){
      *options, {.steady = !times, options->exact, times ? times : &long_run, times ? n_times : 1}};
  PnQuestion *question = &measuring->question;
  question->drawn_only = g_new0(guint8, question->n_times);
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (!net || !read_measures(measuring, pn_study_get_net(study), net, job, error))
    return NULL;
  if (options->lump && measuring->n_measures == 0)
    return pn_fail_null(error, PN_ERROR_INPUT, _("Lumping keeps only the measures, and the net has none."));
  gboolean exact = options->exact && (!times || !pn_transient_is_continuous(net->timing, options->chain));
  if (options->exact && !exact)
    pn_job_note(job, _("In continuous time the values at a given time are no fractions, and stay decimals."));
  question->subject =
      pn_study_get_net_chain(study, options->chain, exact ? PN_FRACTIONS : PN_DOUBLES, job, error);
  if (!question->subject || (!times && !pn_net_chain_require_steady(question->subject, job, error)))
    return NULL;
  question->process = question->subject->process;
  question->n_states = question->subject->n_states;
  if (question->process->rates->n > question->n_states)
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
  g_free(measuring->question.drawn_only);
  g_free(measuring);
}

void pn_measuring_mark_drawn_only(PnMeasuring *measuring, guint index) {
  measuring->question.drawn_only[index] = TRUE;
}

const PnNetChain *pn_measuring_get_chain(const PnMeasuring *measuring) {
  return measuring->question.subject;
}

static gboolean wants_occupancy(const PnMeasuring *measuring) {
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++)
      if (pn_term_work_is_linear(&measuring->measures[m].terms[t]))
        return TRUE;
  return FALSE;
}

gboolean pn_measuring_observe(PnMeasuring *measuring, guint index, const PnOccupancy *occupancy, PnJob *job,
                              GError **error) {
  for (guint m = 0; m < measuring->n_measures; m++) {
    MeasureWork *work = &measuring->measures[m];
    for (guint t = 0; t < work->n_terms; t++) {
      GError *failure = NULL;
      if (pn_term_work_is_linear(&work->terms[t]) &&
          !pn_term_work_observe(&work->terms[t], index, occupancy, job, &failure) &&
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
  if (!pn_transient_of_process_finely(measuring->question.process, truncation, measuring->question.times,
                                      measuring->question.n_times, observe, &(Observing){measuring, job},
                                      &finer, job, &failure))
    return pn_rare_event_bound_give_up(failure, job, error);
  find_doubts(measuring, &finer);
  pn_accuracy_merge(accuracy, &finer);
  return TRUE;
}

static char *format_bound(double bound) {
  return pn_double_to_text(pow(10, ceil(log10(bound))), 1);
}

static void note_gaps(const PnMeasuring *measuring, guint measure, PnJob *job) {
  for (guint i = 0; measuring->measures[measure].measure && i < measuring->question.n_times; i++) {
    g_auto(PnCell) cell = pn_measuring_get_value(measuring, measure, i);
    if (isnan(cell.number)) {
      pn_job_note(job, _("Measure “%s” is left empty where its arithmetic is undefined, as in 0/0."),
                  measuring->measures[measure].name);
      return;
    }
  }
}

static void note_doubts(const MeasureWork *work, PnJob *job) {
  double doubt = 0;
  for (guint t = 0; t < work->n_terms; t++)
    doubt = fmax(doubt, work->terms[t].doubt);
  if (doubt == 0)
    return;
  g_autofree char *bound = format_bound(doubt);
  pn_job_note(job,
              _("Measure “%s” rests on markings that are too unlikely for this method: its terms may be off "
                "by up to %s."),
              work->name, bound);
}

/* How far that relative error in a term moves the measure, or 0 if that is too little for a note. */
static double find_shift(const MeasureWork *work, guint index, double error) {
  g_autofree double *values = g_new(double, work->n_terms + 1);
  for (guint t = 0; t < work->n_terms; t++)
    values[t] = work->terms[t].value[index];
  double value = pn_measure_combine(work->measure, values), most = 0;
  for (guint t = 0; t < work->n_terms; t++) {
    for (int sign = -1; sign <= 1 && !work->terms[t].exact; sign += 2) {
      values[t] = work->terms[t].value[index] * (1 + sign * error);
      most = fmax(most, fabs(pn_measure_combine(work->measure, values) - value));
    }
    values[t] = work->terms[t].value[index];
  }
  return most >= CLAMP(CANCELLATION * error, LEAST_NOTED_SHARE, MOST_TOLERATED_SHARE) * fabs(value) ? most
                                                                                                    : 0;
}

static void note_cancellation(const PnMeasuring *measuring, const MeasureWork *work,
                              const PnAccuracy *accuracy, PnJob *job) {
  double shift = 0;
  for (guint i = 0; work->n_terms > 0 && i < measuring->question.n_times; i++)
    if (pn_question_needs_digits(&measuring->question, i))
      shift = fmax(shift, find_shift(work, i, fmax(accuracy->error, ROUNDING)));
  if (shift == 0)
    return;
  g_autofree char *bound = format_bound(shift);
  pn_job_note(job, _("The terms of measure “%s” nearly cancel, so it may be off by about %s."), work->name,
              bound);
}

gboolean pn_measuring_finish(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  if (!refine(measuring, accuracy, job, error))
    return FALSE;
  for (guint m = 0; m < measuring->n_measures; m++) {
    MeasureWork *work = &measuring->measures[m];
    for (guint t = 0; t < work->n_terms; t++) {
      GError *failure = NULL;
      if (!pn_term_work_is_linear(&work->terms[t]) &&
          !pn_term_work_solve(&work->terms[t], accuracy, job, &failure) &&
          !give_up_on_term(measuring, work, failure, job, error))
        return FALSE;
    }
  }
  for (guint m = 0; m < measuring->n_measures; m++) {
    note_gaps(measuring, m, job);
    note_doubts(&measuring->measures[m], job);
    note_cancellation(measuring, &measuring->measures[m], accuracy, job);
  }
  return TRUE;
}

static gboolean observe_all(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnQuestion *question = &measuring->question;
  if (!question->steady)
    return pn_transient_of_process(question->process, question->times, question->n_times, observe,
                                   &(Observing){measuring, job}, accuracy, job, error);
  g_autoptr(PnLongRun) own = measuring->lumped ? pn_long_run_of_process(measuring->lumped, job, error) : NULL;
  const PnLongRun *run = measuring->lumped ? own : pn_net_chain_get_steady(question->subject, job, error);
  if (run)
    pn_accuracy_merge(accuracy, &run->accuracy);
  return run && pn_measuring_observe(measuring, 0, &run->occupancy, job, error);
}

gboolean pn_measuring_run(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error) {
  return (!wants_occupancy(measuring) || observe_all(measuring, accuracy, job, error)) &&
         pn_measuring_finish(measuring, accuracy, job, error);
}

guint32 pn_measuring_count_states(const PnMeasuring *measuring) {
  return measuring->question.n_states;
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
  const MeasureWork *work = &measuring->measures[measure];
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
