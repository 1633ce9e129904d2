/* What only the search needs of the builder. */
#pragma once

#include "explore/pn-graph.h"

/* A builder that shares the rows, targets and flags of `shape`, and is given only each edge's event. */
PnGraphBuilder *pn_graph_builder_new_like(PnGraph *shape);

/* Adds whole rows of a reachability graph. `ends` counts their edges cumulatively. */
gboolean pn_graph_builder_add_rows(PnGraphBuilder *builder, guint n_states, const guint32 *ends,
                                   const guint8 *flags, const guint32 *targets, const guint32 *events,
                                   PnJob *job, GError **error);

typedef struct {
  guint64 n_edges, n_events;
} PnGraphSize;

/* Fails with PN_ERROR_LIMIT if the graph cannot grow to that size. */
gboolean pn_graph_builder_expect(const PnGraphBuilder *builder, PnGraphSize size, PnJob *job, GError **error);

/* The rows so far. They move with the next change. */
const PnRows *pn_graph_builder_peek(PnGraphBuilder *builder);
const guint32 *pn_graph_builder_get_transitions(const PnGraphBuilder *builder, guint32 event,
                                                guint *n_transitions);
