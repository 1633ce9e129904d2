/* The text of an algebra document, left of its canvas. */
#pragma once

#include "app/canvas/pn-canvas.h"

GtkWidget *pn_algebra_view_new(PnDocument *document, PnCanvas *canvas);
