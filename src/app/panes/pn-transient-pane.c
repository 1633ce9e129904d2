/* Curves against time, and the distribution at the moment that a slider picks. */
#include "analysis/chains/transient/pn-transient.h"
#include "app/panes/pn-chain-choice.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>
#include <math.h>

#define CURVES_KEY "curves"
#define MOMENT_KEY "moment"
#define LONGEST_HORIZON 1e15
/* Where the slider starts: by the horizon the distribution is the steady one. */
#define FIRST_SHARE 0.2

typedef struct {
  GtkDropDown *chain;
  GtkEntry *horizon;
  GtkCheckButton *fractions;
  GtkRange *slider;
  gboolean whole;
  double slider_end; /* 0 until the first result */
} Transient;

/* The curves, which moving the slider leaves as they are. */
typedef struct {
  PnResult *result;
  PnChainKind chain;
  double horizon; /* as asked for */
} Curves;

typedef struct {
  Curves curves; /* its result is an earlier one, or NULL */
  gboolean exact;
  double moment; /* NAN to have it chosen */
} Request;

static void free_curves(gpointer data) {
  Curves *curves = data;
  g_clear_pointer(&curves->result, pn_result_unref);
  g_free(curves);
}

static void free_request(gpointer data) {
  Request *request = data;
  g_clear_pointer(&request->curves.result, pn_result_unref);
  g_free(request);
}

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  Transient *transient = data;
  pn_chain_choice_adapt(transient->chain, net);
  gboolean whole = !pn_transient_is_continuous(pn_net_get_timing(net), pn_chain_choice_get(transient->chain));
  if (whole != transient->whole) {
    transient->slider_end = 0;
    pn_slider_set_range(transient->slider, 1, whole);
    gtk_range_set_value(transient->slider, 0);
  }
  transient->whole = whole;
  gtk_widget_set_visible(GTK_WIDGET(transient->fractions), whole);
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Transient *transient = data;
  Request request = {{.chain = pn_chain_choice_get(transient->chain)},
                     transient->whole && gtk_check_button_get_active(transient->fractions),
                     pn_slider_get_wish(transient->slider, transient->slider_end > 0)};
  if (!pn_entry_get_number(transient->horizon, 0, LONGEST_HORIZON, &request.curves.horizon, error))
    return NULL;
  if (transient->whole)
    request.curves.horizon = ceil(request.curves.horizon);
  const PnResult *last = pn_pane_get_result(pane);
  const Curves *curves = last != NULL ? pn_result_get_attached(last, CURVES_KEY) : NULL;
  if (curves != NULL && pn_result_get_study(last) == pn_document_get_study(pn_pane_get_document(pane)) &&
      curves->chain == request.curves.chain && curves->horizon == request.curves.horizon)
    request.curves.result = pn_result_ref(curves->result);
  return g_memdup2(&request, sizeof request);
}

static double choose_moment(double horizon, gboolean continuous) {
  g_autofree char *rounded = pn_double_to_text(horizon * FIRST_SHARE, 1);
  double moment = g_ascii_strtod(rounded, NULL);
  return continuous ? moment : ceil(moment);
}

/* Takes the result of the curves. */
static void add_curves(PnResult *result, Curves curves, double moment) {
  const GPtrArray *plots = pn_result_get_plots(curves.result);
  for (guint i = 0; i < plots->len; i++)
    if (pn_result_find_plot(result, pn_plot_get_id(plots->pdata[i])) == NULL)
      pn_result_add_plot(result, pn_plot_ref(plots->pdata[i]));
  /* Its error bound covers the longer time. */
  if (moment <= pn_transient_get_horizon(curves.result) && pn_result_get_method(curves.result) != NULL)
    pn_result_set_method(result, "%s", pn_result_get_method(curves.result));
  pn_result_attach(result, CURVES_KEY, g_memdup2(&curves, sizeof curves), free_curves);
  pn_result_attach(result, MOMENT_KEY, g_memdup2(&moment, sizeof moment), g_free);
}

static PnResult *run(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const Request *request = data;
  Curves curves = request->curves;
  PnTransientRequest over_time = {
      {curves.chain}, .curves = TRUE, .by_class = TRUE, .horizon = curves.horizon};
  g_autoptr(PnResult) solved =
      curves.result != NULL ? pn_result_ref(curves.result) : pn_transient_run(study, &over_time, job, error);
  if (solved == NULL)
    return NULL;
  gboolean continuous = pn_transient_is_continuous(pn_net_get_timing(pn_study_get_net(study)), curves.chain);
  double moment =
      isnan(request->moment) ? choose_moment(pn_transient_get_horizon(solved), continuous) : request->moment;
  PnTransientRequest at_moment = {{curves.chain, request->exact}, .times = &moment, .n_times = 1};
  PnResult *result = pn_transient_run(study, &at_moment, job, error);
  if (result != NULL) {
    curves.result = g_steal_pointer(&solved);
    add_curves(result, curves, moment);
  }
  return result;
}

static void shown(PnPane *pane, PnResult *result, gpointer data) {
  Transient *transient = data;
  if (result == NULL)
    return;
  const Curves *curves = pn_result_get_attached(result, CURVES_KEY);
  double moment = *(const double *)pn_result_get_attached(result, MOMENT_KEY);
  double horizon = pn_transient_get_horizon(curves->result);
  double wish = pn_slider_get_wish(transient->slider, transient->slider_end > 0);
  double value = isnan(wish) ? moment : wish;
  if (horizon != transient->slider_end) {
    pn_slider_set_range(transient->slider, fmax(horizon, value), transient->whole);
    gtk_range_set_value(transient->slider, value);
  }
  transient->slider_end = horizon;
  g_autofree char *end = pn_double_to_text(horizon, 6);
  gtk_entry_set_placeholder_text(transient->horizon, curves->horizon == 0 ? end : NULL);
  const PnPlot *markings = pn_result_find_plot(result, "markings");
  pn_pane_set_marker(pane, markings != NULL ? pn_plot_get_x_title(markings) : NULL, moment);
}

PnPane *pn_transient_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {
      "transient",    sizeof(Transient), .order = "markings classes measures tokens distribution",
      .adapt = adapt, .ask = ask,        .free_request = free_request,
      .run = run,     .shown = shown};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Transient *transient = pn_pane_get_data(pane);
  transient->chain = pn_pane_add_chain_choice(pane);
  transient->horizon = pn_pane_add_entry(pane, _("Until"), "", NULL);
  transient->slider = pn_pane_add_slider(pane, C_("time", "At"));
  transient->fractions = pn_pane_add_check(pane, _("Fractions"), FALSE);
  return pane;
}
