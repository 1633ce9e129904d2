#include "render/export/pn-result-export.h"

#include "base/pn-error.h"
#include "base/pn-path.h"
#include "formats/pn-save.h"
#include "render/table/pn-table-text.h"

#include <glib/gi18n.h>

typedef struct {
  const PnTable *table;
  const GArray *order;
  PnTableFormat format;
  PnJob *job;
} Rows;

static gboolean refuse_ending(const char *name, const char *endings, GError **error) {
  g_autofree char *shown = g_filename_display_name(name);
  return pn_fail(error, PN_ERROR_INPUT, _("The name “%s” must have one of these endings: %s."), shown,
                 endings);
}

static gboolean write_rows(GOutputStream *stream, gconstpointer data, GError **error) {
  const Rows *rows = data;
  return pn_table_write(rows->table, rows->order, rows->format, stream, rows->job, error);
}

gboolean pn_table_export_rows(const PnTable *table, const GArray *order, GFile *file, PnJob *job,
                              GError **error) {
  g_autofree char *name = g_file_get_basename(file);
  gboolean latex = pn_path_has_ending(name, "tex");
  if (!latex && !pn_path_has_ending(name, "csv"))
    return refuse_ending(name, ".csv .tex", error);
  return pn_save_stream(file, write_rows, &(Rows){table, order, latex ? PN_TABLE_LATEX : PN_TABLE_CSV, job},
                        error);
}

gboolean pn_table_export(const PnTable *table, const char *path, PnJob *job, GError **error) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  return pn_table_export_rows(table, NULL, file, job, error);
}

gboolean pn_picture_export(const PnPicture *picture, GFile *file, GError **error) {
  g_autofree char *name = g_file_get_basename(file);
  PnPictureFormat format;
  if (!pn_picture_format_from_path(name, &format))
    return refuse_ending(name, ".svg .pdf .png", error);
  g_autoptr(GBytes) contents = pn_picture_encode(picture, format, error);
  return contents != NULL && pn_save_contents(file, contents, error);
}

gboolean pn_chart_export(PnChart *chart, GFile *file, GError **error) {
  g_autofree char *name = g_file_get_basename(file);
  if (pn_path_has_ending(name, "csv")) {
    g_autoptr(PnTable) table = pn_plot_tabulate(pn_chart_get_plot(chart));
    return pn_table_export_rows(table, NULL, file, NULL, error);
  }
  if (!pn_path_has_ending(name, "svg pdf png"))
    return refuse_ending(name, ".svg .pdf .png .csv", error);
  PnPicture picture = pn_chart_get_picture(chart);
  return pn_picture_export(&picture, file, error);
}

gboolean pn_plot_export(const PnPlot *plot, const char *path, GError **error) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(PnChart) chart = pn_chart_new();
  pn_chart_set_plot(chart, plot);
  return pn_chart_export(chart, file, error);
}
