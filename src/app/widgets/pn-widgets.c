#include "app/widgets/pn-widgets.h"

#include <adwaita.h>
#include <glib/gi18n.h>

void pn_widget_set_label(GtkWidget *widget, const char *accessible_label) {
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_label, -1);
}

static gboolean name_by_tooltip(GtkWidget *widget, gconstpointer data) {
  GtkWidget *owner =
      GTK_IS_MENU_BUTTON(gtk_widget_get_parent(widget)) ? gtk_widget_get_parent(widget) : widget;
  if (GTK_IS_BUTTON(widget) && !gtk_button_get_label(GTK_BUTTON(widget)) &&
      gtk_widget_get_tooltip_text(owner)) {
    pn_widget_set_label(widget, gtk_widget_get_tooltip_text(owner));
    pn_widget_set_label(owner, gtk_widget_get_tooltip_text(owner));
  }
  return FALSE;
}

void pn_widget_name_by_tooltips(GtkWidget *root) {
  pn_widget_search(root, name_by_tooltip, NULL);
}

void pn_widget_set_class(GtkWidget *widget, const char *css_class, gboolean wanted) {
  (wanted ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, css_class);
}

void pn_widget_remove_children(GtkWidget *widget) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child(widget));) {
    if (GTK_IS_LIST_BOX(widget))
      gtk_list_box_remove(GTK_LIST_BOX(widget), child);
    else
      gtk_widget_unparent(child);
  }
}

GtkWidget *pn_widget_search(GtkWidget *root, gboolean (*test)(GtkWidget *widget, gconstpointer data),
                            gconstpointer data) {
  GtkWidget *found = test(root, data) ? root : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(root); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = pn_widget_search(child, test, data);
  return found;
}

GtkWidget *pn_text_new(const char *text, const char *css_class) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "wrap", TRUE, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, NULL);
  if (css_class)
    gtk_widget_add_css_class(label, css_class);
  return label;
}

GtkWidget *pn_bullets_new(const char *const *lines) {
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 8, NULL);
  for (int i = 0; lines[i]; i++) {
    GtkWidget *text = pn_text_new(lines[i], NULL);
    g_object_set(text, "width-chars", 36, "max-width-chars", 36, "hexpand", TRUE, NULL);
    gtk_grid_attach(grid, g_object_new(GTK_TYPE_LABEL, "label", "•", "valign", GTK_ALIGN_START, NULL), 0, i,
                    1, 1);
    gtk_grid_attach(grid, text, 1, i, 1, 1);
  }
  return pn_scroller_new(GTK_WIDGET(grid));
}

GtkWidget *pn_scroller_new(GtkWidget *child) {
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "hscrollbar-policy", GTK_POLICY_NEVER,
                      "propagate-natural-height", TRUE, "max-content-height", 360, NULL);
}

GtkWidget *pn_icon_button_new(const char *icon, const char *label) {
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", label, "has-frame",
                                   FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  pn_widget_set_label(button, label);
  return button;
}

GtkWidget *pn_boxed_list_new(void) {
  GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class(list, "boxed-list");
  gtk_widget_add_css_class(list, "fields");
  return list;
}

GtkBox *pn_boxed_list_add_row(GtkWidget *list) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
  gtk_list_box_append(GTK_LIST_BOX(list), g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable",
                                                       FALSE, "focusable", FALSE, NULL));
  return GTK_BOX(box);
}

PnNetStyle pn_net_style_get_current(void) {
  return adw_style_manager_get_dark(adw_style_manager_get_default()) ? PN_NET_STYLE_DARK : PN_NET_STYLE_LIGHT;
}

GdkTexture *pn_texture_from_surface(cairo_surface_t *surface) {
  cairo_surface_flush(surface);
  int height = cairo_image_surface_get_height(surface);
  gsize stride = cairo_image_surface_get_stride(surface);
  g_autoptr(GBytes) bytes = g_bytes_new(cairo_image_surface_get_data(surface), stride * height);
  return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height, GDK_MEMORY_DEFAULT, bytes,
                                stride);
}

const char *pn_timing_get_title(PnTiming timing) {
  static const char *const titles[] = {N_("Continuous Time"), N_("Discrete Time"),
                                       N_("Discrete Time with Weights")};
  return _(titles[timing]);
}

const char *pn_timing_get_description(PnTiming timing) {
  static const char *const descriptions[] = {
      N_("Events happen at any moment, at given rates. Fluid can flow."),
      N_("A clock ticks. Events have probabilities and may happen together."),
      N_("A clock ticks. Weights decide between events that compete."),
  };
  return _(descriptions[timing]);
}
