#include "analysis/chains/pn-chain-report.h"

#include <glib/gi18n.h>

void pn_report_accuracy(PnResult *result, const PnAccuracy *accuracy) {
  JsonObject *json = pn_result_get_json(result);
  g_autofree char *method = pn_accuracy_describe(accuracy);
  pn_result_set_method(result, "%s", accuracy->methods != 0 ? method : _("direct evaluation"));
  json_object_set_double_member(json, "residual", accuracy->residual);
  json_object_set_double_member(json, "error", accuracy->error);
  json_object_set_int_member(json, "iterations", (gint64)accuracy->iterations);
}

void pn_report_chain(PnResult *result, const PnMeasuring *measuring, gboolean lump) {
  const PnNetChain *subject = pn_measuring_get_chain(measuring);
  json_object_set_string_member(pn_result_get_json(result), "chain", pn_chain_kind_to_string(subject->kind));
  pn_result_add_count(result, "states", _("Markings"), subject->n_states);
  if (lump)
    pn_result_add_count(result, "classes", _("Classes"), pn_measuring_count_states(measuring));
}

void pn_json_set_cell(JsonObject *json, const char *name, PnCell cell) {
  json_object_set_member(json, name, pn_json_cell(&cell));
  pn_cell_clear(&cell);
}

void pn_report_measures(JsonObject *json, const PnMeasuring *measuring, guint index) {
  JsonObject *values = json_object_new();
  for (guint m = 0; m < pn_measuring_get_count(measuring); m++)
    pn_json_set_cell(values, pn_measuring_get_name(measuring, m),
                     pn_measuring_get_value(measuring, m, index));
  json_object_set_object_member(json, "measures", values);
}

void pn_report_tokens(JsonObject *json, const PnCompiled *net, const PnScalars *tokens) {
  JsonObject *values = json_object_new();
  for (guint p = 0; p < net->n_places; p++)
    pn_json_set_cell(values, net->places[p].name, pn_cell_scalar(pn_at(tokens, p)));
  json_object_set_object_member(json, "tokens", values);
}

PnPlot *pn_plot_new_bars(const char *id, const char *title, const char *x_title, const char *y_title,
                         const GPtrArray *names, const double *heights) {
  g_autofree const char **categories = g_new0(const char *, names->len + 1);
  g_autofree double *x = g_new(double, names->len + 1);
  for (guint i = 0; i < names->len; i++) {
    categories[i] = names->pdata[i];
    x[i] = i;
  }
  PnPlot *plot = pn_plot_new(id, title, x_title, y_title);
  pn_plot_set_categories(plot, categories);
  pn_plot_add_series(plot, &(PnSeries){y_title, PN_SERIES_BARS, names->len, x, heights});
  return plot;
}
