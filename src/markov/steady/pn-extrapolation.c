#include "markov/steady/pn-extrapolation.h"

#include "base/pn-memory.h"

#include <math.h>
#include <string.h>

#define PART 16384
#define RIDGE 1e-12       /* above the rounding of floats, squared */
#define MOST_CORRECTION 1 /* a factor of three */
#define LINEAR_CHANGE 0.5 /* larger relative changes do not add up */

typedef struct {
  double product[PN_HISTORY][PN_HISTORY];
  double most;
} Sums;

struct PnExtrapolation {
  double *x;
  double *previous; /* and after the last record, the last change */
  gsize n;
  PnTeam *team;
  guint n_parts, n_changes;
  float *changes; /* the others, one after another */
  Sums *sums;     /* by part */
  double scale, coefficient[PN_HISTORY];
};

PnExtrapolation *pn_extrapolation_new(double *x, gsize n, PnTeam *team) {
  PnExtrapolation *self = g_new(PnExtrapolation, 1);
  *self = (PnExtrapolation){x, pn_block_new(n * sizeof(double)), n, team, (n + PART - 1) / PART};
  self->changes = pn_block_new((PN_HISTORY - 1) * n * sizeof(float));
  self->sums = g_new0(Sums, self->n_parts);
  return self;
}

void pn_extrapolation_free(PnExtrapolation *extrapolation) {
  pn_block_free(extrapolation->previous);
  pn_block_free(extrapolation->changes);
  g_free(extrapolation->sums);
  g_free(extrapolation);
}

static gsize end_of(const PnExtrapolation *self, guint part) {
  return MIN(((gsize)part + 1) * PART, self->n);
}

static double run_for_most(PnExtrapolation *self, PnTeamFunc func) {
  pn_team_run(self->team, self->n_parts, func, self);
  double most = 0;
  for (guint part = 0; part < self->n_parts; part++)
    most = MAX(most, self->sums[part].most);
  return most;
}

static void find_largest(guint part, guint member, gpointer data) {
  PnExtrapolation *self = data;
  double most = 0;
  for (gsize i = (gsize)part * PART, end = end_of(self, part); i < end; i++)
    most = MAX(most, self->x[i]);
  self->sums[part].most = most;
}

static void rescale(guint part, guint member, gpointer data) {
  PnExtrapolation *self = data;
  for (gsize i = (gsize)part * PART, end = end_of(self, part); i < end; i++)
    self->previous[i] = self->x[i] *= self->scale;
}

void pn_extrapolation_start(PnExtrapolation *extrapolation) {
  extrapolation->scale = 1 / run_for_most(extrapolation, find_largest);
  pn_team_run(extrapolation->team, extrapolation->n_parts, rescale, extrapolation);
  extrapolation->n_changes = 0;
}

/* The change over the mean is the change of the logarithm, to the third order. */
static inline double compare(double now, double before) {
  return 2 * (now - before) / (now + before + PN_RELATIVE_FLOOR);
}

static inline double get_change(const PnExtrapolation *self, guint j, gsize i) {
  return j == PN_HISTORY - 1 ? self->previous[i] : self->changes[j * self->n + i];
}

static void record_part(guint part, guint member, gpointer data) {
  PnExtrapolation *self = data;
  float *change = &self->changes[self->n_changes * self->n];
  gboolean last = self->n_changes == PN_HISTORY - 1;
  for (gsize i = (gsize)part * PART, end = end_of(self, part); i < end; i++) {
    double now = self->x[i], relative = compare(now, self->previous[i]);
    self->previous[i] = last ? relative : now;
    if (!last)
      change[i] = (float)relative;
  }
}

void pn_extrapolation_record(PnExtrapolation *extrapolation) {
  pn_team_run(extrapolation->team, extrapolation->n_parts, record_part, extrapolation);
  extrapolation->n_changes++;
}

static void multiply_changes(guint part, guint member, gpointer data) {
  PnExtrapolation *self = data;
  Sums sums = {0};
  for (gsize i = (gsize)part * PART, end = end_of(self, part); i < end; i++) {
#pragma GCC unroll 8
    for (guint j = 0; j < PN_HISTORY; j++) {
#pragma GCC unroll 8
      for (guint k = 0; k <= j; k++)
        sums.product[j][k] += get_change(self, j, i) * get_change(self, k, i);
    }
    sums.most = MAX(sums.most, fabs(get_change(self, 0, i)));
  }
  self->sums[part] = sums;
}

static void correct(guint part, guint member, gpointer data) {
  PnExtrapolation *self = data;
  double most = 0;
  for (gsize i = (gsize)part * PART, end = end_of(self, part); i < end; i++) {
    double correction = 0, covered = 0;
#pragma GCC unroll 8
    for (guint j = 0; j < PN_HISTORY; j++) {
      correction -= self->coefficient[j] * get_change(self, j, i);
      covered += fabs(get_change(self, j, i));
    }
    correction = CLAMP(correction, -MOST_CORRECTION, MOST_CORRECTION);
    self->x[i] += self->x[i] * (2 * correction / (2 - correction));

    most = MAX(most, covered + fabs(correction));
  }
  self->sums[part].most = most;
}

/* Of a positive definite matrix, by its lower triangle. For LAPACK, OpenBLAS would map a buffer of 129 MiB.
 */
static gboolean solve_symmetric(double matrix[PN_HISTORY][PN_HISTORY], double *x) {
  for (guint k = 0; k < PN_HISTORY; k++) {
    if (!(matrix[k][k] > 0))
      return FALSE;
    for (guint j = k + 1; j < PN_HISTORY; j++) {
      double factor = matrix[j][k] / matrix[k][k];
      x[j] -= factor * x[k];
      for (guint i = k + 1; i <= j; i++)
        matrix[j][i] -= factor * matrix[i][k];
    }
  }
  for (guint k = PN_HISTORY; k-- > 0;) {
    for (guint j = k + 1; j < PN_HISTORY; j++)
      x[k] -= matrix[j][k] * x[j];
    x[k] /= matrix[k][k];
  }
  return TRUE;
}

/* The weights that sum to 1 and make the weighted sum of the changes least. FALSE if there are none. */
static gboolean find_weights(double product[PN_HISTORY][PN_HISTORY], double *weight) {
  for (guint j = 0; j < PN_HISTORY; j++) {
    product[j][j] *= 1 + RIDGE;
    weight[j] = 1;
  }
  if (!solve_symmetric(product, weight))
    return FALSE;
  double sum = 0;
  for (guint j = 0; j < PN_HISTORY; j++)
    sum += weight[j];
  for (guint j = 0; j < PN_HISTORY; j++)
    weight[j] /= sum;
  return sum > 0 && isfinite(sum);
}

double pn_extrapolation_finish(PnExtrapolation *extrapolation) {
  double first_change = run_for_most(extrapolation, multiply_changes);
  double product[PN_HISTORY][PN_HISTORY] = {0}, weight[PN_HISTORY];
  for (guint part = 0; part < extrapolation->n_parts; part++)
    for (guint j = 0; j < PN_HISTORY; j++)
      for (guint k = 0; k <= j; k++)
        product[j][k] += extrapolation->sums[part].product[j][k];
  if (!isfinite(product[PN_HISTORY - 1][PN_HISTORY - 1]))
    return INFINITY;
  memset(extrapolation->coefficient, 0, sizeof extrapolation->coefficient);
  if (first_change < LINEAR_CHANGE && find_weights(product, weight))
    for (guint j = 1; j < PN_HISTORY; j++)
      extrapolation->coefficient[j] = extrapolation->coefficient[j - 1] + weight[j - 1];
  return run_for_most(extrapolation, correct);
}
