#include "markov/views/pn-view.h"

#include "expression/pn-label.h"
#include "markov/pn-chain.h"
#include "markov/views/pn-view-closure.h"
#include "markov/views/pn-view-shapes.h"

#include <glib/gi18n.h>

/* What the three views have in common: a source graph, and a rule for the row of one of its states. */
typedef struct View View;
struct View {
  const PnGraph *graph;
  const PnRows *rows;
  PnRowWriter *writer;
  guint32 *labels; /* the writer's label for each of the graph's, or PN_HIDDEN */
  guint32 start_label;
  PnClosure *closure;
  gboolean keeps_flags;
  gboolean (*find_row)(View *view, guint32 state, PnExactRow *row, GError **error);
};

static void view_clear(View *view) {
  g_clear_pointer(&view->closure, pn_closure_free);
  pn_row_writer_free(view->writer);
  g_free(view->labels);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(View, view_clear)

/* `relabel` gives a step's new text, or NULL to hide it. */
static View view_start(const PnGraph *graph, char *(*relabel)(const char *step)) {
  View view = {.graph = graph, .rows = pn_graph_get_rows(graph), .writer = pn_row_writer_new()};
  view.labels = g_new(guint32, view.rows->n_labels);
  for (guint32 l = 0; l < view.rows->n_labels; l++) {
    g_autofree char *step = relabel(pn_graph_get_label(graph, l));
    view.labels[l] = step ? pn_row_writer_add_label(view.writer, step) : PN_HIDDEN;
  }
  return view;
}

/* Whether the state's row follows from its own edges alone. */
static gboolean is_local(const View *view, guint32 state) {
  const PnRows *rows = view->rows;
  for (guint32 e = rows->first[state]; view->closure && e < rows->first[state + 1]; e++) {
    guint32 target = rows->target[e];
    if (view->keeps_flags ? (rows->flags[state] | rows->flags[target]) & PN_STATE_VANISHING
                          : target != state && view->labels[rows->label[pn_rows_event(rows, e)]] == PN_HIDDEN)
      return FALSE;
  }
  return TRUE;
}

/* Fills `edges` with PnViewEdge. */
static gboolean find_edges(View *view, PnRowShapes *shapes, guint32 state, PnExactRow *row, GArray *edges,
                           GError **error) {
  gboolean local = is_local(view, state);
  if (local && pn_row_shapes_recall(shapes, state, edges))
    return TRUE;
  row->n = 0;
  if (!view->find_row(view, state, row, error))
    return FALSE;
  g_array_set_size(edges, row->n);
  for (guint i = 0; i < row->n; i++)
    g_array_index(edges, PnViewEdge, i) =
        (PnViewEdge){row->items[i].target, pn_row_writer_add_event(view->writer, &row->items[i])};
  if (local)
    pn_row_shapes_remember(shapes, state, edges);
  return TRUE;
}

static PnGraph *view_search(View *view, PnJob *job, GError **error) {
  if (!pn_job_reserve(job, 12.0 * view->rows->n_states, _("the view"), error))
    return NULL;
  g_autofree guint32 *number = g_new0(guint32, view->rows->n_states); /* plus 1 */
  g_autofree guint32 *queue = g_new0(guint32, view->rows->n_states);
  g_autoptr(PnExactRow) row = pn_exact_row_new();
  g_autoptr(PnRowShapes) shapes = pn_row_shapes_new(view->rows);
  g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PnViewEdge));
  PnGraphBuilder *builder = pn_row_writer_get_builder(view->writer);
  guint32 n_found = number[0] = 1;
  for (guint32 i = 0; i < n_found; i++) {
    if ((i % 64 == 0 &&
         !pn_job_progress(job, (double)i / view->rows->n_states, error, _("Passing through hidden steps"))) ||
        !find_edges(view, shapes, queue[i], row, edges, error))
      return NULL;
    PnStateFlags flags = view->keeps_flags ? view->rows->flags[queue[i]] : edges->len ? 0 : PN_STATE_DEAD;
    if (!pn_graph_builder_add_state(builder, pn_graph_get_origin(view->graph, queue[i]), flags, job, error))
      return NULL;
    for (guint k = 0; k < edges->len; k++) {
      PnViewEdge edge = g_array_index(edges, PnViewEdge, k);
      if (!number[edge.target]) {
        queue[n_found++] = edge.target;
        number[edge.target] = n_found;
      }
      pn_graph_builder_add_edge(builder, number[edge.target] - 1, edge.event);
    }
  }
  return pn_graph_builder_finish(builder);
}

static guint32 label_edge(const PnRows *rows, guint32 state, guint32 edge, gconstpointer data) {
  const guint32 *labels = data;
  return labels[rows->label[pn_rows_event(rows, edge)]];
}

static char *drop_tau(const char *step) {
  g_auto(GStrv) labels = pn_step_split(step);
  g_autoptr(GPtrArray) shown = g_ptr_array_new();
  for (char **label = labels; *label; label++)
    if (!g_str_equal(*label, PN_LABEL_TAU))
      g_ptr_array_add(shown, *label);
  return shown->len ? pn_step_join((const char *const *)shown->pdata, shown->len) : NULL;
}

static gboolean find_visible_row(View *view, guint32 state, PnExactRow *row, GError **error) {
  const PnExactRow *solved = pn_closure_solve(view->closure, state, error);
  if (solved)
    pn_exact_row_add_all(row, solved, NULL);
  return solved != NULL;
}

PnGraph *pn_view_visible(PnGraph *raw, PnViewLoss *loss, PnJob *job, GError **error) {
  g_auto(View) view = view_start(raw, drop_tau);
  view.find_row = find_visible_row;
  view.closure = pn_closure_new(raw, label_edge, view.labels, job, error);
  PnGraph *graph = view.closure ? view_search(&view, job, error) : NULL;
  if (graph && loss)
    *loss = (PnViewLoss){pn_closure_get_dead(view.closure), pn_closure_get_loop(view.closure)};
  return graph;
}

static char *keep_single(const char *step) {
  g_auto(GStrv) labels = pn_step_split(step);
  return g_strv_length(labels) == 1 ? g_strdup(step) : NULL;
}

static gboolean find_interleaving_row(View *view, guint32 state, PnExactRow *row, GError **error) {
  const PnRows *rows = view->rows;
  for (guint32 e = rows->first[state]; e < rows->first[state + 1]; e++) {
    guint32 label = label_edge(rows, state, e, view->labels);
    if (label != PN_HIDDEN)
      pn_exact_row_add(row, label, rows->target[e],
                       pn_graph_get_exact_weight(view->graph, pn_rows_event(rows, e)), NULL);
  }
  g_auto(PnRational) total = pn_rational_zero();
  pn_exact_row_sum(row, &total);
  pn_exact_row_divide(row, &total);
  return TRUE;
}

PnGraph *pn_view_interleaving(PnGraph *visible, PnJob *job, GError **error) {
  g_auto(View) view = view_start(visible, keep_single);
  view.find_row = find_interleaving_row;
  return view_search(&view, job, error);
}

static char *keep_step(const char *step) {
  return g_strdup(step);
}

/* A vanishing marking's row is the distribution of the next tangible one. */
static guint32 label_vanishing_edge(const PnRows *rows, guint32 state, guint32 edge, gconstpointer data) {
  return rows->flags[rows->target[edge]] & PN_STATE_VANISHING ? PN_HIDDEN : 0;
}

static gboolean add_passage(View *view, PnExactRow *row, guint32 label, guint32 vanishing, mpq_srcptr rate,
                            GError **error) {
  const PnExactRow *exits = pn_closure_solve(view->closure, vanishing, error);
  for (guint i = 0; exits && i < exits->n; i++)
    pn_exact_row_add(row, label, exits->items[i].target, &exits->items[i].weight, rate);
  return exits != NULL;
}

static gboolean find_tangible_row(View *view, guint32 state, PnExactRow *row, GError **error) {
  const PnRows *rows = view->rows;
  if (rows->flags[state] & PN_STATE_VANISHING)
    return add_passage(view, row, view->start_label, state, NULL, error);
  for (guint32 e = rows->first[state]; e < rows->first[state + 1]; e++) {
    guint32 label = label_edge(rows, state, e, view->labels), target = rows->target[e];
    mpq_srcptr rate = pn_graph_get_exact_weight(view->graph, pn_rows_event(rows, e));
    if (!(rows->flags[target] & PN_STATE_VANISHING))
      pn_exact_row_add(row, label, target, rate, NULL);
    else if (!add_passage(view, row, label, target, rate, error))
      return FALSE;
  }
  pn_exact_row_combine(row);
  return TRUE;
}

PnGraph *pn_view_tangible(const PnSpace *space, PnJob *job, GError **error) {
  PnChain chain = {pn_space_get_graph(space), PN_CLOCK_RATES, pn_space_get_net(space)};
  if (!pn_chain_check_traps(&chain, job, error))
    return NULL;
  g_auto(View) view = view_start(chain.graph, keep_step);
  view.find_row = find_tangible_row;
  view.keeps_flags = TRUE;
  view.start_label = pn_row_writer_add_label(view.writer, "{}");
  view.closure = pn_closure_new(view.graph, label_vanishing_edge, NULL, job, error);
  return view.closure ? view_search(&view, job, error) : NULL;
}
