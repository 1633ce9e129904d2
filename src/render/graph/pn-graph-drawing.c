/* In four stages: texts, the places of states and links, the places of labels, and painting. */
#include "render/graph/pn-graph-drawing.h"

#include "analysis/equivalence/pn-quotient.h"
#include "base/pn-error.h"
#include "render/graph/pn-graph-layout.h"
#include "render/pn-outline.h"
#include "render/pn-series-look.h"

#include <glib/gi18n.h>

#define LONGEST_LINE 28
#define MOST_LINES 3
#define LONGEST_FRACTION 7
#define MOST_DESCRIBED_PLACES 40
#define GAP 2.0
/* Any nearer to another link, and a label could be taken for that one's. */
#define CLEARANCE 6.0
/* Two labels side by side with less between them read as one. */
#define WORD_GAP 10.0
#define N_SPOTS 14
#define MARGIN 8.0
#define BOW 16.0
#define CORNER_RADIUS 40.0
/* Texts may outgrow their room by this much before everything moves. */
#define TOLERANCE 18.0

#define node_at(drawing, index) (&g_array_index((drawing)->nodes, PnLayoutNode, (index)))
#define edge_at(drawing, index) (&g_array_index((drawing)->edges, PnLayoutEdge, (index)))
#define RADIUS 9.0
#define HEAD_LENGTH 8.0
/* At a smaller scale states show only their names and only the chosen one's edges their labels, all enlarged.
 */
#define LEAST_LEGIBLE_SCALE 0.62
#define ENLARGED_SCALE 0.9
/* And at a smaller one still, those would cover each other. */
#define LEAST_NAMED_SCALE 0.2

#define LOOP_HEIGHT 16.0
#define ENTRY_LENGTH 22.0
#define NO_CLASS G_MAXUINT32

typedef struct {
  char *name, *text, *description;
  char *loop; /* the label of its edges to itself, or NULL */
  PnStateFlags flags;
  guint32 class;
  PnPoint size;
  PnBox box;
  PnBox extent; /* with the loop and its label */
} State;

struct PnGraphDrawing {
  GArray *states, *links;
  GArray *nodes, *edges; /* their layout, of PnLayoutNode and PnLayoutEdge */
  PnBox bounds;
};

#define state_at(drawing, index) (&g_array_index((drawing)->states, State, (index)))
#define link_at(drawing, index) (&g_array_index((drawing)->links, PnDrawnLink, (index)))

static void clear_state(gpointer data) {
  State *state = data;
  g_free(state->name);
  g_free(state->text);
  g_free(state->description);
  g_free(state->loop);
}

static void clear_link(gpointer data) {
  PnDrawnLink *link = data;
  g_free(link->text);
  g_clear_pointer(&link->line, g_array_unref);
}

static void clear_edge(gpointer data) {
  g_clear_pointer(&((PnLayoutEdge *)data)->bends, g_array_unref);
}

static void clear_drawing(gpointer data) {
  PnGraphDrawing *drawing = data;
  g_array_unref(drawing->states);
  g_array_unref(drawing->links);
  g_array_unref(drawing->nodes);
  g_array_unref(drawing->edges);
}

static GArray *new_array(guint element_size, GDestroyNotify clear) {
  GArray *array = g_array_new(FALSE, TRUE, element_size);
  g_array_set_clear_func(array, clear);
  return array;
}

static void append_event(GString *out, const PnGraphSource *source, guint32 event) {
  const PnRows *rows = pn_graph_get_rows(source->graph);
  const char *step = pn_graph_get_label(source->graph, rows->label[event]);
  gsize length = strlen(step);
  gboolean single = pn_space_get_net(source->space)->timing == PN_TIMING_CONTINUOUS;
  g_autofree char *label = single && length > 2 ? g_strndup(step + 1, length - 2) : g_strdup(step);
  g_autofree char *brief = pn_lettering_shorten(g_str_equal(step, "{}") ? "∅" : label, LONGEST_LINE);
  g_autofree char *exact = pn_rational_to_text(pn_graph_get_exact_weight(source->graph, event));
  g_autofree char *rounded = pn_double_to_display(rows->weight[event], 4);
  g_string_append_printf(out, "%s, %s", brief, strlen(exact) <= LONGEST_FRACTION ? exact : rounded);
}

/* A line for each edge from `state` to `target`; NULL if there is none. */
static char *describe_edges(const PnGraphSource *source, guint32 state, guint32 target) {
  const PnRows *rows = pn_graph_get_rows(source->graph);
  GString *text = g_string_new(NULL);
  guint n_edges = 0, n_shown = 0;
  for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++)
    n_edges += rows->target[edge] == target;
  guint most = n_edges > MOST_LINES + 1 ? MOST_LINES : n_edges;
  for (guint32 edge = rows->first[state]; n_shown < most; edge++) {
    if (rows->target[edge] != target)
      continue;
    g_string_append(text, n_shown++ > 0 ? "\n" : "");
    append_event(text, source, pn_rows_event(rows, edge));
  }
  if (most < n_edges)
    g_string_append_printf(g_string_append_c(text, '\n'), ngettext("%u more…", "%u more…", n_edges - most),
                           n_edges - most);
  return g_string_free(text, n_edges == 0);
}

static State describe_state(const PnGraphSource *source, guint32 index) {
  State state = {.flags = pn_graph_get_rows(source->graph)->flags[index]};
  state.class = source->quotient ? index : source->class_of != NULL ? source->class_of[index] : NO_CLASS;
  g_autofree char *class = state.class != NO_CLASS ? pn_class_name(state.class) : NULL;
  g_autofree char *marking =
      pn_space_describe(source->space, pn_graph_get_origin(source->graph, index), MOST_DESCRIBED_PLACES);
  GString *text = g_string_new(NULL);
  if (!source->quotient)
    g_string_append_printf(text, "s%u%s", index, class != NULL ? " · " : "");
  g_string_append(text, class != NULL ? class : "");

  state.name = class != NULL ? g_strdup(class) : g_strdup(text->str);

  GString *description = g_string_new(text->str);
  g_string_append_printf(description, "\n%s", marking);
  if (state.flags & (PN_STATE_DEAD | PN_STATE_VANISHING))
    g_string_append_printf(description, "\n%s", state.flags & PN_STATE_DEAD ? _("dead") : _("vanishing"));
  if (!source->quotient && g_utf8_strlen(marking, -1) <= LONGEST_LINE)
    g_string_append_printf(text, "\n%s", marking);
  state.text = g_string_free(text, FALSE);
  state.description = g_string_free(description, FALSE);
  state.loop = describe_edges(source, index, index);
  return state;
}

/* Each label of a link takes the first of its spots that is free, else the least covered. */

typedef struct {
  PnBox line, label;
} Extent;

static PnBox enclose_label(const PnDrawnLink *link) {
  PnPoint size = pn_lettering_measure(PN_FACE_DETAIL, link->text);
  return pn_box_around(link->label, size.x / 2, size.y / 2);
}

static guint measure_cover(const PnGraphDrawing *drawing, const Extent *extents, guint index, PnBox box) {
  guint cost = 0;
  PnBox spaced = {box.x0 - WORD_GAP, box.y0, box.x1 + WORD_GAP, box.y1};
  for (guint i = 0; i < drawing->links->len; i++) {
    const GArray *line = link_at(drawing, i)->line;
    PnBox near = pn_box_grow(box, i == index ? 0 : CLEARANCE);
    if (pn_box_meets(extents[i].line, near) && pn_polyline_meets_box(line, near))
      cost += pn_polyline_meets_box(line, box) ? 3 : 1;
    if (i != index && pn_box_meets(extents[i].label, spaced))
      cost += pn_box_meets(extents[i].label, box) ? 12 : 5;
  }
  for (guint i = 0; i < drawing->states->len; i++)
    if (pn_box_meets(state_at(drawing, i)->extent, box))
      cost += 12;
  return cost;
}

/* On either side of the line, from its middle outwards. */
static PnBox find_spot(const GArray *line, PnPoint half, guint spot) {
  static const double ways[N_SPOTS / 2] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.25, 0.75};
  PnPoint along, on = pn_polyline_walk(line, pn_polyline_length(line) * ways[spot / 2], &along);
  double distance = (fabs(along.y) * half.x + fabs(along.x) * half.y + GAP) * (spot % 2 == 0 ? 1 : -1);
  return pn_box_around((PnPoint){on.x + along.y * distance, on.y - along.x * distance}, half.x, half.y);
}

static void place(PnGraphDrawing *drawing, Extent *extents, guint index) {
  PnDrawnLink *link = link_at(drawing, index);
  PnBox *best = &extents[index].label;
  PnPoint half = {(best->x1 - best->x0) / 2, (best->y1 - best->y0) / 2};
  guint least = measure_cover(drawing, extents, index, *best);
  for (guint spot = 0; spot < N_SPOTS && least > 0; spot++) {
    PnBox box = find_spot(link->line, half, spot);
    guint cost = measure_cover(drawing, extents, index, box);
    if (cost < least) {
      least = cost;
      *best = box;
    }
  }
  link->label = pn_box_centre(*best);
}

/* Also widens the bounds to hold them and the lines. */
static void place_labels(PnGraphDrawing *drawing) {
  guint n_links = drawing->links->len;
  g_autofree Extent *extents = g_new0(Extent, n_links);
  for (guint i = 0; i < n_links; i++) {
    const PnDrawnLink *link = link_at(drawing, i);
    extents[i] = (Extent){PN_BOX_EMPTY, enclose_label(link)};
    for (guint k = 0; k < link->line->len; k++)
      extents[i].line = pn_box_join(extents[i].line, pn_box_around(pn_polyline_at(link->line, k), 0, 0));
  }
  for (guint i = 0; i < n_links; i++) {
    place(drawing, extents, i);
    drawing->bounds = pn_box_join(drawing->bounds, pn_box_join(extents[i].line, extents[i].label));
  }
}

/* Where the states and links of a drawing go. */

static PnPoint measure_loop(const State *state) {
  if (state->loop == NULL)
    return (PnPoint){0, 0};
  return pn_point_add(pn_lettering_measure(PN_FACE_DETAIL, state->loop), (PnPoint){0, LOOP_HEIGHT});
}

/* The centre of the label of a state's loop, when it is enlarged so much. */
static PnPoint get_loop_label(const State *state, double enlargement) {
  double height = (measure_loop(state).y - LOOP_HEIGHT) * enlargement;
  return (PnPoint){pn_box_centre(state->box).x, state->box.y0 - LOOP_HEIGHT - height / 2};
}

static void measure(PnGraphDrawing *drawing) {
  for (guint i = 0; i < drawing->states->len; i++) {
    State *state = state_at(drawing, i);
    PnPoint text = pn_lettering_measure(PN_FACE_DETAIL, state->text), loop = measure_loop(state);
    state->size = (PnPoint){fmax(text.x + 18, 40), text.y + 12};
    PnLayoutNode node = {fmax(state->size.x, loop.x), state->size.y + loop.y};
    g_array_append_val(drawing->nodes, node);
  }
  for (guint i = 0; i < drawing->links->len; i++) {
    const PnDrawnLink *link = link_at(drawing, i);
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
  PnBox source = state_at(drawing, edge->source)->box;
  PnBox target = pn_box_grow(state_at(drawing, edge->target)->box, GAP);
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
    State *state = state_at(drawing, i);
    PnPoint loop = measure_loop(state);
    PnPoint centre = pn_point_add(node_at(drawing, i)->position, (PnPoint){0, loop.y / 2});
    state->box = pn_box_around(centre, state->size.x / 2, state->size.y / 2);
    state->extent = pn_box_join(
        state->box, pn_box_around((PnPoint){centre.x, state->box.y0 - loop.y / 2}, loop.x / 2, loop.y / 2));
    drawing->bounds = pn_box_join(drawing->bounds, state->extent);
    if (i == 0)
      drawing->bounds.x0 = fmin(drawing->bounds.x0, state->box.x0 - ENTRY_LENGTH);
  }
}

/* Gives the states their boxes and the links their lines. */
static gboolean arrange(PnGraphDrawing *drawing, const PnGraphDrawing *earlier, PnJob *job, GError **error) {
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
    route(drawing, edge_at(drawing, i), link_at(drawing, i));
  place_labels(drawing);
  drawing->bounds = pn_box_grow(drawing->bounds, MARGIN);
  return TRUE;
}

/* The drawing as a whole. */

gboolean pn_graph_is_drawable(const PnGraph *graph, GError **error) {
  const PnRows *rows = pn_graph_get_rows(graph);
  if (rows->n_states <= PN_MAX_DRAWN_STATES && rows->n_edges <= PN_MAX_DRAWN_EDGES)
    return TRUE;
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("The graph is too large to draw. The limit is %u states and %u edges."),
                 PN_MAX_DRAWN_STATES, PN_MAX_DRAWN_EDGES);
}

PnGraphDrawing *pn_graph_drawing_new(const PnGraphSource *source, const PnGraphDrawing *earlier, PnJob *job,
                                     GError **error) {
  if (!pn_graph_is_drawable(source->graph, error))
    return NULL;
  g_autoptr(PnGraphDrawing) drawing = g_atomic_rc_box_new0(PnGraphDrawing);
  drawing->states = new_array(sizeof(State), clear_state);
  drawing->links = new_array(sizeof(PnDrawnLink), clear_link);
  drawing->nodes = new_array(sizeof(PnLayoutNode), NULL);
  drawing->edges = new_array(sizeof(PnLayoutEdge), clear_edge);
  guint32 n_states = pn_graph_get_rows(source->graph)->n_states;
  for (guint32 index = 0; index < n_states; index++) {
    State state = describe_state(source, index);
    g_array_append_val(drawing->states, state);
    for (guint32 target = 0; target < n_states; target++) {
      PnDrawnLink link = {index, target, target != index ? describe_edges(source, index, target) : NULL};
      if (link.text != NULL)
        g_array_append_val(drawing->links, link);
    }
  }
  return arrange(drawing, earlier, job, error) ? g_steal_pointer(&drawing) : NULL;
}

PnGraphDrawing *pn_graph_drawing_ref(PnGraphDrawing *drawing) {
  return g_atomic_rc_box_acquire(drawing);
}

void pn_graph_drawing_unref(PnGraphDrawing *drawing) {
  g_atomic_rc_box_release_full(drawing, clear_drawing);
}

guint32 pn_graph_drawing_get_n_states(const PnGraphDrawing *drawing) {
  return drawing->states->len;
}

PnBox pn_graph_drawing_get_bounds(const PnGraphDrawing *drawing) {
  return drawing->bounds;
}

PnBox pn_graph_drawing_get_box(const PnGraphDrawing *drawing, guint32 state) {
  return state_at(drawing, state)->box;
}

const PnDrawnLink *pn_graph_drawing_get_links(const PnGraphDrawing *drawing, guint *n_links) {
  *n_links = drawing->links->len;
  return (const PnDrawnLink *)drawing->links->data;
}

guint32 pn_graph_drawing_pick(const PnGraphDrawing *drawing, PnPoint point) {
  for (guint32 state = 0; state < drawing->states->len; state++)
    if (pn_box_holds(state_at(drawing, state)->box, point))
      return state;
  return PN_NO_STATE;
}

const char *pn_graph_drawing_describe(const PnGraphDrawing *drawing, guint32 state) {
  return state_at(drawing, state)->description;
}

/* Paints a drawing of a state graph. */

typedef struct {
  cairo_t *cr;
  PnLettering *lettering;
  const PnGraphLook *look;
  const PnNetPalette *palette;
  PnBox clip;
  double enlargement; /* of texts and lines: 1 while all texts show */
  gboolean named;
} Painter;

static void write_text(const Painter *painter, const char *text, PnPoint centre) {
  if (!pn_box_holds(pn_box_grow(painter->clip, 150 * painter->enlargement), centre))
    return;
  cairo_save(painter->cr);
  cairo_translate(painter->cr, centre.x, centre.y);
  cairo_scale(painter->cr, painter->enlargement, painter->enlargement);
  pn_lettering_draw(painter->lettering, painter->cr, PN_FACE_DETAIL, text, (PnPoint){0, 0});
  cairo_restore(painter->cr);
}

/* Lines thicken less than texts grow. */
static double thicken(const Painter *painter, double size) {
  return size * fmin(sqrt(painter->enlargement), 2);
}

/* The edges that leave the chosen state stand out, and the others fade. */
static void use_edge_style(const Painter *painter, guint32 source) {
  gboolean chosen = source == painter->look->chosen;
  double alpha = chosen || painter->look->chosen == PN_NO_STATE ? 1 : 0.5;
  pn_net_palette_use(painter->cr, chosen ? painter->palette->detail : painter->palette->arc, alpha);
  cairo_set_line_width(painter->cr, thicken(painter, chosen ? 2 : 1.1));
}

static void fill_head(const Painter *painter, PnPoint tip, PnPoint along) {
  pn_outline_head(painter->cr, tip, along, thicken(painter, HEAD_LENGTH), thicken(painter, 3.6), 1.5);
  cairo_fill(painter->cr);
}

static void draw_link(const Painter *painter, const PnDrawnLink *link) {
  const GArray *line = link->line;
  PnPoint tip = pn_polyline_at(line, line->len - 1);
  PnPoint neck = pn_polyline_walk(line, fmax(pn_polyline_length(line) - HEAD_LENGTH / 2, 0), NULL);
  use_edge_style(painter, link->source);
  if (pn_polyline_meets_box(line, pn_box_grow(painter->clip, HEAD_LENGTH))) {
    for (guint k = 0; k + 1 < line->len; k++)
      cairo_line_to(painter->cr, pn_polyline_at(line, k).x, pn_polyline_at(line, k).y);
    cairo_line_to(painter->cr, neck.x, neck.y);
    cairo_stroke(painter->cr);
    fill_head(painter, tip, pn_point_direction(neck, tip));
  }
}

/* On a veil, since other links may pass there. */
static void draw_label(const Painter *painter, guint32 source, const char *text, PnPoint centre) {
  if (painter->enlargement > 1 && source != painter->look->chosen)
    return;
  PnPoint size = pn_lettering_measure(PN_FACE_DETAIL, text);
  double half = painter->enlargement / 2;
  pn_outline_rounded(painter->cr, pn_box_around(centre, (size.x + 2) * half, (size.y - 2) * half), 3);
  pn_net_palette_use(painter->cr, painter->palette->background, 0.8);
  cairo_fill(painter->cr);
  use_edge_style(painter, source);
  write_text(painter, text, centre);
}

static void draw_labels(const Painter *painter, const PnGraphDrawing *drawing) {
  for (guint i = 0; i < drawing->links->len; i++) {
    const PnDrawnLink *link = link_at(drawing, i);
    draw_label(painter, link->source, link->text, link->label);
  }
  for (guint32 i = 0; i < drawing->states->len; i++) {
    const State *state = state_at(drawing, i);
    if (state->loop != NULL)
      draw_label(painter, i, state->loop, get_loop_label(state, painter->enlargement));
  }
}

static void draw_loop(const Painter *painter, const State *state) {
  double x = pn_box_centre(state->box).x, y = state->box.y0, rise = 1.25 * LOOP_HEIGHT;
  cairo_move_to(painter->cr, x - 8, y);
  cairo_curve_to(painter->cr, x - 16, y - rise, x + 15, y - rise, x + 9, y - 4);
  cairo_stroke(painter->cr);
  fill_head(painter, (PnPoint){x + 8, y}, pn_point_direction((PnPoint){x + 9.5, y - 8}, (PnPoint){x + 8, y}));
}

static void draw_entry(const Painter *painter, const State *state) {
  PnPoint tip = {state->box.x0 - 1, pn_box_centre(state->box).y};
  pn_net_palette_use(painter->cr, painter->palette->ink, 1);
  cairo_set_line_width(painter->cr, 1.4);
  cairo_move_to(painter->cr, state->box.x0 - ENTRY_LENGTH, tip.y);
  cairo_line_to(painter->cr, tip.x - HEAD_LENGTH / 2, tip.y);
  cairo_stroke(painter->cr);
  fill_head(painter, tip, (PnPoint){1, 0});
}

static void draw_ring(const Painter *painter, PnBox box, double distance, guint32 colour, double width) {
  pn_outline_rounded(painter->cr, pn_box_grow(box, distance), RADIUS + distance);
  pn_net_palette_use(painter->cr, colour, 1);
  cairo_set_line_width(painter->cr, thicken(painter, width));
  cairo_stroke(painter->cr);
}

/* A state grows to hold its enlarged name. */
static PnBox get_outline(const Painter *painter, const State *state) {
  if (painter->enlargement == 1 || !painter->named)
    return state->box;
  PnPoint size = pn_lettering_measure(PN_FACE_DETAIL, state->name);
  double half = painter->enlargement / 2;
  return pn_box_join(state->box,
                     pn_box_around(pn_box_centre(state->box), (size.x + 4) * half, size.y * half));
}

static void draw_state(const Painter *painter, const State *state) {
  static const double dashes[] = {4, 3};
  cairo_t *cr = painter->cr;
  gboolean classed = state->class != NO_CLASS;
  guint32 edge = classed ? pn_look_get_colour(state->class, painter->look->style) : painter->palette->ink;
  PnBox outline = get_outline(painter, state);
  pn_outline_rounded(cr, outline, RADIUS);
  pn_net_palette_use(cr, painter->palette->place, 1);
  cairo_fill_preserve(cr);
  pn_net_palette_use(cr, edge, classed ? 0.22 : 0);
  cairo_fill(cr);
  cairo_set_dash(cr, dashes, state->flags & PN_STATE_VANISHING ? 2 : 0, 0);
  draw_ring(painter, outline, 0, edge, classed ? 1.8 : 1.2);
  cairo_set_dash(cr, NULL, 0, 0);
  if (state->flags & PN_STATE_DEAD)
    draw_ring(painter, outline, -3, edge, 1.2);
  pn_net_palette_use(cr, painter->palette->ink, 1);
  if (painter->named)
    write_text(painter, painter->enlargement > 1 ? state->name : state->text, pn_box_centre(state->box));
}

static void draw_rings(const Painter *painter, const PnGraphDrawing *drawing) {
  const PnGraphLook *look = painter->look;
  for (guint i = 0; look->lit != NULL && i < look->lit->len; i++) {
    guint32 state = g_array_index(look->lit, guint32, i);
    if (state < drawing->states->len)
      draw_ring(painter, get_outline(painter, state_at(drawing, state)), 5,
                painter->palette->lights[PN_LIGHT_CHOSEN], 3.5);
  }
  if (look->chosen < drawing->states->len)
    draw_ring(painter, get_outline(painter, state_at(drawing, look->chosen)), 3, painter->palette->accent,
              2.5);
}

void pn_graph_drawing_draw(const PnGraphDrawing *drawing, cairo_t *cr, PnLettering *lettering,
                           const PnGraphLook *look) {
  Painter painter = {cr, lettering, look, pn_net_palette_get(look->style)};
  double scale = 1, unused = 0;
  cairo_user_to_device_distance(cr, &scale, &unused);
  painter.enlargement =
      look->style == PN_NET_STYLE_PAPER || scale >= LEAST_LEGIBLE_SCALE ? 1 : ENLARGED_SCALE / scale;
  painter.named = painter.enlargement == 1 || scale >= LEAST_NAMED_SCALE;
  cairo_clip_extents(cr, &painter.clip.x0, &painter.clip.y0, &painter.clip.x1, &painter.clip.y1);
  cairo_save(cr);
  for (guint i = 0; i < drawing->links->len; i++)
    draw_link(&painter, link_at(drawing, i));

  for (guint32 i = 0; i < drawing->states->len; i++) {
    const State *state = state_at(drawing, i);
    if (i == 0)
      draw_entry(&painter, state);
    if (state->loop != NULL) {
      use_edge_style(&painter, i);
      draw_loop(&painter, state);
    }
    draw_state(&painter, state);
  }
  draw_rings(&painter, drawing);
  draw_labels(&painter, drawing);
  cairo_restore(cr);
}

static void draw_on_paper(cairo_t *cr, gconstpointer data) {
  const PnGraphDrawing *drawing = data;
  PnLettering *lettering = pn_lettering_new();
  cairo_translate(cr, -drawing->bounds.x0, -drawing->bounds.y0);
  pn_graph_drawing_draw(drawing, cr, lettering, &(PnGraphLook){PN_NET_STYLE_PAPER, PN_NO_STATE});
  pn_lettering_free(lettering);
}

PnPicture pn_graph_drawing_get_picture(const PnGraphDrawing *drawing) {
  PnBox bounds = drawing->bounds;
  return (PnPicture){bounds.x1 - bounds.x0, bounds.y1 - bounds.y0, draw_on_paper, drawing};
}
