/* Chains are often banded, and thin slabs nearly so. So each panel of the left factor is multiplied only by
 * the strips of the right one that it meets, and only where those are not 0. */
#include "fluid/pn-dense-private.h"
#include "markov/pn-blas.h"

#include <string.h>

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
  pn_dense_work_run_panels(work, c.rows, row_cost, multiply_panel, &product);
}

void pn_dense_multiply(PnDenseWork *work, PnDense c, PnDense a, PnDense b, double factor) {
  if (MAX(b.rows, b.columns) <= STRIP_ROWS) {
    multiply_blocks(c, a, b, factor);
    return;
  }
  g_autofree PnSpan *band = pn_dense_find_band(b);
  pn_dense_multiply_band(work, c, a, b, band, factor);
}
