#include "app/edit/pn-edit.h"
#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

#define PN_TYPE_NOTE_EDITOR (pn_note_editor_get_type())
G_DECLARE_FINAL_TYPE(PnNoteEditor, pn_note_editor, PN, NOTE_EDITOR, GtkTextView)

struct _PnNoteEditor {
  GtkTextView parent_instance;
  PnDocument *document;
  GHashTable *ids;
};

G_DEFINE_FINAL_TYPE(PnNoteEditor, pn_note_editor, GTK_TYPE_TEXT_VIEW)

static void refresh(PnNoteEditor *self) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self));
  g_autoptr(GPtrArray) notes = pn_ids_resolve(self->ids, pn_document_get_net(self->document));
  if (notes->len == 0 || gtk_text_buffer_get_modified(buffer))
    return;
  const char *text = pn_element_get(notes->pdata[0], PN_FIELD_TEXT);
  g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
  gtk_text_buffer_set_text(buffer, valid, -1);
  gtk_text_buffer_set_modified(buffer, FALSE);
  g_signal_emit_by_name(self, "select-all", TRUE);
}

static void commit(PnNoteEditor *self) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self));
  if (!gtk_text_buffer_get_modified(buffer))
    return;
  gtk_text_buffer_set_modified(buffer, FALSE);
  g_autofree char *text = NULL;
  g_object_get(buffer, "text", &text, NULL);
  g_autoptr(GPtrArray) notes = pn_ids_resolve(self->ids, pn_document_begin(self->document));
  for (guint i = 0; i < notes->len; i++)
    pn_element_set(notes->pdata[i], PN_FIELD_TEXT, g_strstrip(text));
  pn_document_commit(self->document);
}

static void on_commit_action(GtkWidget *widget, const char *name, GVariant *parameter) {
  commit(PN_NOTE_EDITOR(widget));
}

/* Shift and Enter begins a new line. */
static gboolean on_key(PnNoteEditor *self, guint key, guint code, GdkModifierType modifiers) {
  if ((key != GDK_KEY_Return && key != GDK_KEY_KP_Enter && key != GDK_KEY_Escape) ||
      modifiers & GDK_SHIFT_MASK)
    return GDK_EVENT_PROPAGATE;
  commit(self);
  return gtk_widget_activate_action(GTK_WIDGET(self), "form.done", NULL);
}

GtkWidget *pn_note_editor_new(PnDocument *document, GHashTable *ids) {
  PnNoteEditor *self = g_object_new(PN_TYPE_NOTE_EDITOR, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab",
                                    FALSE, "tooltip-text", _("Shift+Enter begins a new line"), NULL);
  self->document = g_object_ref(document);
  self->ids = g_hash_table_ref(ids);
  pn_widget_set_label(GTK_WIDGET(self), _("Note"));
  refresh(self);
  GtkEventController *focus = gtk_event_controller_focus_new(), *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(GTK_WIDGET(self), focus);
  gtk_widget_add_controller(GTK_WIDGET(self), keys);
  g_signal_connect_object(document, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self, "hscrollbar-policy", GTK_POLICY_NEVER,
                      "min-content-height", 110, NULL);
}

static void pn_note_editor_finalize(GObject *object) {
  g_object_unref(PN_NOTE_EDITOR(object)->document);
  g_hash_table_unref(PN_NOTE_EDITOR(object)->ids);
  G_OBJECT_CLASS(pn_note_editor_parent_class)->finalize(object);
}

static void pn_note_editor_class_init(PnNoteEditorClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = pn_note_editor_finalize;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "field.commit", NULL, on_commit_action);
}

static void pn_note_editor_init(PnNoteEditor *self) {
}
