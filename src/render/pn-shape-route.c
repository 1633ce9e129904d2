/* The paths of arcs. */
#include "render/pn-scene-private.h"

#define CORNER_RADIUS 28.0
#define TWIN_SPACING 22.0

typedef struct {
  const PnShape *low, *high;
  PnShape *arc;
} Joint;

static int compare_joints(gconstpointer first, gconstpointer second) {
  const Joint *a = first, *b = second;
  if (a->low != b->low)
    return a->low < b->low ? -1 : 1;
  if (a->high != b->high)
    return a->high < b->high ? -1 : 1;
  return (a->arc > b->arc) - (a->arc < b->arc);
}

void pn_shapes_bow_twins(PnShape *arcs, guint n_arcs) {
  g_autoptr(GArray) all = g_array_sized_new(FALSE, FALSE, sizeof(Joint), n_arcs);
  for (PnShape *arc = arcs; arc < arcs + n_arcs; arc++) {
    Joint joint = {MIN(arc->source, arc->target), MAX(arc->source, arc->target), arc};
    if (!arc->bends)
      g_array_append_val(all, joint);
  }
  g_array_sort(all, compare_joints);
  const Joint *joints = (const Joint *)all->data;
  for (guint first = 0, end = 0; first < all->len; first = end) {
    while (end < all->len && joints[end].low == joints[first].low && joints[end].high == joints[first].high)
      end++;
    for (guint i = first; i < end; i++) {
      double aside = ((i - first) - (end - first - 1) / 2.0) * TWIN_SPACING;
      joints[i].arc->bow = joints[i].arc->source == joints[i].low ? aside : -aside;
    }
  }
}

static void trace(PnShape *arc) {
  PnPoint from = arc->source->centre, to = arc->target->centre;
  if (!arc->bends && arc->bow != 0) {
    PnPoint along = pn_point_direction(from, to), middle = pn_point_mix(from, to, 0.5);
    double reach = arc->bow * (arc->kind == PN_KIND_FLUID_ARC ? 2.8 : 2.2);
    pn_polyline_add_curve(arc->path, from, (PnPoint){middle.x - along.y * reach, middle.y + along.x * reach},
                          to);
  } else {
    pn_polyline_add_way(arc->path, from, arc->bends, to, CORNER_RADIUS);
  }
}

static gboolean is_in_node(PnPoint point, gconstpointer node) {
  return pn_shape_holds(node, point, 0.5);
}

PnPoint pn_shape_find_edge(const PnShape *node, PnPoint towards) {
  return pn_segment_find_exit(node->centre, towards, is_in_node, node);
}

void pn_shape_route(PnShape *arc) {
  if (arc->path)
    g_array_set_size(arc->path, 0);
  else
    arc->path = g_array_sized_new(FALSE, FALSE, sizeof(PnPoint), 2);
  trace(arc);
  pn_polyline_trim(arc->path, is_in_node, arc->source, arc->target);
  arc->centre = pn_polyline_walk(arc->path, pn_polyline_length(arc->path) / 2, NULL);
  arc->body = PN_BOX_EMPTY;
  for (guint i = 0; i < arc->path->len; i++)
    arc->body = pn_box_join(arc->body, pn_box_around(pn_polyline_at(arc->path, i), 4, 4));
}
