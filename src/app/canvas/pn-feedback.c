#include "app/canvas/pn-feedback.h"

#define GUIDE_COLOUR 0xe5479b

static GdkRGBA to_rgba(guint32 colour, float alpha) {
  return (GdkRGBA){(float)(colour >> 16) / 255, (float)(colour >> 8 & 0xff) / 255,
                   (float)(colour & 0xff) / 255, alpha};
}

/* What of the box, widened by pixels, is in view. */
static graphene_rect_t locate(PnSheet *sheet, PnBox box, double margin) {
  const PnViewport *view = pn_sheet_get_viewport(sheet);
  PnPoint a = pn_sheet_to_screen(sheet, (PnPoint){box.x0, box.y0}),
          b = pn_sheet_to_screen(sheet, (PnPoint){box.x1, box.y1});
  double x0 = floor(CLAMP(a.x - margin, -2, view->width)), x1 = ceil(CLAMP(b.x + margin, 0, view->width + 2));
  double y0 = floor(CLAMP(a.y - margin, -2, view->height)),
         y1 = ceil(CLAMP(b.y + margin, 0, view->height + 2));
  return GRAPHENE_RECT_INIT(x0, y0, x1 - x0, y1 - y0);
}

/* A context in drawing units, for what lies in or near the box. */
static cairo_t *begin(PnSheet *sheet, GtkSnapshot *snapshot, PnBox box, double alpha) {
  const PnViewport *view = pn_sheet_get_viewport(sheet);
  graphene_rect_t place = locate(sheet, box, 12 * MAX(view->zoom, 1));
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &place);
  cairo_translate(cr, -view->origin.x, -view->origin.y);
  cairo_scale(cr, view->zoom, view->zoom);
  cairo_set_line_width(cr, 2 / view->zoom);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  pn_net_palette_use(cr, pn_sheet_get_palette(sheet)->accent, alpha);
  return cr;
}

/* In pixels about the point. */
static cairo_t *begin_at(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint centre) {
  double pixel = 1 / pn_sheet_get_viewport(sheet)->zoom;
  cairo_t *cr = begin(sheet, snapshot, pn_box_around(centre, 0, 0), 1);
  cairo_translate(cr, centre.x, centre.y);
  cairo_scale(cr, pixel, pixel);
  cairo_set_line_width(cr, 1.8);
  return cr;
}

void pn_feedback_handle(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint centre) {
  cairo_t *cr = begin_at(sheet, snapshot, centre);
  cairo_arc(cr, 0, 0, PN_HANDLE_RADIUS, 0, 2 * G_PI);
  cairo_fill(cr);
  cairo_arc(cr, 0, 0, PN_HANDLE_RADIUS - 1.8, 0, 2 * G_PI);
  pn_net_palette_use(cr, pn_sheet_get_palette(sheet)->background, 1);
  cairo_fill(cr);
  cairo_destroy(cr);
}

void pn_feedback_knob(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint centre) {
  cairo_t *cr = begin_at(sheet, snapshot, centre);
  cairo_arc(cr, 0, 0, PN_KNOB_RADIUS, 0, 2 * G_PI);
  cairo_fill(cr);
  cairo_move_to(cr, -4.5, 0);
  cairo_line_to(cr, 4, 0);
  cairo_move_to(cr, 0.5, -3.8);
  cairo_line_to(cr, 4.3, 0);
  cairo_line_to(cr, 0.5, 3.8);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  pn_net_palette_use(cr, pn_sheet_get_palette(sheet)->background, 1);
  cairo_stroke(cr);
  cairo_destroy(cr);
}

void pn_feedback_band(PnSheet *sheet, GtkSnapshot *snapshot, PnBox box) {
  GskRoundedRect outline;
  graphene_rect_t place = locate(sheet, box, 0);
  GdkRGBA inside = to_rgba(pn_sheet_get_palette(sheet)->accent, 0.12f),
          edge = to_rgba(pn_sheet_get_palette(sheet)->accent, 1);
  gtk_snapshot_append_color(snapshot, &inside, &place);
  gtk_snapshot_append_border(snapshot, gsk_rounded_rect_init_from_rect(&outline, &place, 0),
                             (float[]){1, 1, 1, 1}, (GdkRGBA[]){edge, edge, edge, edge});
}

void pn_feedback_guide(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint from, PnPoint to) {
  graphene_rect_t place = locate(sheet, pn_box_between(from, to), 0.01);
  GdkRGBA colour = to_rgba(GUIDE_COLOUR, 0.8f);
  *(from.x == to.x ? &place.size.width : &place.size.height) = 1;
  gtk_snapshot_append_color(snapshot, &colour, &place);
}

void pn_feedback_outline(PnSheet *sheet, GtkSnapshot *snapshot, const PnShape *shape, double alpha) {
  cairo_t *cr = begin(sheet, snapshot, shape->body, shape->path ? alpha / 2 : alpha);
  pn_shape_trace(cr, shape, 3.5);
  cairo_set_line_width(cr, shape->kind == PN_KIND_FLUID_ARC ? 14 : shape->path ? 7 : 3);
  cairo_stroke(cr);
  cairo_destroy(cr);
}

PnShape pn_ghost_new(PnKind kind, PnPoint centre) {
  PnPoint half = pn_shape_get_usual_half(kind);
  return (PnShape){
      .kind = kind, .centre = centre, .half = half, .body = pn_box_around(centre, half.x, half.y)};
}

void pn_feedback_ghost(PnSheet *sheet, GtkSnapshot *snapshot, const PnShape *ghost) {
  cairo_t *cr = begin(sheet, snapshot, ghost->body, 0.1);
  pn_shape_trace(cr, ghost, 0);
  cairo_fill_preserve(cr);
  if (ghost->kind == PN_KIND_FLUID_PLACE)
    pn_shape_trace(cr, ghost, -4.5);
  pn_net_palette_use(cr, pn_sheet_get_palette(sheet)->accent, 0.7);
  cairo_set_line_width(cr, ghost->kind == PN_KIND_IMMEDIATE ? 4.4 : 1.6);
  cairo_stroke(cr);
  cairo_destroy(cr);
}

void pn_feedback_arc(PnSheet *sheet, GtkSnapshot *snapshot, const GArray *line, PnKind kind, PnArcForm form,
                     gboolean possible) {
  PnBox box = PN_BOX_EMPTY;
  for (guint i = 0; i < line->len; i++)
    box = pn_box_join(box, pn_box_around(pn_polyline_at(line, i), 0, 0));
  cairo_t *cr = begin(sheet, snapshot, box, possible ? 1 : 0.5);
  cairo_set_dash(cr, (double[]){5, 4}, possible ? 0 : 2, 0);
  cairo_set_line_width(cr, kind == PN_KIND_FLUID_ARC ? 6 : 1.6);
  pn_arc_paint(cr, line, form);
  cairo_destroy(cr);
}
