#include "render/plot/pn-read-out.h"

#include "base/pn-number.h"
#include "render/pn-outline.h"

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

static PnPoint locate(const PnPlotArea *area, double x, double y) {
  return (PnPoint){pn_axis_get_position(&area->x, x), pn_axis_get_position(&area->y, y)};
}

static gboolean is_in_view(const PnAxis *axis, double value) {
  return value >= axis->least && value <= axis->most;
}

static gboolean is_nearer(const PnAxis *axis, double value, double other, double to) {
  return axis->logarithmic ? fabs(log(value / to)) < fabs(log(other / to))
                           : fabs(value - to) < fabs(other - to);
}

/* The point in view that is nearest in x alone; -1 if there is none. */
static gint64 find_nearest_point(const PnSeries *series, const PnAxis *axis, double x) {
  gint64 nearest = -1;
  for (guint k = 0; k < series->n_points; k++)
    if (!isnan(series->y[k]) && is_in_view(axis, series->x[k]) &&
        (nearest < 0 || is_nearer(axis, series->x[k], series->x[nearest], x)))
      nearest = k;
  return nearest;
}

static double find_nearest_x(const PnPlotArea *area, PnPoint point) {
  double nearest = NAN, least = INFINITY;
  for (guint i = 0; i < area->shown->len; i++) {
    const PnSeries *series = g_array_index(area->shown, PnShownSeries, i).series;
    gint64 k = find_nearest_point(series, &area->x, pn_axis_get_value(&area->x, point.x));
    if (k < 0)
      continue;
    PnPoint at = locate(area, series->x[k], series->y[k]);
    double distance = fabs(at.x - point.x) + WEIGHT_OF_Y * fmin(fabs(at.y - point.y), area->height);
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

static void read_series(const PnPlotArea *area, PnPoint point, GArray *lines) {
  double x = find_nearest_x(area, point);
  if (isnan(x))
    return;
  PnPoint column = {pn_axis_get_position(&area->x, x), NAN};
  if (x > -0.5 && x < area->n_categories - 0.5)
    add_line(lines, pn_plot_get_categories(area->plot)[lround(x)], g_strdup(""), column);
  else
    add_line(lines, pn_plot_get_x_title(area->plot), pn_double_to_display(x, DIGITS), column);
  for (guint i = 0; i < area->shown->len; i++) {
    const PnShownSeries *item = &g_array_index(area->shown, PnShownSeries, i);
    gint64 k = find_point(item->series, x);
    if (k < 0)
      continue;
    const char *name = item->series->name;
    add_line(lines, name != NULL && *name != '\0' ? name : item->head->name,
             describe_point(item->series, (guint)k), locate(area, x, item->series->y[k]));
    g_array_index(lines, Line, lines->len - 1).item = *item;
  }
}

static guint find_cell(const PnAxis *axis, const double *values, guint n, double position) {
  double value = pn_axis_get_value(axis, position);
  guint nearest = 0;
  for (guint i = 1; i < n; i++)
    if (is_nearer(axis, values[i], values[nearest], value))
      nearest = i;
  return nearest;
}

static void read_cell(const PnPlotArea *area, const PnHeatMap *map, PnPoint point, GArray *lines) {
  if (map->n_x == 0 || map->n_y == 0)
    return;
  guint column = find_cell(&area->x, map->x, map->n_x, point.x);
  guint row = find_cell(&area->y, map->y, map->n_y, point.y);
  double z = map->z[(gsize)row * map->n_x + column];
  PnPoint at = locate(area, map->x[column], map->y[row]), nowhere = {NAN, NAN};
  add_line(lines, pn_plot_get_x_title(area->plot), pn_double_to_display(map->x[column], DIGITS), at);
  add_line(lines, pn_plot_get_y_title(area->plot), pn_double_to_display(map->y[row], DIGITS), nowhere);
  add_line(lines, map->name, isnan(z) ? g_strdup("–") : pn_double_to_display(z, DIGITS), nowhere);
}

/* The first line says where, and the others what. */
static GArray *read_lines(const PnPlotArea *area, PnPoint point) {
  GArray *lines = g_array_new(FALSE, FALSE, sizeof(Line));
  g_array_set_clear_func(lines, clear_line);
  const PnHeatMap *map = pn_plot_get_heat_map(area->plot);
  if (!pn_box_holds(pn_box_grow(area->frame, 2), point))
    return lines;
  if (map != NULL)
    read_cell(area, map, point, lines);
  else
    read_series(area, point, lines);
  return lines;
}

char *pn_read_out_describe(const PnPlotArea *area, PnPoint point) {
  g_autoptr(GArray) lines = read_lines(area, point);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    g_string_append_printf(text, "%s%s%s%s", i > 0 ? "\n" : "", line->name,
                           *line->name != '\0' && *line->value != '\0' ? ": " : "", line->value);
  }
  return g_string_free(text, lines->len == 0);
}

static void draw_targets(const PnPlotArea *area, cairo_t *cr, const GArray *lines) {
  const PnNetPalette *palette = pn_net_palette_get(area->style);
  if (pn_plot_get_heat_map(area->plot) == NULL) {
    cairo_move_to(cr, floor(g_array_index(lines, Line, 0).position.x) + 0.5, area->frame.y0);
    cairo_rel_line_to(cr, 0, area->frame.y1 - area->frame.y0);
    pn_net_palette_use(cr, palette->ink, 0.35);
    cairo_stroke(cr);
  }
  cairo_set_line_width(cr, 1.6);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    const PnSeries *series = line->item.series;
    if (!pn_box_holds(pn_box_grow(area->frame, 1), line->position) ||
        (series && series->style == PN_SERIES_BARS))
      continue;
    pn_outline_circle(cr, line->position, 3.5);
    pn_net_palette_use(cr, palette->background, 1);
    cairo_fill_preserve(cr);
    pn_net_palette_use(cr, series != NULL ? pn_plot_area_get_colour(area, &line->item) : palette->ink, 1);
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

static PnBox place_box(const PnPlotArea *area, const GArray *lines, PnPoint point) {
  double width = 0, height = lines->len * PN_LINE_HEIGHT + PADDING;
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    width = fmax(width, get_indent(line) + pn_lettering_measure_line(PN_FACE_DETAIL, line->name) +
                            2 * PADDING + pn_lettering_measure_line(PN_FACE_DETAIL, line->value) + 1);
  }
  width = ceil(fmin(width + 2 * PADDING, area->width - 2));
  double x = point.x + DISTANCE + width < area->width ? point.x + DISTANCE : point.x - DISTANCE - width;
  x = floor(fmax(x, 0)) + 0.5;
  double y = floor(fmax(fmin(point.y + DISTANCE, area->height - height - 2), 0)) + 0.5;
  return (PnBox){x, y, x + width, y + height};
}

void pn_read_out_draw(const PnPlotArea *area, PnLettering *lettering, cairo_t *cr, PnPoint point) {
  const PnNetPalette *palette = pn_net_palette_get(area->style);
  g_autoptr(GArray) lines = read_lines(area, point);
  if (lines->len == 0)
    return;
  cairo_save(cr);
  cairo_set_line_width(cr, 1);
  draw_targets(area, cr, lines);
  keep_nearest(lines, (guint)fmax((area->height - 2 * PADDING) / PN_LINE_HEIGHT, 3), point);
  PnBox box = place_box(area, lines, point);
  pn_outline_rounded(cr, box, 5);
  pn_net_palette_use(cr, palette->background, 0.94);
  cairo_fill_preserve(cr);
  pn_net_palette_use(cr, palette->ink, 0.3);
  cairo_stroke(cr);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    PnPoint left = {box.x0 + PADDING, box.y0 + PADDING / 2 + (i + 0.5) * PN_LINE_HEIGHT};
    if (line->item.series != NULL)
      pn_plot_area_draw_key(area, cr, &line->item, left, KEY_WIDTH);
    left.x += get_indent(line);
    pn_net_palette_use(cr, palette->ink, 1);
    pn_lettering_draw_line(lettering, cr, PN_FACE_DETAIL, line->name, left, 0,
                           box.x1 - left.x - 2 * PADDING -
                               pn_lettering_measure_line(PN_FACE_DETAIL, line->value));
    pn_lettering_draw_line(lettering, cr, PN_FACE_DETAIL, line->value, (PnPoint){box.x1 - PADDING, left.y}, 1,
                           INFINITY);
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

PnPoint pn_read_out_step(const PnPlotArea *area, PnPoint point, int dx, int dy) {
  const PnHeatMap *map = pn_plot_get_heat_map(area->plot);
  PnPoint next = point;
  if (map != NULL) {
    approach(&area->x, map->x, map->n_x, point.x, dx, &next.x);
    approach(&area->y, map->y, map->n_y, point.y, dy, &next.y);
    return next;
  }
  for (guint i = 0; i < area->shown->len; i++) {
    const PnSeries *series = g_array_index(area->shown, PnShownSeries, i).series;
    approach(&area->x, series->x, series->n_points, point.x, dx, &next.x);
  }
  return next;
}
