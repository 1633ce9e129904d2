/* The quotient by a bisimulation: its classes, its graph and its matrices. */
#include "analysis/equivalence/pn-quotient.h"
#include "app/document/pn-workspace.h"
#include "app/panes/pn-panes.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

typedef struct {
  GtkWidget *open;
} Quotient;

static void draw_quotient(PnGraphView *view, const PnResult *result) {
  const PnQuotient *quotient = pn_quotient_of_result(result);
  pn_graph_view_set_graph(view, &(PnGraphSource){quotient->space, quotient->graph, .quotient = TRUE});
}

static void draw_classes(PnGraphView *view, const PnResult *result) {
  const PnQuotient *quotient = pn_quotient_of_result(result);
  pn_graph_view_set_graph(view, &(PnGraphSource){quotient->space, quotient->view, quotient->class_of});
}

static void shown(PnPane *pane, PnResult *result, gpointer data) {
  const Quotient *self = data;
  gtk_widget_set_sensitive(self->open, result != NULL);
}

typedef struct {
  PnStudy *study;
  PnRelation relation;
  PnNet *net;
} Conversion;

static void conversion_free(gpointer item) {
  Conversion *conversion = item;
  pn_discard(conversion->study, (GDestroyNotify)pn_study_unref);
  g_clear_pointer(&conversion->net, pn_net_free);
  g_free(conversion);
}

static gboolean convert(gpointer data, PnJob *job, GError **error) {
  Conversion *conversion = data;
  conversion->net = pn_quotient_to_net(conversion->study, conversion->relation, job, error);
  return conversion->net && pn_layout_net(conversion->net, job, error);
}

static void on_converted(GtkWidget *widget, gpointer data, const char *const *notes, const GError *error) {
  if (error) {
    pn_dialog_tell(widget, _("The Quotient Cannot Become a Net"), error->message);
    return;
  }
  g_autoptr(PnDocument) document = pn_document_new(g_steal_pointer(&((Conversion *)data)->net));
  pn_workspace_show(widget, document);
}

static void on_open(PnPane *pane) {
  const PnResult *result = pn_pane_get_result(pane);
  Conversion conversion = {pn_study_ref(pn_result_get_study(result)),
                           pn_quotient_of_result(result)->relation};
  pn_task_run(GTK_WIDGET(pane), _("Laying out"), convert, on_converted,
              g_memdup2(&conversion, sizeof conversion), conversion_free);
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  Quotient *self = data;
  /* The titles are too long to stand beside a label. */
  GtkDropDown *relation = pn_controls_new_choice(controls, _("Relation"),
                                                 pn_analysis_find_option(&pn_quotient_class, "by")->offer);
  gtk_widget_set_tooltip_text(pn_controls_add(controls, NULL, pn_controls_bind(controls, "by", relation)),
                              _("Relation"));
  gtk_check_button_set_active(pn_controls_add_option(controls, "exact"), TRUE);
  self->open = g_object_new(GTK_TYPE_BUTTON, "label", _("Open as Net"), "sensitive", FALSE, "tooltip-text",
                            _("Make a net with one place for each class, in a new tab"), NULL);
  pn_controls_add(controls, NULL, self->open);
  pn_pane_add_drawing(pane, "graph", _("Drawing"), draw_quotient);
  pn_pane_add_drawing(pane, "coloured", _("Markings by class"), draw_classes);
  g_signal_connect_swapped(self->open, "clicked", G_CALLBACK(on_open), pane);
}

const PnPaneKind pn_quotient_pane = {&pn_quotient_class, "quotient", sizeof(Quotient), build, .shown = shown};
