#include "simulate/engine/pn-adjacency.h"

void pn_adjacency_init(PnAdjacency *lists, guint n_keys, const GArray *entries) {
  g_autofree guint32 *past_last = g_new0(guint32, n_keys + 1); /* the latest item of each key, plus 1 */
  lists->first = g_new0(guint32, n_keys + 1);
  for (guint i = 0; i < entries->len; i++) {
    PnAdjacencyEntry entry = g_array_index(entries, PnAdjacencyEntry, i);
    lists->first[entry.key + 1] += past_last[entry.key] != entry.item + 1;
    past_last[entry.key] = entry.item + 1;
  }
  for (guint key = 0; key < n_keys; key++)
    lists->first[key + 1] += lists->first[key];

  g_autofree guint32 *end = g_memdup2(lists->first, (n_keys + 1) * sizeof *end);
  lists->items = g_new(guint32, lists->first[n_keys] + 1);
  for (guint i = 0; i < entries->len; i++) {
    PnAdjacencyEntry entry = g_array_index(entries, PnAdjacencyEntry, i);
    if (end[entry.key] == lists->first[entry.key] || lists->items[end[entry.key] - 1] != entry.item)
      lists->items[end[entry.key]++] = entry.item;
  }
}

void pn_adjacency_clear(PnAdjacency *lists) {
  g_clear_pointer(&lists->first, g_free);
  g_clear_pointer(&lists->items, g_free);
}
