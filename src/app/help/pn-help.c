#include "app/help/pn-help.h"

#include "app/help/pn-markdown.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-settings.h"
#include "app/widgets/pn-widgets.h"
#include "pn-config.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define PN_TYPE_HELP (pn_help_get_type())
G_DECLARE_FINAL_TYPE(PnHelp, pn_help, PN, HELP, AdwWindow)

struct _PnHelp {
  AdwWindow parent_instance;
  char *folder, *anchor;
  GtkListBox *pages;
  GtkEditable *search;
  GtkScrolledWindow *scroller;
  AdwClamp *clamp;
};

G_DEFINE_FINAL_TYPE(PnHelp, pn_help, ADW_TYPE_WINDOW)

/* A program in its build folder reads the source tree's manual. */
static char *find_folder(void) {
  g_autofree char *source = pn_build_path("data/docs");
  g_autofree char *page = g_build_filename(source, "editor.md", NULL);
  return g_file_test(page, G_FILE_TEST_EXISTS) ? g_steal_pointer(&source)
                                               : g_build_filename(PN_DATA_DIR, "docs", NULL);
}

/* Pages that are not named here come last. */
static guint rank(const char *name) {
  static const char *const order[] = {"tutorial.md",   "editor.md",    "nets.md",         "animation.md",
                                      "results.md",    "analyses.md",  "measures.md",     "fluid.md",
                                      "simulation.md", "structure.md", "equivalences.md", "algebras.md",
                                      "formats.md",    "imports.md",   "command-line.md", "limits.md"};
  guint index = 0;
  while (index < G_N_ELEMENTS(order) && !g_str_equal(order[index], name))
    index++;
  return index;
}

static int compare_rows(GtkListBoxRow *first, GtkListBoxRow *second, gpointer data) {
  const char *a = gtk_widget_get_name(GTK_WIDGET(first)), *b = gtk_widget_get_name(GTK_WIDGET(second));
  return rank(a) != rank(b) ? (int)rank(a) - (int)rank(b) : strcmp(a, b);
}

static gboolean holds_search(const char *text, PnHelp *self) {
  g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(self->search), -1);
  g_autofree char *folded = g_utf8_casefold(text, -1);
  return strstr(folded, wanted) != NULL;
}

static gboolean filter_row(GtkListBoxRow *row, gpointer self) {
  return holds_search(g_object_get_data(G_OBJECT(row), "text"), self);
}

static void add_page(PnHelp *self, const char *name) {
  g_autofree char *path = g_build_filename(self->folder, name, NULL);
  g_autofree char *text = NULL;
  if (!g_file_get_contents(path, &text, NULL, NULL) || !g_utf8_validate(text, -1, NULL))
    return;
  g_autofree char *title =
      g_str_has_prefix(text, "# ") ? g_strndup(text + 2, strcspn(text + 2, "\n")) : g_strdup(name);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", name, "child", pn_text_new(title, NULL), NULL);
  g_object_set_data_full(G_OBJECT(row), "text", g_steal_pointer(&text), g_free);
  gtk_list_box_append(self->pages, row);
}

static gboolean is_named(GtkWidget *widget, gconstpointer name) {
  return g_str_equal(gtk_widget_get_name(widget), name);
}

static gboolean is_found(GtkWidget *widget, gconstpointer self) {
  return GTK_IS_LABEL(widget) && holds_search(gtk_label_get_text(GTK_LABEL(widget)), (PnHelp *)self);
}

/* To the anchor, or else to what is searched for, once the page has its size. */
static gboolean scroll(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  PnHelp *self = PN_HELP(widget);
  GtkWidget *page = adw_clamp_get_child(self->clamp);
  if (gtk_widget_get_height(page) == 0)
    return G_SOURCE_CONTINUE;
  GtkWidget *target =
      self->anchor ? pn_widget_search(page, is_named, self->anchor) : pn_widget_search(page, is_found, self);
  double y = 0;
  if (target)
    gtk_widget_translate_coordinates(target, page, 0, 0, NULL, &y);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), y);
  g_clear_pointer(&self->anchor, g_free);
  return G_SOURCE_REMOVE;
}

static gboolean on_link(PnHelp *self, const char *uri) {
  if (g_uri_peek_scheme(uri))
    return GDK_EVENT_PROPAGATE;
  g_auto(GStrv) parts = g_strsplit(uri, "#", 2);
  GtkWidget *row = parts[0] ? pn_widget_search(GTK_WIDGET(self->pages), is_named, parts[0]) : NULL;
  gtk_editable_set_text(self->search, "");
  g_free(self->anchor);
  self->anchor = parts[0] ? g_strdup(parts[1]) : NULL;
  if (row && !gtk_list_box_row_is_selected(GTK_LIST_BOX_ROW(row)))
    gtk_list_box_select_row(self->pages, GTK_LIST_BOX_ROW(row));
  else if (self->anchor)
    gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll, NULL, NULL);
  return GDK_EVENT_STOP;
}

static void on_page_selected(PnHelp *self, GtkListBoxRow *row) {
  if (!row)
    return;
  adw_clamp_set_child(self->clamp, pn_markdown_new(g_object_get_data(G_OBJECT(row), "text"), self->folder,
                                                   G_CALLBACK(on_link), self));
  gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll, NULL, NULL);
}

static void on_search_changed(PnHelp *self) {
  gtk_list_box_invalidate_filter(self->pages);
  if (!*gtk_editable_get_text(self->search))
    return;
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->pages);
  for (int i = 0; row && !filter_row(row, self); i++)
    row = gtk_list_box_get_row_at_index(self->pages, i);
  if (row) {
    gtk_list_box_select_row(self->pages, row);
    gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll, NULL, NULL);
  }
}

void pn_help_show(GtkWindow *parent) {
  static PnHelp *shown;
  g_autofree char *folder = find_folder();
  g_autoptr(GError) error = NULL;
  g_autoptr(GDir) names = shown ? NULL : g_dir_open(folder, 0, &error);
  if (error) {
    pn_dialog_tell(GTK_WIDGET(parent), _("The Manual Is Not Installed"), error->message);
    return;
  }
  if (!shown) {
    g_set_weak_pointer(&shown, g_object_new(PN_TYPE_HELP, NULL));
    shown->folder = g_steal_pointer(&folder);
    for (const char *name; (name = g_dir_read_name(names));)
      if (g_str_has_suffix(name, ".md"))
        add_page(shown, name);
    gtk_list_box_select_row(shown->pages, gtk_list_box_get_row_at_index(shown->pages, 0));
    /* Its own group keeps it readable while the main window shows a dialog. */
    g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
    gtk_window_group_add_window(group, GTK_WINDOW(shown));
  }
  gtk_window_present(GTK_WINDOW(shown));
}

static void pn_help_finalize(GObject *object) {
  g_free(PN_HELP(object)->folder);
  g_free(PN_HELP(object)->anchor);
  G_OBJECT_CLASS(pn_help_parent_class)->finalize(object);
}

static void pn_help_class_init(PnHelpClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_help_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-help.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnHelp, pages);
  gtk_widget_class_bind_template_child(widget_class, PnHelp, search);
  gtk_widget_class_bind_template_child(widget_class, PnHelp, scroller);
  gtk_widget_class_bind_template_child(widget_class, PnHelp, clamp);
  gtk_widget_class_bind_template_callback(widget_class, on_page_selected);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void pn_help_init(PnHelp *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_list_box_set_sort_func(self->pages, compare_rows, NULL, NULL);
  gtk_list_box_set_filter_func(self->pages, filter_row, self, NULL);
  g_signal_connect_swapped(self->search, "stop-search", G_CALLBACK(gtk_window_close), self);
}
