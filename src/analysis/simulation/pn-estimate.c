#include "analysis/simulation/pn-estimate.h"

#include <math.h>

#define ASCENTS 12
#define POINTS_ON_A_RAY 8
#define DIFFERENCE 1e-4
#define WHOLE_MEASURE (-1)

/* A point u of the region puts term i at the share u[i] of the way to an end of its interval. The region is
 * u' C⁻¹ u <= 1, so its farthest point in the direction g is C g / sqrt(g' C g). */
typedef struct {
  const PnMeasure *measure;
  guint n;
  PnInterval *terms;
  double *correlation; /* C */
  double *values, *point, *direction;
  int divisor;      /* the function whose range is sought, or WHOLE_MEASURE */
  double low, high; /* of what has been seen */
} Region;

static double evaluate(Region *region, double scale) {
  for (guint i = 0; i < region->n; i++) {
    const PnInterval *term = &region->terms[i];
    double u = scale * region->point[i], end = u < 0 ? term->low : term->high;
    region->values[i] = fabs(u) >= 1 - 1e-12          ? end
                        : u == 0 || end == term->mean ? term->mean
                                                      : term->mean + fabs(u) * (end - term->mean);
  }
  return region->divisor == WHOLE_MEASURE
             ? pn_measure_combine(region->measure, region->values)
             : pn_measure_get_divisor(region->measure, region->divisor, region->values);
}

/* The extremes of a function that is not monotone may lie inside. */
static void walk_ray(Region *region) {
  for (int k = 0; k <= POINTS_ON_A_RAY; k++) {
    double value = evaluate(region, (double)k / POINTS_ON_A_RAY);
    region->low = fmin(region->low, value);
    region->high = fmax(region->high, value);
  }
}

static gboolean go_farthest(Region *region) {
  double norm = 0;
  for (guint i = 0; i < region->n; i++) {
    region->point[i] = 0;
    for (guint k = 0; k < region->n; k++)
      region->point[i] += region->correlation[i * region->n + k] * region->direction[k];
    norm += region->point[i] * region->direction[i];
  }
  if (!(norm > 1e-24))
    return FALSE;
  for (guint i = 0; i < region->n; i++)
    region->point[i] /= sqrt(norm);
  walk_ray(region);
  return TRUE;
}

static gboolean find_gradient(Region *region, double sign) {
  double longest = 0;
  for (guint i = 0; i < region->n; i++) {
    double u = region->point[i], centre = u * (1 - 2 * DIFFERENCE);
    region->point[i] = centre + DIFFERENCE;
    double above = evaluate(region, 1);
    region->point[i] = centre - DIFFERENCE;
    region->direction[i] = sign * (above - evaluate(region, 1));
    region->point[i] = u;
    if (!isfinite(region->direction[i]))
      return FALSE;
    longest = fmax(longest, fabs(region->direction[i]));
  }
  for (guint i = 0; longest > 0 && i < region->n; i++)
    region->direction[i] /= longest;
  return longest > 0;
}

static void find_range(Region *region, int divisor) {
  region->divisor = divisor;
  region->low = region->high = NAN;
  for (int sign = -1; sign <= 1; sign += 2) {
    memset(region->point, 0, region->n * sizeof(double));
    walk_ray(region);
    for (int k = 0; k < ASCENTS && find_gradient(region, sign) && go_farthest(region);)
      k++;
    for (guint i = 0; i < region->n; i++) {
      memset(region->direction, 0, region->n * sizeof(double));
      region->direction[i] = sign;
      go_farthest(region);
    }
  }
}

static PnInterval combine(Region *region) {
  find_range(region, WHOLE_MEASURE);
  PnInterval interval = {evaluate(region, 0), region->low, region->high};
  if (isnan(interval.mean))
    return (PnInterval){NAN, NAN, NAN};
  for (guint d = 0; d < pn_measure_get_n_divisors(region->measure); d++) {
    find_range(region, (int)d);
    if (region->low < 0 && region->high > 0)
      return (PnInterval){interval.mean, -INFINITY, INFINITY};
  }
  return interval;
}

PnEstimate pn_estimate_find(const PnMeasure *measure, const PnExactSum *block, guint64 runs,
                            const PnTermScale *scales, double confidence) {
  guint n = pn_measure_get_n_terms(measure);
  g_autofree PnInterval *terms = g_new(PnInterval, n + 1);
  g_autofree gboolean *varies = g_new(gboolean, n + 1);
  g_autofree double *room = g_new0(double, (gsize)n *(n + 3) + 1);
  Region region = {measure, n, terms, room + 3 * n, room, room + n, room + 2 * n};
  PnEstimate estimate = {{NAN, NAN, NAN}, 0, FALSE};
  gboolean known = TRUE;
  for (guint i = 0; i < n; i++) {
    PnMoments moments;
    pn_moments_read(block, i, runs, &moments);
    terms[i] = pn_interval_find(&moments, scales[i], confidence);
    known &= !isnan(moments.mean);
    if (isnan(moments.mean))
      estimate.undecided = fmax(estimate.undecided, moments.undecided);
    varies[i] = isfinite(moments.mean) && !pn_moments_are_constant(&moments);
    estimate.constant |= isfinite(moments.mean) && !varies[i];
    region.correlation[i * n + i] = 1;
    for (guint k = 0; k < i; k++)
      if (varies[i] && varies[k])
        region.correlation[i * n + k] = region.correlation[k * n + i] =
            pn_moments_correlate(block, n, i, k, runs);
  }
  if (known)
    estimate.interval = combine(&region);
  return estimate;
}
