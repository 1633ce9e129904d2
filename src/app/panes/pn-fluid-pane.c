/* The level of a fluid place: stationary, or at the time that a slider picks. */
#include "analysis/fluid/pn-fluid.h"
#include "app/panes/pn-panes.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  GtkWidget *place, *overflow;
  GtkCheckButton *finite;
  GtkRange *slider;
  GtkLabel *formula;
  GtkWidget *formula_view;
  double horizon; /* 0 until the slider has a range */
} Fluid;

static void adapt(const PnNet *net, gpointer data) {
  const Fluid *fluid = data;
  gboolean finite = gtk_check_button_get_active(fluid->finite);
  gtk_widget_set_visible(fluid->place, pn_net_count(net, PN_KIND_FLUID_PLACE) > 1);
  gtk_widget_set_visible(GTK_WIDGET(fluid->slider), finite);
  gtk_widget_set_visible(fluid->overflow, !finite);
}

static gboolean ask(const PnNet *net, PnRequest **request, gpointer data, GError **error) {
  const Fluid *fluid = data;
  if (pn_choice_get_word(GTK_DROP_DOWN(fluid->place)) == NULL)
    return pn_fail(error, PN_ERROR_INPUT, _("The net has no fluid place."));
  pn_request_set_flag(*request, "sketch", TRUE);
  pn_request_set(*request, "quantiles", "0.5, 0.9, 0.99", NULL, NULL);
  return gtk_check_button_get_active(fluid->finite)
             ? pn_slider_read(fluid->slider, fluid->horizon > 0, *request, "at", error)
             : pn_request_set(*request, "tails", "1e-3, 1e-6, 1e-9, 1e-12", NULL, error);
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
static GtkWidget *add_question(PnControls *controls, const char *name, const char *example,
                               const char *view_id) {
  g_autofree char *placeholder = g_strdup_printf(_("such as %s"), example);
  gpointer entry = pn_controls_add_option(controls, name);
  gtk_entry_set_placeholder_text(entry, placeholder);
  g_signal_connect(entry, "changed", G_CALLBACK(show_answer), (gpointer)view_id);
  return entry;
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  Fluid *fluid = data;
  fluid->place = pn_controls_add_option(controls, "place");
  pn_controls_add_option(controls, "by");
  fluid->finite = pn_controls_add_option(controls, "finite");
  fluid->slider = pn_controls_add_slider(controls, _("Time"));
  add_question(controls, "levels", "5", "points");
  fluid->overflow = add_question(controls, "overflows", "1e-9", "quantiles");
  gtk_widget_set_tooltip_text(fluid->overflow, _("Find the least capacity with P(full) ≤ p"));

  fluid->formula = g_object_new(GTK_TYPE_LABEL, "selectable", TRUE, "xalign", 0.0, "yalign", 0.0, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(fluid->formula), "fluid-formula");
  fluid->formula_view =
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", fluid->formula, "visible", FALSE, NULL);
  pn_pane_add_view(pane, "formula", _("Formula"), fluid->formula_view);
}

const PnPaneKind pn_fluid_pane = {&pn_fluid_class, "fluid", sizeof(Fluid), build, adapt, ask, .shown = shown};
