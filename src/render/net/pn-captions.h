/* Where the captions and badges of a net's shapes go. */
#pragma once

#include "render/net/pn-shape.h"

/* Puts each caption that is not pinned, and each badge, where it covers least. Linear, unless shapes crowd
 * one spot. */
void pn_shapes_place_captions(PnShape *shapes, guint n_shapes);
/* Where a badge of that width, at most PN_BADGE_REACH, hides least. */
PnBox pn_shape_get_badge_box(const PnShape *shape, double width);
