/* The stationary vector of an irreducible chain from its multifrontal GTH factors (pn-gth-factors.h), by back
 * substitution: x_k = Σ x_i q_ik / s_k over the later states i.
 *
 * The factors are doubles, and may underflow where probabilities span more than their range. If they do, a
 * small chain is eliminated again in scaled numbers. For a large one the harm is bounded. Where it is too
 * large the likeliest state is moved to the end of the order, which usually mends it; if not, as between two
 * distant peaks, scaled numbers are used after all. */
#pragma once

#include "markov/pn-rates.h"

/* Up to so many multiplications a chain counts as small. */
#define PN_GTH_SMALL_WORK 1e8

/* Moves a typical state to the end of the order, which mostly spares a large chain the second try. It is
 * where a seeded run of the jump chain ends: probabilities that underflow come of a drift, which the run soon
 * follows. */
void pn_gth_put_typical_last(const PnRates *rates, guint32 *order);

/* A multiple of the vector, in scaled numbers. The state `anchor`, unless PN_NO_STATE, keeps its relative
 * accuracy however unlikely it is. `unseen` gets that bound, as a share of the sum. Fails when cancelled, or
 * with PN_ERROR_LIMIT. */
PnScalars *pn_gth_solve(const PnRates *rates, const guint32 *order, guint32 anchor, double *unseen,
                        PnJob *job, GError **error);
