#include "app/canvas/pn-snap.h"

#include "app/canvas/pn-feedback.h"
#include "app/edit/pn-edit.h"
#include "app/widgets/pn-settings.h"

#define REACH_PIXELS 7.0
#define MAX_REACH 12.0
/* Among nodes on nearly the same line, the closer one wins. */
#define DISTANCE_WEIGHT 0.002

PnSnap pn_snap(PnSheet *sheet, PnPoint point, GHashTable *moving, GdkModifierType modifiers) {
  PnSnap snap = PN_NO_SNAP;
  gboolean free = (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0;
  snap.point = pn_point_snap(point, !free && pn_settings_is_on("snap-to-grid") ? PN_GRID : 1);
  if (free)
    return snap;
  double reach = MIN(REACH_PIXELS / pn_sheet_get_viewport(sheet)->zoom, MAX_REACH);
  PnPoint least = {INFINITY, INFINITY};
  PnBox visible = pn_sheet_get_visible(sheet);
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(pn_sheet_get_scene(sheet), &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    double dx = fabs(shape->centre.x - point.x), dy = fabs(shape->centre.y - point.y);
    if (MIN(dx, dy) > reach || !pn_kind_is_node(shape->kind) || !pn_box_meets(shape->body, visible) ||
        (moving && g_hash_table_contains(moving, shape->id)))
      continue;
    if (dx <= reach && dx + dy * DISTANCE_WEIGHT < least.x) {
      least.x = dx + dy * DISTANCE_WEIGHT;
      snap.above = shape->centre;
      snap.point.x = shape->centre.x;
    }
    if (dy <= reach && dy + dx * DISTANCE_WEIGHT < least.y) {
      least.y = dy + dx * DISTANCE_WEIGHT;
      snap.beside = shape->centre;
      snap.point.y = shape->centre.y;
    }
  }
  return snap;
}

void pn_snap_draw(const PnSnap *snap, PnSheet *sheet, GtkSnapshot *snapshot) {
  if (!isnan(snap->above.x))
    pn_feedback_guide(sheet, snapshot, snap->above, snap->point);
  if (!isnan(snap->beside.x))
    pn_feedback_guide(sheet, snapshot, snap->beside, snap->point);
}
