/* The level of a fluid place: stationary, or at the time that a slider picks. */
#include "analysis/fluid/pn-fluid.h"
#include "app/panes/pn-controls.h"
#include "app/panes/pn-panes.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  GtkDropDown *place, *split;
  GtkCheckButton *finite;
  GtkRange *slider;
  GtkEntry *level, *overflow;
  GtkLabel *formula;
  GtkWidget *formula_view;
  double horizon; /* 0 until the slider has a range */
} Fluid;

typedef struct {
  PnFluidRequest request;
  char *place;
  PnNumberList *levels, *overflows;
} Request;

static void free_request(gpointer data) {
  Request *request = data;
  g_free(request->place);
  pn_number_list_free(request->levels);
  pn_number_list_free(request->overflows);
  g_free(request);
}

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  const Fluid *fluid = data;
  guint n_places = pn_choice_set_names(fluid->place, net, PN_KIND_FLUID_PLACE);
  gboolean finite = gtk_check_button_get_active(fluid->finite);
  gtk_widget_set_visible(GTK_WIDGET(fluid->place), n_places > 1);
  gtk_widget_set_visible(GTK_WIDGET(fluid->slider), finite);
  gtk_widget_set_visible(GTK_WIDGET(fluid->overflow), !finite);
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  static const double quantiles[] = {0.5, 0.9, 0.99}, tails[] = {1e-3, 1e-6, 1e-9, 1e-12};
  const Fluid *fluid = data;
  gboolean finite = gtk_check_button_get_active(fluid->finite);
  if (pn_choice_get_text(fluid->place) == NULL) {
    pn_fail(error, PN_ERROR_INPUT, _("The net has no fluid place."));
    return NULL;
  }
  Request *request = g_new0(Request, 1);
  if (!pn_entry_get_list(fluid->level, &request->levels, error) ||
      (!finite && !pn_entry_get_list(fluid->overflow, &request->overflows, error))) {
    free_request(request);
    return NULL;
  }
  request->place = g_strdup(pn_choice_get_text(fluid->place));
  request->request = (PnFluidRequest){
      .place = request->place,
      .finite = finite,
      .time = pn_slider_get_wish(fluid->slider, fluid->horizon > 0),
      .tolerance = PN_FLUID_DRAWING_TOLERANCE,
      .levels = {request->levels->values, request->levels->n},
      .quantiles = {quantiles, G_N_ELEMENTS(quantiles)},
      .tails = {tails, finite ? 0 : G_N_ELEMENTS(tails)},
      .overflows = finite ? (PnValues){0} : (PnValues){request->overflows->values, request->overflows->n},
      .split = gtk_drop_down_get_selected(fluid->split),
      .spectrum = PN_SPECTRUM_IF_SMALL,
      .plots = TRUE,
  };
  return request;
}

static PnResult *run(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  return pn_fluid_analyse(study, &((const Request *)data)->request, job, error);
}

static void shown(PnPane *pane, PnResult *result, gpointer data) {
  Fluid *fluid = data;
  const char *markup = result != NULL ? pn_fluid_get_formula_markup(result) : NULL;
  gtk_label_set_markup(fluid->formula, markup != NULL ? markup : "");
  gtk_widget_set_visible(fluid->formula_view, markup != NULL);

  const PnFluidTimes *times = result != NULL ? pn_fluid_get_times(result) : NULL;
  if (times == NULL || times->horizon == fluid->horizon)
    return;
  double wish = pn_slider_get_wish(fluid->slider, fluid->horizon > 0),
         time = isnan(wish) ? times->time : wish;
  pn_slider_set_range(fluid->slider, fmax(times->horizon, time), FALSE);
  gtk_range_set_value(fluid->slider, time);
  fluid->horizon = times->horizon;
}

static void show_answer(GtkEditable *entry, gpointer view_id) {
  if (*gtk_editable_get_text(entry) != '\0')
    pn_pane_show_view(PN_PANE(gtk_widget_get_ancestor(GTK_WIDGET(entry), PN_TYPE_PANE)), view_id);
}

/* An entry that brings the view with its answer to the front. */
static GtkEntry *add_question(PnPane *pane, const char *label, const char *example, const char *view_id) {
  g_autofree char *placeholder = g_strdup_printf(_("such as %s"), example);
  GtkEntry *entry = pn_pane_add_entry(pane, label, "", placeholder);
  g_signal_connect(entry, "changed", G_CALLBACK(show_answer), (gpointer)view_id);
  return entry;
}

PnPane *pn_fluid_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {
      "fluid",    sizeof(Fluid), .adapt = adapt, .ask = ask, .free_request = free_request,
      .run = run, .shown = shown};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Fluid *fluid = pn_pane_get_data(pane);
  fluid->place = pn_pane_add_choice(pane, _("Place"), NULL);
  fluid->split =
      pn_pane_add_choice(pane, _("Show"), (const char *[]){_("Total"), _("By class"), _("By marking"), NULL});
  fluid->finite = pn_pane_add_check(pane, _("At a finite time"), FALSE);
  fluid->slider = pn_pane_add_slider(pane, _("Time"));
  fluid->level = add_question(pane, _("Level"), "5", "points");
  fluid->overflow = add_question(pane, _("Overflow"), "1e-9", "quantiles");
  gtk_widget_set_tooltip_text(GTK_WIDGET(fluid->overflow), _("Find the least capacity with P(full) ≤ p"));

  fluid->formula = g_object_new(GTK_TYPE_LABEL, "selectable", TRUE, "xalign", 0.0, "yalign", 0.0, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(fluid->formula), "fluid-formula");
  fluid->formula_view =
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", fluid->formula, "visible", FALSE, NULL);
  pn_pane_add_view(pane, "formula", _("Formula"), fluid->formula_view);
  return pane;
}
