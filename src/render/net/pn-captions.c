/* Places captions, and then badges, greedily: each takes the first of its usual spots that is free, else the
 * least covered. */
#include "render/net/pn-captions.h"

#include "render/net/pn-obstacles.h"

#define GAP 3.0
/* Leaves room for the ring of a lit node. */
#define NODE_GAP 8.0
/* Any nearer to another node or its text, and a caption could be taken for that one's. */
#define CLEARANCE 10.0
/* Two texts side by side with less between them read as one word. */
#define WORD_GAP 6.0
#define N_SPOTS 16
#define N_BADGE_SPOTS 8
/* An arc has as many at each of these shares of its length. */
static const double badge_ways[] = {0.5, 0.3, 0.7, 0.15};
/* A badge's text is not known yet: it is mostly a decimal, and sometimes a long fraction. */
#define USUAL_BADGE 48.0
#define LONG_BADGE 80.0
#define BADGE_HEIGHT 16.0

static gboolean is_crossed(const PnObstacle *line, PnBox box) {
  return pn_segment_meets_box(line->a, line->b, pn_box_grow(box, line->reach));
}

static double measure_overlap(const PnObstacle *obstacle, PnBox box) {
  double width = MIN(box.x1, obstacle->b.x) - MAX(box.x0, obstacle->a.x);
  double height = MIN(box.y1, obstacle->b.y) - MAX(box.y0, obstacle->a.y);
  return width > 0 && height > 0 ? 10 + 2 * width * height : 0;
}

static double cost_to_caption(const PnObstacle *obstacle, const PnShape *shape, PnBox box) {
  if (obstacle->kind == PN_OBSTACLE_LINE)
    return is_crossed(obstacle, box) ? 60 : 0;
  gboolean confuses = !shape->path && !obstacle->owner->path && obstacle->owner != shape &&
                      measure_overlap(obstacle, pn_box_grow(box, CLEARANCE)) > 0;
  double gap = obstacle->kind == PN_OBSTACLE_TEXT ? WORD_GAP : 0;
  return measure_overlap(obstacle, (PnBox){box.x0 - gap, box.y0, box.x1 + gap, box.y1}) + (confuses ? 20 : 0);
}

/* A badge is opaque: a line may pass under it, and a text must not. */
static double cost_to_badge(const PnObstacle *obstacle, const PnShape *shape, PnBox box) {
  if (obstacle->kind == PN_OBSTACLE_TEXT)
    return 20 * measure_overlap(obstacle, pn_box_grow(box, 1));
  if (obstacle->kind == PN_OBSTACLE_LINE)
    return obstacle->owner != shape && is_crossed(obstacle, box) ? 30 : 0;
  return obstacle->owner != shape || shape->path ? measure_overlap(obstacle, box) : 0;
}

/* Names prefer to stand above and details below. Fractions slide the caption along that side. */
static PnPoint spot_by_node(const PnShape *node, PnCaption which, guint spot) {
  static const PnPoint sides[N_SPOTS] = {
      {0, -1},   {0, 1},     {-1, 0},  {1, 0},    {0.6, -1},  {-0.6, -1},  {0.6, 1},  {-0.6, 1},
      {1, -0.6}, {-1, -0.6}, {1, 0.6}, {-1, 0.6}, {0.95, -1}, {-0.95, -1}, {0.95, 1}, {-0.95, 1}};
  PnPoint side = sides[spot], size = node->captions[which].size;
  double sign = which == PN_CAPTION_NAME ? 1 : -1;
  PnPoint half = {(node->body.x1 - node->body.x0) / 2, (node->body.y1 - node->body.y0) / 2};
  double x = fabs(side.x) == 1 ? side.x * (half.x + size.x / 2 + NODE_GAP)
                               : copysign(fabs(side.x) * half.x + size.x / 2, side.x) * (side.x != 0);
  double y = fabs(side.y) == 1 ? side.y * (half.y + size.y / 2 + NODE_GAP)
                               : copysign(fabs(side.y) * half.y * 0.7 + size.y / 2, side.y) * (side.y != 0);
  return (PnPoint){sign * x, sign * y};
}

static PnPoint spot_by_arc(const PnShape *arc, PnCaption which, guint spot) {
  static const double ways[N_SPOTS / 2] = {0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.15};
  PnPoint along, size = arc->captions[which].size;
  PnPoint on = pn_polyline_walk(arc->path, pn_polyline_length(arc->path) * ways[spot / 2], &along);
  PnPoint normal = {-along.y, along.x};
  gboolean outward = arc->bow != 0 ? arc->bow > 0 : normal.y < -0.01 || (normal.y < 0.01 && normal.x > 0);
  double distance = (fabs(normal.x) * size.x + fabs(normal.y) * size.y) / 2 + GAP +
                    (arc->kind == PN_KIND_FLUID_ARC ? 5 : 1);
  if (outward == (spot % 2 == 1))
    distance = -distance;
  return (PnPoint){on.x + normal.x * distance - arc->centre.x, on.y + normal.y * distance - arc->centre.y};
}

static void place_caption(PnObstacles *all, PnShape *shape, PnCaption which) {
  PnShapeCaption *caption = &shape->captions[which];
  PnPoint best = {0, 0};
  double least = INFINITY;
  for (guint spot = 0; spot < N_SPOTS && least > 0; spot++) {
    caption->offset = (shape->path ? spot_by_arc : spot_by_node)(shape, which, spot);
    double cost = pn_obstacles_sum(all, cost_to_caption, shape, pn_shape_get_caption_box(shape, which),
                                   CLEARANCE, least);
    if (cost < least) {
      least = cost;
      best = caption->offset;
    }
  }
  caption->offset = best;
  pn_obstacles_add_text(all, shape, pn_shape_get_caption_box(shape, which));
}

/* On the arc, or moved from there: first away from its caption, and then towards it. */
static PnPoint badge_by_arc(const PnShape *arc, double width) {
  static const PnPoint shifts[N_BADGE_SPOTS] = {{0, 0},  {0, -1}, {-1, 0}, {-1, -1},
                                                {1, -1}, {1, 0},  {0, 1},  {-1, 1}};
  PnPoint shift = shifts[arc->badge_spot % N_BADGE_SPOTS], caption = arc->captions[PN_CAPTION_DETAIL].offset;
  double way = badge_ways[arc->badge_spot / N_BADGE_SPOTS];
  PnPoint on = pn_polyline_walk(arc->path, way * pn_polyline_length(arc->path), NULL);
  return (PnPoint){on.x + shift.x * copysign(width / 2, caption.x), on.y + shift.y * copysign(11, caption.y)};
}

/* At a corner, or else at a side. */
static PnPoint badge_by_node(const PnShape *node, double width) {
  static const PnPoint sides[N_BADGE_SPOTS] = {{1, -1}, {1, 1}, {-1, -1}, {-1, 1},
                                               {0, -1}, {0, 1}, {1, 0},   {-1, 0}};
  PnPoint side = sides[node->badge_spot];
  double inset = side.x == 0 || side.y == 0 ? 2 : pn_kind_is_place(node->kind) ? 9 : 5;
  return (PnPoint){node->centre.x + side.x * (node->body.x1 - node->centre.x - inset + width / 2),
                   node->centre.y + side.y * (node->body.y1 - node->centre.y - inset + 7)};
}

PnBox pn_shape_get_badge_box(const PnShape *shape, double width) {
  width = MAX(width, BADGE_HEIGHT);
  return pn_box_around((shape->path ? badge_by_arc : badge_by_node)(shape, width), width / 2,
                       BADGE_HEIGHT / 2);
}

static void place_badge(PnObstacles *all, PnShape *shape) {
  guint best = 0, n_spots = N_BADGE_SPOTS * (shape->path ? G_N_ELEMENTS(badge_ways) : 1);
  double least = INFINITY;
  for (shape->badge_spot = 0; shape->badge_spot < n_spots && least > 0; shape->badge_spot++) {
    double cost =
        pn_obstacles_sum(all, cost_to_badge, shape, pn_shape_get_badge_box(shape, USUAL_BADGE), 1, least);
    if (cost < least)
      cost += pn_obstacles_sum(all, cost_to_badge, shape, pn_shape_get_badge_box(shape, LONG_BADGE), 1,
                               INFINITY) /
              16;
    if (cost < least) {
      least = cost;
      best = shape->badge_spot;
    }
  }
  shape->badge_spot = best;
  pn_obstacles_add_text(all, shape, pn_shape_get_badge_box(shape, USUAL_BADGE));
}

void pn_shapes_place_captions(PnShape *shapes, guint n_shapes) {
  g_autoptr(PnObstacles) all = pn_obstacles_new(shapes, n_shapes);
  /* Arcs come first in the scene, and have the fewest good spots. */
  for (PnShape *shape = shapes; shape < shapes + n_shapes; shape++)
    for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
      if (shape->captions[which].text && !shape->captions[which].pinned)
        place_caption(all, shape, which);
  /* Results have values only for these. */
  for (PnShape *shape = shapes; shape < shapes + n_shapes; shape++)
    if (pn_kind_is_node(shape->kind) || shape->kind == PN_KIND_FLUID_ARC)
      place_badge(all, shape);
}
