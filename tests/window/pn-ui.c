/* The application's life in a test, and waiting for it. */
#include "pn-ui.h"

#include "app/files/pn-opening.h"
#include "app/shell/pn-application.h"
#include "app/widgets/pn-settings.h"
#include "render/net/pn-net-layout.h"

#define PATIENCE_SECONDS 90

static GApplication *application;
static GtkWidget *window;

void pn_ui_init(void) {
  /* The tests click, type and delete, which must not happen on a real desktop or in a real home. */
  if (!g_getenv("PN_ON_SCREEN"))
    g_error("Run this program through tests/window/on-screen");
  application = pn_application_new();
  g_assert_true(g_application_register(application, NULL, NULL));
}

void pn_ui_open_window(void) {
  g_application_activate(application);
  for (const GList *item = gtk_application_get_windows(GTK_APPLICATION(application)); item; item = item->next)
    if (PN_IS_WINDOW(item->data))
      g_set_weak_pointer(&window, item->data);
  g_autoptr(GdkMonitor) monitor =
      g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
  GdkRectangle screen;
  gdk_monitor_get_geometry(monitor, &screen);
  pn_ui_resize(screen.width, screen.height);
}

void pn_ui_close_window(void) {
  GListModel *windows = gtk_window_get_toplevels();
  while (g_list_model_get_n_items(windows) > 0) {
    GtkWindow *last = g_list_model_get_item(windows, g_list_model_get_n_items(windows) - 1);
    gtk_window_destroy(last);
    g_object_unref(last);
  }
  pn_ui_wait_until(window == NULL);
}

static void run_test(gconstpointer test) {
  pn_ui_set_dark(FALSE);
  pn_ui_open_window();
  (*(const GTestFunc *)test)();
  pn_ui_close_window();
  g_autofree char *drafts = g_build_filename(g_get_user_state_dir(), "penstock", NULL);
  pn_test_remove_tree(drafts);
}

void pn_ui_add_test(const char *path, GTestFunc test) {
  g_test_add_data_func_full(path, g_memdup2(&test, sizeof test), run_test, g_free);
}

GtkWidget *pn_ui_window(void) {
  return window;
}

void pn_ui_turn_to(GtkWidget *other) {
  g_set_weak_pointer(&window, other);
  pn_ui_wait_until(gtk_widget_get_mapped(window));
  pn_ui_settle();
}

PnPage *pn_ui_page(void) {
  return pn_window_get_page(PN_WINDOW(window));
}

PnDocument *pn_ui_document(void) {
  return pn_ui_page() ? pn_page_get_document(pn_ui_page()) : NULL;
}

PnCanvas *pn_ui_canvas(void) {
  return pn_page_get_canvas(pn_ui_page());
}

static void on_opened(GtkWidget *widget, PnDocument *document, gpointer result) {
  *(PnDocument **)result = document;
  pn_workspace_show(widget, document);
}

static PnDocument *open_file(GFile *file) {
  PnDocument *document = NULL;
  pn_open(window, file, on_opened, &document);
  pn_ui_wait_until(document != NULL);
  pn_ui_settle();
  return document;
}

PnDocument *pn_ui_open_path(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  return open_file(file);
}

PnDocument *pn_ui_open_example(const char *name) {
  g_autoptr(GFile) file = pn_example_get_file(name);
  return open_file(file);
}

PnDocument *pn_ui_open_net(PnNet *net) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_assert_true(pn_layout_complete(net, job, NULL));
  g_autoptr(PnDocument) document = pn_document_new(net);
  pn_workspace_show(window, document);
  pn_ui_settle();
  return document;
}

void pn_ui_resize(int width, int height) {
  gtk_window_set_default_size(GTK_WINDOW(window), width, height);
  GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
  pn_ui_wait_until(gtk_widget_get_mapped(window) && gdk_surface_get_width(surface) >= width &&
                   gdk_surface_get_height(surface) >= height);
  pn_ui_settle();
}

void pn_ui_set_dark(gboolean dark) {
  g_action_group_change_action_state(pn_settings_get_actions(), "color-scheme",
                                     g_variant_new_string(dark ? "dark" : "light"));
}

static gboolean wake(gpointer data) {
  return G_SOURCE_CONTINUE;
}

static void capture_screen(const char *path) {
  gdk_display_sync(gdk_display_get_default());
  const char *command[] = {"import", "-silent", "-window", "root", path, NULL};
  g_assert_true(
      g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL));
}

void pn_ui_wait_step(gint64 start, const char *what) {
  gint64 seconds =
      g_getenv("PN_PATIENCE") ? g_ascii_strtoll(g_getenv("PN_PATIENCE"), NULL, 10) : PATIENCE_SECONDS;
  if (g_get_monotonic_time() - start > seconds * G_TIME_SPAN_SECOND) {
    g_autofree char *path = g_strdup_printf("%s/failure-%d.png", g_getenv("PN_BUILD_DIR"), getpid());
    capture_screen(path);
    g_error("Waited in vain for %s; %s shows the screen", what, path);
  }
  guint alarm = g_timeout_add(20, wake, NULL);
  g_main_context_iteration(NULL, TRUE);
  g_source_remove(alarm);
}

static gboolean count_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer n_left) {
  return --*(int *)n_left > 0;
}

void pn_ui_settle(void) {
  gdk_display_sync(gdk_display_get_default());
  /* Bounded, since an animation always has more to do. */
  for (guint i = 0; i < 200 && g_main_context_iteration(NULL, FALSE); i++)
    continue;
  int n_left = 2;
  if (window && gtk_widget_get_mapped(window))
    gtk_widget_add_tick_callback(window, count_frame, &n_left, NULL);
  pn_ui_wait_until(n_left == 0 || !window || !gtk_widget_get_mapped(window));
}

char *pn_ui_scratch_path(const char *name) {
  return g_build_filename(g_get_home_dir(), name, NULL);
}

void pn_ui_screenshot(const char *name) {
  if (!g_getenv("PN_SCREENSHOTS"))
    return;
  g_autofree char *path = g_strdup_printf("%s/%s.png", g_getenv("PN_SCREENSHOTS"), name);
  pn_ui_settle();
  capture_screen(path);
}
