/* Reading files into tabs, in the background, asking whatever must be asked. A file that is open, in
 * whichever window, is not read again. A failure is told to the user and changes nothing. */
#pragma once

#include "app/document/pn-workspace.h"
#include "app/widgets/pn-dialogs.h"

/* Runs only on success, and if `widget` still exists. The document is borrowed. */
typedef void (*PnOpenedFunc)(GtkWidget *widget, PnDocument *document, gpointer data);

/* Gives the file a tab behind the current one. */
void pn_open(GtkWidget *widget, GFile *file, PnOpenedFunc func, gpointer data);
/* The same, for what is on disk: if the open document differs from that, or is `rival` and so must not stand
 * for it, `func` gets a copy of the file that has no tab. */
void pn_open_as_on_disk(GtkWidget *widget, GFile *file, PnDocument *rival, PnOpenedFunc func);
void pn_open_and_show(GtkWidget *widget, GFile *file);
/* Opens both files, and compares them in the first one's tab. */
void pn_open_and_compare(GtkWidget *widget, GFile *first, GFile *second);
/* Reads the document's file again, as one undo step. */
void pn_reload(GtkWidget *widget, PnDocument *document);

/* Lets the user choose a file that holds a net. */
void pn_choose_net_file(GtkWidget *widget, PnFileFunc func);
void pn_choose_and_show(GtkWidget *widget);
/* The file of an example such as "documents.pnml". */
GFile *pn_example_get_file(const char *name);
/* Offers the drafts that a crash left, if there are any. */
void pn_offer_drafts(GtkWidget *widget);
