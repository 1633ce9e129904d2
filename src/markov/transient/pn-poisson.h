/* Poisson probabilities without underflow, by recurrence outwards from the mode (Fox and Glynn, 1988), in
 * time proportional to the square root of the mean. */
#pragma once

#include <glib.h>

/* Larger means would need too many weights. */
#define PN_MAX_POISSON_MEAN 1e12

typedef struct {
  guint64 left, right; /* the first and the last count that is kept */
  double *weight;      /* of count k at weight[k - left]; they sum to 1 */
} PnPoisson;

/* The counts left out have at most the probability `epsilon` together. */
PnPoisson *pn_poisson_new(double mean, double epsilon);
void pn_poisson_free(PnPoisson *poisson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPoisson, pn_poisson_free)
