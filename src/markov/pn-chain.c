#include "markov/pn-chain.h"

#include "base/pn-error.h"
#include "markov/pn-components.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>

static gboolean fail_on_trap(const PnChain *chain, const guint32 *states, guint32 n_states, GError **error) {
  const PnRows *rows = pn_graph_get_rows(chain->graph);
  g_autofree guint8 *fires = g_new0(guint8, chain->net ? chain->net->n_transitions : 0);
  gboolean named = FALSE;
  for (guint32 i = 0; chain->net && i < n_states; i++) {
    for (guint32 e = rows->first[states[i]]; e < rows->first[states[i] + 1]; e++) {
      guint n;
      const guint32 *transitions = pn_graph_get_transitions(chain->graph, pn_rows_event(rows, e), &n);
      for (guint k = 0; k < n; k++)
        fires[transitions[k]] = named = TRUE;
    }
  }
  return named
             ? pn_firing_fail_trap(chain->net, fires, error)
             : pn_fail(error, PN_ERROR_NO_ANSWER, _("The net has a timeless trap, in which no time passes."));
}

gboolean pn_chain_check_traps(const PnChain *chain, PnJob *job, GError **error) {
  const PnRows *rows = pn_graph_get_rows(chain->graph);
  /* A state is safe if it is tangible or leads to a safe one. One pass from the end proves that for most
   * nets. */
  g_autofree guint8 *safe = g_new0(guint8, rows->n_states);
  gboolean all_safe = TRUE;
  for (guint32 s = rows->n_states; s-- > 0;) {
    safe[s] = !(rows->flags[s] & PN_STATE_VANISHING);
    for (guint32 e = rows->first[s]; !safe[s] && e < rows->first[s + 1]; e++)
      safe[s] = safe[rows->target[e]] || !(rows->flags[rows->target[e]] & PN_STATE_VANISHING);
    all_safe &= safe[s];
  }
  if (all_safe)
    return TRUE;
  g_autoptr(PnComponents) components =
      pn_components_find(rows->n_states, rows->first, rows->target, job, error);
  for (guint32 c = 0; components && c < components->n_components; c++) {
    const guint32 *members = &components->members[components->first[c]];
    guint32 size = components->first[c + 1] - components->first[c], i = 0;
    while (components->closed[c] && i < size && !safe[members[i]])
      i++;
    if (i == size)
      return fail_on_trap(chain, members, size, error);
  }
  return components != NULL;
}
