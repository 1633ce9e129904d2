#include "analysis/structure/pn-structure-parts.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

gboolean pn_structure_go_on_without(const char *part, const GError *fault, PnJob *job, GError **error) {
  if (fault == NULL)
    return TRUE;
  if (fault->code == PN_ERROR_CANCELLED) {
    g_propagate_error(error, g_error_copy(fault));
    return FALSE;
  }
  pn_job_note(job, "%s %s", part, fault->message);
  return TRUE;
}

void pn_result_add_answer(PnResult *result, const char *title, const char *field, int answer) {
  pn_result_add_fact(result, title, PN_COLUMN_TEXT,
                     pn_cell_text(answer < 0 ? _("unknown")
                                  : answer   ? _("yes")
                                             : _("no")));
  if (answer < 0)
    json_object_set_null_member(pn_result_get_json(result), field);
  else
    json_object_set_boolean_member(pn_result_get_json(result), field, answer);
}

char *pn_structure_join_transitions(const PnCompiled *net, const guint32 *transitions, guint n) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < n && i <= PN_STRUCTURE_MOST_NAMED; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                           i < PN_STRUCTURE_MOST_NAMED ? net->transitions[transitions[i]].name : "…");
  return g_string_free(text, FALSE);
}

JsonArray *pn_structure_list_transitions(const PnCompiled *net, const guint32 *transitions, guint n) {
  JsonArray *names = json_array_sized_new(n);
  for (guint i = 0; i < n; i++)
    json_array_add_string_element(names, net->transitions[transitions[i]].name);
  return names;
}
