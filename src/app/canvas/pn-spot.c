#include "app/canvas/pn-spot.h"

#include "app/canvas/pn-feedback.h"

#define TOLERANCE_PIXELS 5.0
#define KNOB_GAP_PIXELS 13.0

static double from_pixels(PnSheet *sheet, double pixels) {
  return pixels / pn_sheet_get_viewport(sheet)->zoom;
}

PnPoint pn_spot_locate_knob(PnSheet *sheet, const PnShape *node) {
  return (PnPoint){node->body.x1 + from_pixels(sheet, KNOB_GAP_PIXELS), node->centre.y};
}

PnPoint pn_spot_locate_end(const PnShape *arc, guint end) {
  return pn_polyline_at(arc->path, end ? arc->path->len - 1 : 0);
}

static gboolean find_bend(const PnShape *arc, PnPoint point, double reach, PnSpot *spot) {
  for (guint i = 0; arc && arc->bends && i < arc->bends->len; i++) {
    if (pn_point_distance(pn_polyline_at(arc->bends, i), point) <= reach) {
      *spot = (PnSpot){PN_SPOT_BEND, arc, i};
      return TRUE;
    }
  }
  return FALSE;
}

PnSpot pn_spot_find(PnSheet *sheet, PnPoint point, const PnShape *arc, const PnShape *owner) {
  const PnScene *scene = pn_sheet_get_scene(sheet);
  double reach = from_pixels(sheet, PN_HANDLE_RADIUS + 3);
  PnSpot spot;
  if (find_bend(arc, point, reach, &spot))
    return spot;
  for (guint end = 0; arc && end < 2; end++)
    if (pn_point_distance(pn_spot_locate_end(arc, end), point) <= reach)
      return (PnSpot){PN_SPOT_END, arc, end};
  if (owner &&
      pn_point_distance(pn_spot_locate_knob(sheet, owner), point) <= from_pixels(sheet, PN_KNOB_RADIUS + 1))
    return (PnSpot){PN_SPOT_KNOB, owner, 0};
  PnHit hit = pn_scene_hit(scene, point, from_pixels(sheet, TOLERANCE_PIXELS));
  if (hit.caption < PN_N_CAPTIONS)
    return (PnSpot){PN_SPOT_CAPTION, hit.shape, hit.caption};
  /* Corners are rounded, so a bend lies a little off its arc. */
  if (find_bend(hit.shape, point, MAX(reach, 16), &spot))
    return spot;
  return (PnSpot){hit.shape ? PN_SPOT_BODY : PN_SPOT_NOTHING, hit.shape, 0};
}
