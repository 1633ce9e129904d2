#include "analysis/fluid/pn-fluid-flows.h"
#include "analysis/fluid/pn-fluid-report.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_ROUND_LEVELS 25

JsonArray *pn_fluid_report_add_array(PnFluidReport *report, const char *name) {
  JsonArray *array = json_array_new();
  json_object_set_array_member(pn_result_get_json(report->result), name, array);
  return array;
}

PnTable *pn_fluid_report_add_table(PnFluidReport *report, const char *id, const char *title,
                                   guint n_text_columns, const char *const *columns) {
  PnTable *table = pn_table_new(id, title);
  for (guint k = 0; columns[k] != NULL; k++)
    pn_table_add_column(table, _(columns[k]), k < n_text_columns ? PN_COLUMN_TEXT : PN_COLUMN_NUMBER);
  pn_result_add_table(report->result, table);
  return table;
}

/* Adds the numbers to a JSON array as an object, and as cells to a table's row after `n_given` of them. */
static JsonObject *add_record(JsonArray *array, PnTable *table, PnCell *cells, guint n_given,
                              const char *const *fields, const double *numbers) {
  JsonObject *object = json_object_new();
  for (guint k = 0; fields[k] != NULL; k++) {
    json_object_set_member(object, fields[k], pn_json_number(numbers[k]));
    cells[n_given + k] = pn_cell_number(numbers[k]);
  }
  json_array_add_object_element(array, object);
  pn_table_add_row(table, cells);
  return object;
}

static void add_sample(JsonArray *array, PnTable *table, const char *state, const PnLevelSamples *samples,
                       gsize index, double level) {
  static const char *const fields[] = {"level", "cdf", "tail", "density", NULL};
  PnCell cells[5] = {state != NULL ? pn_cell_text(state) : pn_cell_number(0)};
  add_record(array, table, cells, state != NULL, fields,
             (double[]){level, samples->cdf[index], samples->tail[index], samples->density[index]});
}

static gboolean choose_round_levels(const PnFluidReport *report, double *levels, guint *n, GError **error) {
  PnLevelRange range;
  if (!pn_fluid_report_find_range(report, PN_UNSEEN_TAIL, &range, error))
    return FALSE;
  double step = pn_round_up((range.to - range.from) / (MOST_ROUND_LEVELS - 2)),
         first = floor(range.from / step);
  for (*n = 0; *n < MOST_ROUND_LEVELS && (*n == 0 || levels[*n - 1] < range.to); ++*n)
    levels[*n] = fmin((first + *n) * step, report->solution.level->capacity);
  return TRUE;
}

gboolean pn_fluid_report_points(PnFluidReport *report, GError **error) {
  static const char *const columns[] = {N_("Level"), N_("P(level ≤ x)"), N_("P(level > x)"), N_("Density"),
                                        NULL};
  double round_levels[MOST_ROUND_LEVELS];
  PnValues levels = report->request->levels;
  JsonArray *array = pn_fluid_report_add_array(report, "points");
  if (levels.n == 0 && !report->request->plots)
    return TRUE;
  if (levels.n == 0) {
    levels.items = round_levels;
    if (!choose_round_levels(report, round_levels, &levels.n, error))
      return FALSE;
  }
  g_autoptr(PnLevelSamples) samples =
      pn_level_sample(report->solution.level, levels.items, levels.n, report->job, error);
  if (samples == NULL)
    return FALSE;
  report->errors.total = fmax(report->errors.total, samples->of_totals.probability);
  report->errors.density = fmax(report->errors.density, samples->of_totals.density);
  PnTable *table = pn_fluid_report_add_table(report, "points", _("Values"), 0, columns);
  for (guint k = 0; k < levels.n; k++)
    add_sample(array, table, NULL, samples, pn_level_samples_get_total_index(samples, k), levels.items[k]);
  return TRUE;
}

static void add_answer(JsonArray *array, PnTable *table, const char *condition, const char *field,
                       double probability, double level) {
  PnCell cells[3] = {pn_cell_text(condition)};
  add_record(array, table, cells, 1, (const char *[]){"probability", field, NULL},
             (double[]){probability, level});
}

static gboolean add_quantiles(PnFluidReport *report, PnTable *table, GError **error) {
  PnValues below = report->request->quantiles, above = report->request->tails;
  g_autofree PnQuantile *quantiles = g_new0(PnQuantile, below.n + above.n + 1);
  for (guint k = 0; k < below.n + above.n; k++)
    quantiles[k] = (PnQuantile){k < below.n ? below.items[k] : above.items[k - below.n], k >= below.n};
  if (!pn_level_find_quantiles(report->solution.level, quantiles, below.n + above.n, report->job, error))
    return FALSE;
  JsonArray *array = NULL;
  for (guint k = 0; k < below.n + above.n; k++) {
    if (k == 0 || k == below.n)
      array = pn_fluid_report_add_array(report, k < below.n ? "quantiles" : "tails");
    if (isnan(quantiles[k].level))
      pn_job_note(report->job, _("A probability too near 0 or 1 for this solution has no level."));
    else
      report->errors.quantile = fmax(report->errors.quantile, quantiles[k].error);
    add_answer(array, table, k < below.n ? _("P(level ≤ x) ≥ p") : _("P(level > x) ≤ p"), "level",
               quantiles[k].probability, quantiles[k].level);
  }
  return TRUE;
}

gboolean pn_fluid_report_quantiles(PnFluidReport *report, GError **error) {
  static const char *const columns[] = {N_("Condition"), N_("Probability p"), N_("Least x"), NULL};
  const PnFluidRequest *request = report->request;
  if (request->quantiles.n + request->tails.n + request->overflows.n == 0)
    return TRUE;
  PnTable *table = pn_fluid_report_add_table(report, "quantiles", _("Quantiles"), 1, columns);
  if (!add_quantiles(report, table, error))
    return FALSE;
  if (request->overflows.n == 0)
    return TRUE;
  const PnFluidChain *chain =
      pn_study_get_fluid_chain(report->study, report->solution.chain->place, TRUE, report->job, error);
  JsonArray *array = pn_fluid_report_add_array(report, "overflows");
  for (guint k = 0; chain != NULL && k < request->overflows.n; k++) {
    double probability = request->overflows.items[k], capacity;
    if (!pn_level_find_capacity(&chain->model, probability, &capacity, report->job, error))
      return FALSE;
    add_answer(array, table, _("P(full) ≤ p with the capacity x"), "capacity", probability, capacity);
  }
  return chain != NULL;
}

static void light_arc(guint row, GHashTable *tokens, GPtrArray *lit, gpointer ids) {
  g_ptr_array_add(lit, ((GPtrArray *)ids)->pdata[row]);
}

gboolean pn_fluid_report_flows(PnFluidReport *report, GError **error) {
  static const char *const columns[] = {N_("Arc"), N_("From"), N_("To"), N_("Mean flow"), NULL};
  g_autoptr(GError) failure = NULL;
  g_autofree double *flows =
      pn_fluid_find_flows(report->study, &report->solution, &report->errors.flow, report->job, &failure);
  if (g_error_matches(failure, PN_ERROR, PN_ERROR_LIMIT)) {
    pn_job_note(report->job, _("The flows are left out. %s"), failure->message);
    return TRUE;
  }
  if (flows == NULL) {
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
  }

  const PnFluidChain *chain = report->solution.chain;
  const PnCompiled *net = pn_space_get_net(chain->space);
  PnTable *table = pn_fluid_report_add_table(report, "flows", _("Flows"), 3, columns);
  JsonObject *object = json_object_new();
  GPtrArray *ids = g_ptr_array_new();
  for (guint a = 0; a < net->n_fluid_arcs; a++) {
    const PnFluidArc *arc = &net->fluid_arcs[a];
    if (arc->place != chain->place)
      continue;
    const char *ends[] = {chain->model.place, net->transitions[arc->transition].name};
    pn_table_add_row(table, (PnCell[]){pn_cell_text(arc->id), pn_cell_text(ends[arc->fills ? 1 : 0]),
                                       pn_cell_text(ends[arc->fills ? 0 : 1]), pn_cell_number(flows[a])});
    json_object_set_member(object, arc->id, pn_json_number(flows[a]));
    pn_result_add_badge(report->result, arc->id, pn_cell_number(flows[a]));
    g_ptr_array_add(ids, (gpointer)arc->id);
  }
  pn_table_set_focus_func(table, light_arc, ids, (GDestroyNotify)g_ptr_array_unref);
  json_object_set_object_member(pn_result_get_json(report->result), "flows", object);
  return TRUE;
}

static guint32 get_marking(guint row, gpointer chain) {
  return ((const PnFluidChain *)chain)->marking[row];
}

gboolean pn_fluid_report_states(PnFluidReport *report, GError **error) {
  static const char *const columns[] = {N_("Marking"),  N_("Drift"),   N_("Probability"),
                                        N_("P(empty)"), N_("P(full)"), NULL};
  static const char *const point_columns[] = {N_("Marking"),      N_("Level"),   N_("P(level ≤ x)"),
                                              N_("P(level > x)"), N_("Density"), NULL};
  static const char *const fields[] = {"drift", "probability", "empty", "full", NULL};
  const PnFluidChain *chain = report->solution.chain;
  const PnLevel *level = report->solution.level;
  PnValues levels = report->request->levels;
  if (!pn_json_reserve_markings(chain->space, (2.0 + levels.n) * chain->n_rows, report->job, error))
    return FALSE;
  g_autoptr(PnLevelSamples) samples = NULL;
  if (levels.n > 0) {
    if ((samples = pn_level_sample(level, levels.items, levels.n, report->job, error)) == NULL)
      return FALSE;
    report->errors.state = samples->of_states.probability;
    report->errors.density = fmax(report->errors.density, samples->of_states.density);
  }

  gboolean by_class = report->request->split == PN_FLUID_BY_CLASS;
  PnTable *table =
      pn_fluid_report_add_table(report, "states", by_class ? _("Classes") : _("Markings"), 1, columns);
  PnTable *points = levels.n == 0
                        ? NULL
                        : pn_fluid_report_add_table(report, "state-points",
                                                    by_class ? _("Values by class") : _("Values by marking"),
                                                    1, point_columns);
  JsonArray *array = pn_fluid_report_add_array(report, "distribution");
  const PnAtom *full = pn_level_get_full(level);
  for (guint32 row = 0; row < chain->n_rows; row++) {
    g_autofree char *name = pn_fluid_chain_describe(chain, row);
    PnCell cells[5] = {pn_cell_text(name)};
    JsonObject *object =
        add_record(array, table, cells, 1, fields,
                   (double[]){chain->model.drift[row], fmax(level->marginal[row], 0),
                              pn_level_get_empty(level)->mass[row], full ? full->mass[row] : 0});
    report->errors.state = fmax(report->errors.state, pn_level_get_boundary_error(level, row));
    JsonArray *own_points = json_array_new();
    for (guint k = 0; k < levels.n; k++)
      add_sample(own_points, points, name, samples, k * samples->stride + row, levels.items[k]);
    json_object_set_member(object, "marking", pn_json_marking(chain->space, chain->marking[row]));
    json_object_set_int_member(object, "size", chain->size[row]);
    json_object_set_array_member(object, "points", own_points);
    if (!pn_job_check(report->job, error))
      return FALSE;
  }
  pn_table_set_markings(table, chain->space, get_marking, (gpointer)chain, NULL);
  return TRUE;
}
