/* How series and classes are told apart: by a colour that colour-blind readers can tell too, and always by a
 * dash, a symbol or a hatching as well. Looks are numbered from 0 and repeat only after 40. */
#pragma once

#include "render/pn-geometry.h"
#include "render/pn-net-palette.h"

/* 0xRRGGBB. */
guint32 pn_look_get_colour(guint look, PnNetStyle style);
void pn_look_set_dash(cairo_t *cr, guint look);
void pn_look_trace_symbol(cairo_t *cr, guint look, PnPoint centre, double radius);
/* Strokes the look's hatching, if it has one, within the box. */
void pn_look_hatch(cairo_t *cr, guint look, PnBox box);

/* The colour of a heat map from 0 to 1. It grows lighter all the way, so it survives printing in grey. */
guint32 pn_look_get_heat(double fraction);
