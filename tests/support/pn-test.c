#include "pn-test.h"

#include <locale.h>
#include <string.h>
#include <sys/wait.h>

char *pn_test_source_path(const char *relative) {
  g_assert_nonnull(g_getenv("PN_SOURCE_DIR"));
  return g_build_filename(g_getenv("PN_SOURCE_DIR"), relative, NULL);
}

int pn_test_run_cli(char **out, char **err, const char *first, ...) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_autofree char *program = g_build_filename(g_getenv("PN_BUILD_DIR"), "src", "penstock-cli", NULL);
  g_strv_builder_add(builder, program);
  va_list words;
  va_start(words, first);
  for (const char *word = first; word != NULL; word = va_arg(words, const char *))
    g_strv_builder_add(builder, word);
  va_end(words);

  g_auto(GStrv) arguments = g_strv_builder_end(builder);
  g_autofree char *printed = NULL;
  g_autofree char *said = NULL;
  g_autoptr(GError) error = NULL;
  int status;
  g_spawn_sync(NULL, arguments, NULL, G_SPAWN_DEFAULT, NULL, NULL, &printed, &said, &status, &error);
  g_assert_no_error(error);
  /* A sanitizer exits with 1, which is also the answer no. */
  if (!WIFEXITED(status) || strstr(said, "Sanitizer") != NULL || strstr(said, "runtime error") != NULL)
    g_error("penstock-cli %s crashed: %s", first, said);
  if (out != NULL)
    *out = g_steal_pointer(&printed);
  if (err != NULL)
    *err = g_steal_pointer(&said);
  return WEXITSTATUS(status);
}

void pn_assert_error(const GError *error, PnErrorCode code, const char *words) {
  g_assert_error(error, PN_ERROR, (int)code);
  if (strstr(error->message, words) == NULL)
    g_error("“%s” lacks “%s”", error->message, words);
}

const PnCompiled *pn_test_compile(const PnNet *net) {
  g_autoptr(GError) error = NULL;
  const PnCompiled *compiled = pn_compiled_new(net, &error);
  g_assert_no_error(error);
  return compiled;
}

double pn_test_get_number(const PnTable *table, guint row, guint column) {
  g_auto(PnCell) cell = pn_table_get_cell(table, row, column);
  return cell.number;
}

char *pn_test_format_row(const PnTable *table, guint row, guint first_column, const char *separator) {
  GString *line = g_string_new(NULL);
  for (guint column = first_column; column < pn_table_get_n_columns(table); column++) {
    g_auto(PnCell) cell = pn_table_get_cell(table, row, column);
    g_autofree char *text = pn_cell_format(&cell, pn_table_get_column_kind(table, column), 6);
    g_string_append_printf(line, "%s%s", column > first_column ? separator : "", text);
  }
  return g_string_free(line, FALSE);
}

static void use_decimal_point(gpointer unused) {
  setlocale(LC_NUMERIC, "C");
}

gboolean pn_test_use_decimal_comma(void) {
  g_autofree char *output = NULL;
  pn_test_run_shell(
      pn_test_scratch_folder(),
      "printf 'LC_NUMERIC\\ncopy \"de_DE\"\\nEND LC_NUMERIC\\n' | localedef -c -f ISO-8859-1 ./comma",
      &output);
  g_setenv("LOCPATH", pn_test_scratch_folder(), TRUE);
  gboolean found = setlocale(LC_NUMERIC, "comma") != NULL;
  g_unsetenv("LOCPATH");
  if (!found) {
    g_test_skip("No locale with a decimal comma can be made: the package “locales” is missing.");
    return FALSE;
  }
  g_test_queue_destroy(use_decimal_point, NULL);
  g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
  return TRUE;
}
