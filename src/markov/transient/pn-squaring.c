/* Scaling and squaring (Moler and Van Loan, 1978): exp(2hQ) = exp(hQ)².
 *
 * A time is a remainder and a sum of powers of two of a short unit. The remainder is uniformised, and the
 * matrix of each power is the square of the one before. Rows are rescaled to sum to 1 each time: rounding
 * then acts as a small relative change of the rates, and does not double with each squaring. */
#include "markov/transient/pn-transient-problem.h"

#include "markov/pn-blas.h"
#include "markov/transient/pn-poisson.h"

#include <float.h>
#include <glib/gi18n.h>

#define TRUNCATION 1e-40
#define TERMS 36 /* of the series, at that truncation and a mean below 1 */
#define ROWS_PER_PART 96

typedef struct {
  const double *matrix;
  double *result;
  gsize n;
  PnJob *job;
} Squaring;

static double find_unit(const PnTransientProblem *problem) {
  return problem->continuous ? ldexp(1, -ilogb(problem->speed) - 1) : 1;
}

static int count_levels(const PnTransientProblem *problem) {
  double last = problem->times[problem->n_times - 1];
  return last > 0 ? MAX(ilogb(last) - ilogb(find_unit(problem)) + 1, 0) : 0;
}

double pn_squaring_estimate_cost(const PnTransientProblem *problem) {
  double n = problem->rates->n, times = problem->n_times;
  if (n > PN_MAX_SQUARED_STATES)
    return INFINITY;
  return count_levels(problem) * (n * n * (n / 20 + 4 + times / 8) + 200) +
         (n + times) * TERMS * (n + problem->rates->first[problem->rates->n]);
}

static void step(const PnTransientProblem *problem, const double *staying, const double *x, double *y) {
  const PnRates *rates = problem->rates;
  for (guint32 s = 0; s < rates->n; s++)
    y[s] = x[s] * staying[s];
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 e = rates->first[s]; x[s] != 0 && e < rates->first[s + 1]; e++)
      if (rates->target[e] != s)
        y[rates->target[e]] += x[s] * (pn_rates_real(rates, e) / problem->speed);
}

/* Moves x on by a time of at most one unit. */
static void advance(const PnTransientProblem *problem, const double *staying, double time, double *x) {
  gsize n = problem->rates->n;
  g_autofree double *now = g_memdup2(x, n * sizeof(double)), *next = g_new(double, n);
  if (!problem->continuous) {
    if (time > 0)
      step(problem, staying, now, x);
    return;
  }
  g_autoptr(PnPoisson) poisson = pn_poisson_new(time * problem->speed, TRUNCATION);
  memset(x, 0, n * sizeof(double));
  for (guint64 k = 0; k <= poisson->right; k++) {
    cblas_daxpy((int)n, poisson->weight[k], now, 1, x, 1);
    step(problem, staying, now, next);
    memcpy(now, next, n * sizeof(double));
  }
}

static void square_part(guint part, guint member, gpointer data) {
  const Squaring *squaring = data;
  gsize n = squaring->n, top = (gsize)part * ROWS_PER_PART, rows = MIN(ROWS_PER_PART, n - top);
  double *result = &squaring->result[top * n];
  if (!pn_job_check(squaring->job, NULL))
    return;
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)rows, (int)n, (int)n, 1,
              &squaring->matrix[top * n], (int)n, squaring->matrix, (int)n, 0, result, (int)n);
  for (double *row = result; row < result + rows * n; row += n) {
    double sum = cblas_dasum((int)n, row, 1);
    for (gsize j = 0; j < n; j++)
      row[j] = row[j] < DBL_MIN ? 0 : row[j] / sum;
  }
}

static gboolean prepare(const PnTransientProblem *problem, double *matrix, double *vectors, PnJob *job,
                        GError **error) {
  gsize n = problem->rates->n;
  double unit = find_unit(problem);
  g_autofree double *staying = g_new(double, n);
  for (guint32 s = 0; s < n; s++)
    staying[s] = pn_transient_problem_get_staying(problem, s);
  for (gsize s = 0; s < n && pn_job_check(job, NULL); s++) {
    matrix[s * n + s] = 1;
    advance(problem, staying, unit, &matrix[s * n]);
  }
  for (guint i = problem->n_done; i < problem->n_times && pn_job_check(job, NULL); i++, vectors += n) {
    memcpy(vectors, problem->initial, n * sizeof(double));
    advance(problem, staying, fmod(problem->times[i], unit), vectors);
  }
  return pn_job_check(job, error);
}

gboolean pn_squaring_solve(PnTransientProblem *problem, PnJob *job, GError **error) {
  gsize n = problem->rates->n, n_vectors = problem->n_times - problem->n_done;
  if (!pn_blas_reserve(job, error) ||
      !pn_scalars_reserve(PN_DOUBLES, (double)(n * (2 * n + n_vectors)), job, error))
    return FALSE;
  g_autoptr(PnScalars) matrices = pn_scalars_new(PN_DOUBLES, 2 * n * n);
  g_autoptr(PnScalars) vectors = pn_scalars_new(PN_DOUBLES, n * n_vectors);
  if (!prepare(problem, matrices->real, vectors->real, job, error))
    return FALSE;
  const double *times = &problem->times[problem->n_done];
  int levels = count_levels(problem);
  g_autoptr(PnTeam) team = pn_solver_team_new(job);
  for (int level = 0; level < levels; level++) {
    double *matrix = &matrices->real[level % 2 * n * n], *spare = &matrices->real[(1 - level % 2) * n * n];
    double span = ldexp(find_unit(problem), level);
    for (gsize i = 0; i < n_vectors; i++) {
      if (fmod(times[i], 2 * span) < span)
        continue;
      cblas_dgemv(CblasRowMajor, CblasTrans, (int)n, (int)n, 1, matrix, (int)n, &vectors->real[i * n], 1, 0,
                  spare, 1);
      memcpy(&vectors->real[i * n], spare, n * sizeof(double));
    }
    if (level + 1 < levels)
      pn_team_run(team, (n + ROWS_PER_PART - 1) / ROWS_PER_PART, square_part,
                  &(Squaring){matrix, spare, n, job});
    if (!pn_job_progress(job, (level + 1.0) / levels, error, _("Advancing in time")))
      return FALSE;
  }
  PnAccuracy accuracy = {PN_METHOD_SQUARING, .error = (levels + TERMS) * (double)n * DBL_EPSILON};
  for (gsize i = 0; i < n_vectors; i++)
    if (!pn_transient_problem_deliver(problem, &vectors->real[i * n], &accuracy, error))
      return FALSE;
  return TRUE;
}
