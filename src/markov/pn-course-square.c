/* A time is a remainder and a sum of powers of two of a short unit. The remainder is uniformised, and the
 * matrix of each power is the square of the one before. Rows are rescaled to sum to 1 each time: rounding
 * then acts as a small relative change of the rates, and does not double with each squaring. */
#include "markov/pn-course.h"

#include "markov/pn-blas.h"
#include "markov/pn-poisson.h"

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

static double find_unit(const PnCourse *course) {
  return course->continuous ? ldexp(1, -ilogb(course->speed) - 1) : 1;
}

static int count_levels(const PnCourse *course) {
  double last = course->times[course->n_times - 1];
  return last > 0 ? MAX(ilogb(last) - ilogb(find_unit(course)) + 1, 0) : 0;
}

double pn_course_estimate_squaring(const PnCourse *course) {
  double n = course->rates->n, times = course->n_times;
  if (n > PN_MAX_SQUARED_STATES)
    return INFINITY;
  return count_levels(course) * (n * n * (n / 20 + 4 + times / 8) + 200) +
         (n + times) * TERMS * (n + course->rates->first[course->rates->n]);
}

static void step(const PnCourse *course, const double *staying, const double *x, double *y) {
  const PnRates *rates = course->rates;
  for (guint32 s = 0; s < rates->n; s++)
    y[s] = x[s] * staying[s];
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 e = rates->first[s]; x[s] != 0 && e < rates->first[s + 1]; e++)
      if (rates->target[e] != s)
        y[rates->target[e]] += x[s] * (pn_rates_real(rates, e) / course->speed);
}

/* Moves x on by a time of at most one unit. */
static void advance(const PnCourse *course, const double *staying, double time, double *x) {
  gsize n = course->rates->n;
  g_autofree double *now = g_memdup2(x, n * sizeof(double)), *next = g_new(double, n);
  if (!course->continuous) {
    if (time > 0)
      step(course, staying, now, x);
    return;
  }
  g_autoptr(PnPoisson) poisson = pn_poisson_new(time * course->speed, TRUNCATION);
  memset(x, 0, n * sizeof(double));
  for (guint64 k = 0; k <= poisson->right; k++) {
    cblas_daxpy((int)n, poisson->weight[k], now, 1, x, 1);
    step(course, staying, now, next);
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

static gboolean prepare(const PnCourse *course, double *matrix, double *vectors, PnJob *job, GError **error) {
  gsize n = course->rates->n;
  double unit = find_unit(course);
  g_autofree double *staying = g_new(double, n);
  for (guint32 s = 0; s < n; s++)
    staying[s] = pn_course_get_staying(course, s);
  for (gsize s = 0; s < n && pn_job_check(job, NULL); s++) {
    matrix[s * n + s] = 1;
    advance(course, staying, unit, &matrix[s * n]);
  }
  for (guint i = course->n_done; i < course->n_times && pn_job_check(job, NULL); i++, vectors += n) {
    memcpy(vectors, course->initial, n * sizeof(double));
    advance(course, staying, fmod(course->times[i], unit), vectors);
  }
  return pn_job_check(job, error);
}

gboolean pn_course_square(PnCourse *course, PnJob *job, GError **error) {
  gsize n = course->rates->n, n_vectors = course->n_times - course->n_done;
  if (!pn_blas_reserve(job, error) ||
      !pn_numbers_reserve(PN_DOUBLES, (double)(n * (2 * n + n_vectors)), job, error))
    return FALSE;
  g_autoptr(PnNumbers) matrices = pn_numbers_new(PN_DOUBLES, 2 * n * n);
  g_autoptr(PnNumbers) vectors = pn_numbers_new(PN_DOUBLES, n * n_vectors);
  if (!prepare(course, matrices->real, vectors->real, job, error))
    return FALSE;
  const double *times = &course->times[course->n_done];
  int levels = count_levels(course);
  g_autoptr(PnTeam) team = pn_solver_team_new(job);
  for (int level = 0; level < levels; level++) {
    double *matrix = &matrices->real[level % 2 * n * n], *spare = &matrices->real[(1 - level % 2) * n * n];
    double span = ldexp(find_unit(course), level);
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
    if (!pn_course_deliver(course, &vectors->real[i * n], &accuracy, error))
      return FALSE;
  return TRUE;
}
