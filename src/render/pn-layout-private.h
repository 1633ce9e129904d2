/* The ways of laying out a graph. */
#pragma once

#include "render/pn-layout.h"
#include "render/pn-scene.h"

typedef enum {
  PN_ENGINE_DOT,   /* layers, with bends and labels */
  PN_ENGINE_NEATO, /* distances as in the graph, with bends */
  PN_ENGINE_SFDP,  /* forces; nodes only, at any scale, and they may overlap */
} PnEngine;

/* FALSE if Graphviz is missing, fails, takes too long or is cancelled. */
gboolean pn_layout_run_graphviz(PnLayoutGraph *graph, PnEngine engine, GCancellable *cancellable);

/* Around the centres of the nodes, and the bends. */
PnBox pn_layout_get_bounds(const PnLayoutGraph *graph);

/* Breadth-first layers, folded to about a square. */
void pn_layout_in_layers(PnLayoutGraph *graph);
/* Scales the positions to suit the nodes' sizes, and moves each node to the nearest free cell of a grid. */
void pn_layout_spread(PnLayoutGraph *graph);

/* The nodes' shapes, in the order in which tokens could first reach them. The first `n_joined` are those with
 * arcs. */
GPtrArray *pn_layout_order_nodes(const PnScene *scene, guint *n_joined);
