/* Replays the seeds of the fuzz targets, among them every input that once made one fail. */
#include "support/pn-test.h"

#define FUZZ_TARGET(name) static int fuzz_##name(const uint8_t *data, size_t size)

// NOLINTBEGIN(bugprone-suspicious-include)
#include "fuzz-algebra.c"
#include "fuzz-expression.c"
#include "fuzz-formula.c"
#include "fuzz-net.c"
#include "fuzz-xml.c"
// NOLINTEND(bugprone-suspicious-include)

typedef struct {
  const char *name;
  int (*run)(const uint8_t *data, size_t size);
} Target;

static void replay(gconstpointer data) {
  const Target *target = data;
  g_autofree char *folder = g_build_filename("tests", "fuzz", "seeds", target->name, NULL);
  g_autoptr(GPtrArray) seeds = pn_test_list_sources(folder, "");
  for (guint i = 0; i < seeds->len; i++) {
    g_autofree char *path = pn_test_source_path(seeds->pdata[i]), *contents = NULL;
    gsize size;
    g_assert_true(g_file_get_contents(path, &contents, &size, NULL));
    g_test_message("%s", path);
    target->run((const uint8_t *)contents, size);
  }
}

PN_TEST_CASES {
  static const Target targets[] = {{"algebra", fuzz_algebra},
                                   {"expression", fuzz_expression},
                                   {"formula", fuzz_formula},
                                   {"net", fuzz_net},
                                   {"xml", fuzz_xml}};
  for (guint i = 0; i < G_N_ELEMENTS(targets); i++) {
    g_autofree char *path = g_strconcat("/seeds/", targets[i].name, NULL);
    g_test_add_data_func(path, &targets[i], replay);
  }
}
