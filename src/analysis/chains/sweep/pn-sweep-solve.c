/* Small points are solved side by side, and large ones one at a time on all cores. No point starts from
 * another's solution, so its value does not depend on how the sweep is split. */
#include "analysis/chains/sweep/pn-sweep-solve.h"

#include "analysis/measures/pn-measuring.h"
#include "base/pn-team.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#define SMALL_STATES 20000

typedef struct {
  PnSweep *sweep;
  PnJob *job;
  PnSweeper *sweepers; /* by member of the team */
  guint first, stride, n_parts;
  atomic_uint n_solved;
  atomic_bool large; /* a point has met a limit */
} Solving;

PnSweeper pn_sweeper_start(const PnSweep *sweep, PnJob *job) {
  PnSweeper sweeper = {pn_job_new(pn_job_get_cancellable(job)), pn_study_ref(sweep->study), job};
  pn_job_set_max_states(sweeper.job, pn_job_get_max_states(job));
  pn_job_set_max_memory(sweeper.job, pn_job_get_max_memory(job));
  pn_job_set_threads(sweeper.job, pn_job_get_threads(job));
  return sweeper;
}

void pn_sweeper_clear(PnSweeper *sweeper) {
  g_clear_pointer(&sweeper->job, pn_job_free);
  g_clear_pointer(&sweeper->last, pn_study_unref);
}

PnSweepRow pn_sweeper_solve(PnSweeper *sweeper, const PnSweep *sweep, PnNet *net, gboolean exact) {
  const PnSweepRequest *request = sweep->request;
  PnStudy *study = pn_study_new_variant(sweeper->last, net);
  pn_study_unref(sweeper->last);
  sweeper->last = study;

  PnChainOptions options = {request->options.chain, exact, request->options.lump};
  PnSweepRow row = {g_new(PnCell, sweep->measures->len + 1)};
  g_autoptr(GError) failure = NULL;
  g_autoptr(PnMeasuring) measuring = pn_measuring_new(
      study, &options, request->transient ? &request->time : NULL, 1, sweeper->job, &failure);
  row.failed = !measuring || !pn_measuring_run(measuring, &row.accuracy, sweeper->job, &failure);
  gboolean gap = FALSE;
  for (guint m = 0; m < sweep->measures->len; m++) {
    row.values[m] = row.failed ? pn_cell_number(NAN) : pn_measuring_get_value(measuring, m, 0);
    gap |= isnan(row.values[m].number);
  }
  g_auto(GStrv) notes = pn_job_take_notes(sweeper->job);
  row.code = row.failed ? failure->code : PN_ERROR_NO_ANSWER;
  if (row.failed || gap)
    row.problem = row.failed ? g_strdup(failure->message) : g_strjoinv(" ", notes);
  for (GStrv note = notes; !row.problem && *note; note++)
    pn_job_note(sweeper->parent, "%s", *note);
  return row;
}

static gboolean report_progress(Solving *solving, GError **error) {
  guint done = atomic_load(&solving->n_solved);
  return pn_job_progress(solving->job, (double)done / solving->n_parts, error, _("Point %u of %u"),
                         MIN(done + 1, solving->n_parts), solving->n_parts);
}

static PnSweepRow *solve_row(Solving *solving, PnSweeper *sweeper, guint part) {
  PnSweep *sweep = solving->sweep;
  guint row = solving->first + part * solving->stride;
  if (!sweep->rows[row].values) {
    sweep->rows[row] =
        pn_sweeper_solve(sweeper, sweep, pn_sweep_make_row_net(sweep, row), sweep->request->options.exact);
    atomic_fetch_add(&solving->n_solved, 1);
  }
  return &sweep->rows[row];
}

static void solve_if_small(guint part, guint member, gpointer data) {
  Solving *solving = data;
  if (atomic_load(&solving->large) || !report_progress(solving, NULL))
    return;
  PnSweepRow *row = solve_row(solving, &solving->sweepers[member], part);
  if (row->failed && row->code == PN_ERROR_LIMIT) {
    pn_sweep_row_clear(row, solving->sweep->measures->len);
    atomic_fetch_sub(&solving->n_solved, 1);
    atomic_store(&solving->large, TRUE);
  }
}

static void solve_small_points(Solving *solving) {
  g_autoptr(PnTeam) team = pn_team_new(MIN(pn_job_get_threads(solving->job), solving->n_parts));
  guint size = pn_team_get_size(team);
  g_autofree PnSweeper *sweepers = solving->sweepers = g_new(PnSweeper, size);
  for (guint i = 0; i < size; i++) {
    sweepers[i] = pn_sweeper_start(solving->sweep, solving->job);
    /* A large space that the study already has would be taken over without meeting the limit. */
    pn_study_unref(sweepers[i].last);
    sweepers[i].last = pn_study_new(pn_net_new(PN_TIMING_CONTINUOUS));
    pn_job_set_threads(sweepers[i].job, 1);
    pn_job_set_max_states(sweepers[i].job, MIN(pn_job_get_max_states(solving->job), SMALL_STATES));
  }
  pn_team_run(team, solving->n_parts, solve_if_small, solving);
  for (guint i = 0; i < size; i++)
    pn_sweeper_clear(&sweepers[i]);
}

gboolean pn_sweep_solve(PnSweep *sweep, PnJob *job, GError **error) {
  const PnSweepRequest *request = sweep->request;
  Solving solving = {sweep, job, NULL, request->n_shards > 0 ? request->shard - 1 : 0,
                     MAX(request->n_shards, 1)};
  if (solving.first < sweep->n_rows)
    solving.n_parts = (sweep->n_rows - 1 - solving.first) / solving.stride + 1;
  if (solving.n_parts > 1 && pn_job_get_threads(job) > 1)
    solve_small_points(&solving);
  g_auto(PnSweeper) sweeper = pn_sweeper_start(sweep, job);
  for (guint part = 0; part < solving.n_parts; part++) {
    if (!report_progress(&solving, error))
      return FALSE;
    solve_row(&solving, &sweeper, part);
  }
  return pn_job_check(job, error);
}
