/* What a chart remembers. */
#include "render/pn-chart-private.h"

#define PICTURE_WIDTH 640.0
#define PICTURE_HEIGHT 380.0
#define MOST_PICTURE_WIDTH 1200.0
#define MOST_PICTURE_HEIGHT 1200.0
#define LEAST_ZOOM_WIDTH 1e-9

PnChart *pn_chart_new(void) {
  PnChart *chart = g_new0(PnChart, 1);
  chart->curves = g_array_new(FALSE, FALSE, sizeof(PnCurve));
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
  return pn_plot_get_series(chart->plot, pn_chart_curve(chart, curve)->first);
}

static void gather_curves(PnChart *chart) {
  g_array_set_size(chart->curves, 0);
  for (guint i = 0; i < pn_plot_get_n_series(chart->plot); i++) {
    if (i > 0 && pn_plot_get_series(chart->plot, i)->companion)
      pn_chart_curve(chart, chart->curves->len - 1)->n_series++;
    else
      g_array_append_vals(chart->curves, &(PnCurve){.first = i, .n_series = 1, .look = PN_UNLISTED}, 1);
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
    pn_chart_curve(chart, i)->shown = !head->hidden;
    if (!head->hidden && !head->reference)
      g_array_append_vals(candidates, &(Sized){i, measure_series(head)}, 1);
  }
  if (candidates->len <= PN_CHART_MOST_LISTED)
    return;
  g_array_sort(candidates, compare_sizes);
  for (guint i = PN_CHART_LARGEST; i < candidates->len; i++)
    pn_chart_curve(chart, g_array_index(candidates, Sized, i).curve)->shown = FALSE;
}

static guint find_free_look(const PnChart *chart) {
  guint n = chart->curves->len, look = 0;
  g_autofree gboolean *taken = g_new0(gboolean, n);
  for (guint i = 0; i < n; i++)
    if (pn_chart_curve(chart, i)->look < n)
      taken[pn_chart_curve(chart, i)->look] = TRUE;
  while (taken[look])
    look++;
  return look;
}

static void list_curve(PnChart *chart, PnCurve *curve) {
  if (curve->look == PN_UNLISTED)
    curve->look = find_free_look(chart);
}

static gboolean is_listed_at_first(const PnChart *chart, guint curve) {
  return pn_chart_curve(chart, curve)->shown || chart->curves->len <= PN_CHART_MOST_LISTED;
}

/* Names to looks. A plot may list its curves by size, and their colours must not swap during a drag. */
static GHashTable *note_looks(const PnChart *chart) {
  GHashTable *looks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < chart->curves->len; i++)
    if (pn_chart_curve(chart, i)->look != PN_UNLISTED && !get_head(chart, i)->reference)
      g_hash_table_insert(looks, g_strdup(pn_chart_get_name(chart, i)),
                          GUINT_TO_POINTER(pn_chart_curve(chart, i)->look));
  return looks;
}

/* Curves of reference come last, to leave the plainest looks to the others. */
static void choose_curves(PnChart *chart, GHashTable *old_looks) {
  guint n = chart->curves->len;
  show_by_default(chart);
  for (guint i = 0; i < n; i++) {
    gpointer look;
    if (is_listed_at_first(chart, i) &&
        g_hash_table_lookup_extended(old_looks, pn_chart_get_name(chart, i), NULL, &look)) {
      pn_chart_curve(chart, i)->look = GPOINTER_TO_UINT(look);
      g_hash_table_remove(old_looks, pn_chart_get_name(chart, i));
    }
  }
  for (int reference = 0; reference < 2; reference++) {
    for (guint i = 0; i < n; i++) {
      if (is_listed_at_first(chart, i) && !get_head(chart, i)->reference == !reference)
        list_curve(chart, pn_chart_curve(chart, i));
    }
  }
  for (guint i = 0; i < n && g_hash_table_size(chart->choices) > 0; i++) {
    gpointer shown;
    if (g_hash_table_lookup_extended(chart->choices, pn_chart_get_name(chart, i), NULL, &shown))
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

const char *pn_chart_get_name(const PnChart *chart, guint curve) {
  const char *name = get_head(chart, curve)->name;
  return name != NULL ? name : "";
}

gboolean pn_chart_is_shown(const PnChart *chart, guint curve) {
  return pn_chart_curve(chart, curve)->shown;
}

void pn_chart_set_shown(PnChart *chart, guint curve, gboolean shown) {
  pn_chart_curve(chart, curve)->shown = shown;
  if (shown)
    list_curve(chart, pn_chart_curve(chart, curve));
  g_hash_table_insert(chart->choices, g_strdup(pn_chart_get_name(chart, curve)), GINT_TO_POINTER(shown));
}

void pn_chart_show_largest(PnChart *chart) {
  g_hash_table_remove_all(chart->choices);
  g_autoptr(GHashTable) old_looks = note_looks(chart);
  choose_curves(chart, old_looks);
}

GArray *pn_chart_list_shown(const PnChart *chart) {
  GArray *shown = g_array_new(FALSE, FALSE, sizeof(PnShownSeries));
  for (guint i = 0; i < chart->curves->len; i++) {
    const PnCurve *curve = pn_chart_curve(chart, i);
    for (guint k = 0; curve->shown && k < curve->n_series; k++) {
      PnShownSeries item = {pn_plot_get_series(chart->plot, curve->first + k), i, curve->look};
      g_array_append_val(shown, item);
    }
  }
  return shown;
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
  PnChartLayout *layout = &chart->layout;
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
      widest = fmax(widest, pn_chart_measure(PN_FACE_DETAIL, pn_chart_get_name(chart, i)));
  return CLAMP(ceil(PN_LEAST_PAPER_PLOT + PN_LEGEND_KEY + widest + 1), PICTURE_WIDTH, MOST_PICTURE_WIDTH);
}

static double get_picture_height(const PnChart *chart) {
  guint n_shown = 0;
  for (guint i = 0; i < chart->curves->len; i++)
    n_shown += pn_chart_is_shown(chart, i);
  return CLAMP((n_shown + 2) * PN_LEGEND_ROW, PICTURE_HEIGHT, MOST_PICTURE_HEIGHT);
}

static void draw_on_paper(cairo_t *cr, gconstpointer chart) {
  pn_chart_draw((PnChart *)chart, cr, get_picture_width(chart), get_picture_height(chart),
                PN_NET_STYLE_PAPER);
}

PnPicture pn_chart_get_picture(PnChart *chart) {
  return (PnPicture){get_picture_width(chart), get_picture_height(chart), draw_on_paper, chart};
}
