#include "app/views/pn-plot-view-private.h"

#include "render/pn-net-palette.h"
#include "render/pn-result-export.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(PnPlotView, pn_plot_view, PN_TYPE_VIEWER)

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  PnPlotView *self = data;
  if (!self->filled)
    return;
  PnNetStyle style = pn_net_style_get_current();
  pn_chart_draw(self->chart, cr, width, height, style);
  if (pn_box_is_empty(self->band)) {
    pn_chart_draw_read_out(self->chart, cr, self->probe);
    return;
  }
  cairo_rectangle(cr, self->band.x0, self->band.y0, self->band.x1 - self->band.x0,
                  self->band.y1 - self->band.y0);
  pn_net_palette_use(cr, pn_net_palette_get(style)->accent, 0.18);
  cairo_fill_preserve(cr);
  pn_net_palette_use(cr, pn_net_palette_get(style)->accent, 1);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

void pn_plot_view_refresh(PnPlotView *self) {
  gtk_widget_set_sensitive(self->logarithmic, self->filled);
  if (self->filled) {
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->logarithmic), pn_chart_is_logarithmic(self->chart));
    gtk_widget_set_visible(self->curves, pn_chart_get_n_curves(self->chart) > 1);
  }
  gtk_widget_set_sensitive(self->curves, self->filled);
  gtk_widget_set_sensitive(self->unzoom, self->filled && pn_chart_is_zoomed(self->chart));
  gtk_widget_queue_draw(self->area);
}

void pn_plot_view_set_plot(PnPlotView *self, PnPlot *plot) {
  PnPlot *old = pn_plot_view_get_plot(self);
  if (plot != NULL && (old == NULL || g_strcmp0(pn_plot_get_title(old), pn_plot_get_title(plot)) != 0))
    pn_widget_set_label(self->area, pn_plot_get_title(plot));
  self->filled = plot != NULL;
  if (plot != NULL)
    pn_chart_set_plot(self->chart, plot);
  pn_viewer_update(PN_VIEWER(self));
  pn_plot_view_refresh(self);
}

PnPlot *pn_plot_view_get_plot(PnPlotView *self) {
  return self->filled ? pn_chart_get_plot(self->chart) : NULL;
}

void pn_plot_view_set_span(PnPlotView *self, double least, double most) {
  pn_chart_set_span(self->chart, least, most);
  gtk_widget_queue_draw(self->area);
}

void pn_plot_view_set_height(PnPlotView *self, double least, double most) {
  pn_chart_set_height(self->chart, least, most);
  gtk_widget_queue_draw(self->area);
}

void pn_plot_view_set_marker(PnPlotView *self, double x) {
  pn_chart_set_marker(self->chart, x);
  gtk_widget_queue_draw(self->area);
}

static void on_logarithmic(PnPlotView *self, GtkToggleButton *button) {
  pn_chart_set_logarithmic(self->chart, gtk_toggle_button_get_active(button));
  pn_plot_view_refresh(self);
}

static void on_unzoom(PnPlotView *self) {
  pn_chart_unzoom(self->chart);
  gtk_widget_grab_focus(self->area);
  pn_plot_view_refresh(self);
}

static const char *get_id(PnViewer *viewer) {
  const PnPlot *plot = pn_plot_view_get_plot(PN_PLOT_VIEW(viewer));
  return plot != NULL ? pn_plot_get_id(plot) : NULL;
}

static gpointer capture(PnViewer *viewer) {
  return pn_chart_copy(PN_PLOT_VIEW(viewer)->chart);
}

static gboolean write_chart(gpointer chart, GFile *file, PnJob *job, GError **error) {
  return pn_chart_export(chart, file, error);
}

static PnPicture get_picture(gpointer chart) {
  return pn_chart_get_picture(chart);
}

static void pn_plot_view_finalize(GObject *object) {
  pn_chart_free(PN_PLOT_VIEW(object)->chart);
  G_OBJECT_CLASS(pn_plot_view_parent_class)->finalize(object);
}

static void pn_plot_view_class_init(PnPlotViewClass *class) {
  static const PnFileType types[] = {{"SVG", "svg"}, {"PDF", "pdf"}, {"PNG", "png"}, {"CSV", "csv"}, {NULL}};
  PnViewerClass *viewer_class = PN_VIEWER_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = pn_plot_view_finalize;
  viewer_class->file_types = types;
  viewer_class->get_id = get_id;
  viewer_class->capture = capture;
  viewer_class->free_capture = (GDestroyNotify)pn_chart_free;
  viewer_class->write = write_chart;
  viewer_class->get_picture = get_picture;
}

static void pn_plot_view_init(PnPlotView *self) {
  PnViewer *viewer = PN_VIEWER(self);
  self->chart = pn_chart_new();
  self->probe = (PnPoint){NAN, NAN};
  self->band = PN_BOX_EMPTY;
  self->area = pn_viewer_new_area(viewer, draw);
  pn_viewer_set_content(viewer, self->area);
  /* Translators: a button of three letters, for a logarithmic scale. */
  self->logarithmic = gtk_toggle_button_new_with_label(_("log"));
  pn_viewer_add_tool(viewer, self->logarithmic, NULL, _("Logarithmic Scale"));
  self->unzoom = pn_viewer_add_tool(viewer, gtk_button_new(), "zoom-fit-best-symbolic", _("Zoom to Fit"));
  self->curves =
      pn_viewer_add_tool(viewer, gtk_menu_button_new(), "view-list-bullet-symbolic", _("Choose Curves"));
  gtk_menu_button_set_popover(GTK_MENU_BUTTON(self->curves), pn_curve_chooser_new(self));
  gtk_menu_button_set_direction(GTK_MENU_BUTTON(self->curves), GTK_ARROW_LEFT);
  g_signal_connect_swapped(self->logarithmic, "toggled", G_CALLBACK(on_logarithmic), self);
  g_signal_connect_swapped(self->unzoom, "clicked", G_CALLBACK(on_unzoom), self);
  pn_plot_view_listen(self);
}

GtkWidget *pn_plot_view_new(void) {
  PnPlotView *self = g_object_new(PN_TYPE_PLOT_VIEW, NULL);
  pn_plot_view_set_plot(self, NULL);
  return GTK_WIDGET(self);
}
