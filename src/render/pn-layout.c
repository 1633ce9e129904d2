#include "render/pn-layout-private.h"

#include <glib/gi18n.h>

#define MAX_DOT_NODES 300
#define MAX_DOT_EDGES 700
#define MAX_NEATO_NODES 150
#define MAX_NEATO_EDGES 500
#define MAX_SFDP_NODES 3000
#define MAX_SFDP_EDGES 12000
#define DENSE_EDGES 120
#define DENSE_EDGES_PER_NODE 3
/* A window is about so much wider than high, and shows a drawing of this height legibly. */
#define WINDOW_ASPECT 1.5
#define LEGIBLE_HEIGHT 650.0
/* Layers show the direction of flow, so they are given up only for a clear gain. */
#define CLEAR_GAIN 1.15

/* Layers make a dense graph very tall. */
static gboolean suits_dot(const PnLayoutGraph *graph) {
  return graph->n_nodes <= MAX_DOT_NODES &&
         graph->n_edges <= CLAMP(DENSE_EDGES_PER_NODE * graph->n_nodes, DENSE_EDGES, MAX_DOT_EDGES);
}

static void straighten_all(PnLayoutGraph *graph) {
  for (PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++) {
    g_clear_pointer(&edge->bends, g_array_unref);
    edge->label = (PnPoint){NAN, NAN};
  }
}

PnBox pn_layout_get_bounds(const PnLayoutGraph *graph) {
  PnBox bounds = graph->n_nodes > 0 ? PN_BOX_EMPTY : (PnBox){0, 0, 0, 0};
  for (guint i = 0; i < graph->n_nodes; i++)
    bounds = pn_box_join(bounds, pn_box_around(graph->nodes[i].position, 0, 0));
  for (const PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++)
    for (guint i = 0; edge->bends && i < edge->bends->len; i++)
      bounds = pn_box_join(bounds, pn_box_around(pn_polyline_at(edge->bends, i), 0, 0));
  return bounds;
}

static double get_window_height(const PnLayoutGraph *graph) {
  PnBox bounds = pn_layout_get_bounds(graph);
  return fmax((bounds.x1 - bounds.x0) / WINDOW_ASPECT, bounds.y1 - bounds.y0);
}

/* It keeps no room for labels. */
static gboolean suits_neato(const PnLayoutGraph *graph) {
  for (guint i = 0; i < graph->n_edges; i++)
    if (graph->edges[i].label_width > 0)
      return FALSE;
  return graph->n_nodes <= MAX_NEATO_NODES && graph->n_edges <= MAX_NEATO_EDGES;
}

/* Many like parts make layers very tall, and a long cycle makes them wide. */
static void try_compacting(PnLayoutGraph *graph, GCancellable *cancellable) {
  if (get_window_height(graph) <= LEGIBLE_HEIGHT || !suits_neato(graph))
    return;
  g_autofree PnLayoutNode *nodes = g_memdup2(graph->nodes, graph->n_nodes * sizeof *nodes);
  g_autofree PnLayoutEdge *edges = g_memdup2(graph->edges, graph->n_edges * sizeof *edges);
  PnLayoutGraph other = {nodes, graph->n_nodes, edges, graph->n_edges};
  for (guint i = 0; i < other.n_edges; i++)
    edges[i].bends = NULL;
  if (!pn_layout_run_graphviz(&other, PN_ENGINE_NEATO, cancellable) ||
      CLEAR_GAIN * get_window_height(&other) > get_window_height(graph)) {
    straighten_all(&other);
    return;
  }
  straighten_all(graph);
  for (guint i = 0; i < other.n_nodes; i++)
    graph->nodes[i] = nodes[i];
  for (guint i = 0; i < other.n_edges; i++)
    graph->edges[i] = edges[i];
}

static gboolean try_engine(PnLayoutGraph *graph, PnEngine engine, GCancellable *cancellable) {
  if (!g_cancellable_is_cancelled(cancellable) && pn_layout_run_graphviz(graph, engine, cancellable))
    return TRUE;
  straighten_all(graph);
  return FALSE;
}

static void place_nodes(PnLayoutGraph *graph, GCancellable *cancellable) {
  if (suits_dot(graph) && try_engine(graph, PN_ENGINE_DOT, cancellable)) {
    try_compacting(graph, cancellable);
    return;
  }
  if (!suits_dot(graph) && suits_neato(graph) && try_engine(graph, PN_ENGINE_NEATO, cancellable))
    return;
  if (graph->n_nodes <= MAX_SFDP_NODES && graph->n_edges <= MAX_SFDP_EDGES &&
      try_engine(graph, PN_ENGINE_SFDP, cancellable))
    pn_layout_spread(graph);
  else
    pn_layout_in_layers(graph);
}

gboolean pn_layout_graph(PnLayoutGraph *graph, PnJob *job, GError **error) {
  straighten_all(graph);
  if (!pn_job_progress(job, -1, error, "%s", _("Laying out")))
    return FALSE;
  if (graph->n_nodes > 0)
    place_nodes(graph, pn_job_get_cancellable(job));
  if (!pn_job_check(job, error)) {
    straighten_all(graph);
    return FALSE;
  }
  for (PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++)
    if (isnan(edge->label.x))
      edge->label =
          pn_point_mix(graph->nodes[edge->source].position, graph->nodes[edge->target].position, 0.5);
  return TRUE;
}
