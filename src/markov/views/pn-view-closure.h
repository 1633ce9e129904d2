/* Solves row(s) = shown edges of s + Σ weight × row(t) over the hidden edges s → t, exactly and on demand.
 * Components are found as in Tarjan, "Depth-first search and linear graph algorithms" (1972). */
#pragma once

#include "markov/views/pn-exact-row.h"

#define PN_HIDDEN G_MAXUINT32

/* The label that an edge has in the rows, or PN_HIDDEN. */
typedef guint32 (*PnEdgeLabelFunc)(const PnRows *rows, guint32 state, guint32 edge, gconstpointer data);

typedef struct PnClosure PnClosure;

PnClosure *pn_closure_new(const PnGraph *graph, PnEdgeLabelFunc func, gconstpointer data, PnJob *job,
                          GError **error);
void pn_closure_free(PnClosure *closure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnClosure, pn_closure_free)

/* The combined row of a state, valid until the next call. */
const PnExactRow *pn_closure_solve(PnClosure *closure, guint32 state, GError **error);

/* Of the components solved so far that hidden edges never leave: a state of the first that is not a dead
 * marking, and the first dead marking. PN_NO_STATE if there is none. */
guint32 pn_closure_get_loop(const PnClosure *closure);
guint32 pn_closure_get_dead(const PnClosure *closure);
