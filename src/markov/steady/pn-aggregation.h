/* The stationary vector of an irreducible chain by multilevel aggregation (Horton and Leutenegger, 1994),
 * accelerated and checked as pn-fixed-point.h tells.
 *
 * States that exchange much probability are merged, level by level, until elimination can solve what is left;
 * each level's solution rescales the states of the level above. Rare edges survive to the small levels, so
 * this solves the nearly decomposable chains that sweeps alone cannot. It runs on one core, and takes about
 * 50 bytes an edge. */
#pragma once

#include "markov/pn-accuracy.h"
#include "markov/pn-rates.h"

/* A multiple of the vector. Fails when cancelled, or with PN_ERROR_LIMIT. */
PnScalars *pn_aggregation_solve(const PnRates *rates, guint most_cycles, PnAccuracy *accuracy, PnJob *job,
                                GError **error);
