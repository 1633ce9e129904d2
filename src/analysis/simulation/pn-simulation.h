/* Estimates by simulation, with confidence intervals. */
#pragma once

#include "analysis/pn-result.h"
#include "analysis/simulation/pn-simulation-request.h"

/* Estimates the net's measures, or if it has none the tokens, throughputs and levels. The result depends on
 * the seed and not on the number of threads. A shard's JSON is a part for pn_analysis_merge().
 * A measure that the runs leave open earns a note, or PN_ERROR_NO_ANSWER if it is required or all do.
 *
 * Tables: "estimates", and "course" with `times` or `plots`. Plots: "course", and for each of the first fluid
 * places "distribution" and "density", whose ids go on with "-2", "-3" and so on. */
PnResult *pn_simulation_run(PnStudy *study, const PnSimulationRequest *request, PnJob *job, GError **error);
