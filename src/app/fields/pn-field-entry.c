#include "app/fields/pn-field-entry.h"

#include "app/edit/pn-edit.h"
#include "app/widgets/pn-shortcuts.h"
#include "app/widgets/pn-widgets.h"
#include "expression/pn-name.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>
#include <locale.h>

struct _PnFieldEntry {
  GtkEntry parent_instance;
  PnDocument *document;
  GHashTable *ids;
  PnField field;
  gboolean typed, refreshing;
  GtkWidget *message, *message_label, *define_button;
  char *undefined;
};

G_DEFINE_FINAL_TYPE(PnFieldEntry, pn_field_entry, GTK_TYPE_ENTRY)

static const PnElement *get_any_element(PnFieldEntry *self) {
  GHashTableIter iter;
  gpointer id;
  const PnElement *element = NULL;
  for (g_hash_table_iter_init(&iter, self->ids); !element && g_hash_table_iter_next(&iter, &id, NULL);)
    element = pn_net_lookup(pn_document_get_net(self->document), id);
  return element;
}

/* As it is to be stored. */
static char *read_text(PnFieldEntry *self) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self))));
  if (self->field == PN_FIELD_SERVERS && (g_str_equal(text, "∞") || g_str_equal(text, "inf")))
    return g_strdup(PN_INFINITE_SERVERS);
  if (!pn_field_is_expression(self->field))
    return g_steal_pointer(&text);
  return pn_expr_normalise_commas(text, g_str_equal(localeconv()->decimal_point, ","));
}

static gboolean check(PnFieldEntry *self) {
  const PnNet *net = pn_document_get_net(self->document);
  const PnElement *element = get_any_element(self);
  g_autofree char *text = read_text(self);
  g_autoptr(GError) error = NULL;
  if (element)
    pn_check_field(net, pn_document_get_scope(self->document), element, self->field, text, &error);
  g_free(self->undefined);
  self->undefined = error && pn_field_is_expression(self->field) ? pn_text_find_undefined(net, text) : NULL;
  pn_widget_set_class(GTK_WIDGET(self), "error", error != NULL);
  gtk_accessible_update_state(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_STATE_INVALID,
                              error ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 error ? error->message : "", -1);
  gtk_label_set_label(GTK_LABEL(self->message_label), error ? error->message : "");
  gtk_widget_set_visible(self->message, error != NULL);
  gtk_widget_set_visible(self->define_button, self->undefined && !pn_document_get_text(self->document));
  return error == NULL;
}

static void refresh(PnFieldEntry *self) {
  g_autoptr(GPtrArray) elements = pn_ids_resolve(self->ids, pn_document_get_net(self->document));
  if (elements->len == 0)
    return;
  const PnElement *first = elements->pdata[0];
  const char *text =
      self->field == PN_FIELD_NAME ? pn_element_get_name(first) : pn_element_get(first, self->field);
  gboolean mixed = FALSE;
  for (guint i = 1; i < elements->len; i++)
    mixed |= g_strcmp0(pn_element_get(elements->pdata[i], self->field), text) != 0;
  /* Without a label, each transition goes by its own name. */
  mixed |= self->field == PN_FIELD_LABEL && !text && elements->len > 1;
  const char *fallback =
      self->field == PN_FIELD_LABEL ? pn_element_get_name(first) : pn_field_get_default(self->field);
  gtk_entry_set_placeholder_text(GTK_ENTRY(self), mixed      ? _("Mixed")
                                                  : fallback ? fallback
                                                             : C_("value of a field", "None"));
  text = text && !mixed ? text : "";
  self->refreshing = TRUE;
  if (!self->typed && !g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self))))
    gtk_editable_set_text(GTK_EDITABLE(self), text);
  self->refreshing = FALSE;
  check(self);
}

static void store(PnFieldEntry *self, PnNet *net) {
  g_autofree char *text = read_text(self);
  g_autoptr(GPtrArray) elements = pn_ids_resolve(self->ids, net);
  for (guint i = 0; i < elements->len; i++)
    if (self->field != PN_FIELD_NAME || !g_str_equal(text, pn_element_get_name(elements->pdata[i])))
      pn_edit_set_field(net, elements->pdata[i], self->field, text);
}

/* A faulty expression is kept, since what it lacks may come next. A faulty name is not. */
static void commit(PnFieldEntry *self) {
  const PnElement *element = self->typed && self->message ? get_any_element(self) : NULL;
  if (!element)
    return;
  self->typed = FALSE;
  if (pn_document_get_text(self->document)) {
    g_autofree char *text = read_text(self);
    if (check(self))
      pn_document_set_parameter(self->document, pn_element_get_name(element), text, TRUE);
  } else if (self->field != PN_FIELD_NAME || check(self)) {
    store(self, pn_document_begin(self->document));
    pn_document_commit(self->document);
  }
  refresh(self);
}

static void on_define(PnFieldEntry *self) {
  g_autofree char *name = g_strdup(self->undefined);
  gtk_widget_grab_focus(GTK_WIDGET(self));
  PnNet *net = pn_document_begin(self->document);
  if (self->typed)
    store(self, net);
  self->typed = FALSE;
  pn_edit_define(net, PN_KIND_PARAMETER, name, self->field == PN_FIELD_PROBABILITY ? "0.5" : "1");
  pn_document_commit(self->document);
}

static void on_typed(PnFieldEntry *self) {
  if (self->refreshing || !self->message)
    return;
  self->typed = TRUE;
  check(self);
}

static void on_activate(PnFieldEntry *self) {
  gboolean valid = check(self);
  if (valid || self->field != PN_FIELD_NAME)
    commit(self);
  if (valid)
    gtk_widget_activate_action(GTK_WIDGET(self), "form.done", NULL);
  else
    gtk_widget_error_bell(GTK_WIDGET(self));
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data) {
  PN_FIELD_ENTRY(widget)->typed = FALSE;
  refresh(PN_FIELD_ENTRY(widget));
  return gtk_widget_activate_action(widget, "form.done", NULL);
}

static void on_commit_action(GtkWidget *widget, const char *name, GVariant *parameter) {
  commit(PN_FIELD_ENTRY(widget));
}

static void on_infinite(PnFieldEntry *self) {
  gboolean infinite = g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self)), PN_INFINITE_SERVERS);
  gtk_editable_set_text(GTK_EDITABLE(self), infinite ? "" : PN_INFINITE_SERVERS);
  commit(self);
}

static void add_message(PnFieldEntry *self, GtkBox *row) {
  self->message = g_object_ref_sink(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  self->message_label = pn_text_new("", "error");
  self->define_button =
      g_object_new(GTK_TYPE_BUTTON, "label", _("Define"), "tooltip-text", _("Add it as a parameter"),
                   "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
  g_object_set(self->message_label, "hexpand", TRUE, "width-chars", 8, "max-width-chars", 8, NULL);
  gtk_widget_add_css_class(self->message, "field-message");
  gtk_box_append(GTK_BOX(self->message), self->message_label);
  gtk_box_append(GTK_BOX(self->message), self->define_button);
  gtk_box_append(row, self->message);
  g_signal_connect_object(self->define_button, "clicked", G_CALLBACK(on_define), self, G_CONNECT_SWAPPED);
}

GtkWidget *pn_field_entry_new(PnDocument *document, GHashTable *ids, PnField field, GtkBox *row) {
  PnFieldEntry *self = g_object_new(PN_TYPE_FIELD_ENTRY, "hexpand", TRUE, "width-chars", 3, "max-width-chars",
                                    3, "enable-undo", FALSE, NULL);
  self->document = g_object_ref(document);
  self->ids = g_hash_table_ref(ids);
  self->field = field;
  g_autofree char *title = pn_capitalise(pn_field_get_title(field));
  pn_widget_set_label(GTK_WIDGET(self), title);
  add_message(self, row);
  if (field == PN_FIELD_SERVERS)
    g_object_set(self, "secondary-icon-name", "pn-infinite-symbolic", "secondary-icon-tooltip-text",
                 _("Infinitely many"), NULL);
  refresh(self);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), self);
  gtk_widget_add_controller(GTK_WIDGET(self), focus);
  g_object_connect(self, "signal::changed", on_typed, NULL, "signal::activate", on_activate, NULL,
                   "signal::icon-release", on_infinite, NULL, NULL);
  g_signal_connect_object(document, "revised", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  /* Undo is the document's here, and takes back what was typed. */
  static const PnShortcut keys[] = {
      {"<Control>z", "win.undo"}, {"<Control><Shift>z|<Control>y", "win.redo"}, {NULL}};
  gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(pn_shortcuts_add(GTK_WIDGET(self), keys)),
                                             GTK_PHASE_CAPTURE);
  return GTK_WIDGET(self);
}

typedef struct {
  const char *id;
  PnField field;
} Wanted;

static gboolean is_wanted(GtkWidget *widget, gconstpointer data) {
  const Wanted *wanted = data;
  if (!PN_IS_FIELD_ENTRY(widget))
    return GTK_IS_TEXT_VIEW(widget);
  PnFieldEntry *entry = PN_FIELD_ENTRY(widget);
  return (wanted->field == PN_N_FIELDS || wanted->field == entry->field) &&
         (!wanted->id || g_hash_table_contains(entry->ids, wanted->id));
}

gboolean pn_fields_focus(GtkWidget *root, const char *id, PnField field) {
  GtkWidget *editor = pn_widget_search(root, is_wanted, &(Wanted){id, field});
  return editor && gtk_widget_grab_focus(editor);
}

void pn_fields_commit(GtkWidget *widget) {
  GtkWidget *focus = gtk_widget_get_root(widget) ? gtk_root_get_focus(gtk_widget_get_root(widget)) : NULL;
  if (focus)
    gtk_widget_activate_action(focus, "field.commit", NULL);
}

static void pn_field_entry_dispose(GObject *object) {
  PnFieldEntry *self = PN_FIELD_ENTRY(object);
  g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->message);
  G_OBJECT_CLASS(pn_field_entry_parent_class)->dispose(object);
}

static void pn_field_entry_finalize(GObject *object) {
  PnFieldEntry *self = PN_FIELD_ENTRY(object);
  g_object_unref(self->document);
  g_hash_table_unref(self->ids);
  g_free(self->undefined);
  G_OBJECT_CLASS(pn_field_entry_parent_class)->finalize(object);
}

static void pn_field_entry_class_init(PnFieldEntryClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = pn_field_entry_dispose;
  G_OBJECT_CLASS(klass)->finalize = pn_field_entry_finalize;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "field.commit", NULL, on_commit_action);
  gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, on_escape, NULL);
}

static void pn_field_entry_init(PnFieldEntry *self) {
}
