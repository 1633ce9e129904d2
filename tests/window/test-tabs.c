/* Tabs that move, within a window and between windows. Dragging them needs a window manager. */
#include "pn-ui-results.h"

#include "app/animate/pn-animate.h"
#include "app/files/pn-saving.h"
#include "app/widgets/pn-dialogs.h"
#include "app/workers/pn-task.h"
#include "formats/pn-save.h"

#include <gdk/x11/gdkx.h>
#include <unistd.h>

/* The windows stand side by side, with bare screen below them. */
#define WIDTH 740
#define HEIGHT 560
#define BARE_SCREEN "mousemove 300 760"

static GtkWidget *get_window(PnDocument *document) {
  return GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(pn_page_find(document))));
}

static AdwTabView *get_tabs(PnDocument *document) {
  return pn_page_get_tabs(pn_page_find(document));
}

static int get_position(PnDocument *document) {
  AdwTabView *tabs = get_tabs(document);
  return adw_tab_view_get_page_position(tabs,
                                        adw_tab_view_get_page(tabs, GTK_WIDGET(pn_page_find(document))));
}

static guint count_windows(void) {
  return g_list_length(gtk_application_get_windows(GTK_APPLICATION(g_application_get_default())));
}

static void place(GtkWidget *window, int x) {
  pn_ui_turn_to(window);
  Window xid = gdk_x11_surface_get_xid(gtk_native_get_surface(GTK_NATIVE(window)));
  gtk_window_unmaximize(GTK_WINDOW(window));
  pn_ui_wait_until(!gtk_window_is_maximized(GTK_WINDOW(window)));
  pn_ui_xdotool("windowsize %lu %d %d windowmove %lu %d 0", xid, WIDTH, HEIGHT, xid, x);
  pn_ui_wait_until(gtk_widget_get_height(window) <= HEIGHT);
  pn_ui_settle();
}

static void turn_to(PnDocument *document) {
  pn_workspace_show(get_window(document), document);
  pn_ui_turn_to(get_window(document));
  pn_ui_wait_until(gtk_window_is_active(GTK_WINDOW(pn_ui_window())));
}

static PnDocument *open_file(const char *name) {
  g_autofree char *path = pn_ui_scratch_path(name);
  g_autoptr(PnNet) net = pn_test_net("place p tokens=1; timed t in=p out=p");
  g_autoptr(GBytes) bytes = pn_save_bytes(net, PN_NET_FORMAT_PENSTOCK, NULL, NULL);
  g_assert_true(
      g_file_set_contents(path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes), NULL));
  return pn_ui_open_path(path);
}

static void change(PnDocument *document) {
  pn_element_set(pn_net_lookup(pn_document_begin(document), "p"), PN_FIELD_TOKENS, "7");
  pn_document_commit(document);
}

static guint count_drafts_in(const char *folder) {
  guint count = 0;
  g_autoptr(GDir) names = g_dir_open(folder, 0, NULL);
  for (const char *name; names && (name = g_dir_read_name(names));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    count += g_str_has_suffix(name, ".pnml") + count_drafts_in(path);
  }
  return count;
}

static guint count_drafts(void) {
  g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "penstock", NULL);
  return count_drafts_in(folder);
}

static GtkWidget *find_tab(PnDocument *document) {
  g_autofree char *title = g_strconcat(pn_document_get_title(document), "*", NULL);
  return pn_ui_find_in(pn_ui_find_in(get_window(document), "AdwTabBar"), title);
}

/* In steps, since each stage of a drag begins only with a motion of its own. */
static void glide(GtkWidget *widget, double x0, double y0, double x1, double y1) {
  for (int step = 0; step <= 4; step++)
    pn_ui_point_at(widget, x0 + (x1 - x0) * step / 4, y0 + (y1 - y0) * step / 4);
}

/* Returns where it holds the tab, in its window. */
static PnPoint grip(PnDocument *document) {
  PnPoint at;
  turn_to(document);
  gtk_widget_translate_coordinates(find_tab(document), pn_ui_window(), 40, 12, &at.x, &at.y);
  pn_ui_point_at(pn_ui_window(), at.x, at.y);
  pn_ui_xdotool("mousedown 1");
  return at;
}

static void lift(PnDocument *document) {
  PnPoint at = grip(document);
  glide(pn_ui_window(), at.x, at.y, at.x, at.y + 200);
  pn_ui_wait_until(get_window(document) == NULL);
}

static void drop_on_bar(PnDocument *document, GtkWidget *window) {
  glide(pn_ui_find_in(window, "AdwTabBar"), 500, 120, 500, 20);
  glide(pn_ui_find_in(window, "AdwTabBar"), 500, 20, 480, 20);
  pn_ui_xdotool("mouseup 1");
  pn_ui_wait_until(get_window(document) != NULL);
  g_assert_true(get_window(document) == window);
}

/* Two files, each in a window of its own; the second's is turned to. */
static void open_apart(PnDocument **first, PnDocument **second) {
  place(pn_ui_window(), 0);
  *first = open_file("first.pnml");
  *second = open_file("second.pnml");
  pn_ui_keys("ctrl+shift+n");
  pn_ui_wait_until(count_windows() == 2);
  place(get_window(*second), 540);
}

static void test_out_and_back(void) {
  place(pn_ui_window(), 0);
  PnDocument *first = open_file("first.pnml"), *second = open_file("second.pnml");
  change(second);
  pn_ui_wait_until(count_drafts() == 1);
  lift(second);
  pn_ui_screenshot("tab-lifted");
  drop_on_bar(second, get_window(first));
  g_assert_cmpuint(count_drafts(), ==, 1);
  pn_ui_keys("ctrl+z");
  pn_ui_wait_until(count_drafts() == 0);
  g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(pn_ui_window())), ==, "second.pnml – Penstock");
  pn_ui_keys("ctrl+w");
  g_assert_true(pn_ui_document() == first);
  g_assert_cmpuint(g_list_model_get_n_items(pn_workspace_get_documents()), ==, 1);
}

static void test_keys_while_dragging(void) {
  place(pn_ui_window(), 0);
  PnDocument *first = open_file("first.pnml"), *second = open_file("second.pnml");
  for (int round = 0; round < 2; round++) {
    lift(second);
    pn_ui_xdotool("key ctrl+w ctrl+shift+n ctrl+q");
    drop_on_bar(second, get_window(first));
  }
  g_assert_cmpint(adw_tab_view_get_n_pages(get_tabs(first)), ==, 2);
  g_assert_cmpuint(count_windows(), ==, 1);
}

static void test_dropped_on_page(void) {
  place(pn_ui_window(), 0);
  PnDocument *first = open_file("first.pnml"), *second = open_file("second.pnml");
  lift(second);
  glide(pn_ui_find("AdwTabBar"), 500, 120, 500, 20);
  glide(pn_ui_find("AdwTabBar"), 500, 20, 480, 20);
  pn_ui_xdotool(BARE_SCREEN);
  glide(pn_ui_find("AdwTabBar"), 500, 20, 480, 20);
  glide(pn_ui_find("AdwTabBar"), 480, 20, 200, 200);
  pn_ui_xdotool("mouseup 1");
  pn_ui_wait_until(count_windows() == 2);
  g_assert_true(get_window(second) != get_window(first));
}

static void test_reorder(void) {
  place(pn_ui_window(), 0);
  PnDocument *first = open_file("first.pnml"), *second = open_file("second.pnml");
  PnPoint at = grip(second);
  glide(pn_ui_window(), at.x, at.y, 20, at.y);
  pn_ui_xdotool("mouseup 1");
  pn_ui_wait_until(get_position(second) == 0);
  pn_ui_keys("ctrl+shift+Page_Down");
  g_assert_cmpint(get_position(second), ==, 1);
  pn_ui_click_at(find_tab(first), 40, 12, 3, 1);
  g_assert_false(gtk_widget_is_sensitive(pn_ui_find("Move to Next Window")));
  pn_ui_screenshot("tab-menu");
  pn_ui_click("Move Right");
  pn_ui_wait_until(get_position(first) == 1);
  pn_ui_keys("ctrl+w");
  g_assert_true(pn_ui_document() == first);
}

static gboolean is_changed_on_disk(PnDocument *document) {
  g_autofree char *stamp = pn_file_dup_stamp(pn_document_get_origin(document));
  return g_strcmp0(stamp, pn_document_get_stamp(document)) != 0;
}

static gboolean mark_as_run(gpointer data, PnJob *job, GError **error) {
  g_atomic_int_set((int *)data, 1);
  return TRUE;
}

static void on_done(GtkWidget *widget, gpointer data, const char *const *notes, const GError *error) {
  pn_toast(widget, "Arrived");
}

static void test_to_other_windows(void) {
  place(pn_ui_window(), 0);
  PnDocument *first = open_file("first.pnml"), *second = open_file("second.pnml"),
             *third = open_file("third.pnml");
  change(second);
  lift(second);
  /* A save, and other work, that end while the tab is in no window. */
  int worked = 0;
  pn_save(GTK_WIDGET(pn_page_find(second)), second, FALSE, NULL);
  pn_task_run(GTK_WIDGET(pn_page_find(second)), NULL, mark_as_run, on_done, &worked, NULL);
  pn_ui_wait_until(g_atomic_int_get(&worked) && is_changed_on_disk(second));
  pn_ui_xdotool(BARE_SCREEN);
  pn_ui_xdotool("mousemove_relative 5 5 mouseup 1");
  pn_ui_wait_until(count_windows() == 2 && !pn_document_get_modified(second));
  g_assert_true(get_window(second) != get_window(first));
  pn_ui_find_in(get_window(second), "Arrived");
  place(get_window(second), 540);
  pn_ui_screenshot("two-windows");

  lift(third);
  drop_on_bar(third, get_window(second));
  turn_to(third);
  pn_ui_keys("ctrl+w");
  g_assert_true(pn_ui_document() == second);

  /* A window goes with its last tab. */
  pn_ui_click_at(find_tab(second), 40, 12, 3, 1);
  pn_ui_click("Move to Next Window");
  pn_ui_wait_until(count_windows() == 1);
  g_assert_true(get_window(second) == get_window(first));
}

static void test_open_elsewhere(void) {
  PnDocument *first = NULL, *second = NULL;
  open_apart(&first, &second);
  g_autofree char *link = pn_ui_scratch_path("link.pnml");
  g_assert_cmpint(symlink("first.pnml", link), ==, 0);
  g_assert_true(pn_ui_open_path(link) == first);
  pn_ui_wait_until(gtk_window_is_active(GTK_WINDOW(get_window(first))));
  g_assert_cmpint(adw_tab_view_get_n_pages(get_tabs(second)), ==, 1);

  g_assert_true(g_file_set_contents(g_file_peek_path(pn_document_get_origin(second)), "other", -1, NULL));
  pn_ui_find_in(get_window(second), "Another program has changed this file.");
}

static void test_closing_one(void) {
  PnDocument *first = NULL, *second = NULL;
  open_apart(&first, &second);
  change(first);
  change(second);
  pn_ui_wait_until(count_drafts() == 2);
  gtk_window_close(GTK_WINDOW(get_window(second)));
  pn_ui_find("“second.pnml” has unsaved changes.");
  pn_ui_click("Discard");
  pn_ui_wait_until(count_windows() == 1 && count_drafts() == 1);
  g_assert_cmpuint(g_list_model_get_n_items(pn_workspace_get_documents()), ==, 1);
  g_autoptr(GPtrArray) orphans = pn_drafts_find_orphans();
  g_assert_cmpuint(orphans->len, ==, 0);
}

static void test_quitting(void) {
  PnDocument *first = NULL, *second = NULL;
  open_apart(&first, &second);
  change(second);
  turn_to(first);
  pn_ui_keys("ctrl+q");
  pn_ui_click("Cancel");
  g_assert_cmpuint(count_windows(), ==, 2);

  change(first);
  g_autofree char *path = g_file_get_path(pn_document_get_origin(second));
  pn_ui_keys("ctrl+q");
  pn_ui_find("“first.pnml” has unsaved changes.");
  pn_ui_click("Discard");
  pn_ui_find("“second.pnml” has unsaved changes.");
  pn_ui_click("Save");
  pn_ui_wait_until(count_windows() == 0);
  g_assert_cmpuint(count_drafts(), ==, 0);
  g_autofree char *saved = pn_test_read(path);
  g_assert_nonnull(strstr(saved, ">7<"));
}

static void test_destroyed(void) {
  PnDocument *first = NULL, *second = NULL;
  open_apart(&first, &second);
  change(first);
  change(second);
  pn_ui_close_window();
  g_autoptr(GPtrArray) orphans = pn_drafts_find_orphans();
  g_assert_cmpuint(orphans->len, ==, 2);
}

static void test_compared(void) {
  place(pn_ui_window(), 0);
  PnDocument *first = open_file("first.pnml"), *second = open_file("second.pnml");
  pn_workspace_compare(pn_ui_window(), first, second);
  pn_ui_find("Net isomorphism: equivalent");
  pn_ui_click_at(find_tab(second), 40, 12, 3, 1);
  pn_ui_click("Move to New Window");
  pn_ui_wait_until(count_windows() == 2);
  place(get_window(second), 540);
  change(second);
  pn_ui_find("Net isomorphism: not equivalent");
  pn_ui_keys("ctrl+w");
  pn_ui_click("Discard");
  pn_ui_find("Compare With");
  pn_ui_wait_until(count_windows() == 1);
}

static void test_running(void) {
  place(pn_ui_window(), 0);
  pn_ui_open_example("documents.pnml");
  pn_ui_keys("ctrl+2 p");
  PnDocument *animated = pn_ui_document(), *document = pn_ui_open_example("kanban.pnml");
  pn_document_set_parameter(document, "N", "3", TRUE);
  PnPane *pane = pn_ui_show_pane("steady");
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  pn_pane_run(pane);
  g_action_group_activate_action(G_ACTION_GROUP(pn_ui_window()), "move-to-new-window", NULL);
  g_assert_cmpint(pn_pane_get_state(pane), ==, PN_PANE_WORKING);
  turn_to(animated);
  pn_ui_keys("ctrl+shift+m");
  pn_ui_wait_until(count_windows() == 1);
  turn_to(animated);
  PnPlayer *player = pn_animate_get_player(PN_ANIMATE(pn_ui_find("PnAnimate")));
  double time = pn_timeline_get_now(pn_player_get_timeline(player));
  pn_ui_wait_until(pn_timeline_get_now(pn_player_get_timeline(player)) > time);
  turn_to(document);
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
}

/* It ends with the X server. */
static void start_window_manager(void) {
  g_autoptr(GSubprocess) manager =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "openbox",
                       "--sm-disable", NULL);
  g_assert_nonnull(manager);
  pn_ui_wait_until(gdk_x11_screen_supports_net_wm_hint(gdk_x11_display_get_screen(gdk_display_get_default()),
                                                       "_NET_ACTIVE_WINDOW"));
}

PN_TEST_CASES {
  pn_ui_init();
  start_window_manager();
  pn_ui_add_test("/tabs/out-and-back", test_out_and_back);
  pn_ui_add_test("/tabs/keys-while-dragging", test_keys_while_dragging);
  pn_ui_add_test("/tabs/dropped-on-page", test_dropped_on_page);
  pn_ui_add_test("/tabs/reorder", test_reorder);
  pn_ui_add_test("/tabs/to-other-windows", test_to_other_windows);
  pn_ui_add_test("/tabs/open-elsewhere", test_open_elsewhere);
  pn_ui_add_test("/tabs/closing-one", test_closing_one);
  pn_ui_add_test("/tabs/quitting", test_quitting);
  pn_ui_add_test("/tabs/destroyed", test_destroyed);
  pn_ui_add_test("/tabs/compared", test_compared);
  pn_ui_add_test("/tabs/running", test_running);
}
