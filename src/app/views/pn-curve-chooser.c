#include "app/views/pn-curve-chooser.h"

#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

/* More would make the list slow to open; searching finds the rest. */
#define MOST_ROWS 60

struct _PnCurveChooser {
  GtkPopover parent_instance;
  GtkEditable *search;
  GtkBox *list;
  GtkLabel *more;
  PnChart *chart;
};

G_DEFINE_FINAL_TYPE(PnCurveChooser, pn_curve_chooser, GTK_TYPE_POPOVER)

/* By id, since the plot may have been replaced while the list was open. */
static void on_toggled(PnCurveChooser *self, GtkCheckButton *check) {
  PnChart *chart = self->chart;
  for (guint i = 0; i < pn_chart_get_n_curves(chart); i++)
    if (g_strcmp0(pn_chart_get_id(chart, i), g_object_get_data(G_OBJECT(check), "curve")) == 0)
      pn_chart_set_shown(chart, i, gtk_check_button_get_active(check));
  g_signal_emit_by_name(self, "changed");
}

static void add_row(PnCurveChooser *self, guint curve) {
  const char *name = pn_chart_get_name(self->chart, curve);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_END, "max-width-chars", 48, NULL);
  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, "active",
                                  pn_chart_is_shown(self->chart, curve), NULL);
  pn_widget_set_label(check, name);
  g_object_set_data_full(G_OBJECT(check), "curve", g_strdup(pn_chart_get_id(self->chart, curve)), g_free);
  g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
  gtk_box_append(self->list, check);
}

static void fill(PnCurveChooser *self) {
  const PnChart *chart = self->chart;
  pn_widget_remove_children(GTK_WIDGET(self->list));
  g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(self->search), -1);
  guint n_found = 0, n_curves = pn_chart_get_n_curves(chart);
  /* In a list that is cut short, those on show come first. */
  for (guint pass = 0; pass < 2; pass++) {
    for (guint i = 0; i < n_curves; i++) {
      if (pass != (n_curves > MOST_ROWS && !pn_chart_is_shown(chart, i)))
        continue;
      g_autofree char *name = g_utf8_casefold(pn_chart_get_name(chart, i), -1);
      if (strstr(name, wanted) != NULL && n_found++ < MOST_ROWS)
        add_row(self, i);
    }
  }
  guint n_more = n_found > MOST_ROWS ? n_found - MOST_ROWS : 0;
  g_autofree char *more = g_strdup_printf(g_dngettext(NULL, "%u more…", "%u more…", n_more), n_more);
  gtk_label_set_text(self->more, n_more > 0 ? more : "");
}

static void on_reset(PnCurveChooser *self) {
  pn_chart_show_largest(self->chart);
  g_signal_emit_by_name(self, "changed");
  fill(self);
}

static void on_none(PnCurveChooser *self) {
  PnChart *chart = self->chart;
  for (guint i = 0; i < pn_chart_get_n_curves(chart); i++)
    if (pn_chart_is_shown(chart, i))
      pn_chart_set_shown(chart, i, FALSE);
  g_signal_emit_by_name(self, "changed");
  fill(self);
}

static void pn_curve_chooser_show(GtkWidget *widget) {
  fill(PN_CURVE_CHOOSER(widget));
  GTK_WIDGET_CLASS(pn_curve_chooser_parent_class)->show(widget);
}

static void pn_curve_chooser_class_init(PnCurveChooserClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->show = pn_curve_chooser_show;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-curve-chooser.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnCurveChooser, search);
  gtk_widget_class_bind_template_child(widget_class, PnCurveChooser, list);
  gtk_widget_class_bind_template_child(widget_class, PnCurveChooser, more);
  gtk_widget_class_bind_template_callback(widget_class, fill);
  gtk_widget_class_bind_template_callback(widget_class, on_reset);
  gtk_widget_class_bind_template_callback(widget_class, on_none);
  g_signal_new("changed", PN_TYPE_CURVE_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pn_curve_chooser_init(PnCurveChooser *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *pn_curve_chooser_new(PnChart *chart) {
  PnCurveChooser *self = g_object_new(PN_TYPE_CURVE_CHOOSER, NULL);
  self->chart = chart;
  return GTK_WIDGET(self);
}
