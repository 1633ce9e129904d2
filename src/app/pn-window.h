/* The one window: a tab for each document, and the first view in a tab that has none yet. */
#pragma once

#include "app/document/pn-drafts.h"
#include "app/pn-page.h"

#include <adwaita.h>

#define PN_TYPE_WINDOW (pn_window_get_type())
G_DECLARE_FINAL_TYPE(PnWindow, pn_window, PN, WINDOW, AdwApplicationWindow)

PnWindow *pn_window_new(GtkApplication *application);
/* The document's page, in a new tab behind the current one if it has none. */
PnPage *pn_window_add_document(PnWindow *self, PnDocument *document);
/* That of the current tab; NULL on the first view. */
PnPage *pn_window_get_page(PnWindow *self);
PnDrafts *pn_window_get_drafts(PnWindow *self);
