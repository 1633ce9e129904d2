/* Automatic layout of any graph. Graphviz runs as a child process that sees only generated ids: dot for small
 * graphs, neato for those that layers do not suit, and sfdp for larger ones. Past those sizes, or where
 * Graphviz is missing or too slow, nodes are put in layers by their distance from the first, in linear time.
 * These calls block, and fail only when cancelled. */
#pragma once

#include "base/pn-job.h"
#include "render/pn-geometry.h"

typedef struct {
  double width, height; /* the room it needs */
  PnPoint position;     /* out: its centre */
} PnLayoutNode;

typedef struct {
  guint source, target;
  double label_width, label_height; /* room to keep for a label; may be 0 */
  GArray *bends;                    /* out: of PnPoint, without the ends; NULL for a straight edge */
  PnPoint label;                    /* out: the label's centre */
} PnLayoutEdge;

typedef struct {
  PnLayoutNode *nodes;
  guint n_nodes;
  PnLayoutEdge *edges;
  guint n_edges;
} PnLayoutGraph;

/* Layers run from the first node to the right. The caller frees the edges' bends, which start as NULL. */
gboolean pn_layout_graph(PnLayoutGraph *graph, PnJob *job, GError **error);
/* Around the centres of the nodes, and the bends. */
PnBox pn_layout_get_bounds(const PnLayoutGraph *graph);
