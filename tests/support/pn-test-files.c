#include "pn-test.h"

#include "base/pn-order.h"
#include "formats/pn-save.h"

#include <ftw.h>
#include <gio/gio.h>

static void collect(const char *relative, const char *ending, GPtrArray *found) {
  g_autofree char *path = pn_test_source_path(relative);
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  if (folder == NULL && g_str_has_suffix(relative, ending))
    g_ptr_array_add(found, g_strdup(relative));
  for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
    g_autofree char *child = g_build_filename(relative, name, NULL);
    collect(child, ending, found);
  }
}

GPtrArray *pn_test_list_sources(const char *folder, const char *ending) {
  GPtrArray *found = g_ptr_array_new_with_free_func(g_free);
  collect(folder, ending, found);
  g_assert_cmpuint(found->len, >, 0);
  g_ptr_array_sort(found, pn_compare_strings);
  return found;
}

char *pn_test_read(const char *path) {
  g_autoptr(GError) error = NULL;
  char *text = NULL;
  g_file_get_contents(path, &text, NULL, &error);
  g_assert_no_error(error);
  return text;
}

char *pn_test_read_source(const char *relative) {
  g_autofree char *path = pn_test_source_path(relative);
  return pn_test_read(path);
}

void pn_test_save(const PnNet *net, const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GError) error = NULL;
  pn_save_file(net, PN_NET_FORMAT_PENSTOCK, file, NULL, &error);
  g_assert_no_error(error);
}

int pn_test_run_shell(const char *folder, const char *script, char **output) {
  g_autofree char *path = g_strconcat(g_getenv("PN_BUILD_DIR"), "/src:", g_getenv("PATH"), NULL);
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_autoptr(GError) error = NULL;
  g_subprocess_launcher_set_cwd(launcher, folder);
  g_subprocess_launcher_setenv(launcher, "PATH", path, TRUE);
  g_subprocess_launcher_setenv(launcher, "HOME", folder, TRUE);
  g_autoptr(GSubprocess) shell = g_subprocess_launcher_spawn(launcher, &error, "bash", "-ec", script, NULL);
  g_assert_no_error(error);
  g_subprocess_communicate_utf8(shell, NULL, NULL, output, NULL, &error);
  g_assert_no_error(error);
  g_assert_true(g_subprocess_get_if_exited(shell));
  return g_subprocess_get_exit_status(shell);
}

static char *scratch_folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
  return remove(path);
}

void pn_test_remove_tree(const char *path) {
  nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void remove_scratch_folder(gpointer unused) {
  pn_test_remove_tree(scratch_folder);
  g_clear_pointer(&scratch_folder, g_free);
}

/* GLib's own G_TEST_OPTION_ISOLATE_DIRS leaks, which the sanitizer would report. */
const char *pn_test_scratch_folder(void) {
  if (scratch_folder == NULL) {
    scratch_folder = g_dir_make_tmp("penstock-test-XXXXXX", NULL);
    g_assert_nonnull(scratch_folder);
    g_test_queue_destroy(remove_scratch_folder, NULL);
  }
  return scratch_folder;
}
