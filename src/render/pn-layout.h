/* Automatic layout. Graphviz runs as a child process that sees only generated ids: dot for small graphs,
 * neato for those that layers do not suit, and sfdp for larger ones. Past those sizes, or where Graphviz is
 * missing or too slow, nodes are put in layers by their distance from the first, in linear time. These calls
 * block, and fail only when cancelled. */
#pragma once

#include "base/pn-job.h"
#include "model/pn-net.h"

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

/* Whether some node has no position, or all of several lie on one spot. */
gboolean pn_layout_is_needed(const PnNet *net);
/* Gives all nodes and notes new positions and all arcs new bends, and frees the captions. */
gboolean pn_layout_net(PnNet *net, PnJob *job, GError **error);
/* Lays out a net that needs it, keeping the positions that there are if only a few are missing. */
gboolean pn_layout_complete(PnNet *net, PnJob *job, GError **error);
