/* A tab with changes stays until its question is answered, and then whatever was closing closes anew. */
#include "app/shell/pn-closing.h"

#include "app/document/pn-workspace.h"
#include "app/fields/pn-field-entry.h"
#include "app/files/pn-saving.h"
#include "app/shell/pn-page.h"
#include "app/widgets/pn-dialogs.h"

#include <glib/gi18n.h>

/* Marks on a page. The second is the page itself, its window or the application, and is only compared. */
#define DISCARDED "discarded"
#define CLOSING "closing"

static gboolean has_changes(PnPage *page) {
  return page && pn_document_get_modified(pn_page_get_document(page)) &&
         !g_object_get_data(G_OBJECT(page), DISCARDED);
}

static void go_on_closing(GtkWidget *page) {
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(page));
  GtkApplication *application = gtk_window_get_application(window);
  AdwTabView *tabs = pn_page_get_tabs(PN_PAGE(page));
  gconstpointer closing = g_object_get_data(G_OBJECT(page), CLOSING);
  if (closing == page || !has_changes(PN_PAGE(page)))
    adw_tab_view_close_page(tabs, adw_tab_view_get_page(tabs, page));
  if (closing == window)
    gtk_window_close(window);
  else if (closing == application)
    pn_close_all_windows(application);
}

static void on_answer(GtkWidget *page, guint answer, gpointer data) {
  if (answer == 1) {
    g_object_set_data(G_OBJECT(page), DISCARDED, page);
    go_on_closing(page);
  } else if (answer == 2) {
    pn_save(page, pn_page_get_document(PN_PAGE(page)), FALSE, go_on_closing);
  }
}

static void ask(PnPage *page, gpointer closing) {
  g_autofree char *body =
      g_strdup_printf(_("“%s” has unsaved changes."), pn_document_get_title(pn_page_get_document(page)));
  g_object_set_data(G_OBJECT(page), CLOSING, closing);
  pn_page_present(page);
  pn_dialog_ask(GTK_WIDGET(page), _("Save Changes?"), body, NULL,
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN},
                             {_("_Discard"), PN_ANSWER_DESTRUCTIVE},
                             {_("_Save"), PN_ANSWER_SUGGESTED},
                             {NULL}},
                on_answer, NULL, NULL);
}

/* A window goes with its last tab, unless it is the only one. Nothing closes while a tab is being dragged,
 * which may come back to its place. */
static gboolean on_close_tab(AdwTabView *tabs, AdwTabPage *tab, GtkWindow *window) {
  pn_fields_commit(GTK_WIDGET(window));
  PnPage *page = pn_tab_get_page(tab);
  gboolean needed = adw_tab_view_get_n_pages(tabs) == 1 &&
                    !gtk_application_get_windows(gtk_window_get_application(window))->next;
  gboolean closes = !adw_tab_view_get_is_transferring_page(tabs) && (page ? !has_changes(page) : !needed);
  if (closes && needed)
    g_action_group_activate_action(G_ACTION_GROUP(window), "new-tab", NULL);
  if (closes && page)
    pn_workspace_remove(pn_page_get_document(page), TRUE);
  adw_tab_view_close_page_finish(tabs, tab, closes);
  if (!closes && has_changes(page))
    ask(page, page);
  return GDK_EVENT_STOP;
}

/* Asks about the first document with changes in the window, or with NULL in any. FALSE if there is none. */
static gboolean ask_first(GtkWindow *window, gpointer closing) {
  GListModel *documents = pn_workspace_get_documents();
  for (guint i = 0; i < g_list_model_get_n_items(documents); i++) {
    g_autoptr(PnDocument) document = g_list_model_get_item(documents, i);
    PnPage *page = pn_page_find(document);
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(page));
    pn_fields_commit(GTK_WIDGET(page));
    if (root && (!window || root == GTK_ROOT(window)) && has_changes(page)) {
      ask(page, closing);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean on_close_window(GtkWindow *window, AdwTabView *tabs) {
  return adw_tab_view_get_is_transferring_page(tabs) || ask_first(window, window);
}

void pn_closing_guard(GtkWindow *window, AdwTabView *tabs) {
  g_signal_connect(tabs, "close-page", G_CALLBACK(on_close_tab), window);
  g_signal_connect(window, "close-request", G_CALLBACK(on_close_window), tabs);
}

void pn_close_all_windows(GtkApplication *application) {
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
  if (ask_first(NULL, application))
    return;
  for (const GList *window = windows; window; window = window->next)
    gtk_window_close(window->data);
}
