/* Finding and opening documents, from any widget in a window. */
#pragma once

#include "app/document/pn-document.h"

#include <gtk/gtk.h>

/* The PnDocument of every tab, in order. It belongs to the window. */
GListModel *pn_documents_list(GtkWidget *widget);
/* The first of them that was read from the file or saved to it, or NULL. */
PnDocument *pn_documents_find(GtkWidget *widget, GFile *file);
/* Shows the document's tab, adding one if it has none. */
void pn_documents_show(GtkWidget *widget, PnDocument *document);

/* The document is borrowed. */
typedef void (*PnOpenedFunc)(GtkWidget *widget, PnDocument *document, gpointer data);

/* Reads the file in the background, asks whatever must be asked, and gives it a tab behind the current one;
 * a file that is open is not read again. `func` runs only on success, and if `widget` still exists. A
 * failure is told to the user. */
void pn_documents_open(GtkWidget *widget, GFile *file, PnOpenedFunc func, gpointer data);
/* The same, after letting the user choose the file. */
void pn_documents_choose(GtkWidget *widget, PnOpenedFunc func, gpointer data);

/* The file of an example such as "documents.pnml", for pn_documents_open(). */
GFile *pn_example_get_file(const char *name);
