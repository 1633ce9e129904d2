/* Isomorphism of coloured graphs, and through it of reachability graphs and of nets.
 *
 * Colour refinement, then a search that pairs one node at a time and refines again. A bijection is checked
 * edge by edge before it counts. After a yes each class is a pair of nodes. */
#pragma once

#include "equivalence/pn-subject.h"

/* A directed multigraph in compressed rows. It owns nothing. */
typedef struct {
  guint32 n_nodes;
  const guint32 *first, *target, *colour;
} PnColoured;

/* `keys` colours the nodes, the first graph's before the second's. */
PnOutcome pn_isomorphism_find(const PnColoured graphs[2], const guint64 *keys, guint32 n_colours,
                              PnFinding *finding, PnJob *job, GError **error);

/* Numbers texts from 0, to serve as colours. It takes the text. */
GHashTable *pn_palette_new(void);
guint32 pn_palette_take(GHashTable *palette, char *text);

/* A bijection of states that keeps the start, the kind, the drifts and each edge's step and weight. With
 * `transitions`, for raw views, it also keeps the rate, probability or weight of each that fires. */
PnOutcome pn_isomorphism_of_graphs(const PnSubjects *subjects, gboolean transitions, PnFinding *finding,
                                   PnJob *job, GError **error);

/* A net's nodes are its places, transitions, fluid places and fluid arcs, in that order. Fluid places of the
 * same name must correspond. The timings are not looked at. */
PnOutcome pn_isomorphism_of_nets(const PnCompiled *const nets[2], PnFinding *finding, PnJob *job,
                                 GError **error);
guint32 pn_isomorphism_count_nodes(const PnCompiled *net);
const char *pn_isomorphism_get_node_id(const PnCompiled *net, guint32 node);
