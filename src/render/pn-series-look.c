#include "render/pn-series-look.h"

#include "render/pn-outline.h"

#define N_COLOURS 8
#define HATCH_SPACING 6.0

/* After Okabe and Ito's palette, lightened for dark. A brown takes the place of its yellow, which is too pale
 * for white paper. */
guint32 pn_look_get_colour(guint look, PnNetStyle style) {
  static const guint32 light[N_COLOURS] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                           0xe69f00, 0x56b4e9, 0x222222, 0x773311};
  static const guint32 dark[N_COLOURS] = {0x4a9fe0, 0xf5803a, 0x2fc79b, 0xe09cc3,
                                          0xf2b93b, 0xa3dcff, 0xeeeeee, 0x998855};
  return (style == PN_NET_STYLE_DARK ? dark : light)[look % N_COLOURS];
}

void pn_look_set_dash(cairo_t *cr, guint look) {
  static const struct {
    int n;
    double lengths[6];
  } dashes[] = {{0}, {2, {7, 3}}, {2, {2, 2.5}}, {4, {8, 2.5, 2, 2.5}}, {2, {13, 3.5}}};
  guint which = look % G_N_ELEMENTS(dashes);
  cairo_set_dash(cr, dashes[which].lengths, dashes[which].n, 0);
}

void pn_look_trace_symbol(cairo_t *cr, guint look, PnPoint centre, double radius) {
  static const struct {
    guint corners;
    double turn, size;
  } polygons[] = {{0}, {4, G_PI / 4, 1.25}, {3, 0, 1.4}, {4, 0, 1.3}, {3, G_PI, 1.4}};
  guint which = look % G_N_ELEMENTS(polygons), corners = polygons[which].corners;
  if (corners == 0) {
    pn_outline_circle(cr, centre, radius);
    return;
  }
  radius *= polygons[which].size;
  cairo_new_sub_path(cr);
  for (guint i = 0; i < corners; i++) {
    double angle = polygons[which].turn + 2 * G_PI * i / corners;
    cairo_line_to(cr, centre.x + radius * sin(angle), centre.y - radius * cos(angle));
  }
  cairo_close_path(cr);
}

void pn_look_hatch(cairo_t *cr, guint look, PnBox box) {
  static const int slopes[][2] = {{0, 0}, {1, 0}, {-1, 0}, {1, -1}, {2, 0}};
  const int *slope = slopes[look % G_N_ELEMENTS(slopes)];
  double width = box.x1 - box.x0;
  if (slope[0] == 0 || width < 3)
    return;
  cairo_save(cr);
  cairo_rectangle(cr, box.x0, box.y0, width, box.y1 - box.y0);
  cairo_clip(cr);
  for (guint i = 0; i < 2 && slope[i] != 0; i++) {
    double rise = slope[i] == 2 ? 0 : slope[i] * width;
    int n_lines = (int)((box.y1 - box.y0 + 2 * width) / HATCH_SPACING);
    for (int line = 0; line <= n_lines; line++) {
      cairo_move_to(cr, box.x0, box.y1 + width - line * HATCH_SPACING);
      cairo_rel_line_to(cr, width, -rise);
    }
  }
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  cairo_restore(cr);
}

/* Straight lines between nine colours of the viridis map. */
guint32 pn_look_get_heat(double fraction) {
  static const guint32 stops[] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                  0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
  guint last = G_N_ELEMENTS(stops) - 1;
  double place = CLAMP(fraction, 0, 1) * last;
  guint stop = MIN((guint)place, last - 1);
  guint32 colour = 0;
  for (guint shift = 0; shift < 24; shift += 8) {
    double a = stops[stop] >> shift & 0xff, b = stops[stop + 1] >> shift & 0xff;
    colour |= (guint32)lround(a + (b - a) * (place - stop)) << shift;
  }
  return colour;
}
