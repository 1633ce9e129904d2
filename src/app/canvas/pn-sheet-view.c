/* Which part of the net a sheet shows: zooming, panning and scrolling. None of it touches the net. */
#include "app/canvas/pn-sheet-private.h"

#define MIN_ZOOM 0.02
#define MAX_ZOOM 6.0
#define MAX_FITTED_ZOOM 1.3
#define MARGIN 24.0
/* In drawing units, beside the margin: results put their values there. */
#define BADGE_ROOM 20.0
#define ZOOM_PER_CLICK 1.2
#define PIXELS_PER_CLICK 20.0

const PnViewport *pn_sheet_get_viewport(PnSheet *self) {
  return &self->viewport;
}

PnPoint pn_sheet_to_net(PnSheet *self, PnPoint on_screen) {
  const PnViewport *view = &self->viewport;
  return (PnPoint){(on_screen.x + view->origin.x) / view->zoom, (on_screen.y + view->origin.y) / view->zoom};
}

PnPoint pn_sheet_to_screen(PnSheet *self, PnPoint in_net) {
  const PnViewport *view = &self->viewport;
  return (PnPoint){in_net.x * view->zoom - view->origin.x, in_net.y * view->zoom - view->origin.y};
}

PnBox pn_sheet_get_visible(PnSheet *self) {
  return pn_box_between(pn_sheet_to_net(self, (PnPoint){self->inset, 0}),
                        pn_sheet_to_net(self, (PnPoint){self->viewport.width, self->viewport.height}));
}

/* One can scroll half a view past the net, and back from wherever panning led. */
static void configure(PnSheet *self, GtkAdjustment *adjustment, double origin, double size, double low,
                      double high) {
  if (!adjustment)
    return;
  double zoom = self->viewport.zoom;
  gtk_adjustment_configure(adjustment, origin, MIN(floor(low * zoom - size / 2), origin),
                           MAX(ceil(high * zoom + size / 2), origin + size), size / 10, size * 0.9, size);
}

static void set_view(PnSheet *self, double zoom, PnPoint origin) {
  PnViewport *view = &self->viewport;
  gboolean zoomed = zoom != view->zoom;
  view->zoom = zoom;
  view->origin = (PnPoint){round(origin.x), round(origin.y)};
  self->remainder = pn_point_subtract(origin, view->origin);
  self->adjusting = TRUE;
  configure(self, self->adjustments[0], view->origin.x, view->width, self->bounds.x0, self->bounds.x1);
  configure(self, self->adjustments[1], view->origin.y, view->height, self->bounds.y0, self->bounds.y1);
  self->adjusting = FALSE;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  if (zoomed)
    g_signal_emit_by_name(self, "zoom-changed");
}

static void move_view(PnSheet *self, double zoom, PnPoint origin) {
  self->fitting = FALSE;
  set_view(self, zoom, origin);
  gtk_widget_queue_allocate(GTK_WIDGET(self));
}

/* The view that centres the net, with these margins at the right and at the bottom. */
static PnViewport fit_within(PnSheet *self, double right, double bottom) {
  PnViewport view = self->viewport;
  PnBox box = self->bounds, room = {self->inset + MARGIN, MARGIN, view.width - right, view.height - bottom};
  double zoom =
      MIN((room.x1 - room.x0) / (box.x1 - box.x0 + 2 * BADGE_ROOM), (room.y1 - room.y0) / (box.y1 - box.y0));
  view.zoom = CLAMP(zoom, MIN_ZOOM, MAX_FITTED_ZOOM);
  PnPoint centre = pn_box_centre(box);
  view.origin = pn_point_subtract((PnPoint){centre.x * view.zoom, centre.y * view.zoom}, pn_box_centre(room));
  return view;
}

static gboolean corner_hides_something(PnSheet *self, const PnViewport *view) {
  PnPoint end = {view->origin.x + view->width, view->origin.y + view->height};
  PnBox corner = {(end.x - self->corner.x) / view->zoom, (end.y - self->corner.y) / view->zoom,
                  end.x / view->zoom, end.y / view->zoom};
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(self->scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++)
    if (pn_box_meets(shape->box, corner) &&
        (!shape->path || pn_polyline_meets_box(shape->path, corner) ||
         pn_box_meets(pn_shape_get_caption_box(shape, PN_CAPTION_DETAIL), corner)))
      return TRUE;
  return FALSE;
}

static PnViewport fit(PnSheet *self) {
  PnViewport whole = fit_within(self, MARGIN, MARGIN);
  if (!corner_hides_something(self, &whole))
    return whole;
  PnViewport above = fit_within(self, MARGIN, self->corner.y),
             beside = fit_within(self, self->corner.x, MARGIN);
  return above.zoom >= beside.zoom ? above : beside;
}

void pn_sheet_view_update(PnSheet *self) {
  const PnViewport *view = &self->viewport;
  PnBox box = self->bounds;
  if (!self->fitting || view->width == 0) {
    set_view(self, view->zoom, view->origin);
  } else if (box.x0 == box.x1) {
    set_view(self, 1, (PnPoint){0, 0});
  } else {
    PnViewport fitted = fit(self);
    set_view(self, fitted.zoom, fitted.origin);
  }
}

/* A caption that grows a little must not make the whole drawing twitch. */
void pn_sheet_view_set_bounds(PnSheet *self, PnBox bounds) {
  PnBox old = self->bounds;
  self->bounds = bounds;
  double shift = MAX(MAX(fabs(bounds.x0 - old.x0), fabs(bounds.x1 - old.x1)),
                     MAX(fabs(bounds.y0 - old.y0), fabs(bounds.y1 - old.y1)));
  if (shift * self->viewport.zoom < MARGIN && old.x0 < old.x1)
    set_view(self, self->viewport.zoom, self->viewport.origin);
  else
    pn_sheet_view_update(self);
}

void pn_sheet_fit(PnSheet *self) {
  self->fitting = TRUE;
  pn_sheet_view_update(self);
  gtk_widget_queue_allocate(GTK_WIDGET(self));
}

void pn_sheet_hold(PnSheet *self) {
  self->fitting = FALSE;
}

void pn_sheet_set_inset(PnSheet *self, int inset) {
  self->inset = inset;
  pn_sheet_view_update(self);
}

void pn_sheet_set_corner(PnSheet *self, PnPoint size) {
  self->corner = size;
  pn_sheet_view_update(self);
}

void pn_sheet_zoom(PnSheet *self, double zoom, const PnPoint *pivot) {
  const PnViewport *view = &self->viewport;
  PnPoint on_screen = pivot ? *pivot : (PnPoint){view->width / 2.0, view->height / 2.0};
  PnPoint in_net = pn_sheet_to_net(self, pn_point_add(on_screen, self->remainder));
  zoom = CLAMP(zoom, MIN_ZOOM, MAX_ZOOM);
  move_view(self, zoom, (PnPoint){in_net.x * zoom - on_screen.x, in_net.y * zoom - on_screen.y});
}

void pn_sheet_pan(PnSheet *self, PnPoint by) {
  move_view(self, self->viewport.zoom,
            pn_point_add(pn_point_add(self->viewport.origin, self->remainder), by));
}

static double find_shortfall(double low, double high, double seen_low, double seen_high) {
  if (low >= seen_low && high <= seen_high)
    return 0;
  double size = seen_high - seen_low;
  if (high - low > size || high < seen_low - size / 2 || low > seen_high + size / 2)
    return (low + high - seen_low - seen_high) / 2;
  return low < seen_low ? low - seen_low - MARGIN : high - seen_high + MARGIN;
}

void pn_sheet_reveal(PnSheet *self, PnBox box) {
  PnBox seen = pn_sheet_get_visible(self);
  PnPoint by = {find_shortfall(box.x0, box.x1, seen.x0, seen.x1) * self->viewport.zoom,
                find_shortfall(box.y0, box.y1, seen.y0, seen.y1) * self->viewport.zoom};
  if (self->viewport.width > 0 && (by.x != 0 || by.y != 0))
    pn_sheet_pan(self, by);
}

static void on_scrolled(GtkAdjustment *adjustment, PnSheet *self) {
  if (self->adjusting)
    return;
  PnPoint *origin = &self->viewport.origin;
  *(adjustment == self->adjustments[0] ? &origin->x : &origin->y) =
      round(gtk_adjustment_get_value(adjustment));
  self->fitting = FALSE;
  gtk_widget_queue_allocate(GTK_WIDGET(self));
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void pn_sheet_view_set_adjustment(PnSheet *self, GtkOrientation orientation, GtkAdjustment *adjustment) {
  if (self->adjustments[orientation])
    g_signal_handlers_disconnect_by_data(self->adjustments[orientation], self);
  g_set_object(&self->adjustments[orientation], adjustment);
  if (adjustment)
    g_signal_connect(adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
}

static gboolean on_wheel(GtkEventControllerScroll *scroll, double dx, double dy, PnSheet *self) {
  if (!(gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll)) & GDK_CONTROL_MASK))
    return GDK_EVENT_PROPAGATE;
  double clicks =
      gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL ? dy : dy / PIXELS_PER_CLICK;
  pn_sheet_zoom(self, self->viewport.zoom * pow(ZOOM_PER_CLICK, -clicks), &self->pointer);
  return GDK_EVENT_STOP;
}

static void on_motion(PnSheet *self, double x, double y) {
  self->pointer = (PnPoint){x, y};
}

static void on_pinch_begin(GtkGesture *gesture, GdkEventSequence *sequence, PnSheet *self) {
  self->pinched_zoom = self->viewport.zoom;
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_pinch(GtkGesture *gesture, double scale, PnSheet *self) {
  PnPoint centre = self->pointer;
  gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
  pn_sheet_zoom(self, self->pinched_zoom * scale, &centre);
}

void pn_sheet_view_init(PnSheet *self) {
  self->viewport.zoom = 1;
  self->fitting = TRUE;
  GtkEventController *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  g_signal_connect(scroll, "scroll", G_CALLBACK(on_wheel), self);
  gtk_widget_add_controller(GTK_WIDGET(self), scroll);
  GtkEventController *motion = gtk_event_controller_motion_new();
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  gtk_widget_add_controller(GTK_WIDGET(self), motion);
  GtkGesture *pinch = gtk_gesture_zoom_new();
  g_signal_connect(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
  g_signal_connect(pinch, "scale-changed", G_CALLBACK(on_pinch), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(pinch));
}
