/* usage: PROGRAM SUITE/NAME [OPTION OF A GLIB TEST…]
 * Runs the cases of tests/SUITE/test-NAME.c. */
#include "base/pn-init.h"
#include "pn-test.h"

typedef struct {
  const char *file;
  GTestFunc add_cases;
} TestFile;

static GArray *files;

void pn_test_enrol(const char *file, GTestFunc add_cases) {
  if (files == NULL)
    files = g_array_new(FALSE, FALSE, sizeof(TestFile));
  g_array_append_vals(files, &(TestFile){file, add_cases}, 1);
}

static const TestFile *find_file(const char *name) {
  g_autoptr(GString) ending = g_string_new(name);
  g_string_replace(ending, "/", "/test-", 1);
  g_string_append(g_string_prepend_c(ending, '/'), ".c");
  for (guint i = 0; i < files->len; i++)
    if (g_str_has_suffix(g_array_index(files, TestFile, i).file, ending->str))
      return &g_array_index(files, TestFile, i);
  return NULL;
}

int main(int argc, char **argv) {
  pn_init();
  g_test_init(&argc, &argv, NULL);
  const TestFile *file = argc == 2 ? find_file(argv[1]) : NULL;
  if (file == NULL) {
    g_printerr("Name a file of tests, such as explore/space for tests/explore/test-space.c.\n");
    return 2;
  }
  file->add_cases();
  return g_test_run();
}
