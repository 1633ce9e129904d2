/* Where a plot against time should end. */
#pragma once

#include "analysis/chains/pn-net-chain.h"

/* A round time by which the chain, in doubles, and its measures, rare ones too, are close to their long run;
 * the last one tried if that takes too long; or some periods of one that never is. Fails only when cancelled.
 */
gboolean pn_horizon_find(const PnNetChain *subject, double *horizon, PnJob *job, GError **error);
