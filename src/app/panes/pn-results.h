/* The result panes: below the canvas in Edit mode, unmapped in the other modes. */
#pragma once

#include "app/panes/pn-pane.h"

GtkWidget *pn_results_new(PnDocument *document, PnCanvas *canvas);

/* Brings a pane to the front and returns it. A plain one has the name of its analysis. */
PnPane *pn_results_show(GtkWidget *results, const char *name);
