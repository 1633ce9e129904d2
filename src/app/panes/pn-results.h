/* The result panes: below the canvas in Edit mode, unmapped in the other modes. */
#pragma once

#include "app/canvas/pn-canvas.h"

GtkWidget *pn_results_new(PnDocument *document, PnCanvas *canvas);
