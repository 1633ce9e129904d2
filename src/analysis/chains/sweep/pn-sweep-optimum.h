/* Where a measure of a sweep is greatest or least. */
#pragma once

#include "analysis/chains/sweep/pn-sweep-grid.h"

typedef struct {
  gboolean found;
  double at[2], value;
  PnAccuracy accuracy;
} PnOptimum;

/* Once all rows are solved. Fails only when cancelled. */
gboolean pn_sweep_optimise(const PnSweep *sweep, PnOptimum *optimum, PnJob *job, GError **error);
