/* The factors are Crout's: L has the pivots, and U a unit diagonal. The rows of U are then probabilities, and
 * nothing overflows however small a pivot is. */
#include "fluid/pn-dense-private.h"
#include "markov/pn-blas.h"

#include <math.h>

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
  pn_dense_work_run_panels(work, b.rows, length * length, divide_panel, &division);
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
