/* The progress of a runner, with Cancel. */
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

#include <glib/gi18n.h>

/* Work that ends sooner shows nothing, so that nothing flickers during a drag. */
#define DELAY_MS 300
#define PULSE_MS 120

#define PN_TYPE_PROGRESS (pn_progress_get_type())
G_DECLARE_FINAL_TYPE(PnProgress, pn_progress, PN, PROGRESS, GtkBox)

struct _PnProgress {
  GtkBox parent_instance;
  GtkLabel *label;
  GtkProgressBar *bar;
  PnRunner *runner;
  guint timer;
};

G_DEFINE_FINAL_TYPE(PnProgress, pn_progress, GTK_TYPE_BOX)

static gboolean refresh(gpointer data) {
  PnProgress *self = data;
  g_autofree char *text = NULL;
  double fraction;
  g_object_get(self->runner, "text", &text, "fraction", &fraction, NULL);
  gtk_label_set_text(self->label, *text != '\0' ? text : _("Working…"));
  if (fraction >= 0)
    gtk_progress_bar_set_fraction(self->bar, fraction);
  else
    gtk_progress_bar_pulse(self->bar);
  return G_SOURCE_CONTINUE;
}

static gboolean appear(gpointer data) {
  PnProgress *self = data;
  refresh(self);
  self->timer = g_timeout_add(PULSE_MS, refresh, self);
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
  return G_SOURCE_REMOVE;
}

static void on_busy(PnProgress *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  if (pn_runner_is_busy(self->runner))
    self->timer = g_timeout_add(DELAY_MS, appear, self);
  else
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void on_cancel(GtkWidget *widget, const char *action, GVariant *parameter) {
  g_autoptr(PnRunner) runner = g_object_ref(PN_PROGRESS(widget)->runner);
  pn_runner_cancel(runner);
  g_signal_emit_by_name(runner, "cancelled");
}

static void pn_progress_dispose(GObject *object) {
  PnProgress *self = PN_PROGRESS(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_clear_object(&self->runner);
  G_OBJECT_CLASS(pn_progress_parent_class)->dispose(object);
}

static void pn_progress_class_init(PnProgressClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_progress_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-progress.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnProgress, label);
  gtk_widget_class_bind_template_child(widget_class, PnProgress, bar);
  gtk_widget_class_install_action(widget_class, "progress.cancel", NULL, on_cancel);
}

static void pn_progress_init(PnProgress *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *pn_progress_new(PnRunner *runner) {
  PnProgress *self = g_object_new(PN_TYPE_PROGRESS, NULL);
  self->runner = g_object_ref(runner);
  g_signal_connect_object(runner, "notify::busy", G_CALLBACK(on_busy), self, G_CONNECT_SWAPPED);
  on_busy(self);
  return GTK_WIDGET(self);
}
