/* The best row is refined by a line search. With two parameters, each value of the first has its own search
 * over the second, which follows a slanting ridge too. A point that has no answer, such as half a token, is
 * never the best, so a whole-numbered parameter stays on its grid. */
#include "analysis/chains/sweep/pn-sweep-optimum.h"

#include "analysis/chains/sweep/pn-line-search.h"
#include "analysis/chains/sweep/pn-sweep-solve.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  const PnSweep *sweep;
  PnSweeper sweeper;
  PnJob *job;
  PnOptimum *optimum;
  guint best_row;
  double at[2], best;
} Search;

/* Lower is better. */
static double score(const PnSweep *sweep, const PnSweepRow *row) {
  double value = row->values[sweep->objective].number;
  if (isnan(value))
    return INFINITY;
  return sweep->request->goal == PN_GOAL_MAXIMIZE ? -value : value;
}

static void consider(Search *search, const PnSweepRow *row) {
  PnOptimum *optimum = search->optimum;
  double value = row->values[search->sweep->objective].number, now = score(search->sweep, row);
  /* A gain within rounding would move the optimum of a flat measure off the grid. */
  double margin = isfinite(now) ? 4e-16 * fabs(now) : 0;
  if (isnan(value) || (optimum->found && !(now + margin < search->best)))
    return;
  search->best = now;
  *optimum = (PnOptimum){TRUE, {search->at[0], search->at[1]}, value, optimum->accuracy};
}

/* The index of a value on an axis, or its count if it lies between. */
static guint find_on_grid(const PnSweep *sweep, guint axis, double x) {
  guint rank;
  return pn_sweep_find_value(sweep, axis, x, &rank) ? sweep->origin[axis][rank] : sweep->count[axis];
}

static double evaluate(Search *search) {
  const PnSweep *sweep = search->sweep;
  g_auto(GStrv) values = g_new0(char *, 3);
  guint index[2] = {0, 0};
  for (guint axis = 0; axis < sweep->n_axes; axis++) {
    index[axis] = find_on_grid(sweep, axis, search->at[axis]);
    values[axis] = index[axis] < sweep->count[axis]
                       ? pn_rational_to_fraction(&sweep->axes[axis]->exact[index[axis]])
                       : pn_double_to_text(search->at[axis], 0);
  }
  if (index[0] < sweep->count[0] && index[1] < sweep->count[1])
    return score(sweep, &sweep->rows[index[0] * sweep->count[1] + index[1]]);
  if (!pn_job_progress(search->job, -1, NULL, _("Refining the optimum")))
    return INFINITY;
  PnSweepRow row =
      pn_sweeper_solve(&search->sweeper, sweep, pn_sweep_make_net(sweep, (const char *const *)values), FALSE);
  double result = score(sweep, &row);
  pn_accuracy_merge(&search->optimum->accuracy, &row.accuracy);
  consider(search, &row);
  pn_sweep_row_clear(&row, sweep->measures->len);
  return result;
}

static double search_axis(Search *search, guint axis, PnLineFunc func) {
  const PnSweep *sweep = search->sweep;
  guint start = 0;
  pn_sweep_find_value(sweep, axis,
                      sweep->axes[axis]->values[pn_sweep_get_index(sweep, search->best_row, axis)], &start);
  return pn_line_search(func, search, (const double *)sweep->ascending[axis]->data,
                        sweep->ascending[axis]->len, start);
}

static double try_second(double x, gpointer data) {
  Search *search = data;
  search->at[1] = x;
  return evaluate(search);
}

static double try_first(double x, gpointer data) {
  Search *search = data;
  search->at[0] = x;
  return search->sweep->n_axes == 1 ? evaluate(search) : search_axis(search, 1, try_second);
}

gboolean pn_sweep_optimise(const PnSweep *sweep, PnOptimum *optimum, PnJob *job, GError **error) {
  Search search = {sweep, pn_sweeper_start(sweep, job), job, optimum, .best = NAN};
  for (guint row = 0; row < sweep->n_rows; row++) {
    double before = search.best;
    for (guint axis = 0; axis < sweep->n_axes; axis++)
      search.at[axis] = sweep->axes[axis]->values[pn_sweep_get_index(sweep, row, axis)];
    consider(&search, &sweep->rows[row]);
    if (optimum->found && search.best != before)
      search.best_row = row;
  }
  if (optimum->found)
    search_axis(&search, 0, try_first);
  pn_sweeper_clear(&search.sweeper);
  return pn_job_check(job, error);
}
