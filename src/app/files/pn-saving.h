/* Writing documents, in the background. A failure is told to the user and changes nothing. */
#pragma once

#include "app/document/pn-document.h"

#include <gtk/gtk.h>

typedef void (*PnSavedFunc)(GtkWidget *page);

/* Asks for a file if `ask` or if the document has none. `then`, if given, runs once it is saved. */
void pn_save(GtkWidget *page, PnDocument *document, gboolean ask, PnSavedFunc then);
