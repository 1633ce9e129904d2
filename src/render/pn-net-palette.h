/* The colours of a net's drawing. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* Each has an outline of its own, so that colour never carries the meaning alone. */
typedef enum {
  PN_LIGHT_NONE,
  PN_LIGHT_ENABLED, /* may fire */
  PN_LIGHT_CHOSEN,  /* fires now, or is what a result speaks of */
  PN_LIGHT_PROBLEM,
} PnLight;

typedef enum {
  PN_NET_STYLE_LIGHT,
  PN_NET_STYLE_DARK,
  PN_NET_STYLE_PAPER,
} PnNetStyle;

/* Each is 0xRRGGBB. */
typedef struct {
  guint32 background, grid;
  guint32 ink, arc, detail;
  guint32 place, transition;
  guint32 fluid, fluid_pale, fluid_level;
  guint32 note, note_edge;
  guint32 accent;
  guint32 lights[PN_LIGHT_PROBLEM + 1];
  guint32 badge, badge_ink;
} PnNetPalette;

const PnNetPalette *pn_net_palette_get(PnNetStyle style);
void pn_net_palette_use(cairo_t *cr, guint32 colour, double alpha);
