/* The quotient by a bisimulation: its classes, its graph and its matrices. */
#include "analysis/equivalence/pn-quotient.h"
#include "app/document/pn-workspace.h"
#include "app/panes/pn-controls.h"
#include "app/panes/pn-panes.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"
#include "expression/pn-name.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

typedef struct {
  GtkDropDown *relation;
  PnRelation offered[PN_N_RELATIONS];
  GtkCheckButton *exact;
  GtkWidget *open;
} Quotient;

/* A line that ends in a hyphen goes on without a space. */
static char *join_lines(const char *caption) {
  GString *title = g_string_new(caption);
  g_string_replace(title, "-\n", "-", 0);
  g_autofree char *line = g_strdelimit(g_string_free(title, FALSE), "\n", ' ');
  return pn_capitalise(line);
}

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  Quotient *self = data;
  g_auto(GStrv) titles = g_new0(char *, PN_N_RELATIONS + 1);
  guint n = 0;
  for (PnRelation r = PN_N_RELATIONS; r-- > 0;) {
    if (pn_relation_has_quotient(r) && pn_relation_applies(r, pn_net_get_timing(net))) {
      self->offered[n] = r;
      titles[n++] = join_lines(pn_relation_get_caption(r));
    }
  }
  pn_choice_set_items(self->relation, (const char *const *)titles);
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Quotient *self = data;
  PnQuotientRequest request = {self->offered[gtk_drop_down_get_selected(self->relation)], .matrices = TRUE,
                               .exact = gtk_check_button_get_active(self->exact)};
  return g_memdup2(&request, sizeof request);
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  return pn_quotient_run(study, request, job, error);
}

static void draw_quotient(PnGraphView *view, const PnResult *result) {
  PnSpace *space;
  const PnQuotient *quotient = pn_quotient_of_result(result, &space);
  pn_graph_view_set_graph(view, &(PnGraphSource){space, quotient->graph, .quotient = TRUE});
}

static void draw_classes(PnGraphView *view, const PnResult *result) {
  PnSpace *space;
  const PnQuotient *quotient = pn_quotient_of_result(result, &space);
  pn_graph_view_set_graph(view, &(PnGraphSource){space, quotient->view, quotient->class_of});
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
  PnSpace *space;
  Conversion conversion = {pn_study_ref(pn_result_get_study(result)),
                           pn_quotient_of_result(result, &space)->relation};
  pn_task_run(GTK_WIDGET(pane), _("Laying out"), convert, on_converted,
              g_memdup2(&conversion, sizeof conversion), conversion_free);
}

PnPane *pn_quotient_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {"quotient",     sizeof(Quotient), .order = "classes graph coloured",
                                  .adapt = adapt, .ask = ask,       .run = run,
                                  .shown = shown};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Quotient *self = pn_pane_get_data(pane);
  self->relation = pn_choice_new(NULL);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->relation), _("Relation"));
  pn_widget_set_label(GTK_WIDGET(self->relation), _("Relation"));
  pn_pane_add_control(pane, NULL, GTK_WIDGET(self->relation));
  g_signal_connect_swapped(self->relation, "notify::selected", G_CALLBACK(pn_pane_changed), pane);
  self->exact = pn_pane_add_check(pane, _("Fractions"), TRUE);
  self->open = g_object_new(GTK_TYPE_BUTTON, "label", _("Open as Net"), "sensitive", FALSE, "tooltip-text",
                            _("Make a net with one place for each class, in a new tab"), NULL);
  pn_pane_add_control(pane, NULL, self->open);
  pn_pane_add_drawing(pane, "graph", _("Drawing"), draw_quotient);
  pn_pane_add_drawing(pane, "coloured", _("Markings by class"), draw_classes);
  g_signal_connect_swapped(self->open, "clicked", G_CALLBACK(on_open), pane);
  return pane;
}
