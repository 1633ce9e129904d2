/* Remembers a view's rows by the shape of the source's: its events in order, and which of its edges are loops
 * or share a target. Most large graphs have few shapes, so most rows need no arithmetic. This serves only
 * rows that follow from a state's own edges. */
#pragma once

#include "explore/pn-graph.h"

typedef struct {
  guint32 target; /* in the source */
  guint32 event;  /* in the view */
} PnViewEdge;

typedef struct PnRowShapes PnRowShapes;

PnRowShapes *pn_row_shapes_new(const PnRows *rows);
void pn_row_shapes_free(PnRowShapes *shapes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnRowShapes, pn_row_shapes_free)

/* Fills `edges` with PnViewEdge, if the state's shape is known. */
gboolean pn_row_shapes_recall(PnRowShapes *shapes, guint32 state, GArray *edges);
/* Directly after recalling that state in vain. */
void pn_row_shapes_remember(PnRowShapes *shapes, guint32 state, const GArray *edges);
