#include "render/plot/pn-decimator.h"

/* One step of Liang and Barsky's clipping: keeps the part of the segment where slope * t <= room. */
static gboolean narrow(double slope, double room, double *enter, double *leave) {
  if (slope == 0)
    return room >= 0;
  if (slope < 0)
    *enter = fmax(*enter, room / slope);
  else
    *leave = fmin(*leave, room / slope);
  return *enter <= *leave;
}

static void draw_to(PnDecimator *line, PnPoint to) {
  PnPoint from = line->at, way = pn_point_subtract(to, from);
  if (way.x == 0 && way.y == 0)
    return;
  double enter = 0, leave = 1;
  line->at = to;
  if (!narrow(-way.x, from.x - line->box.x0, &enter, &leave) ||
      !narrow(way.x, line->box.x1 - from.x, &enter, &leave) ||
      !narrow(-way.y, from.y - line->box.y0, &enter, &leave) ||
      !narrow(way.y, line->box.y1 - from.y, &enter, &leave)) {
    line->joined = FALSE;
    return;
  }
  PnPoint start = pn_point_mix(from, to, enter), end = pn_point_mix(from, to, leave);
  if (!line->joined || enter > 0)
    cairo_move_to(line->cr, start.x, start.y);
  cairo_line_to(line->cr, end.x, end.y);
  line->joined = leave == 1;
}

static void finish_column(PnDecimator *line) {
  if (!line->gathering)
    return;
  gboolean top_first = line->top.x != line->bottom.x
                           ? (line->top.x < line->bottom.x) == (line->at.x <= line->last.x)
                           : line->at.y < line->last.y;
  draw_to(line, top_first ? line->top : line->bottom);
  draw_to(line, top_first ? line->bottom : line->top);
  draw_to(line, line->last);
  line->gathering = FALSE;
}

void pn_decimator_end(PnDecimator *line) {
  finish_column(line);
  line->down = line->joined = FALSE;
}

void pn_decimator_add(PnDecimator *line, PnPoint point) {
  if (!isfinite(point.x) || !isfinite(point.y)) {
    pn_decimator_end(line);
    return;
  }
  double column = floor(point.x / line->column_width);
  if (line->down && column == line->column) {
    if (point.y < line->top.y)
      line->top = point;
    if (point.y > line->bottom.y)
      line->bottom = point;
    line->last = point;
    line->gathering = TRUE;
    return;
  }
  finish_column(line);
  if (line->down)
    draw_to(line, point);
  line->down = TRUE;
  line->column = column;
  line->at = line->top = line->bottom = point;
}
