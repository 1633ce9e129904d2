/* A formula, its verdict, and the markings that satisfy it. */
#include "analysis/compare/pn-renaming.h"
#include "analysis/equivalence/pn-logic.h"
#include "app/panes/pn-panes.h"
#include "app/views/pn-verdict-badge.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>

typedef struct {
  GtkDropDown *logic;
  GtkEntry *sojourns, *flows;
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

static void adapt(const PnNet *net, gpointer data) {
  const Logic *self = data;
  PnLogic logic = 0;
  pn_logic_parse(pn_choice_get_word(self->logic), &logic, NULL);
  g_autofree char *tooltip =
      g_strdup_printf(_("Characterises: %s"), pn_relation_get_title(pn_logic_get_relation(logic)));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->logic), tooltip);
  gtk_label_set_text(self->syntax, syntaxes[logic]);
  gtk_widget_set_visible(GTK_WIDGET(self->sojourns), logic == PN_LOGIC_HML_FLT);
  gtk_widget_set_visible(GTK_WIDGET(self->flows),
                         logic == PN_LOGIC_HML_FLT && pn_net_count(net, PN_KIND_FLUID_PLACE) > 0);
}

static gboolean ask(const PnNet *net, PnRequest **request, gpointer data, GError **error) {
  pn_request_set_flag(*request, "exact", TRUE);
  if (pn_request_get_text(*request, "formula"))
    return TRUE;
  g_auto(GStrv) actions = pn_net_list_actions(net);
  return pn_fail(error, PN_ERROR_INPUT, _("Type a formula, such as <%s> true."),
                 actions[0] ? actions[0] : "a");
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

static GtkWidget *make_bar(PnControls *controls, Logic *self) {
  GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
  GtkWidget *formula = pn_controls_bind(controls, "formula",
                                        pn_controls_new_entry(controls, _("Formula"), NULL, _("Formula")));
  self->syntax = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "css-classes",
                              (const char *[]){"dim-label", "caption", NULL}, NULL);
  gtk_widget_set_name(formula, "formula");
  gtk_widget_add_css_class(formula, "monospace");
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  gtk_widget_set_hexpand(formula, TRUE);
  gtk_box_append(GTK_BOX(line), formula);
  self->badge = pn_verdict_badge_new();
  gtk_widget_set_visible(GTK_WIDGET(self->badge), FALSE);
  gtk_box_append(GTK_BOX(line), GTK_WIDGET(self->badge));
  gtk_box_append(GTK_BOX(bar), line);
  gtk_box_append(GTK_BOX(bar), GTK_WIDGET(self->syntax));
  return bar;
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  Logic *self = data;
  self->logic = pn_controls_add_option(controls, "logic");
  self->sojourns = pn_controls_add_option(controls, "sojourn");
  self->flows = pn_controls_add_option(controls, "flow");
  gtk_entry_set_placeholder_text(self->sojourns, "1/3, 1/2");
  gtk_entry_set_placeholder_text(self->flows, "3, -2");
  pn_pane_add_bar(pane, make_bar(controls, self));
  self->drawing = pn_pane_add_drawing(pane, "graph", _("Drawing"), draw);
}

const PnPaneKind pn_logic_pane = {&pn_logic_class, "logic", sizeof(Logic), build, adapt, ask, .shown = shown};
