/* A plot on screen, with a legend that toggles curves, a read-out, zoom, a log axis, export and copy. */
#pragma once

#include "app/views/pn-viewer.h"
#include "render/plot/pn-chart.h"

#define PN_TYPE_PLOT_VIEW (pn_plot_view_get_type())
G_DECLARE_FINAL_TYPE(PnPlotView, pn_plot_view, PN, PLOT_VIEW, PnViewer)

GtkWidget *pn_plot_view_new(void);

/* Keeps a reference; NULL empties the view. While the id stays the same, so do the user's zoom, axis and
 * choice of series. Cheap enough for every frame: a curve costs little more than its pixels. */
void pn_plot_view_set_plot(PnPlotView *self, PnPlot *plot);
PnPlot *pn_plot_view_get_plot(PnPlotView *self);
/* The plot with the zoom and the choice of curves. */
const PnChart *pn_plot_view_get_chart(PnPlotView *self);

/* The x axis covers at least this, as for a chart that is still growing. */
void pn_plot_view_set_span(PnPlotView *self, double least, double most);
/* The same for a linear y axis. */
void pn_plot_view_set_height(PnPlotView *self, double least, double most);
/* A vertical line at x, such as the present moment; NAN for none. */
void pn_plot_view_set_marker(PnPlotView *self, double x);
