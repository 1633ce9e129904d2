/* The data of a plot, with no word on its looks. Immutable once handed over. */
#pragma once

#include <glib.h>

typedef enum {
  PN_SERIES_LINE,   /* a NAN breaks it, as at a jump */
  PN_SERIES_STAIRS, /* each y holds until the next x */
  PN_SERIES_BARS,
  PN_SERIES_POINTS, /* with error bars if low and high are given */
  PN_SERIES_ATOMS,  /* point masses, drawn as stems */
} PnSeriesStyle;

typedef struct {
  const char *name;
  PnSeriesStyle style;
  guint n_points;
  const double *x, *y;
  const double *low, *high; /* or NULL */
  gboolean hidden;          /* until chosen in the legend */
  gboolean reference;       /* a limit or a computed curve that others are held against: drawn subdued */
  gboolean companion; /* part of the series before it, such as its atoms: same colour, no legend entry */
  const char *id;     /* tells it in the next such plot, whatever its name; by default its position */
} PnSeries;

/* z[row * n_x + column] belongs to x[column] and y[row]; NAN leaves a gap. */
typedef struct {
  const char *name;
  guint n_x, n_y;
  const double *x, *y, *z;
} PnHeatMap;

typedef struct PnPlot PnPlot;

/* `id` is a fixed word by which the command line picks the plot; the others are translated plain text. */
PnPlot *pn_plot_new(const char *id, const char *title, const char *x_title, const char *y_title);
PnPlot *pn_plot_ref(PnPlot *plot);
void pn_plot_unref(PnPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPlot, pn_plot_unref)

/* These copy what they are given. */
void pn_plot_add_series(PnPlot *plot, const PnSeries *series);
void pn_plot_set_heat_map(PnPlot *plot, const PnHeatMap *map);
/* Names for x = 0, 1, 2, … in place of numbers. */
void pn_plot_set_categories(PnPlot *plot, const char *const *names);
/* How the y axis starts out. */
void pn_plot_set_logarithmic(PnPlot *plot, gboolean logarithmic);
/* Whether x, and the y of a heat map, are positive and spaced by logarithm, so that their axes should be. */
void pn_plot_set_log_spacing(PnPlot *plot, gboolean x, gboolean y);

const char *pn_plot_get_id(const PnPlot *plot);
const char *pn_plot_get_title(const PnPlot *plot);
const char *pn_plot_get_x_title(const PnPlot *plot);
const char *pn_plot_get_y_title(const PnPlot *plot);
guint pn_plot_get_n_series(const PnPlot *plot);
const PnSeries *pn_plot_get_series(const PnPlot *plot, guint index);
const PnHeatMap *pn_plot_get_heat_map(const PnPlot *plot);
const char *const *pn_plot_get_categories(const PnPlot *plot);
gboolean pn_plot_is_logarithmic(const PnPlot *plot);
gboolean pn_plot_has_log_x(const PnPlot *plot);
gboolean pn_plot_has_log_y(const PnPlot *plot);
