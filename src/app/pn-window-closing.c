/* Closing tabs and the window. A tab with changes stays until its question is answered, and then closes anew.
 */
#include "app/document/pn-document-file.h"
#include "app/fields/pn-field-entry.h"
#include "app/files/pn-saving.h"
#include "app/pn-dialogs.h"
#include "app/pn-window-private.h"

#include <glib/gi18n.h>

#define DISCARDED "discarded"

static gboolean has_changes(GtkWidget *child) {
  return PN_IS_PAGE(child) && pn_document_get_modified(pn_page_get_document(PN_PAGE(child))) &&
         !g_object_get_data(G_OBJECT(child), DISCARDED);
}

static void close_tab(PnPage *page) {
  AdwTabView *tabs = PN_WINDOW(gtk_widget_get_root(GTK_WIDGET(page)))->tabs;
  adw_tab_view_close_page(tabs, adw_tab_view_get_page(tabs, GTK_WIDGET(page)));
}

static void close_tab_and_window(PnPage *page) {
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(page)));
  if (!has_changes(GTK_WIDGET(page)))
    close_tab(page);
  gtk_window_close(window);
}

static void on_answer(GtkWidget *page, guint answer, gpointer whole_window) {
  PnSavedFunc then = whole_window ? close_tab_and_window : close_tab;
  if (answer == 1) {
    g_object_set_data(G_OBJECT(page), DISCARDED, page);
    then(PN_PAGE(page));
  } else if (answer == 2) {
    pn_save(PN_PAGE(page), FALSE, then);
  }
}

static void ask(PnWindow *self, AdwTabPage *tab, gboolean whole_window) {
  GtkWidget *page = adw_tab_page_get_child(tab);
  g_autofree char *body = g_strdup_printf(_("“%s” has unsaved changes."),
                                          pn_document_get_title(pn_page_get_document(PN_PAGE(page))));
  adw_tab_view_set_selected_page(self->tabs, tab);
  pn_dialog_ask(page, _("Save Changes?"), body, NULL,
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN},
                             {_("_Discard"), PN_ANSWER_DESTRUCTIVE},
                             {_("_Save"), PN_ANSWER_SUGGESTED},
                             {NULL}},
                on_answer, GINT_TO_POINTER(whole_window), NULL);
}

static gboolean on_close_tab(PnWindow *self, AdwTabPage *tab) {
  pn_fields_commit(GTK_WIDGET(self));
  GtkWidget *child = adw_tab_page_get_child(tab);
  gboolean changed = has_changes(child), last = adw_tab_view_get_n_pages(self->tabs) == 1,
           is_start = !PN_IS_PAGE(child);
  if (last && !changed && !is_start)
    pn_window_show_start(self);
  adw_tab_view_close_page_finish(self->tabs, tab, !changed && !(last && is_start));
  if (changed)
    ask(self, tab, FALSE);
  return GDK_EVENT_STOP;
}

static gboolean on_close_window(PnWindow *self) {
  pn_fields_commit(GTK_WIDGET(self));
  for (int i = 0; i < adw_tab_view_get_n_pages(self->tabs); i++) {
    AdwTabPage *tab = adw_tab_view_get_nth_page(self->tabs, i);
    if (has_changes(adw_tab_page_get_child(tab))) {
      ask(self, tab, TRUE);
      return GDK_EVENT_STOP;
    }
  }
  return GDK_EVENT_PROPAGATE;
}

void pn_window_guard_closing(PnWindow *self) {
  g_signal_connect_object(self->tabs, "close-page", G_CALLBACK(on_close_tab), self, G_CONNECT_SWAPPED);
  g_signal_connect(self, "close-request", G_CALLBACK(on_close_window), NULL);
}
