/* What a net is made of: its timing, counts and parameters. */
#include "analysis/pn-request.h"
#include "analysis/structure/pn-structure-parts.h"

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

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (net == NULL)
    return NULL;
  g_autoptr(PnResult) result = pn_result_new(study);
  json_object_set_string_member(pn_result_get_json(result), "name", net->name);
  json_object_set_string_member(pn_result_get_json(result), "timing", pn_timing_to_string(net->timing));
  if (*net->name != '\0')
    pn_result_add_fact(result, _("Name"), PN_COLUMN_TEXT, pn_cell_text(net->name));
  pn_result_add_fact(result, _("Timing"), PN_COLUMN_TEXT, pn_cell_text(pn_timing_to_string(net->timing)));
  pn_result_add_count(result, "places", _("Places"), net->n_places);
  pn_result_add_count(result, "fluid_places", _("Fluid places"), net->n_fluid_places);
  pn_result_add_count(result, "transitions", _("Transitions"), net->n_transitions);
  add_parameters(result, pn_study_get_net(study), net, pn_request_get_flag(request, "exact"));
  if (pn_request_get_flag(request, "invariants") && !pn_result_add_invariants(result, job, error))
    return NULL;
  return g_steal_pointer(&result);
}

static const PnOption options[] = {
    {"invariants", PN_OPTION_FLAG, N_("Add the place and transition invariants")}, PN_OPTION_EXACT, {NULL}};

const PnAnalysisClass pn_summary_class = {"info", N_("Show what a net is made of"), options, run};
