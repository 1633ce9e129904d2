#include "analysis/chains/transient/pn-horizon.h"

#include "analysis/measures/pn-measure.h"
#include "analysis/measures/pn-measuring.h"
#include "markov/transient/pn-transient-solver.h"

#include <glib/gi18n.h>

/* The distance of a settled distribution from its limit, summed over the states. */
#define CLOSE 0.004
/* That of a settled measure, as a share of the limit, or of what an availability lacks. */
#define SETTLED 0.015
/* A curve that has more than this share of its way still to go would look flat. */
#define LAST_STRETCH 0.1
#define NOISE 1e-14
/* Edges times steps, which a large chain may spend on measures that settle late. */
#define MOST_WORK 1e9
#define PER_DECADE 4
#define DECADES 24
#define DISCRETE_DECADES 5
/* Later ticks take matrix squaring, which is quick only on few states. */
#define LATE_DECADES 12
#define FEW_STATES 512
#define UNSETTLED_STEPS 20

typedef struct {
  const PnNetChain *subject;
  const PnChainOptions *options;
  const double *steady;
  double times[1 + DECADES * PER_DECADE]; /* 0, and then the candidates */
  guint n_times, reached;
  double close, first_distance, distance;
} Search;

/* How one measure nears its limit. */
typedef struct {
  double limit;
  double swing; /* its greatest distance from that so far, or 0 if that is within the solvers' errors */
} Approach;

static gboolean look(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  Search *search = data;
  double distance = 0;
  for (gsize s = 0; s < occupancy->probability->n; s++)
    distance += fabs(occupancy->probability->real[s] - search->steady[s]);
  if (index == 0) {
    search->first_distance = distance;
    return TRUE;
  }
  search->reached = index;
  search->distance = distance;
  return distance > search->close;
}

static void follow_distribution(Search *search, double close, PnJob *job) {
  search->close = close;
  pn_transient_of_process(search->subject->process, search->times, search->n_times, look, search,
                          &(PnAccuracy){0}, job, NULL);
}

static gboolean reads_level(const PnNet *net, const PnCompiled *compiled, const PnElement *element) {
  g_autoptr(PnMeasure) measure = pn_measure_new(net, compiled, element, NULL);
  for (guint t = 0; measure && t < pn_measure_get_n_terms(measure); t++)
    if (pn_measure_get_term(measure, t)->reads_level)
      return TRUE;
  return FALSE;
}

/* The study of the measures to wait for. A level may settle a hundred times later than the markings, and its
 * curve then takes many seconds, so it counts only where it was asked for by name. */
static PnStudy *select_measures(const Search *search) {
  PnStudy *study = search->subject->study;
  const PnNet *net = pn_study_get_net(study);
  g_autoptr(PnNet) fewer = pn_net_copy(net);
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    if (pn_element_get_kind(element) == PN_KIND_MEASURE &&
        !pn_chain_options_require(search->options, pn_element_get_name(element)) &&
        reads_level(net, search->subject->net, element))
      pn_net_remove(fewer, (const char *[]){pn_element_get_id(element)}, 1);
  }
  return pn_net_get_size(fewer) < pn_net_get_size(net) ? pn_study_new_variant(study, g_steal_pointer(&fewer))
                                                       : pn_study_ref(study);
}

/* With `times` NULL, in the long run. NULL on failure. Its notes are about times that nobody asked for. */
static PnMeasuring *solve_measures(PnStudy *study, PnChainKind chain, const double *times, guint n_times,
                                   PnAccuracy *accuracy, PnJob *job) {
  g_auto(GStrv) earlier = pn_job_take_notes(job);
  g_autoptr(PnMeasuring) measuring =
      pn_measuring_new(study, &(PnChainOptions){chain}, times, n_times, job, NULL);
  gboolean solved = measuring && pn_measuring_run(measuring, accuracy, job, NULL);
  g_strfreev(pn_job_take_notes(job));
  for (GStrv note = earlier; *note; note++)
    pn_job_note(job, "%s", *note);
  return solved ? g_steal_pointer(&measuring) : NULL;
}

/* `error` is relative. A measure without a finite limit or without a value is not waited for. */
static gboolean has_settled(Approach *approach, double value, double error) {
  double limit = approach->limit, distance = fabs(value - limit);
  if (!isfinite(limit) || distance <= error * fabs(limit))
    return TRUE;
  /* A ratio may start out infinite or undefined. */
  approach->swing = fmax(approach->swing, isfinite(distance) ? distance : fabs(limit));
  if (isnan(distance))
    return TRUE;
  double size = limit > 0.99 && limit <= 1 ? 1 - limit : fabs(limit);
  if (size < 10 * NOISE * approach->swing)
    size = approach->swing;
  return distance <= fmin(SETTLED * size, LAST_STRETCH * approach->swing);
}

/* Moves on to the first time at which the fewest measures are unsettled, looking a decade further at a time.
 * Returns whether any measure moves at all. */
static gboolean follow_measures(Search *search, PnJob *job) {
  g_autoptr(PnStudy) study = select_measures(search);
  PnAccuracy steady = {0};
  g_autoptr(PnMeasuring) limits = solve_measures(study, search->subject->kind, NULL, 0, &steady, job);
  guint n = limits ? pn_measuring_get_count(limits) : 0, fewest = G_MAXUINT, late = 0,
        start = search->reached;
  g_autofree Approach *approaches = g_new0(Approach, n);
  for (guint m = 0; m < n; m++)
    approaches[m].limit = pn_measuring_get_value(limits, m, 0).number;
  for (guint begin = 0, end = start + 1; n > 0 && fewest > 0 && begin < end;
       begin = end, end = MIN(end + PER_DECADE, search->n_times)) {
    PnAccuracy accuracy = steady;
    g_autoptr(PnMeasuring) values =
        solve_measures(study, search->subject->kind, search->times + begin, end - begin, &accuracy, job);
    if (!values)
      break;
    for (guint i = begin; i < end && fewest > 0; i++) {
      guint unsettled = 0, example = 0;
      for (guint m = 0; m < n; m++) {
        double error = NOISE + (approaches[m].swing > 0 ? steady.error : accuracy.error);
        if (!has_settled(&approaches[m], pn_measuring_get_value(values, m, i - begin).number, error)) {
          unsettled++;
          example = m;
        }
      }
      if (i >= start && unsettled < fewest) {
        search->reached = i;
        fewest = unsettled;
        late = example;
      }
    }
  }
  if (fewest > 0 && fewest <= n)
    pn_job_note(job, _("The measure “%s” has not settled by the default time."),
                pn_measuring_get_name(limits, late));
  gboolean moves = FALSE;
  for (guint m = 0; m < n; m++)
    moves |= approaches[m].swing > 0;
  return moves;
}

/* Rare events hardly count in the distance of two distributions, and may be all that a net is about. */
static void await_rare_events(Search *search, PnJob *job) {
  const PnRates *rates = search->subject->process->rates;
  double step = search->subject->process->continuous ? search->times[1] : 1;
  while (rates->n > FEW_STATES && search->n_times > search->reached + 1 + PER_DECADE &&
         search->times[search->n_times - 1] / step * rates->first[rates->n] > MOST_WORK)
    search->n_times--;
  double close = fmax(LAST_STRETCH * search->first_distance, 100 * NOISE);
  if (follow_measures(search, job) || search->distance <= close)
    return;
  guint settled = search->reached;
  follow_distribution(search, close, job);
  if (search->distance > close)
    search->reached = settled;
}

/* The power of ten just below the shortest mean sojourn. */
static int find_first_decade(const PnProcess *process) {
  double most = 0;
  for (guint32 s = 0; s < process->rates->n; s++) {
    double outflow = pn_process_is_instant(process, s) ? 0 : pn_rates_outflow(process->rates, s);
    most = MAX(most, outflow);
  }
  return most > 0 ? (int)floor(-log10(most)) : 0;
}

static gboolean may_stay(const PnProcess *process, guint32 state) {
  const PnRates *rates = process->rates;
  gboolean stays = rates->first[state] == rates->first[state + 1];
  for (guint32 e = rates->first[state]; e < rates->first[state + 1]; e++)
    stays |= rates->target[e] == state;
  return stays && !pn_process_is_instant(process, state);
}

/* A closed class has no period if a step can stay in one of its states. */
static gboolean may_be_periodic(const PnProcess *process, const PnLongRun *run) {
  g_autofree guint8 *aperiodic = g_new0(guint8, run->n_classes);
  for (guint32 s = 0; s < run->n_states; s++)
    if (run->class_of[s] != PN_NO_STATE && may_stay(process, s))
      aperiodic[run->class_of[s]] = TRUE;
  return memchr(aperiodic, FALSE, run->n_classes) != NULL;
}

gboolean pn_horizon_find_for_measures(const PnNetChain *subject, const PnChainOptions *options,
                                      double *horizon, PnJob *job, GError **error) {
  const PnProcess *process = subject->process;
  /* Whatever fails here either fails again, and is then reported, or does not matter. */
  gboolean leaks = process->rates->n > subject->n_states;
  g_autoptr(PnLongRun) own = leaks ? pn_long_run_of_process(process, job, NULL) : NULL;
  const PnLongRun *run = leaks ? own : pn_net_chain_get_steady(subject, job, NULL);
  gboolean periodic = !process->continuous && (!run || may_be_periodic(process, run));
  gboolean late = !periodic && process->rates->n <= FEW_STATES;
  int decades = process->continuous ? DECADES : late ? LATE_DECADES : DISCRETE_DECADES;
  static const double round_numbers[PER_DECADE] = {1, 2, 3, 5};
  Search search = {subject,
                   options,
                   run ? run->probability : NULL,
                   .n_times = 1,
                   .reached = 1 + PER_DECADE,
                   .distance = INFINITY};
  int first = process->continuous ? find_first_decade(process) : 1;
  for (int decade = first; decade < first + decades; decade++)
    for (guint i = 0; i < PER_DECADE; i++)
      search.times[search.n_times++] =
          decade >= 0 ? round_numbers[i] * pow(10, decade) : round_numbers[i] / pow(10, -decade);
  if (run)
    follow_distribution(&search, CLOSE, job);
  gboolean settled = search.distance <= CLOSE;
  if (settled && options)
    await_rare_events(&search, job);
  *horizon = !periodic || settled ? search.times[search.reached] : UNSETTLED_STEPS;
  return pn_job_check(job, error);
}

gboolean pn_horizon_find(const PnNetChain *subject, double *horizon, PnJob *job, GError **error) {
  return pn_horizon_find_for_measures(subject, NULL, horizon, job, error);
}
