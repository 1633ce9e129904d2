/* Compare mode. It fills the page, with canvases of its own, and is unmapped in the other modes. */
#pragma once

#include "app/document/pn-document.h"

#include <gtk/gtk.h>

/* `second` is NULL if the user has yet to choose it. */
GtkWidget *pn_compare_new(PnDocument *first, PnDocument *second);
