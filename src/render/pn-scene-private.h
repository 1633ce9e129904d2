/* The stages of making a scene. */
#pragma once

#include "model/pn-scope.h"
#include "render/pn-scene.h"

/* Sets the texts, the tokens and the size. */
void pn_shape_describe(PnShape *shape, const PnElement *element, PnTiming timing, const PnScope *scope);

/* Bows apart the straight arcs that join the same two nodes. */
void pn_shapes_bow_twins(PnShape *arcs, guint n_arcs);
/* Sets an arc's path, centre and body from its ends. */
void pn_shape_route(PnShape *arc);

/* Puts each caption that is not pinned, and each badge, where it covers least. Linear, unless shapes crowd
 * one spot. */
void pn_shapes_place_captions(PnShape *shapes, guint n_shapes);
