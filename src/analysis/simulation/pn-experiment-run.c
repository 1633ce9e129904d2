/* Shares the runs of an experiment among threads. */
#include "analysis/simulation/pn-experiment.h"
#include "base/pn-team.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>

#define PULSES_A_REPORT 32
#define WHOLE_RUN 1024 /* in units of progress */
#define PILOT_RUNS 500

typedef struct Worker Worker;

typedef struct {
  PnExperiment *experiment;
  PnJob *job;
  guint64 n_runs, batch;
  _Atomic guint64 next, progress;
  _Atomic guint64 end; /* lowered to a run that fails: those before it still count, in case they fail too */
  Worker *workers;
} Shift;

struct Worker {
  Shift *shift;
  PnTotals totals;
  guint64 run;
  GError *error; /* of that run */
  guint64 reported;
  guint pulses;
};

static gboolean pulse(double fraction, gpointer data, GError **error) {
  Worker *worker = data;
  Shift *shift = worker->shift;
  if (worker->pulses++ % PULSES_A_REPORT != 0)
    return pn_job_check(shift->job, error);
  guint64 done = worker->totals.runs * WHOLE_RUN + (guint64)(fraction * WHOLE_RUN);
  guint64 progress = atomic_fetch_add(&shift->progress, done - worker->reported);
  worker->reported = done;
  return worker->run < atomic_load(&shift->end) &&
         pn_job_progress(shift->job, (double)progress / WHOLE_RUN / (double)shift->n_runs, error, "%s",
                         _("Simulating"));
}

static gboolean run_batch(Worker *worker, PnReplicator *replicator, mpz_ptr scratch) {
  Shift *shift = worker->shift;
  guint64 first = atomic_fetch_add(&shift->next, shift->batch);
  for (worker->run = first; worker->run < first + shift->batch; worker->run++) {
    if (worker->run >= atomic_load(&shift->end) || !pulse(0, worker, &worker->error))
      return FALSE;
    const PnReplicationOutcome *outcome = pn_replicator_run(replicator, worker->run, &worker->error);
    if (!outcome)
      return FALSE;
    pn_totals_add(&worker->totals, shift->experiment, outcome, scratch);
  }
  return TRUE;
}

static void work(guint part, guint member, gpointer data) {
  Shift *shift = data;
  Worker worker = {shift}; /* on this thread's stack, away from the others' cache lines */
  pn_totals_init(&worker.totals, shift->experiment);
  g_autoptr(PnReplicator) replicator = pn_replicator_new(&shift->experiment->plan, pulse, &worker);
  mpz_t scratch;
  mpz_init(scratch);
  while (run_batch(&worker, replicator, scratch))
    ;
  mpz_clear(scratch);
  pn_raise_maxima(worker.totals.peaks, pn_replicator_get_peaks(replicator), worker.totals.n_peaks);
  for (guint t = 0; t < shift->experiment->plan.net->n_transitions; t++)
    worker.totals.fired[t] = (double)pn_replicator_get_firings(replicator)[t];
  for (guint64 end = atomic_load(&shift->end); worker.error && worker.run < end;)
    atomic_compare_exchange_weak(&shift->end, &end, worker.run);
  shift->workers[part] = worker;
}

static gboolean collect(Shift *shift, guint n_workers, GError **error) {
  PnTotals *totals = &shift->experiment->totals;
  const PnReplicationPlan *plan = &shift->experiment->plan;
  gboolean done = TRUE;
  mpz_t scratch;
  mpz_init(scratch);
  for (Worker *worker = shift->workers; worker < shift->workers + n_workers; worker++) {
    totals->runs += worker->totals.runs;
    for (guint t = 0; t < plan->net->n_transitions; t++) {
      totals->fired[t] += worker->totals.fired[t];
      totals->firings += (guint64)worker->totals.fired[t];
    }
    for (gsize i = 0; i < totals->n_sums; i++)
      pn_exact_sum_add_sum(&totals->sums[i], &worker->totals.sums[i], scratch);
    pn_raise_maxima(totals->peaks, worker->totals.peaks, totals->n_peaks);
    pn_raise_maxima(totals->extremes, worker->totals.extremes, plan->n_terms);
    pn_totals_clear(&worker->totals);
    if (worker->error && worker->run == atomic_load(&shift->end)) {
      g_propagate_error(error, g_steal_pointer(&worker->error));
      done = FALSE;
    }
    g_clear_error(&worker->error);
  }
  mpz_clear(scratch);
  return done;
}

static gboolean pulse_pilot(double fraction, gpointer job, GError **error) {
  return pn_job_progress(job, -1, error, "%s", _("Simulating"));
}

/* The histograms reach as high as the first runs do, which are the same in every shard. */
static gboolean choose_tops(PnExperiment *self, PnJob *job, GError **error) {
  PnReplicationPlan pilot = self->plan;
  pilot.n_terms = pilot.n_followed = pilot.n_times = 0;
  double highest[PN_MAX_PLOTTED_LEVELS] = {0};
  for (guint q = 0; q < pilot.n_histograms; q++)
    self->tops[q] = 1;
  g_autoptr(PnReplicator) replicator = pn_replicator_new(&pilot, pulse_pilot, job);
  for (guint64 run = 0; run <= MIN(self->request.runs / 20, PILOT_RUNS); run++) {
    const PnReplicationOutcome *outcome = pn_replicator_run(replicator, run, error);
    if (!outcome)
      return FALSE;
    for (guint q = 0; q < pilot.n_histograms; q++)
      highest[q] = fmax(highest[q], outcome->highest[q]);
  }
  for (guint q = 0; q < pilot.n_histograms; q++)
    self->tops[q] = pn_histogram_choose_top(highest[q], pilot.net->fluid_places[q].capacity);
  return TRUE;
}

gboolean pn_experiment_run(PnExperiment *experiment, PnJob *job, GError **error) {
  if (experiment->plan.n_histograms > 0 && !choose_tops(experiment, job, error))
    return FALSE;
  guint shard = MAX(experiment->request.shard, 1), n_shards = MAX(experiment->request.n_shards, 1);
  guint64 first = experiment->request.runs * (shard - 1) / n_shards;
  guint64 end = experiment->request.runs * shard / n_shards;
  guint n_workers = MIN(pn_job_get_threads(job), end - first);
  if (n_workers == 0)
    return TRUE;
  g_autofree Worker *workers = g_new0(Worker, n_workers);
  Shift shift = {experiment, job, end - first, 1 + (end - first) / n_workers / 256, first, 0, end, workers};
  g_autoptr(PnTeam) team = pn_team_new(n_workers);
  pn_team_run(team, n_workers, work, &shift);
  return collect(&shift, n_workers, error);
}
