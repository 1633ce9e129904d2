/* The level at a time where there is no capacity, by uniformisation (Sericola, 1998).
 *
 * Between the levels that two neighbouring positive drifts reach in that time, the tail after n jumps is a
 * Bernstein polynomial of degree n, whose coefficients follow from those for n − 1 as weighted means:
 *
 *   P(level > x, state i) = Σ_n exp(−Λt) (Λt)^n / n! × Σ_k C(n, k) u^k (1 − u)^(n − k) b_i(n, k),
 *
 * where u goes from 0 to 1 between those levels. Here
 * the Poisson mixture of them all is raised to one degree, so that any level can be asked for afterwards.
 * With N jumps and m positive drifts it takes O(m N²) passes over the generator and O(m N n) memory. */
#pragma once

#include "fluid/level/pn-level.h"

/* In seconds, roughly. */
double pn_sericola_estimate_cost(const PnFluidModel *model, double time);

/* Gives the level its density, atoms, steps and error. What is above the model's capacity counts as being at
 * it. The model must fill, and the time be positive. */
gboolean pn_sericola_solve(PnLevel *level, const PnFluidModel *model, double time, PnJob *job,
                           GError **error);
