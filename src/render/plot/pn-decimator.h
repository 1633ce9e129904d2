/* Traces a polyline of any length and extent. Parts outside the box are left out, since cairo's coordinates
 * overflow and its dashes take time even off screen. Of the points within one narrow column it keeps the
 * first, the lowest, the highest and the last, which look the same as all of them. */
#pragma once

#include "render/pn-geometry.h"

#include <cairo.h>

typedef struct {
  cairo_t *cr;
  PnBox box;
  double column_width;
  /* The rest starts as zeros. */
  gboolean down, joined, gathering;
  PnPoint at;
  double column;
  PnPoint top, bottom, last;
} PnDecimator;

/* A point that is not finite breaks the line. */
void pn_decimator_add(PnDecimator *line, PnPoint point);
/* Ends the line. */
void pn_decimator_end(PnDecimator *line);
