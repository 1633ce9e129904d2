/* The nine result panes behind their tabs. */
#include "app/panes/pn-results.h"
#include "app/panes/pn-chooser.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>

#define PN_TYPE_RESULTS (pn_results_get_type())
G_DECLARE_FINAL_TYPE(PnResults, pn_results, PN, RESULTS, GtkBox)

struct _PnResults {
  GtkBox parent_instance;
  PnChooser *chooser;
  GtkStack *stack;
  PnDocument *document;
  PnCanvas *canvas;
};

G_DEFINE_FINAL_TYPE(PnResults, pn_results, GTK_TYPE_BOX)

static const struct {
  const char *name, *title;
  PnPane *(*make)(PnDocument *document, PnCanvas *canvas);
} panes[] = {
    {"states", N_("States"), pn_states_pane_new},
    {"steady", N_("Steady State"), pn_steady_pane_new},
    {"transient", N_("Transient"), pn_transient_pane_new},
    {"fluid", N_("Fluid"), pn_fluid_pane_new},
    {"quotient", N_("Quotient"), pn_quotient_pane_new},
    {"logic", N_("Logic"), pn_logic_pane_new},
    {"sweep", N_("Sweep"), pn_sweep_pane_new},
    {"simulation", N_("Simulation"), pn_simulation_pane_new},
    {"structure", N_("Structure"), pn_structure_pane_new},
};

static PnPane *show_pane(PnResults *self, guint index) {
  GtkWidget *pane = gtk_stack_get_child_by_name(self->stack, panes[index].name);

  if (pane == NULL) {
    pane = GTK_WIDGET(panes[index].make(self->document, self->canvas));
    gtk_stack_add_titled(self->stack, pane, panes[index].name, _(panes[index].title));
  }
  gtk_stack_set_visible_child(self->stack, pane);
  pn_chooser_select(self->chooser, index);
  return PN_PANE(pane);
}

PnPane *pn_results_show(GtkWidget *results, const char *name) {
  for (guint i = 0; i < G_N_ELEMENTS(panes); i++)
    if (g_str_equal(panes[i].name, name))
      return show_pane(PN_RESULTS(results), i);
  g_return_val_if_reached(NULL);
}

static void on_simulate(GtkWidget *widget, const char *action, GVariant *parameter) {
  pn_pane_run(pn_results_show(widget, "simulation"));
}

static void pn_results_dispose(GObject *object) {
  PnResults *self = PN_RESULTS(object);
  G_OBJECT_CLASS(pn_results_parent_class)->dispose(object);
  g_clear_object(&self->canvas);
  g_clear_object(&self->document);
}

static void pn_results_class_init(PnResultsClass *class) {
  G_OBJECT_CLASS(class)->dispose = pn_results_dispose;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "results");
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "results.simulate", NULL, on_simulate);
}

static void pn_results_init(PnResults *self) {
  const char *titles[G_N_ELEMENTS(panes) + 1] = {NULL};
  for (guint i = 0; i < G_N_ELEMENTS(panes); i++)
    titles[i] = _(panes[i].title);
  self->chooser = PN_CHOOSER(pn_chooser_new(_("Results")));
  self->stack =
      g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
  pn_chooser_set_titles(self->chooser, titles);
  g_signal_connect_swapped(self->chooser, "chosen", G_CALLBACK(show_pane), self);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->chooser));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->stack));
}

GtkWidget *pn_results_new(PnDocument *document, PnCanvas *canvas) {
  PnResults *self =
      g_object_new(PN_TYPE_RESULTS, "orientation", GTK_ORIENTATION_VERTICAL, "vexpand", FALSE, NULL);
  self->document = g_object_ref(document);
  self->canvas = g_object_ref(canvas);
  show_pane(self, 0);
  return GTK_WIDGET(self);
}
