#include "fluid/steady/pn-eigen.h"

#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>
#include <lapacke.h>
#include <math.h>
#include <stdatomic.h>

#define MOST_ROWS_UNTHREADED 100
#define POLL_MICROSECONDS 2000

typedef struct {
  PnEigen eigen;
  PnDense matrix;
  gboolean converged;
  atomic_bool finished;
} Task;

static atomic_uint n_running;

static void clear_task(gpointer data) {
  Task *task = data;
  pn_dense_clear(&task->eigen.values);
  pn_dense_clear(&task->eigen.vectors);
  pn_dense_clear(&task->eigen.weights);
  pn_dense_clear(&task->matrix);
  g_free(task->eigen.uncertainty);
}

void pn_eigen_unref(PnEigen *eigen) {
  g_atomic_rc_box_release_full(eigen, clear_task);
}

/* LAPACK keeps a conjugate pair as its real and its imaginary part. */
static void unpack(PnEigen *eigen, const double *real, const double *imaginary, PnDense packed) {
  for (guint k = 0; k < packed.rows; k++) {
    pn_dense_set(eigen->values, 0, k, real[k] + imaginary[k] * I);
    guint pair = imaginary[k] < 0 ? k - 1 : k;
    for (guint i = 0; i < packed.rows; i++) {
      double other = imaginary[k] == 0 ? 0 : *pn_dense_at(packed, pair + 1, i);
      pn_dense_set(eigen->vectors, k, i, *pn_dense_at(packed, pair, i) + (pair == k ? other : -other) * I);
    }
  }
}

/* Read by columns, the matrix is transposed: so LAPACK's right eigenvectors are our left ones. */
static void solve(Task *task) {
  PnEigen *eigen = &task->eigen;
  lapack_int n = (lapack_int)task->matrix.rows, low, high;
  g_auto(PnDense) left = pn_dense_new(n, n, 1), right = pn_dense_new(n, n, 1);
  g_autofree double *real = g_new(double, n), *imaginary = g_new(double, n);
  g_autofree double *scale = g_new(double, n), *unused = g_new(double, n);
  double norm;
  task->converged =
      LAPACKE_dgeevx(LAPACK_COL_MAJOR, 'B', 'V', 'V', 'E', n, task->matrix.data, n, real, imaginary,
                     left.data, n, right.data, n, &low, &high, scale, &norm, eigen->uncertainty, unused) == 0;
  if (!task->converged)
    return;
  for (lapack_int k = 0; k < n; k++)
    eigen->uncertainty[k] = DBL_EPSILON * norm / fmax(eigen->uncertainty[k], DBL_MIN);
  unpack(eigen, real, imaginary, right);

  g_auto(PnDense) factors = pn_dense_duplicate(eigen->vectors);
  g_autofree lapack_int *pivots = g_new(lapack_int, n);
  if (LAPACKE_zgesv(LAPACK_COL_MAJOR, n, (lapack_int)eigen->weights.rows, (double complex *)factors.data, n,
                    pivots, (double complex *)eigen->weights.data, n) != 0)
    pn_dense_scale(eigen->weights, NAN);
}

static gpointer solve_in_thread(gpointer data) {
  Task *task = data;
  solve(task);
  task->finished = TRUE;
  pn_eigen_unref(&task->eigen);
  n_running--;
  return NULL;
}

/* OpenBLAS unmaps its buffers when the program ends. */
static void wait_for_threads(void) {
  while (n_running > 0)
    g_usleep(POLL_MICROSECONDS);
}

static gboolean solve_cancellably(Task *task, PnJob *job, GError **error) {
  static atomic_flag registered = ATOMIC_FLAG_INIT;
  if (!atomic_flag_test_and_set(&registered))
    atexit(wait_for_threads);
  n_running++;
  g_autoptr(GThread) thread =
      g_thread_try_new("eigenvalues", solve_in_thread, g_atomic_rc_box_acquire(task), NULL);
  if (thread == NULL)
    solve_in_thread(task);
  while (!task->finished) {
    if (!pn_job_progress(job, -1, error, _("Finding the spectral terms")))
      return FALSE;
    g_usleep(POLL_MICROSECONDS);
  }
  return TRUE;
}

PnEigen *pn_eigen_solve(PnDense matrix, PnDense rows, PnJob *job, GError **error) {
  guint n = matrix.rows;
  Task *task = g_atomic_rc_box_new0(Task);
  g_autoptr(PnEigen) eigen = &task->eigen;
  task->matrix = pn_dense_duplicate(matrix);
  *eigen = (PnEigen){pn_dense_new(1, n, 2), pn_dense_new(n, n, 2), pn_dense_new(rows.rows, n, 2),
                     g_new0(double, n)};
  for (guint k = 0; k < rows.rows; k++)
    for (guint i = 0; i < n; i++)
      pn_dense_set(eigen->weights, k, i, pn_dense_get(rows, k, i));

  if (n <= MOST_ROWS_UNTHREADED)
    solve(task);
  else if (!solve_cancellably(task, job, error))
    return NULL;
  if (!task->converged)
    return pn_fail_null(error, PN_ERROR_NO_ANSWER, _("The search for eigenvalues did not converge."));
  return g_steal_pointer(&eigen);
}
