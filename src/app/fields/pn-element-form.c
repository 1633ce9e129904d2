#include "app/fields/pn-element-form.h"

#include "app/edit/pn-edit.h"
#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-widgets.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

#define N_DRAWN_KINDS (PN_KIND_NOTE + 1)

struct _PnElementForm {
  GtkBox parent_instance;
  PnDocument *document;
  GHashTable *ids;
  char *outline; /* what the rows were made for */
  guint rebuild;
};

G_DEFINE_FINAL_TYPE(PnElementForm, pn_element_form, GTK_TYPE_BOX)

/* What a row's button does. */
typedef struct {
  PnElementForm *form;
  GHashTable *ids;
  PnKind kind;
  int change;
} Deed;

static void deed_free(gpointer deed, GClosure *closure) {
  g_hash_table_unref(((Deed *)deed)->ids);
  g_free(deed);
}

static void on_deed(GtkButton *button, const Deed *deed) {
  PnDocument *document = deed->form->document;
  pn_fields_commit(GTK_WIDGET(button));
  PnNet *net = pn_document_begin(document);
  if (deed->change != 0)
    pn_edit_count(net, deed->ids, deed->change);
  else
    pn_edit_convert(net, deed->ids, deed->kind);
  pn_document_commit(document);
}

static void add_deed(GtkWidget *box, GtkWidget *button, Deed deed) {
  g_hash_table_ref(deed.ids);
  g_signal_connect_data(button, "clicked", G_CALLBACK(on_deed), g_memdup2(&deed, sizeof deed), deed_free,
                        G_CONNECT_DEFAULT);
  gtk_box_append(GTK_BOX(box), button);
}

static void add_stepper(PnElementForm *self, GtkWidget *line, GHashTable *ids, int change) {
  GtkWidget *button = change > 0 ? pn_icon_button_new("list-add-symbolic", _("One More"))
                                 : pn_icon_button_new("list-remove-symbolic", _("One Less"));
  gtk_widget_set_focusable(button, FALSE);
  add_deed(line, button, (Deed){self, ids, .change = change});
}

static const char *explain(PnField field) {
  switch (field) {
  case PN_FIELD_LABEL:
    return _("The action that an observer sees: a, tau, or a|^b");
  case PN_FIELD_RATE:
  case PN_FIELD_FLOW:
  case PN_FIELD_PROBABILITY:
    return _("A number, or an expression over parameters and tokens such as mu * #p1");
  case PN_FIELD_GUARD:
    return _("A condition for firing, such as #p1 > 2");
  default:
    return NULL;
  }
}

static void add_field(PnElementForm *self, GtkWidget *list, GtkSizeGroup *titles, GHashTable *ids,
                      PnKind kind, PnField field) {
  GtkBox *row = pn_boxed_list_add_row(list);
  if (field == PN_FIELD_TEXT) {
    gtk_box_append(row, pn_note_editor_new(self->document, ids));
    return;
  }
  g_autofree char *text = pn_capitalise(pn_field_get_title(field));
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *title =
      g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "margin-start", 4, "margin-end", 10, NULL);
  gtk_size_group_add_widget(titles, title);
  gtk_widget_set_tooltip_text(line, explain(field));
  gtk_box_append(row, line);
  gtk_box_append(GTK_BOX(line), title);
  gtk_box_append(GTK_BOX(line), pn_field_entry_new(self->document, ids, field, row));
  if (field == PN_FIELD_TOKENS || (field == PN_FIELD_WEIGHT && pn_kind_is_arc(kind))) {
    add_stepper(self, line, ids, -1);
    add_stepper(self, line, ids, 1);
  }
}

static void add_kind_switch(PnElementForm *self, GHashTable *ids, const PnElement *element) {
  PnKind kind = pn_element_get_kind(element);
  gboolean is_arc = pn_kind_is_arc(kind);
  const PnKind kinds[] = {is_arc ? PN_KIND_ARC : PN_KIND_TIMED,
                          is_arc ? PN_KIND_INHIBITOR : PN_KIND_IMMEDIATE};
  const char *labels[] = {is_arc ? _("Ordinary") : _("Timed"), is_arc ? _("Inhibitor") : _("Immediate")};
  if (!pn_edit_can_convert(pn_document_get_net(self->document), element, kinds[kind == kinds[0]]))
    return;
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "css-classes",
                                (const char *[]){"linked", "horizontal", NULL}, NULL);
  for (guint i = 0; i < 2; i++)
    add_deed(box,
             g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", labels[i], "group",
                          gtk_widget_get_first_child(box), "active", kind == kinds[i], NULL),
             (Deed){self, ids, kinds[i], 0});
  gtk_box_append(GTK_BOX(self), box);
}

static char *make_heading(PnKind kind, guint count) {
  g_autofree char *title = pn_capitalise(pn_kind_get_title(kind));
  return count == 1 ? g_steal_pointer(&title) : g_strdup_printf("%s × %u", title, count);
}

static void add_section(PnElementForm *self, GtkSizeGroup *titles, GHashTable *ids,
                        const PnElement *element) {
  PnKind kind = pn_element_get_kind(element);
  guint count = g_hash_table_size(ids);
  if (kind == PN_KIND_NOTE && count > 1)
    return;
  g_autofree char *heading = make_heading(kind, count);
  GtkWidget *label = pn_text_new(heading, "heading"), *list = pn_boxed_list_new();
  gtk_widget_set_margin_top(label, gtk_widget_get_first_child(GTK_WIDGET(self)) ? 12 : 0);
  pn_widget_set_label(list, heading);
  gtk_box_append(GTK_BOX(self), label);
  gtk_box_append(GTK_BOX(self), list);
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    if (pn_field_applies(field, kind, pn_net_get_timing(pn_document_get_net(self->document))) &&
        (field != PN_FIELD_NAME || count == 1))
      add_field(self, list, titles, ids, kind, field);
  add_kind_switch(self, ids, element);
}

static char *make_outline(PnElementForm *self, const GPtrArray *elements) {
  GString *outline =
      g_string_new(pn_timing_to_string(pn_net_get_timing(pn_document_get_net(self->document))));
  for (guint i = 0; i < elements->len; i++) {
    const char *source = pn_element_get_source(elements->pdata[i]);
    g_string_append_printf(outline, "\n%d %s %s", pn_element_get_kind(elements->pdata[i]),
                           pn_element_get_id(elements->pdata[i]), source ? source : "");
  }
  return g_string_free(outline, FALSE);
}

static gboolean rebuild(gpointer data) {
  PnElementForm *self = data;
  self->rebuild = 0;
  g_autoptr(GPtrArray) elements = pn_ids_resolve(self->ids, pn_document_get_net(self->document));
  g_autofree char *old = self->outline;
  self->outline = make_outline(self, elements);
  if (g_strcmp0(old, self->outline) == 0)
    return G_SOURCE_REMOVE;
  gboolean had_focus = gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL;
  if (had_focus)
    pn_fields_commit(GTK_WIDGET(self));
  pn_widget_remove_children(GTK_WIDGET(self));
  g_autoptr(GtkSizeGroup) titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  for (PnKind kind = 0; kind < N_DRAWN_KINDS; kind++) {
    g_autoptr(GHashTable) ids = pn_ids_new();
    const PnElement *example = NULL;
    for (guint i = 0; i < elements->len; i++) {
      if (pn_element_get_kind(elements->pdata[i]) == kind) {
        example = elements->pdata[i];
        g_hash_table_add(ids, g_strdup(pn_element_get_id(example)));
      }
    }
    if (example)
      add_section(self, titles, ids, example);
  }
  if (had_focus)
    pn_fields_focus(GTK_WIDGET(self), NULL, PN_N_FIELDS);
  return G_SOURCE_REMOVE;
}

/* Not at once: the change may come from one of the rows. */
static void on_revised(PnElementForm *self) {
  if (self->rebuild == 0)
    self->rebuild = g_idle_add_full(G_PRIORITY_HIGH_IDLE, rebuild, self, NULL);
}

void pn_element_form_show(PnElementForm *self, GHashTable *ids) {
  g_hash_table_remove_all(self->ids);
  pn_ids_add_all(self->ids, ids);
  g_clear_handle_id(&self->rebuild, g_source_remove);
  rebuild(self);
}

GtkWidget *pn_element_form_new(PnDocument *document) {
  PnElementForm *self =
      g_object_new(PN_TYPE_ELEMENT_FORM, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_object(document, "revised", G_CALLBACK(on_revised), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void on_done(GtkWidget *widget, const char *name, GVariant *parameter) {
  g_signal_emit_by_name(widget, "done");
}

static void pn_element_form_finalize(GObject *object) {
  PnElementForm *self = PN_ELEMENT_FORM(object);
  g_clear_handle_id(&self->rebuild, g_source_remove);
  g_object_unref(self->document);
  g_hash_table_unref(self->ids);
  g_free(self->outline);
  G_OBJECT_CLASS(pn_element_form_parent_class)->finalize(object);
}

static void pn_element_form_class_init(PnElementFormClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = pn_element_form_finalize;
  g_signal_new("done", PN_TYPE_ELEMENT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "form.done", NULL, on_done);
}

static void pn_element_form_init(PnElementForm *self) {
  self->ids = pn_ids_new();
}
