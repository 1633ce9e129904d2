/* A table of any length on screen, sorted and filtered in a worker, with export and copy.
 *
 * Signals:
 *   "row-chosen" (guint row)  a row of the table, whatever the order; PN_NO_ROW when none is chosen */
#pragma once

#include "app/views/pn-listing.h"
#include "app/views/pn-viewer.h"

#define PN_NO_ROW G_MAXUINT

#define PN_TYPE_TABLE_VIEW (pn_table_view_get_type())
G_DECLARE_FINAL_TYPE(PnTableView, pn_table_view, PN, TABLE_VIEW, PnViewer)

GtkWidget *pn_table_view_new(void);

/* Keeps references to both; NULL empties the view. `result` is what the table borrows from, or NULL. While
 * the id and the number of columns stay the same, so do the order and the filter. */
void pn_table_view_set_table(PnTableView *self, PnTable *table, PnResult *result);
PnTable *pn_table_view_get_table(PnTableView *self);
/* What is on show, which is still the earlier table while a new one is sorted; or NULL. */
const PnListing *pn_table_view_get_listing(PnTableView *self);

/* Of the table, or PN_NO_ROW. */
guint pn_table_view_get_chosen(PnTableView *self);
/* PN_NO_ROW chooses none, as does a row that the filter hides. */
void pn_table_view_choose(PnTableView *self, guint row);
