#include "app/inspector/pn-inspector.h"

#include "app/edit/pn-edit.h"
#include "app/fields/pn-element-form.h"
#include "app/fields/pn-field-entry.h"
#include "app/inspector/pn-definitions.h"
#include "app/inspector/pn-problem-list.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

/* While a rubber band sweeps, the form waits for the selection to settle. */
#define SETTLE_MS 120

#define PN_TYPE_INSPECTOR (pn_inspector_get_type())
G_DECLARE_FINAL_TYPE(PnInspector, pn_inspector, PN, INSPECTOR, GtkBox)

struct _PnInspector {
  GtkBox parent_instance;
  PnCanvas *canvas;
  PnDocument *document;
  GtkWidget *form, *parameters, *measures;
  guint settle;

  GtkBox *content;
  GtkWidget *net_group, *arrange_group;
  GtkDropDown *timing;
  GtkLabel *timing_description;
};

G_DEFINE_FINAL_TYPE(PnInspector, pn_inspector, GTK_TYPE_BOX)

static PnTiming get_timing(PnInspector *self) {
  return pn_net_get_timing(pn_document_get_net(self->document));
}

static void show_timing(PnInspector *self) {
  gtk_drop_down_set_selected(self->timing, get_timing(self));
  gtk_label_set_label(self->timing_description, pn_timing_get_description(get_timing(self)));
}

static void on_timing_answer(GtkWidget *widget, guint answer, gpointer timing) {
  PnInspector *self = PN_INSPECTOR(widget);
  if (answer == 1) {
    pn_edit_change_timing(pn_document_begin(self->document), GPOINTER_TO_UINT(timing));
    pn_document_commit(self->document);
  }
  show_timing(self);
}

static void on_timing_chosen(PnInspector *self) {
  PnTiming timing = gtk_drop_down_get_selected(self->timing);
  if (timing == get_timing(self))
    return;
  g_auto(GStrv) losses = pn_edit_list_timing_losses(pn_document_get_net(self->document), timing);
  if (!losses[0]) {
    on_timing_answer(GTK_WIDGET(self), 1, GUINT_TO_POINTER(timing));
    return;
  }
  pn_dialog_ask(GTK_WIDGET(self), _("Change the Timing?"),
                _("Not everything carries over. You can undo the change."),
                pn_bullets_new((const char *const *)losses),
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("C_hange"), PN_ANSWER_SUGGESTED}, {NULL}},
                on_timing_answer, GUINT_TO_POINTER(timing), NULL);
}

static gboolean show_selection(gpointer data) {
  PnInspector *self = data;
  GHashTable *selection = pn_canvas_get_selection(self->canvas);
  gboolean selected = g_hash_table_size(selection) > 0;
  self->settle = 0;
  pn_element_form_show(PN_ELEMENT_FORM(self->form), selection);
  gtk_widget_set_visible(self->form, selected);
  gtk_widget_set_visible(self->net_group, !selected);
  gtk_widget_set_visible(self->measures, !selected);
  gtk_widget_set_visible(self->arrange_group,
                         g_action_group_get_action_enabled(pn_canvas_get_actions(self->canvas), "align"));
  return G_SOURCE_REMOVE;
}

static void on_selection_changed(PnInspector *self) {
  g_clear_handle_id(&self->settle, g_source_remove);
  self->settle = g_timeout_add_full(
      G_PRIORITY_HIGH_IDLE, g_hash_table_size(pn_canvas_get_selection(self->canvas)) > 1 ? SETTLE_MS : 0,
      show_selection, self, NULL);
}

static void on_problem_chosen(PnInspector *self, const char *id, int field) {
  const PnElement *element = pn_net_lookup(pn_document_get_net(self->document), id);
  if (!element)
    return;
  pn_canvas_select(self->canvas, pn_element_get_kind(element) >= PN_KIND_PARAMETER ? NULL : id);
  pn_canvas_reveal(self->canvas, id);
  g_clear_handle_id(&self->settle, g_source_remove);
  show_selection(self);
  pn_definitions_reveal(PN_DEFINITIONS(self->parameters), id);
  pn_definitions_reveal(PN_DEFINITIONS(self->measures), id);
  if (field == PN_N_FIELDS || !pn_fields_focus(GTK_WIDGET(self->content), id, field))
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

GtkWidget *pn_inspector_new(PnCanvas *canvas) {
  PnInspector *self = g_object_new(PN_TYPE_INSPECTOR, NULL);
  self->canvas = g_object_ref(canvas);
  self->document = pn_canvas_get_document(canvas);
  self->form = pn_element_form_new(self->document);
  self->parameters = pn_definitions_new(self->document, PN_KIND_PARAMETER);
  self->measures = pn_definitions_new(self->document, PN_KIND_MEASURE);
  gtk_box_insert_child_after(self->content, self->form, self->arrange_group);
  gtk_box_append(self->content, self->parameters);
  gtk_box_append(self->content, self->measures);
  GtkWidget *problems = pn_problem_list_new(canvas);
  gtk_box_append(GTK_BOX(self), problems);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", pn_canvas_get_actions(canvas));

  g_autoptr(GtkStringList) timings = gtk_string_list_new(NULL);
  for (PnTiming timing = 0; timing <= PN_TIMING_DISCRETE_WEIGHTED; timing++)
    gtk_string_list_append(timings, pn_timing_get_title(timing));
  gtk_drop_down_set_model(self->timing, G_LIST_MODEL(timings));
  gtk_widget_set_sensitive(GTK_WIDGET(self->timing), !pn_document_get_text(self->document));
  show_timing(self);
  show_selection(self);
  g_signal_connect_object(self->timing, "notify::selected", G_CALLBACK(on_timing_chosen), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(problems, "chosen", G_CALLBACK(on_problem_chosen), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->form, "done", G_CALLBACK(gtk_widget_grab_focus), canvas, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->document, "revised", G_CALLBACK(show_timing), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(canvas, "selection-changed", G_CALLBACK(on_selection_changed), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void pn_inspector_finalize(GObject *object) {
  PnInspector *self = PN_INSPECTOR(object);
  g_clear_handle_id(&self->settle, g_source_remove);
  g_object_unref(self->canvas);
  G_OBJECT_CLASS(pn_inspector_parent_class)->finalize(object);
}

static void pn_inspector_class_init(PnInspectorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_inspector_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-inspector.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnInspector, content);
  gtk_widget_class_bind_template_child(widget_class, PnInspector, net_group);
  gtk_widget_class_bind_template_child(widget_class, PnInspector, arrange_group);
  gtk_widget_class_bind_template_child(widget_class, PnInspector, timing);
  gtk_widget_class_bind_template_child(widget_class, PnInspector, timing_description);
}

static void pn_inspector_init(PnInspector *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
}
