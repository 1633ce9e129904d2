#include "render/graph/pn-graph-layout.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define PATIENCE_SECONDS 15
#define POLL_MILLISECONDS 20
#define UNITS_PER_INCH 72.0
#define BEND_TOLERANCE 7.0
#define CELL_GAP 30.0
#define UNSEEN G_MAXUINT
#define MAX_DOT_NODES 300
#define MAX_DOT_EDGES 700
#define MAX_NEATO_NODES 150
#define MAX_NEATO_EDGES 500
#define MAX_SFDP_NODES 3000
#define MAX_SFDP_EDGES 12000
#define DENSE_EDGES 120
#define DENSE_EDGES_PER_NODE 3
/* A window is about so much wider than high, and shows a drawing of this height legibly. */
#define WINDOW_ASPECT 1.5
#define LEGIBLE_HEIGHT 650.0
/* Layers show the direction of flow, so they are given up only for a clear gain. */
#define CLEAR_GAIN 1.15

typedef enum {
  ENGINE_DOT,   /* layers, with bends and labels */
  ENGINE_NEATO, /* distances as in the graph, with bends */
  ENGINE_SFDP,  /* forces; nodes only, at any scale, and they may overlap */
} Engine;

/* Talks to Graphviz: DOT in, its "plain" format out. */

static const struct {
  const char *option, *settings;
} engines[] = {
    [ENGINE_DOT] = {"-Kdot", "rankdir=LR;nodesep=0.4;ranksep=0.5;splines=polyline;nslimit=20;"},
    [ENGINE_NEATO] = {"-Kneato",
                      "overlap=false;sep=\"+14\";esep=\"+5\";splines=polyline;pack=20;edge[len=1.25];"},
    [ENGINE_SFDP] = {"-Ksfdp", "overlap=true;splines=false;"},
};

/* Sizes are whole hundredths of an inch, which no locale can misspell. */
static void append_inches(GString *text, const char *key, double units) {
  int hundredths = (int)ceil(CLAMP(units, 1, 5000) * 100 / UNITS_PER_INCH);
  g_string_append_printf(text, "%s=%d.%02d ", key, hundredths / 100, hundredths % 100);
}

static GString *write_graph(const PnLayoutGraph *graph, Engine engine) {
  GString *text = g_string_new("digraph{node[shape=box fixedsize=true label=\"\"];edge[arrowhead=none];");
  g_string_append(text, engines[engine].settings);
  for (guint i = 0; i < graph->n_nodes; i++) {
    g_string_append_printf(text, "%u[", i);
    append_inches(text, "width", graph->nodes[i].width);
    append_inches(text, "height", graph->nodes[i].height);
    g_string_append(text, "];\n");
  }
  for (guint i = 0; i < graph->n_edges; i++) {
    const PnLayoutEdge *edge = &graph->edges[i];
    /* The style comes back with the edge, and so tells parallel edges apart. */
    g_string_append_printf(text, "%u->%u[style=e%u", edge->source, edge->target, i);
    if (engine == ENGINE_DOT && edge->label_width > 0)
      g_string_append_printf(text,
                             " label=<<table border=\"0\" cellpadding=\"0\" cellspacing=\"0\"><tr>"
                             "<td width=\"%d\" height=\"%d\"></td></tr></table>>",
                             (int)MIN(edge->label_width, 2000), (int)MIN(edge->label_height, 2000));
    g_string_append(text, "];\n");
  }
  return g_string_append(text, "}\n");
}

/* A file, unlike a pipe, cannot raise SIGPIPE when the child dies early. */
static int open_input(const GString *text) {
  g_autofree char *path = NULL;
  int fd = g_file_open_tmp("penstock-XXXXXX", &path, NULL);
  if (fd < 0)
    return -1;
  g_unlink(path);
  if (write(fd, text->str, text->len) == (gssize)text->len && lseek(fd, 0, SEEK_SET) == 0)
    return fd;
  close(fd);
  return -1;
}

static void on_finished(GObject *process, GAsyncResult *result, gpointer data) {
  *(GAsyncResult **)data = g_object_ref(result);
}

static gboolean wake(gpointer data) {
  return G_SOURCE_CONTINUE;
}

static char *collect_output(GSubprocess *process, GCancellable *cancellable) {
  g_autoptr(GMainContext) context = g_main_context_new();
  g_autoptr(GSource) alarm = g_timeout_source_new(POLL_MILLISECONDS);
  g_autoptr(GAsyncResult) result = NULL;
  gint64 deadline = g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
  g_main_context_push_thread_default(context);
  g_source_set_callback(alarm, wake, NULL, NULL);
  g_source_attach(alarm, context);
  /* The cancellable is polled, since GLib 2.74 can leak a source that another thread cancels. */
  g_subprocess_communicate_utf8_async(process, NULL, NULL, on_finished, &result);
  while (!result) {
    if (g_cancellable_is_cancelled(cancellable) || g_get_monotonic_time() > deadline)
      g_subprocess_force_exit(process);
    g_main_context_iteration(context, TRUE);
  }
  g_source_destroy(alarm);
  char *output = NULL;
  if (!g_subprocess_communicate_utf8_finish(process, result, &output, NULL, NULL))
    g_subprocess_force_exit(process);
  while (g_main_context_iteration(context, FALSE))
    continue;
  g_main_context_pop_thread_default(context);
  return output;
}

static char *run(const GString *input, Engine engine, GCancellable *cancellable) {
  int fd = open_input(input);
  if (fd < 0)
    return NULL;
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_take_stdin_fd(launcher, fd);
  g_subprocess_launcher_setenv(launcher, "LC_ALL", "C", TRUE);
  g_autoptr(GSubprocess) process =
      g_subprocess_launcher_spawn(launcher, NULL, "dot", engines[engine].option, "-Tplain", NULL);
  return process ? collect_output(process, cancellable) : NULL;
}

static PnPoint read_point(char *const *words) {
  return (PnPoint){g_ascii_strtod(words[0], NULL) * UNITS_PER_INCH,
                   -g_ascii_strtod(words[1], NULL) * UNITS_PER_INCH};
}

/* edge TAIL HEAD N X1 Y1 … XN YN [LABEL X Y] STYLE COLOUR, where every third point lies on the line. */
static void read_edge(PnLayoutGraph *graph, char *const *words, guint n_words) {
  guint64 n_points = g_ascii_strtoull(words[3], NULL, 10);
  guint64 index = g_ascii_strtoull(words[n_words - 2] + 1, NULL, 10);
  if (n_points < 4 || n_points > n_words || n_words < 6 + 2 * n_points || index >= graph->n_edges)
    return;
  PnLayoutEdge *edge = &graph->edges[index];
  if (n_words > 8 + 2 * n_points)
    edge->label = read_point(words + n_words - 4);
  guint step = edge->source == edge->target ? 1 : 3;
  PnPoint last = graph->nodes[edge->source].position;
  for (guint i = step; i + step < n_points; i += step) {
    PnPoint point = read_point(words + 4 + 2 * i);
    PnPoint next = i + 2 * step < n_points ? read_point(words + 4 + 2 * (i + step))
                                           : graph->nodes[edge->target].position;
    if (pn_segment_distance(last, next, point) < BEND_TOLERANCE)
      continue;
    if (!edge->bends)
      edge->bends = g_array_new(FALSE, FALSE, sizeof(PnPoint));
    g_array_append_val(edge->bends, point);
    last = point;
  }
}

static gboolean read_output(PnLayoutGraph *graph, Engine engine, char *output) {
  if (!g_str_has_suffix(output, "stop\n"))
    return FALSE;
  g_autoptr(GString) joined = g_string_new(output);
  g_string_replace(joined, "\\\n", "", 0);
  g_auto(GStrv) lines = g_strsplit(joined->str, "\n", -1);
  guint n_placed = 0;
  for (char **line = lines; *line; line++) {
    g_auto(GStrv) words = g_strsplit(*line, " ", -1);
    guint n_words = g_strv_length(words);
    if (n_words >= 4 && g_str_equal(words[0], "node")) {
      guint64 index = g_ascii_strtoull(words[1], NULL, 10);
      PnPoint position = read_point(words + 2);
      if (index < graph->n_nodes && isfinite(position.x) && isfinite(position.y)) {
        graph->nodes[index].position = position;
        n_placed++;
      }
    } else if (n_words >= 6 && g_str_equal(words[0], "edge") && engine != ENGINE_SFDP) {
      read_edge(graph, words, n_words);
    }
  }
  return n_placed == graph->n_nodes;
}

/* FALSE if Graphviz is missing, fails, takes too long or is cancelled. */
static gboolean run_graphviz(PnLayoutGraph *graph, Engine engine, GCancellable *cancellable) {
  g_autoptr(GString) input = write_graph(graph, engine);
  g_autofree char *output = run(input, engine, cancellable);
  return output && read_output(graph, engine, output);
}

/* Layouts on a grid of equal cells, which need no Graphviz. */

static PnPoint measure_cell(const PnLayoutGraph *graph) {
  PnPoint cell = {0, 0};
  for (guint i = 0; i < graph->n_nodes; i++)
    cell = (PnPoint){MAX(cell.x, graph->nodes[i].width), MAX(cell.y, graph->nodes[i].height)};
  return pn_point_snap((PnPoint){cell.x + CELL_GAP, cell.y + CELL_GAP}, 20);
}

/* Fills `order` breadth first, component by component, and gives each node its layer. */
static void search(const PnLayoutGraph *graph, guint *order, guint *layers) {
  g_autofree guint *first = g_new(guint, graph->n_nodes);
  g_autofree guint *next = g_new(guint, 2 * (gsize)graph->n_edges + 1);
  for (guint i = 0; i < graph->n_nodes; i++)
    first[i] = layers[i] = UNSEEN;
  for (guint end = 2 * graph->n_edges; end-- > 0;) {
    guint node = end % 2 ? graph->edges[end / 2].target : graph->edges[end / 2].source;
    next[end] = first[node];
    first[node] = end;
  }
  guint n_seen = 0, n_done = 0;
  for (guint root = 0; root < graph->n_nodes; root++) {
    if (layers[root] != UNSEEN)
      continue;
    layers[root] = n_seen > 0 ? layers[order[n_seen - 1]] + 1 : 0;
    for (order[n_seen++] = root; n_done < n_seen; n_done++) {
      for (guint end = first[order[n_done]]; end != UNSEEN; end = next[end]) {
        guint other = end % 2 ? graph->edges[end / 2].source : graph->edges[end / 2].target;
        if (layers[other] == UNSEEN) {
          layers[other] = layers[order[n_done]] + 1;
          order[n_seen++] = other;
        }
      }
    }
  }
}

/* Breadth-first layers, folded to about a square. */
static void place_in_layers(PnLayoutGraph *graph) {
  g_autofree guint *order = g_new(guint, graph->n_nodes);
  g_autofree guint *layers = g_new(guint, graph->n_nodes);
  search(graph, order, layers);
  PnPoint cell = measure_cell(graph);
  guint side = MAX(10, (guint)(1.3 * sqrt(graph->n_nodes)));
  guint column = 0, row = 0, band_top = 0, band_height = 0;
  for (guint i = 0; i < graph->n_nodes; i++, row++) {
    if (i > 0 && (layers[order[i]] != layers[order[i - 1]] || row == side)) {
      row = 0;
      if (++column % side == 0) {
        band_top += band_height;
        band_height = 0;
      }
    }
    band_height = MAX(band_height, row + 1);
    /* Every other band runs backwards, so that layers stay neighbours where it folds. */
    double along = column / side % 2 ? side - 1 - column % side : column % side, across = band_top + row;
    graph->nodes[order[i]].position = (PnPoint){along * cell.x, across * cell.y};
  }
}

static gboolean claim(GHashTable *taken, int x, int y) {
  return g_hash_table_add(taken, GUINT_TO_POINTER(((guint)x & 0xffff) << 16 | ((guint)y & 0xffff)));
}

static PnPoint claim_nearest(GHashTable *taken, int x, int y) {
  for (int ring = 0;; ring++)
    for (int dx = -ring; dx <= ring; dx++)
      for (int dy = -ring; dy <= ring; dy += ABS(dx) == ring ? 1 : 2 * ring)
        if (claim(taken, x + dx, y + dy))
          return (PnPoint){x + dx, y + dy};
}

/* Scales the positions to suit the nodes' sizes, and moves each node to the nearest free cell of a grid. */
static void spread_on_grid(PnLayoutGraph *graph) {
  PnBox bounds = pn_box_grow(pn_layout_get_bounds(graph), 1);
  /* About one cell in four is used. */
  double scale = sqrt(4.0 * graph->n_nodes / ((bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0)));
  PnPoint cell = measure_cell(graph);
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  for (PnLayoutNode *node = graph->nodes; node < graph->nodes + graph->n_nodes; node++) {
    PnPoint spot = claim_nearest(taken, (int)((node->position.x - bounds.x0) * scale),
                                 (int)((node->position.y - bounds.y0) * scale));
    node->position = (PnPoint){spot.x * cell.x, spot.y * cell.y};
  }
}

/* The choice among these. */

/* Layers make a dense graph very tall. */
static gboolean suits_dot(const PnLayoutGraph *graph) {
  return graph->n_nodes <= MAX_DOT_NODES &&
         graph->n_edges <= CLAMP(DENSE_EDGES_PER_NODE * graph->n_nodes, DENSE_EDGES, MAX_DOT_EDGES);
}

static void straighten_all(PnLayoutGraph *graph) {
  for (PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++) {
    g_clear_pointer(&edge->bends, g_array_unref);
    edge->label = (PnPoint){NAN, NAN};
  }
}

PnBox pn_layout_get_bounds(const PnLayoutGraph *graph) {
  PnBox bounds = graph->n_nodes > 0 ? PN_BOX_EMPTY : (PnBox){0, 0, 0, 0};
  for (guint i = 0; i < graph->n_nodes; i++)
    bounds = pn_box_join(bounds, pn_box_around(graph->nodes[i].position, 0, 0));
  for (const PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++)
    for (guint i = 0; edge->bends && i < edge->bends->len; i++)
      bounds = pn_box_join(bounds, pn_box_around(pn_polyline_at(edge->bends, i), 0, 0));
  return bounds;
}

static double get_window_height(const PnLayoutGraph *graph) {
  PnBox bounds = pn_layout_get_bounds(graph);
  return fmax((bounds.x1 - bounds.x0) / WINDOW_ASPECT, bounds.y1 - bounds.y0);
}

/* It keeps no room for labels. */
static gboolean suits_neato(const PnLayoutGraph *graph) {
  for (guint i = 0; i < graph->n_edges; i++)
    if (graph->edges[i].label_width > 0)
      return FALSE;
  return graph->n_nodes <= MAX_NEATO_NODES && graph->n_edges <= MAX_NEATO_EDGES;
}

/* Many like parts make layers very tall, and a long cycle makes them wide. */
static void try_compacting(PnLayoutGraph *graph, GCancellable *cancellable) {
  if (get_window_height(graph) <= LEGIBLE_HEIGHT || !suits_neato(graph))
    return;
  g_autofree PnLayoutNode *nodes = g_memdup2(graph->nodes, graph->n_nodes * sizeof *nodes);
  g_autofree PnLayoutEdge *edges = g_memdup2(graph->edges, graph->n_edges * sizeof *edges);
  PnLayoutGraph other = {nodes, graph->n_nodes, edges, graph->n_edges};
  for (guint i = 0; i < other.n_edges; i++)
    edges[i].bends = NULL;
  if (!run_graphviz(&other, ENGINE_NEATO, cancellable) ||
      CLEAR_GAIN * get_window_height(&other) > get_window_height(graph)) {
    straighten_all(&other);
    return;
  }
  straighten_all(graph);
  for (guint i = 0; i < other.n_nodes; i++)
    graph->nodes[i] = nodes[i];
  for (guint i = 0; i < other.n_edges; i++)
    graph->edges[i] = edges[i];
}

static gboolean try_engine(PnLayoutGraph *graph, Engine engine, GCancellable *cancellable) {
  if (!g_cancellable_is_cancelled(cancellable) && run_graphviz(graph, engine, cancellable))
    return TRUE;
  straighten_all(graph);
  return FALSE;
}

static void place_nodes(PnLayoutGraph *graph, GCancellable *cancellable) {
  if (suits_dot(graph) && try_engine(graph, ENGINE_DOT, cancellable)) {
    try_compacting(graph, cancellable);
    return;
  }
  if (!suits_dot(graph) && suits_neato(graph) && try_engine(graph, ENGINE_NEATO, cancellable))
    return;
  if (graph->n_nodes <= MAX_SFDP_NODES && graph->n_edges <= MAX_SFDP_EDGES &&
      try_engine(graph, ENGINE_SFDP, cancellable))
    spread_on_grid(graph);
  else
    place_in_layers(graph);
}

gboolean pn_layout_graph(PnLayoutGraph *graph, PnJob *job, GError **error) {
  straighten_all(graph);
  if (!pn_job_progress(job, -1, error, "%s", _("Laying out")))
    return FALSE;
  if (graph->n_nodes > 0)
    place_nodes(graph, pn_job_get_cancellable(job));
  if (!pn_job_check(job, error)) {
    straighten_all(graph);
    return FALSE;
  }
  for (PnLayoutEdge *edge = graph->edges; edge < graph->edges + graph->n_edges; edge++)
    if (isnan(edge->label.x))
      edge->label =
          pn_point_mix(graph->nodes[edge->source].position, graph->nodes[edge->target].position, 0.5);
  return TRUE;
}
