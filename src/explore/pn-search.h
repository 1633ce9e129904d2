/* Breadth-first search on all threads. The oldest unexpanded states are taken in rounds: threads expand
 * a batch each and look the successors up, and then one thread numbers the new ones in order. So the result
 * is the same as that of a plain queue. */
#pragma once

#include "explore/pn-generator.h"

/* Fills a store that holds only the initial state. On failure `outgrown` says whether the number of states
 * was at fault, and not one of them. */
PnGraph *pn_search_explore(PnGenerator *generator, PnStore *store, gboolean *outgrown, PnJob *job,
                           GError **error);

/* The graph of a generator whose events have the same effects as those that `store` and `shape` came from.
 * NULL without an error if it is not just the weights that differ. */
PnGraph *pn_search_reweigh(PnGenerator *generator, PnStore *store, PnGraph *shape, PnJob *job,
                           GError **error);
