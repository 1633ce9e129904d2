#include "structure/pn-shortest-paths.h"

#include <glib/gi18n.h>

struct PnShortestPaths {
  const PnGraph *graph;
  guint32 *previous, *length;
};

/* States are numbered breadth first, so the first edge that leads to one ends a shortest way. */
PnShortestPaths *pn_shortest_paths_find(const PnSpace *space, PnJob *job, GError **error) {
  const PnRows *rows = pn_graph_get_rows(pn_space_get_graph(space));
  if (!pn_job_reserve(job, 8.0 * rows->n_states, _("the firing sequences"), error))
    return NULL;
  g_autoptr(PnShortestPaths) ways = g_new(PnShortestPaths, 1);
  *ways = (PnShortestPaths){pn_space_get_graph(space), g_new(guint32, rows->n_states),
                            g_new0(guint32, rows->n_states)};
  ways->previous[0] = PN_NO_STATE;
  for (guint32 state = 0; state < rows->n_states; state++) {
    if (state % 4096 == 0 &&
        !pn_job_progress(job, (double)state / rows->n_states, error, "%s", _("Finding firing sequences…")))
      return NULL;
    for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++) {
      guint32 target = rows->target[edge];
      if (target != 0 && ways->length[target] == 0) {
        ways->previous[target] = state;
        ways->length[target] = ways->length[state] + 1;
      }
    }
  }
  return g_steal_pointer(&ways);
}

void pn_shortest_paths_free(PnShortestPaths *ways) {
  g_free(ways->previous);
  g_free(ways->length);
  g_free(ways);
}

guint32 pn_shortest_paths_get_length(const PnShortestPaths *ways, guint32 state) {
  return ways->length[state];
}

const guint32 *pn_shortest_paths_get_last_step(const PnShortestPaths *ways, guint32 state,
                                               guint *n_transitions) {
  *n_transitions = 0;
  if (state == 0)
    return NULL;
  const PnRows *rows = pn_graph_get_rows(ways->graph);
  guint32 edge = rows->first[ways->previous[state]];
  while (rows->target[edge] != state)
    edge++;
  return pn_graph_get_transitions(ways->graph, pn_rows_event(rows, edge), n_transitions);
}

GArray *pn_shortest_paths_list(const PnShortestPaths *ways, guint32 state, guint32 most) {
  guint32 n = MIN(ways->length[state], most);
  GArray *states = g_array_set_size(g_array_sized_new(FALSE, FALSE, sizeof(guint32), n), n);
  for (; n > 0; state = ways->previous[state])
    g_array_index(states, guint32, --n) = state;
  return states;
}
