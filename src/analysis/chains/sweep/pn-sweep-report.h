/* The table, the plots and the JSON object of a sweep. */
#pragma once

#include "analysis/chains/sweep/pn-sweep-grid.h"

/* The result of the solved rows, with the optimum if they are all. */
PnResult *pn_sweep_report(PnSweep *sweep, PnJob *job, GError **error);
