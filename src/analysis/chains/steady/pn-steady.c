#include "analysis/chains/steady/pn-steady.h"

#include "analysis/chains/pn-averages.h"
#include "analysis/chains/pn-chain-report.h"
#include "analysis/chains/pn-distribution.h"
#include "analysis/chains/steady/pn-token-distribution.h"
#include "analysis/net-chain/pn-firings.h"

#include <glib/gi18n.h>

/* A number for each of some nodes. */
typedef struct {
  const char *id, *title, *node_title;
  GPtrArray *ids, *names;
  GArray *scalars;
} NodeValues;

static NodeValues node_values(const char *id, const char *title, const char *node_title) {
  return (NodeValues){id,
                      title,
                      node_title,
                      g_ptr_array_new(),
                      g_ptr_array_new(),
                      g_array_new(FALSE, FALSE, sizeof(PnScalar))};
}

static void node_values_clear(NodeValues *values) {
  g_ptr_array_unref(values->ids);
  g_ptr_array_unref(values->names);
  g_array_unref(values->scalars);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NodeValues, node_values_clear)

static void add_node(NodeValues *values, const char *id, const char *name, PnScalar value) {
  g_ptr_array_add(values->ids, (gpointer)id);
  g_ptr_array_add(values->names, (gpointer)name);
  g_array_append_val(values->scalars, value);
}

static void light_node(guint row, GHashTable *tokens, GPtrArray *lit, gpointer ids) {
  g_ptr_array_add(lit, g_ptr_array_index((GPtrArray *)ids, row));
}

static void report_nodes(PnResult *result, const NodeValues *values, gboolean plot) {
  JsonObject *json = json_object_new();
  PnTable *table = pn_table_new(values->id, values->title);
  g_autofree double *heights = g_new(double, values->ids->len + 1);
  pn_table_add_column(table, values->node_title, PN_COLUMN_TEXT);
  pn_table_add_column(table, values->title, PN_COLUMN_NUMBER);
  for (guint i = 0; i < values->ids->len; i++) {
    PnScalar value = g_array_index(values->scalars, PnScalar, i);
    heights[i] = pn_scalar_to_double(value);
    pn_json_set_cell(json, values->names->pdata[i], pn_cell_scalar(value));
    pn_table_add_row(table, (PnCell[]){pn_cell_text(values->names->pdata[i]), pn_cell_scalar(value)});
    pn_result_add_badge(result, values->ids->pdata[i], pn_cell_scalar(value));
  }
  pn_table_set_focus_func(table, light_node, g_ptr_array_ref(values->ids), (GDestroyNotify)g_ptr_array_unref);
  json_object_set_object_member(pn_result_get_json(result), values->id, json);
  pn_result_add_table(result, table);
  if (plot)
    pn_result_add_plot(result, pn_plot_new_bars(values->id, values->title, values->node_title, values->title,
                                                values->names, heights));
}

static gboolean report_averages(PnResult *result, const PnNetChain *subject, const PnOccupancy *occupancy,
                                gboolean plots, PnJob *job, GError **error) {
  const PnCompiled *net = subject->net;
  g_autoptr(PnScalars) tokens = pn_average_tokens(subject, occupancy->probability, job, error);
  g_autoptr(PnScalars) throughputs = tokens ? pn_average_throughputs(subject, occupancy, job, error) : NULL;
  if (!throughputs)
    return FALSE;
  g_auto(NodeValues) places = node_values("tokens", _("Mean tokens"), _("Place"));
  g_auto(NodeValues) transitions = node_values("throughput", _("Throughput"), _("Transition"));
  g_autoptr(PnFirings) firings = pn_firings_new(subject);
  for (guint p = 0; p < net->n_places; p++)
    add_node(&places, net->places[p].id, net->places[p].name, pn_at(tokens, p));
  for (guint t = 0; t < net->n_transitions; t++)
    if (pn_firings_can_tell(firings, t))
      add_node(&transitions, net->transitions[t].id, net->transitions[t].name, pn_at(throughputs, t));
  if (transitions.ids->len < net->n_transitions)
    pn_job_note(job,
                _("The visible chain gives no throughput of transitions that are silent or share a label."));
  report_nodes(result, &places, plots);
  report_nodes(result, &transitions, plots);
  return TRUE;
}

static gboolean report_distribution(PnResult *result, const PnNetChain *subject,
                                    const PnSteadyRequest *request, PnJob *job, GError **error) {
  const PnLongRun *run = pn_net_chain_get_steady(subject, job, error);
  if (!run || !report_averages(result, subject, &run->occupancy, request->plots, job, error))
    return FALSE;
  PnScalars *probability = run->occupancy.probability;
  g_autoptr(GPtrArray) columns = g_ptr_array_new();
  g_ptr_array_add(columns, probability);
  pn_result_add_table(result,
                      pn_distribution_table_new(subject, columns, (const char *[]){_("Probability")}, TRUE));
  if (request->plots)
    pn_result_add_plot(result, pn_distribution_plot_new(subject, probability, _("Steady state")));
  if (run->n_classes > 1)
    pn_result_add_count(result, "closed_classes", _("Closed classes"), run->n_classes);
  if ((request->plots || request->token_distribution) &&
      !pn_report_token_distribution(result, subject, probability, request->token_distribution, request->plots,
                                    job, error))
    return FALSE;
  return !request->list ||
         pn_distribution_list(pn_result_get_json(result), subject, probability, TRUE, job, error);
}

static void report_measures(PnResult *result, const PnMeasuring *measuring) {
  pn_report_measures(pn_result_get_json(result), measuring, 0);
  if (pn_measuring_get_count(measuring) == 0)
    return;
  PnTable *table = pn_table_new("measures", _("Measures"));
  pn_table_add_column(table, _("Measure"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Value"), PN_COLUMN_NUMBER);
  pn_table_add_column(table, _("Expression"), PN_COLUMN_TEXT);
  for (guint m = 0; m < pn_measuring_get_count(measuring); m++)
    pn_table_add_row(table, (PnCell[]){pn_cell_text(pn_measuring_get_name(measuring, m)),
                                       pn_measuring_get_value(measuring, m, 0),
                                       pn_cell_text(pn_measuring_get_text(measuring, m))});
  pn_result_add_table(result, table);
}

static gboolean solve(PnMeasuring *measuring, gboolean lump, PnAccuracy *accuracy, PnJob *job,
                      GError **error) {
  if (lump)
    return pn_measuring_run(measuring, accuracy, job, error);
  const PnLongRun *run = pn_net_chain_get_steady(pn_measuring_get_chain(measuring), job, error);
  if (run)
    *accuracy = run->accuracy;
  return run && pn_measuring_observe(measuring, 0, &run->occupancy, job, error) &&
         pn_measuring_finish(measuring, accuracy, job, error);
}

PnResult *pn_steady_run(PnStudy *study, const PnSteadyRequest *request, PnJob *job, GError **error) {
  gboolean lump = request->options.lump;
  g_autoptr(PnMeasuring) measuring = pn_measuring_new(study, &request->options, NULL, 0, job, error);
  PnAccuracy accuracy = {0};
  if (!measuring || !solve(measuring, lump, &accuracy, job, error))
    return NULL;
  g_autoptr(PnResult) result = pn_result_new(study);
  pn_report_chain(result, measuring, lump);
  report_measures(result, measuring);
  if (!lump && !report_distribution(result, pn_measuring_get_chain(measuring), request, job, error))
    return NULL;
  pn_report_accuracy(result, &accuracy);
  return g_steal_pointer(&result);
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  PnSteadyRequest steady = {pn_request_get_chain_options(request),
                            .list = pn_request_wants(request, PN_WANT_LISTING),
                            .plots = pn_request_wants(request, PN_WANT_PLOTS),
                            .token_distribution = pn_request_get_flag(request, "token-distribution")};
  return pn_steady_run(study, &steady, job, error);
}

static const PnOption options[] = {
    PN_CHAIN_OPTIONS,
    {"token-distribution", PN_OPTION_FLAG, N_("Give the distribution of the tokens in each place")},
    {NULL},
};

const PnAnalysisClass pn_steady_class = {
    "steady", N_("Find the steady state and its measures"), options, run,
    .pane = {N_("Steady State"), "distribution measures tokens token-distribution", .prefers_tables = TRUE}};
