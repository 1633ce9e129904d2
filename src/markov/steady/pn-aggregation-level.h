/* One level of pn-aggregation.h: a chain by the edges into each state, and how it maps to the next.
 * Aggregates I and J are joined by q_IJ = Σ x_i q_ij / Σ x_i, over i in I and j in J. */
#pragma once

#include "markov/pn-rates.h"

typedef struct PnAggregationLevel {
  PnSparse *inflow; /* row j has the weights from the states i to j */
  double *outflow;
  struct PnAggregationLevel *coarse; /* or NULL, and then so is what follows */
  guint32 *aggregate;                /* by state */
  guint32 *coarse_entry;             /* by entry; PN_NO_STATE for one within an aggregate */
  double *share;                     /* by state: of its aggregate's probability */
  double *coarse_x;
} PnAggregationLevel;

PnAggregationLevel *pn_aggregation_level_new(const PnRates *rates, PnJob *job, GError **error);
/* With all coarser ones. */
void pn_aggregation_level_free(PnAggregationLevel *level);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnAggregationLevel, pn_aggregation_level_free)

/* Makes a coarser level, of at most half the states, by the flows under x. It replaces any there was. */
gboolean pn_aggregation_level_coarsen(PnAggregationLevel *level, const double *x, PnJob *job, GError **error);
/* Sets the shares, the coarse vector and the coarse level's weights from x. */
void pn_aggregation_level_restrict(PnAggregationLevel *level, const double *x);
