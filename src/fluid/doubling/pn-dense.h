/* Dense matrices, real or complex, on BLAS. Large operations are cut into panels, which run on all of the
 * job's threads and are skipped once it is cancelled: so call pn_job_check() before trusting a result. */
#pragma once

#include "base/pn-team.h"
#include "markov/pn-blas.h"

#include <complex.h>

/* Below this, entries are dropped before they become denormal and slow. */
#define PN_DENSE_TINY 1e-300

/* The team is started by the first operation that is worth sharing. */
typedef struct {
  PnJob *job;
  PnTeam *team;
} PnDenseWork;

/* After pn_blas_reserve(). */
PnDenseWork pn_dense_work_begin(PnJob *job);
void pn_dense_work_clear(PnDenseWork *work);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnDenseWork, pn_dense_work_clear)

typedef struct {
  guint first, count;
} PnSpan;

/* By rows. A block of another matrix owns nothing. */
typedef struct {
  guint rows, columns;
  guint width;  /* doubles an entry: 1, or 2 if complex */
  gsize stride; /* entries from one row to the next */
  double *data;
  gpointer owned;
} PnDense;

/* All 0. */
PnDense pn_dense_new(guint rows, guint columns, guint width);
PnDense pn_dense_new_identity(guint n, guint width);
PnDense pn_dense_duplicate(PnDense matrix);
void pn_dense_clear(PnDense *matrix);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnDense, pn_dense_clear)

static inline PnDense pn_dense_steal(PnDense *matrix) {
  PnDense stolen = *matrix;
  matrix->owned = NULL;
  return stolen;
}

static inline double *pn_dense_at(PnDense matrix, guint row, guint column) {
  return matrix.data + (row * matrix.stride + column) * matrix.width;
}

static inline double complex pn_dense_get(PnDense matrix, guint row, guint column) {
  const double *entry = pn_dense_at(matrix, row, column);
  return entry[0] + (matrix.width == 2 ? entry[1] : 0) * I;
}

static inline void pn_dense_set(PnDense matrix, guint row, guint column, double complex value) {
  double *entry = pn_dense_at(matrix, row, column);
  entry[0] = creal(value);
  if (matrix.width == 2)
    entry[1] = cimag(value);
}

static inline void pn_dense_increase(PnDense matrix, guint row, guint column, double complex value) {
  pn_dense_set(matrix, row, column, pn_dense_get(matrix, row, column) + value);
}

static inline PnDense pn_dense_block(PnDense matrix, PnSpan rows, PnSpan columns) {
  double *corner = rows.count > 0 ? pn_dense_at(matrix, rows.first, columns.first) : matrix.data;
  return (PnDense){rows.count, columns.count, matrix.width, matrix.stride, corner, NULL};
}

static inline PnDense pn_dense_rows(PnDense matrix, PnSpan rows) {
  return pn_dense_block(matrix, rows, (PnSpan){0, matrix.columns});
}

static inline PnDense pn_dense_columns(PnDense matrix, PnSpan columns) {
  return pn_dense_block(matrix, (PnSpan){0, matrix.rows}, columns);
}

static inline PnDense pn_dense_row(PnDense matrix, guint row) {
  return pn_dense_rows(matrix, (PnSpan){row, 1});
}

void pn_dense_zero(PnDense matrix);
void pn_dense_copy(PnDense to, PnDense from);
/* to += factor × from */
void pn_dense_add(PnDense to, PnDense from, double factor);
/* Also drops what is below PN_DENSE_TINY. */
void pn_dense_scale(PnDense matrix, double complex factor);
double complex pn_dense_sum(PnDense matrix);
/* The sum of the sizes of all real and imaginary parts. */
double pn_dense_sum_sizes(PnDense matrix);
/* Adds factor × the sum of each row to the column `sums`. */
void pn_dense_add_row_sums(PnDense sums, PnDense matrix, double factor);

/* Some of the above in panels, for whole matrices: one pass over fresh pages can outlast a Cancel. */
void pn_dense_work_add(PnDenseWork *work, PnDense to, PnDense from, double factor);
void pn_dense_work_scale(PnDenseWork *work, PnDense matrix, double factor);
void pn_dense_work_zero(PnDenseWork *work, PnDense matrix);
PnDense pn_dense_work_duplicate(PnDenseWork *work, PnDense matrix);

/* c += factor × a × b. Zeros outside a band cost next to nothing. */
void pn_dense_multiply(PnDenseWork *work, PnDense c, PnDense a, PnDense b, double factor);

/* The same for many products with one b, whose band is found once. The caller frees that. */
PnSpan *pn_dense_find_band(PnDense matrix);
void pn_dense_multiply_band(PnDenseWork *work, PnDense c, PnDense a, PnDense b, const PnSpan *band,
                            double factor);

/* LU factors, in place, of the matrix with these entries off the diagonal and the row sums `leak`, a column
 * that is used up. Each pivot is found from its row's sum (Grassmann, Taksar and Heyman, 1985), so for minus
 * a generator nothing is subtracted and every entry keeps its relative accuracy. O(n³). */
void pn_dense_factor(PnDenseWork *work, PnDense matrix, PnDense leak);
/* Replaces b by b × the inverse of the factored matrix. */
void pn_dense_divide(PnDenseWork *work, PnDense b, PnDense factors);
/* Where nothing leaks, the row x with x × matrix = 0 and the sum 1. Real matrices only. */
void pn_dense_find_null_row(PnDense x, PnDense factors);
