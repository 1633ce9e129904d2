#include "app/shell/pn-tab-drag.h"

static gboolean is_over_bar;
static GSList *shielded; /* of GtkWidget */

static gboolean holds_tab(GdkContentFormats *formats) {
  return gdk_content_formats_contain_gtype(formats, ADW_TYPE_TAB_PAGE);
}

/* Without animations a bar frees its placeholder as the drag leaves, and GTK 4.8 goes on to use it if it was
 * the event's target. So no tab may be one. */
static void follow(GtkNative *native, GdkEvent *event) {
  double x = 0, y = 0, dx = 0, dy = 0;
  gdk_event_get_position(event, &x, &y);
  gtk_native_get_surface_transform(native, &dx, &dy);
  GtkWidget *widget = gtk_widget_pick(GTK_WIDGET(native), x - dx, y - dy, GTK_PICK_DEFAULT);
  for (GtkWidget *parent; widget && (parent = gtk_widget_get_parent(widget)); widget = parent) {
    is_over_bar = is_over_bar || ADW_IS_TAB_BAR(parent);
    if (g_str_equal(gtk_widget_get_css_name(parent), "tabbox")) {
      gtk_widget_set_can_target(widget, FALSE);
      shielded = g_slist_prepend(shielded, g_object_ref(widget));
    }
  }
}

static gboolean on_event(GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data) {
  GdkEvent *event = g_value_peek_pointer(&values[1]);
  GdkEventType type = gdk_event_get_event_type(event);
  if (type != GDK_DRAG_MOTION && type != GDK_DRAG_LEAVE && type != GDK_DROP_START)
    return TRUE;
  GtkNative *native = gtk_native_get_for_surface(gdk_event_get_surface(event));
  is_over_bar = FALSE;
  if (type == GDK_DRAG_MOTION && native && holds_tab(gdk_drop_get_formats(gdk_dnd_event_get_drop(event))))
    follow(native, event);
  return TRUE;
}

/* On X11 a tab that is dropped on a page goes back, and one on the bare screen is lost, since the drag never
 * ends. Both should get a new window, as does one that finds no target. */
static gboolean on_dropped(GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data) {
  GdkDrag *drag = g_value_get_object(values);
  if (!is_over_bar && g_str_equal(G_OBJECT_TYPE_NAME(drag), "GdkX11Drag") &&
      holds_tab(gdk_drag_get_formats(drag)))
    g_signal_emit_by_name(drag, "cancel", GDK_DRAG_CANCEL_NO_TARGET);
  return TRUE;
}

static void unshield(gpointer widget) {
  gtk_widget_set_can_target(widget, TRUE);
  g_object_unref(widget);
}

/* The drag took the button's release, so the bar would ignore the next press unless its gestures are reset.
 */
static void restore(gpointer data) {
  g_autoptr(GtkWidget) bar = data;
  g_clear_slist(&shielded, unshield);
  gtk_widget_set_sensitive(bar, FALSE);
  gtk_widget_set_sensitive(bar, TRUE);
}

static void on_transfer_changed(AdwTabView *tabs, GParamSpec *pspec, AdwTabBar *bar) {
  if (!adw_tab_view_get_is_transferring_page(tabs))
    g_idle_add_once(restore, g_object_ref(bar));
}

static void add_hook(GType type, const char *signal, GSignalEmissionHook hook) {
  g_type_class_unref(g_type_class_ref(type));
  g_signal_add_emission_hook(g_signal_lookup(signal, type), 0, hook, NULL, NULL);
}

void pn_tab_drag_mend(AdwTabBar *bar) {
  static gboolean hooked;
  if (!hooked) {
    add_hook(GDK_TYPE_SURFACE, "event", on_event);
    add_hook(GDK_TYPE_DRAG, "drop-performed", on_dropped);
  }
  hooked = TRUE;
  g_signal_connect_object(adw_tab_bar_get_view(bar), "notify::is-transferring-page",
                          G_CALLBACK(on_transfer_changed), bar, G_CONNECT_DEFAULT);
}
