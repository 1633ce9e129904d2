#include "formats/pn-import-private.h"

#include "base/pn-error.h"
#include "formats/pn-file-limits.h"
#include "model/pn-label.h"

#include <glib/gi18n.h>
#include <libxml/tree.h>

typedef struct {
  PnElement *arc;
  guint line;
} PendingArc;

PnImport *pn_import_new(PnJob *job) {
  PnImport *import = g_new0(PnImport, 1);
  import->net = pn_net_new(PN_TIMING_CONTINUOUS);
  import->job = job;
  import->line = 1;
  import->scale = 1;
  import->texts = g_string_chunk_new(4096);
  import->nodes = g_hash_table_new(g_str_hash, g_str_equal);
  import->aliases = g_hash_table_new(g_str_hash, g_str_equal);
  import->reserved = g_hash_table_new(g_str_hash, g_str_equal);
  import->places = g_hash_table_new(g_str_hash, g_str_equal);
  import->whole_parameters = g_hash_table_new(g_str_hash, g_str_equal);
  import->expressions = g_array_new(FALSE, FALSE, sizeof(PnPendingExpression));
  import->arcs = g_array_new(FALSE, FALSE, sizeof(PendingArc));
  import->pages = g_array_new(FALSE, FALSE, sizeof(guint));
  return import;
}

void pn_import_free(PnImport *import) {
  if (import == NULL)
    return;
  pn_net_free(import->net);
  g_string_chunk_free(import->texts);
  g_hash_table_unref(import->nodes);
  g_hash_table_unref(import->aliases);
  g_hash_table_unref(import->reserved);
  g_array_unref(import->arcs);
  g_array_unref(import->pages);
  g_array_unref(import->expressions);
  g_hash_table_unref(import->places);
  g_hash_table_unref(import->whole_parameters);
  g_free(import);
}

gboolean pn_import_fail(const PnImport *import, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *reason = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return pn_fail(error, PN_ERROR_INPUT, _("Line %u: %s"), import->line, reason);
}

gboolean pn_import_refuse_colours(const PnImport *import, const char *name, GError **error) {
  return pn_import_fail(import, error, _("“%s” has colours. Coloured nets cannot be represented."), name);
}

gboolean pn_import_refuse_delay(const PnImport *import, const char *name, const char *kind, GError **error) {
  return pn_import_fail(import, error,
                        _("“%s” has a deterministic or general delay (%s), which cannot be represented."),
                        name, kind);
}

gboolean pn_import_refuse_arc_kind(const PnImport *import, const char *kind, GError **error) {
  return pn_import_fail(import, error, _("Arcs of the kind “%s” cannot be represented."), kind);
}

gboolean pn_import_refuse_part(const PnImport *import, const char *name, const char *part, GError **error) {
  return pn_import_fail(import, error, _("“%s” has “%s”, which cannot be represented."), name, part);
}

gboolean pn_import_refuse_unknown(const PnImport *import, const char *what, const char *parent,
                                  GError **error) {
  return pn_import_fail(import, error, _("“%s” is unknown in <%s>."), what, parent);
}

gboolean pn_import_refuse_value(const PnImport *import, const char *what, const char *value, GError **error) {
  if (value == NULL)
    return pn_import_fail(import, error, _("“%s” is missing."), what);
  return pn_import_fail(import, error, _("“%s” cannot be “%s”."), what, value);
}

void pn_import_drop(PnImport *import, const char *what) {
  import->reduced = TRUE;
  pn_job_note(import->job, _("Not imported: %s."), what);
}

static char *keep(PnImport *import, const char *text) {
  return g_string_chunk_insert(import->texts, text);
}

void pn_import_reserve(PnImport *import, const char *id) {
  if (id != NULL)
    g_hash_table_add(import->reserved, keep(import, id));
}

static char *choose_id(PnImport *import, PnKind kind, const char *wish) {
  if (wish != NULL && pn_net_lookup(import->net, wish) == NULL &&
      (import->own || xmlValidateNCName((const xmlChar *)wish, FALSE) == 0))
    return g_strdup(wish);
  for (;;) {
    char *id = pn_net_fresh_id(import->net, kind);
    if (!g_hash_table_contains(import->reserved, id))
      return id;
    g_free(id);
  }
}

static gboolean check_key(const PnImport *import, const char *key, GError **error) {
  if (key == NULL)
    return pn_import_refuse_value(import, "id", NULL, error);
  if (g_hash_table_contains(import->nodes, key) || g_hash_table_contains(import->aliases, key))
    return pn_import_fail(import, error, _("Two nodes are called “%s”."), key);
  return TRUE;
}

PnElement *pn_import_add(PnImport *import, PnKind kind, const char *key, const char *name, GError **error) {
  gboolean is_node = pn_kind_is_node(kind);
  if (!pn_job_check(import->job, error) || (is_node && !check_key(import, key, error)))
    return NULL;
  if (pn_net_get_size(import->net) >= PN_MAX_FILE_ELEMENTS) {
    pn_import_fail(import, error, _("A file may have at most %d nodes, arcs and definitions."),
                   PN_MAX_FILE_ELEMENTS);
    return NULL;
  }
  g_autofree char *id = choose_id(import, kind, key);
  if (is_node && name == NULL && !(import->own && g_str_equal(id, key)))
    name = key;
  PnElement *element = pn_net_add(import->net, kind, id, name);
  if (is_node)
    g_hash_table_insert(import->nodes, keep(import, key), element);
  if (pn_kind_is_place(kind) && name != NULL && !g_hash_table_contains(import->places, name))
    g_hash_table_insert(import->places, keep(import, name), element);
  return element;
}

PnElement *pn_import_add_arc(PnImport *import, PnKind kind, const char *id, const char *source,
                             const char *target, GError **error) {
  PendingArc pending = {pn_import_add(import, kind, id, NULL, error), import->line};
  if (pending.arc != NULL) {
    pn_element_set_ends(pending.arc, source, target);
    g_array_append_val(import->arcs, pending);
  }
  return pending.arc;
}

gboolean pn_import_add_alias(PnImport *import, const char *key, const char *meaning, GError **error) {
  if (!check_key(import, key, error))
    return FALSE;
  if (meaning == NULL)
    return pn_import_refuse_value(import, "ref", NULL, error);
  import->reduced = TRUE;
  g_hash_table_insert(import->aliases, keep(import, key), keep(import, meaning));
  return TRUE;
}

PnElement *pn_import_find(const PnImport *import, const char *key) {
  return key != NULL ? g_hash_table_lookup(import->nodes, key) : NULL;
}

void pn_import_begin_page(PnImport *import) {
  guint first = pn_net_get_size(import->net);
  g_array_append_val(import->pages, first);
}

/* The key at the end of a chain of aliases, which is then shortened. NULL if the chain is a cycle. */
static const char *follow_aliases(PnImport *import, const char *key) {
  const char *last = key, *next;
  for (guint steps = 0; (next = g_hash_table_lookup(import->aliases, last)) != NULL; last = next)
    if (steps++ > g_hash_table_size(import->aliases))
      return NULL;
  gpointer kept, meaning;
  for (; g_hash_table_lookup_extended(import->aliases, key, &kept, &meaning); key = meaning)
    g_hash_table_insert(import->aliases, kept, (gpointer)last);
  return last;
}

/* Turns one end's key into an id. */
static gboolean resolve_end(PnImport *import, PnElement *arc, const char **end, GError **error) {
  if (*end == NULL)
    return import->own || pn_import_fail(import, error, _("An arc lacks an end."));
  const char *key = follow_aliases(import, *end);
  if (key == NULL)
    return pn_import_fail(import, error, _("The reference “%s” leads round in a circle."), *end);
  const PnElement *node = pn_import_find(import, key);
  if (node == NULL)
    return import->own || pn_import_fail(import, error, _("There is no node “%s”."), key);
  /* Its bends led to the alias. */
  if (key != *end)
    pn_element_set_bends(arc, NULL, 0);
  *end = pn_element_get_id(node);
  return TRUE;
}

static gboolean join_arcs(PnImport *import, GError **error) {
  for (guint i = 0; i < import->arcs->len; i++) {
    const PendingArc *pending = &g_array_index(import->arcs, PendingArc, i);
    const char *source = pn_element_get_source(pending->arc), *target = pn_element_get_target(pending->arc);
    import->line = pending->line;
    if (!resolve_end(import, pending->arc, &source, error) ||
        !resolve_end(import, pending->arc, &target, error))
      return FALSE;
    pn_element_set_ends(pending->arc, source, target);
  }
  return TRUE;
}

/* `taken` maps each name to the last number that was put after it. */
static void number_name(PnImport *import, PnElement *node, GHashTable *taken) {
  char *name = keep(import, pn_element_get_name(node));
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(taken, name));
  g_autoptr(GString) fresh = g_string_new(NULL);
  do
    g_string_printf(fresh, "%s_%u", name, ++number);
  while (g_hash_table_contains(taken, fresh->str));
  g_hash_table_insert(taken, name, GUINT_TO_POINTER(number));
  g_hash_table_insert(taken, keep(import, fresh->str), GUINT_TO_POINTER(1));

  /* Transitions of one name do the same action. */
  if (pn_kind_is_transition(pn_element_get_kind(node)) && pn_element_get(node, PN_FIELD_LABEL) == NULL) {
    g_autofree char *label = pn_label_from_name(name);
    pn_element_set(node, PN_FIELD_LABEL, label);
  }
  pn_element_set(node, PN_FIELD_NAME, fresh->str);
}

static void make_names_unique(PnImport *import) {
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) repeated = g_ptr_array_new();
  for (guint i = 0; i < pn_net_get_size(import->net); i++) {
    PnElement *node = pn_net_get(import->net, i);
    if (pn_kind_is_node(pn_element_get_kind(node)) &&
        !g_hash_table_insert(taken, keep(import, pn_element_get_name(node)), GUINT_TO_POINTER(1)))
      g_ptr_array_add(repeated, node);
  }
  for (guint i = 0; i < repeated->len; i++)
    number_name(import, g_ptr_array_index(repeated, i), taken);
  if (repeated->len > 0)
    pn_job_note(import->job, _("Repeated names were given a number, as in “%s”."),
                pn_element_get_name(g_ptr_array_index(repeated, 0)));
}

/* Other tools count the priorities of immediate transitions from 0, or from anywhere. */
static void raise_priorities(PnImport *import) {
  g_autoptr(GPtrArray) immediates = g_ptr_array_new();
  gint64 least = 1, priority;
  for (guint i = 0; i < pn_net_get_size(import->net); i++) {
    PnElement *element = pn_net_get(import->net, i);
    if (pn_element_get_kind(element) != PN_KIND_IMMEDIATE)
      continue;
    g_ptr_array_add(immediates, element);
    if (g_ascii_string_to_signed(pn_element_get_or_default(element, PN_FIELD_PRIORITY), 10, G_MININT32,
                                 G_MAXINT32, &priority, NULL))
      least = MIN(least, priority);
  }
  for (guint i = 0; least < 1 && i < immediates->len; i++) {
    PnElement *element = g_ptr_array_index(immediates, i);
    const char *old = pn_element_get_or_default(element, PN_FIELD_PRIORITY);
    g_autofree char *raised = g_ascii_string_to_signed(old, 10, G_MININT32, G_MAXINT32, &priority, NULL)
                                  ? g_strdup_printf("%" G_GINT64_FORMAT, priority + 1 - least)
                                  : g_strdup_printf("(%s) + %" G_GINT64_FORMAT, old, 1 - least);
    pn_element_set(element, PN_FIELD_PRIORITY, raised);
  }
  if (least < 1)
    pn_job_note(import->job, _("All priorities were raised alike, so that the lowest is 1."));
}

PnNet *pn_import_finish(PnImport *import, GError **error) {
  if (!join_arcs(import, error))
    return NULL;
  if (!import->own) {
    make_names_unique(import);
    if (!pn_import_translate(import, error))
      return NULL;
    raise_priorities(import);
    pn_import_tidy(import);
    pn_import_settle_names(import);
  }
  return g_steal_pointer(&import->net);
}
