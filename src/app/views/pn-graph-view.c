#include "app/views/pn-graph-view.h"

#include "render/export/pn-result-export.h"

#include <glib/gi18n.h>

#define MOST_FITTED_SCALE 1.2
#define MOST_SCALE 4.0
#define KEY_ZOOM 1.4

struct _PnGraphView {
  PnViewer parent_instance;
  GtkWidget *area, *message;
  PnRunner *runner;
  PnGraphSource source; /* without the classes */
  PnGraphDrawing *drawing;
  gboolean filled; /* otherwise the drawing is kept only for its layout */
  PnLettering *lettering;
  GArray *lit;
  guint32 chosen;
  gboolean fitted; /* the scale and the origin follow the size */
  double scale;
  PnPoint origin, pointer, origin_at_drag;
};

G_DEFINE_FINAL_TYPE(PnGraphView, pn_graph_view, PN_TYPE_VIEWER)

static guint state_chosen_signal;

/* The part in view, and the pointer and the keyboard on it */

static PnPoint to_drawing(PnGraphView *self, double x, double y) {
  return (PnPoint){(x - self->origin.x) / self->scale, (y - self->origin.y) / self->scale};
}

static PnPoint get_size(PnGraphView *self) {
  return (PnPoint){gtk_widget_get_width(self->area), gtk_widget_get_height(self->area)};
}

static void centre_on(PnGraphView *self, PnBox box) {
  PnPoint centre = pn_box_centre(box), size = get_size(self);
  self->origin = (PnPoint){size.x / 2 - centre.x * self->scale, size.y / 2 - centre.y * self->scale};
}

static void reveal(PnGraphView *self, PnBox box) {
  PnPoint size = get_size(self);
  if (!pn_box_holds(pn_box_between(to_drawing(self, 0, 0), to_drawing(self, size.x, size.y)),
                    pn_box_centre(box)))
    centre_on(self, box);
}

static double get_fitted_scale(PnGraphView *self) {
  PnBox bounds = pn_graph_drawing_get_bounds(self->drawing);
  PnPoint size = get_size(self);
  return CLAMP(fmin(size.x / (bounds.x1 - bounds.x0), size.y / (bounds.y1 - bounds.y0)), 1e-3,
               MOST_FITTED_SCALE);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  PnGraphView *self = data;
  if (!self->filled)
    return;
  if (self->fitted) {
    self->scale = get_fitted_scale(self);
    centre_on(self, pn_graph_drawing_get_bounds(self->drawing));
  }
  cairo_translate(cr, self->origin.x, self->origin.y);
  cairo_scale(cr, self->scale, self->scale);
  pn_graph_drawing_draw(self->drawing, cr, self->lettering,
                        &(PnGraphLook){pn_net_style_get_current(), self->chosen, self->lit});
}

static void fit(PnGraphView *self) {
  self->fitted = TRUE;
  gtk_widget_queue_draw(self->area);
}

static void magnify(PnGraphView *self, PnPoint centre, double factor) {
  if (!self->filled)
    return;
  double scale = fmin(self->scale * factor, MOST_SCALE);
  self->origin = pn_point_mix(centre, self->origin, scale / self->scale);
  self->scale = scale;
  self->fitted = scale <= get_fitted_scale(self);
  gtk_widget_queue_draw(self->area);
}

static guint32 pick(PnGraphView *self, double x, double y) {
  return self->filled ? pn_graph_drawing_pick(self->drawing, to_drawing(self, x, y)) : PN_NO_STATE;
}

static void on_motion(PnGraphView *self, double x, double y) {
  self->pointer = (PnPoint){x, y};
  gtk_widget_set_cursor_from_name(self->area, pick(self, x, y) != PN_NO_STATE ? "pointer" : NULL);
}

static gboolean on_scroll(PnGraphView *self, double dx, double dy, GtkEventControllerScroll *scroll) {
  magnify(self, self->pointer, pn_viewer_get_zoom_factor(scroll, dy));
  return GDK_EVENT_STOP;
}

static void on_pinch(gpointer self, PnPoint centre, double factor) {
  magnify(self, centre, factor);
}

static void on_released(PnGraphView *self, int n_presses, double x, double y) {
  pn_graph_view_choose(self, pick(self, x, y));
}

static void on_drag_begin(PnGraphView *self) {
  gtk_widget_grab_focus(self->area);
  self->origin_at_drag = self->origin;
}

static void on_drag_update(PnGraphView *self, double dx, double dy, GtkGesture *drag) {
  if (!gtk_drag_check_threshold(self->area, 0, 0, (int)dx, (int)dy) && self->fitted)
    return;
  self->fitted = FALSE;
  self->origin = pn_point_add(self->origin_at_drag, (PnPoint){dx, dy});
  gtk_widget_queue_draw(self->area);
}

static gboolean on_key(PnGraphView *self, guint key, guint code, GdkModifierType modifiers) {
  if (!self->filled || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
    return GDK_EVENT_PROPAGATE;
  guint32 n_states = pn_graph_drawing_get_n_states(self->drawing);
  PnPoint middle = pn_point_mix((PnPoint){0, 0}, get_size(self), 0.5);
  if (key == GDK_KEY_Right || key == GDK_KEY_Down)
    pn_graph_view_choose(self, self->chosen == PN_NO_STATE ? 0 : (self->chosen + 1) % n_states);
  else if (key == GDK_KEY_Left || key == GDK_KEY_Up)
    pn_graph_view_choose(self,
                         self->chosen == PN_NO_STATE || self->chosen == 0 ? n_states - 1 : self->chosen - 1);
  else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
    magnify(self, middle, KEY_ZOOM);
  else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
    magnify(self, middle, 1 / KEY_ZOOM);
  else if (key == GDK_KEY_0 || key == GDK_KEY_Home)
    fit(self);
  else if (key == GDK_KEY_Escape && self->chosen != PN_NO_STATE)
    pn_graph_view_choose(self, PN_NO_STATE);
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static gboolean on_tooltip(PnGraphView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip) {
  guint32 state = pick(self, x, y);
  if (state != PN_NO_STATE)
    gtk_tooltip_set_text(tooltip, pn_graph_drawing_describe(self->drawing, state));
  return state != PN_NO_STATE;
}

static void add_controllers(PnGraphView *self) {
  GtkWidget *area = self->area;
  gpointer drag = pn_viewer_add_controller(area, gtk_gesture_drag_new());
  gtk_gesture_single_set_button(drag, 0);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(pn_viewer_add_controller(area, gtk_event_controller_motion_new()), "motion",
                           G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(
      pn_viewer_add_controller(area, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL)),
      "scroll", G_CALLBACK(on_scroll), self);
  g_signal_connect_swapped(pn_viewer_add_controller(area, gtk_gesture_click_new()), "released",
                           G_CALLBACK(on_released), self);
  g_signal_connect_swapped(pn_viewer_add_controller(area, gtk_event_controller_key_new()), "key-pressed",
                           G_CALLBACK(on_key), self);
  pn_viewer_add_pinch(PN_VIEWER(self), area, on_pinch);
  gtk_widget_set_has_tooltip(area, TRUE);
  g_signal_connect_swapped(area, "query-tooltip", G_CALLBACK(on_tooltip), self);
}

/* The graph and its layout */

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
    reveal(self, pn_graph_drawing_get_box(drawing, state));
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
  self->area = pn_viewer_new_area(viewer, draw);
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
      G_CALLBACK(fit), self);
  add_controllers(self);
}

GtkWidget *pn_graph_view_new(void) {
  PnGraphView *self = g_object_new(PN_TYPE_GRAPH_VIEW, NULL);
  set_filled(self, FALSE, "");
  return GTK_WIDGET(self);
}
