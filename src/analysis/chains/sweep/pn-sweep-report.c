#include "analysis/chains/sweep/pn-sweep-report.h"

#include "analysis/chains/pn-chain-report.h"
#include "analysis/chains/sweep/pn-sweep-optimum.h"

#include <glib/gi18n.h>
#include <math.h>

#define JSON_ROW_BYTES 2500.0
#define JSON_VALUE_BYTES 250.0
#define MOST_MAPS 64

/* The solved rows. */
typedef struct {
  PnSweep *sweep;
  GArray *rows;
} Source;

static void source_free(gpointer data) {
  Source *source = data;
  pn_sweep_unref(source->sweep);
  g_array_unref(source->rows);
  g_free(source);
}

static PnCell make_cell(guint index, guint column, gpointer data) {
  const Source *source = data;
  const PnSweep *sweep = source->sweep;
  guint row = g_array_index(source->rows, guint, index);
  if (column < sweep->n_axes)
    return pn_cell_number(sweep->axes[column]->values[pn_sweep_get_index(sweep, row, column)]);
  if (column == sweep->n_axes + sweep->measures->len)
    return pn_cell_text(sweep->rows[row].problem);
  const PnCell *value = &sweep->rows[row].values[column - sweep->n_axes];
  return (PnCell){value->number, g_strdup(value->text)};
}

static PnTable *make_table(PnSweep *sweep, GArray *rows, gboolean problems) {
  PnTable *table = pn_table_new("rows", _("Sweep"));
  if (sweep->n_axes == 1)
    pn_table_set_plot_id(table, "sweep");
  for (guint axis = 0; axis < sweep->n_axes; axis++)
    pn_table_add_column(table, sweep->request->axes[axis].parameter, PN_COLUMN_NUMBER);
  for (guint m = 0; m < sweep->measures->len; m++)
    pn_table_add_column(table, sweep->measures->pdata[m], PN_COLUMN_NUMBER);
  if (problems)
    pn_table_add_column(table, _("Problem"), PN_COLUMN_TEXT);
  Source *source = g_new(Source, 1);
  *source = (Source){pn_sweep_ref(sweep), g_array_ref(rows)};
  pn_table_set_source(table, rows->len, make_cell, source, source_free);
  return table;
}

static JsonObject *list_point(const PnSweep *sweep, const double *at) {
  JsonObject *point = json_object_new(), *parameters = json_object_new();
  for (guint axis = 0; axis < sweep->n_axes; axis++)
    json_object_set_double_member(parameters, sweep->request->axes[axis].parameter, at[axis]);
  json_object_set_object_member(point, "parameters", parameters);
  return point;
}

static JsonObject *list_row(const PnSweep *sweep, guint row) {
  double at[2] = {0};
  for (guint axis = 0; axis < sweep->n_axes; axis++)
    at[axis] = sweep->axes[axis]->values[pn_sweep_get_index(sweep, row, axis)];
  JsonObject *json = list_point(sweep, at), *measures = json_object_new();
  for (guint m = 0; m < sweep->measures->len; m++)
    json_object_set_member(measures, sweep->measures->pdata[m], pn_json_cell(&sweep->rows[row].values[m]));
  json_object_set_object_member(json, "measures", measures);
  if (sweep->rows[row].problem)
    json_object_set_string_member(json, "problem", sweep->rows[row].problem);
  return json;
}

static void report_optimum(const PnSweep *sweep, const PnOptimum *optimum, PnResult *result, PnJob *job) {
  const PnSweepRequest *request = sweep->request;
  JsonObject *json = list_point(sweep, optimum->at);
  json_object_set_string_member(json, "measure", request->objective);
  json_object_set_member(json, "value", pn_json_number(optimum->value));
  json_object_set_object_member(pn_result_get_json(result), "optimum", json);
  g_autofree char *title = request->goal == PN_GOAL_MAXIMIZE
                               ? g_strdup_printf(_("Maximum of %s"), request->objective)
                               : g_strdup_printf(_("Minimum of %s"), request->objective);
  pn_result_add_fact(result, title, PN_COLUMN_NUMBER, pn_cell_number(optimum->value));
  for (guint axis = 0; axis < sweep->n_axes; axis++) {
    /* Further digits would be noise. */
    g_autofree char *rounded = pn_double_to_display(optimum->at[axis], 7);
    pn_result_add_fact(result, request->axes[axis].parameter, PN_COLUMN_NUMBER,
                       pn_cell_number(g_ascii_strtod(rounded, NULL)));
    guint rank, n = sweep->ascending[axis]->len;
    if (n > 1 && pn_sweep_find_value(sweep, axis, optimum->at[axis], &rank) && (rank == 0 || rank == n - 1))
      pn_job_note(job,
                  _("The optimum lies at an end of the range of “%s”. A wider range may hold a better one."),
                  request->axes[axis].parameter);
  }
}

static gboolean is_ever_known(const PnSweep *sweep, guint measure) {
  for (guint row = 0; row < sweep->n_rows; row++)
    if (!isnan(sweep->rows[row].values[measure].number))
      return TRUE;
  return FALSE;
}

/* A sweep fails if no point has an answer, or none has one for a measure that was asked for. */
static gboolean check_answers(const PnSweep *sweep, GError **error) {
  const PnSweepRequest *request = sweep->request;
  guint solved = 0;
  while (solved < sweep->n_rows && sweep->rows[solved].failed)
    solved++;
  if (solved == sweep->n_rows)
    return pn_fail(error, sweep->rows[0].code, "%s", sweep->rows[0].problem);
  for (guint m = 0; m < sweep->measures->len; m++)
    if ((pn_chain_options_require(&request->options, sweep->measures->pdata[m]) ||
         (request->goal != PN_GOAL_NONE && m == sweep->objective)) &&
        !is_ever_known(sweep, m))
      return pn_fail(error, PN_ERROR_NO_ANSWER, "%s", sweep->rows[solved].problem);
  return TRUE;
}

static gboolean report_rows(PnSweep *sweep, PnResult *result, PnAccuracy *accuracy, PnJob *job,
                            GError **error) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint row = 0; row < sweep->n_rows; row++)
    if (sweep->rows[row].values)
      g_array_append_val(rows, row);
  if (!pn_solver_reserve(job, rows->len * (JSON_ROW_BYTES + JSON_VALUE_BYTES * sweep->measures->len), error))
    return FALSE;
  JsonArray *list = json_array_sized_new(rows->len);
  json_object_set_array_member(pn_result_get_json(result), "rows", list);
  const char *problem = NULL;
  guint n_problems = 0;
  for (guint i = 0; i < rows->len; i++) {
    const PnSweepRow *row = &sweep->rows[g_array_index(rows, guint, i)];
    json_array_add_object_element(list, list_row(sweep, g_array_index(rows, guint, i)));
    pn_accuracy_merge(accuracy, &row->accuracy);
    problem = problem ? problem : row->problem;
    n_problems += row->problem != NULL;
    if (!pn_job_check(job, error))
      return FALSE;
  }
  if (problem)
    pn_job_note(job,
                ngettext("%u point lacks a value. %s", "%u points lack a value. The first: %s", n_problems),
                n_problems, problem);
  pn_result_add_table(result, make_table(sweep, rows, problem != NULL));
  return TRUE;
}

static double get_value(const PnSweep *sweep, guint row, guint measure) {
  double value = sweep->rows[row].values[measure].number;
  return isfinite(value) ? value : NAN;
}

static void mark_optimum(const PnSweep *sweep, double x, double y, PnPlot *plot) {
  const char *name = sweep->request->goal == PN_GOAL_MAXIMIZE ? _("Maximum") : _("Minimum");
  if (isfinite(y))
    pn_plot_add_series(plot, &(PnSeries){name, PN_SERIES_POINTS, 1, &x, &y, .id = "the optimum"});
}

static PnPlot *draw_curves(const PnSweep *sweep, const PnOptimum *optimum) {
  guint n = sweep->ascending[0]->len, n_measures = sweep->measures->len;
  PnPlot *plot = pn_plot_new("sweep", _("Sweep"), sweep->request->axes[0].parameter,
                             n_measures == 1 ? sweep->measures->pdata[0] : _("Value"));
  pn_plot_set_log_spacing(plot, sweep->axes[0]->logarithmic, FALSE);
  const double *x = (const double *)sweep->ascending[0]->data;
  g_autofree double *y = g_new(double, n);
  for (guint m = 0; m < n_measures; m++) {
    for (guint k = 0; k < n; k++)
      y[k] = get_value(sweep, sweep->origin[0][k], m);
    const char *name = sweep->measures->pdata[m],
               *id = pn_element_get_id(pn_net_find(sweep->net, PN_KIND_MEASURE, name));
    pn_plot_add_series(plot, &(PnSeries){name, n > 1 ? PN_SERIES_LINE : PN_SERIES_POINTS, n, x, y, .id = id});
  }
  if (optimum->found)
    mark_optimum(sweep, optimum->at[0], optimum->value, plot);
  return plot;
}

static PnPlot *draw_map(const PnSweep *sweep, guint measure) {
  const char *name = sweep->measures->pdata[measure];
  guint n_x = sweep->ascending[0]->len, n_y = sweep->ascending[1]->len;
  PnPlot *plot =
      pn_plot_new(name, name, sweep->request->axes[0].parameter, sweep->request->axes[1].parameter);
  pn_plot_set_log_spacing(plot, sweep->axes[0]->logarithmic, sweep->axes[1]->logarithmic);
  const double *x = (const double *)sweep->ascending[0]->data, *y = (const double *)sweep->ascending[1]->data;
  g_autofree double *z = g_new(double, sweep->n_rows);
  for (guint j = 0; j < n_y; j++)
    for (guint i = 0; i < n_x; i++)
      z[j * n_x + i] = get_value(sweep, sweep->origin[0][i] * sweep->count[1] + sweep->origin[1][j], measure);
  pn_plot_set_heat_map(plot, &(PnHeatMap){name, n_x, n_y, x, y, z});
  return plot;
}

static void add_plots(const PnSweep *sweep, const PnOptimum *optimum, PnResult *result) {
  if (sweep->n_axes == 1) {
    pn_result_add_plot(result, draw_curves(sweep, optimum));
    return;
  }
  if (optimum->found) {
    PnPlot *plot = draw_map(sweep, sweep->objective);
    mark_optimum(sweep, optimum->at[0], optimum->at[1], plot);
    pn_result_add_plot(result, plot);
  }
  for (guint m = 0; m < MIN(sweep->measures->len, MOST_MAPS); m++)
    if (!optimum->found || m != sweep->objective)
      pn_result_add_plot(result, draw_map(sweep, m));
}

PnResult *pn_sweep_report(PnSweep *sweep, PnJob *job, GError **error) {
  const PnSweepRequest *request = sweep->request;
  gboolean whole = request->n_shards == 0;
  PnOptimum optimum = {0};
  if (whole && (!check_answers(sweep, error) ||
                (request->goal != PN_GOAL_NONE && !pn_sweep_optimise(sweep, &optimum, job, error))))
    return NULL;
  if (request->transient)
    pn_transient_note_rounding(pn_net_get_timing(pn_study_get_net(sweep->study)), request->options.chain,
                               request->time, job);
  g_autoptr(PnResult) result = pn_result_new(sweep->study);
  if (!report_rows(sweep, result, &optimum.accuracy, job, error))
    return NULL;
  if (optimum.found)
    report_optimum(sweep, &optimum, result, job);
  if (whole)
    add_plots(sweep, &optimum, result);
  pn_report_accuracy(result, &optimum.accuracy);
  return g_steal_pointer(&result);
}
