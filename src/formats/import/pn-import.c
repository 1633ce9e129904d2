#include "formats/import/pn-import.h"

#include "base/pn-error.h"
#include "expression/pn-label.h"
#include "formats/import/pn-tidy.h"
#include "formats/import/pn-translate.h"
#include "formats/text/pn-file-limits.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>
#include <libxml/tree.h>
#include <math.h>
#include <string.h>

#define MOST_QUOTED_CHARACTERS 80
#define MOST_LISTED 12

typedef struct {
  PnElement *arc;
  guint line;
} PendingArc;

/* Expressions are translated last, when every place is known and has its final name. */
typedef struct {
  PnElement *element;
  PnField field;
  const char *text;
  guint line;
  gboolean whole;
} PendingExpression;

PnImport *pn_import_new(PnJob *job) {
  PnImport *import = g_new0(PnImport, 1);
  import->net = pn_net_new(PN_TIMING_CONTINUOUS);
  import->job = job;
  import->line = 1;
  import->scale = 1;
  import->texts = g_string_chunk_new(4096);
  import->nodes = g_hash_table_new(g_str_hash, g_str_equal);
  import->namesakes = g_hash_table_new(NULL, NULL);
  import->special_arcs = g_hash_table_new(NULL, NULL);
  import->aliases = g_hash_table_new(g_str_hash, g_str_equal);
  import->reserved = g_hash_table_new(g_str_hash, g_str_equal);
  import->places = g_hash_table_new(g_str_hash, g_str_equal);
  import->folded_places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  import->whole_parameters = g_hash_table_new(g_str_hash, g_str_equal);
  import->expressions = g_array_new(FALSE, FALSE, sizeof(PendingExpression));
  import->arcs = g_array_new(FALSE, FALSE, sizeof(PendingArc));
  import->pages = g_array_new(FALSE, FALSE, sizeof(guint));
  import->dropped = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  import->doubted = g_ptr_array_new_null_terminated(0, g_free, TRUE);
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
  g_hash_table_unref(import->namesakes);
  g_hash_table_unref(import->special_arcs);
  g_hash_table_unref(import->folded_places);
  g_ptr_array_unref(import->dropped);
  g_ptr_array_unref(import->doubted);
  g_clear_error(&import->doubt);
  g_free(import->companion);
  g_free(import);
}

gboolean pn_import_fail(const PnImport *import, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *reason = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  pn_fail(error, PN_ERROR_INPUT, _("Line %u: %s"), import->line, reason);
  if (import->companion != NULL)
    g_prefix_error(error, "%s: ", import->companion);
  return FALSE;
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

gboolean pn_import_refuse_value(const PnImport *import, const char *what, const char *value, GError **error) {
  if (value == NULL)
    return pn_import_fail(import, error, _("“%s” is missing."), what);
  return pn_import_fail(import, error, _("“%s” cannot be “%s”."), what, value);
}

static void list_once(GPtrArray *list, const char *item) {
  if (list->len <= MOST_LISTED && !g_ptr_array_find_with_equal_func(list, item, g_str_equal, NULL))
    g_ptr_array_add(list, g_strdup(list->len < MOST_LISTED ? item : "…"));
}

void pn_import_drop(PnImport *import, const char *what) {
  import->reduced = TRUE;
  list_once(import->dropped, what);
}

void pn_import_doubt(PnImport *import, const char *what, const char *where, const char *topic) {
  import->reduced = TRUE;
  if (import->doubt == NULL)
    pn_import_fail(import, &import->doubt, _("“%s” is unknown in %s, and may give %s."), what, where, topic);
  g_autofree char *quoted = g_strdup_printf(_("“%s”"), what);
  list_once(import->doubted, quoted);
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

static void index_place(PnImport *import, PnElement *place, const char *name) {
  if (!g_hash_table_contains(import->places, name))
    g_hash_table_insert(import->places, keep(import, name), place);
  g_autofree char *folded = import->names_in_any_case ? g_utf8_casefold(name, -1) : NULL;
  if (folded != NULL && !g_hash_table_contains(import->folded_places, folded))
    g_hash_table_insert(import->folded_places, g_steal_pointer(&folded), place);
}

/* Whether a node may share this one's key: an arc joins a place and a transition, so its other end can tell
 * them apart. Nodes without any id are no harm until an arc wants one of them. */
static gboolean may_share_key(const PnImport *import, const PnElement *other, PnKind kind, const char *key) {
  return import->mends_ids && other != NULL &&
         (*key == '\0' || (pn_kind_is_place(kind) != pn_kind_is_place(pn_element_get_kind(other)) &&
                           !g_hash_table_contains(import->namesakes, other)));
}

PnElement *pn_import_add(PnImport *import, PnKind kind, const char *key, const char *name, GError **error) {
  gboolean is_node = pn_kind_is_node(kind);
  if (is_node && key == NULL && import->mends_ids)
    key = "";
  PnElement *namesake = is_node ? pn_import_find(import, key) : NULL;
  if (!pn_job_check(import->job, error) ||
      (is_node && !may_share_key(import, namesake, kind, key) && !check_key(import, key, error)))
    return NULL;
  if (pn_net_get_size(import->net) >= PN_MAX_FILE_ELEMENTS) {
    pn_import_fail(import, error, _("A file may have at most %d nodes, arcs and definitions."),
                   PN_MAX_FILE_ELEMENTS);
    return NULL;
  }
  g_autofree char *id = choose_id(import, kind, key);
  if (is_node && name == NULL && !(import->own && g_str_equal(id, key)))
    name = *key != '\0' ? key : id;
  PnElement *element = pn_net_add(import->net, kind, id, name);
  if (namesake != NULL)
    g_hash_table_insert(import->namesakes, element, namesake);
  if (is_node)
    g_hash_table_insert(import->nodes, keep(import, key), element);
  if (pn_kind_is_place(kind) && name != NULL)
    index_place(import, element, name);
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

void pn_import_mark_arc(PnImport *import, PnElement *arc, PnSpecialArc kind) {
  import->reduced = TRUE;
  g_hash_table_insert(import->special_arcs, arc, GINT_TO_POINTER(kind));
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

void pn_import_drop_captions(PnImport *import) {
  pn_import_drop(import, _("the positions of some captions"));
}

void pn_import_place_name(PnImport *import, PnElement *node, PnPoint offset, PnAnchor anchor) {
  /* Our own offsets are elsewhere, so another tool has been at the file. */
  if (import->own) {
    pn_import_drop_captions(import);
    return;
  }
  double slide = anchor * pn_tidy_guess_width(pn_element_get_name(node)) / 2;
  pn_element_set_offset(node, PN_CAPTION_NAME,
                        &(PnPoint){offset.x * import->scale + slide, offset.y * import->scale});
}

void pn_import_turn(PnElement *transition, double degrees) {
  pn_element_set_rotation(transition, (int)lround(degrees - 180 * floor(degrees / 180)) % 180);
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

/* The latest node with that key, which leads on to its namesakes. Only in our own files may there be none. */
static gboolean find_end(PnImport *import, PnElement *arc, const char *end, const PnElement **node,
                         GError **error) {
  const char *key = follow_aliases(import, end != NULL ? end : "");
  if (key == NULL)
    return pn_import_fail(import, error, _("The reference “%s” leads round in a circle."), end);
  *node = pn_import_find(import, key);
  if (*node == NULL && end == NULL)
    return import->own || pn_import_fail(import, error, _("An arc lacks an end."));
  if (*node == NULL)
    return import->own || pn_import_fail(import, error, _("There is no node “%s”."), key);
  /* Its bends led to the alias. */
  if (end != NULL && key != end)
    pn_element_set_bends(arc, NULL, 0);
  return TRUE;
}

/* Among the namesakes of both ends, the only pair that such an arc can join. */
static gboolean choose_ends(const PnImport *import, const PnElement *arc, const PnElement *ends[2],
                            GError **error) {
  guint counts[2][2] = {{0}}; /* by end, and by whether it is a place */
  const PnElement *nodes[2][2] = {{NULL}};
  for (int end = 0; end < 2; end++)
    for (const PnElement *node = ends[end]; node != NULL;
         node = g_hash_table_lookup(import->namesakes, node)) {
      gboolean is_place = pn_kind_is_place(pn_element_get_kind(node));
      counts[end][is_place] = MIN(counts[end][is_place] + 1, 2);
      nodes[end][is_place] = node;
    }
  guint inputs = counts[0][TRUE] * counts[1][FALSE];
  guint outputs = pn_element_get_kind(arc) == PN_KIND_INHIBITOR ? 0 : counts[0][FALSE] * counts[1][TRUE];
  if (inputs + outputs != 1)
    return pn_import_fail(import, error,
                          _("Nodes such as “%s” share an id, and this arc leaves open which it joins."),
                          pn_element_get_name(ends[!g_hash_table_contains(import->namesakes, ends[0])]));
  ends[0] = nodes[0][inputs];
  ends[1] = nodes[1][outputs];
  return TRUE;
}

/* Turns the keys at their ends into ids. */
static gboolean join_arcs(PnImport *import, GError **error) {
  for (guint i = 0; i < import->arcs->len; i++) {
    const PendingArc *pending = &g_array_index(import->arcs, PendingArc, i);
    const char *source = pn_element_get_source(pending->arc), *target = pn_element_get_target(pending->arc);
    const PnElement *ends[2] = {NULL};
    import->line = pending->line;
    if (!pn_job_check(import->job, error) || !find_end(import, pending->arc, source, &ends[0], error) ||
        !find_end(import, pending->arc, target, &ends[1], error))
      return FALSE;
    if ((g_hash_table_contains(import->namesakes, ends[0]) ||
         g_hash_table_contains(import->namesakes, ends[1])) &&
        !choose_ends(import, pending->arc, ends, error))
      return FALSE;
    pn_element_set_ends(pending->arc, ends[0] != NULL ? pn_element_get_id(ends[0]) : source,
                        ends[1] != NULL ? pn_element_get_id(ends[1]) : target);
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

void pn_import_set_expression(PnImport *import, PnElement *element, PnField field, const char *text,
                              gboolean whole) {
  if (text == NULL)
    return;
  PendingExpression pending = {element, field, g_string_chunk_insert_const(import->texts, text), import->line,
                               whole};
  g_array_append_val(import->expressions, pending);
}

PnElement *pn_import_add_parameter(PnImport *import, const char *name, const char *value, gboolean whole,
                                   GError **error) {
  if (name == NULL) {
    pn_import_refuse_value(import, "name", NULL, error);
    return NULL;
  }
  PnElement *parameter = pn_import_add(import, PN_KIND_PARAMETER, NULL, name, error);
  if (parameter == NULL)
    return NULL;
  if (whole)
    g_hash_table_add(import->whole_parameters, g_string_chunk_insert(import->texts, name));
  pn_import_set_expression(import, parameter, PN_FIELD_VALUE, value, whole);
  return parameter;
}

static const PnElement *find_place(const char *name, gconstpointer data) {
  const PnImport *import = data;
  const PnElement *by_key = pn_import_find(import, name),
                  *by_name = g_hash_table_lookup(import->places, name);
  if (by_key != NULL && !pn_kind_is_place(pn_element_get_kind(by_key)))
    by_key = g_hash_table_lookup(import->namesakes, by_key);
  if (!import->names_in_any_case)
    return by_key != NULL ? by_key : by_name;
  g_autofree char *folded = g_utf8_casefold(name, -1);
  return by_name != NULL  ? by_name
         : by_key != NULL ? by_key
                          : g_hash_table_lookup(import->folded_places, folded);
}

static gboolean translate(PnImport *import, const PendingExpression *pending, const PnVocabulary *vocabulary,
                          GError **error) {
  PnElement *element = pending->element;
  g_autoptr(GError) fault = NULL;
  PnTraits traits = {FALSE};
  g_autofree char *text = pn_translate(pending->text, vocabulary, pending->whole, &traits, &fault);
  if (text == NULL) {
    g_autofree char *where = pn_describe_element(import->net, element);
    g_autofree char *start =
        g_utf8_substring(pending->text, 0, MIN(g_utf8_strlen(pending->text, -1), MOST_QUOTED_CHARACTERS));
    import->line = pending->line;
    return pn_import_fail(import, error, "%s, %s “%s”: %s", where, pn_field_get_title(pending->field), start,
                          fault->message);
  }
  gboolean is_default = g_strcmp0(text, pn_field_get_default(pending->field)) == 0 ||
                        (pending->field == PN_FIELD_GUARD && g_str_equal(text, "true"));
  pn_element_set(element, pending->field, is_default ? NULL : text);
  if (traits.reads_marking && pending->field == PN_FIELD_WEIGHT &&
      pn_kind_is_arc(pn_element_get_kind(element)) && import->adapt_weight != NULL)
    import->adapt_weight(import, element, traits.is_whole);
  if (traits.reads_marking && pending->field == PN_FIELD_RATE &&
      g_strcmp0(pn_element_get(element, PN_FIELD_SERVERS), PN_INFINITE_SERVERS) == 0)
    pn_job_note(import->job,
                _("The rate of “%s” reads the marking and is also multiplied by its busy servers."),
                pn_element_get_name(element));
  if (traits.keeps_fraction && import->has_whole_arithmetic) {
    import->has_whole_arithmetic = FALSE; /* one example will do */
    g_autofree char *where = pn_describe_element(import->net, element);
    pn_job_note(import->job,
                _("Quotients and powers of whole numbers keep their fraction, as in the %s of %s. GreatSPN's "
                  "editor would cut it off."),
                pn_field_get_title(pending->field), where);
  }
  return TRUE;
}

static gboolean has_signed_integers(const PnImport *import) {
  for (guint i = 0; i < import->expressions->len; i++) {
    const PendingExpression *pending = &g_array_index(import->expressions, PendingExpression, i);
    if (pending->field == PN_FIELD_VALUE && pending->whole && strchr(pending->text, '-') != NULL)
      return TRUE;
  }
  return FALSE;
}

static gboolean translate_all(PnImport *import, GError **error) {
  g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const PnVocabulary vocabulary = {find_place, import, import->whole_parameters, used,
                                   has_signed_integers(import)};
  for (guint i = 0; i < import->expressions->len; i++)
    if (!pn_job_check(import->job, error) ||
        !translate(import, &g_array_index(import->expressions, PendingExpression, i), &vocabulary, error))
      return FALSE;

  /* A template that only GreatSPN's measures read should not hold up the net. */
  for (guint i = 0; i < pn_net_get_size(import->net); i++) {
    PnElement *element = pn_net_get(import->net, i);
    if (pn_element_get_kind(element) == PN_KIND_PARAMETER &&
        pn_element_get(element, PN_FIELD_VALUE) == NULL &&
        !g_hash_table_contains(used, pn_element_get_name(element))) {
      pn_element_set(element, PN_FIELD_VALUE, "0");
      pn_job_note(import->job, _("Parameter “%s” is unused and had no value. It was set to 0."),
                  pn_element_get_name(element));
    }
  }
  return TRUE;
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
  if (g_hash_table_size(import->namesakes) > 0 || pn_import_find(import, "") != NULL)
    pn_job_note(import->job, _("Some nodes had an empty id, or shared one. Their arcs left no doubt."));
  if (!import->own) {
    make_names_unique(import);
    if (!translate_all(import, error))
      return NULL;
    raise_priorities(import);
    if (!pn_tidy_drawing(import->net, import->scale, import->pages))
      pn_import_drop_captions(import);
  }
  pn_special_arcs_resolve(import->net, import->special_arcs);
  if (import->dropped->len > 0) {
    g_autofree char *list = g_strjoinv("; ", (char **)import->dropped->pdata);
    pn_job_note(import->job, _("Not imported: %s."), list);
  }
  if (import->doubted->len > 0) {
    g_autofree char *list = g_strjoinv(", ", (char **)import->doubted->pdata);
    g_autofree char *doubt =
        g_strdup_printf(_("Results may be wrong, since unknown data of the file was ignored: %s. Deleting "
                          "its note in the net ends this warning."),
                        list);
    pn_net_set_doubt(import->net, doubt);
  }
  return g_steal_pointer(&import->net);
}
