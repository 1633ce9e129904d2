#include "render/net/pn-net-layout.h"

#include "render/graph/pn-graph-layout.h"
#include "render/net/pn-scene.h"

#define NONE G_MAXUINT
#define GRID 10.0
#define CLEARANCE 10.0
#define LONER_SPACING ((PnPoint){70, 100})

/* Breadth first from the marked places, where a transition waits for all its input places. */

typedef struct {
  guint first_arc, next_arc; /* a node's outgoing arcs, linked through the arcs' entries */
  guint n_awaited;
  gboolean joined, listed;
} Entry;

typedef struct {
  const PnShape *shapes;
  Entry *entries;
  GPtrArray *order;
  GPtrArray *touched; /* transitions that some input has reached */
  guint n_done, n_released;
} Search;

static void list(Search *search, const PnShape *node) {
  Entry *entry = &search->entries[node - search->shapes];
  if (!entry->listed)
    g_ptr_array_add(search->order, (gpointer)node);
  entry->listed = TRUE;
}

static void follow_arcs(Search *search, const PnShape *node) {
  for (guint i = search->entries[node - search->shapes].first_arc; i != NONE;
       i = search->entries[i].next_arc) {
    const PnShape *arc = &search->shapes[i];
    if (pn_kind_is_transition(node->kind) ||
        (arc->kind == PN_KIND_ARC && --search->entries[arc->target - search->shapes].n_awaited == 0))
      list(search, arc->target);
    else
      g_ptr_array_add(search->touched, arc->target);
  }
}

/* When nothing else can go on, the transition that has waited longest does. */
static void spread(Search *search) {
  while (search->n_done < search->order->len || search->n_released < search->touched->len) {
    if (search->n_done < search->order->len)
      follow_arcs(search, search->order->pdata[search->n_done++]);
    else
      list(search, search->touched->pdata[search->n_released++]);
  }
}

/* The nodes' shapes, in the order in which tokens could first reach them. The first `n_joined` are those with
 * arcs. */
static GPtrArray *order_nodes(const PnScene *scene, guint *n_joined) {
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  g_autofree Entry *entries = g_new0(Entry, n_shapes + 1);
  g_autoptr(GPtrArray) touched = g_ptr_array_new();
  Search search = {shapes, entries, g_ptr_array_new(), touched, 0, 0};
  for (guint i = 0; i < n_shapes; i++)
    entries[i].first_arc = NONE;
  for (guint i = n_shapes; i-- > 0;) {
    if (!shapes[i].path)
      continue;
    entries[i].next_arc = entries[shapes[i].source - shapes].first_arc;
    entries[shapes[i].source - shapes].first_arc = i;
    entries[shapes[i].source - shapes].joined = entries[shapes[i].target - shapes].joined = TRUE;
    entries[shapes[i].target - shapes].n_awaited += shapes[i].kind == PN_KIND_ARC;
  }
  for (guint i = 0; i < n_shapes; i++)
    if (entries[i].joined &&
        (shapes[i].tokens != 0 || (pn_kind_is_transition(shapes[i].kind) && entries[i].n_awaited == 0)))
      list(&search, &shapes[i]);
  for (guint i = 0; i < n_shapes; i++) {
    spread(&search);
    if (entries[i].joined)
      list(&search, &shapes[i]);
  }
  *n_joined = search.order->len;
  for (guint i = 0; i < n_shapes; i++)
    if (pn_kind_is_node(shapes[i].kind))
      list(&search, &shapes[i]);
  return search.order;
}

/* From a net to a graph to lay out, and back. */

static void count_placed(const PnNet *net, guint *n_nodes, guint *n_placed, PnBox *bounds) {
  *n_nodes = *n_placed = 0;
  *bounds = PN_BOX_EMPTY;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    if (!pn_kind_is_node(pn_element_get_kind(element)))
      continue;
    ++*n_nodes;
    if (pn_element_has_position(element)) {
      ++*n_placed;
      *bounds = pn_box_join(*bounds, pn_box_around(pn_element_get_position(element), 0, 0));
    }
  }
}

static gboolean is_one_spot(guint n_placed, PnBox bounds) {
  return n_placed > 1 && bounds.x0 == bounds.x1 && bounds.y0 == bounds.y1;
}

gboolean pn_layout_is_needed(const PnNet *net) {
  guint n_nodes, n_placed;
  PnBox bounds;
  count_placed(net, &n_nodes, &n_placed, &bounds);
  return n_placed < n_nodes || is_one_spot(n_placed, bounds);
}

/* Leaves room for the captions above and below. */
static PnLayoutNode measure_node(const PnShape *shape) {
  const PnShapeCaption *name = &shape->captions[PN_CAPTION_NAME],
                       *detail = &shape->captions[PN_CAPTION_DETAIL];
  double width = MAX(shape->body.x1 - shape->body.x0, 0.8 * MAX(name->size.x, detail->size.x));
  return (PnLayoutNode){.width = width + 6,
                        .height = shape->body.y1 - shape->body.y0 + name->size.y + detail->size.y};
}

static gboolean is_clear(const PnLayoutGraph *graph, const PnLayoutEdge *edge, PnPoint from, PnPoint to) {
  for (guint i = 0; i < graph->n_nodes; i++) {
    const PnLayoutNode *node = &graph->nodes[i];
    if (i != edge->source && i != edge->target &&
        pn_segment_meets_box(from, to,
                             pn_box_around(node->position, node->width / 2 + CLEARANCE / 2,
                                           PN_PLACE_DIAMETER / 2 + CLEARANCE)))
      return FALSE;
  }
  return TRUE;
}

/* Keeps only the bends that lead around a node. */
static void pull_tight(const PnLayoutGraph *graph, PnLayoutEdge *edge) {
  PnPoint from = graph->nodes[edge->source].position, to = graph->nodes[edge->target].position;
  guint n_kept = 0;
  for (guint i = 0; i < edge->bends->len && !is_clear(graph, edge, from, to); i++) {
    for (guint further = edge->bends->len - 1; further > i; further--)
      if (is_clear(graph, edge, from, pn_polyline_at(edge->bends, further)))
        i = further;
    from = pn_polyline_at(edge->bends, n_kept++) = pn_point_snap(pn_polyline_at(edge->bends, i), GRID);
  }
  g_array_set_size(edge->bends, n_kept);
}

static void free_captions(PnElement *element) {
  for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
    pn_element_set_offset(element, which, NULL);
}

static void stack_notes(PnNet *net, const PnScene *scene, PnPoint corner, gboolean all) {
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  for (const PnShape *note = shapes; note < shapes + n_shapes && note->kind == PN_KIND_NOTE; note++) {
    PnElement *element = pn_net_lookup(net, note->id);
    if (!all && pn_element_has_position(element))
      continue;
    pn_element_set_position(element, pn_point_snap(pn_point_add(corner, note->half), GRID));
    corner.y += 2 * note->half.y + 2 * GRID;
  }
}

static gboolean is_vacant(const PnLayoutGraph *graph, PnBox box) {
  for (const PnLayoutNode *node = graph->nodes; node < graph->nodes + graph->n_nodes; node++)
    if (pn_box_meets(box, pn_box_around(node->position, node->width / 2, node->height / 2)))
      return FALSE;
  for (const PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++) {
    g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(PnPoint));
    pn_polyline_add_way(line, graph->nodes[edge->source].position, edge->bends,
                        graph->nodes[edge->target].position, 0);
    if (pn_polyline_meets_box(line, box))
      return FALSE;
  }
  return TRUE;
}

/* In rows from the lower left corner of `bounds`, and as wide. Returns the room that they take. */
static PnBox line_up(PnLayoutNode *nodes, guint n_nodes, PnBox bounds) {
  PnPoint spot = {bounds.x0, bounds.y1};
  PnBox taken = PN_BOX_EMPTY;
  for (PnLayoutNode *node = nodes; node < nodes + n_nodes; node++) {
    if (spot.x > bounds.x1)
      spot = (PnPoint){bounds.x0, spot.y + LONER_SPACING.y};
    double room = MAX(LONER_SPACING.x, 1.3 * node->width + GRID);
    node->position = pn_point_snap((PnPoint){spot.x + (room - LONER_SPACING.x) / 2, spot.y}, GRID);
    taken = pn_box_join(taken, pn_box_around(node->position, node->width / 2, node->height / 2));
    spot.x += room;
  }
  return taken;
}

/* Nodes without arcs would make the first layer tall. They stand in the lower left corner of the others if
 * that is vacant, and else below. */
static void place_loners(const PnLayoutGraph *joined, PnLayoutNode *loners, guint n_loners) {
  PnBox bounds = pn_layout_get_bounds(joined);
  bounds.x1 = fmax(bounds.x1, bounds.x0 + LONER_SPACING.x * sqrt(n_loners));
  if (n_loners == 0 || is_vacant(joined, pn_box_grow(line_up(loners, n_loners, bounds), CLEARANCE)))
    return;
  bounds.y1 += LONER_SPACING.y;
  line_up(loners, n_loners, bounds);
}

static void tidy(PnLayoutGraph *graph) {
  for (PnLayoutNode *node = graph->nodes; node < graph->nodes + graph->n_nodes; node++)
    node->position = pn_point_snap(node->position, GRID);
  for (PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++)
    if (edge->bends)
      pull_tight(graph, edge);
}

static void write_back(PnNet *net, const PnScene *scene, PnLayoutGraph *graph, const GPtrArray *nodes,
                       const GPtrArray *arcs) {
  PnBox bounds = pn_layout_get_bounds(graph);
  /* Other tools expect positive coordinates. */
  PnPoint shift = {8 * GRID - bounds.x0, 8 * GRID - bounds.y0};
  for (guint i = 0; i < nodes->len; i++) {
    PnElement *element = pn_net_lookup(net, ((const PnShape *)nodes->pdata[i])->id);
    pn_element_set_position(element, pn_point_add(graph->nodes[i].position, shift));
    free_captions(element);
  }
  for (guint i = 0; i < arcs->len; i++) {
    PnElement *element = pn_net_lookup(net, ((const PnShape *)arcs->pdata[i])->id);
    g_autoptr(GArray) bends = graph->edges[i].bends;
    for (guint k = 0; bends && k < bends->len; k++)
      pn_polyline_at(bends, k) = pn_point_add(pn_polyline_at(bends, k), shift);
    if (bends && nodes->pdata[graph->edges[i].source] != ((const PnShape *)arcs->pdata[i])->source)
      pn_polyline_reverse(bends);
    pn_element_set_bends(element, bends ? (const PnPoint *)bends->data : NULL, bends ? bends->len : 0);
    free_captions(element);
    pn_arc_mirror(pn_net_lookup(net, ((const PnShape *)arcs->pdata[i])->back), element);
  }
  stack_notes(net, scene, (PnPoint){6 * GRID, bounds.y1 + shift.y + 7 * GRID}, TRUE);
}

gboolean pn_layout_net(PnNet *net, PnJob *job, GError **error) {
  g_autoptr(PnScene) scene = pn_scene_new(net);
  guint n_shapes = 0, n_joined = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  g_autoptr(GPtrArray) node_shapes = order_nodes(scene, &n_joined);
  g_autoptr(GPtrArray) arc_shapes = g_ptr_array_new();
  g_autofree guint *numbers = g_new0(guint, n_shapes + 1);
  g_autofree PnLayoutNode *nodes = g_new0(PnLayoutNode, n_shapes + 1);
  g_autofree PnLayoutEdge *edges = g_new0(PnLayoutEdge, n_shapes + 1);
  for (guint i = 0; i < node_shapes->len; i++) {
    const PnShape *shape = node_shapes->pdata[i];
    numbers[shape - shapes] = i;
    nodes[i] = measure_node(shape);
  }
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (!shape->path)
      continue;
    /* Every edge runs with the order, so that Graphviz has no cycles to break. */
    guint source = numbers[shape->source - shapes], target = numbers[shape->target - shapes];
    edges[arc_shapes->len] = (PnLayoutEdge){MIN(source, target), MAX(source, target)};
    g_ptr_array_add(arc_shapes, (gpointer)shape);
  }
  PnLayoutGraph graph = {nodes, n_joined, edges, arc_shapes->len};
  if (!pn_layout_graph(&graph, job, error))
    return FALSE;
  tidy(&graph);
  place_loners(&graph, nodes + n_joined, node_shapes->len - n_joined);
  graph.n_nodes = node_shapes->len;
  write_back(net, scene, &graph, node_shapes, arc_shapes);
  return TRUE;
}

gboolean pn_layout_complete(PnNet *net, PnJob *job, GError **error) {
  guint n_nodes, n_placed;
  PnBox bounds;
  count_placed(net, &n_nodes, &n_placed, &bounds);
  if (4 * (guint64)n_placed < 3 * (guint64)n_nodes || is_one_spot(n_placed, bounds))
    return pn_layout_net(net, job, error);
  if (n_placed == 0)
    bounds = (PnBox){0, 0, 0, 0};
  guint n_columns = MAX(4, (guint)MIN((bounds.x1 - bounds.x0) / 100, 1000)), n_added = 0;
  gboolean has_loose_notes = FALSE;
  double bottom = bounds.y1;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    PnElement *element = pn_net_get(net, i);
    if (pn_element_has_position(element))
      continue;
    has_loose_notes |= pn_element_get_kind(element) == PN_KIND_NOTE;
    if (pn_kind_is_node(pn_element_get_kind(element))) {
      guint row = n_added / n_columns, column = n_added++ % n_columns;
      bottom = bounds.y1 + 100.0 * (row + 1);
      pn_element_set_position(element, (PnPoint){bounds.x0 + 100.0 * column, bottom});
    }
  }
  if (has_loose_notes) {
    g_autoptr(PnScene) scene = pn_scene_new(net);
    stack_notes(net, scene, (PnPoint){bounds.x0, bottom + 7 * GRID}, FALSE);
  }
  return TRUE;
}
