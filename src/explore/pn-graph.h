/* A labelled, weighted graph in compressed rows: the reachability graph, and each view and quotient of it.
 * State 0 is the initial one. An edge is a target and an event, and events, each a step with an exact
 * weight, are shared: most graphs have under 256, and so take five bytes an edge. Immutable. */
#pragma once

#include "base/pn-job.h"
#include "base/pn-number.h"

#define PN_NO_STATE G_MAXUINT32

typedef enum {
  PN_STATE_VANISHING = 1 << 0,
  PN_STATE_DEAD = 1 << 1,
} PnStateFlags;

typedef struct PnGraph PnGraph;

/* The arrays, for inner loops. The edges of state s are first[s] up to first[s + 1]. */
typedef struct {
  guint32 n_states, n_edges, n_events, n_labels;
  const guint32 *first;
  const guint32 *target;
  const void *event; /* event_width bytes an edge: 1, 2 or 4 */
  guint event_width;
  const guint8 *flags;  /* PnStateFlags, by state */
  const double *weight; /* by event */
  const guint32 *label; /* by event */
} PnRows;

static inline guint32 pn_rows_event(const PnRows *rows, gsize edge) {
  if (rows->event_width == 1)
    return ((const guint8 *)rows->event)[edge];
  if (rows->event_width == 2)
    return ((const guint16 *)rows->event)[edge];
  return ((const guint32 *)rows->event)[edge];
}

/* The state that an edge leaves, by bisection. */
guint32 pn_rows_find_source(const PnRows *rows, guint32 edge);

PnGraph *pn_graph_ref(PnGraph *graph);
void pn_graph_unref(PnGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnGraph, pn_graph_unref)

const PnRows *pn_graph_get_rows(const PnGraph *graph);
mpq_srcptr pn_graph_get_exact_weight(const PnGraph *graph, guint32 event);
/* The transitions that fire in an event, ascending. A derived graph may give none. */
const guint32 *pn_graph_get_transitions(const PnGraph *graph, guint32 event, guint *n_transitions);
/* A label's canonical step text (pn-label.h), "{a}" for a single firing: the key between graphs. */
const char *pn_graph_get_label(const PnGraph *graph, guint32 label);
/* The state of the reachability graph that this one stands for. */
guint32 pn_graph_get_origin(const PnGraph *graph, guint32 state);

/* Builds a graph row by row. */
typedef struct PnGraphBuilder PnGraphBuilder;

PnGraphBuilder *pn_graph_builder_new(void);
/* A builder that shares the rows, targets and flags of `shape`, and is given only each edge's event. */
PnGraphBuilder *pn_graph_builder_new_like(PnGraph *shape);
void pn_graph_builder_free(PnGraphBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnGraphBuilder, pn_graph_builder_free)

/* The number of that event, new or not. */
guint32 pn_graph_builder_add_event(PnGraphBuilder *builder, const char *step, const guint32 *transitions,
                                   guint n_transitions, mpq_srcptr weight);
/* Begins the next state's row. Fails when the job is cancelled or out of memory. */
gboolean pn_graph_builder_add_state(PnGraphBuilder *builder, guint32 origin, PnStateFlags flags, PnJob *job,
                                    GError **error);
void pn_graph_builder_add_edge(PnGraphBuilder *builder, guint32 target, guint32 event);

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

/* The builder can only be freed afterwards. */
PnGraph *pn_graph_builder_finish(PnGraphBuilder *builder);
