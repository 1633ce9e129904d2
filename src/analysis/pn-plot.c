#include "analysis/pn-plot.h"

#include <string.h>

struct PnPlot {
  const char *id, *title, *x_title, *y_title;
  GArray *series;
  PnHeatMap heat_map; /* z is NULL if there is none */
  GStrv categories;
  gboolean logarithmic, log_x, log_y;
  GPtrArray *owned; /* every text and array above */
};

static const char *keep_text(PnPlot *plot, const char *text) {
  char *copy = g_strdup(text != NULL ? text : "");
  g_ptr_array_add(plot->owned, copy);
  return copy;
}

static const double *keep_numbers(PnPlot *plot, const double *numbers, gsize n) {
  if (numbers == NULL)
    return NULL;
  double *copy = memcpy(g_new(double, n + 1), numbers, n * sizeof *numbers);
  g_ptr_array_add(plot->owned, copy);
  return copy;
}

PnPlot *pn_plot_new(const char *id, const char *title, const char *x_title, const char *y_title) {
  PnPlot *plot = g_atomic_rc_box_new0(PnPlot);
  plot->owned = g_ptr_array_new_with_free_func(g_free);
  plot->series = g_array_new(FALSE, FALSE, sizeof(PnSeries));
  plot->id = keep_text(plot, id);
  plot->title = keep_text(plot, title);
  plot->x_title = keep_text(plot, x_title);
  plot->y_title = keep_text(plot, y_title);
  return plot;
}

PnPlot *pn_plot_ref(PnPlot *plot) {
  return g_atomic_rc_box_acquire(plot);
}

static void plot_clear(gpointer data) {
  PnPlot *plot = data;
  g_ptr_array_unref(plot->owned);
  g_array_unref(plot->series);
  g_strfreev(plot->categories);
}

void pn_plot_unref(PnPlot *plot) {
  if (plot != NULL)
    g_atomic_rc_box_release_full(plot, plot_clear);
}

void pn_plot_add_series(PnPlot *plot, const PnSeries *series) {
  PnSeries copy = *series;
  g_autofree char *position = g_strdup_printf("#%u", plot->series->len);
  copy.id = keep_text(plot, series->id != NULL ? series->id : position);
  copy.name = keep_text(plot, series->name);
  copy.x = keep_numbers(plot, series->x, series->n_points);
  copy.y = keep_numbers(plot, series->y, series->n_points);
  copy.low = keep_numbers(plot, series->low, series->n_points);
  copy.high = keep_numbers(plot, series->high, series->n_points);
  g_array_append_val(plot->series, copy);
}

void pn_plot_set_heat_map(PnPlot *plot, const PnHeatMap *map) {
  plot->heat_map = *map;
  plot->heat_map.name = keep_text(plot, map->name);
  plot->heat_map.x = keep_numbers(plot, map->x, map->n_x);
  plot->heat_map.y = keep_numbers(plot, map->y, map->n_y);
  plot->heat_map.z = keep_numbers(plot, map->z, (gsize)map->n_x * map->n_y);
}

void pn_plot_set_categories(PnPlot *plot, const char *const *names) {
  g_strfreev(plot->categories);
  plot->categories = g_strdupv((GStrv)names);
}

void pn_plot_set_logarithmic(PnPlot *plot, gboolean logarithmic) {
  plot->logarithmic = logarithmic;
}

void pn_plot_set_log_spacing(PnPlot *plot, gboolean x, gboolean y) {
  plot->log_x = x;
  plot->log_y = y;
}

const char *pn_plot_get_id(const PnPlot *plot) {
  return plot->id;
}

const char *pn_plot_get_title(const PnPlot *plot) {
  return plot->title;
}

const char *pn_plot_get_x_title(const PnPlot *plot) {
  return plot->x_title;
}

const char *pn_plot_get_y_title(const PnPlot *plot) {
  return plot->y_title;
}

guint pn_plot_get_n_series(const PnPlot *plot) {
  return plot->series->len;
}

const PnSeries *pn_plot_get_series(const PnPlot *plot, guint index) {
  return &g_array_index(plot->series, PnSeries, index);
}

const PnHeatMap *pn_plot_get_heat_map(const PnPlot *plot) {
  return plot->heat_map.z != NULL ? &plot->heat_map : NULL;
}

const char *const *pn_plot_get_categories(const PnPlot *plot) {
  return (const char *const *)plot->categories;
}

gboolean pn_plot_is_logarithmic(const PnPlot *plot) {
  return plot->logarithmic;
}

gboolean pn_plot_has_log_x(const PnPlot *plot) {
  return plot->log_x;
}

gboolean pn_plot_has_log_y(const PnPlot *plot) {
  return plot->log_y;
}
