#include "app/views/pn-viewer.h"

#include "app/document/pn-document-file.h"
#include "app/document/pn-workspace.h"
#include "app/workers/pn-task.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define DOCUMENT_KEY "pn-viewer-document"
#define ZOOM_PER_CLICK 1.25
#define PIXELS_PER_CLICK 25.0

typedef struct {
  GtkOverlay *overlay;
  GtkBox *tools;
} PnViewerPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(PnViewer, pn_viewer, GTK_TYPE_WIDGET)

/* One export or copy. */
typedef struct {
  const PnViewerClass *class;
  gpointer capture;
  GFile *file;
  GdkContentProvider *content;
} Delivery;

static void free_delivery(gpointer data) {
  Delivery *delivery = data;
  pn_discard(delivery->capture, delivery->class->free_capture);
  g_clear_object(&delivery->file);
  g_clear_object(&delivery->content);
  g_free(delivery);
}

static void deliver(PnViewer *self, PnTaskFunc work, PnTaskDoneFunc done, GFile *file) {
  const PnViewerClass *class = PN_VIEWER_GET_CLASS(self);
  if (class->get_id(self) == NULL)
    return;
  Delivery delivery = {class, class->capture(self), file != NULL ? g_object_ref(file) : NULL};
  pn_task_run(GTK_WIDGET(self), _("Exporting"), work, done, g_memdup2(&delivery, sizeof delivery),
              free_delivery);
}

static gboolean write_file(gpointer data, PnJob *job, GError **error) {
  const Delivery *delivery = data;
  return delivery->class->write(delivery->capture, delivery->file, job, error);
}

static void on_written(GtkWidget *widget, gpointer data, const char *const *notes, const GError *error) {
  g_autofree char *name = pn_file_dup_title(((Delivery *)data)->file);
  if (error != NULL)
    pn_dialog_tell(widget, _("Could Not Export"), error->message);
  else
    pn_toast(widget, _("Exported “%s”"), name);
}

static GdkContentProvider *provide_picture(const PnPicture *picture, GError **error) {
  g_autoptr(GBytes) svg = pn_picture_encode(picture, PN_PICTURE_SVG, error);
  g_autoptr(GBytes) png = svg != NULL ? pn_picture_encode(picture, PN_PICTURE_PNG, error) : NULL;
  if (png == NULL)
    return NULL;
  GdkContentProvider *providers[] = {gdk_content_provider_new_for_bytes("image/png", png),
                                     gdk_content_provider_new_for_bytes("image/svg+xml", svg)};
  return gdk_content_provider_new_union(providers, G_N_ELEMENTS(providers));
}

static GdkContentProvider *provide_text(const Delivery *delivery, PnJob *job, GError **error) {
  g_autoptr(GBytes) bytes = delivery->class->get_text(delivery->capture, job, error);
  if (bytes == NULL)
    return NULL;
  g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
  return gdk_content_provider_new_typed(G_TYPE_STRING, text);
}

static gboolean make_content(gpointer data, PnJob *job, GError **error) {
  Delivery *delivery = data;
  if (delivery->class->get_picture != NULL) {
    PnPicture picture = delivery->class->get_picture(delivery->capture);
    delivery->content = provide_picture(&picture, error);
  } else {
    delivery->content = provide_text(delivery, job, error);
  }
  return delivery->content != NULL;
}

static void on_content(GtkWidget *widget, gpointer data, const char *const *notes, const GError *error) {
  if (error == NULL)
    gdk_clipboard_set_content(gtk_widget_get_clipboard(widget), ((Delivery *)data)->content);
  pn_toast(widget, "%s", error == NULL ? _("Copied to the clipboard") : error->message);
}

static void on_copy(GtkWidget *widget, const char *action, GVariant *parameter) {
  deliver(PN_VIEWER(widget), make_content, on_content, NULL);
}

void pn_viewer_name_exports(GtkWidget *container, PnDocument *document) {
  g_object_set_data(G_OBJECT(container), DOCUMENT_KEY, document);
}

static char *suggest_name(PnViewer *self) {
  const PnViewerClass *class = PN_VIEWER_GET_CLASS(self);
  PnDocument *document = NULL;
  for (GtkWidget *up = GTK_WIDGET(self); up != NULL && document == NULL; up = gtk_widget_get_parent(up))
    document = g_object_get_data(G_OBJECT(up), DOCUMENT_KEY);
  g_autofree char *stem = document != NULL ? pn_document_dup_stem(document) : g_strdup("penstock");
  char *name = g_strdup_printf("%s-%s", stem, class->get_id(self));
  return g_strdelimit(name, "/\n", '-');
}

static void on_file_chosen(GtkWidget *widget, GFile *file, gpointer data) {
  if (pn_workspace_find(file))
    pn_dialog_tell(widget, _("Could Not Export"), _("That file is open in a tab. Choose another name."));
  else
    deliver(PN_VIEWER(widget), write_file, on_written, file);
}

static void on_export(GtkWidget *widget, const char *action, GVariant *parameter) {
  g_autofree char *name = suggest_name(PN_VIEWER(widget));
  pn_dialog_save(widget, _("Export"), name, PN_VIEWER_GET_CLASS(widget)->file_types, on_file_chosen, NULL,
                 NULL);
}

void pn_viewer_set_content(PnViewer *self, GtkWidget *content) {
  PnViewerPrivate *private = pn_viewer_get_instance_private(self);
  gtk_overlay_set_child(private->overlay, content);
}

GtkWidget *pn_viewer_add_tool(PnViewer *self, GtkWidget *tool, const char *icon, const char *title) {
  PnViewerPrivate *private = pn_viewer_get_instance_private(self);
  if (icon != NULL)
    g_object_set(tool, "icon-name", icon, NULL);
  gtk_widget_add_css_class(tool, "flat");
  gtk_widget_set_tooltip_text(tool, title);
  pn_widget_set_label(tool, title);
  gtk_box_append(private->tools, tool);
  return tool;
}

void pn_viewer_watch(PnViewer *self, PnRunner *runner) {
  PnViewerPrivate *private = pn_viewer_get_instance_private(self);
  GtkWidget *progress = pn_progress_new(runner);
  g_object_set(progress, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_END, NULL);
  gtk_overlay_add_overlay(private->overlay, progress);
}

void pn_viewer_update(PnViewer *self) {
  gboolean filled = PN_VIEWER_GET_CLASS(self)->get_id(self) != NULL;
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "viewer.export", filled);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "viewer.copy", filled);
}

GtkWidget *pn_viewer_new_area(PnViewer *self, GtkDrawingAreaDrawFunc draw) {
  GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                 "focusable", TRUE, "content-width", 180, "content-height", 90, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, self, NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(gtk_widget_queue_draw),
                          area, G_CONNECT_SWAPPED);
  return area;
}

gpointer pn_viewer_add_controller(GtkWidget *widget, gpointer controller) {
  gtk_widget_add_controller(widget, controller);
  return controller;
}

double pn_viewer_get_zoom_factor(GtkEventControllerScroll *scroll, double dy) {
  gboolean by_wheel = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL;
  return pow(ZOOM_PER_CLICK, by_wheel ? -dy : -dy / PIXELS_PER_CLICK);
}

typedef struct {
  PnViewer *viewer;
  PnMagnifyFunc magnify;
  double scale; /* since the pinch began */
} Pinch;

static void on_pinch_begin(GtkGesture *gesture, GdkEventSequence *sequence, Pinch *pinch) {
  pinch->scale = 1;
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_pinch(GtkGesture *gesture, double scale, Pinch *pinch) {
  GtkWidget *area = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture));
  PnPoint centre = {gtk_widget_get_width(area) / 2.0, gtk_widget_get_height(area) / 2.0};
  if (!(scale > 0))
    return;
  if (gtk_gesture_is_active(gesture))
    gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
  pinch->magnify(pinch->viewer, centre, scale / pinch->scale);
  pinch->scale = scale;
}

void pn_viewer_add_pinch(PnViewer *self, GtkWidget *area, PnMagnifyFunc magnify) {
  Pinch *pinch = g_new(Pinch, 1);
  *pinch = (Pinch){self, magnify, 1};
  gpointer gesture = pn_viewer_add_controller(area, gtk_gesture_zoom_new());
  g_object_set_data_full(gesture, "pinch", pinch, g_free);
  g_signal_connect(gesture, "begin", G_CALLBACK(on_pinch_begin), pinch);
  g_signal_connect(gesture, "scale-changed", G_CALLBACK(on_pinch), pinch);
}

static void pn_viewer_dispose(GObject *object) {
  pn_widget_remove_children(GTK_WIDGET(object));
  G_OBJECT_CLASS(pn_viewer_parent_class)->dispose(object);
}

static void pn_viewer_class_init(PnViewerClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_viewer_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-viewer.ui"));
  gtk_widget_class_bind_template_child_private(widget_class, PnViewer, overlay);
  gtk_widget_class_bind_template_child_private(widget_class, PnViewer, tools);
  gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BOX_LAYOUT);
  gtk_widget_class_install_action(widget_class, "viewer.export", NULL, on_export);
  gtk_widget_class_install_action(widget_class, "viewer.copy", NULL, on_copy);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "viewer.copy", NULL);
}

static void pn_viewer_init(PnViewer *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
}
