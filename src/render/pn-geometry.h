/* Points, boxes and polylines in the plane. */
#pragma once

#include "model/pn-element.h"

#include <math.h>

typedef struct {
  double x0, y0, x1, y1;
} PnBox;

/* Joined with any box, it gives that box. */
#define PN_BOX_EMPTY ((PnBox){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline PnPoint pn_point_add(PnPoint a, PnPoint b) {
  return (PnPoint){a.x + b.x, a.y + b.y};
}

static inline PnPoint pn_point_subtract(PnPoint a, PnPoint b) {
  return (PnPoint){a.x - b.x, a.y - b.y};
}

static inline PnPoint pn_point_mix(PnPoint a, PnPoint b, double t) {
  return (PnPoint){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

static inline double pn_point_distance(PnPoint a, PnPoint b) {
  return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline PnBox pn_box_around(PnPoint centre, double half_width, double half_height) {
  return (PnBox){centre.x - half_width, centre.y - half_height, centre.x + half_width,
                 centre.y + half_height};
}

static inline PnBox pn_box_between(PnPoint a, PnPoint b) {
  return (PnBox){MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y)};
}

static inline PnBox pn_box_join(PnBox a, PnBox b) {
  return (PnBox){MIN(a.x0, b.x0), MIN(a.y0, b.y0), MAX(a.x1, b.x1), MAX(a.y1, b.y1)};
}

static inline PnBox pn_box_grow(PnBox box, double by) {
  return (PnBox){box.x0 - by, box.y0 - by, box.x1 + by, box.y1 + by};
}

static inline PnPoint pn_box_centre(PnBox box) {
  return (PnPoint){(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
}

static inline gboolean pn_box_is_empty(PnBox box) {
  return box.x1 < box.x0;
}

static inline gboolean pn_box_meets(PnBox a, PnBox b) {
  return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

static inline gboolean pn_box_holds(PnBox box, PnPoint point) {
  return point.x >= box.x0 && point.x <= box.x1 && point.y >= box.y0 && point.y <= box.y1;
}

/* Of length 1; to the right if the points coincide. */
PnPoint pn_point_direction(PnPoint from, PnPoint to);
PnPoint pn_point_snap(PnPoint point, double grid);

double pn_segment_distance(PnPoint a, PnPoint b, PnPoint point);
gboolean pn_segment_meets_box(PnPoint a, PnPoint b, PnBox box);

/* A polyline is a GArray of at least one PnPoint. */
#define pn_polyline_at(line, index) g_array_index((line), PnPoint, (index))
double pn_polyline_length(const GArray *line);
/* The point that far along. `direction` may be NULL. */
PnPoint pn_polyline_walk(const GArray *line, double distance, PnPoint *direction);
double pn_polyline_distance(const GArray *line, PnPoint point);
gboolean pn_polyline_meets_box(const GArray *line, PnBox box);
void pn_polyline_reverse(GArray *line);

/* Appends a parabola from `from` to `to`, pulled towards `control`. */
void pn_polyline_add_curve(GArray *line, PnPoint from, PnPoint control, PnPoint to);
/* Appends the way from `from` to `to` by the bends, which may be NULL, each rounded off within `radius`. */
void pn_polyline_add_way(GArray *line, PnPoint from, const GArray *bends, PnPoint to, double radius);

typedef gboolean (*PnHoldsFunc)(PnPoint point, gconstpointer region);

/* Where a segment leaves a region, from just outside. */
PnPoint pn_segment_find_exit(PnPoint inside, PnPoint outside, PnHoldsFunc holds, gconstpointer region);
/* Cuts off the start that lies within one region and the end within the other. A line that never leaves a
 * region is not cut there. */
void pn_polyline_trim(GArray *line, PnHoldsFunc holds, gconstpointer first, gconstpointer last);
