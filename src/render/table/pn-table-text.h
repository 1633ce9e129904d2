/* Tables as text for other programs. Numbers keep every digit and never follow the locale. */
#pragma once

#include "analysis/pn-plot.h"
#include "analysis/pn-table.h"

typedef enum {
  PN_TABLE_CSV,
  PN_TABLE_TABS, /* for the clipboard */
  PN_TABLE_LATEX,
} PnTableFormat;

/* Writes the rows that `order`, an array of guint32, lists; with NULL, all.
 *
 * In CSV and with tabs, text that a spreadsheet would take for a formula, a number or a date gets an
 * apostrophe in front. A column of fractions becomes two, the first with decimals. */
gboolean pn_table_write(const PnTable *table, const GArray *order, PnTableFormat format,
                        GOutputStream *stream, PnJob *job, GError **error);

/* The numbers of a plot: a column for each series, after one for x wherever that differs from the last. A
 * heat map has a row for each cell. */
PnTable *pn_plot_tabulate(const PnPlot *plot);
