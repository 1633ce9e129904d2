/* Expressions are translated last, when every place is known and has its final name. */
#include "formats/pn-import-private.h"
#include "formats/pn-translate.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_QUOTED_CHARACTERS 80

void pn_import_set_expression(PnImport *import, PnElement *element, PnField field, const char *text,
                              gboolean whole) {
  if (text == NULL)
    return;
  PnPendingExpression pending = {element, field, g_string_chunk_insert_const(import->texts, text),
                                 import->line, whole};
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
  const PnElement *place = pn_import_find(import, name);
  return place != NULL && pn_kind_is_place(pn_element_get_kind(place))
             ? place
             : g_hash_table_lookup(import->places, name);
}

static gboolean translate(PnImport *import, const PnPendingExpression *pending,
                          const PnVocabulary *vocabulary, GError **error) {
  PnElement *element = pending->element;
  PnKind kind = pn_element_get_kind(element);
  g_autoptr(GError) fault = NULL;
  gboolean reads_marking = FALSE;
  g_autofree char *text = pn_translate(pending->text, vocabulary, pending->whole, &reads_marking, &fault);
  if (text == NULL || (reads_marking && pending->field == PN_FIELD_WEIGHT && pn_kind_is_arc(kind))) {
    g_autofree char *where = pn_describe_element(import->net, element);
    g_autofree char *start =
        g_utf8_substring(pending->text, 0, MIN(g_utf8_strlen(pending->text, -1), MOST_QUOTED_CHARACTERS));
    import->line = pending->line;
    return pn_import_fail(import, error, "%s, %s “%s”: %s", where, pn_field_get_title(pending->field), start,
                          fault != NULL ? fault->message
                                        : _("Marking-dependent arc weights cannot be represented."));
  }
  gboolean is_default = g_strcmp0(text, pn_field_get_default(pending->field)) == 0 ||
                        (pending->field == PN_FIELD_GUARD && g_str_equal(text, "true"));
  pn_element_set(element, pending->field, is_default ? NULL : text);
  if (reads_marking && pending->field == PN_FIELD_RATE &&
      g_strcmp0(pn_element_get(element, PN_FIELD_SERVERS), PN_INFINITE_SERVERS) == 0)
    pn_job_note(import->job,
                _("The rate of “%s” reads the marking and is also multiplied by its busy servers."),
                pn_element_get_name(element));
  return TRUE;
}

static gboolean has_signed_integers(const PnImport *import) {
  for (guint i = 0; i < import->expressions->len; i++) {
    const PnPendingExpression *pending = &g_array_index(import->expressions, PnPendingExpression, i);
    if (pending->field == PN_FIELD_VALUE && pending->whole && strchr(pending->text, '-') != NULL)
      return TRUE;
  }
  return FALSE;
}

gboolean pn_import_translate(PnImport *import, GError **error) {
  g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const PnVocabulary vocabulary = {find_place, import, import->whole_parameters, used,
                                   has_signed_integers(import)};
  for (guint i = 0; i < import->expressions->len; i++)
    if (!pn_job_check(import->job, error) ||
        !translate(import, &g_array_index(import->expressions, PnPendingExpression, i), &vocabulary, error))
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
