/* The state space: every reachable marking, bit-packed, with the reachability graph. Immutable. */
#pragma once

#include "explore/pn-graph.h"
#include "semantics/pn-compiled.h"

typedef struct PnSpace PnSpace;
typedef struct PnGenerator PnGenerator;

/* Explores breadth first, in time and memory linear in the edges. States are numbered in the order of
 * discovery, on any number of threads. Fails with PN_ERROR_UNBOUNDED, naming the growing places; with
 * PN_ERROR_LIMIT, naming the fullest; or as the firing rules do. */
PnSpace *pn_space_explore(const PnCompiled *net, PnJob *job, GError **error);
/* The same for any generator. `model` is NULL, or a space of the same key for the net under other parameters:
 * where only weights differ, its markings and rows are shared and nothing is searched. */
PnSpace *pn_space_generate(PnGenerator *generator, PnSpace *model, PnJob *job, GError **error);
PnSpace *pn_space_ref(PnSpace *space);
void pn_space_unref(PnSpace *space);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSpace, pn_space_unref)

const PnCompiled *pn_space_get_net(const PnSpace *space);
PnGraph *pn_space_get_graph(const PnSpace *space);
guint32 pn_space_get_n_states(const PnSpace *space);
guint32 pn_space_count(const PnSpace *space, PnStateFlags flag);

/* Unpacks a marking; `tokens` has room for every place. */
void pn_space_get_tokens(const PnSpace *space, guint32 state, gint32 *tokens);
gint32 pn_space_get_place_tokens(const PnSpace *space, guint32 state, guint32 place);
/* As pn_compiled_describe_marking(). */
char *pn_space_describe(const PnSpace *space, guint32 state, guint most);
