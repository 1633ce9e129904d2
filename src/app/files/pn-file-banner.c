#include "app/files/pn-file-banner.h"

#include "app/document/pn-document-file.h"
#include "app/files/pn-opening.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"

#include <glib/gi18n.h>

/* Programs write a file in several steps. */
#define SETTLE_MS 200

struct _PnFileBanner {
  GtkBox parent_instance;
  PnDocument *document;
  GFile *watched;
  GFileMonitor *monitor;
  guint timer;
  char *known; /* the stamp that the user knows of */
  GStrv notes;

  GtkRevealer *revealer;
  GtkLabel *label;
  GtkWidget *reload_button, *details_button;
};

G_DEFINE_FINAL_TYPE(PnFileBanner, pn_file_banner, GTK_TYPE_BOX)

static void show(PnFileBanner *self, const char *text, GtkWidget *button) {
  gtk_label_set_label(self->label, text);
  gtk_widget_set_visible(self->reload_button, button == self->reload_button);
  gtk_widget_set_visible(self->details_button, button == self->details_button);
  gtk_revealer_set_reveal_child(self->revealer, TRUE);
}

static void on_close(PnFileBanner *self) {
  gtk_revealer_set_reveal_child(self->revealer, FALSE);
}

static void on_reload(PnFileBanner *self) {
  pn_reload(GTK_WIDGET(self), self->document);
}

static void on_details(PnFileBanner *self) {
  pn_dialog_list(GTK_WIDGET(self), _("Notes on This File"), (const char *const *)self->notes);
}

void pn_file_banner_show_notes(PnFileBanner *self, gboolean imported, const char *const *notes) {
  guint count = notes ? g_strv_length((char **)notes) : 0;
  g_strfreev(self->notes);
  self->notes = g_strdupv((char **)notes);
  if (imported)
    show(self, _("Imported. Saving makes a new file and leaves this one as it is."),
         count > 0 ? self->details_button : NULL);
  else if (count > 0)
    show(self, notes[0], self->details_button);
}

typedef struct {
  GFile *file;
  char *expected, *found;
} Look;

static void look_free(gpointer data) {
  Look *look = data;
  g_object_unref(look->file);
  g_free(look->expected);
  g_free(look->found);
  g_free(look);
}

static gboolean read_stamp(gpointer data, PnJob *job, GError **error) {
  Look *look = data;
  look->found = pn_file_dup_stamp(look->file);
  return TRUE;
}

static void look_soon(PnFileBanner *self);

static void on_stamp_read(GtkWidget *widget, gpointer data, const char *const *notes, const GError *error) {
  PnFileBanner *self = PN_FILE_BANNER(widget);
  Look *look = data;
  if (pn_document_get_saving(self->document) ||
      g_strcmp0(look->expected, pn_document_get_stamp(self->document)) != 0) {
    look_soon(self);
  } else if (g_strcmp0(look->found, self->known) != 0) {
    g_free(self->known);
    self->known = g_steal_pointer(&look->found);
    show(self,
         self->known ? _("Another program has changed this file.")
                     : _("This file is gone from the disk. Save to keep it."),
         self->known ? self->reload_button : NULL);
    if (!self->known)
      pn_document_set_saved(self->document, NULL);
  }
}

static gboolean on_settled(gpointer data) {
  PnFileBanner *self = data;
  self->timer = 0;
  if (self->watched) {
    Look look = {g_object_ref(self->watched), g_strdup(pn_document_get_stamp(self->document)), NULL};
    pn_task_run(GTK_WIDGET(self), NULL, read_stamp, on_stamp_read, g_memdup2(&look, sizeof look), look_free);
  }
  return G_SOURCE_REMOVE;
}

static void look_soon(PnFileBanner *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  self->timer = g_timeout_add(SETTLE_MS, on_settled, self);
}

static void on_origin_changed(PnFileBanner *self) {
  GFile *file = pn_document_get_file(self->document);
  g_free(self->known);
  self->known = g_strdup(pn_document_get_stamp(self->document));
  on_close(self);
  if (g_set_object(&self->watched, file)) {
    g_clear_object(&self->monitor);
    self->monitor = file ? g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
    if (self->monitor)
      g_signal_connect_object(self->monitor, "changed", G_CALLBACK(look_soon), self, G_CONNECT_SWAPPED);
  }
  look_soon(self);
}

GtkWidget *pn_file_banner_new(PnDocument *document) {
  PnFileBanner *self = g_object_new(PN_TYPE_FILE_BANNER, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_object(document, "notify::title", G_CALLBACK(on_origin_changed), self, G_CONNECT_SWAPPED);
  on_origin_changed(self);
  return GTK_WIDGET(self);
}

/* Monitors miss changes on network drives and behind links. */
static void pn_file_banner_root(GtkWidget *widget) {
  GTK_WIDGET_CLASS(pn_file_banner_parent_class)->root(widget);
  g_signal_connect_object(gtk_widget_get_root(widget), "notify::is-active", G_CALLBACK(look_soon), widget,
                          G_CONNECT_SWAPPED);
}

static void pn_file_banner_finalize(GObject *object) {
  PnFileBanner *self = PN_FILE_BANNER(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_clear_object(&self->monitor);
  g_clear_object(&self->watched);
  g_object_unref(self->document);
  g_strfreev(self->notes);
  g_free(self->known);
  G_OBJECT_CLASS(pn_file_banner_parent_class)->finalize(object);
}

static void pn_file_banner_class_init(PnFileBannerClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_file_banner_finalize;
  widget_class->root = pn_file_banner_root;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-file-banner.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnFileBanner, revealer);
  gtk_widget_class_bind_template_child(widget_class, PnFileBanner, label);
  gtk_widget_class_bind_template_child(widget_class, PnFileBanner, reload_button);
  gtk_widget_class_bind_template_child(widget_class, PnFileBanner, details_button);
  gtk_widget_class_bind_template_callback(widget_class, on_close);
  gtk_widget_class_bind_template_callback(widget_class, on_reload);
  gtk_widget_class_bind_template_callback(widget_class, on_details);
}

static void pn_file_banner_init(PnFileBanner *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
}
