#include "analysis/graph/pn-summary.h"

#include <glib/gi18n.h>

static void add_parameters(PnResult *result, const PnNet *source, const PnCompiled *net, gboolean exact) {
  JsonObject *json = json_object_new();
  PnTable *table = pn_table_new("parameters", _("Parameters"));
  pn_table_add_column(table, _("Parameter"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Expression"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Value"), PN_COLUMN_NUMBER);
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *element = pn_net_get(source, i);
    if (pn_element_get_kind(element) != PN_KIND_PARAMETER)
      continue;
    const char *name = pn_element_get_name(element);
    mpq_srcptr value = pn_scope_get_parameter(net->scope, name, NULL);
    PnCell cells[] = {pn_cell_text(name), pn_cell_text(pn_element_get(element, PN_FIELD_VALUE)),
                      pn_cell_rational(value, exact)};
    json_object_set_member(json, name, pn_json_cell(&cells[2]));
    pn_table_add_row(table, cells);
  }
  json_object_set_object_member(pn_result_get_json(result), "parameters", json);
  pn_result_add_table(result, table);
}

PnResult *pn_analyse_summary(PnStudy *study, gboolean exact, PnJob *job, GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (net == NULL)
    return NULL;
  PnResult *result = pn_result_new(study);
  json_object_set_string_member(pn_result_get_json(result), "name", net->name);
  json_object_set_string_member(pn_result_get_json(result), "timing", pn_timing_to_string(net->timing));
  if (*net->name != '\0')
    pn_result_add_fact(result, _("Name"), PN_COLUMN_TEXT, pn_cell_text(net->name));
  pn_result_add_fact(result, _("Timing"), PN_COLUMN_TEXT, pn_cell_text(pn_timing_to_string(net->timing)));
  pn_result_add_count(result, "places", _("Places"), net->n_places);
  pn_result_add_count(result, "fluid_places", _("Fluid places"), net->n_fluid_places);
  pn_result_add_count(result, "transitions", _("Transitions"), net->n_transitions);
  add_parameters(result, pn_study_get_net(study), net, exact);
  return result;
}
