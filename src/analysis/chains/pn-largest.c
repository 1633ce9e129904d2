#include "analysis/chains/pn-largest.h"

static int compare_ranks(gconstpointer a, gconstpointer b) {
  const PnRanked *x = a, *y = b;
  if (x->value != y->value)
    return x->value > y->value ? -1 : 1;
  return (x->index > y->index) - (x->index < y->index);
}

static void keep_best(GArray *ranks, guint most) {
  g_array_sort(ranks, compare_ranks);
  g_array_set_size(ranks, MIN(ranks->len, most));
}

GArray *pn_find_largest(const PnScalars *values, guint32 n, guint most) {
  GArray *ranks = g_array_new(FALSE, FALSE, sizeof(PnRanked));
  double threshold = 0;
  for (guint32 i = 0; i < n; i++) {
    PnRanked entry = {i, pn_scalar_to_double(pn_at(values, i))};
    if (entry.value <= threshold)
      continue;
    g_array_append_val(ranks, entry);
    if (ranks->len == 2 * most) {
      keep_best(ranks, most);
      threshold = g_array_index(ranks, PnRanked, most - 1).value;
    }
  }
  keep_best(ranks, most);
  return ranks;
}
