/* Driving the result panes of the current tab. */
#pragma once

#include "app/panes/pn-results.h"
#include "app/views/pn-plot-view.h"
#include "app/views/pn-table-view.h"
#include "pn-ui.h"

/* By the names of pn_results_show(). */
PnPane *pn_ui_show_pane(const char *name);
/* Waits until the pane has stopped working and is drawn, and checks that it is in that state. */
void pn_ui_await_pane(PnPane *pane, PnPaneState state);

/* Picks the item from the drop-down list that has this accessible name. */
void pn_ui_pick(PnPane *pane, const char *list, const char *item);
/* Types into the entry that has this accessible name, in place of its text. */
void pn_ui_enter(PnPane *pane, const char *entry, const char *text);

/* Of the table in front, as shown. */
char *pn_ui_dup_cell(PnPane *pane, guint position, guint column);
/* The drawing area of the plot or graph in front. */
GtkWidget *pn_ui_get_area(PnPane *pane);
/* What the panes lay over an element of the canvas. */
PnOrnament pn_ui_get_ornament(const char *id);
PnOrnament pn_ui_get_ornament_on(PnCanvas *canvas, const char *id);
