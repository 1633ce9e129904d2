/* The one renderer of nets, for the screen and for files. */
#pragma once

#include "render/net/pn-decoration.h"
#include "render/net/pn-scene.h"
#include "render/pn-net-palette.h"

#include <cairo.h>

typedef struct {
  PnNetStyle style;
  const PnDecoration *const *decorations; /* later ones win */
  guint n_decorations;
  GHashTable *selection; /* a set of ids, or NULL */
} PnNetLook;

/* Draws, in drawing units, what lies within the clip of `cr`; no background. Texts too small to read are
 * left out on image surfaces. */
void pn_net_render(cairo_t *cr, PnScene *scene, const PnNetLook *look);
/* The whole net, centred in a box of that size at the origin, and never enlarged. */
void pn_net_render_fitted(cairo_t *cr, PnScene *scene, const PnNetLook *look, double width, double height);

/* Adds to the current path the outline of a node or note, widened by `margin`, or the line of an arc. */
void pn_shape_trace(cairo_t *cr, const PnShape *shape, double margin);
/* Draws a polyline with the heads of that form, in the present colour and width. */
void pn_arc_paint(cairo_t *cr, const GArray *line, PnArcForm form);
