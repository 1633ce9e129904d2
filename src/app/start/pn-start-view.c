#include "app/start/pn-start-view.h"

#include "algebra/pn-algebra.h"
#include "app/files/pn-opening.h"
#include "app/files/pn-recent.h"
#include "app/start/pn-thumbnail.h"
#include "app/widgets/pn-widgets.h"
#include "formats/pn-load.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define MAX_RECENT 6

#define PN_TYPE_START_VIEW (pn_start_view_get_type())
G_DECLARE_FINAL_TYPE(PnStartView, pn_start_view, PN, START_VIEW, AdwBin)

struct _PnStartView {
  AdwBin parent_instance;
  GtkListBox *timings, *recent;
  GtkFlowBox *examples, *pairs;
};

G_DEFINE_FINAL_TYPE(PnStartView, pn_start_view, ADW_TYPE_BIN)

static GtkWidget *add_row(GtkListBox *list, const char *icon, const char *title, const char *subtitle) {
  g_autofree char *title_markup = g_markup_escape_text(title, -1);
  g_autofree char *subtitle_markup = g_markup_escape_text(subtitle, -1);
  GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title_markup, "subtitle", subtitle_markup,
                                "activatable", TRUE, NULL);
  adw_action_row_add_prefix(ADW_ACTION_ROW(row), gtk_image_new_from_icon_name(icon));
  gtk_list_box_append(list, row);
  return row;
}

static void on_timing_activated(GtkWidget *self, GtkListBoxRow *row) {
  g_autoptr(PnDocument) document = pn_document_new(pn_net_new(gtk_list_box_row_get_index(row)));
  pn_workspace_show(self, document);
}

static void on_algebra_clicked(GtkWidget *self, GtkWidget *button) {
  gboolean is_dtsi = g_str_equal(gtk_widget_get_name(button), "dtsi");
  g_autoptr(GFile) example = pn_example_get_file(is_dtsi ? "loop-1.dtsi" : "forked.stafp");
  g_autofree char *text = NULL;
  g_file_load_contents(example, NULL, &text, NULL, NULL, NULL);
  PnAlgebra algebra = is_dtsi ? PN_ALGEBRA_DTSIPBC : PN_ALGEBRA_STAFP0;
  g_autoptr(PnDocument) document =
      pn_document_new_algebra(algebra, text, pn_algebra_compile(text, algebra, NULL, NULL, NULL, NULL));
  pn_workspace_show(self, document);
}

static void on_file_activated(GtkWidget *self, GObject *item) {
  GFile *file = g_object_get_data(item, "file"), *second = g_object_get_data(item, "second");
  if (!file)
    pn_choose_and_show(GTK_WIDGET(gtk_widget_get_root(self)));
  else if (second)
    pn_open_and_compare(self, file, second);
  else
    pn_open_and_show(self, file);
}

static char *describe_folder(GFile *file) {
  g_autoptr(GFile) folder = g_file_get_parent(file);
  g_autofree char *path = g_file_get_parse_name(folder ? folder : file);
  const char *rest = g_str_has_prefix(path, g_get_home_dir()) ? path + strlen(g_get_home_dir()) : NULL;
  if (rest && *rest == '\0')
    return g_strdup(C_("folder", "Home"));
  return rest && *rest == '/' ? g_strconcat("~", rest, NULL) : g_steal_pointer(&path);
}

static void list_recent(PnStartView *self) {
  pn_widget_remove_children(GTK_WIDGET(self->recent));
  g_autoptr(GString) formats = g_string_new(NULL);
  const char *format, *endings;
  for (guint i = 0; pn_load_get_kind(i, &format, &endings); i++)
    g_string_append_printf(formats, "%s%s", i > 0 ? ", " : "", format);
  add_row(self->recent, "document-open-symbolic", _("Open a File…"), formats->str);
  g_autoptr(GPtrArray) files = pn_recent_list(MAX_RECENT);
  for (guint i = 0; i < files->len; i++) {
    g_autofree char *title = pn_file_dup_title(files->pdata[i]);
    g_autofree char *folder = describe_folder(files->pdata[i]);
    GtkWidget *row = add_row(self->recent, "document-open-recent-symbolic", title, folder);
    g_object_set(row, "title-lines", 1, "subtitle-lines", 1, NULL);
    g_object_set_data_full(G_OBJECT(row), "file", g_object_ref(files->pdata[i]), g_object_unref);
  }
}

static GtkWidget *card_text_new(const char *text, const char *css_class) {
  GtkWidget *label = pn_text_new(text, css_class);
  g_object_set(label, "width-chars", 8, "max-width-chars", 8, "margin-start", 12, "margin-end", 12, NULL);
  return label;
}

static void add_card(PnStartView *self, GKeyFile *gallery, const char *group) {
  g_autofree char *name = g_key_file_get_string(gallery, group, "Name", NULL);
  g_autofree char *comment = g_key_file_get_string(gallery, group, "Comment", NULL);
  g_autofree char *file = g_key_file_get_string(gallery, group, "File", NULL);
  g_autofree char *second = g_key_file_get_string(gallery, group, "Compare", NULL);
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                                "width-request", second ? 280 : 185, "margin-bottom", 10, NULL);
  GtkWidget *pictures =
      g_object_new(GTK_TYPE_BOX, "spacing", 10, "css-classes", (const char *[]){"thumbnails", NULL}, NULL);
  GtkWidget *card = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", box, "overflow", GTK_OVERFLOW_HIDDEN,
                                 "css-classes", (const char *[]){"card", "activatable", NULL}, NULL);
  g_object_set_data_full(G_OBJECT(card), "file", pn_example_get_file(file), g_object_unref);
  gtk_box_append(GTK_BOX(pictures), pn_thumbnail_new(file));
  if (second) {
    g_object_set_data_full(G_OBJECT(card), "second", pn_example_get_file(second), g_object_unref);
    gtk_box_append(GTK_BOX(pictures), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(pictures), pn_thumbnail_new(second));
  }
  GtkWidget *description = card_text_new(_(comment), "caption");
  gtk_widget_add_css_class(description, "dim-label");
  gtk_box_append(GTK_BOX(box), pictures);
  gtk_box_append(GTK_BOX(box), card_text_new(_(name), "heading"));
  gtk_box_append(GTK_BOX(box), description);
  gtk_accessible_update_property(GTK_ACCESSIBLE(card), GTK_ACCESSIBLE_PROPERTY_LABEL, _(name),
                                 GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, _(comment), -1);
  gtk_flow_box_append(second ? self->pairs : self->examples, card);
}

static void list_examples(PnStartView *self) {
  g_autoptr(GBytes) bytes =
      g_resources_lookup_data(PN_RESOURCE("examples/gallery.ini"), G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  g_autoptr(GKeyFile) gallery = g_key_file_new();
  g_key_file_load_from_bytes(gallery, bytes, G_KEY_FILE_NONE, NULL);
  g_auto(GStrv) groups = g_key_file_get_groups(gallery, NULL);
  for (char **group = groups; *group; group++)
    add_card(self, gallery, *group);
}

GtkWidget *pn_start_view_new(void) {
  return g_object_new(PN_TYPE_START_VIEW, NULL);
}

static gboolean pn_start_view_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(PN_START_VIEW(widget)->timings, 0)));
}

static void pn_start_view_class_init(PnStartViewClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  widget_class->grab_focus = pn_start_view_grab_focus;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-start-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnStartView, timings);
  gtk_widget_class_bind_template_child(widget_class, PnStartView, recent);
  gtk_widget_class_bind_template_child(widget_class, PnStartView, examples);
  gtk_widget_class_bind_template_child(widget_class, PnStartView, pairs);
  gtk_widget_class_bind_template_callback(widget_class, on_timing_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_algebra_clicked);
  gtk_widget_class_bind_template_callback(widget_class, on_file_activated);
}

static void pn_start_view_init(PnStartView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  for (PnTiming timing = 0; timing <= PN_TIMING_DISCRETE_WEIGHTED; timing++) {
    g_autofree char *icon = g_strdup_printf("pn-timing-%s-symbolic", pn_timing_to_string(timing));
    add_row(self->timings, icon, pn_timing_get_title(timing), pn_timing_get_description(timing));
  }
  list_recent(self);
  list_examples(self);
  g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(list_recent), self,
                          G_CONNECT_SWAPPED);
}
