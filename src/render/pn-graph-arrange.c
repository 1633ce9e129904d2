/* Where the states and links of a drawing go. */
#include "render/pn-graph-drawing-private.h"

#define MARGIN 8.0
#define GAP 2.0
#define BOW 16.0
#define CORNER_RADIUS 40.0
/* Texts may outgrow their room by this much before everything moves. */
#define TOLERANCE 18.0

#define node_at(drawing, index) (&g_array_index((drawing)->nodes, PnLayoutNode, (index)))
#define edge_at(drawing, index) (&g_array_index((drawing)->edges, PnLayoutEdge, (index)))

static PnPoint measure_loop(const PnDrawnState *state) {
  if (state->loop == NULL)
    return (PnPoint){0, 0};
  return pn_point_add(pn_lettering_measure(PN_FACE_DETAIL, state->loop), (PnPoint){0, PN_LOOP_HEIGHT});
}

PnPoint pn_drawn_state_get_loop_label(const PnDrawnState *state, double enlargement) {
  double height = (measure_loop(state).y - PN_LOOP_HEIGHT) * enlargement;
  return (PnPoint){pn_box_centre(state->box).x, state->box.y0 - PN_LOOP_HEIGHT - height / 2};
}

static void measure(PnGraphDrawing *drawing) {
  for (guint i = 0; i < drawing->states->len; i++) {
    PnDrawnState *state = pn_drawn_state(drawing, i);
    PnPoint text = pn_lettering_measure(PN_FACE_DETAIL, state->text), loop = measure_loop(state);
    state->size = (PnPoint){fmax(text.x + 18, 40), text.y + 12};
    PnLayoutNode node = {fmax(state->size.x, loop.x), state->size.y + loop.y};
    g_array_append_val(drawing->nodes, node);
  }
  for (guint i = 0; i < drawing->links->len; i++) {
    const PnDrawnLink *link = pn_drawn_link(drawing, i);
    PnPoint text = pn_lettering_measure(PN_FACE_DETAIL, link->text);
    PnLayoutEdge edge = {link->source, link->target, text.x, text.y};
    g_array_append_val(drawing->edges, edge);
  }
}

static gboolean fits_layout(const PnGraphDrawing *drawing, const PnGraphDrawing *earlier) {
  if (earlier == NULL || earlier->nodes->len != drawing->nodes->len ||
      earlier->edges->len != drawing->edges->len)
    return FALSE;
  for (guint i = 0; i < drawing->nodes->len; i++) {
    const PnLayoutNode *now = node_at(drawing, i), *then = node_at(earlier, i);
    if (now->width > then->width + TOLERANCE || now->height != then->height)
      return FALSE;
  }
  for (guint i = 0; i < drawing->edges->len; i++) {
    const PnLayoutEdge *now = edge_at(drawing, i), *then = edge_at(earlier, i);
    if (now->source != then->source || now->target != then->target ||
        now->label_width > then->label_width + 2 * TOLERANCE || now->label_height != then->label_height)
      return FALSE;
  }
  return TRUE;
}

static void copy_layout(PnGraphDrawing *drawing, const PnGraphDrawing *earlier) {
  for (guint i = 0; i < drawing->nodes->len; i++)
    *node_at(drawing, i) = *node_at(earlier, i);
  for (guint i = 0; i < drawing->edges->len; i++) {
    *edge_at(drawing, i) = *edge_at(earlier, i);
    if (edge_at(drawing, i)->bends != NULL)
      g_array_ref(edge_at(drawing, i)->bends);
  }
}

static gboolean has_straight_reverse(const PnGraphDrawing *drawing, const PnLayoutEdge *edge) {
  for (guint i = 0; i < drawing->edges->len; i++) {
    const PnLayoutEdge *other = edge_at(drawing, i);
    if (other->source == edge->target && other->target == edge->source)
      return other->bends == NULL;
  }
  return FALSE;
}

static gboolean is_in_box(PnPoint point, gconstpointer box) {
  return pn_box_holds(*(const PnBox *)box, point);
}

/* Two straight links between the same states bow apart, each towards its label. */
static void route(const PnGraphDrawing *drawing, const PnLayoutEdge *edge, PnDrawnLink *link) {
  PnBox source = pn_drawn_state(drawing, edge->source)->box;
  PnBox target = pn_box_grow(pn_drawn_state(drawing, edge->target)->box, GAP);
  PnPoint from = pn_box_centre(source), to = pn_box_centre(target);
  g_autoptr(GArray) bow = NULL;
  link->label = edge->label;
  if (edge->bends == NULL && has_straight_reverse(drawing, edge)) {
    PnPoint along = pn_point_direction(from, to), middle = pn_point_mix(from, to, 0.5);
    PnPoint corner = {middle.x + along.y * BOW, middle.y - along.x * BOW};
    bow = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(PnPoint)), corner);
    link->label = (PnPoint){middle.x + along.y * (BOW + edge->label_width / 2),
                            middle.y - along.x * (BOW + edge->label_height / 2)};
  }
  link->line = g_array_new(FALSE, FALSE, sizeof(PnPoint));
  pn_polyline_add_way(link->line, from, bow != NULL ? bow : edge->bends, to, CORNER_RADIUS);
  pn_polyline_trim(link->line, is_in_box, &source, &target);
}

static void place_states(PnGraphDrawing *drawing) {
  for (guint i = 0; i < drawing->states->len; i++) {
    PnDrawnState *state = pn_drawn_state(drawing, i);
    PnPoint loop = measure_loop(state);
    PnPoint centre = pn_point_add(node_at(drawing, i)->position, (PnPoint){0, loop.y / 2});
    state->box = pn_box_around(centre, state->size.x / 2, state->size.y / 2);
    state->extent = pn_box_join(
        state->box, pn_box_around((PnPoint){centre.x, state->box.y0 - loop.y / 2}, loop.x / 2, loop.y / 2));
    drawing->bounds = pn_box_join(drawing->bounds, state->extent);
    if (i == 0)
      drawing->bounds.x0 = fmin(drawing->bounds.x0, state->box.x0 - PN_ENTRY_LENGTH);
  }
}

gboolean pn_graph_drawing_arrange(PnGraphDrawing *drawing, const PnGraphDrawing *earlier, PnJob *job,
                                  GError **error) {
  measure(drawing);
  PnLayoutGraph graph = {(gpointer)drawing->nodes->data, drawing->nodes->len, (gpointer)drawing->edges->data,
                         drawing->edges->len};
  if (fits_layout(drawing, earlier))
    copy_layout(drawing, earlier);
  else if (!pn_layout_graph(&graph, job, error))
    return FALSE;
  drawing->bounds = PN_BOX_EMPTY;
  place_states(drawing);
  for (guint i = 0; i < drawing->links->len; i++)
    route(drawing, edge_at(drawing, i), pn_drawn_link(drawing, i));
  pn_graph_drawing_place_labels(drawing);
  drawing->bounds = pn_box_grow(drawing->bounds, MARGIN);
  return TRUE;
}
