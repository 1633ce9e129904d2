#include "app/compare/pn-exhibits.h"

#include "app/panes/pn-chooser.h"
#include "app/views/pn-graph-view.h"
#include "app/views/pn-plot-view.h"
#include "app/views/pn-table-view.h"
#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

#define GRAPHS "graphs"
#define QUOTIENT "edges" /* the drawing goes with that table */

struct _PnExhibits {
  GtkBox parent_instance;
  PnChooser *chooser;
  GtkToggleButton *as_table;
  GtkStack *stack;
  GtkWidget *graphs;
  PnGraphView *first_graph, *second_graph, *quotient;
  PnPlotView *plot;
  PnTableView *table;
  const PnVerdict *verdict;
  PnResult *evidence;
  GPtrArray *ids, *titles; /* borrowed from the evidence */
  char *wanted;            /* the id that the user chose last */
  gboolean quiet;          /* a choice in a view is not the user's */
  guint row;               /* the stage on show, or PN_NO_ROW */
};

G_DEFINE_FINAL_TYPE(PnExhibits, pn_exhibits, GTK_TYPE_BOX)

static PnGraphView *get_graph(const PnExhibits *self, guint side) {
  return side ? self->second_graph : self->first_graph;
}

static gboolean shows_walk(PnExhibits *self) {
  const PnTable *table = pn_table_view_get_table(self->table);
  return table && g_str_equal(pn_table_get_id(table), "walk");
}

static GtkWidget *fill(PnExhibits *self, const char *id) {
  const PnVerdict *verdict = self->verdict;
  PnPlot *plot = pn_result_find_plot(self->evidence, id);
  PnTable *table = pn_result_find_table(self->evidence, id);
  PnGraph *quotient = g_str_equal(id, QUOTIENT) ? pn_evidence_get_quotient(self->evidence) : NULL;
  gboolean has_picture = plot || (quotient && pn_graph_is_drawable(quotient, NULL));
  gtk_widget_set_visible(GTK_WIDGET(self->as_table), has_picture && table);
  if (table && (!has_picture || gtk_toggle_button_get_active(self->as_table))) {
    pn_table_view_set_table(self->table, table, self->evidence);
    pn_table_view_choose(self->table, shows_walk(self) ? self->row : PN_NO_ROW);
    return GTK_WIDGET(self->table);
  }
  if (plot) {
    pn_plot_view_set_plot(self->plot, plot);
    return GTK_WIDGET(self->plot);
  }
  if (quotient) {
    pn_graph_view_set_graph(self->quotient, &(PnGraphSource){verdict->spaces[0], quotient, .quotient = TRUE});
    return GTK_WIDGET(self->quotient);
  }
  for (guint side = 0; side < 2; side++)
    pn_graph_view_set_graph(
        get_graph(self, side),
        &(PnGraphSource){verdict->spaces[side], verdict->views[side], verdict->class_of[side]});
  return self->graphs;
}

static void show_wanted(PnExhibits *self) {
  guint index = 0;
  if (self->ids->len == 0)
    return;
  if (self->wanted && !g_ptr_array_find_with_equal_func(self->ids, self->wanted, g_str_equal, &index))
    index = 0;
  self->quiet = TRUE;
  pn_chooser_select(self->chooser, index);
  gtk_stack_set_visible_child(self->stack, fill(self, self->ids->pdata[index]));
  self->quiet = FALSE;
}

static void offer(PnExhibits *self, const char *id, const char *title) {
  if (g_ptr_array_find_with_equal_func(self->ids, id, g_str_equal, NULL))
    return;
  g_ptr_array_add(self->ids, (gpointer)id);
  g_ptr_array_add(self->titles, (gpointer)title);
}

/* The graphs come first where they can be drawn and have something to show. They then stand in for the
 * list of members. */
static void offer_all(PnExhibits *self) {
  const PnVerdict *verdict = self->verdict;
  const GPtrArray *plots = pn_result_get_plots(self->evidence),
                  *tables = pn_result_get_tables(self->evidence);
  gboolean drawable = verdict->views[0] && pn_graph_is_drawable(verdict->views[0], NULL) &&
                      pn_graph_is_drawable(verdict->views[1], NULL);
  if (drawable && (verdict->n_classes > 0 || verdict->stages->len > 0))
    offer(self, GRAPHS, _("Graphs"));
  if (tables->len > 0)
    offer(self, pn_table_get_id(tables->pdata[0]), pn_table_get_title(tables->pdata[0]));
  for (guint i = 0; i < plots->len; i++)
    offer(self, pn_plot_get_id(plots->pdata[i]), pn_plot_get_title(plots->pdata[i]));
  if (pn_evidence_get_quotient(self->evidence))
    offer(self, QUOTIENT, _("Quotient"));
  for (guint i = 0; i < tables->len; i++)
    if (!drawable || !g_str_equal(pn_table_get_id(tables->pdata[i]), "members"))
      offer(self, pn_table_get_id(tables->pdata[i]), pn_table_get_title(tables->pdata[i]));
  if (drawable)
    offer(self, GRAPHS, _("Graphs"));
}

static void drop_evidence(PnExhibits *self) {
  pn_discard(g_steal_pointer(&self->evidence), (GDestroyNotify)pn_result_unref);
  self->verdict = NULL;
}

void pn_exhibits_set(PnExhibits *self, const PnVerdict *verdict, PnResult *evidence) {
  self->quiet = TRUE;
  pn_table_view_set_table(self->table, NULL, NULL);
  for (guint side = 0; side < 2 && !evidence; side++)
    pn_graph_view_set_graph(get_graph(self, side), NULL);
  pn_graph_view_set_graph(self->quotient, NULL);
  self->quiet = FALSE;
  drop_evidence(self);
  self->verdict = verdict;
  self->evidence = evidence ? pn_result_ref(evidence) : NULL;
  g_ptr_array_set_size(self->ids, 0);
  g_ptr_array_set_size(self->titles, 0);
  if (evidence)
    offer_all(self);
  g_ptr_array_add(self->titles, NULL);
  pn_chooser_set_titles(self->chooser, (const char *const *)self->titles->pdata);
  gtk_widget_set_visible(GTK_WIDGET(self), self->ids->len > 0);
  show_wanted(self);
}

static void ring(PnExhibits *self, guint side, guint32 state) {
  const PnVerdict *verdict = self->verdict;
  g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(guint32));
  if (verdict && state != PN_NO_STATE && pn_graph_is_drawable(verdict->views[side], NULL))
    for (guint32 s = 0; s < pn_graph_get_rows(verdict->views[side])->n_states; s++)
      if (verdict->class_of[side] ? verdict->class_of[side][s] == verdict->class_of[side][state] : s == state)
        g_array_append_val(states, s);
  pn_graph_view_set_lit(get_graph(self, side), (const guint32 *)states->data, states->len);
}

void pn_exhibits_follow(PnExhibits *self, const PnEvidenceStage *stage) {
  if (!self->verdict || !g_ptr_array_find(self->verdict->stages, stage, &self->row))
    self->row = PN_NO_ROW;
  self->quiet = TRUE;
  for (guint side = 0; side < 2; side++) {
    guint32 state = stage ? stage->stances[side].state : PN_NO_STATE;
    const PnSpace *space;
    guint32 chosen = pn_graph_view_get_marking(get_graph(self, side), &space);
    ring(self, side, state);
    if (state == PN_NO_STATE || !self->verdict ||
        chosen != pn_graph_get_origin(self->verdict->views[side], state))
      pn_graph_view_choose(get_graph(self, side), PN_NO_STATE);
  }
  if ((shows_walk(self) || !stage) && pn_table_view_get_chosen(self->table) != self->row)
    pn_table_view_choose(self->table, self->row);
  self->quiet = FALSE;
}

static void on_chosen(PnExhibits *self, guint index) {
  if (index >= self->ids->len)
    return;
  g_free(self->wanted);
  self->wanted = g_strdup(self->ids->pdata[index]);
  show_wanted(self);
}

static void on_row_chosen(PnExhibits *self, guint row) {
  const PnListing *listing = pn_table_view_get_listing(self->table);
  if (self->quiet || !listing || listing->table != pn_table_view_get_table(self->table))
    return;
  if (shows_walk(self))
    g_signal_emit_by_name(self, "stage-chosen", row);
  else if (g_str_has_prefix(pn_table_get_id(listing->table), "class"))
    g_signal_emit_by_name(self, "class-chosen", row);
}

static void on_state_chosen(PnExhibits *self, guint state, PnGraphView *view) {
  if (self->quiet)
    return;
  if (view == self->quotient || state == PN_NO_STATE)
    g_signal_emit_by_name(self, "class-chosen", state);
  else
    g_signal_emit_by_name(self, "state-chosen", (guint)(view == self->second_graph), state);
}

static void pn_exhibits_dispose(GObject *object) {
  PN_EXHIBITS(object)->quiet = TRUE;
  drop_evidence(PN_EXHIBITS(object));
  G_OBJECT_CLASS(pn_exhibits_parent_class)->dispose(object);
}

static void pn_exhibits_finalize(GObject *object) {
  PnExhibits *self = PN_EXHIBITS(object);
  g_ptr_array_unref(self->ids);
  g_ptr_array_unref(self->titles);
  g_free(self->wanted);
  G_OBJECT_CLASS(pn_exhibits_parent_class)->finalize(object);
}

static void pn_exhibits_class_init(PnExhibitsClass *class) {
  G_OBJECT_CLASS(class)->dispose = pn_exhibits_dispose;
  G_OBJECT_CLASS(class)->finalize = pn_exhibits_finalize;
  g_signal_new("stage-chosen", PN_TYPE_EXHIBITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_UINT);
  g_signal_new("class-chosen", PN_TYPE_EXHIBITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_UINT);
  g_signal_new("state-chosen", PN_TYPE_EXHIBITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_UINT, G_TYPE_UINT);
}

static PnGraphView *new_graph(PnExhibits *self) {
  GtkWidget *view = pn_graph_view_new();
  g_signal_connect_swapped(view, "state-chosen", G_CALLBACK(on_state_chosen), self);
  return PN_GRAPH_VIEW(view);
}

static GtkWidget *make_header(PnExhibits *self) {
  GtkWidget *header = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6), *chooser = pn_chooser_new(_("View"));
  self->chooser = PN_CHOOSER(chooser);
  self->as_table = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", "pn-table-symbolic", "tooltip-text",
                                _("Table"), "has-frame", FALSE, NULL);
  pn_widget_name_by_tooltips(GTK_WIDGET(self->as_table));
  gtk_widget_set_hexpand(chooser, TRUE);
  gtk_widget_add_css_class(header, "exhibits-header");
  gtk_box_append(GTK_BOX(header), chooser);
  gtk_box_append(GTK_BOX(header), GTK_WIDGET(self->as_table));
  g_signal_connect_swapped(chooser, "chosen", G_CALLBACK(on_chosen), self);
  g_signal_connect_swapped(self->as_table, "toggled", G_CALLBACK(show_wanted), self);
  return header;
}

static void pn_exhibits_init(PnExhibits *self) {
  self->ids = g_ptr_array_new();
  self->titles = g_ptr_array_new();
  self->row = PN_NO_ROW;
  self->first_graph = new_graph(self);
  self->second_graph = new_graph(self);
  self->quotient = new_graph(self);
  self->plot = PN_PLOT_VIEW(pn_plot_view_new());
  self->table = PN_TABLE_VIEW(pn_table_view_new());
  self->graphs = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->second_graph), "second-graph");
  gtk_box_append(GTK_BOX(self->graphs), GTK_WIDGET(self->first_graph));
  gtk_box_append(GTK_BOX(self->graphs), GTK_WIDGET(self->second_graph));
  self->stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
  gpointer views[] = {self->graphs, self->quotient, self->plot, self->table};
  for (gsize i = 0; i < G_N_ELEMENTS(views); i++)
    gtk_stack_add_child(self->stack, views[i]);
  g_signal_connect_swapped(self->table, "row-chosen", G_CALLBACK(on_row_chosen), self);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append(GTK_BOX(self), make_header(self));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->stack));
}
