/* Opening and saving, and never losing work. */
#include "pn-ui.h"

#include "app/document/pn-document-file.h"
#include "app/files/pn-opening.h"
#include "app/workers/pn-task.h"
#include "formats/pn-save.h"

#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define NOBODY 65534

static char *write_text(const char *name, const char *text) {
  char *path = pn_ui_scratch_path(name);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

static void write_net(const char *path, const char *description) {
  g_autoptr(PnNet) net = pn_test_net(description);
  pn_test_save(net, path);
}

static void assert_holds(const char *path, const char *expected) {
  g_autofree char *text = pn_test_read(path);
  g_assert_cmpstr(text, ==, expected);
}

static void start_opening(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  pn_open_and_show(pn_ui_window(), file);
}

static void change(void) {
  pn_net_add(pn_document_begin(pn_ui_document()), PN_KIND_PLACE, NULL, NULL);
  pn_document_commit(pn_ui_document());
}

static gboolean is_modified(void) {
  return pn_document_get_modified(pn_ui_document());
}

static void test_malformed(void) {
  g_autofree char *path =
      write_text("<broken> & bad.pnml", "<pnml>\n<net id='n'><place id='p'>\n</net></pnml>");
  start_opening(path);
  pn_ui_find("Could Not Open the File");
  pn_ui_find("<broken> & bad.pnml*");
  pn_ui_screenshot("malformed");
  pn_ui_keys("Escape");
  g_assert_null(pn_ui_page());
}

static void test_import(void) {
  const char *text =
      "<project name='x' version='121'><gspn name='first'><nodes><place name='a' x='1' y='1'/></nodes></gspn>"
      "<gspn name='second'><nodes><place name='b' marking='N' x='1' y='1'/>"
      "<template name='N' type='INTEGER' x='4' y='1'/></nodes></gspn></project>";
  g_autofree char *path = write_text("two.PNPRO", text);
  start_opening(path);
  pn_ui_click("second");
  pn_ui_screenshot("which-net");
  pn_ui_click("Open");
  pn_ui_find("Values Needed");
  pn_ui_screenshot("values");
  pn_ui_type("3\n");
  pn_ui_wait_until(!pn_ui_peek(NULL, "Values Needed"));
  pn_ui_find("Imported*");
  pn_ui_screenshot("imported");
  pn_ui_keys("ctrl+s");
  g_autofree char *bare = pn_ui_scratch_path("two");
  g_autofree char *own = g_strconcat(bare, ".pnml", NULL);
  pn_ui_choose_file(bare);
  /* The whole name is offered, and not written before it is chosen. */
  pn_ui_find_in(pn_ui_find("GtkFileChooserDialog"), "two.pnml");
  pn_ui_screenshot("ending");
  g_assert_false(g_file_test(own, G_FILE_TEST_EXISTS) || g_file_test(bare, G_FILE_TEST_EXISTS));
  pn_ui_choose_file(own);
  pn_ui_find_in(pn_ui_window(), "two.pnml");
  assert_holds(path, text);
  g_autofree char *saved = pn_test_read(own);
  g_assert_nonnull(strstr(saved, "<parameter name=\"N\" value=\"3\""));
}

static void test_open_files_are_kept(void) {
  const char *text = "<pnml><net id='n' type='ptnet'><page id='g'><place id='p'/></page></net></pnml>";
  g_autofree char *folder = pn_ui_scratch_path("theirs");
  g_mkdir(folder, 0755);
  g_autofree char *path = write_text("theirs/net.pnml", text);
  pn_ui_open_path(path);
  pn_ui_keys("ctrl+s");
  GtkWidget *chooser = pn_ui_find("GtkFileChooserDialog");
  pn_ui_find_in(chooser, "net-penstock.pnml");
  pn_ui_find_in(chooser, "theirs");
  pn_ui_choose_file(path);
  pn_ui_find("That file was imported*");
  pn_ui_keys("Escape");
  gtk_widget_activate_action(pn_ui_window(), "win.export-net", NULL);
  pn_ui_choose_file(path);
  pn_ui_find("That file is open in a tab*");
  pn_ui_keys("Escape");
  g_autofree char *link_path = pn_ui_scratch_path("theirs/table.csv");
  g_autoptr(GFile) link = g_file_new_for_path(link_path);
  g_assert_true(g_file_make_symbolic_link(link, path, NULL, NULL));
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnTableView"), "Export…"));
  pn_ui_choose_file(link_path);
  pn_ui_find("That file is open in a tab*");
  assert_holds(path, text);
}

static void test_reload_of_another_kind(void) {
  g_autofree char *path = write_text("kind.dtsi", "main ({a}, 1/2).");
  pn_ui_open_path(path);
  write_net(path, "place p");
  pn_ui_click("Reload");
  pn_ui_find("The file now holds another kind of model*");
  g_assert_cmpstr(pn_document_get_text(pn_ui_document()), ==, "main ({a}, 1/2).");
}

static gboolean work_until_cancelled(gpointer data, PnJob *job, GError **error) {
  while (pn_job_progress(job, -1, error, "<%s>", "far & wide"))
    g_usleep(G_TIME_SPAN_MILLISECOND);
  return FALSE;
}

static void must_not_be_done(GtkWidget *widget, gpointer data, const char *const *notes,
                             const GError *error) {
  g_assert_not_reached();
}

static void set_flag(gpointer flag) {
  *(gboolean *)flag = TRUE;
}

static void test_slow_task(void) {
  gboolean ended = FALSE;
  pn_task_run(pn_ui_window(), "Exporting", work_until_cancelled, must_not_be_done, &ended, set_flag);
  pn_ui_find("Exporting… <far & wide>");
  pn_ui_screenshot("slow-task");
  pn_ui_click("Cancel");
  pn_ui_wait_until(ended);
}

static void test_closing(void) {
  g_autofree char *path = pn_ui_scratch_path("closing.pnml");
  write_net(path, "place p");
  pn_ui_open_path(path);
  change();
  pn_ui_keys("ctrl+q");
  pn_ui_find("Save Changes?");
  pn_ui_screenshot("closing");
  pn_ui_keys("Escape ctrl+w");
  pn_ui_click("Discard");
  pn_ui_click("closing.pnml");
  pn_ui_wait_until(pn_ui_page() != NULL);
  g_assert_cmpuint(pn_ui_count(PN_KIND_PLACE), ==, 1);

  change();
  pn_ui_keys("ctrl+q");
  pn_ui_find("Save Changes?");
  pn_ui_keys("Return");
  pn_ui_wait_until(pn_ui_window() == NULL);
  pn_ui_open_window();
  g_assert_null(pn_ui_peek(NULL, "Recover Unsaved Work?"));
  pn_ui_open_path(path);
  g_assert_cmpuint(pn_ui_count(PN_KIND_PLACE), ==, 2);
}

static void test_changed_on_disk(void) {
  g_autofree char *path = pn_ui_scratch_path("shared.pnml");
  write_net(path, "place p");
  pn_ui_open_path(path);
  write_net(path, "place p; place theirs");
  pn_ui_find("Reload");
  pn_ui_screenshot("changed");
  pn_ui_keys("ctrl+s");
  pn_ui_find("Replace File?");
  pn_ui_keys("Escape");
  pn_ui_click("Reload");
  pn_ui_wait_until(pn_ui_node("theirs") != NULL);
  g_assert_false(is_modified());
  g_assert_true(pn_document_can_undo(pn_ui_document()));

  g_unlink(path);
  pn_ui_find("This file is gone*");
  g_assert_true(is_modified());
  pn_ui_keys("ctrl+s");
  pn_ui_wait_until(!is_modified());
  g_assert_true(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void save_in_vain(void) {
  gtk_widget_activate_action(pn_ui_window(), "win.save", NULL);
  pn_ui_find("Could Not Save");
}

static void assert_nothing_lost(const char *path, const char *before) {
  assert_holds(path, before);
  g_assert_true(is_modified());
  pn_ui_keys("Escape ctrl+s");
  pn_ui_wait_until(!is_modified());
}

static gboolean is_stored_as_recent(const char *name) {
  g_autofree char *path = g_build_filename(g_get_user_data_dir(), "recently-used.xbel", NULL);
  g_autofree char *text = NULL;
  return g_file_get_contents(path, &text, NULL, NULL) && strstr(text, name) != NULL;
}

/* A limit on the size of files fails a write part of the way through, as a full disk does. */
static void test_full_disk(void) {
  g_autofree char *path = pn_ui_scratch_path("full.pnml");
  write_net(path, "timed t in=p out=r");
  g_autofree char *before = pn_test_read(path);
  pn_ui_open_path(path);
  /* GTK writes its list a little later, and would warn if that failed. */
  pn_ui_wait_until(is_stored_as_recent("full.pnml"));
  change();
  struct rlimit limit;
  getrlimit(RLIMIT_FSIZE, &limit);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){400, limit.rlim_max});
  save_in_vain();
  pn_ui_find("No Draft Could Be Kept");
  setrlimit(RLIMIT_FSIZE, &limit);
  pn_ui_screenshot("full-disk");
  pn_ui_keys("Escape");
  pn_ui_click("Details");
  pn_ui_find("penstock/drafts/*");
  assert_nothing_lost(path, before);
}

static void test_read_only(void) {
  g_autofree char *folder = pn_ui_scratch_path("read-only");
  g_autofree char *path = g_build_filename(folder, "net.pnml", NULL);
  g_mkdir(folder, 0755);
  write_net(path, "place p");
  g_autofree char *before = pn_test_read(path);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autofree char *stamp = pn_file_dup_stamp(file);
  pn_document_set_origin(pn_ui_open_net(pn_test_net("place p")), file, TRUE, stamp);
  change();
  g_chmod(folder, 0555);
  /* Permissions do not bind root. */
  gboolean is_root = geteuid() == 0;
  g_assert_true(!is_root || seteuid(NOBODY) == 0);
  save_in_vain();
  g_assert_true(!is_root || seteuid(0) == 0);
  g_chmod(folder, 0755);
  assert_nothing_lost(path, before);
}

static gboolean has_draft(const char *folder) {
  g_autoptr(GDir) names = g_dir_open(folder, 0, NULL);
  for (const char *name; names && (name = g_dir_read_name(names));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_str_has_suffix(name, ".pnml") || has_draft(path))
      return TRUE;
  }
  return FALSE;
}

/* Off the session bus, or it would hand the file to this process. */
static GSubprocess *launch(const char *path) {
  g_autofree char *program = g_build_filename(g_getenv("PN_BUILD_DIR"), "src", "penstock", NULL);
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_setenv(launcher, "DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
  GSubprocess *process = g_subprocess_launcher_spawn(launcher, NULL, program, path, NULL);
  g_assert_nonnull(process);
  return process;
}

static void test_killed(void) {
  g_autofree char *path = pn_ui_scratch_path("killed.pnml");
  g_autofree char *drafts = g_build_filename(g_get_user_state_dir(), "penstock", NULL);
  write_net(path, "place p tokens=4");
  g_autofree char *before = pn_test_read(path);
  g_autoptr(GSubprocess) process = launch(path);
  pn_ui_xdotool("search --sync --onlyvisible --name killed.pnml windowfocus --sync");
  pn_ui_xdotool("key ctrl+a plus");
  pn_ui_wait_until(has_draft(drafts));
  g_autoptr(GPtrArray) orphans = pn_drafts_find_orphans();
  g_assert_cmpuint(orphans->len, ==, 0);
  g_subprocess_force_exit(process);
  g_subprocess_wait(process, NULL, NULL);

  /* Putting it off, and then ending without saving, keep it too. */
  for (guint round = 0; round < 3; round++) {
    pn_ui_close_window();
    pn_ui_open_window();
    pn_ui_find("killed.pnml");
    pn_ui_screenshot("recover");
    pn_ui_click(round == 0 ? "Later" : "Recover");
    pn_ui_wait_until(round == 0 || pn_ui_page() != NULL);
  }
  g_assert_cmpuint(g_list_model_get_n_items(pn_workspace_get_documents()), ==, 1);
  g_assert_cmpstr(pn_element_get(pn_ui_node("p"), PN_FIELD_TOKENS), ==, "5");
  assert_nothing_lost(path, before);
  pn_ui_wait_until(!has_draft(drafts));
}

static void test_chosen_type(void) {
  pn_ui_open_example("documents.pnml");
  pn_ui_keys("ctrl+e");
  pn_ui_find("Which Format?");
  pn_ui_settle();
  pn_ui_screenshot("format");
  pn_ui_keys("Down Return");
  GtkWidget *chooser = pn_ui_find("GtkFileChooserDialog");
  g_autofree char *name = gtk_file_chooser_get_current_name(GTK_FILE_CHOOSER(chooser));
  g_autofree char *offered = pn_ui_scratch_path(name), *path = pn_ui_scratch_path("documents.pdf");
  g_assert_cmpstr(offered, ==, path);
  pn_ui_choose_file(offered);
  pn_ui_find("Exported “documents.pdf”");
  g_autofree char *text = pn_test_read(path);
  g_assert_true(g_str_has_prefix(text, "%PDF"));
}

static void export_for_prism(const char *folder) {
  gtk_widget_activate_action(pn_ui_window(), "win.export-states", NULL);
  pn_ui_click("PRISM");
  pn_ui_find("GtkFileChooserDialog");
  pn_ui_screenshot("prism-folder");
  pn_ui_choose_file(folder);
  pn_ui_find("Name the Files");
  pn_ui_screenshot("prism-name");
  pn_ui_type("chain\n");
  pn_ui_find("Replace Files?");
  pn_ui_find("chain.lab*");
  pn_ui_screenshot("prism-replace");
}

static void test_companions(void) {
  g_autofree char *folder = pn_ui_scratch_path("prism"), *path = pn_ui_scratch_path("prism/chain.tra");
  g_mkdir(folder, 0755);
  g_autofree char *labels = write_text("prism/chain.lab", "mine");
  pn_ui_open_example("documents.pnml");
  pn_ui_set_dark(TRUE);
  export_for_prism(folder);
  pn_ui_click("Cancel");
  export_for_prism(folder);
  assert_holds(labels, "mine");
  g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
  pn_ui_click("Replace");
  pn_ui_find("Exported “chain.tra”");
  pn_ui_set_dark(FALSE);
  g_autofree char *text = pn_test_read(labels);
  g_assert_nonnull(strstr(text, "\"init\""));
}

PN_TEST_CASES {
  pn_ui_init();
  /* First, while there is no list of recent files that another user could not read. */
  pn_ui_add_test("/files/read-only", test_read_only);
  pn_ui_add_test("/files/malformed", test_malformed);
  pn_ui_add_test("/files/import", test_import);
  pn_ui_add_test("/files/open-files-are-kept", test_open_files_are_kept);
  pn_ui_add_test("/files/reload-of-another-kind", test_reload_of_another_kind);
  pn_ui_add_test("/files/slow-task", test_slow_task);
  pn_ui_add_test("/files/closing", test_closing);
  pn_ui_add_test("/files/changed-on-disk", test_changed_on_disk);
  pn_ui_add_test("/files/full-disk", test_full_disk);
  pn_ui_add_test("/files/killed", test_killed);
  pn_ui_add_test("/files/chosen-type", test_chosen_type);
  pn_ui_add_test("/files/companions", test_companions);
}
