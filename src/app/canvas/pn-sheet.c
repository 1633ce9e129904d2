#include "app/canvas/pn-sheet.h"

#include "app/canvas/pn-accessible-elements.h"
#include "app/edit/pn-edit.h"
#include "app/widgets/pn-settings.h"
#include "app/widgets/pn-widgets.h"

#include <adwaita.h>

/* Larger nets get their scene on a worker, and are painted over several frames. */
#define MAX_PROMPT_SCENE 1500
#define MAX_PROMPT_PAINT 400
#define MAX_SEPARATE_DAMAGE 100
#define LEAST_DOT_DISTANCE 14.0
#define CAPTION_CLEARING 3.0
#define LEAST_ZOOM_FOR_TEXT 0.4
#define MIN_ZOOM 0.02
#define MAX_ZOOM 6.0
#define MAX_FITTED_ZOOM 1.3
#define MARGIN 24.0
/* In drawing units, beside the margin: results put their values there. */
#define BADGE_ROOM 20.0
#define ZOOM_PER_CLICK 1.2
#define PIXELS_PER_CLICK 20.0

struct _PnSheet {
  GtkWidget parent_instance;
  PnDocument *document;
  PnScene *scene;
  PnBox bounds;
  gboolean making_scene, scene_outdated;
  PnTiles *tiles;
  PnNetStyle style;
  GPtrArray *layers, *decorations; /* names, and what each shows */
  GHashTable *selection;
  PnOverlayFunc overlay;
  gpointer overlay_data;
  guint repaint;

  PnViewport viewport;
  PnPoint remainder; /* of panning by fractions of a pixel */
  PnPoint pointer;
  GtkAdjustment *adjustments[2];
  gboolean fitting, adjusting;
  int inset;
  PnPoint corner;
  double pinched_zoom;

  char *current;
  PnAccessibleElements accessible;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(PnSheet, pn_sheet, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

enum {
  PROP_HADJUSTMENT = 1,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY
};

/* Zooming, panning and scrolling. None of it touches the net. */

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

static void update_view(PnSheet *self) {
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
static void set_bounds(PnSheet *self, PnBox bounds) {
  PnBox old = self->bounds;
  self->bounds = bounds;
  double shift = MAX(MAX(fabs(bounds.x0 - old.x0), fabs(bounds.x1 - old.x1)),
                     MAX(fabs(bounds.y0 - old.y0), fabs(bounds.y1 - old.y1)));
  if (shift * self->viewport.zoom < MARGIN && old.x0 < old.x1)
    set_view(self, self->viewport.zoom, self->viewport.origin);
  else
    update_view(self);
}

void pn_sheet_fit(PnSheet *self) {
  self->fitting = TRUE;
  update_view(self);
  gtk_widget_queue_allocate(GTK_WIDGET(self));
}

void pn_sheet_hold(PnSheet *self) {
  self->fitting = FALSE;
}

void pn_sheet_set_inset(PnSheet *self, int inset) {
  self->inset = inset;
  update_view(self);
}

void pn_sheet_set_corner(PnSheet *self, PnPoint size) {
  self->corner = size;
  update_view(self);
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

void pn_sheet_reveal_element(PnSheet *self, const char *id) {
  const PnShape *shape = pn_scene_lookup(self->scene, id);
  if (shape)
    pn_sheet_reveal(self, shape->box);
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

static void set_adjustment(PnSheet *self, GtkOrientation orientation, GtkAdjustment *adjustment) {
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

static void init_view(PnSheet *self) {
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

/* Painting */

static void paint_grid(PnSheet *self, cairo_t *cr) {
  double zoom = self->viewport.zoom, step = 2 * PN_GRID;
  while (step * zoom < LEAST_DOT_DISTANCE)
    step *= 2;
  PnBox clip;
  cairo_clip_extents(cr, &clip.x0, &clip.y0, &clip.x1, &clip.y1);
  for (int row = (int)floor(clip.y0 / step); row <= ceil(clip.y1 / step); row++)
    for (int column = (int)floor(clip.x0 / step); column <= ceil(clip.x1 / step); column++)
      cairo_rectangle(cr, (round(column * step * zoom) - 1) / zoom, (round(row * step * zoom) - 1) / zoom,
                      2 / zoom, 2 / zoom);
  pn_net_palette_use(cr, pn_sheet_get_palette(self)->grid, 1);
  cairo_fill(cr);
}

/* A dot beside a digit would pass for a decimal point. */
static void clear_behind_captions(PnSheet *self, cairo_t *cr) {
  PnBox clip;
  cairo_clip_extents(cr, &clip.x0, &clip.y0, &clip.x1, &clip.y1);
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(self->scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    for (PnCaption which = 0; which < PN_N_CAPTIONS; which++) {
      if (!shape->captions[which].text || !pn_box_meets(pn_box_grow(shape->box, CAPTION_CLEARING), clip))
        continue;
      PnBox box = pn_box_grow(pn_shape_get_caption_box(shape, which), CAPTION_CLEARING);
      cairo_rectangle(cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
    }
  }
  pn_net_palette_use(cr, pn_sheet_get_palette(self)->background, 1);
  cairo_fill(cr);
}

static void paint(cairo_t *cr, gpointer data) {
  PnSheet *self = data;
  pn_net_palette_use(cr, pn_sheet_get_palette(self)->background, 1);
  cairo_paint(cr);
  if (pn_settings_is_on("show-grid")) {
    paint_grid(self, cr);
    if (self->viewport.zoom >= LEAST_ZOOM_FOR_TEXT)
      clear_behind_captions(self, cr);
  }
  PnNetLook look = {self->style, (const PnDecoration *const *)self->decorations->pdata,
                    self->decorations->len, self->selection};
  pn_net_render(cr, self->scene, &look);
}

static void damage_box(PnBox box, gpointer data) {
  PnSheet *self = data;
  box = pn_box_grow(box, PN_SHAPE_MARGIN);
  if (self->decorations->len > 0)
    box = (PnBox){box.x0 - PN_BADGE_REACH, box.y0, box.x1 + PN_BADGE_REACH, box.y1};
  pn_tiles_damage(self->tiles, box);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void damage(const char *id, gpointer data) {
  const PnShape *shape = pn_scene_lookup(PN_SHEET(data)->scene, id);
  if (shape)
    damage_box(shape->box, data);
}

static void restyle(PnSheet *self) {
  self->style = pn_net_style_get_current();
  pn_tiles_damage_all(self->tiles);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* The selection */

static gboolean is_gone(gpointer id, gpointer value, gpointer net) {
  return !pn_net_lookup(net, id);
}

static gboolean prune(PnSheet *self, GHashTable *ids) {
  return g_hash_table_foreach_remove(ids, is_gone, (gpointer)pn_sheet_get_net(self)) > 0;
}

/* A read arc is selected whole. TRUE if a half was missing. */
static gboolean complete(PnSheet *self, GHashTable *ids) {
  guint n_ids = 0;
  g_autofree gpointer *all = g_hash_table_get_keys_as_array(ids, &n_ids);
  for (guint i = 0; i < n_ids; i++) {
    const PnShape *shape = pn_scene_lookup(self->scene, all[i]);
    const char *other = !shape || !shape->back           ? NULL
                        : g_str_equal(all[i], shape->id) ? shape->back
                                                         : shape->id;
    if (pn_net_lookup(pn_sheet_get_net(self), other) && !g_hash_table_contains(ids, other))
      g_hash_table_add(ids, g_strdup(other));
  }
  return g_hash_table_size(ids) > n_ids;
}

GHashTable *pn_sheet_get_selection(PnSheet *self) {
  return self->selection;
}

static guint damage_missing(PnSheet *self, GHashTable *ids, GHashTable *others) {
  guint n_missing = 0;
  GHashTableIter iter;
  gpointer id;
  for (g_hash_table_iter_init(&iter, ids); g_hash_table_iter_next(&iter, &id, NULL);) {
    if (!g_hash_table_contains(others, id)) {
      damage(id, self);
      n_missing++;
    }
  }
  return n_missing;
}

void pn_sheet_select(PnSheet *self, GHashTable *ids) {
  g_autoptr(GHashTable) old = self->selection;
  prune(self, ids);
  complete(self, ids);
  self->selection = ids;
  if (damage_missing(self, old, ids) + damage_missing(self, ids, old) > 0)
    g_signal_emit_by_name(self, "selection-changed");
}

void pn_sheet_select_one(PnSheet *self, const char *id) {
  GHashTable *ids = pn_ids_new_one(id);
  pn_sheet_set_current(self, id);
  pn_sheet_select(self, ids);
}

void pn_sheet_toggle(PnSheet *self, const char *id) {
  const PnShape *shape = pn_scene_lookup(self->scene, id);
  GHashTable *ids = pn_ids_new();
  pn_ids_add_all(ids, self->selection);
  if (!g_hash_table_remove(ids, id))
    g_hash_table_add(ids, g_strdup(id));
  else if (shape && shape->back)
    g_hash_table_remove(ids, shape->back);
  pn_sheet_set_current(self, id);
  pn_sheet_select(self, ids);
}

const char *pn_sheet_get_current(PnSheet *self) {
  return self->current;
}

void pn_sheet_set_current(PnSheet *self, const char *id) {
  g_autofree char *old = self->current;
  const PnShape *shape = pn_scene_lookup(self->scene, id);
  self->current = g_strdup(shape ? shape->id : id);
  GtkWidget *widget = GTK_WIDGET(self);
  if (id)
    pn_accessible_elements_add(&self->accessible, self->current);
  if (gtk_widget_is_focus(widget) || gtk_widget_get_focus_child(widget))
    gtk_widget_grab_focus(widget);
  gtk_widget_queue_draw(widget);
}

/* Following the document */

static void take_scene(PnSheet *self, PnScene *scene) {
  g_autoptr(PnScene) old = self->scene;
  self->accessible.scene = self->scene = scene;
  pn_scene_compare(old, scene, damage_box, self);
  set_bounds(self, pn_scene_get_bounds(scene));
  if (!pn_net_lookup(pn_sheet_get_net(self), self->current))
    g_clear_pointer(&self->current, g_free);
  const PnShape *current = pn_scene_lookup(scene, self->current);
  if (current && !g_str_equal(current->id, self->current))
    pn_sheet_set_current(self, current->id);
  pn_accessible_elements_update(&self->accessible, self->current);
  if (complete(self, self->selection))
    g_signal_emit_by_name(self, "selection-changed");
  g_signal_emit_by_name(self, "scene-changed");
}

static void make_scene(GTask *task, gpointer source, gpointer study, GCancellable *cancellable) {
  g_task_return_pointer(task, pn_scene_new(pn_study_get_net(study)), (GDestroyNotify)pn_scene_free);
}

static void renew_scene(PnSheet *self);

static void on_scene_made(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(PnSheet) self = data;
  g_autoptr(PnScene) scene = g_task_propagate_pointer(G_TASK(result), NULL);
  self->making_scene = FALSE;
  if (!self->document)
    return;
  if (self->scene_outdated)
    renew_scene(self);
  else
    take_scene(self, g_steal_pointer(&scene));
}

static void renew_scene(PnSheet *self) {
  const PnNet *net = pn_sheet_get_net(self);
  self->scene_outdated = self->making_scene;
  if (pn_net_get_size(net) <= MAX_PROMPT_SCENE) {
    take_scene(self, pn_scene_new(net));
  } else if (!self->making_scene) {
    self->making_scene = TRUE;
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_scene_made, g_object_ref(self));
    g_task_set_task_data(task, pn_document_dup_snapshot(self->document), (GDestroyNotify)pn_study_unref);
    g_task_run_in_thread(task, make_scene);
  }
}

static void on_changed(PnSheet *self) {
  gboolean pruned = prune(self, self->selection);
  renew_scene(self);
  if (pruned)
    g_signal_emit_by_name(self, "selection-changed");
}

void pn_sheet_set_document(PnSheet *self, PnDocument *document) {
  self->document = g_object_ref(document);
  self->accessible.net = pn_document_get_net(document);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
  renew_scene(self);
}

PnDocument *pn_sheet_get_document(PnSheet *self) {
  return self->document;
}

const PnNet *pn_sheet_get_net(PnSheet *self) {
  return pn_document_get_net(self->document);
}

PnNet *pn_sheet_begin_edit(PnSheet *self) {
  pn_sheet_hold(self);
  return pn_document_begin(self->document);
}

const PnScene *pn_sheet_get_scene(PnSheet *self) {
  return self->scene;
}

static void gather_box(PnBox box, gpointer all) {
  *(PnBox *)all = pn_box_join(*(PnBox *)all, box);
}

void pn_sheet_follow(PnSheet *self, GHashTable *ids) {
  PnBox all = PN_BOX_EMPTY;
  gboolean many = g_hash_table_size(ids) > MAX_SEPARATE_DAMAGE;
  self->scene_outdated = self->making_scene;
  pn_scene_move(self->scene, pn_sheet_get_net(self), ids, many ? gather_box : damage_box,
                many ? (gpointer)&all : self);
  if (many)
    damage_box(all, self);
}

const PnNetPalette *pn_sheet_get_palette(PnSheet *self) {
  return pn_net_palette_get(self->style);
}

static void on_redecorated(const char *id, gpointer data) {
  damage(id, data);
  if (g_strcmp0(id, PN_SHEET(data)->current) == 0)
    pn_accessible_elements_describe(&PN_SHEET(data)->accessible, id);
}

void pn_sheet_set_decoration(PnSheet *self, const char *layer, PnDecoration *decoration) {
  g_autoptr(PnDecoration) old = NULL;
  guint index = 0;
  if (g_ptr_array_find_with_equal_func(self->layers, layer, g_str_equal, &index)) {
    old = g_ptr_array_steal_index(self->decorations, index);
    g_ptr_array_remove_index(self->layers, index);
  }
  gboolean overtakes = old && decoration && index < self->layers->len;
  /* An empty layer stands in while the old one is erased, since badges need the wider damage. */
  g_ptr_array_add(self->decorations, decoration ? decoration : pn_decoration_new());
  pn_decoration_compare(old, decoration, on_redecorated, self);
  if (overtakes)
    pn_decoration_compare(NULL, decoration, damage, self);
  if (decoration)
    g_ptr_array_add(self->layers, g_strdup(layer));
  else
    g_ptr_array_set_size(self->decorations, (int)self->layers->len);
}

PnOrnament pn_sheet_get_ornament(PnSheet *self, const char *id) {
  PnOrnament ornament = {0};
  for (guint i = 0; i < self->decorations->len; i++)
    pn_decoration_apply(self->decorations->pdata[i], id, &ornament);
  return ornament;
}

void pn_sheet_set_overlay(PnSheet *self, PnOverlayFunc func, gpointer data) {
  self->overlay = func;
  self->overlay_data = data;
}

static gboolean on_repaint(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  PN_SHEET(widget)->repaint = 0;
  gtk_widget_queue_draw(widget);
  return G_SOURCE_REMOVE;
}

static void pn_sheet_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  PnSheet *self = PN_SHEET(widget);
  guint n_shapes = 0;
  pn_scene_get_shapes(self->scene, &n_shapes);
  self->viewport.scale_factor = gtk_widget_get_scale_factor(widget);
  self->viewport.software = GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)));
  if (!pn_tiles_snapshot(self->tiles, snapshot, &self->viewport, n_shapes > MAX_PROMPT_PAINT) &&
      self->repaint == 0)
    self->repaint = gtk_widget_add_tick_callback(widget, on_repaint, NULL, NULL);
  if (self->overlay)
    self->overlay(snapshot, self->overlay_data);
}

static void pn_sheet_size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  PnSheet *self = PN_SHEET(widget);
  if (width != self->viewport.width || height != self->viewport.height) {
    self->viewport.width = width;
    self->viewport.height = height;
    update_view(self);
  }
  pn_accessible_elements_allocate(&self->accessible, &self->viewport);
}

static gboolean pn_sheet_grab_focus(GtkWidget *widget) {
  PnSheet *self = PN_SHEET(widget);
  GtkWidget *proxy = self->current ? g_hash_table_lookup(self->accessible.widgets, self->current) : NULL;
  return proxy ? gtk_widget_grab_focus(proxy) : GTK_WIDGET_CLASS(pn_sheet_parent_class)->grab_focus(widget);
}

/* Tab enters and leaves the sheet as a whole; the arrow keys move within it. */
static gboolean pn_sheet_focus(GtkWidget *widget, GtkDirectionType direction) {
  return !gtk_widget_is_focus(widget) && !gtk_widget_get_focus_child(widget) && gtk_widget_grab_focus(widget);
}

static void pn_sheet_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec) {
  if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object(value, PN_SHEET(object)->adjustments[id == PROP_VADJUSTMENT]);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void pn_sheet_set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec) {
  if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    set_adjustment(PN_SHEET(object), id == PROP_VADJUSTMENT, g_value_get_object(value));
}

static void pn_sheet_dispose(GObject *object) {
  PnSheet *self = PN_SHEET(object);
  g_hash_table_remove_all(self->accessible.widgets);
  set_adjustment(self, GTK_ORIENTATION_HORIZONTAL, NULL);
  set_adjustment(self, GTK_ORIENTATION_VERTICAL, NULL);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(pn_sheet_parent_class)->dispose(object);
}

static void pn_sheet_finalize(GObject *object) {
  PnSheet *self = PN_SHEET(object);
  pn_scene_free(self->scene);
  pn_tiles_free(self->tiles);
  g_ptr_array_unref(self->layers);
  g_ptr_array_unref(self->decorations);
  g_hash_table_unref(self->selection);
  g_hash_table_unref(self->accessible.widgets);
  g_free(self->current);
  G_OBJECT_CLASS(pn_sheet_parent_class)->finalize(object);
}

static void pn_sheet_class_init(PnSheetClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  object_class->get_property = pn_sheet_get_property;
  object_class->set_property = pn_sheet_set_property;
  object_class->dispose = pn_sheet_dispose;
  object_class->finalize = pn_sheet_finalize;
  widget_class->snapshot = pn_sheet_snapshot;
  widget_class->size_allocate = pn_sheet_size_allocate;
  widget_class->focus = pn_sheet_focus;
  widget_class->grab_focus = pn_sheet_grab_focus;
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  const char *const signals[] = {"selection-changed", "scene-changed", "zoom-changed"};
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], PN_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_css_name(widget_class, "sheet");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
}

static void pn_sheet_init(PnSheet *self) {
  g_autoptr(PnNet) empty = pn_net_new(PN_TIMING_CONTINUOUS);
  self->accessible.scene = self->scene = pn_scene_new(empty);
  self->tiles = pn_tiles_new(paint, self);
  self->layers = g_ptr_array_new_with_free_func(g_free);
  self->decorations = g_ptr_array_new_with_free_func((GDestroyNotify)pn_decoration_free);
  self->selection = pn_ids_new();
  self->accessible.parent = GTK_WIDGET(self);
  self->accessible.decorations = self->decorations;
  self->accessible.widgets =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)gtk_widget_unparent);
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
  init_view(self);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(restyle), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(pn_settings_get_actions(), "action-state-changed::show-grid", G_CALLBACK(restyle),
                          self, G_CONNECT_SWAPPED);
  restyle(self);
}
