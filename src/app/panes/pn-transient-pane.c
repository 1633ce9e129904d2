/* Curves against time, and the distribution at the moment that a slider picks. */
#include "analysis/chains/transient/pn-transient.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>
#include <math.h>

#define CURVES_KEY "curves"
/* Where the slider starts: by the horizon the distribution is the steady one. */
#define FIRST_SHARE 0.2

typedef struct {
  GtkDropDown *chain;
  GtkEntry *horizon;
  GtkWidget *fractions;
  GtkRange *slider;
  gboolean whole;
  double slider_end; /* 0 until the first result */
} Transient;

/* The curves, which moving the slider leaves as they are. */
typedef struct {
  PnResult *result;
  PnChainKind chain;
  double horizon; /* as asked for */
  double moment;  /* of the distribution that they came with */
} Curves;

static void free_curves(gpointer data) {
  Curves *curves = data;
  g_clear_pointer(&curves->result, pn_result_unref);
  g_free(curves);
}

static void adapt(const PnNet *net, gpointer data) {
  Transient *transient = data;
  gboolean whole = pn_net_get_timing(net) != PN_TIMING_CONTINUOUS ||
                   !g_str_equal(pn_choice_get_word(transient->chain), "time");
  if (whole != transient->whole) {
    transient->slider_end = 0;
    pn_slider_set_range(transient->slider, 1, whole);
    gtk_range_set_value(transient->slider, 0);
  }
  transient->whole = whole;
  gtk_widget_set_visible(transient->fractions, whole);
}

static gboolean ask(const PnNet *net, PnRequest **request, gpointer data, GError **error) {
  const Transient *transient = data;
  return pn_slider_read(transient->slider, transient->slider_end > 0, *request, "at", error);
}

static double choose_moment(double horizon, gboolean continuous) {
  g_autofree char *rounded = pn_double_to_text(horizon * FIRST_SHARE, 1);
  double moment = g_ascii_strtod(rounded, NULL);
  return continuous ? moment : ceil(moment);
}

/* Takes the result of the curves. */
static void add_curves(PnResult *result, Curves curves) {
  const GPtrArray *plots = pn_result_get_plots(curves.result);
  for (guint i = 0; i < plots->len; i++)
    if (pn_result_find_plot(result, pn_plot_get_id(plots->pdata[i])) == NULL)
      pn_result_add_plot(result, pn_plot_ref(plots->pdata[i]));
  /* Its error bound covers the longer time. */
  if (curves.moment <= pn_transient_get_horizon(curves.result) && pn_result_get_method(curves.result) != NULL)
    pn_result_set_method(result, "%s", pn_result_get_method(curves.result));
  pn_result_attach(result, CURVES_KEY, g_memdup2(&curves, sizeof curves), free_curves);
}

static PnResult *run(PnStudy *study, const PnRequest *request, const PnResult *last, PnJob *job,
                     GError **error) {
  PnChainOptions options = pn_request_get_chain_options(request);
  gboolean continuous = pn_transient_is_continuous(pn_net_get_timing(pn_study_get_net(study)), options.chain);
  double until = pn_request_get_number(request, "until");
  Curves curves = {.chain = options.chain,
                   .horizon = continuous ? until : ceil(until),
                   .moment = pn_request_get_number(request, "at")};
  const Curves *earlier = last != NULL ? pn_result_get_attached(last, CURVES_KEY) : NULL;
  PnTransientRequest over_time = {
      {curves.chain}, .curves = TRUE, .by_class = TRUE, .horizon = curves.horizon};
  g_autoptr(PnResult) solved =
      earlier != NULL && earlier->chain == curves.chain && earlier->horizon == curves.horizon
          ? pn_result_ref(earlier->result)
          : pn_transient_run(study, &over_time, job, error);
  if (solved == NULL)
    return NULL;
  if (isnan(curves.moment))
    curves.moment = choose_moment(pn_transient_get_horizon(solved), continuous);
  PnTransientRequest at_moment = {options, .times = &curves.moment, .n_times = 1};
  PnResult *result = pn_transient_run(study, &at_moment, job, error);
  if (result != NULL) {
    curves.result = g_steal_pointer(&solved);
    add_curves(result, curves);
  }
  return result;
}

static void shown(PnPane *pane, PnResult *result, gpointer data) {
  Transient *transient = data;
  if (result == NULL)
    return;
  const Curves *curves = pn_result_get_attached(result, CURVES_KEY);
  double horizon = pn_transient_get_horizon(curves->result);
  double wish = pn_slider_get_wish(transient->slider, transient->slider_end > 0);
  double value = isnan(wish) ? curves->moment : wish;
  if (horizon != transient->slider_end) {
    pn_slider_set_range(transient->slider, fmax(horizon, value), transient->whole);
    gtk_range_set_value(transient->slider, value);
  }
  transient->slider_end = horizon;
  g_autofree char *end = pn_double_to_text(horizon, 6);
  gtk_entry_set_placeholder_text(transient->horizon, curves->horizon == 0 ? end : NULL);
  static const char *const against_time[] = {"markings", "classes", "measures", "tokens", NULL};
  pn_pane_set_marker(pane, against_time, curves->moment);
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  Transient *transient = data;
  transient->chain = pn_controls_add_option(controls, "chain");
  transient->horizon =
      pn_controls_add_bound(controls, "until", pn_controls_new_entry(controls, _("Until"), NULL, NULL));
  transient->slider = pn_controls_add_slider(controls, C_("time", "At"));
  transient->fractions = pn_controls_add_option(controls, "exact");
}

const PnPaneKind pn_transient_pane = {
    &pn_transient_class, "transient", sizeof(Transient), build, adapt, ask, run, shown};
