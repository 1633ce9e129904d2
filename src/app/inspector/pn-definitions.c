#include "app/inspector/pn-definitions.h"

#include "app/edit/pn-edit.h"
#include "app/fields/pn-field-entry.h"
#include "app/inspector/pn-parameter-slider.h"
#include "app/widgets/pn-widgets.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

/* Rows are made in batches, so that a net with hundreds opens at once. */
#define BATCH 20

struct _PnDefinitions {
  GtkBox parent_instance;
  PnDocument *document;
  PnKind kind;
  GtkWidget *list, *hint, *add_button, *more_button;
  GPtrArray *shown; /* the ids of the rows */
  guint limit, sync;
};

G_DEFINE_FINAL_TYPE(PnDefinitions, pn_definitions, GTK_TYPE_BOX)

static void on_remove(GtkWidget *button, PnDefinitions *self) {
  gtk_widget_grab_focus(self->add_button);
  pn_edit_delete(pn_document_begin(self->document), g_object_get_data(G_OBJECT(button), "ids"));
  pn_document_commit(self->document);
}

static GtkWidget *remove_button_new(PnDefinitions *self, GHashTable *ids) {
  GtkWidget *button = pn_icon_button_new("user-trash-symbolic", _("Delete"));
  g_object_set_data_full(G_OBJECT(button), "ids", g_hash_table_ref(ids), (GDestroyNotify)g_hash_table_unref);
  g_signal_connect(button, "clicked", G_CALLBACK(on_remove), self);
  gtk_widget_set_visible(button, !pn_document_get_text(self->document));
  return button;
}

static void leave_to_text(GtkWidget *entry) {
  gtk_editable_set_editable(GTK_EDITABLE(entry), FALSE);
  gtk_widget_add_css_class(entry, "read-only");
  gtk_widget_set_tooltip_text(entry, _("Change it in the text"));
}

static void add_row(PnDefinitions *self, const char *id) {
  g_autoptr(GHashTable) ids = pn_ids_new_one(id);
  g_ptr_array_add(self->shown, g_strdup(id));
  gboolean is_parameter = self->kind == PN_KIND_PARAMETER, own = !pn_document_get_text(self->document);
  GtkBox *row = pn_boxed_list_add_row(self->list),
         *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
  gtk_box_append(row, GTK_WIDGET(line));
  GtkWidget *name = pn_field_entry_new(self->document, ids, PN_FIELD_NAME, row);
  GtkWidget *value = pn_field_entry_new(self->document, ids, PN_FIELD_VALUE, row);
  gtk_widget_add_css_class(name, "definition-name");
  if (!own)
    leave_to_text(name);
  if (!own && !is_parameter)
    leave_to_text(value);
  gtk_box_append(line, name);
  if (is_parameter) {
    gtk_box_append(line, value);
    gtk_box_append(row, pn_parameter_slider_new(self->document, id));
  } else {
    gtk_box_insert_child_after(row, value, GTK_WIDGET(line));
  }
  gtk_box_append(line, remove_button_new(self, ids));
}

static void drop_rows_from(PnDefinitions *self, guint index) {
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), (int)index));)
    gtk_list_box_remove(GTK_LIST_BOX(self->list), GTK_WIDGET(row));
  g_ptr_array_set_size(self->shown, (int)index);
}

static void sync_rows(PnDefinitions *self) {
  const PnNet *net = pn_document_get_net(self->document);
  guint count = 0;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const char *id = pn_element_get_id(pn_net_get(net, i));
    if (pn_element_get_kind(pn_net_get(net, i)) != self->kind || count++ >= self->limit)
      continue;
    if (count > self->shown->len || !g_str_equal(id, self->shown->pdata[count - 1])) {
      drop_rows_from(self, count - 1);
      add_row(self, id);
    }
  }
  drop_rows_from(self, MIN(count, self->limit));
  gtk_widget_set_visible(self->list, count > 0);
  gtk_widget_set_visible(self->hint, count == 0);
  gtk_widget_set_visible(self->more_button, count > self->limit);
}

static gboolean on_idle(gpointer self) {
  PN_DEFINITIONS(self)->sync = 0;
  sync_rows(self);
  return G_SOURCE_REMOVE;
}

/* Not at once: the change may come from one of the rows. */
static void on_revised(PnDefinitions *self) {
  if (self->sync == 0)
    self->sync = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
}

static void on_more(PnDefinitions *self) {
  self->limit += BATCH;
  sync_rows(self);
}

void pn_definitions_reveal(PnDefinitions *self, const char *id) {
  const PnNet *net = pn_document_get_net(self->document);
  guint count = 0;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    count += pn_element_get_kind(element) == self->kind;
    if (pn_element_get_kind(element) == self->kind && g_str_equal(pn_element_get_id(element), id))
      self->limit = MAX(self->limit, count);
  }
  sync_rows(self);
}

static char *suggest_measure(const PnNet *net) {
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    if (pn_element_get_kind(pn_net_get(net, i)) == PN_KIND_PLACE) {
      g_autofree char *name = pn_name_quote(pn_element_get_name(pn_net_get(net, i)));
      return g_strdup_printf("P(#%s > 0)", name);
    }
  }
  return g_strdup("P(dead)");
}

static void on_add(PnDefinitions *self) {
  pn_fields_commit(GTK_WIDGET(self));
  PnNet *net = pn_document_begin(self->document);
  gboolean is_parameter = self->kind == PN_KIND_PARAMETER;
  g_autofree char *value = is_parameter ? g_strdup("1") : suggest_measure(net);
  const PnElement *element = pn_edit_define(net, self->kind, is_parameter ? "x1" : "m1", value);
  pn_document_commit(self->document);
  pn_definitions_reveal(self, pn_element_get_id(element));
  pn_fields_focus(self->list, pn_element_get_id(element), PN_FIELD_NAME);
}

GtkWidget *pn_definitions_new(PnDocument *document, PnKind kind) {
  PnDefinitions *self =
      g_object_new(PN_TYPE_DEFINITIONS, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
  gboolean parameters = kind == PN_KIND_PARAMETER, own = !pn_document_get_text(document);
  self->document = g_object_ref(document);
  self->kind = kind;
  self->list = pn_boxed_list_new();
  self->hint = pn_text_new(!own         ? C_("parameters or measures", "None")
                           : parameters ? _("Named numbers for rates and tokens, to drag and to sweep.")
                                        : _("Quantities to compute, such as P(#p1 > 0) or throughput(t1)."),
                           "dim-label");
  self->add_button =
      pn_icon_button_new("list-add-symbolic", parameters ? _("Add Parameter") : _("Add Measure"));
  self->more_button = gtk_button_new_with_label(_("Show More"));
  GtkWidget *header = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
            *title = pn_text_new(parameters ? _("Parameters") : _("Measures"), "heading");
  pn_widget_set_label(self->list, gtk_label_get_label(GTK_LABEL(title)));
  gtk_widget_set_hexpand(title, TRUE);
  gtk_widget_set_size_request(header, -1, 28);
  gtk_widget_set_visible(self->add_button, own);
  gtk_box_append(GTK_BOX(header), title);
  gtk_box_append(GTK_BOX(header), self->add_button);
  GtkWidget *parts[] = {header, self->list, self->hint, self->more_button};
  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    gtk_box_append(GTK_BOX(self), parts[i]);
  g_signal_connect_swapped(self->add_button, "clicked", G_CALLBACK(on_add), self);
  g_signal_connect_swapped(self->more_button, "clicked", G_CALLBACK(on_more), self);
  g_signal_connect_object(document, "revised", G_CALLBACK(on_revised), self, G_CONNECT_SWAPPED);
  sync_rows(self);
  return GTK_WIDGET(self);
}

static void pn_definitions_finalize(GObject *object) {
  PnDefinitions *self = PN_DEFINITIONS(object);
  g_clear_handle_id(&self->sync, g_source_remove);
  g_object_unref(self->document);
  g_ptr_array_unref(self->shown);
  G_OBJECT_CLASS(pn_definitions_parent_class)->finalize(object);
}

static void pn_definitions_class_init(PnDefinitionsClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = pn_definitions_finalize;
}

static void pn_definitions_init(PnDefinitions *self) {
  self->shown = g_ptr_array_new_with_free_func(g_free);
  self->limit = BATCH;
}
