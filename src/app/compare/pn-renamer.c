#include "app/compare/pn-renamer.h"

#include "analysis/compare/pn-renaming.h"
#include "app/widgets/pn-widgets.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>

#define MOST_ROWS 60

struct _PnRenamer {
  AdwBin parent_instance;
  GtkMenuButton *button;
  GtkEditable *filter;
  GtkScrolledWindow *scroller;
  GtkWidget *reset;
  PnDocument *document;
  GHashTable *names;  /* action to its new label, as typed */
  GHashTable *hidden; /* a set of actions */
};

G_DEFINE_FINAL_TYPE(PnRenamer, pn_renamer, ADW_TYPE_BIN)

GHashTable *pn_renamer_dup_renaming(PnRenamer *self) {
  GHashTable *renaming = pn_renaming_new();
  if (!self->document || g_hash_table_size(self->names) + g_hash_table_size(self->hidden) == 0)
    return renaming;
  /* What was chosen for an action that has gone is kept, for an undo to bring back. */
  g_auto(GStrv) actions = pn_net_list_actions(pn_document_get_net(self->document));
  for (char **action = actions; *action; action++) {
    const char *label = g_hash_table_contains(self->hidden, *action)
                            ? PN_LABEL_TAU
                            : g_hash_table_lookup(self->names, *action);
    if (label)
      pn_renaming_add(renaming, *action, label, NULL);
  }
  return renaming;
}

static void show_count(PnRenamer *self) {
  g_autoptr(GHashTable) renaming = pn_renamer_dup_renaming(self);
  guint n = g_hash_table_size(renaming);
  g_autofree char *label = n ? g_strdup_printf(_("Actions (%u)"), n) : g_strdup(_("Actions"));
  gtk_menu_button_set_label(self->button, label);
  pn_widget_set_class(GTK_WIDGET(self->button), "accent", n > 0);
  gtk_widget_set_sensitive(self->reset, n > 0);
}

static void tell(PnRenamer *self) {
  show_count(self);
  g_signal_emit_by_name(self, "changed");
}

static void on_typed(PnRenamer *self, GtkEntry *entry) {
  const char *action = gtk_entry_get_placeholder_text(entry),
             *text = gtk_editable_get_text(GTK_EDITABLE(entry));
  g_autoptr(GError) error = NULL;
  g_autofree char *label = *text ? pn_label_parse(text, &error) : NULL;
  pn_widget_set_class(GTK_WIDGET(entry), "error", error != NULL);
  gtk_entry_set_icon_from_icon_name(entry, GTK_ENTRY_ICON_SECONDARY,
                                    error ? "dialog-warning-symbolic" : NULL);
  gtk_widget_set_tooltip_text(GTK_WIDGET(entry), error ? error->message : NULL);
  if (label)
    g_hash_table_insert(self->names, g_strdup(action), g_strdup(text));
  else
    g_hash_table_remove(self->names, action);
  tell(self);
}

static void on_toggled(PnRenamer *self, GtkCheckButton *check) {
  const char *action = g_object_get_data(G_OBJECT(check), "action");
  if (gtk_check_button_get_active(check))
    g_hash_table_add(self->hidden, g_strdup(action));
  else
    g_hash_table_remove(self->hidden, action);
  tell(self);
}

static void add_row(PnRenamer *self, GtkGrid *grid, int row, const char *action) {
  const char *name = g_hash_table_lookup(self->names, action);
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "label", action, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                   "max-width-chars", 16, "width-chars", (int)MIN(g_utf8_strlen(action, -1), 16), NULL);
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", name ? name : "", "placeholder-text", action,
                                  "width-chars", 10, "max-width-chars", 10, "hexpand", TRUE, NULL);
  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Hide"), "active",
                                  g_hash_table_contains(self->hidden, action), NULL);
  g_autofree char *renames = g_strdup_printf(_("New name of %s"), action);
  pn_widget_set_label(entry, renames);
  gtk_accessible_update_property(GTK_ACCESSIBLE(check), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, action, -1);
  g_object_set_data_full(G_OBJECT(check), "action", g_strdup(action), g_free);
  g_object_bind_property(check, "active", entry, "sensitive",
                         G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
  g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_typed), self);
  g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
  GtkWidget *cells[] = {label, gtk_label_new("→"), entry, check};
  for (int column = 0; column < (int)G_N_ELEMENTS(cells); column++)
    gtk_grid_attach(grid, cells[column], column, row, 1, 1);
}

/* A long list is cut short, and searched. */
static void fill(PnRenamer *self) {
  if (!self->document)
    return;
  g_auto(GStrv) actions = pn_net_list_actions(pn_document_get_net(self->document));
  gboolean is_long = g_strv_length(actions) > MOST_ROWS;
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 8, NULL);
  int n_rows = 0;
  for (char **action = actions; *action && n_rows < MOST_ROWS; action++)
    if (!is_long || strstr(*action, gtk_editable_get_text(self->filter)))
      add_row(self, grid, n_rows++, *action);
  gtk_widget_set_visible(GTK_WIDGET(self->filter), is_long);
  gtk_scrolled_window_set_child(self->scroller, GTK_WIDGET(grid));
}

static void forget(PnRenamer *self) {
  g_hash_table_remove_all(self->names);
  g_hash_table_remove_all(self->hidden);
}

static void on_reset(PnRenamer *self) {
  forget(self);
  gtk_menu_button_popdown(self->button);
  tell(self);
}

void pn_renamer_set_document(PnRenamer *self, PnDocument *document) {
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_set_object(&self->document, document);
  if (document)
    g_signal_connect_object(document, "revised", G_CALLBACK(show_count), self, G_CONNECT_SWAPPED);
  gtk_widget_set_visible(GTK_WIDGET(self), document != NULL);
  forget(self);
  show_count(self);
}

static void pn_renamer_dispose(GObject *object) {
  g_clear_object(&PN_RENAMER(object)->document);
  G_OBJECT_CLASS(pn_renamer_parent_class)->dispose(object);
}

static void pn_renamer_finalize(GObject *object) {
  g_hash_table_unref(PN_RENAMER(object)->names);
  g_hash_table_unref(PN_RENAMER(object)->hidden);
  G_OBJECT_CLASS(pn_renamer_parent_class)->finalize(object);
}

static void pn_renamer_class_init(PnRenamerClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_renamer_dispose;
  G_OBJECT_CLASS(class)->finalize = pn_renamer_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-renamer.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnRenamer, button);
  gtk_widget_class_bind_template_child(widget_class, PnRenamer, filter);
  gtk_widget_class_bind_template_child(widget_class, PnRenamer, scroller);
  gtk_widget_class_bind_template_child(widget_class, PnRenamer, reset);
  gtk_widget_class_bind_template_callback(widget_class, fill);
  gtk_widget_class_bind_template_callback(widget_class, on_reset);
  g_signal_new("changed", PN_TYPE_RENAMER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pn_renamer_init(PnRenamer *self) {
  self->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  self->hidden = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
}
