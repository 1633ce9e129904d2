/* The workspace: the documents that are open, in whichever window, and their drafts. A document is open from
 * when it gets a tab until that is closed, also while the tab is dragged and belongs to no window. */
#pragma once

#include "app/document/pn-drafts.h"

#include <gtk/gtk.h>

/* What the windows do for the parts below them. `widget` is in the window that a new tab goes to. */
typedef struct {
  void (*add_tab)(GtkWidget *widget, PnDocument *document);
  void (*show_tab)(GtkWidget *widget, PnDocument *document, PnDocument *compared_with);
  PnDraftFailedFunc tell_draft_failure;
} PnWorkspaceShell;

/* With the first window and after the last. `shell` is static. The drafts of documents still open stay. */
void pn_workspace_open(const PnWorkspaceShell *shell);
void pn_workspace_close(void);

/* Of PnDocument, in the order of opening. */
GListModel *pn_workspace_get_documents(void);
gboolean pn_workspace_has(PnDocument *document);
/* The first that was read from the file or saved to it, by any of its names; or NULL. */
PnDocument *pn_workspace_find(GFile *file);
PnDrafts *pn_workspace_get_drafts(void);

/* Gives the document a tab behind the current one, unless it has one. */
void pn_workspace_add(GtkWidget *widget, PnDocument *document);
/* Also brings that tab and its window to the front. */
void pn_workspace_show(GtkWidget *widget, PnDocument *document);
/* The same for `first`, in Compare mode. */
void pn_workspace_compare(GtkWidget *widget, PnDocument *first, PnDocument *second);
/* For the shell, when a tab goes. The draft stays unless the user has agreed to that. */
void pn_workspace_remove(PnDocument *document, gboolean agreed);
