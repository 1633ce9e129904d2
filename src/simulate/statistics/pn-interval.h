/* A confidence interval for the mean of independent runs. */
#pragma once

#include "simulate/statistics/pn-moments.h"

typedef struct {
  double mean, low, high;
} PnInterval;

/* What is known of the values before any run. */
typedef struct {
  gboolean is_share;  /* they lie from 0 to 1 */
  double least, most; /* that their expectation can be */
  double unit;        /* what one unseen event would add to a run */
  double peak;        /* a value that a run may have, though none did; or 0 */
} PnTermScale;

/* Whether the runs all agreed, but for rounding. */
gboolean pn_moments_are_constant(const PnMoments *moments);

/* Whether fewer than about five runs, far from the others, make a tenth of the mean or more. For a share that
 * is near 1, of what it lacks. */
gboolean pn_moments_rest_on_few(const PnMoments *moments, gboolean is_share);

/* Values of 0 and 1 get the interval of Clopper and Pearson, or Wilson's if both are frequent. Others get
 * Student's, lengthened on the side of their skew as a score interval is, since a sample with few rare events
 * underrates its own variance. If all runs agreed, the interval allows for as many runs a unit off as could
 * have gone unseen. It always allows for as many at the peak, and never has width 0 unless the mean is
 * infinite or the scale leaves no room. */
PnInterval pn_interval_find(const PnMoments *moments, PnTermScale scale, double confidence);
