/* Plots and tables as files. The ending, in any case, picks the format; any other ending, and a file that
 * cannot be written, is a PN_ERROR_INPUT. A failed export leaves an earlier file of that name as it was. */
#pragma once

#include "analysis/pn-table.h"
#include "render/plot/pn-chart.h"

/* .svg, .pdf or .png, on white; or .csv, with every series. */
gboolean pn_plot_export(const PnPlot *plot, const char *path, GError **error);

/* .csv, or .tex for LaTeX: a matrix if the table is one, else a tabular. */
gboolean pn_table_export(const PnTable *table, const char *path, PnJob *job, GError **error);

/* The same for what is on screen. `order` is as for pn_table_write(). */
gboolean pn_chart_export(PnChart *chart, GFile *file, GError **error);
gboolean pn_table_export_rows(const PnTable *table, const GArray *order, GFile *file, PnJob *job,
                              GError **error);
gboolean pn_picture_export(const PnPicture *picture, GFile *file, GError **error);
