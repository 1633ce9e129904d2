/* The result panes behind their tabs. Each is made when first chosen. */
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
  GArray *kinds; /* by tab */
};

G_DEFINE_FINAL_TYPE(PnResults, pn_results, GTK_TYPE_BOX)

static PnPaneKind choose_kind(const PnAnalysisClass *analysis) {
  static const PnPaneKind *const by_hand[] = {&pn_states_pane,    &pn_transient_pane, &pn_fluid_pane,
                                              &pn_quotient_pane,  &pn_logic_pane,     &pn_sweep_pane,
                                              &pn_simulation_pane};
  for (guint i = 0; i < G_N_ELEMENTS(by_hand); i++)
    if (by_hand[i]->analysis == analysis)
      return *by_hand[i];
  return (PnPaneKind){analysis, analysis->name};
}

static PnPane *show_pane(PnResults *self, guint index) {
  const PnPaneKind *kind = &g_array_index(self->kinds, PnPaneKind, index);
  GtkWidget *pane = gtk_stack_get_child_by_name(self->stack, kind->name);
  if (pane == NULL) {
    pane = GTK_WIDGET(pn_pane_new(kind, self->document, self->canvas));
    gtk_stack_add_titled(self->stack, pane, kind->name, _(kind->analysis->pane.title));
  }
  gtk_stack_set_visible_child(self->stack, pane);
  pn_chooser_select(self->chooser, index);
  return PN_PANE(pane);
}

PnPane *pn_results_show(GtkWidget *results, const char *name) {
  PnResults *self = PN_RESULTS(results);
  for (guint i = 0; i < self->kinds->len; i++)
    if (g_str_equal(g_array_index(self->kinds, PnPaneKind, i).name, name))
      return show_pane(self, i);
  g_return_val_if_reached(NULL);
}

static void on_simulate(GtkWidget *widget, const char *action, GVariant *parameter) {
  pn_pane_run(pn_results_show(widget, "simulation"));
}

static void pn_results_dispose(GObject *object) {
  PnResults *self = PN_RESULTS(object);
  G_OBJECT_CLASS(pn_results_parent_class)->dispose(object);
  g_clear_pointer(&self->kinds, g_array_unref);
  g_clear_object(&self->canvas);
  g_clear_object(&self->document);
}

static void pn_results_class_init(PnResultsClass *class) {
  G_OBJECT_CLASS(class)->dispose = pn_results_dispose;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "results");
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "results.simulate", NULL, on_simulate);
}

static void pn_results_init(PnResults *self) {
  g_autoptr(GPtrArray) titles = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  self->kinds = g_array_new(FALSE, FALSE, sizeof(PnPaneKind));
  for (const PnAnalysisClass *const *analysis = pn_analyses; *analysis != NULL; analysis++) {
    if ((*analysis)->pane.title == NULL)
      continue;
    PnPaneKind kind = choose_kind(*analysis);
    g_array_append_val(self->kinds, kind);
    g_ptr_array_add(titles, _((*analysis)->pane.title));
  }
  self->chooser = PN_CHOOSER(pn_chooser_new(_("Results")));
  self->stack =
      g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
  pn_chooser_set_titles(self->chooser, (const char *const *)titles->pdata);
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
