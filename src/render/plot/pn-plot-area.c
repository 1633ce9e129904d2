#include "render/plot/pn-plot-area.h"

#include "render/plot/pn-decimator.h"
#include "render/pn-series-look.h"

#define LINE_WIDTH 1.8
#define SYMBOL_RADIUS 3.2
#define BAR_SHARE 0.82
#define WIDEST_BAR 72.0
/* Past this many in view, a sample stands for its neighbours; zooming in brings those out. */
#define MOST_CELLS_A_SIDE 120

typedef struct {
  const PnPlotArea *area;
  cairo_t *cr;
  const PnShownSeries *item;
  guint n_bar_series, bar_index; /* bars of several series stand side by side */
} Brush;

double pn_series_get_pitch(const PnSeries *series) {
  double pitch = INFINITY;
  for (guint i = 1; i < series->n_points; i++) {
    double distance = fabs(series->x[i] - series->x[i - 1]);
    if (distance > 0 && distance < pitch)
      pitch = distance;
  }
  return isfinite(pitch) ? pitch : 1;
}

guint32 pn_plot_area_get_colour(const PnPlotArea *area, const PnShownSeries *item) {
  return item->head->reference ? pn_net_palette_get(area->style)->ink
                               : pn_look_get_colour(item->look, area->style);
}

static void use_colour(const Brush *brush, double alpha) {
  pn_net_palette_use(brush->cr, pn_plot_area_get_colour(brush->area, brush->item),
                     alpha * (brush->item->series->reference ? 0.55 : 1));
}

static PnPoint locate(const Brush *brush, double x, double y) {
  const PnPlotArea *area = brush->area;
  return (PnPoint){pn_axis_get_position(&area->x, x), pn_axis_get_position(&area->y, y)};
}

/* The position of y, held just outside the frame; what a log axis lacks lies below it. */
static double locate_within(const Brush *brush, double y) {
  const PnPlotArea *area = brush->area;
  double position = area->y.logarithmic && y <= 0 ? INFINITY : pn_axis_get_position(&area->y, y);
  return CLAMP(position, area->frame.y0 - 3, area->frame.y1 + 3);
}

static gboolean has_interval(const PnSeries *series, guint k) {
  return series->low != NULL && series->high != NULL && !isnan(series->low[k]) && !isnan(series->high[k]);
}

static void draw_band(const Brush *brush) {
  const PnSeries *series = brush->item->series;
  PnBox frame = brush->area->frame;
  for (guint k = 1; k < series->n_points; k++) {
    double x0 = locate(brush, series->x[k - 1], 1).x, x1 = locate(brush, series->x[k], 1).x;
    if (!has_interval(series, k - 1) || !has_interval(series, k) || !(x1 >= frame.x0 && x0 <= frame.x1))
      continue;
    guint end = series->style == PN_SERIES_STAIRS ? k - 1 : k;
    x0 = fmax(x0, -1e6);
    x1 = fmin(x1, 1e6);
    cairo_move_to(brush->cr, x0, locate_within(brush, series->low[k - 1]));
    cairo_line_to(brush->cr, x1, locate_within(brush, series->low[end]));
    cairo_line_to(brush->cr, x1, locate_within(brush, series->high[end]));
    cairo_line_to(brush->cr, x0, locate_within(brush, series->high[k - 1]));
    cairo_close_path(brush->cr);
  }
  use_colour(brush, 0.2);
  cairo_fill(brush->cr);
}

static void stroke_line(const Brush *brush) {
  use_colour(brush, 1);
  cairo_set_line_width(brush->cr, brush->item->series->reference ? 0.7 * LINE_WIDTH : LINE_WIDTH);
  cairo_set_line_join(brush->cr, CAIRO_LINE_JOIN_BEVEL);
  pn_look_set_dash(brush->cr, brush->item->look);
  cairo_stroke(brush->cr);
  cairo_set_dash(brush->cr, NULL, 0, 0);
}

static void draw_symbol(const Brush *brush, PnPoint centre, double radius) {
  gboolean on_heat = pn_plot_get_heat_map(brush->area->plot) != NULL;
  if (!pn_box_holds(pn_box_grow(brush->area->frame, 1), centre))
    return;
  pn_look_trace_symbol(brush->cr, brush->item->look, centre, on_heat ? 1.5 * radius : radius);
  if (on_heat) {
    cairo_set_source_rgb(brush->cr, 1, 1, 1);
    cairo_fill_preserve(brush->cr);
    cairo_set_source_rgb(brush->cr, 0, 0, 0);
    cairo_stroke(brush->cr);
  } else {
    use_colour(brush, 1);
    cairo_fill(brush->cr);
  }
}

static void draw_line(const Brush *brush) {
  const PnSeries *series = brush->item->series;
  const PnPlotArea *area = brush->area;
  if (series->low != NULL)
    draw_band(brush);
  PnDecimator line = {brush->cr, pn_box_grow(area->frame, 4), area->style == PN_NET_STYLE_PAPER ? 0.25 : 1};
  PnPoint before = {NAN, NAN};
  for (guint k = 0; k < series->n_points; k++) {
    PnPoint point = locate(brush, series->x[k], series->y[k]);
    if (series->style == PN_SERIES_STAIRS)
      pn_decimator_add(&line, (PnPoint){point.x, before.y});
    pn_decimator_add(&line, point);
    before = point;
  }
  pn_decimator_end(&line);
  stroke_line(brush);
}

/* A point of a line with no neighbour to be joined to would not show. */
static void draw_lone_points(const Brush *brush) {
  const PnSeries *series = brush->item->series;
  for (guint k = 0; k < series->n_points; k++)
    if (isfinite(series->y[k]) && (k == 0 || !isfinite(series->y[k - 1])) &&
        (k + 1 == series->n_points || !isfinite(series->y[k + 1])))
      draw_symbol(brush, locate(brush, series->x[k], series->y[k]), 0.7 * SYMBOL_RADIUS);
}

static void trace_whisker(const Brush *brush, guint k, double x) {
  const PnSeries *series = brush->item->series;
  if (!has_interval(series, k))
    return;
  double ends[] = {locate_within(brush, series->low[k]), locate_within(brush, series->high[k])};
  cairo_move_to(brush->cr, x, ends[0]);
  cairo_line_to(brush->cr, x, ends[1]);
  for (guint i = 0; i < 2; i++) {
    cairo_move_to(brush->cr, x - SYMBOL_RADIUS, ends[i]);
    cairo_rel_line_to(brush->cr, 2 * SYMBOL_RADIUS, 0);
  }
}

static void draw_stems(const Brush *brush) {
  const PnSeries *series = brush->item->series;
  PnBox frame = brush->area->frame;
  for (guint k = 0; k < series->n_points; k++) {
    double x = locate(brush, series->x[k], 1).x;
    if (!(x >= frame.x0 - 1 && x <= frame.x1 + 1) || isnan(series->y[k]))
      continue;
    trace_whisker(brush, k, x);
    if (series->style == PN_SERIES_ATOMS) {
      cairo_move_to(brush->cr, x, locate_within(brush, 0));
      cairo_line_to(brush->cr, x, locate_within(brush, series->y[k]));
    }
  }
  use_colour(brush, 1);
  cairo_set_line_width(brush->cr, series->style == PN_SERIES_ATOMS ? LINE_WIDTH : 1.1);
  cairo_stroke(brush->cr);
}

static void draw_symbols(const Brush *brush) {
  const PnSeries *series = brush->item->series;
  PnPoint before = {NAN, NAN};
  for (guint k = 0; k < series->n_points; k++) {
    PnPoint point = locate(brush, series->x[k], series->y[k]);
    if (pn_point_distance(point, before) < 0.5)
      continue;
    draw_symbol(brush, point, series->n_points == 1 ? 1.3 * SYMBOL_RADIUS : SYMBOL_RADIUS);
    before = point;
  }
}

static void draw_bar(const Brush *brush, PnBox box) {
  cairo_rectangle(brush->cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
  use_colour(brush, 1);
  cairo_fill(brush->cr);
  pn_net_palette_use(brush->cr, pn_net_palette_get(brush->area->style)->background, 0.7);
  pn_look_hatch(brush->cr, brush->item->look, box);
}

static void draw_bars(const Brush *brush) {
  const PnSeries *series = brush->item->series;
  const PnPlotArea *area = brush->area;
  double pitch = brush->area->n_categories > 0 ? 1 : pn_series_get_pitch(series);
  pitch *= (area->x.to - area->x.from) / (area->x.most - area->x.least);
  double width = pitch * BAR_SHARE / brush->n_bar_series;
  width = brush->area->n_categories > 0 ? fmin(width, WIDEST_BAR) : fmin(width, 1e5);
  double shift = (brush->bar_index - (brush->n_bar_series - 1) / 2.0) * width, half = fmax(width, 0.75) / 2;
  double base = locate_within(brush, 0);
  PnBox before = PN_BOX_EMPTY;
  for (guint k = 0; k < series->n_points; k++) {
    double x = locate(brush, series->x[k], 1).x + shift;
    if (!(x + half >= area->frame.x0 && x - half <= area->frame.x1) || isnan(series->y[k]))
      continue;
    PnBox box =
        pn_box_between((PnPoint){x - half, base}, (PnPoint){x + half, locate_within(brush, series->y[k])});
    /* Of thousands of bars most would be hidden behind the one before. */
    if (fabs(box.x0 - before.x0) < 0.5 && box.y0 > before.y0 - 0.5 && box.y1 < before.y1 + 0.5)
      continue;
    draw_bar(brush, before = box);
    trace_whisker(brush, k, x);
    pn_net_palette_use(brush->cr, pn_net_palette_get(area->style)->ink, 1);
    cairo_stroke(brush->cr);
  }
}

static void clip_to(cairo_t *cr, PnBox box) {
  cairo_rectangle(cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
  cairo_clip(cr);
}

/* Symbols are not clipped, so that one on the frame shows whole. */
static void draw_one(const Brush *brush) {
  PnSeriesStyle style = brush->item->series->style;
  gboolean joined = style == PN_SERIES_LINE || style == PN_SERIES_STAIRS;
  cairo_save(brush->cr);
  clip_to(brush->cr, pn_box_grow(brush->area->frame, joined ? 1 : 0));
  if (joined)
    draw_line(brush);
  else if (style == PN_SERIES_BARS)
    draw_bars(brush);
  else
    draw_stems(brush);
  cairo_restore(brush->cr);
  if (joined)
    draw_lone_points(brush);
  else if (style != PN_SERIES_BARS)
    draw_symbols(brush);
}

/* Bars lie at the back, then the curves of reference. */
static guint get_layer(const PnSeries *series) {
  return series->style == PN_SERIES_BARS ? 0 : series->reference ? 1 : 2;
}

void pn_plot_area_draw_series(const PnPlotArea *area, cairo_t *cr) {
  Brush brush = {area, cr};
  for (guint i = 0; i < area->shown->len; i++)
    brush.n_bar_series += g_array_index(area->shown, PnShownSeries, i).series->style == PN_SERIES_BARS;
  for (guint layer = 0; layer < 3; layer++) {
    for (guint i = 0; i < area->shown->len; i++) {
      brush.item = &g_array_index(area->shown, PnShownSeries, i);
      if (get_layer(brush.item->series) != layer)
        continue;
      draw_one(&brush);
      brush.bar_index++;
    }
  }
}

void pn_plot_area_draw_key(const PnPlotArea *area, cairo_t *cr, const PnShownSeries *item, PnPoint left,
                           double width) {
  Brush brush = {area, cr, item};
  PnPoint centre = {left.x + width / 2, left.y};
  cairo_save(cr);
  if (item->series->style == PN_SERIES_LINE || item->series->style == PN_SERIES_STAIRS) {
    cairo_move_to(cr, left.x, left.y);
    cairo_rel_line_to(cr, width, 0);
    stroke_line(&brush);
  } else if (item->series->style == PN_SERIES_BARS) {
    draw_bar(&brush, pn_box_around(centre, 8, 5));
  } else {
    pn_look_trace_symbol(cr, item->look, centre, 1.2 * SYMBOL_RADIUS);
    use_colour(&brush, 1);
    cairo_fill(cr);
  }
  cairo_restore(cr);
}

/* The cells of a heat map. They are rectangles and not an image, which viewers of SVG would blur. */

typedef struct {
  guint index;
  double from, to;
} Strip;

/* The columns or rows in view, ascending by position, each a little over the next to leave no seam. */
static GArray *list_strips(const PnAxis *axis, const double *values, guint n) {
  double low = fmin(axis->from, axis->to), high = fmax(axis->from, axis->to);
  gboolean backwards = n > 1 && (values[1] > values[0]) != (axis->to > axis->from);
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Strip));
  for (guint k = 0; k < n; k++) {
    guint i = backwards ? n - 1 - k : k;
    double a = pn_axis_get_position(axis, pn_axis_get_cell_edge(axis, values, n, i)),
           b = pn_axis_get_position(axis, pn_axis_get_cell_edge(axis, values, n, i + 1));
    Strip strip = {i, fmax(fmin(a, b), low), fmin(fmax(a, b) + 1, high)};
    if (strip.from < strip.to)
      g_array_append_val(all, strip);
  }
  GArray *strips = g_array_new(FALSE, FALSE, sizeof(Strip));
  guint stride = (all->len + MOST_CELLS_A_SIDE - 1) / MOST_CELLS_A_SIDE;
  for (guint first = 0; first < all->len; first += stride) {
    guint last = MIN(first + stride, all->len) - 1;
    Strip strip = {g_array_index(all, Strip, (first + last) / 2).index, g_array_index(all, Strip, first).from,
                   g_array_index(all, Strip, last).to};
    g_array_append_val(strips, strip);
  }
  return strips;
}

void pn_plot_area_draw_heat(const PnPlotArea *area, cairo_t *cr) {
  const PnHeatMap *map = pn_plot_get_heat_map(area->plot);
  g_autoptr(GArray) columns = list_strips(&area->x, map->x, map->n_x);
  g_autoptr(GArray) rows = list_strips(&area->y, map->y, map->n_y);
  cairo_save(cr);
  cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
  for (guint r = 0; r < rows->len; r++) {
    const Strip *row = &g_array_index(rows, Strip, r);
    for (guint c = 0; c < columns->len; c++) {
      const Strip *column = &g_array_index(columns, Strip, c);
      double position = pn_axis_get_position(&area->z, map->z[(gsize)row->index * map->n_x + column->index]);
      if (!isfinite(position))
        continue;
      pn_net_palette_use(cr, pn_look_get_heat((position - area->z.from) / (area->z.to - area->z.from)), 1);
      cairo_rectangle(cr, column->from, row->from, column->to - column->from, row->to - row->from);
      cairo_fill(cr);
    }
  }
  cairo_restore(cr);
}
