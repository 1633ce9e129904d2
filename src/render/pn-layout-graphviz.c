/* Talks to Graphviz: DOT in, its "plain" format out. */
#include "render/pn-layout-private.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define PATIENCE_SECONDS 15
#define UNITS_PER_INCH 72.0
#define BEND_TOLERANCE 7.0

static const struct {
  const char *option, *settings;
} engines[] = {
    [PN_ENGINE_DOT] = {"-Kdot", "rankdir=LR;nodesep=0.4;ranksep=0.5;splines=polyline;nslimit=20;"},
    [PN_ENGINE_NEATO] = {"-Kneato",
                         "overlap=false;sep=\"+14\";esep=\"+5\";splines=polyline;pack=20;edge[len=1.25];"},
    [PN_ENGINE_SFDP] = {"-Ksfdp", "overlap=true;splines=false;"},
};

/* Sizes are whole hundredths of an inch, which no locale can misspell. */
static void append_inches(GString *text, const char *key, double units) {
  int hundredths = (int)ceil(CLAMP(units, 1, 5000) * 100 / UNITS_PER_INCH);
  g_string_append_printf(text, "%s=%d.%02d ", key, hundredths / 100, hundredths % 100);
}

static GString *write_graph(const PnLayoutGraph *graph, PnEngine engine) {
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
    if (engine == PN_ENGINE_DOT && edge->label_width > 0)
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

static gboolean on_overdue(gpointer process) {
  g_subprocess_force_exit(process);
  return G_SOURCE_REMOVE;
}

static char *collect_output(GSubprocess *process, GCancellable *cancellable) {
  g_autoptr(GMainContext) context = g_main_context_new();
  g_autoptr(GSource) deadline = g_timeout_source_new_seconds(PATIENCE_SECONDS);
  g_autoptr(GAsyncResult) result = NULL;
  g_main_context_push_thread_default(context);
  g_source_set_callback(deadline, on_overdue, process, NULL);
  g_source_attach(deadline, context);
  g_subprocess_communicate_utf8_async(process, NULL, cancellable, on_finished, &result);
  while (!result)
    g_main_context_iteration(context, TRUE);
  g_source_destroy(deadline);
  char *output = NULL;
  if (!g_subprocess_communicate_utf8_finish(process, result, &output, NULL, NULL))
    g_subprocess_force_exit(process);
  while (g_main_context_iteration(context, FALSE))
    continue;
  g_main_context_pop_thread_default(context);
  return output;
}

static char *run(const GString *input, PnEngine engine, GCancellable *cancellable) {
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

static gboolean read_output(PnLayoutGraph *graph, PnEngine engine, char *output) {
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
    } else if (n_words >= 6 && g_str_equal(words[0], "edge") && engine != PN_ENGINE_SFDP) {
      read_edge(graph, words, n_words);
    }
  }
  return n_placed == graph->n_nodes;
}

gboolean pn_layout_run_graphviz(PnLayoutGraph *graph, PnEngine engine, GCancellable *cancellable) {
  g_autoptr(GString) input = write_graph(graph, engine);
  g_autofree char *output = run(input, engine, cancellable);
  return output && read_output(graph, engine, output);
}
