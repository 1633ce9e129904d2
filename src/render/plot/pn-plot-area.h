/* What is inside the axes of a chart: the series that show, or a heat map. */
#pragma once

#include "analysis/pn-plot.h"
#include "render/plot/pn-axis.h"
#include "render/pn-geometry.h"
#include "render/pn-net-palette.h"

typedef struct {
  const PnSeries *series;
  const PnSeries *head; /* the first of its curve */
  guint look;
} PnShownSeries;

typedef struct {
  const PnPlot *plot;
  guint n_categories;
  GArray *shown; /* of PnShownSeries, in the plot's order */
  PnNetStyle style;
  double width, height; /* of the whole chart */
  PnBox frame;
  PnAxis x, y, z;
} PnPlotArea;

static inline void pn_plot_area_clear(PnPlotArea *area) {
  g_array_unref(area->shown);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnPlotArea, pn_plot_area_clear)

/* The least distance in x between neighbouring bars. */
double pn_series_get_pitch(const PnSeries *series);

void pn_plot_area_draw_series(const PnPlotArea *area, cairo_t *cr);
void pn_plot_area_draw_heat(const PnPlotArea *area, cairo_t *cr);
/* A sample of the series, `width` wide, from `left`. */
void pn_plot_area_draw_key(const PnPlotArea *area, cairo_t *cr, const PnShownSeries *item, PnPoint left,
                           double width);
guint32 pn_plot_area_get_colour(const PnPlotArea *area, const PnShownSeries *item);
