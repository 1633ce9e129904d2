/* The values under the pointer. */
#include "render/pn-chart-private.h"

#include "base/pn-number.h"
#include "render/pn-trace.h"

#define DIGITS 6
#define PADDING 6.0
#define KEY_WIDTH 22.0
#define DISTANCE 12.0
/* Series may have points at different x. Which to read goes mostly by x. */
#define WEIGHT_OF_Y 0.15

typedef struct {
  PnShownSeries item; /* with no series for a line that only has text */
  char *name, *value;
  PnPoint position;
} Line;

static void clear_line(gpointer data) {
  Line *line = data;
  g_free(line->name);
  g_free(line->value);
}

static void add_line(GArray *lines, const char *name, char *value, PnPoint position) {
  Line line = {.name = g_strdup(name != NULL ? name : ""), .value = value, .position = position};
  g_array_append_val(lines, line);
}

static PnPoint locate(const PnChartLayout *layout, double x, double y) {
  return (PnPoint){pn_axis_get_position(&layout->x, x), pn_axis_get_position(&layout->y, y)};
}

static gboolean is_in_view(const PnAxis *axis, double value) {
  return value >= axis->least && value <= axis->most;
}

/* The point in view that is nearest in x alone; -1 if there is none. */
static gint64 find_nearest_point(const PnSeries *series, const PnAxis *axis, double x) {
  gint64 nearest = -1;
  for (guint k = 0; k < series->n_points; k++)
    if (!isnan(series->y[k]) && is_in_view(axis, series->x[k]) &&
        (nearest < 0 || fabs(series->x[k] - x) < fabs(series->x[nearest] - x)))
      nearest = k;
  return nearest;
}

static double find_nearest_x(const PnChart *chart, const GArray *shown, PnPoint point) {
  const PnChartLayout *layout = &chart->layout;
  double nearest = NAN, least = INFINITY;
  for (guint i = 0; i < shown->len; i++) {
    const PnSeries *series = g_array_index(shown, PnShownSeries, i).series;
    gint64 k = find_nearest_point(series, &layout->x, pn_axis_get_value(&layout->x, point.x));
    if (k < 0)
      continue;
    PnPoint at = locate(layout, series->x[k], series->y[k]);
    double distance = fabs(at.x - point.x) + WEIGHT_OF_Y * fmin(fabs(at.y - point.y), layout->height);
    if (distance < least) {
      least = distance;
      nearest = series->x[k];
    }
  }
  return nearest;
}

/* The last point at x, which is the value after a jump; -1 if the series has none. */
static gint64 find_point(const PnSeries *series, double x) {
  gint64 found = -1;
  for (guint k = 0; k < series->n_points; k++) {
    gboolean holds = series->style == PN_SERIES_STAIRS && k + 1 < series->n_points && series->x[k] <= x &&
                     x < series->x[k + 1];
    if ((series->x[k] == x || holds) && !isnan(series->y[k]))
      found = k;
  }
  return found;
}

static char *describe_point(const PnSeries *series, guint k) {
  g_autofree char *value = pn_double_to_display(series->y[k], DIGITS);
  if (series->low == NULL || series->high == NULL || isnan(series->low[k]))
    return g_steal_pointer(&value);
  g_autofree char *low = pn_double_to_display(series->low[k], DIGITS);
  g_autofree char *high = pn_double_to_display(series->high[k], DIGITS);
  return g_strdup_printf("%s [%s, %s]", value, low, high);
}

static void read_series(const PnChart *chart, PnPoint point, GArray *lines) {
  g_autoptr(GArray) shown = pn_chart_list_shown(chart);
  double x = find_nearest_x(chart, shown, point);
  if (isnan(x))
    return;
  PnPoint column = {pn_axis_get_position(&chart->layout.x, x), NAN};
  if (x > -0.5 && x < chart->n_categories - 0.5)
    add_line(lines, pn_plot_get_categories(chart->plot)[lround(x)], g_strdup(""), column);
  else
    add_line(lines, pn_plot_get_x_title(chart->plot), pn_double_to_display(x, DIGITS), column);
  for (guint i = 0; i < shown->len; i++) {
    const PnShownSeries *item = &g_array_index(shown, PnShownSeries, i);
    gint64 k = find_point(item->series, x);
    if (k < 0)
      continue;
    const char *name = item->series->name;
    add_line(lines, name != NULL && *name != '\0' ? name : pn_chart_get_name(chart, item->curve),
             describe_point(item->series, (guint)k), locate(&chart->layout, x, item->series->y[k]));
    g_array_index(lines, Line, lines->len - 1).item = *item;
  }
}

static guint find_cell(const double *values, guint n, double value) {
  guint nearest = 0;
  for (guint i = 1; i < n; i++)
    if (fabs(values[i] - value) < fabs(values[nearest] - value))
      nearest = i;
  return nearest;
}

static void read_cell(const PnChart *chart, const PnHeatMap *map, PnPoint point, GArray *lines) {
  const PnChartLayout *layout = &chart->layout;
  if (map->n_x == 0 || map->n_y == 0)
    return;
  guint column = find_cell(map->x, map->n_x, pn_axis_get_value(&layout->x, point.x));
  guint row = find_cell(map->y, map->n_y, pn_axis_get_value(&layout->y, point.y));
  double z = map->z[(gsize)row * map->n_x + column];
  PnPoint at = locate(layout, map->x[column], map->y[row]), nowhere = {NAN, NAN};
  add_line(lines, pn_plot_get_x_title(chart->plot), pn_double_to_display(map->x[column], DIGITS), at);
  add_line(lines, pn_plot_get_y_title(chart->plot), pn_double_to_display(map->y[row], DIGITS), nowhere);
  add_line(lines, map->name, isnan(z) ? g_strdup("–") : pn_double_to_display(z, DIGITS), nowhere);
}

/* The first line says where, and the others what. */
static GArray *read_lines(const PnChart *chart, PnPoint point) {
  GArray *lines = g_array_new(FALSE, FALSE, sizeof(Line));
  g_array_set_clear_func(lines, clear_line);
  const PnHeatMap *map = pn_plot_get_heat_map(chart->plot);
  if (!pn_box_holds(pn_box_grow(chart->layout.frame, 2), point))
    return lines;
  if (map != NULL)
    read_cell(chart, map, point, lines);
  else
    read_series(chart, point, lines);
  return lines;
}

char *pn_chart_read_out(const PnChart *chart, PnPoint point) {
  g_autoptr(GArray) lines = read_lines(chart, point);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    g_string_append_printf(text, "%s%s%s%s", i > 0 ? "\n" : "", line->name,
                           *line->name != '\0' && *line->value != '\0' ? ": " : "", line->value);
  }
  return g_string_free(text, lines->len == 0);
}

static void draw_targets(const PnChart *chart, cairo_t *cr, const GArray *lines) {
  const PnChartLayout *layout = &chart->layout;
  const PnNetPalette *palette = pn_net_palette_get(layout->style);
  if (pn_plot_get_heat_map(chart->plot) == NULL) {
    cairo_move_to(cr, floor(g_array_index(lines, Line, 0).position.x) + 0.5, layout->frame.y0);
    cairo_rel_line_to(cr, 0, layout->frame.y1 - layout->frame.y0);
    pn_net_palette_use(cr, palette->ink, 0.35);
    cairo_stroke(cr);
  }
  cairo_set_line_width(cr, 1.6);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    const PnSeries *series = line->item.series;
    if (!pn_box_holds(pn_box_grow(layout->frame, 1), line->position) ||
        (series && series->style == PN_SERIES_BARS))
      continue;
    pn_trace_circle(cr, line->position, 3.5);
    pn_net_palette_use(cr, palette->background, 1);
    cairo_fill_preserve(cr);
    pn_net_palette_use(cr, series != NULL ? pn_chart_get_colour(chart, &line->item) : palette->ink, 1);
    cairo_stroke(cr);
  }
  cairo_set_line_width(cr, 1);
}

/* Where there is no room for all, drops the values farthest from the pointer. */
static void keep_nearest(GArray *lines, guint most, PnPoint point) {
  while (lines->len > most) {
    guint farthest = 1;
    for (guint i = 2; i < lines->len; i++)
      if (!(fabs(g_array_index(lines, Line, i).position.y - point.y) <
            fabs(g_array_index(lines, Line, farthest).position.y - point.y)))
        farthest = i;
    g_array_remove_index(lines, farthest);
  }
}

static double get_indent(const Line *line) {
  return line->item.series != NULL ? KEY_WIDTH + PADDING : 0;
}

static PnBox place_box(const PnChartLayout *layout, const GArray *lines, PnPoint point) {
  double width = 0, height = lines->len * PN_TEXT_HEIGHT + PADDING;
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    width = fmax(width, get_indent(line) + pn_chart_measure(PN_FACE_DETAIL, line->name) + 2 * PADDING +
                            pn_chart_measure(PN_FACE_DETAIL, line->value) + 1);
  }
  width = ceil(fmin(width + 2 * PADDING, layout->width - 2));
  double x = point.x + DISTANCE + width < layout->width ? point.x + DISTANCE : point.x - DISTANCE - width;
  x = floor(fmax(x, 0)) + 0.5;
  double y = floor(fmax(fmin(point.y + DISTANCE, layout->height - height - 2), 0)) + 0.5;
  return (PnBox){x, y, x + width, y + height};
}

void pn_chart_draw_read_out(PnChart *chart, cairo_t *cr, PnPoint point) {
  const PnChartLayout *layout = &chart->layout;
  const PnNetPalette *palette = pn_net_palette_get(layout->style);
  g_autoptr(GArray) lines = read_lines(chart, point);
  if (lines->len == 0)
    return;
  cairo_save(cr);
  cairo_set_line_width(cr, 1);
  draw_targets(chart, cr, lines);
  keep_nearest(lines, (guint)fmax((layout->height - 2 * PADDING) / PN_TEXT_HEIGHT, 3), point);
  PnBox box = place_box(layout, lines, point);
  pn_trace_rounded(cr, box, 5);
  pn_net_palette_use(cr, palette->background, 0.94);
  cairo_fill_preserve(cr);
  pn_net_palette_use(cr, palette->ink, 0.3);
  cairo_stroke(cr);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    PnPoint left = {box.x0 + PADDING, box.y0 + PADDING / 2 + (i + 0.5) * PN_TEXT_HEIGHT};
    if (line->item.series != NULL)
      pn_chart_draw_key(chart, cr, &line->item, left, KEY_WIDTH);
    left.x += get_indent(line);
    pn_net_palette_use(cr, palette->ink, 1);
    pn_chart_write(chart, cr, PN_FACE_DETAIL, line->name, left, 0,
                   box.x1 - left.x - 2 * PADDING - pn_chart_measure(PN_FACE_DETAIL, line->value));
    pn_chart_write(chart, cr, PN_FACE_DETAIL, line->value, (PnPoint){box.x1 - PADDING, left.y}, 1, INFINITY);
  }
  cairo_restore(cr);
}

/* Brings `best` nearer to `from`, among the values at least a pixel from it in that direction. */
static void approach(const PnAxis *axis, const double *values, guint n, double from, int direction,
                     double *best) {
  for (guint k = 0; k < n && direction != 0; k++) {
    double position = pn_axis_get_position(axis, values[k]);
    if (is_in_view(axis, values[k]) && (position - from) * direction >= 1 &&
        (*best == from || fabs(position - from) < fabs(*best - from)))
      *best = position;
  }
}

PnPoint pn_chart_step(const PnChart *chart, PnPoint point, int dx, int dy) {
  const PnChartLayout *layout = &chart->layout;
  const PnHeatMap *map = pn_plot_get_heat_map(chart->plot);
  PnPoint next = point;
  if (map != NULL) {
    approach(&layout->x, map->x, map->n_x, point.x, dx, &next.x);
    approach(&layout->y, map->y, map->n_y, point.y, dy, &next.y);
    return next;
  }
  g_autoptr(GArray) shown = pn_chart_list_shown(chart);
  for (guint i = 0; i < shown->len; i++) {
    const PnSeries *series = g_array_index(shown, PnShownSeries, i).series;
    approach(&layout->x, series->x, series->n_points, point.x, dx, &next.x);
  }
  return next;
}
