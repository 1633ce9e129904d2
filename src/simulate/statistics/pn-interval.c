#include "simulate/statistics/pn-interval.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define FREQUENT 200
#define ROUNDING 1e-10
#define FEW 5
/* A squared skewness that 40 exponential values seldom reach. */
#define LOPSIDED 12

gboolean pn_moments_are_constant(const PnMoments *moments) {
  return moments->deviation <= ROUNDING * fabs(moments->mean);
}

/* If k of n runs jump by J, the variance is about k J² / n and `skew` is J. So the squared skewness is n / k,
 * and the jumps add variance / skew to the mean. */
gboolean pn_moments_rest_on_few(const PnMoments *moments, gboolean is_share) {
  if (!isfinite(moments->mean) || moments->binary || pn_moments_are_constant(moments))
    return FALSE;
  double skewness = fabs(moments->skew) / moments->deviation;
  double whole = is_share ? fmin(moments->mean, 1 - moments->mean) : fabs(moments->mean);
  return skewness * skewness > fmax(moments->runs / FEW, fmin(LOPSIDED, moments->runs / 2)) &&
         moments->deviation / skewness > whole / 10;
}

/* P(X <= k) for a binomial X, for k below FREQUENT. GSL's goes through the beta function, whose continued
 * fraction does not converge for many runs. */
static double binomial_at_most(int k, double n, double p) {
  double log_term = n * log1p(-p), sum = 0;
  for (int i = 0; i <= k; i++) {
    sum += exp(log_term);
    log_term += log((n - i) / (i + 1) * p / (1 - p));
  }
  return sum;
}

/* The p under which at most k successes have that probability. */
static double invert_binomial(int k, double n, double probability) {
  double low = 1e-30, high = 1;
  for (int i = 0; i < 50; i++) {
    double middle = sqrt(low * high);
    *(binomial_at_most(k, n, middle) > probability ? &low : &high) = middle;
  }
  return high;
}

static PnInterval of_binary(const PnMoments *moments, double tail) {
  double n = moments->runs, p = moments->mean, rarer = round(n * fmin(p, 1 - p));
  if (rarer >= FREQUENT) {
    double z = gsl_cdf_ugaussian_Qinv(tail), shift = z * z / (2 * n);
    double half = sqrt(2 * shift * p * (1 - p) + shift * shift);
    return (PnInterval){p, (p + shift - half) / (1 + 2 * shift), (p + shift + half) / (1 + 2 * shift)};
  }
  double low = invert_binomial((int)rarer - 1, n, 1 - tail), high = invert_binomial((int)rarer, n, tail);
  return p <= 0.5 ? (PnInterval){p, low, high} : (PnInterval){p, 1 - high, 1 - low};
}

/* The variance is taken to grow by `skew` for each unit that the true mean lies beyond the sample's. */
static PnInterval of_any(const PnMoments *moments, double tail) {
  double t = gsl_cdf_tdist_Qinv(tail, moments->runs - 1);
  double half = t * moments->deviation / sqrt(moments->runs);
  double shift = t * t * fabs(moments->skew) / (2 * moments->runs), longer = shift + hypot(half, shift);
  return (PnInterval){moments->mean, moments->mean - (moments->skew < 0 ? longer : half),
                      moments->mean + (moments->skew < 0 ? half : longer)};
}

/* The largest share of all runs that the sample may have missed altogether. */
static double get_unseen(const PnMoments *moments, double tail) {
  return -expm1(log(tail) / moments->runs);
}

static PnInterval of_constant(const PnMoments *moments, PnTermScale scale, double tail) {
  double unseen = get_unseen(moments, tail), mean = moments->mean;
  if (scale.is_share)
    return (PnInterval){mean, mean - unseen * mean, mean + unseen * (1 - mean)};
  if (moments->runs < 2)
    return (PnInterval){mean, -INFINITY, INFINITY};
  return (PnInterval){mean, mean - unseen * scale.unit, mean + unseen * scale.unit};
}

PnInterval pn_interval_find(const PnMoments *moments, PnTermScale scale, double confidence) {
  double tail = (1 - confidence) / 2;
  if (!isfinite(moments->mean))
    return (PnInterval){moments->mean, moments->mean, moments->mean};
  PnInterval interval = pn_moments_are_constant(moments) ? of_constant(moments, scale, tail)
                        : moments->binary                ? of_binary(moments, tail)
                                                         : of_any(moments, tail);
  if (scale.peak > 0)
    interval.high =
        fmax(interval.high, interval.mean + get_unseen(moments, tail) * (scale.peak - interval.mean));
  if (scale.is_share)
    interval.mean = fmin(interval.mean, 1);
  /* A count of firings may exceed its rate by chance, and the interval still has to hold it. */
  interval.low = fmin(fmax(fmin(interval.low, scale.most), scale.least), interval.mean);
  interval.high = fmax(fmin(interval.high, scale.most), interval.mean);
  return interval;
}
