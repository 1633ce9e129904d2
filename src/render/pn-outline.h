/* Shapes that every drawing uses, added to the current path. */
#pragma once

#include "render/pn-geometry.h"

#include <cairo.h>

void pn_outline_circle(cairo_t *cr, PnPoint centre, double radius);
void pn_outline_rounded(cairo_t *cr, PnBox box, double radius);
/* An arrowhead pointing `along`, a unit vector. Its back is cut in by `notch`. */
void pn_outline_head(cairo_t *cr, PnPoint tip, PnPoint along, double length, double half_width, double notch);
