#include "markov/transient/pn-poisson.h"

#include <math.h>

/* Away from the mode each weight is at most the last times the last ratio, so a geometric series bounds what
 * is left. The weights are relative to the mode's, and their sum is at least 1. */
static gboolean tail_matters(double weight, double ratio, double epsilon) {
  return ratio >= 1 || weight * ratio / (1 - ratio) > epsilon / 2;
}

PnPoisson *pn_poisson_new(double mean, double epsilon) {
  g_assert(mean >= 0 && mean <= PN_MAX_POISSON_MEAN);
  PnPoisson *poisson = g_new(PnPoisson, 1);
  guint64 mode = (guint64)mean, left = mode, right = mode;
  double weight = 1;
  for (; left > 0 && tail_matters(weight, (double)left / mean, epsilon); left--)
    weight *= (double)left / mean;
  weight = 1;
  for (; tail_matters(weight, mean / (double)(right + 1), epsilon); right++)
    weight *= mean / (double)(right + 1);

  double *weights = g_new(double, right - left + 1), sum = 0;
  weights[mode - left] = 1;
  for (guint64 k = mode; k > left; k--)
    weights[k - 1 - left] = weights[k - left] * (double)k / mean;
  for (guint64 k = mode; k < right; k++)
    weights[k + 1 - left] = weights[k - left] * mean / (double)(k + 1);
  for (guint64 k = 0; k <= right - left; k++)
    sum += weights[k];
  for (guint64 k = 0; k <= right - left; k++)
    weights[k] /= sum;
  *poisson = (PnPoisson){left, right, weights};
  return poisson;
}

void pn_poisson_free(PnPoisson *poisson) {
  g_free(poisson->weight);
  g_free(poisson);
}
