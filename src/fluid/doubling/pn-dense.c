#include "fluid/doubling/pn-dense.h"

#include "base/pn-memory.h"

#include <math.h>
#include <string.h>

#define PANEL_ROWS 128.0
#define LEAST_PANEL_ROWS 16.0
#define MOST_PANEL_COST 1e9 /* some 50 ms, which is how long Cancel may wait */
#define LEAST_SHARED_COST 2e6
#define PASS_COST 4.0 /* of an entry, in multiplications */

typedef void (*PanelFunc)(PnSpan rows, gconstpointer data);

PnDenseWork pn_dense_work_begin(PnJob *job) {
  return (PnDenseWork){job, NULL};
}

void pn_dense_work_clear(PnDenseWork *work) {
  g_clear_pointer(&work->team, pn_team_free);
}

typedef struct {
  PnJob *job;
  guint n_rows, n_panels;
  PanelFunc func;
  gconstpointer data;
} Panels;

static void run_panel(guint part, guint member, gpointer data) {
  const Panels *panels = data;
  guint first = (guint64)panels->n_rows * part / panels->n_panels;
  guint end = (guint64)panels->n_rows * (part + 1) / panels->n_panels;
  if (end > first && pn_job_check(panels->job, NULL))
    panels->func((PnSpan){first, end - first}, panels->data);
}

/* Covers the rows with panels, whose bounds do not depend on the number of threads. `row_cost` counts
 * multiplications. */
static void run_panels(PnDenseWork *work, guint n_rows, double row_cost, PanelFunc func, gconstpointer data) {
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

static void run_pass(PnDenseWork *work, PanelFunc func, Pass pass) {
  run_panels(work, pass.to.rows, PASS_COST * row_length(pass.to), func, &pass);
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

/* Chains are often banded, and thin slabs nearly so. So each panel of the left factor is multiplied only by
 * the strips of the right one that it meets, and only where those are not 0. */

#define STRIP_ROWS 64
#define CELL 32 /* columns that are tested for 0 together */

static gboolean is_blank(PnDense matrix, guint row, guint cell) {
  static const double zeros[2 * CELL];
  guint count = MIN(CELL, matrix.columns - cell * CELL) * matrix.width;
  return memcmp(pn_dense_at(matrix, row, cell * CELL), zeros, count * sizeof(double)) == 0;
}

/* Columns outside of which all is 0. */
static PnSpan find_used_columns(PnDense matrix) {
  guint n_cells = (matrix.columns + CELL - 1) / CELL, first = n_cells, end = 0;
  for (guint i = 0; i < matrix.rows && (first > 0 || end < n_cells); i++) {
    guint left = 0, right = n_cells;
    while (left < first && is_blank(matrix, i, left))
      left++;
    while (right > MAX(end, left) && is_blank(matrix, i, right - 1))
      right--;
    first = left;
    if (right > left)
      end = MAX(end, right);
  }
  return first < end ? (PnSpan){first * CELL, MIN(end * CELL, matrix.columns) - first * CELL}
                     : (PnSpan){0, 0};
}

static PnSpan get_strip_rows(PnDense matrix, guint strip) {
  return (PnSpan){strip * STRIP_ROWS, MIN(STRIP_ROWS, matrix.rows - strip * STRIP_ROWS)};
}

PnSpan *pn_dense_find_band(PnDense matrix) {
  guint n_strips = (matrix.rows + STRIP_ROWS - 1) / STRIP_ROWS;
  PnSpan *band = g_new(PnSpan, n_strips + 1);
  for (guint strip = 0; strip < n_strips; strip++)
    band[strip] = find_used_columns(pn_dense_rows(matrix, get_strip_rows(matrix, strip)));
  return band;
}

static void multiply_blocks(PnDense c, PnDense a, PnDense b, double factor) {
  const double complex_factor[2] = {factor, 0}, one[2] = {1, 0};
  if (c.rows == 0 || c.columns == 0 || a.columns == 0)
    return;
  if (c.width == 2)
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, complex_factor,
                a.data, a.stride, b.data, b.stride, one, c.data, c.stride);
  else
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, factor, a.data,
                a.stride, b.data, b.stride, 1, c.data, c.stride);
}

typedef struct {
  PnDense c, a, b;
  const PnSpan *band;
  double factor;
} Product;

static gboolean spans_equal(PnSpan a, PnSpan b) {
  return a.first == b.first && a.count == b.count;
}

static void multiply_panel(PnSpan rows, gconstpointer data) {
  const Product *product = data;
  PnSpan used = find_used_columns(pn_dense_rows(product->a, rows));
  for (guint first = used.first, end = used.first + used.count, next; first < end; first = next) {
    PnSpan columns = product->band[first / STRIP_ROWS];
    next = (first / STRIP_ROWS + 1) * STRIP_ROWS;
    while (next < end && spans_equal(product->band[next / STRIP_ROWS], columns))
      next += STRIP_ROWS;
    PnSpan inner = {first, MIN(next, end) - first};
    multiply_blocks(pn_dense_block(product->c, rows, columns), pn_dense_block(product->a, rows, inner),
                    pn_dense_block(product->b, inner, columns), product->factor);
  }
}

void pn_dense_multiply_band(PnDenseWork *work, PnDense c, PnDense a, PnDense b, const PnSpan *band,
                            double factor) {
  Product product = {c, a, b, band, factor};
  double row_cost = (double)a.columns * b.columns * c.width * c.width;
  run_panels(work, c.rows, row_cost, multiply_panel, &product);
}

void pn_dense_multiply(PnDenseWork *work, PnDense c, PnDense a, PnDense b, double factor) {
  if (MAX(b.rows, b.columns) <= STRIP_ROWS) {
    multiply_blocks(c, a, b, factor);
    return;
  }
  g_autofree PnSpan *band = pn_dense_find_band(b);
  pn_dense_multiply_band(work, c, a, b, band, factor);
}

/* The factors are Crout's: L has the pivots, and U a unit diagonal. The rows of U are then probabilities, and
 * nothing overflows however small a pivot is. */

#define BLOCK 32

static void solve_triangle(PnDense b, PnDense factors, enum CBLAS_SIDE side, enum CBLAS_UPLO half) {
  enum CBLAS_DIAG diagonal = half == CblasUpper ? CblasUnit : CblasNonUnit;
  const double one[2] = {1, 0};
  if (b.rows == 0 || b.columns == 0)
    return;
  if (b.width == 2)
    cblas_ztrsm(CblasRowMajor, side, half, CblasNoTrans, diagonal, b.rows, b.columns, one, factors.data,
                factors.stride, b.data, b.stride);
  else
    cblas_dtrsm(CblasRowMajor, side, half, CblasNoTrans, diagonal, b.rows, b.columns, 1, factors.data,
                factors.stride, b.data, b.stride);
}

static void factor_block(PnDense block, PnDense leak) {
  for (guint k = 0; k < block.rows; k++) {
    PnDense right = pn_dense_block(block, (PnSpan){k, 1}, (PnSpan){k + 1, block.rows - k - 1});
    double complex pivot = pn_dense_get(leak, k, 0) - pn_dense_sum(right);
    if (cabs(pivot) < PN_DENSE_TINY)
      pivot = PN_DENSE_TINY;
    pn_dense_set(block, k, k, pivot);
    pn_dense_scale(right, 1 / pivot);
    double complex leaked = pn_dense_get(leak, k, 0) / pivot;
    for (guint i = k + 1; i < block.rows; i++) {
      double complex share = -pn_dense_get(block, i, k);
      if (share == 0)
        continue;
      pn_dense_increase(leak, i, 0, share * leaked);
      if (block.width == 2)
        cblas_zaxpy(right.columns, &share, right.data, 1, pn_dense_at(block, i, k + 1), 1);
      else
        cblas_daxpy(right.columns, creal(share), right.data, 1, pn_dense_at(block, i, k + 1), 1);
    }
  }
}

void pn_dense_factor(PnDenseWork *work, PnDense matrix, PnDense leak) {
  for (guint first = 0; first < matrix.rows && pn_job_check(work->job, NULL); first += BLOCK) {
    PnSpan head = {first, MIN(BLOCK, matrix.rows - first)};
    PnSpan rest = {first + head.count, matrix.rows - first - head.count};
    PnDense block = pn_dense_block(matrix, head, head), head_leak = pn_dense_rows(leak, head);
    PnDense right = pn_dense_block(matrix, head, rest), below = pn_dense_block(matrix, rest, head);

    g_auto(PnDense) block_leak = pn_dense_duplicate(head_leak);
    pn_dense_add_row_sums(block_leak, right, -1);
    factor_block(block, block_leak);
    if (rest.count == 0)
      break;
    solve_triangle(right, block, CblasLeft, CblasLower);
    solve_triangle(head_leak, block, CblasLeft, CblasLower);
    solve_triangle(below, block, CblasRight, CblasUpper);
    pn_dense_multiply(work, pn_dense_block(matrix, rest, rest), below, right, -1);
    pn_dense_multiply(work, pn_dense_rows(leak, rest), below, head_leak, -1);
  }
}

typedef struct {
  PnDense b, factors;
} Division;

static void divide_panel(PnSpan rows, gconstpointer data) {
  const Division *division = data;
  solve_triangle(pn_dense_rows(division->b, rows), division->factors, CblasRight, CblasUpper);
  solve_triangle(pn_dense_rows(division->b, rows), division->factors, CblasRight, CblasLower);
}

void pn_dense_divide(PnDenseWork *work, PnDense b, PnDense factors) {
  Division division = {b, factors};
  double length = (double)b.columns * b.width;
  run_panels(work, b.rows, length * length, divide_panel, &division);
}

void pn_dense_find_null_row(PnDense x, PnDense factors) {
  guint n = factors.rows;
  g_autofree double *inflow = g_new0(double, n);
  pn_dense_zero(x);
  for (guint k = n; k-- > 0;) {
    double pivot = *pn_dense_at(factors, k, k);
    /* The largest entry so far stays 1, as they may span more than the range of a double. */
    if (k == n - 1 || inflow[k] > pivot) {
      double shrink = k == n - 1 ? 1 : pivot / inflow[k];
      cblas_dscal(n, shrink, x.data, 1);
      cblas_dscal(k, shrink, inflow, 1);
      x.data[k] = 1;
    } else {
      x.data[k] = inflow[k] / pivot;
    }
    cblas_daxpy(k, -x.data[k], pn_dense_at(factors, k, 0), 1, inflow, 1);
  }
  pn_dense_scale(x, 1 / pn_dense_sum(x));
}
