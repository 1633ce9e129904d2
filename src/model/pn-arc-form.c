#include "model/pn-arc-form.h"

#include "expression/pn-expr.h"

#include <glib/gi18n.h>
#include <string.h>

const char *pn_arc_form_get_title(PnArcForm form, PnKind kind) {
  return form == PN_FORM_RESET  ? _("reset arc")
         : form == PN_FORM_READ ? _("read arc")
                                : pn_kind_get_title(kind);
}

gboolean pn_arc_is_input(const PnNet *net, const PnElement *arc) {
  const PnElement *source = pn_net_lookup(net, pn_element_get_source(arc));
  return source != NULL && pn_kind_is_place(pn_element_get_kind(source));
}

gboolean pn_arc_is_reset(const PnNet *net, const PnElement *element) {
  const char *weight = pn_element_get_or_default(element, PN_FIELD_WEIGHT);
  if (pn_element_get_kind(element) != PN_KIND_ARC || strchr(weight, '#') == NULL ||
      !pn_arc_is_input(net, element))
    return FALSE;
  g_autoptr(PnExpr) expr = pn_expr_parse(weight, NULL);
  const PnElement *place = pn_net_lookup(net, pn_element_get_source(element));
  return expr != NULL && pn_expr_get_kind(expr) == PN_EXPR_TOKENS &&
         g_str_equal(pn_expr_get_name(expr), pn_element_get_name(place));
}

/* Arcs are keyed by their ends, in either order, and their weight. */

static guint hash_arc(gconstpointer arc) {
  return g_str_hash(pn_element_get_source(arc)) * g_str_hash(pn_element_get_target(arc));
}

static gboolean runs(const PnElement *arc, const char *source, const char *target) {
  return g_str_equal(pn_element_get_source(arc), source) && g_str_equal(pn_element_get_target(arc), target);
}

static gboolean have_same_key(gconstpointer a, gconstpointer b) {
  const char *source = pn_element_get_source(b), *target = pn_element_get_target(b);
  return (runs(a, source, target) || runs(a, target, source)) &&
         g_str_equal(pn_element_get_or_default(a, PN_FIELD_WEIGHT),
                     pn_element_get_or_default(b, PN_FIELD_WEIGHT));
}

static gboolean retraces(const PnElement *output, const PnElement *input) {
  guint n = 0, n_back = 0;
  const PnPoint *there = pn_element_get_bends(input, &n), *back = pn_element_get_bends(output, &n_back);
  for (guint i = 0; i < n && n == n_back; i++)
    if (there[i].x != back[n - 1 - i].x || there[i].y != back[n - 1 - i].y)
      return FALSE;
  return n == n_back;
}

GHashTable *pn_net_pair_halves(const PnNet *net) {
  GHashTable *halves = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) inputs = g_hash_table_new(hash_arc, have_same_key);
  g_autoptr(GPtrArray) outputs = g_ptr_array_new();
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    PnElement *arc = pn_net_get(net, i);
    if (pn_element_get_kind(arc) != PN_KIND_ARC || !pn_element_get_source(arc) || !pn_element_get_target(arc))
      continue;
    if (!pn_arc_is_input(net, arc))
      g_ptr_array_add(outputs, arc);
    else if (!pn_arc_is_reset(net, arc))
      g_hash_table_add(inputs, arc);
  }
  for (guint i = 0; i < outputs->len; i++) {
    PnElement *output = outputs->pdata[i], *input = g_hash_table_lookup(inputs, output);
    if (input != NULL && retraces(output, input)) {
      g_hash_table_remove(inputs, input);
      g_hash_table_insert(halves, input, output);
      g_hash_table_insert(halves, output, input);
    }
  }
  return halves;
}

PnArcForm pn_arc_find_form(const PnNet *net, GHashTable *halves, const PnElement *element) {
  return pn_element_get_kind(element) == PN_KIND_INHIBITOR ? PN_FORM_INHIBITOR
         : g_hash_table_contains(halves, element)          ? PN_FORM_READ
         : pn_arc_is_reset(net, element)                   ? PN_FORM_RESET
                                                           : PN_FORM_ORDINARY;
}

void pn_arc_reverse(PnElement *arc) {
  g_autoptr(PnElement) old = pn_element_copy(arc, NULL);
  pn_arc_mirror(arc, old);
}

void pn_arc_mirror(PnElement *half, const PnElement *arc) {
  if (half == NULL)
    return;
  guint n = 0;
  const PnPoint *there = pn_element_get_bends(arc, &n);
  g_autofree PnPoint *back = g_new(PnPoint, n + 1);
  for (guint i = 0; i < n; i++)
    back[i] = there[n - 1 - i];
  pn_element_set_bends(half, back, n);
  pn_element_set_ends(half, pn_element_get_target(arc), pn_element_get_source(arc));
  pn_element_set(half, PN_FIELD_WEIGHT, pn_element_get(arc, PN_FIELD_WEIGHT));
  PnPoint offset;
  pn_element_set_offset(half, PN_CAPTION_DETAIL,
                        pn_element_get_offset(arc, PN_CAPTION_DETAIL, &offset) ? &offset : NULL);
}
