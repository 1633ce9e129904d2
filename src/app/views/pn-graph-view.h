/* A small state graph on screen, laid out in a worker, with zoom, export and copy. Of one that is too large
 * to draw it says so.
 *
 * Signals:
 *   "state-chosen" (guint state)  by the user; PN_NO_STATE when none is chosen any more */
#pragma once

#include "app/views/pn-viewer.h"
#include "render/graph/pn-graph-drawing.h"

#define PN_TYPE_GRAPH_VIEW (pn_graph_view_get_type())
G_DECLARE_FINAL_TYPE(PnGraphView, pn_graph_view, PN, GRAPH_VIEW, PnViewer)

GtkWidget *pn_graph_view_new(void);

/* Keeps what it needs of the source; NULL empties the view. Within a PnPane, a chosen state shows on the
 * canvas. */
void pn_graph_view_set_graph(PnGraphView *self, const PnGraphSource *source);
/* Rings these states, as when stepping through a trace. */
void pn_graph_view_set_lit(PnGraphView *self, const guint32 *states, guint n_states);
/* NULL until it is laid out. */
const PnGraphDrawing *pn_graph_view_get_drawing(PnGraphView *self);
/* The marking of the chosen state, or PN_NO_STATE, with its space. */
guint32 pn_graph_view_get_marking(PnGraphView *self, const PnSpace **space);
void pn_graph_view_choose(PnGraphView *self, guint32 state);
