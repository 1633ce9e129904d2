#include "markov/steady/pn-fixed-point.h"

#include "base/pn-error.h"
#include "markov/steady/pn-extrapolation.h"

#include <glib/gi18n.h>

#define FIRST_GOAL 4e-10
#define ROUNDING 4e-14 /* movement that is only noise */
#define DISTURBANCE 2e-5
#define MOST_DISTURBANCE 0.25
#define FINGERPRINT_SCALE 0x1p38
#define VOUCHED (1e10 * PN_RELATIVE_FLOOR)
#define STUCK 5e-8 /* so much of the disturbance stays only if the iteration cannot remove it */
#define CHECKS 3
#define SLOW_ROUND 0.3
#define MOST_STRIDE_GROWTH 16
#define ADAPTING_MOVEMENT 0.1

typedef struct {
  const PnIteration *iteration;
  PnScalars *x;
  PnExtrapolation *extrapolation;
  guint stride, advances;
  double estimate, progress_from, progress_span;
} Run;

gboolean pn_fail_to_converge(GError **error) {
  return pn_fail(error, PN_ERROR_LIMIT, _("The iteration does not converge."));
}

static gboolean run_round(Run *run, double progress, double *movement, PnJob *job, GError **error) {
  const PnIteration *iteration = run->iteration;
  pn_extrapolation_start(run->extrapolation);
  for (guint j = 0; j < PN_HISTORY; j++) {
    for (guint i = 0; i < run->stride; i++)
      if (!iteration->advance(iteration->data, run->x->real, job, error) ||
          !pn_job_progress(job, run->progress_from + run->progress_span * progress, error,
                           _("Solving, iteration %u"), ++run->advances))
        return FALSE;
    pn_extrapolation_record(run->extrapolation);
  }
  *movement = pn_extrapolation_finish(run->extrapolation);
  return isfinite(*movement) || pn_fail_to_converge(error);
}

/* The movements of the rounds fall about geometrically, and the error is the sum of those to come. */
static gboolean settle(Run *run, double goal, PnJob *job, GError **error) {
  const PnIteration *iteration = run->iteration;
  double first = 0, last = 0, last_ratio = 0, progress = 0, movement;
  while (run->advances < iteration->most_advances) {
    if (!run_round(run, progress, &movement, job, error))
      return FALSE;
    double ratio = last > 0 ? movement / last : 0, slower = MAX(ratio, last_ratio);
    run->estimate = movement <= ROUNDING ? movement : movement * slower / (1 - slower);
    if (movement <= ROUNDING || (last_ratio > 0 && slower < 1 && run->estimate <= goal))
      return TRUE;
    if (movement > ADAPTING_MOVEMENT && iteration->adapt &&
        !iteration->adapt(iteration->data, run->x->real, job, error))
      return FALSE;
    if (ratio > SLOW_ROUND && movement < 1 && run->stride < MOST_STRIDE_GROWTH * iteration->stride)
      run->stride += (run->stride + 1) / 2;
    first = MAX(first, movement);
    progress = MAX(progress, first > goal ? MIN(log(first / movement) / log(first / goal), 1) : 1);
    last = movement;
    last_ratio = ratio;
  }
  return pn_fail_to_converge(error);
}

/* The fraction of 64 log(x) in 32 bits. That tells close values apart to 4e-12, in half the room of a double.
 */
static guint32 fingerprint(double x) {
  return x > VOUCHED ? (guint32)(gint64)(log(x) * FINGERPRINT_SCALE) | 1 : 0;
}

/* White noise moves the mass of a class of k states by about its size over √k, so the size grows with √n. */
static void disturb(PnScalars *x, guint32 *before, guint64 seed) {
  double size = MIN(DISTURBANCE * sqrt((double)x->n), MOST_DISTURBANCE);
  for (gsize i = 0; i < x->n; i++) {
    guint64 key = ((seed << 40) + i + 1) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    key = (key ^ (key >> 31)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    before[i] = fingerprint(x->real[i]);
    x->real[i] *= 1 + size * (double)(gint64)key * 0x1p-63;
  }
}

/* How far x is from a multiple of what it was, entry by entry and relative. */
static double measure_distance(const PnScalars *x, const guint32 *before) {
  gint64 least = 0, most = 0, shift = -1;
  for (gsize i = 0; i < x->n; i++) {
    guint32 now = fingerprint(x->real[i]);
    if (now == 0 || before[i] == 0)
      continue;
    if (shift < 0)
      shift = now - before[i];
    gint32 change = (gint32)(now - before[i] - (guint32)shift);
    least = MIN(least, change);
    most = MAX(most, change);
  }
  return (double)(most - least) / FINGERPRINT_SCALE;
}

gboolean pn_fixed_point_find(const PnIteration *iteration, PnScalars *x, PnAccuracy *accuracy, PnJob *job,
                             GError **error) {
  if (!pn_solver_reserve(job, 24.0 * (double)x->n, error))
    return FALSE;
  g_autoptr(PnExtrapolation) extrapolation = pn_extrapolation_new(x->real, x->n, iteration->team);
  Run run = {iteration, x, extrapolation, iteration->stride, .progress_span = 0.7};
  double goal = FIRST_GOAL;
  if (!settle(&run, goal, job, error))
    return FALSE;
  run.progress_from = run.progress_span;
  run.progress_span = 1 - run.progress_from;
  g_autofree guint32 *before = g_new(guint32, x->n);
  for (guint check = 0; check < CHECKS; check++) {
    disturb(x, before, check);
    if (!settle(&run, goal, job, error))
      return FALSE;
    double distance = measure_distance(x, before);
    if (distance <= PN_ITERATION_TOLERANCE) {
      accuracy->iterations = run.advances;
      accuracy->error = MAX(distance, run.estimate);
      return TRUE;
    }
    if (!(distance < STUCK))
      break;
    goal /= 30;
  }
  return pn_fail_to_converge(error);
}
