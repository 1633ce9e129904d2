/* The distribution of a net at given times, and its curves against time. */
#pragma once

#include "analysis/net-chain/pn-chain-options.h"
#include "analysis/pn-result.h"

/* Tables: "points" (a row for each time, with measures and mean tokens) and "distribution" (a row for each
 * marking, which it shows, and a column for each time). Plots against time, with `curves`: "markings",
 * "classes", "measures" (if the net has any) and "tokens". The plot "distribution" has the likeliest markings
 * at the last time, and the badges its mean tokens: for a slider, ask for one time and no curves. */
PnResult *pn_transient_run(PnStudy *study, const PnTransientRequest *request, PnJob *job, GError **error);

/* The horizon that the result was made with. */
double pn_transient_get_horizon(const PnResult *result);
