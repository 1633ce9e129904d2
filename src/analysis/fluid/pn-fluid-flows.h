/* The mean actual flow on each arc of a fluid place. At an empty place the outflows shrink in proportion to
 * match the inflow, and at a full one the inflows do.
 *
 * Lumping does not keep the flows of single arcs. Where classes split by all flows are few, those are solved.
 * Otherwise an arc's flow is its mean nominal flow, which needs only the chain, less its mean loss at a
 * boundary, which needs only classes split by that loss. */
#pragma once

#include "analysis/fluid/pn-fluid-chain.h"

/* A split into more classes than this, and than the level itself needs, is too large. */
#define PN_MAX_FLOW_CLASSES 1500

/* By fluid arc of the net; 0 for those of other places. Fails with PN_ERROR_LIMIT if a split is too large.
 * On success, `most_error` is the largest drift times the largest error of a probability that was used. */
double *pn_fluid_find_flows(PnStudy *study, const PnFluidSolution *solution, double *most_error, PnJob *job,
                            GError **error);
