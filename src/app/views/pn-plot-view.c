#include "app/views/pn-plot-view.h"

#include "app/views/pn-curve-chooser.h"
#include "render/export/pn-result-export.h"
#include "render/pn-net-palette.h"

#include <glib/gi18n.h>

#define LEAST_BAND 10.0
#define KEY_ZOOM 1.5
#define KEY_PAN 0.2

struct _PnPlotView {
  PnViewer parent_instance;
  PnChart *chart;
  gboolean filled;
  GtkWidget *area, *logarithmic, *curves, *unzoom;
  PnPoint probe; /* where the read-out is; NAN for nowhere */
  PnBox band;    /* that the user is dragging out, or empty */
  gboolean panning;
  PnPoint dragged;
};

G_DEFINE_FINAL_TYPE(PnPlotView, pn_plot_view, PN_TYPE_VIEWER)

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  PnPlotView *self = data;
  if (!self->filled)
    return;
  PnNetStyle style = pn_net_style_get_current();
  pn_chart_draw(self->chart, cr, width, height, style);
  if (pn_box_is_empty(self->band)) {
    pn_chart_draw_read_out(self->chart, cr, self->probe);
    return;
  }
  cairo_rectangle(cr, self->band.x0, self->band.y0, self->band.x1 - self->band.x0,
                  self->band.y1 - self->band.y0);
  pn_net_palette_use(cr, pn_net_palette_get(style)->accent, 0.18);
  cairo_fill_preserve(cr);
  pn_net_palette_use(cr, pn_net_palette_get(style)->accent, 1);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static void refresh(PnPlotView *self) {
  gtk_widget_set_sensitive(self->logarithmic, self->filled);
  if (self->filled) {
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->logarithmic), pn_chart_is_logarithmic(self->chart));
    gtk_widget_set_visible(self->curves, pn_chart_get_n_curves(self->chart) > 1);
  }
  gtk_widget_set_sensitive(self->curves, self->filled);
  gtk_widget_set_sensitive(self->unzoom, self->filled && pn_chart_is_zoomed(self->chart));
  gtk_widget_queue_draw(self->area);
}

void pn_plot_view_set_plot(PnPlotView *self, PnPlot *plot) {
  PnPlot *old = pn_plot_view_get_plot(self);
  if (plot != NULL && (old == NULL || g_strcmp0(pn_plot_get_title(old), pn_plot_get_title(plot)) != 0))
    pn_widget_set_label(self->area, pn_plot_get_title(plot));
  self->filled = plot != NULL;
  if (plot != NULL)
    pn_chart_set_plot(self->chart, plot);
  pn_viewer_update(PN_VIEWER(self));
  refresh(self);
}

PnPlot *pn_plot_view_get_plot(PnPlotView *self) {
  return self->filled ? pn_chart_get_plot(self->chart) : NULL;
}

const PnChart *pn_plot_view_get_chart(PnPlotView *self) {
  return self->chart;
}

void pn_plot_view_set_span(PnPlotView *self, double least, double most) {
  pn_chart_set_span(self->chart, least, most);
  gtk_widget_queue_draw(self->area);
}

void pn_plot_view_set_height(PnPlotView *self, double least, double most) {
  pn_chart_set_height(self->chart, least, most);
  gtk_widget_queue_draw(self->area);
}

void pn_plot_view_set_marker(PnPlotView *self, double x) {
  pn_chart_set_marker(self->chart, x);
  gtk_widget_queue_draw(self->area);
}

static void on_logarithmic(PnPlotView *self, GtkToggleButton *button) {
  pn_chart_set_logarithmic(self->chart, gtk_toggle_button_get_active(button));
  refresh(self);
}

static void on_unzoom(PnPlotView *self) {
  pn_chart_unzoom(self->chart);
  gtk_widget_grab_focus(self->area);
  refresh(self);
}

/* The pointer and the keyboard */

static gboolean is_heat_map(PnPlotView *self) {
  return pn_plot_get_heat_map(pn_chart_get_plot(self->chart)) != NULL;
}

static gboolean is_in_frame(PnPlotView *self, PnPoint point) {
  return self->filled && pn_box_holds(pn_chart_get_frame(self->chart), point);
}

static gboolean is_held(gpointer controller, GdkModifierType modifier) {
  return (gtk_event_controller_get_current_event_state(controller) & modifier) != 0;
}

static void magnify(PnPlotView *self, PnPoint centre, double factor, gboolean both) {
  PnBox frame = pn_chart_get_frame(self->chart);
  PnBox box = pn_box_between(pn_point_mix(centre, (PnPoint){frame.x0, frame.y0}, 1 / factor),
                             pn_point_mix(centre, (PnPoint){frame.x1, frame.y1}, 1 / factor));
  pn_chart_zoom(self->chart, box, both || is_heat_map(self) || pn_chart_is_zoomed_in_y(self->chart));
  refresh(self);
}

static void pan(PnPlotView *self, double dx, double dy) {
  PnBox frame = pn_chart_get_frame(self->chart);
  if (pn_chart_is_zoomed(self->chart))
    pn_chart_zoom(self->chart, (PnBox){frame.x0 + dx, frame.y0 + dy, frame.x1 + dx, frame.y1 + dy},
                  pn_chart_is_zoomed_in_y(self->chart));
  refresh(self);
}

static void on_motion(PnPlotView *self, double x, double y) {
  self->probe = (PnPoint){x, y};
  gboolean on_legend = self->filled && pn_chart_pick_legend(self->chart, self->probe) != PN_LEGEND_NOTHING;
  gtk_widget_set_cursor_from_name(self->area, on_legend                        ? "pointer"
                                              : is_in_frame(self, self->probe) ? "crosshair"
                                                                               : NULL);
  gtk_widget_queue_draw(self->area);
}

static void on_leave(PnPlotView *self) {
  self->probe = (PnPoint){NAN, NAN};
  gtk_widget_queue_draw(self->area);
}

static gboolean on_scroll(PnPlotView *self, double dx, double dy, GtkEventControllerScroll *scroll) {
  if (!is_in_frame(self, self->probe))
    return GDK_EVENT_PROPAGATE;
  magnify(self, self->probe, pn_viewer_get_zoom_factor(scroll, dy), is_held(scroll, GDK_CONTROL_MASK));
  return GDK_EVENT_STOP;
}

static void on_pinch(gpointer self, PnPoint centre, double factor) {
  if (is_in_frame(self, centre))
    magnify(self, centre, factor, FALSE);
}

static void show_only(PnChart *chart, guint curve) {
  for (guint i = 0; i < pn_chart_get_n_curves(chart); i++)
    if (pn_chart_is_shown(chart, i) != (i == curve))
      pn_chart_set_shown(chart, i, i == curve);
}

static void on_released(PnPlotView *self, int n_presses, double x, double y, GtkGestureClick *click) {
  if (!self->filled)
    return;
  int curve = pn_chart_pick_legend(self->chart, (PnPoint){x, y});
  if (curve == PN_LEGEND_MORE)
    gtk_menu_button_popup(GTK_MENU_BUTTON(self->curves));
  else if (curve >= 0 && is_held(click, GDK_CONTROL_MASK))
    show_only(self->chart, (guint)curve);
  else if (curve >= 0)
    pn_chart_set_shown(self->chart, (guint)curve, !pn_chart_is_shown(self->chart, (guint)curve));
  else if (n_presses == 2)
    pn_chart_unzoom(self->chart);
  refresh(self);
}

static void on_drag_begin(PnPlotView *self, double x, double y, GtkGestureDrag *drag) {
  guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(drag));
  gtk_widget_grab_focus(self->area);
  self->panning = button != GDK_BUTTON_PRIMARY || is_held(drag, GDK_SHIFT_MASK);
  self->dragged = (PnPoint){0, 0};
  if (!is_in_frame(self, (PnPoint){x, y}))
    gtk_gesture_set_state(GTK_GESTURE(drag), GTK_EVENT_SEQUENCE_DENIED);
}

/* A flat band takes the whole height, and zooms x alone. */
static void on_drag_update(PnPlotView *self, double dx, double dy, GtkGestureDrag *drag) {
  PnPoint start;
  if (!self->filled || !gtk_gesture_drag_get_start_point(drag, &start.x, &start.y))
    return;
  PnBox frame = pn_chart_get_frame(self->chart);
  PnPoint end = {CLAMP(start.x + dx, frame.x0, frame.x1), CLAMP(start.y + dy, frame.y0, frame.y1)};
  if (fabs(dy) < LEAST_BAND) {
    start.y = frame.y0;
    end.y = frame.y1;
  }
  if (self->panning)
    pan(self, self->dragged.x - dx, self->dragged.y - dy);
  else
    self->band = fabs(dx) < LEAST_BAND ? PN_BOX_EMPTY : pn_box_between(start, end);
  self->dragged = (PnPoint){dx, dy};
  gtk_widget_queue_draw(self->area);
}

static void on_drag_end(PnPlotView *self, double dx, double dy) {
  if (self->filled && !pn_box_is_empty(self->band))
    pn_chart_zoom(self->chart, self->band, fabs(dy) >= LEAST_BAND);
  self->band = PN_BOX_EMPTY;
  refresh(self);
}

/* The read-out is also the area's description, for screen readers. */
static void step(PnPlotView *self, int dx, int dy, gboolean far) {
  PnBox frame = pn_chart_get_frame(self->chart);
  if (far)
    pan(self, dx * KEY_PAN * (frame.x1 - frame.x0), dy * KEY_PAN * (frame.y1 - frame.y0));
  else if (!is_in_frame(self, self->probe))
    self->probe = (PnPoint){dx < 0 ? frame.x1 : frame.x0, pn_box_centre(frame).y};
  else
    self->probe = pn_chart_step(self->chart, self->probe, dx, dy);
  g_autofree char *text = pn_chart_read_out(self->chart, self->probe);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 text != NULL ? text : "", -1);
}

static gboolean on_key(PnPlotView *self, guint key, guint code, GdkModifierType modifiers) {
  if (!self->filled || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
    return GDK_EVENT_PROPAGATE;
  int dx = (key == GDK_KEY_Right) - (key == GDK_KEY_Left), dy = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  PnPoint centre =
      is_in_frame(self, self->probe) ? self->probe : pn_box_centre(pn_chart_get_frame(self->chart));
  if (dx != 0 || dy != 0)
    step(self, dx, dy, (modifiers & GDK_SHIFT_MASK) != 0);
  else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
    magnify(self, centre, KEY_ZOOM, FALSE);
  else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
    magnify(self, centre, 1 / KEY_ZOOM, FALSE);
  else if (key == GDK_KEY_0 || key == GDK_KEY_Home)
    pn_chart_unzoom(self->chart);
  else if (key == GDK_KEY_Escape && !isnan(self->probe.x))
    on_leave(self);
  else
    return GDK_EVENT_PROPAGATE;
  refresh(self);
  return GDK_EVENT_STOP;
}

static void add_controllers(PnPlotView *self) {
  GtkWidget *area = self->area;
  gpointer motion = pn_viewer_add_controller(area, gtk_event_controller_motion_new());
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
  gpointer scroll =
      pn_viewer_add_controller(area, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL));
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
  pn_viewer_add_pinch(PN_VIEWER(self), area, on_pinch);
  gpointer click = pn_viewer_add_controller(area, gtk_gesture_click_new());
  g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);
  gpointer drag = pn_viewer_add_controller(area, gtk_gesture_drag_new());
  gtk_gesture_single_set_button(drag, 0);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
  gpointer keys = pn_viewer_add_controller(area, gtk_event_controller_key_new());
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gpointer focus = pn_viewer_add_controller(area, gtk_event_controller_focus_new());
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_leave), self);
}

/* Export */

static const char *get_id(PnViewer *viewer) {
  const PnPlot *plot = pn_plot_view_get_plot(PN_PLOT_VIEW(viewer));
  return plot != NULL ? pn_plot_get_id(plot) : NULL;
}

static gpointer capture(PnViewer *viewer) {
  return pn_chart_copy(PN_PLOT_VIEW(viewer)->chart);
}

static gboolean write_chart(gpointer chart, GFile *file, PnJob *job, GError **error) {
  return pn_chart_export(chart, file, error);
}

static PnPicture get_picture(gpointer chart) {
  return pn_chart_get_picture(chart);
}

static void pn_plot_view_finalize(GObject *object) {
  pn_chart_free(PN_PLOT_VIEW(object)->chart);
  G_OBJECT_CLASS(pn_plot_view_parent_class)->finalize(object);
}

static void pn_plot_view_class_init(PnPlotViewClass *class) {
  static const PnFileType types[] = {{"SVG", "svg"}, {"PDF", "pdf"}, {"PNG", "png"}, {"CSV", "csv"}, {NULL}};
  PnViewerClass *viewer_class = PN_VIEWER_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = pn_plot_view_finalize;
  viewer_class->file_types = types;
  viewer_class->get_id = get_id;
  viewer_class->capture = capture;
  viewer_class->free_capture = (GDestroyNotify)pn_chart_free;
  viewer_class->write = write_chart;
  viewer_class->get_picture = get_picture;
}

static void pn_plot_view_init(PnPlotView *self) {
  PnViewer *viewer = PN_VIEWER(self);
  self->chart = pn_chart_new();
  self->probe = (PnPoint){NAN, NAN};
  self->band = PN_BOX_EMPTY;
  self->area = pn_viewer_new_area(viewer, draw);
  pn_viewer_set_content(viewer, self->area);
  /* Translators: a button of three letters, for a logarithmic scale. */
  self->logarithmic = gtk_toggle_button_new_with_label(_("log"));
  pn_viewer_add_tool(viewer, self->logarithmic, NULL, _("Logarithmic Scale"));
  self->unzoom = pn_viewer_add_tool(viewer, gtk_button_new(), "zoom-fit-best-symbolic", _("Zoom to Fit"));
  self->curves =
      pn_viewer_add_tool(viewer, gtk_menu_button_new(), "view-list-bullet-symbolic", _("Choose Curves"));
  GtkWidget *chooser = pn_curve_chooser_new(self->chart);
  gtk_menu_button_set_popover(GTK_MENU_BUTTON(self->curves), chooser);
  g_signal_connect_swapped(chooser, "changed", G_CALLBACK(refresh), self);
  gtk_menu_button_set_direction(GTK_MENU_BUTTON(self->curves), GTK_ARROW_LEFT);
  g_signal_connect_swapped(self->logarithmic, "toggled", G_CALLBACK(on_logarithmic), self);
  g_signal_connect_swapped(self->unzoom, "clicked", G_CALLBACK(on_unzoom), self);
  add_controllers(self);
}

GtkWidget *pn_plot_view_new(void) {
  PnPlotView *self = g_object_new(PN_TYPE_PLOT_VIEW, NULL);
  pn_plot_view_set_plot(self, NULL);
  return GTK_WIDGET(self);
}
