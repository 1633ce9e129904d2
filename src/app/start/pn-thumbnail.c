#include "app/start/pn-thumbnail.h"

#include "app/files/pn-opening.h"
#include "app/widgets/pn-widgets.h"
#include "formats/pn-load.h"
#include "render/net/pn-net-layout.h"
#include "render/net/pn-net-render.h"

#include <adwaita.h>

#define HEIGHT 104

#define PN_TYPE_THUMBNAIL (pn_thumbnail_get_type())
G_DECLARE_FINAL_TYPE(PnThumbnail, pn_thumbnail, PN, THUMBNAIL, GtkWidget)

struct _PnThumbnail {
  GtkWidget parent_instance;
  char *example;
  GdkTexture *texture;
  PnNetStyle style; /* of the texture */
};

G_DEFINE_FINAL_TYPE(PnThumbnail, pn_thumbnail, GTK_TYPE_WIDGET)

/* Examples to their scenes; NULL for one that cannot be read. */
static GHashTable *scenes;
/* The mapped thumbnails that lack theirs. They are made one at a time, to leave the other cores alone. */
static GQueue waiting;
static gboolean busy;

static void make_scene(GTask *task, gpointer source, gpointer example, GCancellable *cancellable) {
  g_autoptr(GFile) file = pn_example_get_file(example);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnLoaded) loaded = pn_load_file(file, NULL, job, NULL);
  gboolean ready = loaded && loaded->net && pn_layout_complete(loaded->net, job, NULL);
  g_task_return_pointer(task, ready ? pn_scene_new(loaded->net) : NULL, (GDestroyNotify)pn_scene_free);
}

static void serve(void);

static void on_scene_made(GObject *source, GAsyncResult *result, gpointer data) {
  g_hash_table_insert(scenes, g_strdup(g_task_get_task_data(G_TASK(result))),
                      g_task_propagate_pointer(G_TASK(result), NULL));
  busy = FALSE;
  serve();
}

static void serve(void) {
  PnThumbnail *next;
  while ((next = g_queue_peek_head(&waiting)) && g_hash_table_contains(scenes, next->example))
    gtk_widget_queue_draw(g_queue_pop_head(&waiting));
  if (!next || busy)
    return;
  busy = TRUE;
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_scene_made, NULL);
  g_task_set_task_data(task, g_strdup(next->example), g_free);
  g_task_run_in_thread(task, make_scene);
}

static GdkTexture *paint(PnScene *scene, PnNetStyle style, int width, int height, int scale) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width * scale, height * scale);
  cairo_t *cr = cairo_create(surface);
  cairo_scale(cr, scale, scale);
  pn_net_render_fitted(cr, scene, &(PnNetLook){.style = style}, width, height);
  cairo_destroy(cr);
  GdkTexture *texture = pn_texture_from_surface(surface);
  cairo_surface_destroy(surface);
  return texture;
}

static void pn_thumbnail_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  PnThumbnail *self = PN_THUMBNAIL(widget);
  PnScene *scene = g_hash_table_lookup(scenes, self->example);
  int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget),
      scale = gtk_widget_get_scale_factor(widget);
  if (!scene || width == 0 || height == 0)
    return;
  if (!self->texture || self->style != pn_net_style_get_current() ||
      gdk_texture_get_width(self->texture) != width * scale) {
    g_clear_object(&self->texture);
    self->style = pn_net_style_get_current();
    self->texture = paint(scene, self->style, width, height, scale);
  }
  gtk_snapshot_append_texture(snapshot, self->texture, &GRAPHENE_RECT_INIT(0, 0, width, height));
}

static void pn_thumbnail_map(GtkWidget *widget) {
  GTK_WIDGET_CLASS(pn_thumbnail_parent_class)->map(widget);
  g_queue_push_tail(&waiting, widget);
  serve();
}

static void pn_thumbnail_unmap(GtkWidget *widget) {
  g_queue_remove(&waiting, widget);
  GTK_WIDGET_CLASS(pn_thumbnail_parent_class)->unmap(widget);
}

GtkWidget *pn_thumbnail_new(const char *example) {
  PnThumbnail *self = g_object_new(PN_TYPE_THUMBNAIL, "height-request", HEIGHT, "hexpand", TRUE, NULL);
  self->example = g_strdup(example);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(gtk_widget_queue_draw),
                          self, G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void pn_thumbnail_finalize(GObject *object) {
  g_free(PN_THUMBNAIL(object)->example);
  g_clear_object(&PN_THUMBNAIL(object)->texture);
  G_OBJECT_CLASS(pn_thumbnail_parent_class)->finalize(object);
}

static void pn_thumbnail_class_init(PnThumbnailClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_thumbnail_finalize;
  widget_class->snapshot = pn_thumbnail_snapshot;
  widget_class->map = pn_thumbnail_map;
  widget_class->unmap = pn_thumbnail_unmap;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
  scenes = g_hash_table_new(g_str_hash, g_str_equal);
}

static void pn_thumbnail_init(PnThumbnail *self) {
}
