#include "app/canvas/pn-sheet-private.h"

#include "app/edit/pn-edit.h"

static gboolean is_gone(gpointer id, gpointer value, gpointer net) {
  return !pn_net_lookup(net, id);
}

gboolean pn_sheet_prune(PnSheet *self, GHashTable *ids) {
  return g_hash_table_foreach_remove(ids, is_gone, (gpointer)pn_sheet_get_net(self)) > 0;
}

GHashTable *pn_sheet_get_selection(PnSheet *self) {
  return self->selection;
}

static guint damage_missing(PnSheet *self, GHashTable *ids, GHashTable *others) {
  guint n_missing = 0;
  GHashTableIter iter;
  gpointer id;
  for (g_hash_table_iter_init(&iter, ids); g_hash_table_iter_next(&iter, &id, NULL);) {
    if (!g_hash_table_contains(others, id)) {
      pn_sheet_damage(id, self);
      n_missing++;
    }
  }
  return n_missing;
}

void pn_sheet_select(PnSheet *self, GHashTable *ids) {
  g_autoptr(GHashTable) old = self->selection;
  pn_sheet_prune(self, ids);
  self->selection = ids;
  if (damage_missing(self, old, ids) + damage_missing(self, ids, old) > 0)
    g_signal_emit_by_name(self, "selection-changed");
}

void pn_sheet_select_one(PnSheet *self, const char *id) {
  GHashTable *ids = pn_ids_new_one(id);
  pn_sheet_set_current(self, id);
  pn_sheet_select(self, ids);
}

void pn_sheet_toggle(PnSheet *self, const char *id) {
  if (!g_hash_table_remove(self->selection, id) && pn_net_lookup(pn_sheet_get_net(self), id))
    g_hash_table_add(self->selection, g_strdup(id));
  pn_sheet_damage(id, self);
  pn_sheet_set_current(self, id);
  g_signal_emit_by_name(self, "selection-changed");
}
