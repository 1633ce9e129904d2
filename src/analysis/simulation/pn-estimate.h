/* The interval of a measure, from the moments of its terms.
 *
 * It is the range of the measure's arithmetic over the ellipsoid that has the terms' correlations and just
 * touches each term's own interval. For a sum that is Student's interval and for a ratio Fieller's; it has no
 * ends if a divisor may have either sign. */
#pragma once

#include "analysis/measures/pn-measure.h"
#include "simulate/statistics/pn-interval.h"

typedef struct {
  PnInterval interval; /* all NAN if there is no estimate */
  double undecided;    /* the most runs that left one of its terms open */
  gboolean constant;   /* some term had the same value in every run */
} PnEstimate;

/* `block` holds the terms' moments, and `scales` has one for each term. */
PnEstimate pn_estimate_find(const PnMeasure *measure, const PnExactSum *block, guint64 runs,
                            const PnTermScale *scales, double confidence);
