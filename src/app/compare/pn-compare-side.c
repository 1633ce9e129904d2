#include "app/compare/pn-compare-side.h"

#include "app/canvas/pn-canvas.h"
#include "app/compare/pn-renamer.h"
#include "app/files/pn-opening.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"

#include <glib/gi18n.h>

#define LAYER "compare"
#define PLACES_IN_REMARK 4
#define WATCH_SECONDS 1

struct _PnCompareSide {
  GtkBox parent_instance;
  GtkLabel *number, *title, *choice_title, *remark;
  GtkMenuButton *choice;
  PnRenamer *renamer;
  AdwBin *holder;
  GtkWidget *invitation, *remark_box, *dismiss;
  GtkBox *invitation_list;
  PnDocument *document;
  PnDocument *first; /* the other side's; NULL on side 0 */
  PnCanvas *canvas;
  gboolean is_copy; /* of a file, which has no tab */
  char *stamp;      /* of that file, when last looked at */
  guint watch;
};

G_DEFINE_FINAL_TYPE(PnCompareSide, pn_compare_side, GTK_TYPE_BOX)

static void tell(PnCompareSide *self) {
  g_signal_emit_by_name(self, "changed");
}

/* A file and the tab that was opened from it have one name, so the title says which is meant. */
static char *dup_title(PnDocument *document) {
  const char *title = pn_document_get_title(document);
  if (pn_document_get_origin(document) && pn_document_get_modified(document))
    /* Translators: a net with unsaved changes, by its file's name. */
    return g_strdup_printf(_("%s (edited)"), title);
  return g_strdup(title);
}

static char *dup_title_on_disk(PnDocument *document) {
  /* Translators: a file's name. */
  return g_strdup_printf(_("%s (on disk)"), pn_document_get_title(document));
}

static void show_title(PnCompareSide *self) {
  PnDocument *document = self->document;
  g_autofree char *title = NULL;
  if (!self->is_copy)
    title = document ? dup_title(document) : g_strdup(_("Choose a Net"));
  else if (g_strcmp0(self->stamp, pn_document_get_stamp(document)) == 0)
    title = dup_title_on_disk(document);
  else
    /* Translators: a file's name. */
    title = g_strdup_printf(_("%s (earlier version)"), pn_document_get_title(document));
  gtk_label_set_text(self->title, title);
  gtk_label_set_text(self->choice_title, title);
}

static gboolean read_stamp(gpointer file, PnJob *job, GError **error) {
  g_object_set_data_full(file, "stamp", pn_file_dup_stamp(file), g_free);
  return TRUE;
}

static void on_stamp_read(GtkWidget *widget, gpointer file, const char *const *notes, const GError *error) {
  PnCompareSide *self = PN_COMPARE_SIDE(widget);
  if (!self->is_copy || !g_file_equal(file, pn_document_get_origin(self->document)))
    return;
  g_autofree char *known = self->stamp;
  self->stamp = g_object_steal_data(file, "stamp");
  show_title(self);
  if (self->stamp && g_strcmp0(self->stamp, known) != 0)
    pn_reload(widget, self->document);
}

/* A copy follows its file, through saves and other programs' changes. A monitor would miss those behind
 * links. */
static gboolean look_at_file(gpointer self) {
  if (gtk_widget_get_mapped(self))
    pn_task_run(self, NULL, read_stamp, on_stamp_read,
                g_file_dup(pn_document_get_origin(PN_COMPARE_SIDE(self)->document)), g_object_unref);
  return G_SOURCE_CONTINUE;
}

static void drop_document(PnCompareSide *self) {
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  g_clear_pointer(&self->stamp, g_free);
  g_clear_handle_id(&self->watch, g_source_remove);
  self->canvas = NULL;
}

static void set_document(PnCompareSide *self, PnDocument *document) {
  drop_document(self);
  self->is_copy = document && !pn_workspace_has(document);
  if (document) {
    self->document = g_object_ref(document);
    self->canvas = PN_CANVAS(pn_canvas_new(document));
    g_signal_connect_object(document, "revised", G_CALLBACK(tell), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "notify", G_CALLBACK(show_title), self, G_CONNECT_SWAPPED);
  }
  if (self->is_copy) {
    pn_canvas_set_editable(self->canvas, FALSE);
    self->stamp = g_strdup(pn_document_get_stamp(document));
    self->watch = g_timeout_add_seconds(WATCH_SECONDS, look_at_file, self);
  }
  adw_bin_set_child(self->holder, GTK_WIDGET(self->canvas));
  gtk_widget_set_visible(self->invitation, document == NULL);
  pn_renamer_set_document(self->renamer, document);
  show_title(self);
  tell(self);
}

static void on_opened(GtkWidget *widget, PnDocument *document, gpointer data) {
  set_document(PN_COMPARE_SIDE(widget), document);
}

static void on_file_chosen(GtkWidget *widget, GFile *file, gpointer data) {
  pn_open_as_on_disk(widget, file, PN_COMPARE_SIDE(widget)->first, on_opened);
}

static void on_choice_clicked(PnCompareSide *self, GtkButton *button) {
  gpointer choice = g_object_get_data(G_OBJECT(button), "choice");
  gtk_menu_button_popdown(self->choice);
  /* The button is about to go, and GTK 4.8 can crash while it looks for another widget to focus. */
  gtk_widget_grab_focus(GTK_WIDGET(self->choice));
  if (!choice)
    pn_choose_net_file(GTK_WIDGET(self), on_file_chosen);
  else if (G_IS_FILE(choice))
    on_file_chosen(GTK_WIDGET(self), choice, NULL);
  else
    set_document(self, choice);
}

/* Takes the title. `choice` is a document, a file, or NULL for one that the user picks. */
static void add_choice(PnCompareSide *self, GtkBox *list, char *title, gpointer choice) {
  gboolean in_menu = list != self->invitation_list;
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                  "max-width-chars", 36, "xalign", in_menu ? 0.0 : 0.5, NULL);
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", label, "has-frame", !in_menu, NULL);
  if (choice)
    g_object_set_data_full(G_OBJECT(button), "choice", g_object_ref(choice), g_object_unref);
  else if (!in_menu)
    gtk_widget_add_css_class(button, "suggested-action");
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_choice_clicked), self);
  gtk_box_append(list, button);
  g_free(title);
}

static void fill_list(PnCompareSide *self, GtkBox *list) {
  GListModel *documents = pn_workspace_get_documents();
  pn_widget_remove_children(GTK_WIDGET(list));
  for (guint i = 0; i < g_list_model_get_n_items(documents); i++) {
    g_autoptr(PnDocument) document = g_list_model_get_item(documents, i);
    if (document != self->first)
      add_choice(self, list, dup_title(document), document);
  }
  if (pn_document_get_origin(self->first))
    add_choice(self, list, dup_title_on_disk(self->first), pn_document_get_origin(self->first));
  add_choice(self, list, g_strdup(_("Itself")), self->first);
  add_choice(self, list, g_strdup(_("Open File…")), NULL);
}

static void on_menu_shown(PnCompareSide *self, GtkPopover *menu) {
  GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(gtk_popover_get_child(menu)), list);
  fill_list(self, GTK_BOX(list));
}

static void follow_workspace(PnCompareSide *self) {
  /* Without a tab, nobody would ask about changes to the second net. */
  if (self->document && !self->is_copy && !pn_workspace_has(self->document))
    set_document(self, NULL);
  fill_list(self, self->invitation_list);
  GListModel *documents = pn_workspace_get_documents();
  for (guint i = 0; i < g_list_model_get_n_items(documents); i++) {
    g_autoptr(PnDocument) document = g_list_model_get_item(documents, i);
    g_signal_handlers_disconnect_by_func(document, follow_workspace, self);
    if (!self->document)
      g_signal_connect_object(document, "notify", G_CALLBACK(follow_workspace), self, G_CONNECT_SWAPPED);
  }
}

void pn_compare_side_start(PnCompareSide *self, PnDocument *document, PnDocument *first) {
  g_set_object(&self->first, first);
  gtk_label_set_text(self->number, first ? "2" : "1");
  gtk_widget_set_visible(GTK_WIDGET(self->title), !first);
  gtk_widget_set_visible(GTK_WIDGET(self->choice), first != NULL);
  set_document(self, document);
  if (first) {
    g_signal_connect_object(pn_workspace_get_documents(), "items-changed", G_CALLBACK(follow_workspace), self,
                            G_CONNECT_SWAPPED);
    follow_workspace(self);
  }
}

PnDocument *pn_compare_side_get_document(PnCompareSide *self) {
  return self->document;
}

GHashTable *pn_compare_side_dup_renaming(PnCompareSide *self) {
  return pn_renamer_dup_renaming(self->renamer);
}

static void add_tokens(gpointer place, gpointer count, gpointer decoration) {
  pn_decoration_set_tokens(decoration, place, GPOINTER_TO_INT(count));
}

/* Returns the marking as text. */
static char *add_marking(PnDecoration *decoration, const PnVerdict *verdict, guint side, guint32 state) {
  guint32 marking = pn_graph_get_origin(verdict->views[side], state);
  g_autoptr(GHashTable) tokens = g_hash_table_new(g_str_hash, g_str_equal);
  pn_focus_marking(verdict->spaces[side], marking, tokens);
  g_hash_table_foreach(tokens, add_tokens, decoration);
  return pn_space_describe(verdict->spaces[side], marking, PLACES_IN_REMARK);
}

void pn_compare_side_show(PnCompareSide *self, const PnVerdict *verdict, const PnEvidenceStage *stage) {
  guint side = self->first != NULL;
  const PnStance *stance = stage && self->canvas ? &stage->stances[side] : NULL;
  PnDecoration *decoration = stance ? pn_decoration_new() : NULL;
  g_autofree char *marking =
      stance && stance->state != PN_NO_STATE ? add_marking(decoration, verdict, side, stance->state) : NULL;
  g_autofree char *remark =
      marking ? g_strjoin(": ", marking, stance->remark, NULL) : g_strdup(stance ? stance->remark : NULL);
  gtk_label_set_text(self->remark, remark ? remark : self->canvas ? _("Initial marking") : "");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->remark), remark);
  gtk_widget_set_visible(self->dismiss, remark != NULL);
  pn_widget_set_class(self->remark_box, "staged", remark != NULL);
  for (guint i = 0; stance && i < stance->lit->len; i++)
    pn_decoration_set_light(decoration, stance->lit->pdata[i], PN_LIGHT_CHOSEN);
  if (self->canvas)
    pn_canvas_set_decoration(self->canvas, LAYER, decoration);
}

static void on_dismissed(PnCompareSide *self) {
  g_signal_emit_by_name(self, "dismissed");
}

static void pn_compare_side_dispose(GObject *object) {
  PnCompareSide *self = PN_COMPARE_SIDE(object);
  drop_document(self);
  g_clear_object(&self->first);
  G_OBJECT_CLASS(pn_compare_side_parent_class)->dispose(object);
}

static void pn_compare_side_class_init(PnCompareSideClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_compare_side_dispose;
  g_type_ensure(PN_TYPE_RENAMER);
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-compare-side.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, number);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, title);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, choice);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, choice_title);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, renamer);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, holder);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, invitation);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, invitation_list);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, remark_box);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, remark);
  gtk_widget_class_bind_template_child(widget_class, PnCompareSide, dismiss);
  gtk_widget_class_bind_template_callback(widget_class, tell);
  gtk_widget_class_bind_template_callback(widget_class, on_menu_shown);
  gtk_widget_class_bind_template_callback(widget_class, on_dismissed);
  g_signal_new("changed", PN_TYPE_COMPARE_SIDE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("dismissed", PN_TYPE_COMPARE_SIDE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pn_compare_side_init(PnCompareSide *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
}
