/* A simulated level as a density, for estimates and for animation. */
#pragma once

#include "analysis/fluid/pn-fluid.h"
#include "simulate/statistics/pn-histogram.h"

/* Bars, with the atoms as stems, under the computed density unless `curve` is NULL. */
PnPlot *pn_histogram_plot(const PnHistogram *histogram, const char *id, const char *place,
                          const PnFluidCurve *curve);
