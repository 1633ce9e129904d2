/* The steady state of a net, with its measures. */
#pragma once

#include "analysis/net-chain/pn-chain-options.h"
#include "analysis/pn-result.h"

typedef struct {
  PnChainOptions options;
  gboolean list;               /* the JSON object lists the distribution */
  gboolean plots;              /* also make the plots and the table "token-distribution" */
  gboolean token_distribution; /* make that table in any case, and list it in the JSON object */
} PnSteadyRequest;

/* Tables: "measures" (if the net has any), "tokens", "throughput", "token-distribution" and "distribution",
 * whose rows light their nodes or show their markings. Plots: "tokens", "token-distribution", "throughput"
 * and "distribution" (the likeliest markings). Badges: mean tokens and throughputs. */
PnResult *pn_steady_run(PnStudy *study, const PnSteadyRequest *request, PnJob *job, GError **error);
