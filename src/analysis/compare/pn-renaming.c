#include "analysis/compare/pn-renaming.h"

#include "base/pn-error.h"
#include "base/pn-order.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <stdlib.h>

GHashTable *pn_renaming_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

gboolean pn_renaming_add(GHashTable *renaming, const char *action, const char *label, GError **error) {
  g_autofree char *from = pn_label_parse(action, NULL);
  g_auto(GStrv) actions = from ? pn_label_split(from) : NULL;
  if (!actions || g_strv_length(actions) != 1 || *from == '^')
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” is not a single action."), action);
  char *to = pn_label_parse(label, error);
  if (to)
    g_hash_table_insert(renaming, g_steal_pointer(&from), to);
  return to != NULL;
}

/* NULL unless the element is a transition with a sound label. */
static GStrv split_label(const PnElement *element) {
  g_autofree char *label =
      pn_kind_is_transition(pn_element_get_kind(element)) ? pn_element_dup_label(element, NULL) : NULL;
  return label ? pn_label_split(label) : NULL;
}

static char *rename_actions(GHashTable *renaming, GStrv actions) {
  g_autoptr(GPtrArray) renamed = g_ptr_array_new_with_free_func(g_free);
  for (char **action = actions; *action; action++) {
    gboolean conjugate = **action == '^';
    const char *label = g_hash_table_lookup(renaming, *action + conjugate);
    g_auto(GStrv) parts = pn_label_split(label ? label : *action + conjugate);
    for (char **part = parts; *part; part++)
      g_ptr_array_add(renamed, conjugate ? pn_action_conjugate(*part) : g_strdup(*part));
  }
  return pn_label_join((const char *const *)renamed->pdata, renamed->len);
}

PnNet *pn_renaming_apply(GHashTable *renaming, const PnNet *net) {
  PnNet *copy = pn_net_copy(net);
  for (guint i = 0; i < pn_net_get_size(copy); i++) {
    g_auto(GStrv) actions = split_label(pn_net_get(copy, i));
    g_autofree char *label = actions ? rename_actions(renaming, actions) : NULL;
    if (label)
      pn_element_set(pn_net_get(copy, i), PN_FIELD_LABEL, label);
  }
  return copy;
}

GStrv pn_net_list_actions(const PnNet *net) {
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    g_auto(GStrv) actions = split_label(pn_net_get(net, i));
    for (char **action = actions; action && *action; action++)
      g_hash_table_add(seen, g_strdup(*action + (**action == '^')));
  }
  guint n;
  g_autofree gpointer *names = g_hash_table_get_keys_as_array(seen, &n);
  qsort(names, n, sizeof *names, pn_compare_strings);
  return g_strdupv((char **)names);
}
