/* What lies where in a net's drawing, for those who look for a free spot. */
#pragma once

#include "render/net/pn-shape.h"

typedef enum {
  PN_OBSTACLE_LINE,
  PN_OBSTACLE_BODY, /* a node, a note or an arrowhead */
  PN_OBSTACLE_TEXT,
} PnObstacleKind;

typedef struct {
  PnObstacleKind kind;
  float reach;  /* half a line's width */
  PnPoint a, b; /* the ends of a line, or the corners of a box */
  const PnShape *owner;
} PnObstacle;

typedef struct PnObstacles PnObstacles;

/* The shapes with their pinned captions. Very long arcs and crowds are kept only in part: no spot is good
 * there anyway. */
PnObstacles *pn_obstacles_new(const PnShape *shapes, guint n_shapes);
void pn_obstacles_free(PnObstacles *obstacles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnObstacles, pn_obstacles_free)

void pn_obstacles_add_text(PnObstacles *obstacles, const PnShape *owner, PnBox box);

/* The cost of an obstacle to a box of the shape's. */
typedef double (*PnCostFunc)(const PnObstacle *obstacle, const PnShape *shape, PnBox box);

/* Sums the costs of the obstacles within `reach` of the box, and perhaps of others, until the sum is
 * `enough`. */
double pn_obstacles_sum(const PnObstacles *obstacles, PnCostFunc cost, const PnShape *shape, PnBox box,
                        double reach, double enough);
