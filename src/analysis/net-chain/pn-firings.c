#include "analysis/net-chain/pn-firings.h"

#include "expression/pn-label.h"

struct PnFirings {
  const PnNetChain *subject;
  /* In the visible chain only: */
  GHashTable *first_of_label; /* 1 + the transition; silent ones are left out */
  guint8 *shared;             /* by such a first transition: another has its label */
  GArray *fired;
};

static guint32 find_first(const PnFirings *firings, const char *label) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(firings->first_of_label, label)) - 1;
}

PnFirings *pn_firings_new(const PnNetChain *subject) {
  const PnCompiled *net = subject->net;
  PnFirings *firings = g_new0(PnFirings, 1);
  firings->subject = subject;
  if (subject->kind != PN_CHAIN_VISIBLE)
    return firings;
  firings->first_of_label = g_hash_table_new(g_str_hash, g_str_equal);
  firings->shared = g_new0(guint8, net->n_transitions);
  firings->fired = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint t = 0; t < net->n_transitions; t++) {
    const char *label = net->transitions[t].label;
    if (g_hash_table_contains(firings->first_of_label, label))
      firings->shared[find_first(firings, label)] = TRUE;
    else if (!g_str_equal(label, PN_LABEL_TAU))
      g_hash_table_insert(firings->first_of_label, (gpointer)label, GUINT_TO_POINTER(t + 1));
  }
  return firings;
}

void pn_firings_free(PnFirings *firings) {
  if (!firings)
    return;
  g_clear_pointer(&firings->first_of_label, g_hash_table_unref);
  g_clear_pointer(&firings->fired, g_array_unref);
  g_free(firings->shared);
  g_free(firings);
}

const guint32 *pn_firings_get(PnFirings *firings, guint32 event, guint *n_transitions) {
  const PnGraph *graph = firings->subject->chain.graph;
  if (!firings->fired)
    return pn_graph_get_transitions(graph, event, n_transitions);
  g_auto(GStrv) labels = pn_step_split(pn_graph_get_label(graph, firings->subject->rows->label[event]));
  *n_transitions = g_strv_length(labels);
  g_array_set_size(firings->fired, *n_transitions);
  for (guint i = 0; i < *n_transitions; i++)
    g_array_index(firings->fired, guint32, i) = find_first(firings, labels[i]);
  return (const guint32 *)firings->fired->data;
}

gboolean pn_firings_can_count(const PnFirings *firings, const guint8 *counted) {
  const PnCompiled *net = firings->subject->net;
  for (guint t = 0; firings->fired && t < net->n_transitions; t++) {
    guint32 first = find_first(firings, net->transitions[t].label);
    if (counted[t] != (first < net->n_transitions && counted[first]))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_firings_can_tell(const PnFirings *firings, guint32 transition) {
  return !firings->fired ||
         (find_first(firings, firings->subject->net->transitions[transition].label) == transition &&
          !firings->shared[transition]);
}
