/* The manual tells the truth. In its console blocks, each line after "$ " is run in a copy of the examples,
 * and the lines below it must be printed in that order; an ellipsis stands for anything. */
#include "../support/pn-test.h"

#include <string.h>

static char *squeeze_spaces(const char *text) {
  g_autoptr(GRegex) spaces = g_regex_new("[ \t]+", 0, 0, NULL);
  return g_strstrip(g_regex_replace_literal(spaces, text, -1, 0, " ", 0, NULL));
}

static gboolean line_matches(const char *shown, const char *printed) {
  g_autofree char *wanted = squeeze_spaces(shown);
  g_autofree char *got = squeeze_spaces(printed);
  g_autofree char *escaped = g_regex_escape_string(wanted, -1);
  g_autoptr(GString) pattern = g_string_new(escaped);
  g_string_replace(pattern, "…", ".*", 0);
  g_string_append_c(g_string_prepend_c(pattern, '^'), '$');
  return g_regex_match_simple(pattern->str, got, 0, 0);
}

static gboolean ends_output(const char *line) {
  return g_str_has_prefix(line, "$ ") || g_str_has_prefix(line, "```");
}

/* Returns the line after the command's output. */
static GStrv check_command(const char *page, GStrv line) {
  g_autoptr(GString) command = g_string_new(*line++ + strlen("$ "));
  while (g_str_has_suffix(command->str, "\\"))
    g_string_append_printf(command, "\n%s", *line++);
  g_autofree char *output = NULL;
  int status = pn_test_run_shell(pn_test_scratch_folder(), command->str, &output);
  g_auto(GStrv) printed = g_strsplit(output, "\n", -1);
  gboolean shows_error = FALSE;
  for (GStrv next = printed; !ends_output(*line); line++) {
    if (**line == '\0' || g_str_equal(g_strstrip(*line), "…"))
      continue;
    while (*next != NULL && !line_matches(*line, *next))
      next++;
    if (*next++ == NULL)
      g_error("%s: “%s” does not print “%s”, but:\n%s", page, command->str, *line, output);
    shows_error |= g_str_has_prefix(*line, "penstock-cli: ");
  }
  if (status > 1 && !shows_error)
    g_error("%s: “%s” exits with %d:\n%s", page, command->str, status, output);
  return line;
}

static void check_links(const char *page, const char *text) {
  g_autoptr(GRegex) link = g_regex_new("\\]\\(([\\w./-]+\\.\\w+)[#)]", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *path = pn_test_source_path(page);
  g_autofree char *folder = g_path_get_dirname(path);
  for (g_regex_match(link, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
    g_autofree char *target = g_match_info_fetch(match, 1);
    g_autofree char *file = g_build_filename(folder, target, NULL);
    if (!g_file_test(file, G_FILE_TEST_EXISTS))
      g_error("%s links to %s, which is not there", page, target);
  }
}

static void test_page(gconstpointer page) {
  g_autofree char *text = pn_test_read_source(page);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_autofree char *output = NULL;
  check_links(page, text);
  g_assert_cmpint(
      pn_test_run_shell(pn_test_scratch_folder(), "cp \"$PN_SOURCE_DIR\"/data/examples/* .", &output), ==, 0);
  for (GStrv line = lines; *line != NULL; line++)
    if (g_str_equal(*line, "```console"))
      for (line++; g_str_has_prefix(*line, "$ ");)
        line = check_command(page, line);
}

/* Each command and option that the program knows is in the page. */
static void test_reference(gconstpointer page) {
  g_autofree char *words = NULL;
  g_autofree char *source = pn_test_read_source(page);
  g_autoptr(GString) text = g_string_new(source);
  g_string_replace(text, "\\-", "-", 0);
  g_assert_cmpint(pn_test_run_shell("/",
                                    "for c in $(penstock-cli --help | awk '/^  / {print $1}'); do echo $c;"
                                    "penstock-cli $c --help | grep -o -- ' --[a-z-]*'; done | sort -u",
                                    &words),
                  ==, 0);
  g_auto(GStrv) list = g_strsplit(g_strstrip(words), "\n", -1);
  g_assert_cmpuint(g_strv_length(list), >, 30);
  for (GStrv word = list; *word != NULL; word++)
    if (strstr(text->str, g_strstrip(*word)) == NULL)
      g_test_fail_printf("%s lacks %s", (const char *)page, *word);
}

PN_TEST_CASES {
  g_autoptr(GPtrArray) pages = pn_test_list_sources("docs", ".md");
  g_ptr_array_add(pages, g_strdup("README.md"));
  for (guint i = 0; i < pages->len; i++) {
    g_autofree char *name = g_strconcat("/manual/", pages->pdata[i], NULL);
    g_test_add_data_func_full(name, g_strdup(pages->pdata[i]), test_page, g_free);
  }
  g_test_add_data_func("/manual/reference/page", "docs/command-line.md", test_reference);
  g_test_add_data_func("/manual/reference/man", "data/man/penstock-cli.1", test_reference);
}
