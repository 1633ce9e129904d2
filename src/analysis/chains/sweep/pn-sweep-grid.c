#include "analysis/chains/sweep/pn-sweep-grid.h"

#include "analysis/measures/pn-measure.h"
#include "base/pn-order.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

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

gboolean pn_sweep_find_value(const PnSweep *sweep, guint axis, double value, guint *rank) {
  return g_array_binary_search(sweep->ascending[axis], &value, pn_compare_doubles, rank);
}

static void sort_axis(PnSweep *sweep, guint axis) {
  const PnNumberList *list = sweep->axes[axis];
  GArray *sorted = sweep->ascending[axis] = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_sort(g_array_append_vals(sorted, list->values, list->n), pn_compare_doubles);
  guint n = 1, rank;
  for (guint k = 1; k < list->n; k++)
    if (g_array_index(sorted, double, k) > g_array_index(sorted, double, n - 1))
      g_array_index(sorted, double, n++) = g_array_index(sorted, double, k);
  g_array_set_size(sorted, n);
  sweep->origin[axis] = g_new(guint, n);
  for (guint k = 0; k < list->n; k++)
    if (pn_sweep_find_value(sweep, axis, list->values[k], &rank))
      sweep->origin[axis][rank] = k;
}

static gboolean read_axis(PnSweep *sweep, guint index, GError **error) {
  const PnSweepAxis *axis = &sweep->request->axes[index];
  g_autoptr(PnScope) scope = pn_scope_new(pn_study_get_net(sweep->study));
  g_autofree char *subject = g_strdup_printf(_("The values of “%s”"), axis->parameter);
  if (!pn_net_set_parameter(sweep->net, axis->parameter, "0", error) ||
      !(sweep->axes[index] = pn_number_list_parse(axis->values, scope, PN_MAX_SWEEP_POINTS, subject, error)))
    return FALSE;
  sweep->count[index] = sweep->axes[index]->n;
  if ((double)sweep->count[0] * sweep->count[1] > PN_MAX_SWEEP_POINTS)
    return pn_fail(error, PN_ERROR_LIMIT, _("A sweep has at most %d points."), PN_MAX_SWEEP_POINTS);
  sort_axis(sweep, index);
  return TRUE;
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
  PnTiming timing = pn_net_get_timing(pn_study_get_net(study));
  if (!pn_chain_kind_require(request->options.chain, timing, error) ||
      (request->transient && !pn_transient_check_time(timing, request->options.chain, request->time, error)))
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
    pn_number_list_free(sweep->axes[axis]);
    g_clear_pointer(&sweep->ascending[axis], g_array_unref);
    g_free(sweep->origin[axis]);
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
    values[axis] = pn_rational_to_fraction(&sweep->axes[axis]->exact[pn_sweep_get_index(sweep, row, axis)]);
  return pn_sweep_make_net(sweep, (const char *const *)values);
}
