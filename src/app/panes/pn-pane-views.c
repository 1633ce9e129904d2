/* The plots and tables that a pane offers. Only the one in front is filled. */
#include "app/panes/pn-pane-private.h"

#include "app/views/pn-plot-view.h"
#include "app/views/pn-table-view.h"

#include <glib/gi18n.h>

static void free_topic(gpointer data) {
  PnTopic *topic = data;
  g_free(topic->id);
  g_free(topic->title);
  g_free(topic);
}

static PnTopic *get_topic(PnPane *self, const char *id, const char *title) {
  PnTopic *topic = g_hash_table_lookup(self->topics, id);
  if (topic == NULL) {
    topic = g_new0(PnTopic, 1);
    topic->id = g_strdup(id);
    g_hash_table_insert(self->topics, topic->id, topic);
  }
  g_free(topic->title);
  topic->title = g_strdup(title);
  return topic;
}

static void offer(PnPane *self, PnTopic *topic) {
  if (!g_ptr_array_find(self->offered, topic, NULL))
    g_ptr_array_add(self->offered, topic);
}

static GtkWidget *add_to_stack(PnPane *self, GtkWidget *view, const char *choice_signal) {
  gtk_stack_add_child(self->stack, view);
  if (choice_signal != NULL)
    g_signal_connect_object(view, choice_signal, G_CALLBACK(pn_pane_decorate), self, G_CONNECT_SWAPPED);
  return view;
}

static PnTopic *add_own_topic(PnPane *self, const char *id, const char *title, GtkWidget *view) {
  PnTopic *topic = get_topic(self, id, title);
  topic->own = view;
  g_ptr_array_add(self->own_topics, topic);
  return topic;
}

void pn_pane_add_view(PnPane *self, const char *id, const char *title, GtkWidget *view) {
  add_own_topic(self, id, title, add_to_stack(self, view, NULL));
}

static void fill_drawings(PnPane *self) {
  for (guint i = 0; i < self->own_topics->len; i++) {
    const PnTopic *topic = self->own_topics->pdata[i];
    if (topic->draw != NULL && self->result != NULL && gtk_widget_get_mapped(topic->own))
      topic->draw(PN_GRAPH_VIEW(topic->own), self->result);
    else if (topic->draw != NULL)
      pn_graph_view_set_graph(PN_GRAPH_VIEW(topic->own), NULL);
  }
}

GtkWidget *pn_pane_add_drawing(PnPane *self, const char *id, const char *title, PnFillDrawingFunc draw) {
  GtkWidget *view = add_to_stack(self, pn_graph_view_new(), "state-chosen");
  add_own_topic(self, id, title, view)->draw = draw;
  g_signal_connect_object(view, "map", G_CALLBACK(fill_drawings), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return view;
}

static GtkWidget *fill_table_view(PnPane *self, PnTopic *topic) {
  if (topic->table_view == NULL)
    topic->table_view = add_to_stack(self, pn_table_view_new(), "row-chosen");
  PnTableView *view = PN_TABLE_VIEW(topic->table_view);
  pn_table_view_set_table(view, topic->table, self->result);
  const PnListing *listing = pn_table_view_get_listing(view);
  if (self->kind->chooses_first_row && listing != NULL && pn_listing_get_size(listing) > 0 &&
      pn_table_view_get_chosen(view) == PN_NO_ROW)
    pn_table_view_choose(view, pn_listing_get_row(listing, 0));
  return topic->table_view;
}

static GtkWidget *fill_view(PnPane *self, PnTopic *topic) {
  if (topic->own != NULL)
    return topic->own;
  if (topic->table != NULL &&
      (topic->plot == NULL || gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->table_button))))
    return fill_table_view(self, topic);
  if (topic->plot_view == NULL)
    topic->plot_view = add_to_stack(self, pn_plot_view_new(), NULL);
  pn_plot_view_set_plot(PN_PLOT_VIEW(topic->plot_view), topic->plot);
  gboolean marked =
      self->marked_axis != NULL && g_strcmp0(self->marked_axis, pn_plot_get_x_title(topic->plot)) == 0;
  pn_plot_view_set_marker(PN_PLOT_VIEW(topic->plot_view), marked ? self->marker : NAN);
  return topic->plot_view;
}

static void show_wanted(PnPane *self) {
  guint index = 0;
  if (self->wanted != NULL &&
      !g_ptr_array_find(self->offered, g_hash_table_lookup(self->topics, self->wanted), &index))
    index = 0;
  self->topic = self->offered->len > 0 ? self->offered->pdata[index] : NULL;
  self->view = self->topic != NULL ? fill_view(self, self->topic) : NULL;
  if (self->topic != NULL)
    pn_chooser_select(self->chooser, index);
  pn_pane_show_state(self);
}

void pn_pane_show_view(PnPane *self, const char *id) {
  char *wanted = g_strdup(id);
  g_free(self->wanted);
  self->wanted = wanted;
  /* From the kind's own functions, the views are about to be offered anew. */
  if (!self->quiet)
    show_wanted(self);
}

void pn_pane_set_marker(PnPane *self, const char *x_title, double x) {
  g_free(self->marked_axis);
  self->marked_axis = g_strdup(x_title);
  self->marker = x;
}

GtkWidget *pn_pane_get_view(PnPane *self) {
  return self->view;
}

static void gather_topics(PnPane *self) {
  const GPtrArray *plots = pn_result_get_plots(self->result), *tables = pn_result_get_tables(self->result);
  for (guint i = 0; i < plots->len; i++) {
    PnTopic *topic = get_topic(self, pn_plot_get_id(plots->pdata[i]), pn_plot_get_title(plots->pdata[i]));
    topic->plot = plots->pdata[i];
    offer(self, topic);
  }
  for (guint i = 0; i < tables->len; i++) {
    const char *id = pn_table_get_id(tables->pdata[i]), *title = pn_table_get_title(tables->pdata[i]);
    for (guint k = 0; k < plots->len && pn_result_find_plot(self->result, id) == NULL; k++)
      if (g_strcmp0(pn_plot_get_title(plots->pdata[k]), title) == 0 &&
          pn_result_find_table(self->result, pn_plot_get_id(plots->pdata[k])) == NULL)
        id = pn_plot_get_id(plots->pdata[k]);
    PnTopic *topic = get_topic(self, id, title);
    topic->table = tables->pdata[i];
    offer(self, topic);
  }
  for (guint i = 0; i < self->own_topics->len; i++)
    if (gtk_widget_get_visible(((PnTopic *)self->own_topics->pdata[i])->own))
      offer(self, self->own_topics->pdata[i]);

  g_auto(GStrv) first = g_strsplit(self->kind->order != NULL ? self->kind->order : "", " ", -1);
  for (guint i = g_strv_length(first); i-- > 0;) {
    PnTopic *topic = g_hash_table_lookup(self->topics, first[i]);
    if (g_ptr_array_remove(self->offered, topic))
      g_ptr_array_insert(self->offered, 0, topic);
  }
}

/* So that no hidden table keeps an old state space alive. */
static void empty_hidden_table(gpointer id, gpointer data, gpointer front) {
  const PnTopic *topic = data;
  if (topic->table_view != NULL && topic->table_view != front)
    pn_table_view_set_table(PN_TABLE_VIEW(topic->table_view), NULL, NULL);
}

void pn_pane_offer_views(PnPane *self) {
  for (guint i = 0; i < self->offered->len; i++) {
    PnTopic *topic = self->offered->pdata[i];
    topic->plot = NULL;
    topic->table = NULL;
  }
  g_ptr_array_set_size(self->offered, 0);
  if (self->result != NULL) {
    gather_topics(self);
    g_autofree const char **titles = g_new0(const char *, self->offered->len + 1);
    for (guint i = 0; i < self->offered->len; i++)
      titles[i] = ((PnTopic *)self->offered->pdata[i])->title;
    pn_chooser_set_titles(self->chooser, titles);
  }
  fill_drawings(self);
  show_wanted(self);
  g_hash_table_foreach(self->topics, empty_hidden_table, self->view);
}

static void on_chosen(PnPane *self, guint index) {
  if (index < self->offered->len)
    pn_pane_show_view(self, ((PnTopic *)self->offered->pdata[index])->id);
}

void pn_pane_init_views(PnPane *self) {
  self->topics = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_topic);
  self->offered = g_ptr_array_new();
  self->own_topics = g_ptr_array_new();
  self->chooser = PN_CHOOSER(pn_chooser_new(_("View")));
  gtk_box_prepend(self->chooser_box, GTK_WIDGET(self->chooser));
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->table_button), self->kind->prefers_tables);
  g_signal_connect_object(self->chooser, "chosen", G_CALLBACK(on_chosen), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->table_button, "toggled", G_CALLBACK(show_wanted), self, G_CONNECT_SWAPPED);
}
