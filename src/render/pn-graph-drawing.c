/* The states and links of a drawing, with their texts. */
#include "render/pn-graph-drawing-private.h"

#include "analysis/equivalence/pn-quotient.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>

#define LONGEST_LINE 28
#define MOST_LINES 3
#define LONGEST_FRACTION 7
#define MOST_DESCRIBED_PLACES 40

static void clear_state(gpointer data) {
  PnDrawnState *state = data;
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
  g_autofree char *rounded = pn_double_to_text(rows->weight[event], 4);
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

static PnDrawnState describe_state(const PnGraphSource *source, guint32 index) {
  PnDrawnState state = {.flags = pn_graph_get_rows(source->graph)->flags[index]};
  state.class = source->quotient ? index : source->class_of != NULL ? source->class_of[index] : PN_NO_CLASS;
  g_autofree char *class = state.class != PN_NO_CLASS ? pn_class_name(state.class) : NULL;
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
  drawing->states = new_array(sizeof(PnDrawnState), clear_state);
  drawing->links = new_array(sizeof(PnDrawnLink), clear_link);
  drawing->nodes = new_array(sizeof(PnLayoutNode), NULL);
  drawing->edges = new_array(sizeof(PnLayoutEdge), clear_edge);
  guint32 n_states = pn_graph_get_rows(source->graph)->n_states;
  for (guint32 index = 0; index < n_states; index++) {
    PnDrawnState state = describe_state(source, index);
    g_array_append_val(drawing->states, state);
    for (guint32 target = 0; target < n_states; target++) {
      PnDrawnLink link = {index, target, target != index ? describe_edges(source, index, target) : NULL};
      if (link.text != NULL)
        g_array_append_val(drawing->links, link);
    }
  }
  return pn_graph_drawing_arrange(drawing, earlier, job, error) ? g_steal_pointer(&drawing) : NULL;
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
  return pn_drawn_state(drawing, state)->box;
}

guint32 pn_graph_drawing_pick(const PnGraphDrawing *drawing, PnPoint point) {
  for (guint32 state = 0; state < drawing->states->len; state++)
    if (pn_box_holds(pn_drawn_state(drawing, state)->box, point))
      return state;
  return PN_NO_STATE;
}

const char *pn_graph_drawing_describe(const PnGraphDrawing *drawing, guint32 state) {
  return pn_drawn_state(drawing, state)->description;
}
