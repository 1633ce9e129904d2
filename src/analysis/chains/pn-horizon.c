#include "analysis/chains/pn-horizon.h"

#include "markov/pn-evolve.h"

#define CLOSE 0.004
#define DECADES 24
#define DISCRETE_DECADES 5
/* Later ticks take matrix squaring, which is quick only on few states. */
#define LATE_DECADES 12
#define FEW_STATES 512
#define UNSETTLED_STEPS 20

typedef struct {
  const double *steady, *times;
  double reached, distance;
} Search;

static gboolean look(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  Search *search = data;
  search->reached = search->times[index];
  search->distance = 0;
  for (gsize s = 0; s < occupancy->probability->n; s++)
    search->distance += fabs(occupancy->probability->real[s] - search->steady[s]);
  return search->distance > CLOSE;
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

gboolean pn_horizon_find(const PnNetChain *subject, double *horizon, PnJob *job, GError **error) {
  const PnProcess *process = subject->process;
  /* Whatever fails here either fails again, and is then reported, or does not matter. */
  gboolean leaks = process->rates->n > subject->n_states;
  g_autoptr(PnLongRun) own = leaks ? pn_long_run_of_process(process, job, NULL) : NULL;
  const PnLongRun *run = leaks ? own : pn_net_chain_get_steady(subject, job, NULL);
  gboolean periodic = !process->continuous && (!run || may_be_periodic(process, run));
  gboolean late = !periodic && process->rates->n <= FEW_STATES;
  int decades = process->continuous ? DECADES : late ? LATE_DECADES : DISCRETE_DECADES;
  static const double round_numbers[] = {1, 2, 3, 5};
  double times[DECADES * G_N_ELEMENTS(round_numbers)];
  guint n = 0;
  int first = process->continuous ? find_first_decade(process) : 1;
  for (int decade = 0; decade < decades; decade++)
    for (guint i = 0; i < G_N_ELEMENTS(round_numbers); i++)
      times[n++] = first + decade >= 0 ? round_numbers[i] * pow(10, first + decade)
                                       : round_numbers[i] / pow(10, -first - decade);
  Search search = {run ? run->probability : NULL, times, times[G_N_ELEMENTS(round_numbers)], INFINITY};
  PnAccuracy accuracy = {0};
  if (run)
    pn_evolve_process(process, times, n, look, &search, &accuracy, job, NULL);
  *horizon = !periodic || search.distance <= CLOSE ? search.reached : UNSETTLED_STEPS;
  return pn_job_check(job, error);
}
