#include "simulate/engine/pn-trap.h"

#include "semantics/pn-firing.h"
#include "semantics/pn-steps.h"

#define MAX_STORED_TOKENS (1 << 22)

gboolean pn_trap_check(const PnCompiled *net, const gint32 *tokens, guint budget, GError **error) {
  gsize bytes = net->n_places * sizeof *tokens;
  g_autoptr(PnSteps) steps = pn_steps_new(net);
  g_autoptr(GPtrArray) found = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_bytes_hash, g_bytes_equal);
  g_autofree guint8 *fires = g_new0(guint8, net->n_transitions);
  g_ptr_array_add(found, g_bytes_new(tokens, bytes));
  g_hash_table_add(seen, found->pdata[0]);

  for (guint next = 0; next < found->len; next++) {
    const gint32 *marking = g_bytes_get_data(found->pdata[next], NULL);
    if (!pn_steps_find(steps, marking, NULL, NULL) || !pn_steps_are_immediate(steps))
      return TRUE;
    for (guint i = 0; i < pn_steps_get_count(steps); i++) {
      guint n;
      const guint32 *step = pn_steps_get_transitions(steps, i, &n);
      g_autofree gint32 *after = g_memdup2(marking, bytes);
      if (budget-- == 0 || (gsize)found->len * net->n_places > MAX_STORED_TOKENS ||
          !pn_firing_apply(net, step, n, after, NULL))
        return TRUE;
      for (guint k = 0; k < n; k++)
        fires[step[k]] = TRUE;
      g_autoptr(GBytes) key = g_bytes_new_take(g_steal_pointer(&after), bytes);
      if (g_hash_table_contains(seen, key))
        continue;
      g_hash_table_add(seen, key);
      g_ptr_array_add(found, g_steal_pointer(&key));
    }
  }
  return pn_firing_fail_trap(net, fires, error);
}
