#include "render/pn-geometry.h"

#define CURVE_SEGMENTS 12

PnPoint pn_point_direction(PnPoint from, PnPoint to) {
  double length = pn_point_distance(from, to);
  return length < 1e-9 ? (PnPoint){1, 0} : (PnPoint){(to.x - from.x) / length, (to.y - from.y) / length};
}

PnPoint pn_point_snap(PnPoint point, double grid) {
  /* Adding 0 turns -0 into 0, which is how files should spell it. */
  return (PnPoint){round(point.x / grid) * grid + 0.0, round(point.y / grid) * grid + 0.0};
}

double pn_segment_distance(PnPoint a, PnPoint b, PnPoint point) {
  PnPoint along = pn_point_subtract(b, a);
  double square = along.x * along.x + along.y * along.y;
  double t = square > 0 ? ((point.x - a.x) * along.x + (point.y - a.y) * along.y) / square : 0;
  return pn_point_distance(point, pn_point_mix(a, b, CLAMP(t, 0, 1)));
}

gboolean pn_segment_meets_box(PnPoint a, PnPoint b, PnBox box) {
  if (!pn_box_meets(pn_box_between(a, b), box))
    return FALSE;
  /* The only other axis that can separate them is the segment's normal. */
  PnPoint centre = pn_box_centre(box), along = pn_point_subtract(b, a);
  double reach = fabs(along.y) * (box.x1 - box.x0) / 2 + fabs(along.x) * (box.y1 - box.y0) / 2;
  return fabs(along.x * (centre.y - a.y) - along.y * (centre.x - a.x)) <= reach;
}

double pn_polyline_length(const GArray *line) {
  double length = 0;
  for (guint i = 1; i < line->len; i++)
    length += pn_point_distance(pn_polyline_at(line, i - 1), pn_polyline_at(line, i));
  return length;
}

PnPoint pn_polyline_walk(const GArray *line, double distance, PnPoint *direction) {
  PnPoint a = pn_polyline_at(line, 0), b = a;
  double length = 0;
  for (guint i = 1; i < line->len; i++) {
    distance -= length;
    a = b;
    b = pn_polyline_at(line, i);
    length = pn_point_distance(a, b);
    if (distance <= length)
      break;
  }
  if (direction)
    *direction = pn_point_direction(a, b);
  return length > 0 ? pn_point_mix(a, b, CLAMP(distance / length, 0, 1)) : a;
}

double pn_polyline_distance(const GArray *line, PnPoint point) {
  double least = pn_point_distance(pn_polyline_at(line, 0), point);
  for (guint i = 1; i < line->len; i++)
    least = fmin(least, pn_segment_distance(pn_polyline_at(line, i - 1), pn_polyline_at(line, i), point));
  return least;
}

gboolean pn_polyline_meets_box(const GArray *line, PnBox box) {
  for (guint i = 1; i < line->len; i++)
    if (pn_segment_meets_box(pn_polyline_at(line, i - 1), pn_polyline_at(line, i), box))
      return TRUE;
  return FALSE;
}

void pn_polyline_reverse(GArray *line) {
  for (guint i = 0; 2 * i + 1 < line->len; i++) {
    PnPoint point = pn_polyline_at(line, i);
    pn_polyline_at(line, i) = pn_polyline_at(line, line->len - 1 - i);
    pn_polyline_at(line, line->len - 1 - i) = point;
  }
}

void pn_polyline_add_curve(GArray *line, PnPoint from, PnPoint control, PnPoint to) {
  for (guint i = 0; i <= CURVE_SEGMENTS; i++) {
    double t = (double)i / CURVE_SEGMENTS;
    PnPoint point = pn_point_mix(pn_point_mix(from, control, t), pn_point_mix(control, to, t), t);
    g_array_append_val(line, point);
  }
}

static PnPoint leave_corner(PnPoint corner, PnPoint towards, double radius) {
  double length = pn_point_distance(corner, towards);
  return length > 0 ? pn_point_mix(corner, towards, MIN(0.5, radius / length)) : corner;
}

void pn_polyline_add_way(GArray *line, PnPoint from, const GArray *bends, PnPoint to, double radius) {
  g_array_append_val(line, from);
  for (guint i = 0; bends && i < bends->len; i++) {
    PnPoint corner = pn_polyline_at(bends, i);
    PnPoint before = i > 0 ? pn_polyline_at(bends, i - 1) : from;
    PnPoint after = i + 1 < bends->len ? pn_polyline_at(bends, i + 1) : to;
    pn_polyline_add_curve(line, leave_corner(corner, before, radius), corner,
                          leave_corner(corner, after, radius));
  }
  g_array_append_val(line, to);
}

PnPoint pn_segment_find_exit(PnPoint inside, PnPoint outside, PnHoldsFunc holds, gconstpointer region) {
  for (guint i = 0; i < 40 && pn_point_distance(inside, outside) > 0.05; i++) {
    PnPoint middle = pn_point_mix(inside, outside, 0.5);
    *(holds(middle, region) ? &inside : &outside) = middle;
  }
  return outside;
}

static void trim_start(GArray *line, PnHoldsFunc holds, gconstpointer region) {
  guint first = 1;
  while (first < line->len && holds(pn_polyline_at(line, first), region))
    first++;
  if (first == line->len)
    return;
  pn_polyline_at(line, first - 1) =
      pn_segment_find_exit(pn_polyline_at(line, first - 1), pn_polyline_at(line, first), holds, region);
  g_array_remove_range(line, 0, first - 1);
}

void pn_polyline_trim(GArray *line, PnHoldsFunc holds, gconstpointer first, gconstpointer last) {
  trim_start(line, holds, first);
  pn_polyline_reverse(line);
  trim_start(line, holds, last);
  pn_polyline_reverse(line);
}
