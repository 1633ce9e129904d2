/* The includes keep to the layers of docs/architecture.md. */
#include "../support/pn-test.h"

#include <string.h>

/* Each may include the layers named beside it, and whatever those may. */
static const struct {
  const char *name, *uses[6];
} layers[] = {
    {"base", {NULL}},
    {"expression", {"base"}},
    {"model", {"expression"}},
    {"algebra", {"model"}},
    {"formats", {"algebra"}},
    {"semantics", {"model"}},
    {"explore", {"semantics"}},
    {"structure", {"explore"}},
    {"markov", {"explore"}},
    {"equivalence", {"markov"}},
    {"fluid", {"markov"}},
    {"simulate", {"semantics"}},
    {"analysis", {"formats", "structure", "equivalence", "fluid", "simulate"}},
    {"render", {"analysis"}},
    {"cli", {"render"}},
    {"app", {"render"}},
    {"app/widgets", {NULL}},
    {"app/edit", {NULL}},
    {"app/workers", {"app/widgets"}},
    {"app/help", {"app/widgets"}},
    {"app/document", {"app/edit"}},
    {"app/fields", {"app/document", "app/widgets"}},
    {"app/views", {"app/document", "app/workers"}},
    {"app/canvas", {"app/fields", "app/workers"}},
    {"app/algebra", {"app/canvas"}},
    {"app/files", {"app/canvas"}},
    {"app/inspector", {"app/canvas"}},
    {"app/start", {"app/files"}},
    {"app/animate", {"app/canvas", "app/views"}},
    {"app/panes", {"app/canvas", "app/views"}},
    {"app/compare", {"app/panes", "app/files"}},
    {"app/shell", {"app/compare", "app/start", "app/animate", "app/algebra", "app/inspector", "app/help"}},
};
static const char *const solvers[] = {"structure", "markov", "equivalence", "fluid", NULL};
static const char *const fronts[] = {"render", "cli", "app", NULL};

static gboolean may_include(const char *layer, const char *other) {
  for (gsize i = 0; i < G_N_ELEMENTS(layers); i++) {
    if (!g_str_equal(layers[i].name, layer))
      continue;
    gboolean may = g_str_equal(layer, other);
    for (gsize k = 0; k < G_N_ELEMENTS(layers[i].uses) && layers[i].uses[k] != NULL; k++)
      may |= may_include(layers[i].uses[k], other);
    return may;
  }
  return FALSE;
}

static char *layer_of(const char *path) {
  return g_strndup(path, strcspn(path, "/"));
}

/* As written, with the quotes or angle brackets taken off; `path` is below src. */
static GPtrArray *list_includes(const char *path, char opening) {
  g_autofree char *relative = g_build_filename("src", path, NULL);
  g_autofree char *text = pn_test_read_source(relative);
  GPtrArray *includes = g_ptr_array_new_with_free_func(g_free);
  for (const char *at = text; (at = strstr(at, "#include ")) != NULL;) {
    at += strlen("#include ");
    if (*at == opening && !g_str_has_prefix(at + 1, "pn-config.h"))
      g_ptr_array_add(includes, g_strndup(at + 1, strcspn(at + 1, "\">")));
  }
  return includes;
}

static void check_sources(void (*check)(const char *path)) {
  g_autoptr(GPtrArray) files = pn_test_list_sources("src", "");
  for (guint i = 0; i < files->len; i++)
    if (g_str_has_suffix(files->pdata[i], ".c") || g_str_has_suffix(files->pdata[i], ".h"))
      check((const char *)files->pdata[i] + strlen("src/"));
}

static void complain(const char *path, const char *include) {
  g_printerr("src/%s must not include %s\n", path, include);
  g_test_fail();
}

static void check_direction(const char *path) {
  g_autofree char *layer = layer_of(path);
  g_autoptr(GPtrArray) includes = list_includes(path, '"');
  for (guint i = 0; i < includes->len; i++) {
    g_autofree char *other = layer_of(includes->pdata[i]);
    if (!may_include(layer, other) ||
        (g_str_has_suffix(includes->pdata[i], "-private.h") && !g_str_equal(layer, other)))
      complain(path, includes->pdata[i]);
  }
}

static void check_window_folders(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GPtrArray) includes = list_includes(path, '"');
  for (guint i = 0; i < includes->len; i++) {
    g_autofree char *other = g_path_get_dirname(includes->pdata[i]);
    if (g_str_has_prefix(folder, "app/") && g_str_has_prefix(other, "app/") && !may_include(folder, other))
      complain(path, includes->pdata[i]);
  }
}

static void check_reach(const char *origin, const char *path, GHashTable *seen) {
  g_autoptr(GPtrArray) includes = list_includes(path, '"');
  for (guint i = 0; i < includes->len; i++) {
    g_autofree char *other = layer_of(includes->pdata[i]);
    if (g_strv_contains(solvers, other))
      complain(origin, includes->pdata[i]);
    else if (g_hash_table_add(seen, g_strdup(includes->pdata[i])))
      check_reach(origin, includes->pdata[i], seen);
  }
}

static void check_door(const char *path) {
  g_autofree char *layer = layer_of(path);
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  if (g_strv_contains(fronts, layer))
    check_reach(path, path, seen);
}

static void check_toolkit(const char *path) {
  g_autoptr(GPtrArray) includes = list_includes(path, '<');
  for (guint i = 0; i < includes->len; i++)
    if (!g_str_has_prefix(path, "app/") &&
        g_regex_match_simple("^(gtk|gdk|gsk|adwaita)", includes->pdata[i], 0, 0))
      complain(path, includes->pdata[i]);
}

static void test_direction(void) {
  check_sources(check_direction);
  check_sources(check_window_folders);
}

static void test_solvers_behind_analysis(void) {
  check_sources(check_door);
}

static void test_toolkit_only_in_app(void) {
  check_sources(check_toolkit);
  g_autofree char *libraries = NULL;
  g_assert_cmpint(pn_test_run_shell("/", "ldd \"$(command -v penstock-cli)\"", &libraries), ==, 0);
  g_assert_nonnull(strstr(libraries, "libglib"));
  g_assert_null(strstr(libraries, "libgtk"));
}

PN_TEST_CASES {
  g_test_add_func("/layers/direction", test_direction);
  g_test_add_func("/layers/solvers-behind-analysis", test_solvers_behind_analysis);
  g_test_add_func("/layers/toolkit-only-in-app", test_toolkit_only_in_app);
}
