#include "model/pn-net.h"

#include "base/pn-error.h"
#include "expression/pn-expr.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

/* No XML name, so that no imported node has it. */
#define DOUBT_ID "penstock:doubt"

struct PnNet {
  char *name, *fault;
  PnTiming timing;
  GPtrArray *elements;
  GHashTable *by_id;
  guint last_id; /* spares pn_net_fresh_id() a search from 1 */
};

static const char *const timing_names[] = {"continuous", "discrete", "discrete-weighted"};

const char *pn_timing_to_string(PnTiming timing) {
  return timing_names[timing];
}

gboolean pn_timing_from_string(const char *text, PnTiming *timing) {
  for (guint i = 0; i < G_N_ELEMENTS(timing_names); i++)
    if (g_strcmp0(text, timing_names[i]) == 0) {
      *timing = i;
      return TRUE;
    }
  return FALSE;
}

PnNet *pn_net_new(PnTiming timing) {
  PnNet *net = g_new0(PnNet, 1);
  net->name = g_strdup("");
  net->timing = timing;
  net->elements = g_ptr_array_new_with_free_func((GDestroyNotify)pn_element_free);
  net->by_id = g_hash_table_new(g_str_hash, g_str_equal);
  return net;
}

PnNet *pn_net_copy(const PnNet *net) {
  PnNet *copy = pn_net_new(net->timing);
  pn_net_set_name(copy, net->name);
  pn_net_set_fault(copy, net->fault);
  copy->last_id = net->last_id;
  for (guint i = 0; i < net->elements->len; i++)
    pn_net_insert(copy, i, pn_element_copy(pn_net_get(net, i), NULL));
  return copy;
}

void pn_net_free(PnNet *net) {
  if (net == NULL)
    return;
  g_hash_table_unref(net->by_id);
  g_ptr_array_unref(net->elements);
  g_free(net->name);
  g_free(net->fault);
  g_free(net);
}

PnTiming pn_net_get_timing(const PnNet *net) {
  return net->timing;
}

void pn_net_set_timing(PnNet *net, PnTiming timing) {
  net->timing = timing;
}

const char *pn_net_get_name(const PnNet *net) {
  return net->name;
}

void pn_net_set_name(PnNet *net, const char *name) {
  char *old = net->name;
  net->name = g_strdup(name != NULL ? name : "");
  g_free(old);
}

const char *pn_net_get_fault(const PnNet *net) {
  return net->fault;
}

void pn_net_set_fault(PnNet *net, const char *fault) {
  g_autofree char *old = net->fault;
  net->fault = g_strdup(fault);
}

const char *pn_net_get_doubt(const PnNet *net) {
  const PnElement *note = pn_net_lookup(net, DOUBT_ID);
  return note != NULL ? pn_element_get(note, PN_FIELD_TEXT) : NULL;
}

void pn_net_set_doubt(PnNet *net, const char *doubt) {
  PnElement *note = pn_net_lookup(net, DOUBT_ID);
  pn_element_set(note != NULL ? note : pn_net_add(net, PN_KIND_NOTE, DOUBT_ID, NULL), PN_FIELD_TEXT, doubt);
}

guint pn_net_get_size(const PnNet *net) {
  return net->elements->len;
}

guint pn_net_count(const PnNet *net, PnKind kind) {
  guint count = 0;
  for (guint i = 0; i < net->elements->len; i++)
    count += pn_element_get_kind(pn_net_get(net, i)) == kind;
  return count;
}

PnElement *pn_net_get(const PnNet *net, guint index) {
  return g_ptr_array_index(net->elements, index);
}

PnElement *pn_net_lookup(const PnNet *net, const char *id) {
  return id != NULL ? g_hash_table_lookup(net->by_id, id) : NULL;
}

static gboolean shares_names(const PnElement *element, PnKind kind) {
  PnKind own = pn_element_get_kind(element);
  return own == kind || (pn_kind_is_node(own) && pn_kind_is_node(kind));
}

PnElement *pn_net_find(const PnNet *net, PnKind kind, const char *name) {
  for (guint i = 0; i < net->elements->len; i++) {
    PnElement *element = pn_net_get(net, i);
    if (shares_names(element, kind) && strcmp(pn_element_get_name(element), name) == 0)
      return element;
  }
  return NULL;
}

guint pn_net_index_of(const PnNet *net, const PnElement *element) {
  guint index = G_MAXUINT;
  g_ptr_array_find(net->elements, element, &index);
  return index;
}

PnElement *pn_net_add(PnNet *net, PnKind kind, const char *id, const char *name) {
  gboolean usable = id != NULL && *id != '\0' && pn_net_lookup(net, id) == NULL;
  g_autofree char *fresh = usable ? NULL : pn_net_fresh_id(net, kind);
  PnElement *element = pn_element_new(kind, usable ? id : fresh);
  pn_element_set(element, PN_FIELD_NAME, name);
  pn_net_insert(net, net->elements->len, element);
  return element;
}

PnElement *pn_net_add_arc(PnNet *net, PnKind kind, const char *id, const PnElement *source,
                          const PnElement *target) {
  PnElement *arc = pn_net_add(net, kind, id, NULL);
  pn_element_set_ends(arc, pn_element_get_id(source), pn_element_get_id(target));
  return arc;
}

void pn_net_insert(PnNet *net, guint index, PnElement *element) {
  g_return_if_fail(pn_net_lookup(net, pn_element_get_id(element)) == NULL);
  g_ptr_array_insert(net->elements, (gint)index, element);
  g_hash_table_insert(net->by_id, (gpointer)pn_element_get_id(element), element);
}

PnElement *pn_net_steal(PnNet *net, guint index) {
  PnElement *element = g_ptr_array_steal_index(net->elements, index);
  g_hash_table_remove(net->by_id, pn_element_get_id(element));
  return element;
}

static gboolean is_listed(GHashTable *ids, const char *id) {
  return id != NULL && g_hash_table_contains(ids, id);
}

void pn_net_remove(PnNet *net, const char *const *ids, guint n_ids) {
  g_autoptr(GHashTable) doomed = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < n_ids; i++)
    g_hash_table_add(doomed, (gpointer)ids[i]);

  /* Freed last, since the ids may be theirs. */
  g_autoptr(GPtrArray) removed = g_ptr_array_new_with_free_func((GDestroyNotify)pn_element_free);
  gsize n_elements;
  g_autofree gpointer *elements = g_ptr_array_steal(net->elements, &n_elements);
  for (gsize i = 0; i < n_elements; i++) {
    PnElement *element = elements[i];
    gboolean goes = is_listed(doomed, pn_element_get_id(element)) ||
                    is_listed(doomed, pn_element_get_source(element)) ||
                    is_listed(doomed, pn_element_get_target(element));
    if (goes)
      g_hash_table_remove(net->by_id, pn_element_get_id(element));
    g_ptr_array_add(goes ? removed : net->elements, element);
  }
}

char *pn_net_fresh_id(PnNet *net, PnKind kind) {
  static const char *const prefixes[] = {
      [PN_KIND_PLACE] = "place",
      [PN_KIND_FLUID_PLACE] = "fluid",
      [PN_KIND_TIMED] = "transition",
      [PN_KIND_IMMEDIATE] = "transition",
      [PN_KIND_ARC] = "arc",
      [PN_KIND_INHIBITOR] = "arc",
      [PN_KIND_FLUID_ARC] = "pipe",
      [PN_KIND_NOTE] = "note",
      /* These ids are not saved. No XML id holds a space, so they take none from a file. */
      [PN_KIND_PARAMETER] = "parameter ",
      [PN_KIND_MEASURE] = "measure ",
  };
  for (;;) {
    char *id = g_strdup_printf("%s%u", prefixes[kind], ++net->last_id);
    if (pn_net_lookup(net, id) == NULL)
      return id;
    g_free(id);
  }
}

char *pn_net_fresh_name(const PnNet *net, PnKind kind, const char *wish) {
  if (pn_net_find(net, kind, wish) == NULL)
    return g_strdup(wish);
  gsize stem = strlen(wish);
  while (stem > 0 && g_ascii_isdigit(wish[stem - 1]))
    stem--;

  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < net->elements->len; i++) {
    const PnElement *element = pn_net_get(net, i);
    if (shares_names(element, kind) && strncmp(pn_element_get_name(element), wish, stem) == 0)
      g_hash_table_add(taken, (gpointer)(pn_element_get_name(element) + stem));
  }
  guint64 number = MAX(g_ascii_strtoull(wish + stem, NULL, 10) % G_MAXINT32, 1);
  char suffix[24];
  do
    g_snprintf(suffix, sizeof suffix, "%" G_GUINT64_FORMAT, ++number);
  while (g_hash_table_contains(taken, suffix));
  return g_strdup_printf("%.*s%s", (int)stem, wish, suffix);
}

static void rewrite_mentions(PnNet *net, PnMention mention, GHashTable *names) {
  for (guint i = 0; i < net->elements->len; i++) {
    PnElement *element = pn_net_get(net, i);
    for (PnField field = 0; field < PN_N_FIELDS; field++) {
      const char *text = pn_element_get(element, field);
      if (text == NULL || !pn_field_is_expression(field) ||
          (field == PN_FIELD_SERVERS && g_str_equal(text, PN_INFINITE_SERVERS)))
        continue;
      g_autofree char *rewritten = pn_expr_rename(text, mention, names);
      if (strcmp(rewritten, text) != 0)
        pn_element_set(element, field, rewritten);
    }
  }
}

/* Whether some transition still has the action that this name stood for. */
static gboolean action_remains(const PnNet *net, const char *name) {
  g_autofree char *action = pn_label_from_name(name);
  for (guint i = 0; i < net->elements->len; i++) {
    const PnElement *element = pn_net_get(net, i);
    if (!pn_kind_is_transition(pn_element_get_kind(element)))
      continue;
    g_autofree char *label = pn_element_dup_label(element, NULL);
    if (label != NULL && pn_label_count(label, action) > 0)
      return TRUE;
  }
  return FALSE;
}

void pn_net_rename(PnNet *net, PnElement *element, const char *name) {
  PnKind kind = pn_element_get_kind(element);
  g_autofree char *old_name = g_strdup(pn_element_get_name(element));
  pn_element_set(element, PN_FIELD_NAME, name);
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_hash_table_insert(names, old_name, (gpointer)pn_element_get_name(element));

  /* A parameter's name comes before a measure's. */
  if (kind == PN_KIND_PARAMETER ||
      (kind == PN_KIND_MEASURE && pn_net_find(net, PN_KIND_PARAMETER, old_name) == NULL &&
       pn_net_find(net, PN_KIND_PARAMETER, pn_element_get_name(element)) == NULL))
    rewrite_mentions(net, PN_MENTION_PARAMETER, names);
  if (pn_kind_is_node(kind))
    rewrite_mentions(net, pn_kind_is_place(kind) ? PN_MENTION_PLACE : PN_MENTION_TRANSITION, names);
  if (pn_kind_is_transition(kind) && pn_element_get(element, PN_FIELD_LABEL) == NULL &&
      !action_remains(net, old_name))
    rewrite_mentions(net, PN_MENTION_ACTION, names);
}

gboolean pn_net_set_parameter(PnNet *net, const char *name, const char *value, GError **error) {
  PnElement *parameter = pn_net_find(net, PN_KIND_PARAMETER, name);
  if (parameter != NULL) {
    pn_element_set(parameter, PN_FIELD_VALUE, value);
    return TRUE;
  }
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < net->elements->len; i++)
    if (pn_element_get_kind(pn_net_get(net, i)) == PN_KIND_PARAMETER)
      g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                             pn_element_get_name(pn_net_get(net, i)));
  if (names->len == 0)
    return pn_fail(error, PN_ERROR_INPUT, _("There is no parameter “%s”."), name);
  return pn_fail(error, PN_ERROR_INPUT, _("There is no parameter “%s”. The net has: %s."), name, names->str);
}
