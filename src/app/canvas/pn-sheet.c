#include "app/canvas/pn-sheet-private.h"

#include "app/edit/pn-edit.h"
#include "app/pn-settings.h"
#include "app/pn-widgets.h"

#include <adwaita.h>

/* Larger nets get their scene on a worker, and are painted over several frames. */
#define MAX_PROMPT_SCENE 1500
#define MAX_PROMPT_PAINT 400
#define MAX_SEPARATE_DAMAGE 100
#define LEAST_DOT_DISTANCE 14.0
#define CAPTION_CLEARING 3.0
#define LEAST_ZOOM_FOR_TEXT 0.4

G_DEFINE_FINAL_TYPE_WITH_CODE(PnSheet, pn_sheet, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

enum {
  PROP_HADJUSTMENT = 1,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY
};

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

void pn_sheet_damage(const char *id, gpointer data) {
  const PnShape *shape = pn_scene_lookup(PN_SHEET(data)->scene, id);
  if (shape)
    damage_box(shape->box, data);
}

static void restyle(PnSheet *self) {
  self->style = pn_net_style_get_current();
  pn_tiles_damage_all(self->tiles);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void take_scene(PnSheet *self, PnScene *scene) {
  g_autoptr(PnScene) old = self->scene;
  self->scene = scene;
  pn_scene_compare(old, scene, damage_box, self);
  pn_sheet_view_set_bounds(self, pn_scene_get_bounds(scene));
  pn_sheet_proxies_update(self);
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
  gboolean pruned = pn_sheet_prune(self, self->selection);
  renew_scene(self);
  if (pruned)
    g_signal_emit_by_name(self, "selection-changed");
}

void pn_sheet_set_document(PnSheet *self, PnDocument *document) {
  self->document = g_object_ref(document);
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
  pn_sheet_damage(id, data);
  if (g_strcmp0(id, PN_SHEET(data)->current) == 0)
    pn_sheet_proxy_describe(data, id);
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
    pn_decoration_compare(NULL, decoration, pn_sheet_damage, self);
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
    pn_sheet_view_update(self);
  }
  pn_sheet_proxies_allocate(self);
}

static gboolean pn_sheet_grab_focus(GtkWidget *widget) {
  PnSheet *self = PN_SHEET(widget);
  GtkWidget *proxy = self->current ? g_hash_table_lookup(self->proxies, self->current) : NULL;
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
    pn_sheet_view_set_adjustment(PN_SHEET(object), id == PROP_VADJUSTMENT, g_value_get_object(value));
}

static void pn_sheet_dispose(GObject *object) {
  PnSheet *self = PN_SHEET(object);
  g_hash_table_remove_all(self->proxies);
  pn_sheet_view_set_adjustment(self, GTK_ORIENTATION_HORIZONTAL, NULL);
  pn_sheet_view_set_adjustment(self, GTK_ORIENTATION_VERTICAL, NULL);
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
  g_hash_table_unref(self->proxies);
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
  self->scene = pn_scene_new(empty);
  self->tiles = pn_tiles_new(paint, self);
  self->layers = g_ptr_array_new_with_free_func(g_free);
  self->decorations = g_ptr_array_new_with_free_func((GDestroyNotify)pn_decoration_free);
  self->selection = pn_ids_new();
  self->proxies = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)gtk_widget_unparent);
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
  pn_sheet_view_init(self);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(restyle), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(pn_settings_get_actions(), "action-state-changed::show-grid", G_CALLBACK(restyle),
                          self, G_CONNECT_SWAPPED);
  restyle(self);
}
