#include "markov/pn-sparse.h"

#include "markov/pn-arithmetic.h"

PnSparse *pn_sparse_new(guint32 n, gsize n_entries, PnJob *job, GError **error) {
  if (n_entries >= G_MAXUINT32) {
    pn_fail_too_many_edges(error);
    return NULL;
  }
  if (!pn_solver_reserve(job, 4.0 * n + 12.0 * (double)n_entries, error))
    return NULL;
  PnSparse *matrix = g_new(PnSparse, 1);
  *matrix = (PnSparse){n, g_new0(guint32, (gsize)n + 1), g_new0(guint32, n_entries + 1),
                       g_new0(double, n_entries + 1)};
  return matrix;
}

void pn_sparse_free(PnSparse *matrix) {
  if (!matrix)
    return;
  g_free(matrix->first);
  g_free(matrix->column);
  g_free(matrix->value);
  g_free(matrix);
}
