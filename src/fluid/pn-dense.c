#include "base/pn-memory.h"
#include "fluid/pn-dense-private.h"
#include "markov/pn-blas.h"

#include <math.h>
#include <string.h>

#define PANEL_ROWS 128.0
#define LEAST_PANEL_ROWS 16.0
#define MOST_PANEL_COST 1e9 /* some 50 ms, which is how long Cancel may wait */
#define LEAST_SHARED_COST 2e6
#define PASS_COST 4.0 /* of an entry, in multiplications */

PnDenseWork pn_dense_work_begin(PnJob *job) {
  return (PnDenseWork){job, NULL};
}

void pn_dense_work_clear(PnDenseWork *work) {
  g_clear_pointer(&work->team, pn_team_free);
}

typedef struct {
  PnJob *job;
  guint n_rows, n_panels;
  PnPanelFunc func;
  gconstpointer data;
} Panels;

static void run_panel(guint part, guint member, gpointer data) {
  const Panels *panels = data;
  guint first = (guint64)panels->n_rows * part / panels->n_panels;
  guint end = (guint64)panels->n_rows * (part + 1) / panels->n_panels;
  if (end > first && pn_job_check(panels->job, NULL))
    panels->func((PnSpan){first, end - first}, panels->data);
}

void pn_dense_work_run_panels(PnDenseWork *work, guint n_rows, double row_cost, PnPanelFunc func,
                              gconstpointer data) {
  Panels panels = {work->job, n_rows, 1, func, data};
  if (n_rows * row_cost < LEAST_SHARED_COST || n_rows < LEAST_PANEL_ROWS) {
    run_panel(0, 0, &panels);
    return;
  }
  double height = CLAMP(MOST_PANEL_COST / row_cost, LEAST_PANEL_ROWS, PANEL_ROWS);
  panels.n_panels = 2 * (guint)ceil(n_rows / height / 2);
  if (work->team == NULL)
    work->team = pn_team_new(pn_job_get_threads(work->job));
  pn_team_run(work->team, panels.n_panels, run_panel, &panels);
}

PnDense pn_dense_new(guint rows, guint columns, guint width) {
  gsize stride = MAX(columns, 1);
  double *data = pn_block_new(MAX(rows, 1) * stride * width * sizeof(double));
  return (PnDense){rows, columns, width, stride, data, data};
}

PnDense pn_dense_new_identity(guint n, guint width) {
  PnDense identity = pn_dense_new(n, n, width);
  for (guint i = 0; i < n; i++)
    pn_dense_set(identity, i, i, 1);
  return identity;
}

PnDense pn_dense_duplicate(PnDense matrix) {
  PnDense copy = pn_dense_new(matrix.rows, matrix.columns, matrix.width);
  pn_dense_copy(copy, matrix);
  return copy;
}

void pn_dense_clear(PnDense *matrix) {
  g_clear_pointer(&matrix->owned, pn_block_free);
}

static int row_length(PnDense matrix) {
  return (int)(matrix.columns * matrix.width);
}

void pn_dense_zero(PnDense matrix) {
  for (guint i = 0; i < matrix.rows; i++)
    memset(pn_dense_at(matrix, i, 0), 0, row_length(matrix) * sizeof(double));
}

void pn_dense_copy(PnDense to, PnDense from) {
  for (guint i = 0; i < to.rows; i++)
    memcpy(pn_dense_at(to, i, 0), pn_dense_at(from, i, 0), row_length(to) * sizeof(double));
}

void pn_dense_add(PnDense to, PnDense from, double factor) {
  for (guint i = 0; i < to.rows; i++)
    cblas_daxpy(row_length(to), factor, pn_dense_at(from, i, 0), 1, pn_dense_at(to, i, 0), 1);
}

void pn_dense_scale(PnDense matrix, double complex factor) {
  gboolean turns = matrix.width == 2 && cimag(factor) != 0;
  double stretch = turns ? 1 : creal(factor);
  int length = row_length(matrix);
  for (guint i = 0; i < matrix.rows; i++) {
    double *row = pn_dense_at(matrix, i, 0);
    if (turns)
      cblas_zscal((int)matrix.columns, &factor, row, 1);
    for (int k = 0; k < length; k++) {
      double value = row[k] * stretch;
      row[k] = fabs(value) < PN_DENSE_TINY ? 0 : value;
    }
  }
}

/* Four sums at once, since each addition waits for the one before. */
static double complex sum_row(const double *row, int length, guint width) {
  double sums[4] = {0};
  int k = 0;
  for (; k + 4 <= length; k += 4)
    for (int lane = 0; lane < 4; lane++)
      sums[lane] += row[k + lane];
  for (; k < length; k++)
    sums[k % 2] += row[k];
  double even = sums[0] + sums[2], odd = sums[1] + sums[3];
  return width == 2 ? even + odd * I : even + odd;
}

double complex pn_dense_sum(PnDense matrix) {
  double complex sum = 0;
  for (guint i = 0; i < matrix.rows; i++)
    sum += sum_row(pn_dense_at(matrix, i, 0), row_length(matrix), matrix.width);
  return sum;
}

double pn_dense_sum_sizes(PnDense matrix) {
  double sum = 0;
  for (guint i = 0; i < matrix.rows; i++)
    sum += cblas_dasum(row_length(matrix), pn_dense_at(matrix, i, 0), 1);
  return sum;
}

void pn_dense_add_row_sums(PnDense sums, PnDense matrix, double factor) {
  for (guint i = 0; i < matrix.rows; i++)
    pn_dense_increase(sums, i, 0, factor * pn_dense_sum(pn_dense_row(matrix, i)));
}

typedef struct {
  PnDense to, from;
  double factor;
} Pass;

static void run_pass(PnDenseWork *work, PnPanelFunc func, Pass pass) {
  pn_dense_work_run_panels(work, pass.to.rows, PASS_COST * row_length(pass.to), func, &pass);
}

static void add_panel(PnSpan rows, gconstpointer data) {
  const Pass *pass = data;
  pn_dense_add(pn_dense_rows(pass->to, rows), pn_dense_rows(pass->from, rows), pass->factor);
}

static void scale_panel(PnSpan rows, gconstpointer data) {
  const Pass *pass = data;
  pn_dense_scale(pn_dense_rows(pass->to, rows), pass->factor);
}

static void zero_panel(PnSpan rows, gconstpointer data) {
  pn_dense_zero(pn_dense_rows(((const Pass *)data)->to, rows));
}

void pn_dense_work_add(PnDenseWork *work, PnDense to, PnDense from, double factor) {
  run_pass(work, add_panel, (Pass){to, from, factor});
}

void pn_dense_work_scale(PnDenseWork *work, PnDense matrix, double factor) {
  run_pass(work, scale_panel, (Pass){matrix, .factor = factor});
}

void pn_dense_work_zero(PnDenseWork *work, PnDense matrix) {
  run_pass(work, zero_panel, (Pass){matrix});
}

PnDense pn_dense_work_duplicate(PnDenseWork *work, PnDense matrix) {
  PnDense copy = pn_dense_new(matrix.rows, matrix.columns, matrix.width);
  pn_dense_work_add(work, copy, matrix, 1);
  return copy;
}
