/* Where a chart's frame, ticks and legend go. */
#include "render/pn-chart-private.h"

#include <glib/gi18n.h>

#define MARGIN 10.0
#define Y_TICK_SPACING 24.0
#define MOST_Y_TICKS 9
#define X_TICK_SPACING 56.0
#define LABEL_GAP 14.0
#define LEGEND_SHARE 0.36
#define CATEGORY_SHARE 0.3
#define LEAST_FRAME 20.0

static gboolean has_text(const char *text) {
  return text != NULL && *text != '\0';
}

static double measure_ticks(const GArray *ticks) {
  double widest = 0;
  for (guint i = 0; i < ticks->len; i++)
    widest = fmax(widest, pn_chart_measure(PN_FACE_DETAIL, g_array_index(ticks, PnTick, i).text));
  return widest;
}

static void replace_ticks(GArray **ticks, const PnAxis *axis, double spacing) {
  g_clear_pointer(ticks, g_array_unref);
  *ticks = pn_axis_get_ticks(axis, spacing);
}

char *pn_chart_describe_more(guint n_more) {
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
static gboolean has_legend_above(const PnChartLayout *layout) {
  return layout->style == PN_NET_STYLE_PAPER && layout->entries->len == 1;
}

/* Returns the width that it takes from the frame. */
static double lay_out_legend(PnChart *chart) {
  PnChartLayout *layout = &chart->layout;
  gboolean on_paper = layout->style == PN_NET_STYLE_PAPER;
  g_array_set_size(layout->entries, 0);
  layout->n_more = 0;
  if (!needs_legend(chart))
    return 0;
  for (guint i = 0; i < chart->curves->len; i++)
    if (on_paper ? pn_chart_is_shown(chart, i) : pn_chart_curve(chart, i)->look != PN_UNLISTED)
      g_array_append_val(layout->entries, i);
  guint n_rows = (guint)fmax((layout->height - MARGIN) / PN_LEGEND_ROW, 1);
  guint n_meant = on_paper ? layout->entries->len : chart->curves->len;
  if (layout->entries->len + (layout->entries->len < n_meant) > n_rows)
    g_array_set_size(layout->entries, n_rows - 1);
  layout->n_more = n_meant - layout->entries->len;

  g_autofree char *more = pn_chart_describe_more(layout->n_more);
  double width = layout->n_more > 0 ? pn_chart_measure(PN_FACE_DETAIL, more) : 0;
  for (guint i = 0; i < layout->entries->len; i++) {
    const char *name = pn_chart_get_name(chart, g_array_index(layout->entries, guint, i));
    width = fmax(width, pn_chart_measure(PN_FACE_DETAIL, name));
  }
  double room = fmax(layout->width * LEGEND_SHARE, on_paper ? layout->width - PN_LEAST_PAPER_PLOT : 0);
  width = ceil(fmin(width + PN_LEGEND_KEY + 1, room));
  double top = MARGIN / 2, height = (layout->entries->len + (layout->n_more > 0)) * PN_LEGEND_ROW;
  layout->legend = (PnBox){layout->width - MARGIN / 2 - width, top, layout->width - MARGIN / 2, top + height};
  return has_legend_above(layout) ? 0 : width + MARGIN / 2;
}

static double lay_out_colour_bar(PnChart *chart, double tick_spacing) {
  PnChartLayout *layout = &chart->layout;
  replace_ticks(&layout->z_ticks, &layout->z, tick_spacing);
  double width =
      PN_HEAT_BAR_WIDTH + 2 * PN_TICK_LENGTH + measure_ticks(layout->z_ticks) + PN_TEXT_HEIGHT + MARGIN;
  layout->legend = (PnBox){round(layout->width - width), layout->frame.y0, layout->width, layout->frame.y1};
  return width;
}

/* Slants the names where they do not fit side by side, and returns the height that they take. */
static double lay_out_categories(PnChart *chart, double frame_width) {
  PnChartLayout *layout = &chart->layout;
  const char *const *names = pn_plot_get_categories(chart->plot);
  double pitch = frame_width / (layout->x.most - layout->x.least), widest = 0;
  guint first = (guint)CLAMP(ceil(layout->x.least), 0, chart->n_categories);
  guint stride = (guint)CLAMP(1 / pitch, 1, chart->n_categories);
  for (guint i = first; i < chart->n_categories && i <= layout->x.most; i += stride)
    widest = fmax(widest, pn_chart_measure(PN_FACE_DETAIL, names[i]));
  layout->slanted = widest + 4 > pitch && widest > 2 * PN_TEXT_HEIGHT;
  layout->category_room = widest + 1;
  if (!layout->slanted)
    return PN_TEXT_HEIGHT;
  layout->category_room = fmin(widest + 1, layout->height * CATEGORY_SHARE / sin(PN_CATEGORY_ANGLE));
  return layout->category_room * sin(PN_CATEGORY_ANGLE) + PN_TEXT_HEIGHT * 0.75;
}

static void tick_categories(PnChart *chart) {
  PnChartLayout *layout = &chart->layout;
  double pitch = (layout->x.to - layout->x.from) / (layout->x.most - layout->x.least);
  double needed = layout->slanted ? 0.8 * PN_TEXT_HEIGHT / sin(PN_CATEGORY_ANGLE) : layout->category_room + 2;
  guint stride = (guint)CLAMP(ceil(needed / pitch), 1, chart->n_categories);
  guint first = (guint)CLAMP(ceil(layout->x.least), 0, chart->n_categories);
  g_clear_pointer(&layout->x_ticks, g_array_unref);
  layout->x_ticks = g_array_new(FALSE, FALSE, sizeof(PnTick));
  for (guint i = first; i < chart->n_categories && i <= layout->x.most; i += stride)
    g_array_append_vals(layout->x_ticks, &(PnTick){i}, 1);
}

static void tick_x(PnChartLayout *layout) {
  replace_ticks(&layout->x_ticks, &layout->x, X_TICK_SPACING);
  double needed = measure_ticks(layout->x_ticks) + LABEL_GAP;
  if (needed > X_TICK_SPACING)
    replace_ticks(&layout->x_ticks, &layout->x, needed);
}

void pn_chart_lay_out(PnChart *chart, const GArray *shown) {
  PnChartLayout *layout = &chart->layout;
  PnBox *frame = &layout->frame;
  double right = lay_out_legend(chart) + MARGIN + 4;
  pn_chart_fit_x(chart, shown);

  double usual_left = 60;
  double bottom = PN_TICK_LENGTH + 4 + (has_text(pn_plot_get_x_title(chart->plot)) ? PN_TEXT_HEIGHT + 2 : 0);
  bottom += chart->n_categories > 0 ? lay_out_categories(chart, fmax(layout->width - right - usual_left, 1))
                                    : PN_TEXT_HEIGHT;
  frame->y0 = MARGIN + (has_legend_above(layout) ? PN_LEGEND_ROW : 0);
  frame->y1 = fmax(floor(layout->height - bottom), frame->y0 + LEAST_FRAME);
  layout->y.from = layout->z.from = frame->y1;
  layout->y.to = layout->z.to = frame->y0;
  double tick_spacing = fmax(Y_TICK_SPACING, (frame->y1 - frame->y0) / MOST_Y_TICKS);
  pn_chart_fit_y(chart, shown, tick_spacing);
  replace_ticks(&layout->y_ticks, &layout->y, tick_spacing);
  if (pn_plot_get_heat_map(chart->plot) != NULL)
    right += lay_out_colour_bar(chart, tick_spacing);

  double left = measure_ticks(layout->y_ticks) + 2 * PN_TICK_LENGTH + 4;
  frame->x0 = ceil(left + (has_text(pn_plot_get_y_title(chart->plot)) ? PN_TEXT_HEIGHT + 6 : 0));
  frame->x1 = fmax(floor(layout->width - right), frame->x0 + LEAST_FRAME);
  layout->x.from = frame->x0;
  layout->x.to = frame->x1;
  if (chart->n_categories > 0)
    tick_categories(chart);
  else
    tick_x(layout);
}

int pn_chart_pick_legend(const PnChart *chart, PnPoint point) {
  const PnChartLayout *layout = &chart->layout;
  if (layout->entries->len + layout->n_more == 0 || !pn_box_holds(layout->legend, point))
    return PN_LEGEND_NOTHING;
  guint row = (guint)((point.y - layout->legend.y0) / PN_LEGEND_ROW);
  if (row < layout->entries->len)
    return (int)g_array_index(layout->entries, guint, row);
  return layout->n_more > 0 ? PN_LEGEND_MORE : PN_LEGEND_NOTHING;
}
