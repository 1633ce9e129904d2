#include "app/views/pn-graph-view-private.h"

#include "render/pn-result-export.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(PnGraphView, pn_graph_view, PN_TYPE_VIEWER)

static guint state_chosen_signal;

typedef struct {
  PnGraphSource source;
  PnGraphDrawing *earlier;
} Order;

static void free_order(gpointer data) {
  Order *order = data;
  pn_space_unref(order->source.space);
  pn_graph_unref(order->source.graph);
  g_free((gpointer)order->source.class_of);
  g_clear_pointer(&order->earlier, pn_graph_drawing_unref);
  g_free(order);
}

static gpointer lay_out(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  return pn_graph_drawing_new(&order->source, order->earlier, job, error);
}

static void set_filled(PnGraphView *self, gboolean filled, const char *message) {
  self->filled = filled;
  gtk_label_set_text(GTK_LABEL(self->message), message);
  gtk_widget_set_visible(self->message, *message != '\0');
  gtk_widget_set_visible(self->area, *message == '\0');
  pn_viewer_update(PN_VIEWER(self));
  gtk_widget_queue_draw(self->area);
}

static void on_laid_out(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  PnGraphView *self = owner;
  g_autoptr(PnGraphDrawing) old = g_steal_pointer(&self->drawing);
  self->drawing = output;
  if (old == NULL || output == NULL ||
      pn_graph_drawing_get_n_states(old) != pn_graph_drawing_get_n_states(output))
    self->fitted = TRUE;
  set_filled(self, output != NULL, error != NULL ? error->message : "");
}

/* The last drawing is not that of the graph which the view now holds. */
static void on_cancelled(PnGraphView *self) {
  set_filled(self, FALSE, _("Cancelled."));
}

static void drop_source(PnGraphView *self) {
  pn_discard(g_steal_pointer(&self->source.space), (GDestroyNotify)pn_space_unref);
  pn_discard(g_steal_pointer(&self->source.graph), (GDestroyNotify)pn_graph_unref);
}

void pn_graph_view_set_graph(PnGraphView *self, const PnGraphSource *source) {
  static const PnWork work = {lay_out, on_laid_out, free_order, (GDestroyNotify)pn_graph_drawing_unref};
  g_autoptr(GError) error = NULL;
  pn_graph_view_choose(self, PN_NO_STATE);
  drop_source(self);
  if (source == NULL || !pn_graph_is_drawable(source->graph, &error)) {
    pn_runner_cancel(self->runner);
    set_filled(self, FALSE, error != NULL ? error->message : "");
    return;
  }
  self->source = (PnGraphSource){pn_space_ref(source->space), pn_graph_ref(source->graph)};
  gsize size = pn_graph_get_rows(source->graph)->n_states * sizeof(guint32);
  Order order = {{pn_space_ref(source->space), pn_graph_ref(source->graph), g_memdup2(source->class_of, size),
                  source->quotient},
                 self->drawing != NULL ? pn_graph_drawing_ref(self->drawing) : NULL};
  pn_runner_start(self->runner, &work, g_memdup2(&order, sizeof order));
}

const PnGraphDrawing *pn_graph_view_get_drawing(PnGraphView *self) {
  return self->filled && !pn_runner_is_busy(self->runner) ? self->drawing : NULL;
}

guint32 pn_graph_view_get_marking(PnGraphView *self, const PnSpace **space) {
  *space = self->source.space;
  return self->chosen != PN_NO_STATE ? pn_graph_get_origin(self->source.graph, self->chosen) : PN_NO_STATE;
}

void pn_graph_view_set_lit(PnGraphView *self, const guint32 *states, guint n_states) {
  g_array_set_size(self->lit, 0);
  g_array_append_vals(self->lit, states, n_states);
  gtk_widget_queue_draw(self->area);
}

void pn_graph_view_choose(PnGraphView *self, guint32 state) {
  const PnGraphDrawing *drawing = pn_graph_view_get_drawing(self);
  if (drawing == NULL || state >= pn_graph_drawing_get_n_states(drawing))
    state = PN_NO_STATE;
  if (state == self->chosen)
    return;
  self->chosen = state;
  if (state != PN_NO_STATE) {
    pn_graph_view_reveal(self, pn_graph_drawing_get_box(drawing, state));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   pn_graph_drawing_describe(drawing, state), -1);
  }
  gtk_widget_queue_draw(self->area);
  g_signal_emit(self, state_chosen_signal, 0, state);
}

static const char *get_id(PnViewer *viewer) {
  return PN_GRAPH_VIEW(viewer)->filled ? "graph" : NULL;
}

static gpointer capture(PnViewer *viewer) {
  return pn_graph_drawing_ref(PN_GRAPH_VIEW(viewer)->drawing);
}

static PnPicture get_picture(gpointer drawing) {
  return pn_graph_drawing_get_picture(drawing);
}

static gboolean write_drawing(gpointer drawing, GFile *file, PnJob *job, GError **error) {
  PnPicture picture = get_picture(drawing);
  return pn_picture_export(&picture, file, error);
}

static void pn_graph_view_dispose(GObject *object) {
  PnGraphView *self = PN_GRAPH_VIEW(object);
  pn_runner_clear(&self->runner);
  drop_source(self);
  self->filled = FALSE;
  g_clear_pointer(&self->drawing, pn_graph_drawing_unref);
  g_clear_pointer(&self->lettering, pn_lettering_free);
  g_clear_pointer(&self->lit, g_array_unref);
  G_OBJECT_CLASS(pn_graph_view_parent_class)->dispose(object);
}

static void pn_graph_view_class_init(PnGraphViewClass *class) {
  static const PnFileType types[] = {{"SVG", "svg"}, {"PDF", "pdf"}, {"PNG", "png"}, {NULL}};
  PnViewerClass *viewer_class = PN_VIEWER_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_graph_view_dispose;
  viewer_class->file_types = types;
  viewer_class->get_id = get_id;
  viewer_class->capture = capture;
  viewer_class->free_capture = (GDestroyNotify)pn_graph_drawing_unref;
  viewer_class->write = write_drawing;
  viewer_class->get_picture = get_picture;
  state_chosen_signal = g_signal_new("state-chosen", PN_TYPE_GRAPH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void pn_graph_view_init(PnGraphView *self) {
  PnViewer *viewer = PN_VIEWER(self);
  self->runner = pn_runner_new(self);
  self->lettering = pn_lettering_new();
  self->lit = g_array_new(FALSE, FALSE, sizeof(guint32));
  self->chosen = PN_NO_STATE;
  self->scale = 1;
  self->area = pn_viewer_new_area(viewer, pn_graph_view_draw);
  pn_widget_set_label(self->area, _("Graph"));
  self->message = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
  gtk_widget_add_css_class(self->message, "dim-label");
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  gtk_box_append(GTK_BOX(box), self->area);
  gtk_box_append(GTK_BOX(box), self->message);
  pn_viewer_set_content(viewer, box);
  pn_viewer_watch(viewer, self->runner);
  g_signal_connect_swapped(self->runner, "cancelled", G_CALLBACK(on_cancelled), self);
  g_signal_connect_swapped(
      pn_viewer_add_tool(viewer, gtk_button_new(), "zoom-fit-best-symbolic", _("Zoom to Fit")), "clicked",
      G_CALLBACK(pn_graph_view_fit), self);
  pn_graph_view_listen(self);
}

GtkWidget *pn_graph_view_new(void) {
  PnGraphView *self = g_object_new(PN_TYPE_GRAPH_VIEW, NULL);
  set_filled(self, FALSE, "");
  return GTK_WIDGET(self);
}
