#include "simulate/engine/pn-sum-forest.h"

static guint32 count_nodes(guint32 n_values) {
  return MAX((n_values + PN_FAN - 1) / PN_FAN, 1);
}

/* Level by level from the leaves. Returns the root. */
static guint32 add_tree(GArray *nodes, guint32 n_leaves) {
  guint32 first = nodes->len;
  g_array_set_size(nodes, first + count_nodes(n_leaves));
  for (guint32 n; (n = nodes->len - first) > 1; first += n) {
    guint32 first_parent = nodes->len;
    g_array_set_size(nodes, first_parent + count_nodes(n));
    for (guint32 i = 0; i < n; i++) {
      g_array_index(nodes, PnSumNode, first + i).parent_slot = first_parent * PN_FAN + i;
      g_array_index(nodes, PnSumNode, first_parent + i / PN_FAN).first_child = first + i / PN_FAN * PN_FAN;
    }
  }
  return first;
}

void pn_sum_forest_init(PnSumForest *forest, const guint32 *first, guint n_trees) {
  GArray *nodes = g_array_new(FALSE, TRUE, sizeof(PnSumNode));
  g_array_set_size(nodes, 1);
  g_array_index(nodes, PnSumNode, 0).stale = 1; /* so it is never queued */
  *forest = (PnSumForest){.roots = g_new(guint32, n_trees), .first_slot = g_new(guint32, n_trees)};
  for (guint tree = 0; tree < n_trees; tree++) {
    forest->first_slot[tree] = nodes->len * PN_FAN;
    forest->roots[tree] = add_tree(nodes, first[tree + 1] - first[tree]);
  }
  forest->queue = g_new(guint32, nodes->len);
  forest->nodes = (PnSumNode *)(void *)g_array_free(nodes, FALSE);
}

void pn_sum_forest_clear(PnSumForest *forest) {
  g_free(forest->nodes);
  g_free(forest->roots);
  g_free(forest->first_slot);
  g_free(forest->queue);
}
