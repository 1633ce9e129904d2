#pragma once

#include "render/pn-axis.h"
#include "render/pn-chart.h"
#include "render/pn-lettering.h"
#include "render/pn-net-palette.h"

#define PN_UNLISTED G_MAXUINT
#define PN_LEGEND_ROW 18.0
#define PN_LEGEND_KEY 32.0
/* What a legend on paper leaves for the rest. The picture grows with it, since nobody can point at a name
 * there. */
#define PN_LEAST_PAPER_PLOT 410.0
#define PN_TICK_LENGTH 4.0
#define PN_TEXT_HEIGHT 16.0
#define PN_CATEGORY_ANGLE (G_PI / 6)
#define PN_HEAT_BAR_WIDTH 14.0

typedef struct {
  guint first, n_series;
  guint look; /* or PN_UNLISTED */
  gboolean shown;
} PnCurve;

/* Where everything was last drawn. */
typedef struct {
  double width, height;
  PnNetStyle style;
  PnBox frame, legend; /* the legend of a heat map is its colour bar */
  PnAxis x, y, z;
  PnAxis full_x; /* as without zoom */
  GArray *x_ticks, *y_ticks, *z_ticks;
  double category_room; /* for the length of a name */
  gboolean slanted;     /* the names of the categories */
  GArray *entries;      /* the curves in the legend, a row each */
  guint n_more;         /* curves that a last row stands for */
} PnChartLayout;

struct PnChart {
  PnPlot *plot;
  GArray *curves;
  GHashTable *choices; /* name to whether it shows */
  guint n_categories;
  gboolean logarithmic, zoomed_x, zoomed_y;
  PnBox zoom, covered; /* in values */
  double marker;
  PnLettering *lettering;
  PnChartLayout layout;
};

#define pn_chart_curve(chart, index) (&g_array_index((chart)->curves, PnCurve, (index)))

typedef struct {
  const PnSeries *series;
  guint curve, look;
} PnShownSeries;

/* An array of PnShownSeries, in the plot's order. */
GArray *pn_chart_list_shown(const PnChart *chart);
/* The least distance in x between neighbouring bars. */
double pn_series_get_pitch(const PnSeries *series);
/* Half the distance between the first two of evenly spaced values. */
double pn_heat_get_reach(const double *values, guint n);

/* Set the ranges of the layout's axes; y and z need x's, and their own positions. */
void pn_chart_fit_x(PnChart *chart, const GArray *shown);
void pn_chart_fit_y(PnChart *chart, const GArray *shown, double tick_spacing);

void pn_chart_lay_out(PnChart *chart, const GArray *shown);
char *pn_chart_describe_more(guint n_more);

void pn_chart_draw_series(const PnChart *chart, cairo_t *cr, const GArray *shown);
void pn_chart_draw_heat(const PnChart *chart, cairo_t *cr);
/* A sample of the series, `width` wide, from `left`. */
void pn_chart_draw_key(const PnChart *chart, cairo_t *cr, const PnShownSeries *item, PnPoint left,
                       double width);
guint32 pn_chart_get_colour(const PnChart *chart, const PnShownSeries *item);

/* Writes one line, cut short to `room`. `anchor` is its left end, middle or right end as `align` is 0, 0.5
 * or 1. */
void pn_chart_write(const PnChart *chart, cairo_t *cr, PnFace face, const char *text, PnPoint anchor,
                    double align, double room);
double pn_chart_measure(PnFace face, const char *text);
