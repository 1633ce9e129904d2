#include "app/fields/pn-element-form.h"

#include "app/edit/pn-edit-arcs.h"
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

/* The selected elements of one kind and form. */
typedef struct {
  GHashTable *ids;
  PnKind kind;
  PnArcForm form;
} Section;

typedef void (*DeedFunc)(PnNet *net, GHashTable *ids, int value);

/* What a button does. */
typedef struct {
  PnDocument *document;
  GHashTable *ids;
  DeedFunc func;
  int value;
} Deed;

static void add_tokens(PnNet *net, GHashTable *ids, int change) {
  pn_edit_add_tokens(net, ids, change);
}

static void set_kind(PnNet *net, GHashTable *ids, int kind) {
  pn_edit_convert(net, ids, kind);
}

static void set_form(PnNet *net, GHashTable *ids, int form) {
  pn_edit_set_form(net, ids, form);
}

static void split(PnNet *net, GHashTable *ids, int value) {
  pn_edit_split(net, ids);
}

static void deed_free(gpointer deed, GClosure *closure) {
  g_hash_table_unref(((Deed *)deed)->ids);
  g_free(deed);
}

static void on_deed(GtkButton *button, const Deed *deed) {
  pn_fields_commit(GTK_WIDGET(button));
  deed->func(pn_document_begin(deed->document), deed->ids, deed->value);
  pn_document_commit(deed->document);
}

static void add_deed(GtkWidget *box, GtkWidget *button, Deed deed) {
  g_hash_table_ref(deed.ids);
  g_signal_connect_data(button, "clicked", G_CALLBACK(on_deed), g_memdup2(&deed, sizeof deed), deed_free,
                        G_CONNECT_DEFAULT);
  gtk_box_append(GTK_BOX(box), button);
}

/* An expression cannot be counted up, and needs the room. */
static void show_stepper(GtkEditable *entry, GtkWidget *button) {
  const char *text = gtk_editable_get_text(entry);
  gtk_widget_set_visible(button, text[strspn(text, "0123456789")] == '\0');
}

static void add_stepper(PnElementForm *self, GtkWidget *entry, const Section *section, int change) {
  GtkWidget *button = change > 0 ? pn_icon_button_new("list-add-symbolic", _("One More"))
                                 : pn_icon_button_new("list-remove-symbolic", _("One Less"));
  gtk_widget_set_focusable(button, FALSE);
  g_signal_connect_object(entry, "changed", G_CALLBACK(show_stepper), button, G_CONNECT_DEFAULT);
  show_stepper(GTK_EDITABLE(entry), button);
  add_deed(gtk_widget_get_parent(entry), button,
           (Deed){self->document, section->ids,
                  section->kind == PN_KIND_PLACE ? add_tokens : pn_edit_add_weight, change});
}

static const char *explain(PnField field, PnKind kind) {
  switch (field) {
  case PN_FIELD_WEIGHT:
    return pn_kind_is_arc(kind)
               ? _("A whole number, or an expression over parameters and tokens such as min(#p1, 2)")
               : NULL;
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

static void add_field(PnElementForm *self, GtkWidget *list, GtkSizeGroup *titles, const Section *section,
                      PnField field) {
  GtkBox *row = pn_boxed_list_add_row(list);
  if (field == PN_FIELD_TEXT) {
    gtk_box_append(row, pn_note_editor_new(self->document, section->ids));
    return;
  }
  g_autofree char *text = pn_capitalise(pn_field_get_title(field));
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *title =
      g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "margin-start", 4, "margin-end", 10, NULL);
  gtk_size_group_add_widget(titles, title);
  gtk_widget_set_tooltip_text(line, explain(field, section->kind));
  gtk_box_append(row, line);
  gtk_box_append(GTK_BOX(line), title);
  GtkWidget *entry = pn_field_entry_new(self->document, section->ids, field, row);
  gtk_box_append(GTK_BOX(line), entry);
  if (field == PN_FIELD_TOKENS || (field == PN_FIELD_WEIGHT && pn_kind_is_arc(section->kind))) {
    add_stepper(self, entry, section, -1);
    add_stepper(self, entry, section, 1);
  }
}

/* Each button does the deed with the next value. `labels` ends with NULL. */
static void add_switch(PnElementForm *self, const char *const *labels, int chosen, Deed deed) {
  GtkWidget *box =
      g_object_new(GTK_TYPE_BOX, "homogeneous", labels[2] == NULL, "hexpand", FALSE, "css-classes",
                   (const char *[]){"linked", "horizontal", "kind-switch", NULL}, NULL);
  for (; *labels; labels++, deed.value++)
    add_deed(box,
             g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", *labels, "hexpand", TRUE, "group",
                          gtk_widget_get_first_child(box), "active", deed.value == chosen, NULL),
             deed);
  gtk_box_append(GTK_BOX(self), box);
}

static void add_conversions(PnElementForm *self, const Section *section) {
  PnTiming timing = pn_net_get_timing(pn_document_get_net(self->document));
  if (section->kind == PN_KIND_IMMEDIATE ||
      (section->kind == PN_KIND_TIMED && pn_timing_has_kind(timing, PN_KIND_IMMEDIATE)))
    add_switch(self, (const char *[]){_("Timed"), _("Immediate"), NULL}, section->kind,
               (Deed){self->document, section->ids, set_kind, PN_KIND_TIMED});
  if (section->kind == PN_KIND_ARC || section->kind == PN_KIND_INHIBITOR)
    add_switch(self,
               (const char *[]){_("Ordinary"), _("Inhibitor"), C_("arc", "Reset"), C_("arc", "Read"), NULL},
               section->form, (Deed){self->document, section->ids, set_form, PN_FORM_ORDINARY});
  if (section->form == PN_FORM_READ)
    add_deed(GTK_WIDGET(self),
             g_object_new(GTK_TYPE_BUTTON, "label", _("Split into Two Arcs"), "tooltip-text",
                          _("So that each direction can have a weight of its own"), NULL),
             (Deed){self->document, section->ids, split});
}

static void add_section(PnElementForm *self, GtkSizeGroup *titles, const Section *section) {
  PnKind kind = section->kind;
  guint count = g_hash_table_size(section->ids) / (section->form == PN_FORM_READ ? 2 : 1);
  if (count == 0 || (kind == PN_KIND_NOTE && count > 1))
    return;
  g_autofree char *title = pn_capitalise(pn_arc_form_get_title(section->form, kind));
  g_autofree char *heading = count == 1 ? g_strdup(title) : g_strdup_printf("%s × %u", title, count);
  GtkWidget *label = pn_text_new(heading, "heading"), *list = pn_boxed_list_new();
  gtk_widget_set_margin_top(label, gtk_widget_get_first_child(GTK_WIDGET(self)) ? 12 : 0);
  pn_widget_set_label(list, heading);
  gtk_box_append(GTK_BOX(self), label);
  gtk_box_append(GTK_BOX(self), list);
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    if (pn_field_applies(field, kind, pn_net_get_timing(pn_document_get_net(self->document))) &&
        (field != PN_FIELD_NAME || count == 1))
      add_field(self, list, titles, section, field);
  add_conversions(self, section);
}

/* Both halves of each read arc among them, also of one that an edit has just made. */
static GPtrArray *list_elements(PnElementForm *self, GHashTable *halves) {
  const PnNet *net = pn_document_get_net(self->document);
  GHashTableIter iter;
  gpointer arc, half;
  for (g_hash_table_iter_init(&iter, halves); g_hash_table_iter_next(&iter, &arc, &half);)
    if (g_hash_table_contains(self->ids, pn_element_get_id(arc)))
      g_hash_table_add(self->ids, g_strdup(pn_element_get_id(half)));
  return pn_ids_resolve(self->ids, net);
}

static gboolean rebuild(gpointer data) {
  PnElementForm *self = data;
  self->rebuild = 0;
  const PnNet *net = pn_document_get_net(self->document);
  g_autoptr(GHashTable) halves = g_hash_table_size(self->ids) > 0 ? pn_net_pair_halves(net) : pn_ids_new();
  g_autoptr(GPtrArray) elements = list_elements(self, halves);
  g_autofree PnArcForm *forms = g_new(PnArcForm, elements->len + 1);
  GString *outline = g_string_new(pn_timing_to_string(pn_net_get_timing(net)));
  for (guint i = 0; i < elements->len; i++) {
    forms[i] = pn_arc_find_form(net, halves, elements->pdata[i]);
    g_string_append_printf(outline, "\n%d %d %s", pn_element_get_kind(elements->pdata[i]), forms[i],
                           pn_element_get_id(elements->pdata[i]));
  }
  g_autofree char *old = self->outline;
  self->outline = g_string_free(outline, FALSE);
  if (g_strcmp0(old, self->outline) == 0)
    return G_SOURCE_REMOVE;
  gboolean had_focus = gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL;
  if (had_focus)
    pn_fields_commit(GTK_WIDGET(self));
  pn_widget_remove_children(GTK_WIDGET(self));
  g_autoptr(GtkSizeGroup) titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  for (PnKind kind = 0; kind < N_DRAWN_KINDS; kind++) {
    for (PnArcForm form = 0; form < PN_N_FORMS; form++) {
      g_autoptr(GHashTable) ids = pn_ids_new();
      for (guint i = 0; i < elements->len; i++)
        if (pn_element_get_kind(elements->pdata[i]) == kind && forms[i] == form)
          g_hash_table_add(ids, g_strdup(pn_element_get_id(elements->pdata[i])));
      add_section(self, titles, &(Section){ids, kind, form});
    }
  }
  if (had_focus)
    pn_fields_focus(GTK_WIDGET(self), NULL, PN_N_FIELDS);
  return G_SOURCE_REMOVE;
}

/* Not at once: the change may come from one of the rows. */
static void on_changed(PnElementForm *self) {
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
  g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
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
