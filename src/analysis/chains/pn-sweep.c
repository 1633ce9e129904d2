#include "analysis/chains/pn-sweep-private.h"

#include "analysis/measures/pn-measure.h"
#include "model/pn-name.h"

#include <glib/gi18n.h>
#include <math.h>

static void add_mean_tokens(PnNet *net) {
  for (guint i = 0, n = pn_net_get_size(net); i < n; i++) {
    const PnElement *place = pn_net_get(net, i);
    if (pn_element_get_kind(place) != PN_KIND_PLACE)
      continue;
    g_autofree char *quoted = pn_name_quote(pn_element_get_name(place));
    g_autofree char *text = g_strdup_printf("E(#%s)", quoted);
    pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, pn_element_get_name(place)), PN_FIELD_VALUE, text);
  }
}

static void list_measures(PnSweep *sweep) {
  PnNet *net = sweep->net;
  if (pn_net_count(net, PN_KIND_MEASURE) == 0)
    add_mean_tokens(net);
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_element_get_kind(pn_net_get(net, i)) == PN_KIND_MEASURE)
      g_ptr_array_add(sweep->measures, (gpointer)pn_element_get_name(pn_net_get(net, i)));
}

static gboolean read_axis(PnSweep *sweep, guint index, GError **error) {
  const PnSweepAxis *axis = &sweep->request->axes[index];
  g_autoptr(PnScope) scope = pn_scope_new(pn_study_get_net(sweep->study));
  g_autoptr(PnRationals) ends = pn_rationals_new(2);
  g_autoptr(GError) cause = NULL;
  if (!pn_net_set_parameter(sweep->net, axis->parameter, "0", error))
    return FALSE;
  if (!pn_scope_evaluate(scope, axis->first, &ends[0], &cause) ||
      !pn_scope_evaluate(scope, axis->last, &ends[1], &cause))
    return pn_fail(error, PN_ERROR_INPUT, _("The range of “%s”: %s"), axis->parameter, cause->message);
  if (!isfinite(pn_rational_to_double(&ends[0]) - pn_rational_to_double(&ends[1])))
    return pn_fail(error, PN_ERROR_INPUT, _("The range of “%s” is too large."), axis->parameter);
  if (axis->count < (mpq_equal(&ends[0], &ends[1]) ? 1 : 2))
    return pn_fail(error, PN_ERROR_INPUT, _("The range of “%s” needs at least two points."), axis->parameter);
  sweep->count[index] = axis->count;
  PnRationals *values = sweep->exact[index] = pn_rationals_new(axis->count);
  sweep->grid[index] = g_new(double, axis->count);
  mpq_sub(&ends[1], &ends[1], &ends[0]);
  for (guint k = 0; k < axis->count; k++) {
    mpq_set_ui(&values[k], k, MAX(axis->count - 1, 1));
    mpq_canonicalize(&values[k]);
    mpq_mul(&values[k], &values[k], &ends[1]);
    mpq_add(&values[k], &values[k], &ends[0]);
    sweep->grid[index][k] = pn_rational_to_double(&values[k]);
  }
  return TRUE;
}

static gboolean check_request(const PnSweepRequest *request, PnTiming timing, GError **error) {
  if (request->n_axes < 1 || request->n_axes > 2)
    return pn_fail(error, PN_ERROR_INPUT, _("A sweep varies one or two parameters."));
  if (request->n_axes == 2 && g_str_equal(request->axes[0].parameter, request->axes[1].parameter))
    return pn_fail(error, PN_ERROR_INPUT, _("The parameter “%s” is varied twice."),
                   request->axes[0].parameter);
  if ((double)request->axes[0].count * (request->n_axes == 2 ? MAX(request->axes[1].count, 1) : 1) >
      PN_MAX_SWEEP_POINTS)
    return pn_fail(error, PN_ERROR_LIMIT, _("A sweep has at most %d points."), PN_MAX_SWEEP_POINTS);
  return pn_chain_kind_require(request->options.chain, timing, error) &&
         (!request->transient ||
          pn_transient_check_time(timing, request->options.chain, request->time, error));
}

/* A misspelt measure should not cost a whole sweep. */
static gboolean check_measures(PnSweep *sweep, GError **error) {
  const PnSweepRequest *request = sweep->request;
  gboolean aims = request->goal != PN_GOAL_NONE;
  if (aims && (!request->objective || !g_ptr_array_find_with_equal_func(sweep->measures, request->objective,
                                                                        g_str_equal, &sweep->objective)))
    return pn_fail(error, PN_ERROR_INPUT, _("There is no measure “%s”."),
                   request->objective ? request->objective : "");
  g_autoptr(PnNet) net = pn_sweep_make_row_net(sweep, 0);
  g_autoptr(PnCompiledRef) compiled = pn_compiled_new(net, NULL);
  for (guint m = 0; compiled && m < sweep->measures->len; m++) {
    const char *name = sweep->measures->pdata[m];
    if (!pn_chain_options_require(&request->options, name) && !(aims && m == sweep->objective))
      continue;
    g_autoptr(PnMeasure) measure =
        pn_measure_new(net, compiled, pn_net_find(net, PN_KIND_MEASURE, name), error);
    if (!measure)
      return FALSE;
  }
  return TRUE;
}

PnSweep *pn_sweep_new(PnStudy *study, const PnSweepRequest *request, GError **error) {
  if (!check_request(request, pn_net_get_timing(pn_study_get_net(study)), error))
    return NULL;
  g_autoptr(PnSweep) sweep = g_atomic_rc_box_new0(PnSweep);
  *sweep = (PnSweep){
      pn_study_ref(study),       request,        pn_net_copy(pn_study_get_net(study)), g_ptr_array_new(),
      .n_axes = request->n_axes, .count = {1, 1}};
  list_measures(sweep);
  for (guint axis = 0; axis < request->n_axes; axis++)
    if (!read_axis(sweep, axis, error))
      return NULL;
  sweep->n_rows = sweep->count[0] * sweep->count[1];
  sweep->rows = g_new0(PnSweepRow, sweep->n_rows);
  return check_measures(sweep, error) ? g_steal_pointer(&sweep) : NULL;
}

PnSweep *pn_sweep_ref(PnSweep *sweep) {
  return g_atomic_rc_box_acquire(sweep);
}

void pn_sweep_row_clear(PnSweepRow *row, guint n_measures) {
  for (guint m = 0; row->values && m < n_measures; m++)
    pn_cell_clear(&row->values[m]);
  g_clear_pointer(&row->values, g_free);
  g_clear_pointer(&row->problem, g_free);
}

static void sweep_clear(gpointer data) {
  PnSweep *sweep = data;
  for (guint row = 0; row < sweep->n_rows; row++)
    pn_sweep_row_clear(&sweep->rows[row], sweep->measures->len);
  for (guint axis = 0; axis < sweep->n_axes; axis++) {
    pn_rationals_free(sweep->exact[axis]);
    g_free(sweep->grid[axis]);
  }
  g_free(sweep->rows);
  g_ptr_array_unref(sweep->measures);
  pn_net_free(sweep->net);
  pn_study_unref(sweep->study);
}

void pn_sweep_unref(PnSweep *sweep) {
  if (sweep)
    g_atomic_rc_box_release_full(sweep, sweep_clear);
}

PnNet *pn_sweep_make_net(const PnSweep *sweep, const char *const *values) {
  PnNet *net = pn_net_copy(sweep->net);
  for (guint axis = 0; axis < sweep->n_axes; axis++)
    pn_net_set_parameter(net, sweep->request->axes[axis].parameter, values[axis], NULL);
  return net;
}

PnNet *pn_sweep_make_row_net(const PnSweep *sweep, guint row) {
  g_auto(GStrv) values = g_new0(char *, 3);
  for (guint axis = 0; axis < sweep->n_axes; axis++)
    values[axis] = pn_rational_to_fraction(&sweep->exact[axis][pn_sweep_get_index(sweep, row, axis)]);
  return pn_sweep_make_net(sweep, (const char *const *)values);
}

PnResult *pn_sweep_run(PnStudy *study, const PnSweepRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnSweep) sweep = pn_sweep_new(study, request, error);
  PnResult *result = sweep && pn_sweep_solve(sweep, job, error) ? pn_sweep_report(sweep, job, error) : NULL;
  if (result && request->n_shards > 0)
    pn_sweep_write_part(sweep, result);
  return result;
}
