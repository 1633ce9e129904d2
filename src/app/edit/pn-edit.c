#include "app/edit/pn-edit.h"

#include "expression/pn-expr.h"

#include <glib/gi18n.h>

GHashTable *pn_ids_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

GHashTable *pn_ids_new_one(const char *id) {
  GHashTable *ids = pn_ids_new();
  if (id)
    g_hash_table_add(ids, g_strdup(id));
  return ids;
}

void pn_ids_add_all(GHashTable *ids, GHashTable *more) {
  GHashTableIter iter;
  gpointer id;
  for (g_hash_table_iter_init(&iter, more); g_hash_table_iter_next(&iter, &id, NULL);)
    g_hash_table_add(ids, g_strdup(id));
}

GPtrArray *pn_ids_resolve(GHashTable *ids, const PnNet *net) {
  GPtrArray *elements = g_ptr_array_new();
  for (guint i = 0; i < pn_net_get_size(net) && elements->len < g_hash_table_size(ids); i++)
    if (g_hash_table_contains(ids, pn_element_get_id(pn_net_get(net, i))))
      g_ptr_array_add(elements, pn_net_get(net, i));
  return elements;
}

gboolean pn_timing_has_kind(PnTiming timing, PnKind kind) {
  if (kind == PN_KIND_FLUID_PLACE || kind == PN_KIND_FLUID_ARC)
    return timing == PN_TIMING_CONTINUOUS;
  return kind != PN_KIND_IMMEDIATE || timing != PN_TIMING_DISCRETE_WEIGHTED;
}

PnElement *pn_edit_add(PnNet *net, PnKind kind, PnPoint position) {
  const char *wish = kind == PN_KIND_PLACE ? "p1" : kind == PN_KIND_FLUID_PLACE ? "q1" : "t1";
  g_autofree char *name = kind == PN_KIND_NOTE ? NULL : pn_net_fresh_name(net, kind, wish);
  PnElement *element = pn_net_add(net, kind, NULL, name);
  pn_element_set_position(element, position);
  if (kind == PN_KIND_NOTE)
    pn_element_set(element, PN_FIELD_TEXT, _("Note"));
  return element;
}

PnElement *pn_edit_define(PnNet *net, PnKind kind, const char *name, const char *value) {
  g_autofree char *fresh = pn_net_fresh_name(net, kind, name);
  PnElement *element = pn_net_add(net, kind, NULL, fresh);
  pn_element_set(element, PN_FIELD_VALUE, value);
  return element;
}

void pn_edit_add_to_field(PnElement *element, PnField field, int change) {
  gint64 least = field == PN_FIELD_WEIGHT, value = 0;
  if (!g_ascii_string_to_signed(pn_element_get_or_default(element, field), 10, 0, G_MAXINT32, &value, NULL))
    return;
  gint64 sum = CLAMP(value + change, least, G_MAXINT32);
  g_autofree char *text = sum == least ? NULL : g_strdup_printf("%" G_GINT64_FORMAT, sum);
  if (sum != value)
    pn_element_set(element, field, text);
}

void pn_edit_delete(PnNet *net, GHashTable *ids) {
  guint n_ids = 0;
  g_autofree gpointer *all = g_hash_table_get_keys_as_array(ids, &n_ids);
  pn_net_remove(net, (const char *const *)all, n_ids);
}

void pn_edit_set_field(PnNet *net, PnElement *element, PnField field, const char *text) {
  if (field == PN_FIELD_NAME)
    pn_net_rename(net, element, text);
  else
    pn_element_set(element, field, text);
}

gboolean pn_edit_add_tokens(PnNet *net, GHashTable *ids, int change) {
  g_autoptr(GPtrArray) elements = pn_ids_resolve(ids, net);
  gboolean has_places = FALSE;
  for (guint i = 0; i < elements->len; i++) {
    if (pn_element_get_kind(elements->pdata[i]) == PN_KIND_PLACE) {
      pn_edit_add_to_field(elements->pdata[i], PN_FIELD_TOKENS, change);
      has_places = TRUE;
    }
  }
  return has_places;
}

void pn_edit_convert(PnNet *net, GHashTable *ids, PnKind kind) {
  g_autoptr(GPtrArray) elements = pn_ids_resolve(ids, net);
  for (guint i = 0; i < elements->len; i++)
    if (pn_kind_is_transition(pn_element_get_kind(elements->pdata[i])) &&
        pn_timing_has_kind(pn_net_get_timing(net), kind))
      pn_element_set_kind(elements->pdata[i], kind);
}

gboolean pn_text_uses_parameter(const char *text, const char *name) {
  if (!text || !strstr(text, name))
    return FALSE;
  g_autofree char *other = g_strconcat(name, "_", NULL);
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_hash_table_insert(names, (gpointer)name, other);
  g_autofree char *renamed = pn_expr_rename(text, PN_MENTION_PARAMETER, names);
  return !g_str_equal(renamed, text);
}

static const char *find_undefined(const PnNet *net, const PnExpr *expr, const char *text) {
  const char *name = pn_expr_get_kind(expr) == PN_EXPR_NAME ? pn_expr_get_name(expr) : NULL;
  if (name && !pn_net_find(net, PN_KIND_PARAMETER, name) && pn_text_uses_parameter(text, name))
    return name;
  name = NULL;
  for (guint i = 0; i < pn_expr_get_n_children(expr) && !name; i++)
    name = find_undefined(net, pn_expr_get_child(expr, i), text);
  return name;
}

char *pn_text_find_undefined(const PnNet *net, const char *text) {
  g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
  return expr ? g_strdup(find_undefined(net, expr, text)) : NULL;
}
