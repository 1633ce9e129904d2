/* A shortest firing sequence from the initial marking to every other. Linear time, and 8 bytes a state. */
#pragma once

#include "explore/pn-space.h"

typedef struct PnShortestPaths PnShortestPaths;

/* Borrows the space. Fails only when cancelled or out of memory. */
PnShortestPaths *pn_shortest_paths_find(const PnSpace *space, PnJob *job, GError **error);
void pn_shortest_paths_free(PnShortestPaths *ways);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnShortestPaths, pn_shortest_paths_free)

/* In firings, or in steps in discrete time. */
guint32 pn_shortest_paths_get_length(const PnShortestPaths *ways, guint32 state);
/* The transitions that fire last on the way to this state; none for the initial one. */
const guint32 *pn_shortest_paths_get_last_step(const PnShortestPaths *ways, guint32 state,
                                               guint *n_transitions);
/* The last `most` states of the way, in order, ending with `state` and without the initial one. */
GArray *pn_shortest_paths_list(const PnShortestPaths *ways, guint32 state, guint32 most);
