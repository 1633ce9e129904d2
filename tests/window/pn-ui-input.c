/* Real input, by xdotool. */
#include "pn-ui.h"

#include <gdk/x11/gdkx.h>

static void on_exited(GObject *process, GAsyncResult *result, gpointer done) {
  g_assert_true(g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, NULL));
  *(gboolean *)done = TRUE;
}

static void run(const char *const *arguments) {
  g_autofree char *command = g_strjoinv(" ", (char **)arguments);
  g_test_message("%s", command);
  g_autoptr(GSubprocess) process = g_subprocess_newv(arguments, G_SUBPROCESS_FLAGS_NONE, NULL);
  g_assert_nonnull(process);
  gboolean done = FALSE;
  g_subprocess_wait_check_async(process, NULL, on_exited, &done);
  pn_ui_wait_until(done);
  pn_ui_settle();
}

void pn_ui_xdotool(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *command = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *line = g_strconcat("xdotool ", command, NULL);
  g_auto(GStrv) words = g_strsplit(line, " ", -1);
  run((const char *const *)words);
}

static Window get_xid(GtkNative *native) {
  return gdk_x11_surface_get_xid(gtk_native_get_surface(native));
}

/* What a window manager would do. */
static void focus_top_window(void) {
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
    GtkWindow *window = g_list_model_get_item(windows, i - 1);
    g_object_unref(window);
    if (!gtk_widget_get_mapped(GTK_WIDGET(window)) ||
        (PN_IS_WINDOW(window) && GTK_WIDGET(window) != pn_ui_window()))
      continue;
    if (!gtk_window_is_active(window)) {
      pn_ui_settle();
      pn_ui_xdotool("windowfocus %lu", get_xid(GTK_NATIVE(window)));
    }
    return;
  }
}

/* The xdotool command that takes the pointer there. */
static char *aim(GtkWidget *widget, double x, double y) {
  GtkNative *native = gtk_widget_get_native(widget);
  double dx = 0, dy = 0, scale = gtk_widget_get_scale_factor(widget);
  gtk_native_get_surface_transform(native, &dx, &dy);
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
  return g_strdup_printf("mousemove --window %lu %ld %ld", get_xid(native), lround((x + dx) * scale),
                         lround((y + dy) * scale));
}

void pn_ui_point_at(GtkWidget *widget, double x, double y) {
  g_autofree char *move = aim(widget, x, y);
  pn_ui_xdotool("%s", move);
}

/* However slow or fast the machine, clicks count as a double click exactly when they are meant to. */
static void set_double_clicks(gboolean wanted) {
  g_object_set(gtk_settings_get_default(), "gtk-double-click-time", wanted ? 60000 : 0, NULL);
}

void pn_ui_click_at(GtkWidget *widget, double x, double y, int button, int times) {
  focus_top_window();
  g_autofree char *move = aim(widget, x, y);
  set_double_clicks(times > 1);
  pn_ui_xdotool("%s click --repeat %d --delay 1 %d", move, times, button);
  set_double_clicks(FALSE);
}

static void scroll_into_view(GtkWidget *widget) {
  GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
  graphene_rect_t bounds;
  if (!viewport || gtk_widget_get_native(viewport) != gtk_widget_get_native(widget) ||
      !gtk_widget_compute_bounds(widget, viewport, &bounds))
    return;
  GtkAdjustment *across = gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(viewport)),
                *down = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport));
  double x = gtk_adjustment_get_value(across) + bounds.origin.x,
         y = gtk_adjustment_get_value(down) + bounds.origin.y;
  gtk_adjustment_clamp_page(across, x, x + bounds.size.width);
  gtk_adjustment_clamp_page(down, y, y + bounds.size.height);
  pn_ui_settle();
}

void pn_ui_click_widget(GtkWidget *widget) {
  pn_ui_wait_until(gtk_widget_is_sensitive(widget) && gtk_widget_get_width(widget) > 0);
  scroll_into_view(widget);
  pn_ui_click_at(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0, 1, 1);
}

void pn_ui_click(const char *text) {
  pn_ui_find(text);
  focus_top_window();
  pn_ui_settle();
  pn_ui_click_widget(pn_ui_find(text));
}

void pn_ui_click_node(PnCanvas *canvas, const char *name) {
  PnPoint at = pn_ui_locate_node(canvas, name);
  pn_ui_click_at(pn_ui_sheet(canvas), at.x, at.y, 1, 1);
}

void pn_ui_drag(GtkWidget *widget, double x0, double y0, double x1, double y1) {
  focus_top_window();
  set_double_clicks(FALSE);
  g_autofree char *start = aim(widget, x0, y0);
  g_autofree char *middle = aim(widget, (x0 + x1) / 2, (y0 + y1) / 2);
  g_autofree char *end = aim(widget, x1, y1);
  pn_ui_xdotool("%s mousedown 1 %s", start, middle);
  pn_ui_xdotool("%s mouseup 1", end);
}

void pn_ui_keys(const char *keys) {
  g_auto(GStrv) all = g_strsplit(keys, " ", -1);
  for (char **key = all; *key; key++) {
    focus_top_window();
    pn_ui_xdotool("key --delay 0 %s", *key);
  }
}

void pn_ui_type(const char *text) {
  focus_top_window();
  /* To xdotool, a line feed is another key than Enter. */
  g_autofree char *keys = g_strdelimit(g_strdup(text), "\n", '\r');
  run((const char *[]){"xdotool", "type", "--delay", "1", "--", keys, NULL});
}

void pn_ui_choose_file(const char *path) {
  GtkWidget *dialog = NULL;
  pn_ui_wait_until(pn_ui_peek(NULL, "GtkFileChooserDialog") || pn_ui_peek(NULL, "Which Format?"));
  /* On a busy machine, a dialog that has only just appeared can miss a click. */
  for (int tries = 0; tries < 5 && !pn_ui_peek(NULL, "GtkFileChooserDialog"); tries++) {
    pn_ui_settle();
    if (pn_ui_peek(NULL, "Which Format?"))
      pn_ui_click(strrchr(path, '.'));
    gint64 again = g_get_monotonic_time() + 3 * G_TIME_SPAN_SECOND;
    pn_ui_wait_until(pn_ui_peek(NULL, "GtkFileChooserDialog") || g_get_monotonic_time() > again);
  }
  g_set_weak_pointer(&dialog, pn_ui_find("GtkFileChooserDialog"));
  if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) != GTK_FILE_CHOOSER_ACTION_SAVE)
    pn_ui_keys("ctrl+l");
  GtkWidget *entry = pn_ui_find_in(dialog, "GtkFileChooserEntry");
  /* The dialog ignores Enter until it has read the folder. */
  for (gint64 start = g_get_monotonic_time(); dialog && gtk_widget_get_mapped(dialog);) {
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), path))
      gtk_editable_set_text(GTK_EDITABLE(entry), path);
    GtkWidget *replace = pn_ui_peek(NULL, "GtkMessageDialog");
    if (replace)
      pn_ui_click_widget(pn_ui_find_in(replace, "Replace"));
    else
      gtk_widget_activate_default(entry);
    pn_ui_settle();
    pn_ui_wait_step(start, "the file dialog to close");
  }
  g_clear_weak_pointer(&dialog);
}
