/* The numbers of a plot as a table. */
#include "render/table/pn-table-text.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  const double *values;
  guint n;
  gboolean named; /* by the plot's categories */
} Column;

typedef struct {
  PnPlot *plot;
  GArray *columns;
  guint n_categories;
} Source;

static void free_source(gpointer data) {
  Source *source = data;
  pn_plot_unref(source->plot);
  g_array_unref(source->columns);
  g_free(source);
}

static PnCell get_point(guint row, guint index, gpointer data) {
  const Source *source = data;
  const Column *column = &g_array_index(source->columns, Column, index);
  double value = row < column->n ? column->values[row] : NAN;
  if (column->named && value > -0.5 && value < source->n_categories - 0.5)
    return pn_cell_text(pn_plot_get_categories(source->plot)[lround(value)]);
  return pn_cell_number(value);
}

static PnCell get_heat(guint row, guint column, gpointer data) {
  const PnHeatMap *map = pn_plot_get_heat_map(((const Source *)data)->plot);
  return pn_cell_number(column == 0   ? map->x[row % map->n_x]
                        : column == 1 ? map->y[row / map->n_x]
                                      : map->z[row]);
}

static const char *or_else(const char *text, const char *fallback) {
  return text != NULL && *text != '\0' ? text : fallback;
}

static void add_column(PnTable *table, Source *source, const char *title, Column column) {
  pn_table_add_column(table, title, column.named ? PN_COLUMN_TEXT : PN_COLUMN_NUMBER);
  g_array_append_val(source->columns, column);
}

static gboolean share_x(const PnSeries *a, const PnSeries *b) {
  if (a == NULL || a->n_points != b->n_points)
    return FALSE;
  for (guint k = 0; k < a->n_points; k++)
    if (a->x[k] != b->x[k] && !(isnan(a->x[k]) && isnan(b->x[k])))
      return FALSE;
  return TRUE;
}

/* Returns the number of rows. */
static guint add_series(PnTable *table, Source *source) {
  const PnSeries *before = NULL;
  const char *curve = NULL;
  guint n_rows = 0;
  for (guint i = 0; i < pn_plot_get_n_series(source->plot); i++) {
    const PnSeries *series = pn_plot_get_series(source->plot, i);
    guint n = series->n_points;
    if (!series->companion || curve == NULL)
      curve = or_else(series->name, or_else(pn_plot_get_y_title(source->plot), "y"));
    const char *name = or_else(series->name, curve);
    if (!share_x(before, series))
      add_column(table, source, or_else(pn_plot_get_x_title(source->plot), "x"),
                 (Column){series->x, n, source->n_categories > 0});
    g_autofree char *atoms = g_strdup_printf(_("%s (atoms)"), name);
    add_column(table, source, series->style == PN_SERIES_ATOMS && g_str_equal(name, curve) ? atoms : name,
               (Column){series->y, n});
    if (series->low != NULL && series->high != NULL) {
      g_autofree char *low = g_strdup_printf(_("%s (low)"), name);
      g_autofree char *high = g_strdup_printf(_("%s (high)"), name);
      add_column(table, source, low, (Column){series->low, n});
      add_column(table, source, high, (Column){series->high, n});
    }
    n_rows = MAX(n_rows, n);
    before = series;
  }
  return n_rows;
}

PnTable *pn_plot_tabulate(const PnPlot *plot) {
  PnTable *table = pn_table_new(pn_plot_get_id(plot), pn_plot_get_title(plot));
  const char *const *categories = pn_plot_get_categories(plot);
  const PnHeatMap *map = pn_plot_get_heat_map(plot);
  Source *source = g_new(Source, 1);
  *source = (Source){pn_plot_ref((PnPlot *)plot), g_array_new(FALSE, FALSE, sizeof(Column)),
                     categories != NULL ? g_strv_length((GStrv)categories) : 0};
  if (map != NULL) {
    pn_table_add_column(table, or_else(pn_plot_get_x_title(plot), "x"), PN_COLUMN_NUMBER);
    pn_table_add_column(table, or_else(pn_plot_get_y_title(plot), "y"), PN_COLUMN_NUMBER);
    pn_table_add_column(table, or_else(map->name, "z"), PN_COLUMN_NUMBER);
    pn_table_set_source(table, map->n_x * map->n_y, get_heat, source, free_source);
  } else {
    guint n_rows = add_series(table, source);
    pn_table_set_source(table, n_rows, get_point, source, free_source);
  }
  return table;
}
