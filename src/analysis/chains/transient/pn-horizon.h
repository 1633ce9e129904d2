/* Where a plot against time should end. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"

/* A round time by which the chain, in doubles, is close to its long run; the last one tried if that takes
 * too long; or some periods of one that never is. Fails only when cancelled. */
gboolean pn_horizon_find(const PnNetChain *subject, double *horizon, PnJob *job, GError **error);
/* The same, or later if the net's measures, rare ones too, have not settled by then. */
gboolean pn_horizon_find_for_measures(const PnNetChain *subject, const PnChainOptions *options,
                                      double *horizon, PnJob *job, GError **error);
