/* A plot as someone looks at it: which curves show, the scale and the zoom. The one renderer of plots, for
 * the screen and for files. For one thread at a time.
 *
 * A curve is a series with its companions. Of more than PN_CHART_MOST_LISTED curves, the legend lists and
 * shows only the PN_CHART_LARGEST largest until others are chosen. */
#pragma once

#include "analysis/pn-plot.h"
#include "render/net/pn-net-render.h"
#include "render/pn-picture.h"

#define PN_CHART_MOST_LISTED 10
#define PN_CHART_LARGEST 8

typedef struct PnChart PnChart;

PnChart *pn_chart_new(void);
PnChart *pn_chart_copy(const PnChart *chart);
void pn_chart_free(PnChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnChart, pn_chart_free)

/* Keeps a reference. While the id stays the same, so do the zoom, the scale and the choices, which go by the
 * names of the curves. All below need a plot. */
void pn_chart_set_plot(PnChart *chart, const PnPlot *plot);
PnPlot *pn_chart_get_plot(const PnChart *chart);

guint pn_chart_get_n_curves(const PnChart *chart);
const char *pn_chart_get_id(const PnChart *chart, guint curve);
const char *pn_chart_get_name(const PnChart *chart, guint curve);
/* As pn-series-look.h numbers them; G_MAXUINT while the legend does not list it. */
guint pn_chart_get_look(const PnChart *chart, guint curve);
gboolean pn_chart_is_shown(const PnChart *chart, guint curve);
void pn_chart_set_shown(PnChart *chart, guint curve, gboolean shown);
/* Forgets all choices. */
void pn_chart_show_largest(PnChart *chart);

/* Of the y axis, or a heat map's colours. */
gboolean pn_chart_is_logarithmic(const PnChart *chart);
void pn_chart_set_logarithmic(PnChart *chart, gboolean logarithmic);
/* The x axis, or a linear y axis, covers at least this. */
void pn_chart_set_span(PnChart *chart, double least, double most);
void pn_chart_set_height(PnChart *chart, double least, double most);
/* A vertical line; NAN for none. */
void pn_chart_set_marker(PnChart *chart, double x);

/* Draws it, with no background, in a box at the origin. On paper the legend lists only what shows. */
void pn_chart_draw(PnChart *chart, cairo_t *cr, double width, double height, PnNetStyle style);
/* For a paper. It borrows the chart. */
PnPicture pn_chart_get_picture(PnChart *chart);

/* What follows takes positions in the box that was drawn last. */

/* The box within the axes. */
PnBox pn_chart_get_frame(const PnChart *chart);
/* Each of its rows begins with a sample of the curve, PN_LEGEND_KEY wide. */
PnBox pn_chart_get_legend(const PnChart *chart);

#define PN_LEGEND_KEY 32.0
#define PN_LEGEND_NOTHING (-1)
#define PN_LEGEND_MORE (-2)
/* The curve whose legend entry is there, or one of the above. */
int pn_chart_pick_legend(const PnChart *chart, PnPoint point);

/* Fills the frame with this box, kept within the data in x. Unless `both`, y fits itself to what is then in
 * view. */
void pn_chart_zoom(PnChart *chart, PnBox box, gboolean both);
void pn_chart_unzoom(PnChart *chart);
gboolean pn_chart_is_zoomed(const PnChart *chart);
/* Whether y no longer fits itself. */
gboolean pn_chart_is_zoomed_in_y(const PnChart *chart);

/* The read-out gives the computed values nearest to a point, and never interpolates. NULL if there are none.
 */
char *pn_chart_read_out(const PnChart *chart, PnPoint point);
void pn_chart_draw_read_out(PnChart *chart, cairo_t *cr, PnPoint point);
/* The point that reads out the next values to the left, right, top or bottom, for the keyboard. */
PnPoint pn_chart_step(const PnChart *chart, PnPoint point, int dx, int dy);
