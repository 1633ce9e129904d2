/* The computed values nearest to a point of a chart, for pn_chart_read_out() and its kin. */
#pragma once

#include "render/plot/pn-plot-area.h"
#include "render/pn-lettering.h"

char *pn_read_out_describe(const PnPlotArea *area, PnPoint point);
void pn_read_out_draw(const PnPlotArea *area, PnLettering *lettering, cairo_t *cr, PnPoint point);
PnPoint pn_read_out_step(const PnPlotArea *area, PnPoint point, int dx, int dy);
