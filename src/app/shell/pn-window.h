/* A window: a tab for each of its documents, and the first view in a tab that has none yet. Tabs move between
 * windows with all that they show and compute. */
#pragma once

#include "app/shell/pn-page.h"

#define PN_TYPE_WINDOW (pn_window_get_type())
G_DECLARE_FINAL_TYPE(PnWindow, pn_window, PN, WINDOW, AdwApplicationWindow)

/* It has no tab yet. */
PnWindow *pn_window_new(GtkApplication *application);
void pn_window_show_start(PnWindow *self);
/* That of the current tab; NULL on the first view. */
PnPage *pn_window_get_page(PnWindow *self);

/* As PnWorkspaceShell wants them. */
void pn_window_add_tab(GtkWidget *widget, PnDocument *document);
void pn_window_show_tab(GtkWidget *widget, PnDocument *document, PnDocument *compared_with);
