/* The moments of a few values that each run gives together, kept in a block of exact sums. */
#pragma once

#include "simulate/statistics/pn-exact-sum.h"

typedef struct {
  double runs;
  double undecided; /* the runs that gave NAN */
  double mean;      /* infinite if some value was, and NAN if they were of both signs or undecided */
  double deviation; /* the sample standard deviation */
  double skew;      /* the third central moment over the second: the size of a rare jump, with its sign */
  gboolean binary;  /* every value was 0 or 1 */
} PnMoments;

/* The number of sums in a block for `n` values. */
gsize pn_moments_get_size(guint n);
void pn_moments_add(PnExactSum *block, const double *values, guint n, mpz_ptr scratch);

void pn_moments_read(const PnExactSum *block, guint index, guint64 runs, PnMoments *moments);
/* Of two of the block's `n` values; 0 if either never varied. */
double pn_moments_correlate(const PnExactSum *block, guint n, guint first, guint second, guint64 runs);
