#include "render/plot/pn-chart.h"

#include "render/plot/pn-read-out.h"
#include "render/pn-series-look.h"

#include <glib/gi18n.h>

#define PICTURE_WIDTH 640.0
#define PICTURE_HEIGHT 380.0
#define MOST_PICTURE_WIDTH 1200.0
#define MOST_PICTURE_HEIGHT 1200.0
#define LEAST_ZOOM_WIDTH 1e-9
/* A curve that starts at 0 would otherwise squeeze everything else against the top of a log axis. */
#define MOST_DECADES 30
/* Keeps symbols at either end off the frame. */
#define SYMBOL_MARGIN 0.025
#define MARGIN 10.0
#define Y_TICK_SPACING 24.0
#define MOST_Y_TICKS 9
#define X_TICK_SPACING 56.0
#define LABEL_GAP 14.0
#define LEGEND_SHARE 0.36
#define CATEGORY_SHARE 0.3
#define LEAST_FRAME 20.0
#define DIMMED 0.4
#define HEAT_BAR_STEPS 64

#define UNLISTED G_MAXUINT
#define LEGEND_ROW 18.0
/* What a legend on paper leaves for the rest. The picture grows with it, since nobody can point at a name
 * there. */
#define LEAST_PAPER_PLOT 410.0
#define TICK_LENGTH 4.0
#define CATEGORY_ANGLE (G_PI / 6)
#define HEAT_BAR_WIDTH 14.0

typedef struct {
  guint first, n_series;
  guint look; /* or UNLISTED */
  gboolean shown;
} Curve;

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
} Layout;

struct PnChart {
  PnPlot *plot;
  GArray *curves;
  GHashTable *choices; /* id to whether it shows */
  guint n_categories;
  gboolean logarithmic, zoomed_x, zoomed_y;
  PnBox zoom, covered; /* in values */
  double marker;
  PnLettering *lettering;
  Layout layout;
};

#define curve_at(chart, index) (&g_array_index((chart)->curves, Curve, (index)))

/* What a chart remembers. */

PnChart *pn_chart_new(void) {
  PnChart *chart = g_new0(PnChart, 1);
  chart->curves = g_array_new(FALSE, FALSE, sizeof(Curve));
  chart->choices = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  chart->covered = PN_BOX_EMPTY;
  chart->marker = NAN;
  chart->layout.frame = PN_BOX_EMPTY;
  chart->layout.entries = g_array_new(FALSE, FALSE, sizeof(guint));
  return chart;
}

PnChart *pn_chart_copy(const PnChart *chart) {
  PnChart *copy = pn_chart_new();
  copy->plot = pn_plot_ref(chart->plot);
  g_array_append_vals(copy->curves, chart->curves->data, chart->curves->len);
  copy->n_categories = chart->n_categories;
  copy->logarithmic = chart->logarithmic;
  copy->zoomed_x = chart->zoomed_x;
  copy->zoomed_y = chart->zoomed_y;
  copy->zoom = chart->zoom;
  copy->covered = chart->covered;
  return copy;
}

void pn_chart_free(PnChart *chart) {
  g_clear_pointer(&chart->plot, pn_plot_unref);
  g_array_unref(chart->curves);
  g_hash_table_unref(chart->choices);
  g_clear_pointer(&chart->lettering, pn_lettering_free);
  g_clear_pointer(&chart->layout.x_ticks, g_array_unref);
  g_clear_pointer(&chart->layout.y_ticks, g_array_unref);
  g_clear_pointer(&chart->layout.z_ticks, g_array_unref);
  g_array_unref(chart->layout.entries);
  g_free(chart);
}

static const PnSeries *get_head(const PnChart *chart, guint curve) {
  return pn_plot_get_series(chart->plot, curve_at(chart, curve)->first);
}

static void gather_curves(PnChart *chart) {
  g_array_set_size(chart->curves, 0);
  for (guint i = 0; i < pn_plot_get_n_series(chart->plot); i++) {
    if (i > 0 && pn_plot_get_series(chart->plot, i)->companion)
      curve_at(chart, chart->curves->len - 1)->n_series++;
    else
      g_array_append_vals(chart->curves, &(Curve){.first = i, .n_series = 1, .look = UNLISTED}, 1);
  }
}

typedef struct {
  guint curve;
  double size;
} Sized;

static int compare_sizes(gconstpointer a, gconstpointer b) {
  double first = ((const Sized *)a)->size, second = ((const Sized *)b)->size;
  return (first < second) - (first > second);
}

static double measure_series(const PnSeries *series) {
  double size = 0;
  for (guint i = 0; i < series->n_points; i++)
    if (isfinite(series->y[i]) && fabs(series->y[i]) > size)
      size = fabs(series->y[i]);
  return size;
}

static void show_by_default(PnChart *chart) {
  g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Sized));
  for (guint i = 0; i < chart->curves->len; i++) {
    const PnSeries *head = get_head(chart, i);
    curve_at(chart, i)->shown = !head->hidden;
    if (!head->hidden && !head->reference)
      g_array_append_vals(candidates, &(Sized){i, measure_series(head)}, 1);
  }
  if (candidates->len <= PN_CHART_MOST_LISTED)
    return;
  g_array_sort(candidates, compare_sizes);
  for (guint i = PN_CHART_LARGEST; i < candidates->len; i++)
    curve_at(chart, g_array_index(candidates, Sized, i).curve)->shown = FALSE;
}

static guint find_free_look(const PnChart *chart) {
  guint n = chart->curves->len, look = 0;
  g_autofree gboolean *taken = g_new0(gboolean, n);
  for (guint i = 0; i < n; i++)
    if (curve_at(chart, i)->look < n)
      taken[curve_at(chart, i)->look] = TRUE;
  while (taken[look])
    look++;
  return look;
}

static void list_curve(PnChart *chart, Curve *curve) {
  if (curve->look == UNLISTED)
    curve->look = find_free_look(chart);
}

static gboolean is_listed_at_first(const PnChart *chart, guint curve) {
  return curve_at(chart, curve)->shown || chart->curves->len <= PN_CHART_MOST_LISTED;
}

/* Ids to looks. A plot may list its curves by size, and their colours must not swap during a drag. */
static GHashTable *note_looks(const PnChart *chart) {
  GHashTable *looks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < chart->curves->len; i++)
    if (curve_at(chart, i)->look != UNLISTED && !get_head(chart, i)->reference)
      g_hash_table_insert(looks, g_strdup(pn_chart_get_id(chart, i)),
                          GUINT_TO_POINTER(curve_at(chart, i)->look));
  return looks;
}

/* Curves of reference come last, to leave the plainest looks to the others. */
static void choose_curves(PnChart *chart, GHashTable *old_looks) {
  guint n = chart->curves->len;
  show_by_default(chart);
  for (guint i = 0; i < n; i++) {
    gpointer look;
    if (is_listed_at_first(chart, i) &&
        g_hash_table_lookup_extended(old_looks, pn_chart_get_id(chart, i), NULL, &look)) {
      curve_at(chart, i)->look = GPOINTER_TO_UINT(look);
      g_hash_table_remove(old_looks, pn_chart_get_id(chart, i));
    }
  }
  for (int reference = 0; reference < 2; reference++) {
    for (guint i = 0; i < n; i++) {
      if (is_listed_at_first(chart, i) && !get_head(chart, i)->reference == !reference)
        list_curve(chart, curve_at(chart, i));
    }
  }
  for (guint i = 0; i < n && g_hash_table_size(chart->choices) > 0; i++) {
    gpointer shown;
    if (g_hash_table_lookup_extended(chart->choices, pn_chart_get_id(chart, i), NULL, &shown))
      pn_chart_set_shown(chart, i, GPOINTER_TO_INT(shown));
  }
}

void pn_chart_set_plot(PnChart *chart, const PnPlot *plot) {
  g_autoptr(GHashTable) old_looks = note_looks(chart);
  if (chart->plot == NULL || g_strcmp0(pn_plot_get_id(plot), pn_plot_get_id(chart->plot)) != 0) {
    g_hash_table_remove_all(chart->choices);
    g_hash_table_remove_all(old_looks);
    chart->logarithmic = pn_plot_is_logarithmic(plot);
    pn_chart_unzoom(chart);
  }
  g_autoptr(PnPlot) old = chart->plot;
  chart->plot = pn_plot_ref((PnPlot *)plot);
  const char *const *categories = pn_plot_get_categories(plot);
  chart->n_categories = categories != NULL ? g_strv_length((GStrv)categories) : 0;
  g_array_set_size(chart->layout.entries, 0);
  gather_curves(chart);
  choose_curves(chart, old_looks);
}

PnPlot *pn_chart_get_plot(const PnChart *chart) {
  return chart->plot;
}

guint pn_chart_get_n_curves(const PnChart *chart) {
  return chart->curves->len;
}

const char *pn_chart_get_id(const PnChart *chart, guint curve) {
  return get_head(chart, curve)->id;
}

const char *pn_chart_get_name(const PnChart *chart, guint curve) {
  return get_head(chart, curve)->name;
}

guint pn_chart_get_look(const PnChart *chart, guint curve) {
  return curve_at(chart, curve)->look;
}

gboolean pn_chart_is_shown(const PnChart *chart, guint curve) {
  return curve_at(chart, curve)->shown;
}

void pn_chart_set_shown(PnChart *chart, guint curve, gboolean shown) {
  curve_at(chart, curve)->shown = shown;
  if (shown)
    list_curve(chart, curve_at(chart, curve));
  g_hash_table_insert(chart->choices, g_strdup(pn_chart_get_id(chart, curve)), GINT_TO_POINTER(shown));
}

void pn_chart_show_largest(PnChart *chart) {
  g_hash_table_remove_all(chart->choices);
  g_autoptr(GHashTable) old_looks = note_looks(chart);
  choose_curves(chart, old_looks);
}

/* As it was last laid out, with the series that show now. */
static PnPlotArea get_area(const PnChart *chart) {
  const Layout *layout = &chart->layout;
  GArray *shown = g_array_new(FALSE, FALSE, sizeof(PnShownSeries));
  for (guint i = 0; i < chart->curves->len; i++) {
    const Curve *curve = curve_at(chart, i);
    for (guint k = 0; curve->shown && k < curve->n_series; k++) {
      PnShownSeries item = {pn_plot_get_series(chart->plot, curve->first + k), get_head(chart, i),
                            curve->look};
      g_array_append_val(shown, item);
    }
  }
  return (PnPlotArea){chart->plot,    chart->n_categories, shown,     layout->style, layout->width,
                      layout->height, layout->frame,       layout->x, layout->y,     layout->z};
}

gboolean pn_chart_is_logarithmic(const PnChart *chart) {
  return chart->logarithmic;
}

void pn_chart_set_logarithmic(PnChart *chart, gboolean logarithmic) {
  if (chart->logarithmic != logarithmic && pn_plot_get_heat_map(chart->plot) == NULL)
    chart->zoomed_y = FALSE;
  chart->logarithmic = logarithmic;
}

void pn_chart_set_span(PnChart *chart, double least, double most) {
  chart->covered.x0 = least;
  chart->covered.x1 = most;
}

void pn_chart_set_height(PnChart *chart, double least, double most) {
  chart->covered.y0 = least;
  chart->covered.y1 = most;
}

void pn_chart_set_marker(PnChart *chart, double x) {
  chart->marker = x;
}

PnBox pn_chart_get_frame(const PnChart *chart) {
  return chart->layout.frame;
}

PnBox pn_chart_get_legend(const PnChart *chart) {
  return chart->layout.legend;
}

/* Also moves the axis, so that several zooms between two drawings add up. */
static gboolean zoom_axis(PnAxis *axis, double from, double to, double *least, double *most) {
  double a = pn_axis_get_value(axis, from), b = pn_axis_get_value(axis, to);
  if (!isfinite(a - b) || b - a <= fmax(fabs(a), fabs(b)) * LEAST_ZOOM_WIDTH)
    return FALSE;
  pn_axis_set_range(axis, a, b);
  *least = axis->least;
  *most = axis->most;
  return TRUE;
}

void pn_chart_zoom(PnChart *chart, PnBox box, gboolean both) {
  Layout *layout = &chart->layout;
  if (pn_box_is_empty(layout->frame))
    return;
  double left = pn_axis_get_position(&layout->x, layout->full_x.least);
  double right = pn_axis_get_position(&layout->x, layout->full_x.most);
  if (box.x1 - box.x0 > right - left + 0.5) {
    pn_chart_unzoom(chart);
    return;
  }
  double shift = fmax(left - box.x0, 0) - fmax(box.x1 - right, 0);
  chart->zoomed_x |= zoom_axis(&layout->x, box.x0 + shift, box.x1 + shift, &chart->zoom.x0, &chart->zoom.x1);
  chart->zoomed_y =
      both && (zoom_axis(&layout->y, box.y1, box.y0, &chart->zoom.y0, &chart->zoom.y1) || chart->zoomed_y);
}

void pn_chart_unzoom(PnChart *chart) {
  chart->zoomed_x = chart->zoomed_y = FALSE;
}

gboolean pn_chart_is_zoomed(const PnChart *chart) {
  return chart->zoomed_x || chart->zoomed_y;
}

gboolean pn_chart_is_zoomed_in_y(const PnChart *chart) {
  return chart->zoomed_y;
}

static double get_picture_width(const PnChart *chart) {
  double widest = 0;
  for (guint i = 0; i < chart->curves->len; i++)
    if (pn_chart_is_shown(chart, i))
      widest = fmax(widest, pn_lettering_measure_line(PN_FACE_DETAIL, pn_chart_get_name(chart, i)));
  return CLAMP(ceil(LEAST_PAPER_PLOT + PN_LEGEND_KEY + widest + 1), PICTURE_WIDTH, MOST_PICTURE_WIDTH);
}

static double get_picture_height(const PnChart *chart) {
  guint n_shown = 0;
  for (guint i = 0; i < chart->curves->len; i++)
    n_shown += pn_chart_is_shown(chart, i);
  return CLAMP((n_shown + 2) * LEGEND_ROW, PICTURE_HEIGHT, MOST_PICTURE_HEIGHT);
}

static void draw_on_paper(cairo_t *cr, gconstpointer chart) {
  pn_chart_draw((PnChart *)chart, cr, get_picture_width(chart), get_picture_height(chart),
                PN_NET_STYLE_PAPER);
}

PnPicture pn_chart_get_picture(PnChart *chart) {
  return (PnPicture){get_picture_width(chart), get_picture_height(chart), draw_on_paper, chart};
}

/* The ranges of a chart's axes. */

typedef struct {
  double least, most;
} Extent;

#define NO_EXTENT ((Extent){INFINITY, -INFINITY})

static void include(Extent *extent, double value, gboolean logarithmic) {
  if (!isfinite(value) || (logarithmic && value <= 0))
    return;
  extent->least = MIN(extent->least, value);
  extent->most = MAX(extent->most, value);
}

static gboolean are_whole(const double *values, guint n) {
  for (guint i = 0; i < n; i++)
    if (isfinite(values[i]) && values[i] != floor(values[i]))
      return FALSE;
  return TRUE;
}

static void fit_cells(PnAxis *axis, const double *values, guint n) {
  Extent extent = NO_EXTENT;
  for (guint i = 0; n > 0 && i <= n; i++)
    include(&extent, pn_axis_get_cell_edge(axis, values, n, i), axis->logarithmic);
  axis->whole = are_whole(values, n);
  pn_axis_set_range(axis, extent.least, extent.most);
}

static void fit_x_to_series(PnChart *chart, const GArray *shown) {
  PnAxis *axis = &chart->layout.x;
  Extent extent = NO_EXTENT;
  include(&extent, chart->covered.x0, axis->logarithmic);
  include(&extent, chart->covered.x1, axis->logarithmic);
  gboolean has_symbols = FALSE, whole = TRUE;
  for (guint i = 0; i < shown->len; i++) {
    const PnSeries *series = g_array_index(shown, PnShownSeries, i).series;
    double reach = series->style == PN_SERIES_BARS ? pn_series_get_pitch(series) / 2 : 0;
    for (guint k = 0; k < series->n_points; k++) {
      include(&extent, series->x[k] - reach, axis->logarithmic);
      include(&extent, series->x[k] + reach, axis->logarithmic);
    }
    has_symbols |=
        series->n_points > 0 && (series->style == PN_SERIES_POINTS || series->style == PN_SERIES_ATOMS);
    whole = whole && are_whole(series->x, series->n_points);
  }
  axis->whole = whole && extent.most - extent.least >= 1;
  pn_axis_set_range(axis, extent.least, extent.most);
  PnAxis unit = {axis->least, axis->most, 0, 1, axis->logarithmic};
  if (has_symbols && extent.least < extent.most)
    pn_axis_set_range(axis, pn_axis_get_value(&unit, -SYMBOL_MARGIN),
                      pn_axis_get_value(&unit, 1 + SYMBOL_MARGIN));
}

static void fit_x(PnChart *chart, const GArray *shown) {
  PnAxis *axis = &chart->layout.x;
  const PnHeatMap *map = pn_plot_get_heat_map(chart->plot);
  axis->logarithmic = pn_plot_has_log_x(chart->plot);
  if (map != NULL) {
    fit_cells(axis, map->x, map->n_x);
  } else if (chart->n_categories > 0) {
    axis->whole = TRUE;
    pn_axis_set_range(axis, -0.5, chart->n_categories - 0.5);
  } else {
    fit_x_to_series(chart, shown);
  }
  chart->layout.full_x = *axis;
  if (chart->zoomed_x) {
    pn_axis_set_range(axis, chart->zoom.x0, chart->zoom.x1);
    axis->whole = axis->whole && (chart->n_categories > 0 || axis->most - axis->least >= 1);
  }
}

/* A point counts if it is in view, or a line from it passes through the view. */
static gboolean is_in_view(const PnSeries *series, guint k, const PnAxis *x) {
  gboolean joined = series->style == PN_SERIES_LINE || series->style == PN_SERIES_STAIRS;
  double before = series->x[joined && k > 0 ? k - 1 : k];
  double after = series->x[joined && k + 1 < series->n_points ? k + 1 : k];
  return fmax(before, after) >= x->least && fmin(before, after) <= x->most;
}

static void fit_y_to_series(PnChart *chart, const GArray *shown) {
  PnAxis *axis = &chart->layout.y;
  Extent extent = axis->logarithmic ? NO_EXTENT : (Extent){chart->covered.y0, chart->covered.y1};
  gboolean stands = FALSE;
  for (guint i = 0; i < shown->len; i++) {
    const PnSeries *series = g_array_index(shown, PnShownSeries, i).series;
    stands |= series->style == PN_SERIES_BARS || series->style == PN_SERIES_ATOMS;
    for (guint k = 0; k < series->n_points; k++) {
      if (chart->zoomed_x && !is_in_view(series, k, &chart->layout.x))
        continue;
      include(&extent, series->y[k], axis->logarithmic);
      if (series->low != NULL && series->high != NULL) {
        include(&extent, series->low[k], axis->logarithmic);
        include(&extent, series->high[k], axis->logarithmic);
      }
    }
  }
  if (axis->logarithmic && extent.least <= extent.most) {
    extent.least = fmax(extent.least, extent.most * pow(10, -MOST_DECADES));
    if (stands)
      extent.least /= 2; /* so that the lowest bar has some height */
  } else if (stands || (!chart->zoomed_x && extent.least > 0 && extent.least < extent.most / 3)) {
    include(&extent, 0, axis->logarithmic);
  }
  pn_axis_set_range(axis, extent.least, extent.most);
}

static void fit_colours(PnAxis *axis, const PnHeatMap *map) {
  Extent extent = NO_EXTENT;
  for (gsize i = 0; i < (gsize)map->n_x * map->n_y; i++)
    include(&extent, map->z[i], axis->logarithmic);
  pn_axis_set_range(axis, extent.least, extent.most);
}

/* Also z. These need the range of x, and their own positions. */
static void fit_y(PnChart *chart, const GArray *shown, double tick_spacing) {
  Layout *layout = &chart->layout;
  const PnHeatMap *map = pn_plot_get_heat_map(chart->plot);
  layout->y.logarithmic = map != NULL ? pn_plot_has_log_y(chart->plot) : chart->logarithmic;
  layout->y.whole = FALSE;
  if (map != NULL) {
    layout->z.logarithmic = chart->logarithmic;
    fit_colours(&layout->z, map);
  }
  if (chart->zoomed_y) {
    pn_axis_set_range(&layout->y, chart->zoom.y0, chart->zoom.y1);
  } else if (map != NULL) {
    fit_cells(&layout->y, map->y, map->n_y);
  } else {
    fit_y_to_series(chart, shown);
    pn_axis_round(&layout->y, tick_spacing);
  }
}

/* Where a chart's frame, ticks and legend go. */

static gboolean has_text(const char *text) {
  return text != NULL && *text != '\0';
}

static double measure_ticks(const GArray *ticks) {
  double widest = 0;
  for (guint i = 0; i < ticks->len; i++)
    widest = fmax(widest, pn_lettering_measure_line(PN_FACE_DETAIL, g_array_index(ticks, PnTick, i).text));
  return widest;
}

static void replace_ticks(GArray **ticks, const PnAxis *axis, double spacing) {
  g_clear_pointer(ticks, g_array_unref);
  *ticks = pn_axis_get_ticks(axis, spacing);
}

static char *describe_more(guint n_more) {
  return g_strdup_printf(ngettext("%u more…", "%u more…", n_more), n_more);
}

/* A lone curve needs no legend, if the y axis names it or it has no name. */
static gboolean needs_legend(const PnChart *chart) {
  if (pn_plot_get_heat_map(chart->plot) != NULL || chart->curves->len == 0)
    return FALSE;
  return chart->curves->len > 1 || !pn_chart_is_shown(chart, 0) ||
         (chart->n_categories == 0 && has_text(pn_chart_get_name(chart, 0)) &&
          g_strcmp0(pn_chart_get_name(chart, 0), pn_plot_get_y_title(chart->plot)) != 0);
}

/* A column for one entry would leave a picture lopsided. */
static gboolean has_legend_above(const Layout *layout) {
  return layout->style == PN_NET_STYLE_PAPER && layout->entries->len == 1;
}

/* Returns the width that it takes from the frame. */
static double lay_out_legend(PnChart *chart) {
  Layout *layout = &chart->layout;
  gboolean on_paper = layout->style == PN_NET_STYLE_PAPER;
  g_array_set_size(layout->entries, 0);
  layout->n_more = 0;
  if (!needs_legend(chart))
    return 0;
  for (guint i = 0; i < chart->curves->len; i++)
    if (on_paper ? pn_chart_is_shown(chart, i) : curve_at(chart, i)->look != UNLISTED)
      g_array_append_val(layout->entries, i);
  guint n_rows = (guint)fmax((layout->height - MARGIN) / LEGEND_ROW, 1);
  guint n_meant = on_paper ? layout->entries->len : chart->curves->len;
  if (layout->entries->len + (layout->entries->len < n_meant) > n_rows)
    g_array_set_size(layout->entries, n_rows - 1);
  layout->n_more = n_meant - layout->entries->len;

  g_autofree char *more = describe_more(layout->n_more);
  double width = layout->n_more > 0 ? pn_lettering_measure_line(PN_FACE_DETAIL, more) : 0;
  for (guint i = 0; i < layout->entries->len; i++) {
    const char *name = pn_chart_get_name(chart, g_array_index(layout->entries, guint, i));
    width = fmax(width, pn_lettering_measure_line(PN_FACE_DETAIL, name));
  }
  double room = fmax(layout->width * LEGEND_SHARE, on_paper ? layout->width - LEAST_PAPER_PLOT : 0);
  width = ceil(fmin(width + PN_LEGEND_KEY + 1, room));
  double top = MARGIN / 2, height = (layout->entries->len + (layout->n_more > 0)) * LEGEND_ROW;
  layout->legend = (PnBox){layout->width - MARGIN / 2 - width, top, layout->width - MARGIN / 2, top + height};
  return has_legend_above(layout) ? 0 : width + MARGIN / 2;
}

static double lay_out_colour_bar(PnChart *chart, double tick_spacing) {
  Layout *layout = &chart->layout;
  replace_ticks(&layout->z_ticks, &layout->z, tick_spacing);
  double width = HEAT_BAR_WIDTH + 2 * TICK_LENGTH + measure_ticks(layout->z_ticks) + PN_LINE_HEIGHT + MARGIN;
  layout->legend = (PnBox){round(layout->width - width), layout->frame.y0, layout->width, layout->frame.y1};
  return width;
}

/* Slants the names where they do not fit side by side, and returns the height that they take. */
static double lay_out_categories(PnChart *chart, double frame_width) {
  Layout *layout = &chart->layout;
  const char *const *names = pn_plot_get_categories(chart->plot);
  double pitch = frame_width / (layout->x.most - layout->x.least), widest = 0;
  guint first = (guint)CLAMP(ceil(layout->x.least), 0, chart->n_categories);
  guint stride = (guint)CLAMP(1 / pitch, 1, chart->n_categories);
  for (guint i = first; i < chart->n_categories && i <= layout->x.most; i += stride)
    widest = fmax(widest, pn_lettering_measure_line(PN_FACE_DETAIL, names[i]));
  layout->slanted = widest + 4 > pitch && widest > 2 * PN_LINE_HEIGHT;
  layout->category_room = widest + 1;
  if (!layout->slanted)
    return PN_LINE_HEIGHT;
  layout->category_room = fmin(widest + 1, layout->height * CATEGORY_SHARE / sin(CATEGORY_ANGLE));
  return layout->category_room * sin(CATEGORY_ANGLE) + PN_LINE_HEIGHT * 0.75;
}

static void tick_categories(PnChart *chart) {
  Layout *layout = &chart->layout;
  double pitch = (layout->x.to - layout->x.from) / (layout->x.most - layout->x.least);
  double needed = layout->slanted ? 0.8 * PN_LINE_HEIGHT / sin(CATEGORY_ANGLE) : layout->category_room + 2;
  guint stride = (guint)CLAMP(ceil(needed / pitch), 1, chart->n_categories);
  guint first = (guint)CLAMP(ceil(layout->x.least), 0, chart->n_categories);
  g_clear_pointer(&layout->x_ticks, g_array_unref);
  layout->x_ticks = g_array_new(FALSE, FALSE, sizeof(PnTick));
  for (guint i = first; i < chart->n_categories && i <= layout->x.most; i += stride)
    g_array_append_vals(layout->x_ticks, &(PnTick){i}, 1);
}

static void tick_x(Layout *layout) {
  replace_ticks(&layout->x_ticks, &layout->x, X_TICK_SPACING);
  double needed = measure_ticks(layout->x_ticks) + LABEL_GAP;
  if (needed > X_TICK_SPACING)
    replace_ticks(&layout->x_ticks, &layout->x, needed);
}

static void lay_out(PnChart *chart, const GArray *shown) {
  Layout *layout = &chart->layout;
  PnBox *frame = &layout->frame;
  double right = lay_out_legend(chart) + MARGIN + 4;
  fit_x(chart, shown);

  double usual_left = 60;
  double bottom = TICK_LENGTH + 4 + (has_text(pn_plot_get_x_title(chart->plot)) ? PN_LINE_HEIGHT + 2 : 0);
  bottom += chart->n_categories > 0 ? lay_out_categories(chart, fmax(layout->width - right - usual_left, 1))
                                    : PN_LINE_HEIGHT;
  frame->y0 = MARGIN + (has_legend_above(layout) ? LEGEND_ROW : 0);
  frame->y1 = fmax(floor(layout->height - bottom), frame->y0 + LEAST_FRAME);
  layout->y.from = layout->z.from = frame->y1;
  layout->y.to = layout->z.to = frame->y0;
  double tick_spacing = fmax(Y_TICK_SPACING, (frame->y1 - frame->y0) / MOST_Y_TICKS);
  fit_y(chart, shown, tick_spacing);
  replace_ticks(&layout->y_ticks, &layout->y, tick_spacing);
  if (pn_plot_get_heat_map(chart->plot) != NULL)
    right += lay_out_colour_bar(chart, tick_spacing);

  double left = measure_ticks(layout->y_ticks) + 2 * TICK_LENGTH + 4;
  frame->x0 = ceil(left + (has_text(pn_plot_get_y_title(chart->plot)) ? PN_LINE_HEIGHT + 6 : 0));
  frame->x1 = fmax(floor(layout->width - right), frame->x0 + LEAST_FRAME);
  layout->x.from = frame->x0;
  layout->x.to = frame->x1;
  if (chart->n_categories > 0)
    tick_categories(chart);
  else
    tick_x(layout);
}

int pn_chart_pick_legend(const PnChart *chart, PnPoint point) {
  const Layout *layout = &chart->layout;
  if (layout->entries->len + layout->n_more == 0 || !pn_box_holds(layout->legend, point))
    return PN_LEGEND_NOTHING;
  guint row = (guint)((point.y - layout->legend.y0) / LEGEND_ROW);
  if (row < layout->entries->len)
    return (int)g_array_index(layout->entries, guint, row);
  return layout->n_more > 0 ? PN_LEGEND_MORE : PN_LEGEND_NOTHING;
}

/* A chart's axes, titles and legend. */

static void write_turned(const PnChart *chart, cairo_t *cr, PnFace face, const char *text, PnPoint anchor,
                         double angle, double align, double room) {
  cairo_save(cr);
  cairo_translate(cr, anchor.x, anchor.y);
  cairo_rotate(cr, -angle);
  pn_lettering_draw_line(chart->lettering, cr, face, text, (PnPoint){0, 0}, align, room);
  cairo_restore(cr);
}

/* On screen, a thin line is sharp only through the middle of a pixel. */
static double sharpen(const PnChart *chart, double position) {
  return chart->layout.style == PN_NET_STYLE_PAPER ? position : floor(position + 0.01) + 0.5;
}

static double get_tick_position(const PnChart *chart, const PnAxis *axis, const GArray *ticks, guint index) {
  return sharpen(chart, pn_axis_get_position(axis, g_array_index(ticks, PnTick, index).value));
}

static void use_ink(const PnChart *chart, cairo_t *cr, double alpha) {
  pn_net_palette_use(cr, pn_net_palette_get(chart->layout.style)->ink, alpha);
}

/* Lines across the box at every tick of x and of y. */
static void trace_ticks(const PnChart *chart, cairo_t *cr, PnBox of_x, PnBox of_y) {
  const Layout *layout = &chart->layout;
  for (guint i = 0; i < layout->x_ticks->len && !pn_box_is_empty(of_x); i++) {
    cairo_move_to(cr, get_tick_position(chart, &layout->x, layout->x_ticks, i), of_x.y0);
    cairo_rel_line_to(cr, 0, of_x.y1 - of_x.y0);
  }
  for (guint i = 0; i < layout->y_ticks->len; i++) {
    cairo_move_to(cr, of_y.x0, get_tick_position(chart, &layout->y, layout->y_ticks, i));
    cairo_rel_line_to(cr, of_y.x1 - of_y.x0, 0);
  }
}

static void write_x_labels(const PnChart *chart, cairo_t *cr) {
  const Layout *layout = &chart->layout;
  const char *const *names = chart->n_categories > 0 ? pn_plot_get_categories(chart->plot) : NULL;
  double top = layout->frame.y1 + TICK_LENGTH + 2;
  for (guint i = 0; i < layout->x_ticks->len; i++) {
    const PnTick *tick = &g_array_index(layout->x_ticks, PnTick, i);
    const char *text = names != NULL ? names[(guint)tick->value] : tick->text;
    double x = get_tick_position(chart, &layout->x, layout->x_ticks, i);
    if (names != NULL && layout->slanted) {
      double room = fmin(layout->category_room, x / cos(CATEGORY_ANGLE) - 2);
      write_turned(chart, cr, PN_FACE_DETAIL, text, (PnPoint){x + 2, top + 4}, CATEGORY_ANGLE, 1, room);
    } else {
      x = fmin(x, layout->width - pn_lettering_measure_line(PN_FACE_DETAIL, text) / 2 - 1);
      pn_lettering_draw_line(chart->lettering, cr, PN_FACE_DETAIL, text,
                             (PnPoint){x, top + PN_LINE_HEIGHT / 2}, 0.5, INFINITY);
    }
  }
}

static void write_upright(const PnChart *chart, cairo_t *cr, const char *title, double x) {
  const Layout *layout = &chart->layout;
  double room = layout->height - 4;
  double half = fmin(pn_lettering_measure_line(PN_FACE_NAME, title != NULL ? title : ""), room) / 2;
  double y = fmax(pn_box_centre(layout->frame).y, half + 2);
  write_turned(chart, cr, PN_FACE_NAME, title, (PnPoint){x, y}, G_PI / 2, 0.5, room);
}

static void draw_axes(const PnChart *chart, cairo_t *cr) {
  const Layout *layout = &chart->layout;
  PnBox frame = {sharpen(chart, layout->frame.x0), sharpen(chart, layout->frame.y0),
                 sharpen(chart, layout->frame.x1), sharpen(chart, layout->frame.y1)};
  use_ink(chart, cr, layout->style == PN_NET_STYLE_PAPER ? 1 : 0.55);
  cairo_rectangle(cr, frame.x0, frame.y0, frame.x1 - frame.x0, frame.y1 - frame.y0);
  trace_ticks(chart, cr, (PnBox){0, frame.y1, 0, frame.y1 + TICK_LENGTH},
              (PnBox){frame.x0 - TICK_LENGTH, 0, frame.x0, 0});
  cairo_stroke(cr);

  use_ink(chart, cr, 1);
  write_x_labels(chart, cr);
  for (guint i = 0; i < layout->y_ticks->len; i++) {
    PnPoint at = {frame.x0 - 2 * TICK_LENGTH, get_tick_position(chart, &layout->y, layout->y_ticks, i)};
    pn_lettering_draw_line(chart->lettering, cr, PN_FACE_DETAIL,
                           g_array_index(layout->y_ticks, PnTick, i).text, at, 1, INFINITY);
  }
  PnPoint below = {pn_box_centre(frame).x, layout->height - PN_LINE_HEIGHT / 2 - 3};
  pn_lettering_draw_line(chart->lettering, cr, PN_FACE_NAME, pn_plot_get_x_title(chart->plot), below, 0.5,
                         2 * fmin(below.x, layout->width - below.x));
  write_upright(chart, cr, pn_plot_get_y_title(chart->plot), PN_LINE_HEIGHT / 2 + 4);
}

static void draw_colour_bar(const PnChart *chart, cairo_t *cr, const PnHeatMap *map) {
  const Layout *layout = &chart->layout;
  PnBox bar = layout->legend;
  double step = (bar.y1 - bar.y0) / HEAT_BAR_STEPS, edge = bar.x0 + HEAT_BAR_WIDTH;
  /* Each band reaches the top and is painted over by the next, which leaves no seams. */
  for (guint i = 0; i < HEAT_BAR_STEPS; i++) {
    pn_net_palette_use(cr, pn_look_get_heat((i + 0.5) / HEAT_BAR_STEPS), 1);
    cairo_rectangle(cr, bar.x0, bar.y0, HEAT_BAR_WIDTH, (HEAT_BAR_STEPS - i) * step);
    cairo_fill(cr);
  }
  use_ink(chart, cr, 1);
  for (guint i = 0; i < layout->z_ticks->len; i++) {
    double y = get_tick_position(chart, &layout->z, layout->z_ticks, i);
    cairo_move_to(cr, edge, y);
    cairo_rel_line_to(cr, TICK_LENGTH, 0);
    cairo_stroke(cr);
    pn_lettering_draw_line(chart->lettering, cr, PN_FACE_DETAIL,
                           g_array_index(layout->z_ticks, PnTick, i).text,
                           (PnPoint){edge + 2 * TICK_LENGTH, y}, 0, INFINITY);
  }
  write_upright(chart, cr, map->name, layout->width - PN_LINE_HEIGHT / 2 - 4);
}

static void draw_legend(const PnChart *chart, const PnPlotArea *area, cairo_t *cr) {
  const Layout *layout = &chart->layout;
  double room = layout->legend.x1 - layout->legend.x0 - PN_LEGEND_KEY;
  for (guint row = 0; row < layout->entries->len; row++) {
    PnPoint key = {layout->legend.x0, layout->legend.y0 + (row + 0.5) * LEGEND_ROW};
    guint index = g_array_index(layout->entries, guint, row);
    const Curve *curve = curve_at(chart, index);
    PnShownSeries item = {get_head(chart, index), get_head(chart, index), curve->look};
    if (curve->shown)
      pn_plot_area_draw_key(area, cr, &item, key, PN_LEGEND_KEY - 6);
    use_ink(chart, cr, curve->shown ? 1 : DIMMED);
    if (!curve->shown) {
      cairo_rectangle(cr, key.x + 8.5, key.y - 4.5, 9, 9);
      cairo_stroke(cr);
    }
    pn_lettering_draw_line(chart->lettering, cr, PN_FACE_DETAIL, pn_chart_get_name(chart, index),
                           (PnPoint){key.x + PN_LEGEND_KEY, key.y}, 0, room);
  }
  if (layout->n_more > 0) {
    PnPoint key = {layout->legend.x0, layout->legend.y0 + (layout->entries->len + 0.5) * LEGEND_ROW};
    g_autofree char *more = describe_more(layout->n_more);
    pn_net_palette_use(cr, pn_net_palette_get(layout->style)->detail, 1);
    pn_lettering_draw_line(chart->lettering, cr, PN_FACE_DETAIL, more,
                           (PnPoint){key.x + PN_LEGEND_KEY, key.y}, 0, room);
  }
}

static void draw_marker(const PnChart *chart, cairo_t *cr) {
  const Layout *layout = &chart->layout;
  if (!(chart->marker >= layout->x.least && chart->marker <= layout->x.most))
    return;
  cairo_move_to(cr, sharpen(chart, pn_axis_get_position(&layout->x, chart->marker)), layout->frame.y0);
  cairo_rel_line_to(cr, 0, layout->frame.y1 - layout->frame.y0);
  use_ink(chart, cr, 0.7);
  cairo_stroke(cr);
}

void pn_chart_draw(PnChart *chart, cairo_t *cr, double width, double height, PnNetStyle style) {
  Layout *layout = &chart->layout;
  const PnHeatMap *map = pn_plot_get_heat_map(chart->plot);
  g_autoptr(GArray) unplaced = get_area(chart).shown;
  if (chart->lettering == NULL)
    chart->lettering = pn_lettering_new();
  layout->width = width;
  layout->height = height;
  layout->style = style;
  lay_out(chart, unplaced);
  g_auto(PnPlotArea) area = get_area(chart);

  cairo_save(cr);
  cairo_set_line_width(cr, 1);
  if (map != NULL) {
    pn_plot_area_draw_heat(&area, cr);
    draw_colour_bar(chart, cr, map);
  } else {
    trace_ticks(chart, cr, chart->n_categories > 0 ? PN_BOX_EMPTY : layout->frame, layout->frame);
    use_ink(chart, cr, 0.1);
    cairo_stroke(cr);
  }
  draw_axes(chart, cr);
  pn_plot_area_draw_series(&area, cr);
  draw_marker(chart, cr);
  draw_legend(chart, &area, cr);
  cairo_restore(cr);
}

char *pn_chart_read_out(const PnChart *chart, PnPoint point) {
  g_auto(PnPlotArea) area = get_area(chart);
  return pn_read_out_describe(&area, point);
}

void pn_chart_draw_read_out(PnChart *chart, cairo_t *cr, PnPoint point) {
  g_auto(PnPlotArea) area = get_area(chart);
  pn_read_out_draw(&area, chart->lettering, cr, point);
}

PnPoint pn_chart_step(const PnChart *chart, PnPoint point, int dx, int dy) {
  g_auto(PnPlotArea) area = get_area(chart);
  return pn_read_out_step(&area, point, dx, dy);
}
