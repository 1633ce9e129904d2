/* The includes keep to the layers of docs/architecture.md, and make no circles within them. */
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
    if (!may_include(layer, other))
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

/* One include, between the units or the folders that it joins. */
typedef struct {
  const char *from, *to, *path, *include; /* interned */
} Arrow;

/* What `path` belongs to, where it includes `other` or is included by it. */
typedef char *(*OwnerFunc)(const char *path, const char *other);

static char *find_unit(const char *path, const char *other) {
  return g_strndup(path, strlen(path) - strlen(".c"));
}

/* Where the two paths part, a subfolder stands for all below it, and the folder for its own files. */
static char *find_folder(const char *path, const char *other) {
  gsize shared = 0;
  for (gsize i = 0; path[i] != '\0' && path[i] == other[i]; i++)
    if (path[i] == '/')
      shared = i + 1;
  const char *slash = strchr(path + shared, '/');
  return g_strndup(path, slash != NULL ? (gsize)(slash - path) : shared);
}

static GArray *list_arrows(OwnerFunc find_owner) {
  GArray *arrows = g_array_new(FALSE, FALSE, sizeof(Arrow));
  g_autoptr(GPtrArray) files = pn_test_list_sources("src", "");
  for (guint i = 0; i < files->len; i++) {
    const char *path = (const char *)files->pdata[i] + strlen("src/");
    g_autoptr(GPtrArray) includes = list_includes(path, '"');
    for (guint k = 0; k < includes->len; k++) {
      const char *include = includes->pdata[k];
      g_autofree char *from = find_owner(path, include), *to = find_owner(include, path);
      Arrow arrow = {g_intern_string(from), g_intern_string(to), g_intern_string(path),
                     g_intern_string(include)};
      if (arrow.from != arrow.to)
        g_array_append_val(arrows, arrow);
    }
  }
  return arrows;
}

/* Depth first. `trail` has the arrows that led here, so an arrow back to one of their starts ends a circle.
 */
static void follow(const GArray *arrows, const char *node, GPtrArray *trail, GHashTable *seen) {
  for (guint i = 0; i < trail->len; i++) {
    if (((const Arrow *)trail->pdata[i])->from != node)
      continue;
    g_printerr("A circle:\n");
    for (; i < trail->len; i++)
      g_printerr("  src/%s includes %s\n", ((const Arrow *)trail->pdata[i])->path,
                 ((const Arrow *)trail->pdata[i])->include);
    g_test_fail();
  }
  if (!g_hash_table_add(seen, (gpointer)node))
    return;
  for (guint i = 0; i < arrows->len; i++) {
    Arrow *arrow = &g_array_index(arrows, Arrow, i);
    if (arrow->from != node)
      continue;
    g_ptr_array_add(trail, arrow);
    follow(arrows, arrow->to, trail, seen);
    g_ptr_array_remove_index(trail, trail->len - 1);
  }
}

static void check_circles(OwnerFunc find_owner) {
  g_autoptr(GArray) arrows = list_arrows(find_owner);
  g_autoptr(GPtrArray) trail = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_assert_cmpuint(arrows->len, >, 0);
  for (guint i = 0; i < arrows->len; i++)
    follow(arrows, g_array_index(arrows, Arrow, i).from, trail, seen);
}

static void test_no_circle_of_folders(void) {
  check_circles(find_folder);
}

static void test_no_circle_of_units(void) {
  check_circles(find_unit);
}

/* Files that share a private struct are one unit. */
static void check_not_private(const char *path) {
  if (g_str_has_suffix(path, "-private.h")) {
    g_printerr("src/%s is a private header\n", path);
    g_test_fail();
  }
}

static void test_no_private_header(void) {
  check_sources(check_not_private);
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
  g_test_add_func("/layers/no-circle-of-folders", test_no_circle_of_folders);
  g_test_add_func("/layers/no-circle-of-units", test_no_circle_of_units);
  g_test_add_func("/layers/no-private-header", test_no_private_header);
  g_test_add_func("/layers/solvers-behind-analysis", test_solvers_behind_analysis);
  g_test_add_func("/layers/toolkit-only-in-app", test_toolkit_only_in_app);
}
