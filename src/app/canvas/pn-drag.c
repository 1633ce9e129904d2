#include "app/canvas/pn-drag.h"

#include "app/canvas/pn-feedback.h"
#include "app/canvas/pn-snap.h"
#include "app/edit/pn-arrange.h"
#include "app/edit/pn-edit-arcs.h"

/* A bend dropped this close to the straight line goes. */
#define STRAIGHT_ENOUGH 4.0

typedef enum {
  BAND,
  MOVE,
  CAPTION,
  BEND,
  END
} Gesture;

struct PnDrag {
  Gesture gesture;
  PnSheet *sheet;
  PnNet *net; /* NULL if no step is open */
  PnElement *element;
  PnElement *back; /* the other half of a read arc, or NULL */
  PnPoint start, point;
  PnPoint base;    /* where what is dragged was at first */
  guint index;     /* which caption, bend or end */
  GHashTable *ids; /* what moves; for a band, what was selected before */
  GPtrArray *moving, *models;
  PnSnap snap;
};

static PnDrag *drag_new(Gesture gesture, PnSheet *sheet, PnPoint start) {
  PnDrag drag = {.gesture = gesture,
                 .sheet = sheet,
                 .start = start,
                 .point = start,
                 .ids = pn_ids_new(),
                 .snap = PN_NO_SNAP};
  return g_memdup2(&drag, sizeof drag);
}

static PnDrag *edit_new(Gesture gesture, PnSheet *sheet, PnPoint start, const PnShape *shape) {
  PnElement *element = pn_net_lookup(pn_sheet_get_net(sheet), shape->id);
  if (!element)
    return NULL;
  PnDrag *drag = drag_new(gesture, sheet, start);
  drag->element = element;
  drag->back = pn_net_lookup(pn_sheet_get_net(sheet), shape->back);
  g_hash_table_add(drag->ids, g_strdup(shape->id));
  return drag;
}

/* Last in a constructor, since ending another's step renews the scene. */
static PnDrag *open_step(PnDrag *drag) {
  drag->net = pn_sheet_begin_edit(drag->sheet);
  return drag;
}

/* Takes hold of one caption, bend or end. */
static PnDrag *grip(Gesture gesture, PnSheet *sheet, PnPoint start, const PnShape *shape, guint index) {
  PnDrag *drag = edit_new(gesture, sheet, start, shape);
  if (!drag)
    return NULL;
  drag->index = index;
  if (gesture == CAPTION)
    drag->base = shape->captions[index].offset;
  return open_step(drag);
}

PnDrag *pn_drag_band(PnSheet *sheet, PnPoint start, gboolean extend) {
  PnDrag *drag = drag_new(BAND, sheet, start);
  if (extend)
    pn_ids_add_all(drag->ids, pn_sheet_get_selection(sheet));
  return drag;
}

static void update_band(PnDrag *drag) {
  PnBox band = pn_box_between(drag->start, drag->point);
  GHashTable *ids = pn_ids_new();
  pn_ids_add_all(ids, drag->ids);
  guint n_shapes = 0, n_nodes = 0;
  const PnShape *shapes = pn_scene_get_shapes(pn_sheet_get_scene(drag->sheet), &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (!shape->path && pn_box_meets(band, shape->body)) {
      g_hash_table_add(ids, g_strdup(shape->id));
      n_nodes++;
    }
  }
  /* Arcs come with both their ends, or by themselves when the band touches nothing else. */
  for (const PnShape *arc = shapes; arc < shapes + n_shapes; arc++)
    if (arc->path &&
        (n_nodes > 0 ? pn_box_meets(band, arc->source->body) && pn_box_meets(band, arc->target->body)
                     : pn_polyline_meets_box(arc->path, band)))
      g_hash_table_add(ids, g_strdup(arc->id));
  pn_sheet_select(drag->sheet, ids);
}

PnDrag *pn_drag_move(PnSheet *sheet, PnPoint start, const PnShape *shape) {
  PnDrag *drag = edit_new(MOVE, sheet, start, shape);
  if (!drag)
    return NULL;
  drag->base = shape->centre;
  drag->moving = pn_arrange_list_moving(pn_sheet_get_net(sheet), pn_sheet_get_selection(sheet));
  drag->models = g_ptr_array_new_with_free_func((GDestroyNotify)pn_element_free);
  for (guint i = 0; i < drag->moving->len; i++) {
    g_ptr_array_add(drag->models, pn_element_copy(drag->moving->pdata[i], NULL));
    g_hash_table_add(drag->ids, g_strdup(pn_element_get_id(drag->moving->pdata[i])));
  }
  return open_step(drag);
}

static void update_move(PnDrag *drag, GdkModifierType modifiers) {
  PnPoint shift = pn_point_subtract(drag->point, drag->start);
  drag->snap = pn_snap(drag->sheet, pn_point_add(drag->base, shift), drag->ids, modifiers);
  if (modifiers & GDK_SHIFT_MASK) {
    PnPoint point = drag->snap.point;
    drag->snap = PN_NO_SNAP;
    drag->snap.point =
        fabs(shift.x) > fabs(shift.y) ? (PnPoint){point.x, drag->base.y} : (PnPoint){drag->base.x, point.y};
  }
  for (guint i = 0; i < drag->moving->len; i++)
    pn_arrange_shift_element(drag->moving->pdata[i], drag->models->pdata[i],
                             pn_point_subtract(drag->snap.point, drag->base));
}

PnDrag *pn_drag_caption(PnSheet *sheet, PnPoint start, const PnShape *shape, PnCaption caption) {
  return grip(CAPTION, sheet, start, shape, caption);
}

static void update_caption(PnDrag *drag) {
  PnPoint offset = pn_point_snap(pn_point_add(drag->base, pn_point_subtract(drag->point, drag->start)), 1);
  pn_element_set_offset(drag->element, drag->index, &offset);
}

/* The arc's ends and bends, as a polyline. */
static GArray *list_corners(const PnShape *arc) {
  GArray *corners = g_array_new(FALSE, FALSE, sizeof(PnPoint));
  g_array_append_val(corners, arc->source->centre);
  if (arc->bends)
    g_array_append_vals(corners, arc->bends->data, arc->bends->len);
  return g_array_append_val(corners, arc->target->centre);
}

PnDrag *pn_drag_bend(PnSheet *sheet, const PnShape *arc, guint index) {
  return grip(BEND, sheet, arc->centre, arc, index);
}

PnDrag *pn_drag_new_bend(PnSheet *sheet, PnPoint start, const PnShape *arc) {
  g_autoptr(GArray) corners = list_corners(arc);
  guint nearest = 0;
  double least = INFINITY;
  for (guint i = 0; i + 1 < corners->len; i++) {
    double distance = pn_segment_distance(pn_polyline_at(corners, i), pn_polyline_at(corners, i + 1), start);
    nearest = distance < least ? i : nearest;
    least = MIN(least, distance);
  }
  PnDrag *drag = pn_drag_bend(sheet, arc, nearest);
  if (drag)
    pn_arrange_insert_bend(drag->element, nearest, start);
  return drag;
}

static void update_bend(PnDrag *drag, GdkModifierType modifiers) {
  drag->snap = pn_snap(drag->sheet, drag->point, NULL, modifiers);
  pn_arrange_remove_bend(drag->element, drag->index);
  pn_arrange_insert_bend(drag->element, drag->index, drag->snap.point);
}

static const PnShape *find_shape(const PnDrag *drag) {
  return pn_scene_lookup(pn_sheet_get_scene(drag->sheet), pn_element_get_id(drag->element));
}

static void drop_straight_bend(PnDrag *drag) {
  const PnShape *arc = find_shape(drag);
  g_autoptr(GArray) corners = arc ? list_corners(arc) : NULL;
  if (corners && drag->index + 2 < corners->len &&
      pn_segment_distance(pn_polyline_at(corners, drag->index), pn_polyline_at(corners, drag->index + 2),
                          drag->snap.point) < STRAIGHT_ENOUGH) {
    pn_arrange_remove_bend(drag->element, drag->index);
    pn_sheet_follow(drag->sheet, drag->ids);
  }
}

PnDrag *pn_drag_end(PnSheet *sheet, const PnShape *arc, gboolean target) {
  return grip(END, sheet, arc->centre, arc, target);
}

/* The node under the pointer, if the arc could end there; and what kind of arc it would be. */
static const PnShape *find_new_end(const PnDrag *drag, PnKind *kind) {
  const PnShape *arc = find_shape(drag),
                *node = pn_scene_find_node(pn_sheet_get_scene(drag->sheet), drag->point, 8);
  if (!arc || !node || !pn_net_lookup(drag->net, node->id))
    return NULL;
  PnKind source = drag->index ? arc->source->kind : node->kind,
         target = drag->index ? node->kind : arc->target->kind;
  return pn_edit_find_arc_kind(source, target, arc->form, kind) ? node : NULL;
}

static void draw_end(const PnDrag *drag, GtkSnapshot *snapshot) {
  PnKind kind = pn_element_get_kind(drag->element);
  const PnShape *arc = find_shape(drag), *node = find_new_end(drag, &kind);
  if (!arc)
    return;
  g_autoptr(GArray) line = list_corners(arc);
  pn_polyline_at(line, drag->index ? line->len - 1 : 0) = drag->point;
  pn_feedback_arc(drag->sheet, snapshot, line, node ? kind : arc->kind, arc->form, node != NULL);
  if (node)
    pn_feedback_outline(drag->sheet, snapshot, node, 1);
}

static void drop_end(PnDrag *drag) {
  PnKind kind;
  const PnShape *node = find_new_end(drag, &kind);
  if (!node)
    return;
  pn_edit_reconnect(drag->net, drag->element, drag->index, pn_net_lookup(drag->net, node->id));
  pn_element_set_kind(drag->element, kind);
}

void pn_drag_update(PnDrag *drag, PnPoint point, GdkModifierType modifiers) {
  drag->point = point;
  if (drag->gesture == BAND)
    update_band(drag);
  else if (drag->gesture == MOVE)
    update_move(drag, modifiers);
  else if (drag->gesture == CAPTION)
    update_caption(drag);
  else if (drag->gesture == BEND)
    update_bend(drag, modifiers);
  pn_arc_mirror(drag->back, drag->element);
  if (drag->gesture != BAND && drag->gesture != END)
    pn_sheet_follow(drag->sheet, drag->ids);
}

void pn_drag_draw(PnDrag *drag, GtkSnapshot *snapshot) {
  if (drag->gesture == BAND)
    pn_feedback_band(drag->sheet, snapshot, pn_box_between(drag->start, drag->point));
  else if (drag->gesture == END)
    draw_end(drag, snapshot);
  pn_snap_draw(&drag->snap, drag->sheet, snapshot);
}

void pn_drag_finish(PnDrag *drag, gboolean keep) {
  if (keep && drag->gesture == BEND)
    drop_straight_bend(drag);
  if (keep && drag->gesture == END)
    drop_end(drag);
  pn_arc_mirror(drag->back, drag->element);
  if (drag->net)
    (keep ? pn_document_commit : pn_document_cancel)(pn_sheet_get_document(drag->sheet));
  pn_drag_free(drag);
}

void pn_drag_free(PnDrag *drag) {
  g_hash_table_unref(drag->ids);
  g_clear_pointer(&drag->moving, g_ptr_array_unref);
  g_clear_pointer(&drag->models, g_ptr_array_unref);
  g_free(drag);
}
