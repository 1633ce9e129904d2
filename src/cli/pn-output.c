#include "cli/pn-output.h"

#include "base/pn-error.h"
#include "base/pn-path.h"
#include "cli/pn-print.h"
#include "cli/pn-terminal.h"
#include "formats/pn-replace.h"
#include "render/export/pn-result-export.h"

#include <errno.h>
#include <glib/gi18n.h>

#define PICTURE_ENDINGS "svg pdf png"
#define TABLE_ENDINGS "csv tex"

gboolean pn_output_check(const PnCommand *command, const PnOptions *options, GError **error) {
  if (options->output == NULL)
    return options->plot == NULL || pn_fail(error, PN_ERROR_INPUT, _("--plot needs -o FILE."));
  g_autofree char *endings = g_strjoin(" ", PICTURE_ENDINGS, options->plot != NULL ? "csv" : TABLE_ENDINGS,
                                       command->output_endings, NULL);
  g_autofree char *name = g_filename_display_name(options->output);
  g_autofree char *folder = g_path_get_dirname(options->output);
  if (!pn_path_has_ending(options->output, endings))
    return pn_fail(error, PN_ERROR_INPUT, _("%s: the name must have one of these endings: %s."), name,
                   endings);
  if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
    return pn_fail(error, PN_ERROR_INPUT, _("%s: there is no such folder."), name);
  /* A command that writes nets looks after its own input. */
  if (command->output_endings != NULL && pn_path_has_ending(options->output, command->output_endings))
    return TRUE;
  g_autoptr(GFile) output = g_file_new_for_path(options->output);
  for (GStrv operand = options->operands; *operand != NULL; operand++) {
    g_autoptr(GFile) input = g_file_new_for_path(*operand);
    if (pn_file_is_same(input, output))
      return pn_fail(error, PN_ERROR_INPUT, _("%s: that is the input. Choose another name."), name);
  }
  return TRUE;
}

gboolean pn_output_wants_plots(const PnOptions *options) {
  return options->plot != NULL ||
         (options->output != NULL && pn_path_has_ending(options->output, PICTURE_ENDINGS));
}

static PnTable *choose_table(const PnResult *result, const PnOptions *options, GError **error) {
  const GPtrArray *tables = pn_result_get_tables(result);
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < tables->len; i++) {
    PnTable *table = tables->pdata[i];
    if (options->table != NULL ? g_str_equal(pn_table_get_id(table), options->table)
                               : options->list && pn_table_is_detail(table))
      return table;
    g_string_append_printf(names, " %s", pn_table_get_id(table));
  }
  if (tables->len == 0)
    pn_fail(error, PN_ERROR_INPUT, _("This result has no table."));
  else if (options->table == NULL)
    return tables->pdata[0];
  else
    pn_fail(error, PN_ERROR_INPUT, _("There is no table “%s”. There are:%s."), options->table, names->str);
  return NULL;
}

static PnPlot *choose_plot(const PnResult *result, const PnOptions *options, GError **error) {
  const GPtrArray *plots = pn_result_get_plots(result);
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < plots->len; i++) {
    if (options->plot == NULL || g_str_equal(pn_plot_get_id(plots->pdata[i]), options->plot))
      return plots->pdata[i];
    g_string_append_printf(names, " %s", pn_plot_get_id(plots->pdata[i]));
  }
  if (plots->len == 0)
    pn_fail(error, PN_ERROR_INPUT, _("This result has no plot."));
  else
    pn_fail(error, PN_ERROR_INPUT, _("There is no plot “%s”. There are:%s."), options->plot, names->str);
  return NULL;
}

static gboolean write_file(const PnResult *result, const PnOptions *options, PnJob *job, GError **error) {
  if (pn_output_wants_plots(options)) {
    const PnPlot *plot = choose_plot(result, options, error);
    return plot != NULL && pn_plot_export(plot, options->output, error);
  }
  const PnTable *table = choose_table(result, options, error);
  return table != NULL && pn_table_export(table, options->output, job, error);
}

static gboolean print(const PnResult *result, const PnOptions *options, PnJob *job, GError **error) {
  if (options->json) {
    pn_print_json(pn_result_get_json(result));
    return TRUE;
  }
  /* What went to a file, perhaps by the million, is not printed as well. */
  if (options->table == NULL || options->output != NULL)
    return pn_print_result(result, options->list && options->output == NULL, job, error);
  const PnTable *table = choose_table(result, options, error);
  return table != NULL && pn_print_table(table, job, error);
}

gboolean pn_output_deliver(const PnResult *result, const PnOptions *options, const PnInvocation *invocation,
                           GError **error) {
  if (options->output != NULL && !invocation->output_taken &&
      !write_file(result, options, invocation->job, error))
    return FALSE;
  pn_terminal_show_notes(invocation->job);
  if (!print(result, options, invocation->job, error))
    return FALSE;
  if (fflush(stdout) != 0 || ferror(stdout))
    return pn_fail(error, PN_ERROR_INPUT, _("Cannot write the output: %s"), g_strerror(errno));
  return TRUE;
}
