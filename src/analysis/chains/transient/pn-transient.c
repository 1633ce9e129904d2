#include "analysis/chains/transient/pn-transient.h"

#include "analysis/chains/pn-chain-report.h"
#include "analysis/chains/pn-distribution.h"
#include "analysis/chains/transient/pn-transient-samples.h"

#include <glib/gi18n.h>

#define HORIZON_KEY "horizon"
#define DISTRIBUTIONS_KEY "distributions"
#define MOST_TOKEN_CURVES 256

double pn_transient_get_horizon(const PnResult *result) {
  return *(const double *)pn_result_get_attached(result, HORIZON_KEY);
}

static const char *name_time(const PnNetChain *subject) {
  if (subject->kind != PN_CHAIN_TIME)
    return _("Steps");
  return subject->process->continuous ? _("Time") : _("Ticks");
}

static guint find_asked(const PnTransientSamples *samples, guint i) {
  return pn_transient_samples_find(samples, g_array_index(samples->asked, double, i));
}

static PnTable *make_points_table(const PnTransientSamples *samples) {
  const PnCompiled *net = samples->subject->net;
  guint n_measures = pn_measuring_get_count(samples->measuring),
        n_places = samples->tokens ? net->n_places : 0;
  PnTable *table = pn_table_new("points", _("Values over time"));
  pn_table_add_column(table, name_time(samples->subject), PN_COLUMN_NUMBER);
  for (guint m = 0; m < n_measures; m++)
    pn_table_add_column(table, pn_measuring_get_name(samples->measuring, m), PN_COLUMN_NUMBER);
  for (guint p = 0; p < n_places; p++) {
    g_autofree char *title = g_strconcat("#", net->places[p].name, NULL);
    pn_table_add_column(table, title, PN_COLUMN_NUMBER);
  }
  g_autofree PnCell *cells = g_new(PnCell, 1 + n_measures + n_places);
  for (guint i = 0; i < samples->asked->len; i++) {
    guint index = find_asked(samples, i);
    cells[0] = pn_cell_number(g_array_index(samples->asked, double, i));
    for (guint m = 0; m < n_measures; m++)
      cells[1 + m] = pn_measuring_get_value(samples->measuring, m, index);
    for (guint p = 0; p < n_places; p++)
      cells[1 + n_measures + p] = pn_cell_scalar(pn_at(samples->tokens->pdata[index], p));
    pn_table_add_row(table, cells);
  }
  return table;
}

static gboolean list_points(PnResult *result, const PnTransientSamples *samples, gboolean distributions,
                            PnJob *job, GError **error) {
  JsonArray *points = json_array_new();
  json_object_set_array_member(pn_result_get_json(result), "points", points);
  for (guint i = 0; i < samples->asked->len; i++) {
    guint index = find_asked(samples, i);
    JsonObject *point = json_object_new();
    json_array_add_object_element(points, point);
    json_object_set_double_member(point, "at", g_array_index(samples->asked, double, i));
    pn_report_measures(point, samples->measuring, index);
    if (!samples->tokens)
      continue;
    pn_report_tokens(point, samples->subject->net, samples->tokens->pdata[index]);
    if (distributions && !pn_distribution_list(point, samples->subject, samples->distributions->pdata[index],
                                               FALSE, job, error))
      return FALSE;
  }
  return TRUE;
}

static char *name_moment(double time) {
  g_autofree char *text = pn_double_to_text(time, 6);
  return g_strdup_printf(_("Probability at %s"), text);
}

static void report_distributions(PnResult *result, const PnTransientSamples *samples) {
  const PnNetChain *subject = samples->subject;
  g_autoptr(GPtrArray) columns = g_ptr_array_new(), titles = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < samples->asked->len; i++) {
    PnScalars *distribution = samples->distributions->pdata[find_asked(samples, i)];
    if (distribution) {
      g_ptr_array_add(columns, distribution);
      g_ptr_array_add(titles, name_moment(g_array_index(samples->asked, double, i)));
    }
  }
  pn_result_attach(result, DISTRIBUTIONS_KEY, g_ptr_array_ref(samples->distributions),
                   (GDestroyNotify)g_ptr_array_unref);
  pn_result_add_table(result,
                      pn_distribution_table_new(subject, columns, (const char *const *)titles->pdata, FALSE));
  guint last = columns->len - 1;
  pn_result_add_plot(result, pn_distribution_plot_new(subject, columns->pdata[last], titles->pdata[last]));
  const PnScalars *tokens = samples->tokens->pdata[find_asked(samples, samples->asked->len - 1)];
  for (guint p = 0; p < subject->net->n_places; p++)
    pn_result_add_badge(result, subject->net->places[p].id, pn_cell_scalar(pn_at(tokens, p)));
}

static char *name_marking(guint32 state, gconstpointer data, char **id) {
  const PnNetChain *subject = data;
  *id = pn_marking_make_id(subject->space, pn_net_chain_get_marking(subject, state));
  return pn_net_chain_name_state(subject, state);
}

static char *name_class(guint32 index, gconstpointer data, char **id) {
  *id = g_strdup_printf("class %u", index);
  return pn_class_name(index);
}

/* The curves of the measures, or of the mean tokens. */
static PnPlot *draw_values(const PnTransientSamples *samples, const PnSeries *model, gboolean measures) {
  const PnCompiled *net = samples->subject->net;
  PnPlot *plot = measures
                     ? pn_plot_new("measures", _("Measures"), name_time(samples->subject), _("Value"))
                     : pn_plot_new("tokens", _("Mean tokens"), name_time(samples->subject), _("Mean tokens"));
  guint n = measures ? pn_measuring_get_count(samples->measuring) : MIN(net->n_places, MOST_TOKEN_CURVES);
  g_autofree double *y = g_new(double, model->n_points);
  for (guint k = 0; k < n; k++) {
    for (guint t = 0; t < model->n_points; t++) {
      guint index = pn_transient_samples_find(samples, model->x[t]);
      g_auto(PnCell) cell =
          measures ? pn_measuring_get_value(samples->measuring, k, index)
                   : pn_cell_number(pn_scalar_to_double(pn_at(samples->tokens->pdata[index], k)));
      y[t] = isfinite(cell.number) ? cell.number : NAN;
    }
    const char *name = measures ? pn_measuring_get_name(samples->measuring, k) : net->places[k].name;
    const char *id =
        measures
            ? pn_element_get_id(pn_net_find(pn_study_get_net(samples->subject->study), PN_KIND_MEASURE, name))
            : net->places[k].id;
    pn_plot_add_series(plot, &(PnSeries){name, model->style, model->n_points, model->x, y, .id = id});
  }
  return plot;
}

static void report_curves(PnResult *result, const PnTransientSamples *samples) {
  const char *axis = name_time(samples->subject);
  PnSeries model = {NULL, PN_SERIES_LINE, samples->drawn->len, (const double *)samples->drawn->data};
  if (samples->markings) {
    PnPlot *plot = pn_plot_new("markings", _("Probability by marking"), axis, _("Probability"));
    pn_likeliest_curves_draw(samples->markings, &model, name_marking, samples->subject, plot);
    pn_result_add_plot(result, plot);
  }
  if (samples->quotient) {
    PnPlot *plot = pn_plot_new("classes", _("Probability by class"), axis, _("Probability"));
    pn_likeliest_curves_draw(samples->classes, &model, name_class, NULL, plot);
    pn_result_add_plot(result, plot);
  }
  if (pn_measuring_get_count(samples->measuring) > 0)
    pn_result_add_plot(result, draw_values(samples, &model, TRUE));
  if (samples->tokens)
    pn_result_add_plot(result, draw_values(samples, &model, FALSE));
}

PnResult *pn_transient_run(PnStudy *study, const PnTransientRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnTransientSamples) samples = pn_transient_samples_new(study, request, job, error);
  if (!samples)
    return NULL;
  g_autoptr(PnResult) result = pn_result_new(study);
  pn_result_attach(result, HORIZON_KEY, g_memdup2(&samples->horizon, sizeof(double)), g_free);
  pn_report_chain(result, samples->measuring, request->options.lump);
  pn_result_add_table(result, make_points_table(samples));
  if (!list_points(result, samples, request->list, job, error))
    return NULL;
  if (request->curves)
    report_curves(result, samples);
  if (samples->distributions)
    report_distributions(result, samples);
  pn_report_accuracy(result, &samples->accuracy);
  return g_steal_pointer(&result);
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  PnValues times = pn_request_get_numbers(request, "at");
  PnTransientRequest transient = {pn_request_get_chain_options(request),
                                  times.items,
                                  times.n,
                                  .list = pn_request_wants(request, PN_WANT_LISTING),
                                  .curves = pn_request_wants(request, PN_WANT_PLOTS),
                                  .by_class = pn_request_get_flag(request, "by-class"),
                                  .horizon = pn_request_get_number(request, "until"),
                                  .keep = pn_request_wants(request, PN_WANT_LIST)};
  return pn_transient_run(study, &transient, job, error);
}

static const PnOption options[] = {
    {"at", PN_OPTION_NUMBERS, N_("At these times; by default, once the net has nearly settled"), "T1,T2,…"},
    {"until", PN_OPTION_NUMBER, .fallback = "0", .least = "0", .most = "1e15"},
    PN_CHAIN_OPTIONS,
    {"by-class", PN_OPTION_FLAG, N_("Also plot the classes of the quotient")},
    {NULL},
};

const PnAnalysisClass pn_transient_class = {
    "transient", N_("Find the distribution and the measures at given times"), options, run,
    .pane = {N_("Transient"), "markings classes measures tokens distribution"}};
