#include "app/pn-window-private.h"

#include "app/document/pn-document-file.h"
#include "app/files/pn-opening.h"
#include "app/pn-dialogs.h"
#include "app/pn-settings.h"
#include "app/pn-widgets.h"
#include "app/start/pn-start-view.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(PnWindow, pn_window, ADW_TYPE_APPLICATION_WINDOW)

static PnPage *get_page_of(AdwTabPage *tab) {
  return tab && PN_IS_PAGE(adw_tab_page_get_child(tab)) ? PN_PAGE(adw_tab_page_get_child(tab)) : NULL;
}

PnPage *pn_window_get_page(PnWindow *self) {
  return get_page_of(adw_tab_view_get_selected_page(self->tabs));
}

PnDrafts *pn_window_get_drafts(PnWindow *self) {
  return self->drafts;
}

static void label_tab(AdwTabPage *tab) {
  PnDocument *document = pn_page_get_document(get_page_of(tab));
  g_autofree char *title =
      g_strconcat(pn_document_get_modified(document) ? "• " : "", pn_document_get_title(document), NULL);
  g_autofree char *path =
      pn_document_get_file(document) ? g_file_get_parse_name(pn_document_get_file(document)) : NULL;
  g_autofree char *tooltip = g_markup_escape_text(path ? path : pn_document_get_title(document), -1);
  g_object_set(tab, "title", title, "tooltip", tooltip, NULL);
}

static void update(PnWindow *self) {
  if (!self->drafts)
    return;
  PnPage *page = pn_window_get_page(self);
  g_autofree char *title =
      page ? g_strconcat(adw_tab_page_get_title(adw_tab_view_get_selected_page(self->tabs)), " – Penstock",
                         NULL)
           : NULL;
  gtk_window_set_title(GTK_WINDOW(self), title ? title : "Penstock");
  gtk_stack_set_visible_child_name(self->title_stack, page ? "modes" : "name");
  gtk_widget_set_visible(self->history_buttons, page != NULL);
  gtk_widget_set_visible(self->document_buttons, page != NULL);
  adw_tab_bar_set_autohide(self->tab_bar, page == NULL);
  pn_window_update_actions(self);
}

static gboolean have_same_title(gconstpointer a, gconstpointer b) {
  return g_str_equal(pn_document_get_title((PnDocument *)a), pn_document_get_title((PnDocument *)b));
}

/* Untitled documents must differ in the tabs, in Compare and in the offer of drafts. */
static void give_number(PnWindow *self, PnDocument *document) {
  guint most = g_list_model_get_n_items(G_LIST_MODEL(self->documents)) + 1;
  for (guint number = 2;
       number <= most && g_list_store_find_with_equal_func(self->documents, document, have_same_title, NULL);
       number++)
    pn_document_set_number(document, number);
}

PnPage *pn_window_add_document(PnWindow *self, PnDocument *document) {
  for (int i = 0; i < adw_tab_view_get_n_pages(self->tabs); i++) {
    PnPage *page = get_page_of(adw_tab_view_get_nth_page(self->tabs, i));
    if (page && pn_page_get_document(page) == document)
      return page;
  }
  give_number(self, document);
  PnPage *page = pn_page_new(document);
  AdwTabPage *tab = adw_tab_view_append(self->tabs, GTK_WIDGET(page));
  label_tab(tab);
  g_signal_connect_object(document, "notify", G_CALLBACK(label_tab), tab, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "notify", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(page, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  pn_drafts_keep(self->drafts, document);
  g_list_store_append(self->documents, document);
  return page;
}

GListModel *pn_documents_list(GtkWidget *widget) {
  return G_LIST_MODEL(PN_WINDOW(gtk_widget_get_root(widget))->documents);
}

PnDocument *pn_documents_find(GtkWidget *widget, GFile *file) {
  GListModel *documents = pn_documents_list(widget);
  for (guint i = 0; i < g_list_model_get_n_items(documents); i++) {
    g_autoptr(PnDocument) document = g_list_model_get_item(documents, i);
    if (pn_document_get_origin(document) && g_file_equal(pn_document_get_origin(document), file))
      return document;
  }
  return NULL;
}

void pn_documents_show(GtkWidget *widget, PnDocument *document) {
  PnWindow *self = PN_WINDOW(gtk_widget_get_root(widget));
  AdwTabPage *previous = adw_tab_view_get_selected_page(self->tabs);
  GtkWidget *page = GTK_WIDGET(pn_window_add_document(self, document));
  adw_tab_view_set_selected_page(self->tabs, adw_tab_view_get_page(self->tabs, page));
  gtk_widget_grab_focus(page);
  if (previous && !get_page_of(previous))
    adw_tab_view_close_page(self->tabs, previous);
}

void pn_window_show_start(PnWindow *self) {
  AdwTabPage *tab = NULL;
  for (int i = 0; i < adw_tab_view_get_n_pages(self->tabs); i++)
    if (!get_page_of(adw_tab_view_get_nth_page(self->tabs, i)))
      tab = adw_tab_view_get_nth_page(self->tabs, i);
  if (!tab) {
    tab = adw_tab_view_append(self->tabs, pn_start_view_new());
    adw_tab_page_set_title(tab, _("New Tab"));
  }
  adw_tab_view_set_selected_page(self->tabs, tab);
  gtk_widget_grab_focus(adw_tab_page_get_child(tab));
}

static void on_tab_detached(PnWindow *self, AdwTabPage *tab) {
  PnPage *page = get_page_of(tab);
  if (!self->drafts || !page)
    return;
  PnDocument *document = pn_page_get_document(page);
  guint index = 0;
  g_signal_handlers_disconnect_by_data(document, self);
  g_signal_handlers_disconnect_by_data(document, tab);
  pn_drafts_forget(self->drafts, document);
  if (g_list_store_find(self->documents, document, &index))
    g_list_store_remove(self->documents, index);
}

static gboolean on_drop(PnWindow *self, const GValue *value) {
  for (const GSList *file = g_value_get_boxed(value); file; file = file->next)
    pn_open_and_show(GTK_WIDGET(self), file->data);
  return TRUE;
}

static void explain_draft_failure(GtkWidget *self, AdwToast *toast) {
  pn_dialog_tell(self, adw_toast_get_title(toast), g_object_get_data(G_OBJECT(toast), "reason"));
}

/* The reason comes after a path that is too long for a toast. */
static void on_draft_failed(const GError *error, gpointer self) {
  g_autoptr(AdwToast) toast = g_object_new(ADW_TYPE_TOAST, "title", _("No Draft Could Be Kept"), "timeout", 0,
                                           "button-label", _("_Details"), NULL);
  g_object_set_data_full(G_OBJECT(toast), "reason", g_strdup(error->message), g_free);
  g_signal_connect_object(toast, "button-clicked", G_CALLBACK(explain_draft_failure), self,
                          G_CONNECT_SWAPPED);
  pn_toast_show(self, toast);
}

PnWindow *pn_window_new(GtkApplication *application) {
  return g_object_new(PN_TYPE_WINDOW, "application", application, NULL);
}

/* Documents that are still open keep their drafts: the user has not agreed to lose them. */
static void pn_window_dispose(GObject *object) {
  PnWindow *self = PN_WINDOW(object);
  g_clear_pointer(&self->drafts, pn_drafts_free);
  G_OBJECT_CLASS(pn_window_parent_class)->dispose(object);
  g_clear_object(&self->documents);
}

static void pn_window_class_init(PnWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = pn_window_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-window.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnWindow, tabs);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, tab_bar);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, title_stack);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, history_buttons);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, document_buttons);
}

static void pn_window_init(PnWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
  self->documents = g_list_store_new(PN_TYPE_DOCUMENT);
  self->drafts = pn_drafts_new(on_draft_failed, self);
  /* In a text these go to its ends, and the tabs would take them first. */
  adw_tab_view_remove_shortcuts(
      self->tabs, ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_END |
                      ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END);
  pn_window_add_actions(self);
  pn_window_guard_closing(self);
  g_signal_connect_object(self->tabs, "notify::selected-page", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->tabs, "page-detached", G_CALLBACK(on_tab_detached), self, G_CONNECT_SWAPPED);
  GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
  const char *const remembered[] = {"default-width", "default-height", "maximized"};
  for (guint i = 0; pn_settings_get() && i < G_N_ELEMENTS(remembered); i++)
    g_settings_bind(pn_settings_get(), remembered[i], self, remembered[i],
                    G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES);
  pn_window_show_start(self);
}
