/* The stationary level: F′(x) R = F(x) Q, for F_i(x) = P(level ≤ x, state i) and the drifts R. */
#pragma once

#include "fluid/level/pn-level.h"

/* By doubling (pn-doubling.h), one closed class at a time. Fails with PN_ERROR_NO_ANSWER if the level grows
 * for ever or freezes, or if the solution misses its invariants; with PN_ERROR_LIMIT if a class is too large.
 */
PnLevel *pn_level_new_stationary(const PnFluidModel *model, PnJob *job, GError **error);

/* The least capacity under which the stationary P(full) is at most `probability`, to 1e-9 of itself; INFINITY
 * if there is none. The model's own capacity is ignored. It takes about ten stationary solutions. */
gboolean pn_level_find_capacity(const PnFluidModel *model, double probability, double *capacity, PnJob *job,
                                GError **error);
