#include "app/canvas/pn-wiring.h"

#include "app/canvas/pn-feedback.h"
#include "app/canvas/pn-snap.h"
#include "app/edit/pn-edit-arcs.h"
#include "app/edit/pn-edit.h"

#define LAYER "wiring"
/* No node is made this close to another; the arc goes to that one. */
#define CATCH 14.0

struct PnWiring {
  PnSheet *sheet;
  char *start, *aimed; /* ids; `aimed` is NULL over empty canvas */
  PnKind start_kind, new_kind;
  PnArcForm form;
  GArray *bends;
  PnSnap snap;
};

/* All but an ordinary arc may be drawn from either end. */
static gboolean is_reversed(const PnWiring *wiring) {
  return wiring->form != PN_FORM_ORDINARY && pn_kind_is_transition(wiring->start_kind);
}

static gboolean find_kind(const PnWiring *wiring, PnKind end, PnKind *kind) {
  return is_reversed(wiring) ? pn_edit_find_arc_kind(end, wiring->start_kind, wiring->form, kind)
                             : pn_edit_find_arc_kind(wiring->start_kind, end, wiring->form, kind);
}

gboolean pn_wiring_accepts(const PnWiring *wiring, const PnShape *shape) {
  PnKind kind;
  return find_kind(wiring, shape->kind, &kind);
}

static void light_targets(const PnWiring *wiring) {
  PnDecoration *decoration = pn_decoration_new();
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(pn_sheet_get_scene(wiring->sheet), &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++)
    if (pn_wiring_accepts(wiring, shape))
      pn_decoration_set_light(decoration, shape->id, PN_LIGHT_ENABLED);
  pn_sheet_set_decoration(wiring->sheet, LAYER, decoration);
}

PnWiring *pn_wiring_new(PnSheet *sheet, const char *node, PnArcForm form, PnKind wish) {
  const PnElement *start = pn_net_lookup(pn_sheet_get_net(sheet), node);
  if (!start)
    return NULL;
  PnWiring wiring = {.sheet = sheet,
                     .start_kind = pn_element_get_kind(start),
                     .new_kind = wish,
                     .form = form,
                     .snap = PN_NO_SNAP};
  PnKind kind;
  if (!find_kind(&wiring, wish, &kind))
    wiring.new_kind = pn_kind_is_place(wiring.start_kind) ? PN_KIND_TIMED : PN_KIND_PLACE;
  if (!find_kind(&wiring, wiring.new_kind, &kind))
    return NULL;
  wiring.start = g_strdup(node);
  wiring.aimed = g_strdup(node);
  wiring.bends = g_array_new(FALSE, FALSE, sizeof(PnPoint));
  light_targets(&wiring);
  return g_memdup2(&wiring, sizeof wiring);
}

void pn_wiring_free(PnWiring *wiring) {
  pn_sheet_set_decoration(wiring->sheet, LAYER, NULL);
  g_array_unref(wiring->bends);
  g_free(wiring->start);
  g_free(wiring->aimed);
  g_free(wiring);
}

void pn_wiring_aim(PnWiring *wiring, PnPoint point, GdkModifierType modifiers) {
  const PnShape *node = pn_scene_find_node(pn_sheet_get_scene(wiring->sheet), point, CATCH);
  g_free(wiring->aimed);
  wiring->aimed = node ? g_strdup(node->id) : NULL;
  wiring->snap = node ? PN_NO_SNAP : pn_snap(wiring->sheet, point, NULL, modifiers);
}

gboolean pn_wiring_is_on_node(const PnWiring *wiring) {
  return wiring->aimed != NULL;
}

gboolean pn_wiring_is_at_start(const PnWiring *wiring) {
  return g_strcmp0(wiring->aimed, wiring->start) == 0;
}

void pn_wiring_add_bend(PnWiring *wiring) {
  g_array_append_val(wiring->bends, wiring->snap.point);
}

void pn_wiring_draw(const PnWiring *wiring, GtkSnapshot *snapshot) {
  const PnScene *scene = pn_sheet_get_scene(wiring->sheet);
  PnShape ghost = pn_ghost_new(wiring->new_kind, wiring->snap.point);
  const PnShape *start = pn_scene_lookup(scene, wiring->start),
                *end = wiring->aimed ? pn_scene_lookup(scene, wiring->aimed) : &ghost;
  if (!start || !end || start == end)
    return;
  PnKind kind = PN_KIND_ARC;
  gboolean possible = find_kind(wiring, end->kind, &kind);
  g_autoptr(GArray) line = g_array_copy(wiring->bends);
  PnPoint first = pn_shape_find_edge(start, line->len > 0 ? pn_polyline_at(line, 0) : end->centre);
  PnPoint last = pn_shape_find_edge(end, line->len > 0 ? pn_polyline_at(line, line->len - 1) : start->centre);
  g_array_prepend_val(line, first);
  g_array_append_val(line, last);
  if (is_reversed(wiring))
    pn_polyline_reverse(line);
  pn_snap_draw(&wiring->snap, wiring->sheet, snapshot);
  pn_feedback_arc(wiring->sheet, snapshot, line, kind, wiring->form, possible);
  if (end == &ghost)
    pn_feedback_ghost(wiring->sheet, snapshot, end);
  else if (possible)
    pn_feedback_outline(wiring->sheet, snapshot, end, 1);
}

char *pn_wiring_finish(PnWiring *wiring) {
  const PnElement *start = pn_net_lookup(pn_sheet_get_net(wiring->sheet), wiring->start);
  const PnElement *end = pn_net_lookup(pn_sheet_get_net(wiring->sheet), wiring->aimed);
  PnKind kind;
  if (!start || (wiring->aimed && !end) ||
      !find_kind(wiring, end ? pn_element_get_kind(end) : wiring->new_kind, &kind))
    return NULL;
  PnNet *net = pn_sheet_begin_edit(wiring->sheet);
  if (!end)
    end = pn_edit_add(net, wiring->new_kind, wiring->snap.point);
  gboolean reversed = is_reversed(wiring);
  if (reversed)
    pn_polyline_reverse(wiring->bends);
  const PnElement *arc =
      pn_edit_connect(net, wiring->form, reversed ? end : start, reversed ? start : end, wiring->bends);
  pn_document_commit(pn_sheet_get_document(wiring->sheet));
  pn_sheet_select_one(wiring->sheet, pn_element_get_id(wiring->aimed ? arc : end));
  return g_strdup(pn_element_get_id(end));
}
