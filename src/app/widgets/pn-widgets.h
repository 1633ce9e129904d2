/* Small things that the shell's widgets share. */
#pragma once

#include "render/net/pn-net-render.h"

#include <gtk/gtk.h>

#define PN_RESOURCE(path) "/io/github/penstock/Penstock/" path

void pn_widget_set_label(GtkWidget *widget, const char *accessible_label);
/* Gives the icon buttons at or below `root` their tooltips as accessible names, which GTK 4.8 does not. */
void pn_widget_name_by_tooltips(GtkWidget *root);
void pn_widget_set_class(GtkWidget *widget, const char *css_class, gboolean wanted);
void pn_widget_remove_children(GtkWidget *widget);
/* The first widget at or below `root`, depth first, for which `test` holds; or NULL. */
GtkWidget *pn_widget_search(GtkWidget *root, gboolean (*test)(GtkWidget *widget, gconstpointer data),
                            gconstpointer data);

/* Set flush left, and wrapping. */
GtkWidget *pn_text_new(const char *text, const char *css_class);
/* For a dialog: the child, or a list of sentences, scrolling if it is long. */
GtkWidget *pn_scroller_new(GtkWidget *child);
GtkWidget *pn_bullets_new(const char *const *lines);
/* Flat, with `label` as tooltip and accessible name. */
GtkWidget *pn_icon_button_new(const char *icon, const char *label);
GtkWidget *pn_boxed_list_new(void);
/* Appends a row that only holds controls, and returns the vertical box for them. */
GtkBox *pn_boxed_list_add_row(GtkWidget *list);

/* Light or dark, as the window is. */
PnNetStyle pn_net_style_get_current(void);
/* A copy of an ARGB32 image surface. */
GdkTexture *pn_texture_from_surface(cairo_surface_t *surface);

/* In plain words, translated. */
const char *pn_timing_get_title(PnTiming timing);
const char *pn_timing_get_description(PnTiming timing);
