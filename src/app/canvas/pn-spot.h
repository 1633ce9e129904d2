/* What is at a point of a sheet: an element, its caption, or one of the handles that the tools show. Points
 * are in drawing units. */
#pragma once

#include "app/canvas/pn-sheet.h"

typedef enum {
  PN_SPOT_NOTHING,
  PN_SPOT_BODY,
  PN_SPOT_CAPTION,
  PN_SPOT_KNOB,
  PN_SPOT_BEND,
  PN_SPOT_END,
} PnSpotKind;

typedef struct {
  PnSpotKind kind;
  const PnShape *shape;
  guint index; /* which caption, bend or end */
} PnSpot;

/* `arc` is the one that shows its handles, and `owner` the node that shows a knob. Both may be NULL. */
PnSpot pn_spot_find(PnSheet *sheet, PnPoint point, const PnShape *arc, const PnShape *owner);
PnPoint pn_spot_locate_knob(PnSheet *sheet, const PnShape *node);
/* 0 is the source's end and 1 the target's. */
PnPoint pn_spot_locate_end(const PnShape *arc, guint end);
