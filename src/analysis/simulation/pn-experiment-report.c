/* The facts, tables and JSON of an experiment. */
#include "analysis/simulation/pn-computed.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

static JsonObject *write_interval(PnInterval interval) {
  JsonObject *json = json_object_new();
  json_object_set_member(json, "mean", pn_json_number(interval.mean));
  json_object_set_member(json, "low", pn_json_number(interval.low));
  json_object_set_member(json, "high", pn_json_number(interval.high));
  return json;
}

static void add_interval_columns(PnTable *table) {
  pn_table_add_column(table, _("Measure"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Estimate"), PN_COLUMN_NUMBER);
  pn_table_add_column(table, _("Low"), PN_COLUMN_NUMBER);
  pn_table_add_column(table, _("High"), PN_COLUMN_NUMBER);
}

static void light_node(guint row, GHashTable *tokens, GPtrArray *lit, gpointer nodes) {
  g_ptr_array_add(lit, ((GPtrArray *)nodes)->pdata[row]);
}

/* By more than the solvers' own error. */
static gboolean is_outside(const PnComputed *computed, guint measure, PnInterval interval) {
  double value = computed ? computed->values[measure] : NAN, slack = isfinite(value) ? 1e-9 * fabs(value) : 0;
  return value + slack < interval.low || value - slack > interval.high;
}

static void report_estimates(const PnExperiment *self, const PnEstimate *estimates,
                             const PnComputed *computed, PnResult *result) {
  PnTable *table = pn_table_new("estimates", _("Estimates"));
  add_interval_columns(table);
  if (computed)
    pn_table_add_column(table, _("Computed"), PN_COLUMN_NUMBER);
  gboolean any_outside = FALSE;
  for (guint m = 0; m < self->measures->len; m++)
    any_outside |= is_outside(computed, m, estimates[m].interval);
  if (any_outside)
    pn_table_add_column(table, _("Remark"), PN_COLUMN_TEXT);
  JsonObject *measures = json_object_new();
  for (guint m = 0; m < self->measures->len; m++) {
    const char *name = pn_measure_get_name(self->measures->pdata[m]);
    PnInterval interval = estimates[m].interval;
    JsonObject *json = write_interval(interval);
    json_object_set_object_member(measures, name, json);
    if (computed)
      json_object_set_member(json, "computed", pn_json_number(computed->values[m]));
    if (isnan(interval.mean)) {
      g_autofree char *reason = pn_experiment_explain_absence(self, name, &estimates[m]);
      json_object_set_string_member(json, "reason", reason);
    }
    pn_table_add_row(table, (PnCell[]){pn_cell_text(name), pn_cell_number(interval.mean),
                                       pn_cell_number(interval.low), pn_cell_number(interval.high),
                                       pn_cell_number(computed ? computed->values[m] : NAN),
                                       any_outside ? pn_cell_text(is_outside(computed, m, interval)
                                                                      ? C_("of an interval", "outside")
                                                                      : "")
                                                   : pn_cell_number(NAN)});
    if (self->nodes)
      pn_result_add_badge(result, self->nodes->pdata[m], pn_cell_number(interval.mean));
  }
  if (self->nodes)
    pn_table_set_focus_func(table, light_node, g_ptr_array_ref(self->nodes),
                            (GDestroyNotify)g_ptr_array_unref);
  json_object_set_object_member(pn_result_get_json(result), "measures", measures);
  pn_result_add_table(result, table);
}

static gboolean report_course(const PnExperiment *self, PnResult *result, PnJob *job, GError **error) {
  PnTable *table = pn_table_new("course", _("Over time"));
  pn_table_add_column(table, _("Time"), PN_COLUMN_NUMBER);
  add_interval_columns(table);
  pn_table_set_detail(table, self->request.n_times == 0);
  pn_result_add_table(result, table);
  g_autoptr(JsonArray) points = json_array_new();
  for (guint k = 0; k < self->plan.n_times; k++) {
    JsonObject *point = json_object_new(), *measures = json_object_new();
    json_object_set_member(point, "at", pn_json_number(self->plan.times[k]));
    json_object_set_object_member(point, "measures", measures);
    json_array_add_object_element(points, point);
    for (guint m = 0; m < self->n_followed; m++) {
      if (!pn_job_check(job, error))
        return FALSE;
      const char *name = pn_measure_get_name(self->measures->pdata[m]);
      PnInterval interval = pn_experiment_estimate_at(self, m, k).interval;
      json_object_set_object_member(measures, name, write_interval(interval));
      pn_table_add_row(table, (PnCell[]){pn_cell_number(self->plan.times[k]), pn_cell_text(name),
                                         pn_cell_number(interval.mean), pn_cell_number(interval.low),
                                         pn_cell_number(interval.high)});
    }
  }
  if (self->request.n_times > 0)
    json_object_set_array_member(pn_result_get_json(result), "points", g_steal_pointer(&points));
  return TRUE;
}

static void report_request(const PnExperiment *self, PnResult *result) {
  const PnSimulationRequest *request = &self->request;
  JsonObject *json = pn_result_get_json(result);
  json_object_set_member(json, "until", pn_json_number(request->until));
  json_object_set_boolean_member(json, "steady", request->steady);
  json_object_set_member(json, "warmup", pn_json_number(request->warmup));
  json_object_set_member(json, "confidence", pn_json_number(request->confidence));
  json_object_set_int_member(json, "seed", (gint64)request->seed);
  json_object_set_int_member(json, "runs", (gint64)self->totals.runs);
  json_object_set_int_member(json, "firings", (gint64)self->totals.firings);
  pn_result_add_fact(result, _("Runs"), PN_COLUMN_COUNT, pn_cell_number((double)self->totals.runs));
  pn_result_add_fact(result, _("Firings"), PN_COLUMN_COUNT, pn_cell_number((double)self->totals.firings));

  g_autofree char *until = pn_double_to_text(request->until, 0),
                  *warmup = pn_double_to_text(request->warmup, 0);
  g_autofree char *level = pn_double_to_text(100 * request->confidence, 8);
  if (request->steady)
    pn_result_set_method(result, _("Simulated averages from time %s to %s, with %s%% confidence intervals."),
                         warmup, until, level);
  else
    pn_result_set_method(result, _("Simulated values at time %s, with %s%% confidence intervals."), until,
                         level);
}

static gboolean check_absences(const PnExperiment *self, const PnEstimate *estimates, GError **error) {
  for (guint m = 0, absent = 0; m < self->measures->len; m++) {
    const char *name = pn_measure_get_name(self->measures->pdata[m]);
    if (!isnan(estimates[m].interval.mean))
      continue;
    if (++absent == self->measures->len || g_strv_contains(self->request.required, name)) {
      g_autofree char *reason = pn_experiment_explain_absence(self, name, &estimates[m]);
      return pn_fail(error, PN_ERROR_NO_ANSWER, "%s", reason);
    }
  }
  return TRUE;
}

PnResult *pn_experiment_report(const PnExperiment *experiment, PnJob *job, GError **error) {
  g_autoptr(PnResult) result = pn_result_new(experiment->study);
  report_request(experiment, result);
  if (experiment->totals.runs == 0)
    return g_steal_pointer(&result);
  g_autofree PnEstimate *estimates = g_new(PnEstimate, experiment->measures->len + 1);
  for (guint m = 0; m < experiment->measures->len; m++)
    estimates[m] = pn_experiment_estimate(experiment, m);
  gboolean is_whole = experiment->request.n_shards == 0, compares = is_whole && experiment->request.compare;
  if (is_whole && !check_absences(experiment, estimates, error))
    return NULL;
  if (is_whole)
    pn_experiment_warn(experiment, estimates, job);

  g_autoptr(PnComputed) computed = compares ? pn_computed_new(experiment, job, error) : NULL;
  if (compares && !computed)
    return NULL;
  report_estimates(experiment, estimates, computed, result);
  if (experiment->plan.n_times > 0 && !report_course(experiment, result, job, error))
    return NULL;
  if (experiment->request.plots)
    pn_experiment_plot(experiment, computed, result);
  return g_steal_pointer(&result);
}
