/* The stationary vector of an irreducible chain, x Q = 0, by the first of these that gives one:
 *
 * 1. elimination, if the graph is narrow and its fill-reducing order promises little work;
 * 2. Gauss-Seidel sweeps;
 * 3. elimination, if it takes no longer than the next would;
 * 4. multilevel aggregation;
 * 5. many more sweeps, as where aggregation has no room;
 * 6. elimination at any bearable cost.
 *
 * Fractions are always eliminated. The choice depends on the chain alone, never on the clock. */
#pragma once

#include "markov/pn-accuracy.h"
#include "markov/pn-rates.h"

#define PN_MAX_ELIMINATION_WORK 1e13 /* multiplications */
#define PN_MAX_SWEEPS 20000
#define PN_MAX_CYCLES 600

/* A multiple of the vector, which may be in scaled numbers unless the rates are fractions. The state
 * `anchor`, unless PN_NO_STATE, keeps its relative accuracy however unlikely it is. Sets `accuracy`, with
 * `unseen` as a share of the sum. Fails when cancelled, or with PN_ERROR_LIMIT. */
PnScalars *pn_stationary_solve(const PnRates *rates, guint32 anchor, PnAccuracy *accuracy, PnJob *job,
                               GError **error);
