#include "render/pn-outline.h"

void pn_outline_circle(cairo_t *cr, PnPoint centre, double radius) {
  cairo_new_sub_path(cr);
  cairo_arc(cr, centre.x, centre.y, radius, 0, 2 * G_PI);
  cairo_close_path(cr);
}

void pn_outline_rounded(cairo_t *cr, PnBox box, double radius) {
  cairo_new_sub_path(cr);
  cairo_arc(cr, box.x1 - radius, box.y0 + radius, radius, -G_PI_2, 0);
  cairo_arc(cr, box.x1 - radius, box.y1 - radius, radius, 0, G_PI_2);
  cairo_arc(cr, box.x0 + radius, box.y1 - radius, radius, G_PI_2, G_PI);
  cairo_arc(cr, box.x0 + radius, box.y0 + radius, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(cr);
}

void pn_outline_head(cairo_t *cr, PnPoint tip, PnPoint along, double length, double half_width,
                     double notch) {
  PnPoint base = {tip.x - along.x * length, tip.y - along.y * length};
  cairo_move_to(cr, tip.x, tip.y);
  cairo_line_to(cr, base.x - along.y * half_width, base.y + along.x * half_width);
  cairo_line_to(cr, base.x + along.x * notch, base.y + along.y * notch);
  cairo_line_to(cr, base.x + along.y * half_width, base.y - along.x * half_width);
  cairo_close_path(cr);
}
