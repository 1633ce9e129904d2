#include "app/edit/pn-fragment.h"

#include "app/edit/pn-arrange.h"
#include "expression/pn-expr.h"

static gboolean uses_parameter(const PnNet *net, const char *name) {
  for (guint i = 0; i < pn_net_get_size(net); i++)
    for (PnField field = 0; field < PN_N_FIELDS; field++)
      if (pn_field_is_expression(field) &&
          pn_text_uses_parameter(pn_element_get(pn_net_get(net, i), field), name))
        return TRUE;
  return FALSE;
}

static void append_copy(PnNet *net, const PnElement *element) {
  pn_net_insert(net, pn_net_get_size(net), pn_element_copy(element, NULL));
}

static void add_parameters(PnNet *fragment, const PnNet *net) {
  for (guint size = 0; size < pn_net_get_size(fragment);) {
    size = pn_net_get_size(fragment);
    for (guint i = 0; i < pn_net_get_size(net); i++) {
      const PnElement *element = pn_net_get(net, i);
      if (pn_element_get_kind(element) == PN_KIND_PARAMETER &&
          !pn_net_lookup(fragment, pn_element_get_id(element)) &&
          uses_parameter(fragment, pn_element_get_name(element)))
        append_copy(fragment, element);
    }
  }
}

PnNet *pn_fragment_new(const PnNet *net, GHashTable *ids) {
  g_autoptr(PnNet) fragment = pn_net_new(pn_net_get_timing(net));
  g_autoptr(GPtrArray) elements = pn_arrange_list_moving(net, ids);
  for (guint i = 0; i < elements->len; i++)
    if (!pn_kind_is_arc(pn_element_get_kind(elements->pdata[i])))
      append_copy(fragment, elements->pdata[i]);
  for (guint i = 0; i < elements->len; i++)
    if (pn_net_lookup(fragment, pn_element_get_source(elements->pdata[i])) &&
        pn_net_lookup(fragment, pn_element_get_target(elements->pdata[i])))
      append_copy(fragment, elements->pdata[i]);
  add_parameters(fragment, net);
  return pn_net_get_size(fragment) > 0 ? g_steal_pointer(&fragment) : NULL;
}

static GHashTable *list_names(const PnNet *net) {
  GHashTable *names = pn_ids_new();
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_kind_is_node(pn_element_get_kind(pn_net_get(net, i))))
      g_hash_table_add(names, g_strdup(pn_element_get_name(pn_net_get(net, i))));
  return names;
}

/* Old names to new. pn_net_fresh_name() for each node would be quadratic. */
static GHashTable *choose_names(const PnNet *fragment, const PnNet *net) {
  GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr(GHashTable) taken = list_names(net);
  g_autoptr(GHashTable) own = list_names(fragment);
  g_autoptr(GHashTable) last_numbers = pn_ids_new();
  for (guint i = 0; i < pn_net_get_size(fragment); i++) {
    const char *name = pn_element_get_name(pn_net_get(fragment, i));
    if (!pn_kind_is_node(pn_element_get_kind(pn_net_get(fragment, i))) || !g_hash_table_contains(taken, name))
      continue;
    gsize length = strlen(name);
    while (length > 0 && g_ascii_isdigit(name[length - 1]))
      length--;
    char *stem = g_strndup(name, length), *fresh = NULL;
    guint number = MAX(GPOINTER_TO_UINT(g_hash_table_lookup(last_numbers, stem)), 1);
    do {
      g_free(fresh);
      fresh = g_strdup_printf("%s%u", stem, ++number);
    } while (g_hash_table_contains(taken, fresh) || g_hash_table_contains(own, fresh));
    g_hash_table_replace(last_numbers, stem, GUINT_TO_POINTER(number));
    g_hash_table_insert(names, (gpointer)name, fresh);
  }
  return names;
}

static void follow_names(PnElement *element, GHashTable *names) {
  for (PnField field = 0; field < PN_N_FIELDS; field++) {
    if (!pn_field_is_expression(field) || !pn_element_get(element, field))
      continue;
    g_autofree char *text = pn_expr_rename(pn_element_get(element, field), PN_MENTION_NODE, names);
    pn_element_set(element, field, text);
  }
}

GHashTable *pn_fragment_paste(const PnNet *fragment, PnNet *net, PnPoint shift) {
  GHashTable *added = pn_ids_new();
  g_autoptr(GHashTable) names = choose_names(fragment, net);
  g_autoptr(GHashTable) new_ids = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < pn_net_get_size(fragment); i++) {
    const PnElement *model = pn_net_get(fragment, i);
    PnKind kind = pn_element_get_kind(model);
    const char *name = pn_element_get_name(model);
    if (kind == PN_KIND_PARAMETER) {
      if (!pn_net_find(net, kind, name))
        pn_edit_define(net, kind, name, pn_element_get(model, PN_FIELD_VALUE));
      continue;
    }
    char *id = pn_net_fresh_id(net, kind);
    PnElement *element = pn_element_copy(model, id);
    g_hash_table_add(added, id);
    g_hash_table_insert(new_ids, (gpointer)pn_element_get_id(model), id);
    if (pn_kind_is_node(kind))
      pn_element_set(element, PN_FIELD_NAME,
                     g_hash_table_contains(names, name) ? g_hash_table_lookup(names, name) : name);
    if (pn_kind_is_arc(kind))
      pn_element_set_ends(element, g_hash_table_lookup(new_ids, pn_element_get_source(model)),
                          g_hash_table_lookup(new_ids, pn_element_get_target(model)));
    follow_names(element, names);
    pn_arrange_shift_element(element, model, shift);
    pn_net_insert(net, pn_net_get_size(net), element);
  }
  return added;
}
