/* The stationary vector of an irreducible chain by Gauss-Seidel sweeps (Stewart, 1994, chapter 3):
 *
 *   x_j = Σ x_i q_ij / −q_jj over i ≠ j, in place.
 *
 * They run on all cores, accelerated and checked as pn-fixed-point.h tells. States are swept in the order of
 * their discovery, which follows the flow. It takes 4 to 12 bytes an edge and 44 a state. */
#pragma once

#include "markov/pn-accuracy.h"
#include "markov/pn-rates.h"

/* A multiple of the vector. Fails when cancelled, or with PN_ERROR_LIMIT. */
PnScalars *pn_gauss_seidel_solve(const PnRates *rates, guint most_sweeps, PnAccuracy *accuracy, PnJob *job,
                                 GError **error);
