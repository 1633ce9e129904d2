/* The left eigenvectors of a real matrix, and some rows written in them. */
#pragma once

#include "fluid/doubling/pn-dense.h"

typedef struct {
  PnDense values;      /* a complex row; conjugates stand together */
  PnDense vectors;     /* complex, one a row */
  PnDense weights;     /* complex: weights × vectors gives the rows. NAN if the vectors are dependent. */
  double *uncertainty; /* by value: LAPACK's estimate */
} PnEigen;

/* O(n³). LAPACK cannot be interrupted, so it gets a thread, which a cancelled job leaves behind. */
PnEigen *pn_eigen_solve(PnDense matrix, PnDense rows, PnJob *job, GError **error);
void pn_eigen_unref(PnEigen *eigen);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnEigen, pn_eigen_unref)
