/* A popover with a list of a chart's curves, to search and tick.
 *
 * Signals:
 *   "changed"  the chart shows other curves */
#pragma once

#include "render/plot/pn-chart.h"

#include <gtk/gtk.h>

#define PN_TYPE_CURVE_CHOOSER (pn_curve_chooser_get_type())
G_DECLARE_FINAL_TYPE(PnCurveChooser, pn_curve_chooser, PN, CURVE_CHOOSER, GtkPopover)

/* Borrows the chart. */
GtkWidget *pn_curve_chooser_new(PnChart *chart);
