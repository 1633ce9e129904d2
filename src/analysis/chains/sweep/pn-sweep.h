/* Measures against one or two parameters. */
#pragma once

#include "analysis/chains/sweep/pn-sweep-grid.h"

/* It gives the net's measures or, if there are none, the mean tokens of its places. A point with no answer
 * is reported in its row. Table: "rows". Plots: for one parameter "sweep", with a curve for each measure; for
 * two a heat map for each, whose id is the measure's name. The optimum is among the facts, and in the plot as
 * a series of one point. */
PnResult *pn_sweep_run(PnStudy *study, const PnSweepRequest *request, PnJob *job, GError **error);
