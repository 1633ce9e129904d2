/* A formula, its verdict, and the markings that satisfy it. */
#include "analysis/equivalence/pn-logic.h"
#include "analysis/equivalence/pn-renaming.h"
#include "app/panes/pn-controls.h"
#include "app/panes/pn-panes.h"
#include "app/views/pn-verdict-badge.h"
#include "base/pn-error.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

typedef struct {
  GtkDropDown *logic;
  GtkEntry *formula, *sojourns, *flows;
  GtkLabel *syntax;
  GtkWidget *drawing;
  PnVerdictBadge *badge;
} Logic;

static const char *const syntaxes[PN_N_LOGICS] = {
    [PN_LOGIC_IPML] = "true  ·  !F  ·  F & G  ·  F | G  ·  <a> F  ·  <a>[1/2] F",
    [PN_LOGIC_SPML] = "true  ·  !F  ·  F & G  ·  F | G  ·  <a> F  ·  <{a, b}>[1/2] F",
    [PN_LOGIC_PML] = "true  ·  vanishing  ·  !F  ·  F & G  ·  F | G  ·  <{}> F  ·  <{a, tau}>[1/2] F",
    [PN_LOGIC_HML_FLB] =
        "true  ·  !F  ·  F & G  ·  F | G  ·  <a>[2] F  ·  never(a)  ·  flow(-1)  ·  flow(q, 3)",
    [PN_LOGIC_HML_FLT] = "true  ·  <a> F",
};

static PnLogic get_logic(const Logic *self) {
  PnLogic logic = 0;
  while (logic + 1 < PN_N_LOGICS &&
         g_strcmp0(pn_logic_get_title(logic), pn_choice_get_text(self->logic)) != 0)
    logic++;
  return logic;
}

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  const Logic *self = data;
  PnTiming timing = pn_net_get_timing(net);
  const char *titles[PN_N_LOGICS + 1] = {pn_logic_get_title(pn_logic_get_default(timing))};
  guint n = 1;
  for (PnLogic logic = 0; logic < PN_N_LOGICS; logic++)
    if (logic != pn_logic_get_default(timing) && pn_relation_applies(pn_logic_get_relation(logic), timing))
      titles[n++] = pn_logic_get_title(logic);
  pn_choice_set_items(self->logic, titles);
  PnLogic logic = get_logic(self);
  g_autofree char *tooltip =
      g_strdup_printf(_("Characterises: %s"), pn_relation_get_title(pn_logic_get_relation(logic)));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->logic), tooltip);
  gtk_label_set_text(self->syntax, syntaxes[logic]);
  gtk_widget_set_visible(GTK_WIDGET(self->sojourns), logic == PN_LOGIC_HML_FLT);
  gtk_widget_set_visible(GTK_WIDGET(self->flows),
                         logic == PN_LOGIC_HML_FLT && pn_net_count(net, PN_KIND_FLUID_PLACE) > 0);
}

/* NULL if the entry is hidden or empty. */
static char *dup_text(GtkEntry *entry) {
  const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
  return gtk_widget_get_visible(GTK_WIDGET(entry)) && *pn_skip_spaces(text) ? g_strdup(text) : NULL;
}

static void request_free(gpointer item) {
  PnLogicRequest *request = item;
  g_free((char *)request->formula);
  g_free((char *)request->sojourns);
  g_free((char *)request->flows);
  g_free(request);
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Logic *self = data;
  char *formula = dup_text(self->formula);
  if (!formula) {
    g_auto(GStrv) actions = pn_net_list_actions(pn_document_get_net(pn_pane_get_document(pane)));
    pn_fail(error, PN_ERROR_INPUT, _("Type a formula, such as <%s> true."), actions[0] ? actions[0] : "a");
    return NULL;
  }
  PnLogicRequest request = {get_logic(self),       formula,          dup_text(self->sojourns),
                            dup_text(self->flows), .markings = TRUE, .exact = TRUE};
  return g_memdup2(&request, sizeof request);
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  return pn_logic_run(study, request, job, error);
}

static void draw(PnGraphView *view, const PnResult *result) {
  const PnSatisfying *found = pn_logic_get_satisfying(result);
  pn_graph_view_set_graph(view, found ? &(PnGraphSource){found->space, found->view} : NULL);
  if (found && pn_graph_is_drawable(found->view, NULL))
    pn_graph_view_set_lit(view, (const guint32 *)found->states->data, found->states->len);
}

static void shown(PnPane *pane, PnResult *result, gpointer data) {
  const Logic *self = data;
  gboolean has_verdict = result && pn_logic_get_satisfying(result),
           holds = result && !pn_result_is_negative(result);
  gtk_widget_set_visible(self->drawing, has_verdict);
  gtk_widget_set_visible(GTK_WIDGET(self->badge), has_verdict);
  pn_verdict_badge_set(self->badge, holds ? PN_VERDICT_YES : PN_VERDICT_NO, holds ? _("holds") : _("fails"));
}

static GtkWidget *make_bar(PnPane *pane, Logic *self) {
  GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
  self->formula = pn_pane_new_entry(pane, _("Formula"), "", _("Formula"));
  self->syntax = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "css-classes",
                              (const char *[]){"dim-label", "caption", NULL}, NULL);
  gtk_widget_set_name(GTK_WIDGET(self->formula), "formula");
  gtk_widget_add_css_class(GTK_WIDGET(self->formula), "monospace");
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  gtk_widget_set_hexpand(GTK_WIDGET(self->formula), TRUE);
  gtk_box_append(GTK_BOX(line), GTK_WIDGET(self->formula));
  self->badge = pn_verdict_badge_new();
  gtk_widget_set_visible(GTK_WIDGET(self->badge), FALSE);
  gtk_box_append(GTK_BOX(line), GTK_WIDGET(self->badge));
  gtk_box_append(GTK_BOX(bar), line);
  gtk_box_append(GTK_BOX(bar), GTK_WIDGET(self->syntax));
  return bar;
}

PnPane *pn_logic_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {"logic",        sizeof(Logic), .button = N_("C_heck"),
                                  .adapt = adapt, .ask = ask,    .free_request = request_free,
                                  .run = run,     .shown = shown};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Logic *self = pn_pane_get_data(pane);
  self->logic = pn_pane_add_choice(pane, _("Logic"), NULL);
  self->sojourns = pn_pane_add_entry(pane, _("Sojourn times"), "", "1/3, 1/2");
  self->flows = pn_pane_add_entry(pane, _("Drifts"), "", "3, -2");
  pn_pane_add_bar(pane, make_bar(pane, self));
  self->drawing = pn_pane_add_drawing(pane, "graph", _("Drawing"), draw);
  return pane;
}
