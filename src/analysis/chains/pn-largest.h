/* The largest entries of a vector, in O(n log k). */
#pragma once

#include "markov/pn-arithmetic.h"

typedef struct {
  guint32 index;
  double value;
} PnRanked;

/* An array of PnRanked: at most `most` positive entries among the first n, descending, and of equal ones the
 * first. */
GArray *pn_find_largest(const PnScalars *values, guint32 n, guint most);
