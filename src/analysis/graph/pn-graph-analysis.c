#include "analysis/graph/pn-graph-analysis.h"

#include "analysis/pn-request.h"
#include "analysis/pn-views.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>

/* Both belong to the study. */
typedef struct {
  PnSpace *space;
  PnGraph *graph;
} Source;

enum {
  STATE_NUMBER,
  STATE_MARKING,
  STATE_KIND,
  STATE_EDGES,
  STATE_FIRST_DRIFT
};
enum {
  EDGE_FROM,
  EDGE_TO,
  EDGE_LABEL,
  EDGE_WEIGHT,
  EDGE_TRANSITIONS
};

static PnStateFlags get_flags(const Source *source, guint32 state) {
  return pn_graph_get_rows(pn_space_get_graph(source->space))
      ->flags[pn_graph_get_origin(source->graph, state)];
}

static gint32 *dup_tokens(const Source *source, guint32 state) {
  gint32 *tokens = g_new(gint32, pn_space_get_net(source->space)->n_places + 1);
  pn_space_get_tokens(source->space, pn_graph_get_origin(source->graph, state), tokens);
  return tokens;
}

static PnCell make_drift_cell(const Source *source, guint32 state, guint place) {
  g_autofree gint32 *tokens = dup_tokens(source, state);
  double drift;
  if (get_flags(source, state) & PN_STATE_VANISHING)
    return pn_cell_text(NULL);
  if (!pn_firing_get_drift(pn_space_get_net(source->space), place, tokens, &drift, NULL))
    return pn_cell_text(_("undefined"));
  return pn_cell_number(drift);
}

static PnCell make_state_cell(guint row, guint column, gpointer data) {
  const Source *source = data;
  const PnRows *rows = pn_graph_get_rows(source->graph);
  PnStateFlags flags = get_flags(source, row);
  switch (column) {
  case STATE_NUMBER:
    return pn_cell_number(row);
  case STATE_MARKING:
    return pn_cell_take_text(pn_space_describe(source->space, pn_graph_get_origin(source->graph, row), 0));
  case STATE_KIND:
    return pn_cell_text(flags & PN_STATE_VANISHING ? _("vanishing")
                        : flags & PN_STATE_DEAD    ? _("dead")
                                                   : _("tangible"));
  case STATE_EDGES:
    return pn_cell_number(rows->first[row + 1] - rows->first[row]);
  default:
    return make_drift_cell(source, row, column - STATE_FIRST_DRIFT);
  }
}

static void light(const Source *source, guint32 edge, GPtrArray *lit) {
  guint n;
  const guint32 *fired =
      pn_graph_get_transitions(source->graph, pn_rows_event(pn_graph_get_rows(source->graph), edge), &n);
  for (guint i = 0; i < n; i++)
    g_ptr_array_add(lit, (gpointer)pn_space_get_net(source->space)->transitions[fired[i]].id);
}

static guint32 get_marking(guint row, gpointer data) {
  return pn_graph_get_origin(((const Source *)data)->graph, row);
}

static void focus_state(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  const Source *source = data;
  const PnCompiled *net = pn_space_get_net(source->space);
  g_autofree gint32 *marking = dup_tokens(source, row);
  g_autofree guint32 *enabled = g_new(guint32, net->n_transitions + 1);
  guint n_enabled;
  pn_firing_list_enabled(net, marking, enabled, &n_enabled, NULL);
  for (guint i = 0; i < n_enabled; i++)
    g_ptr_array_add(lit, (gpointer)net->transitions[enabled[i]].id);
}

static char *name_transitions(const Source *source, guint32 event) {
  GString *names = g_string_new(NULL);
  guint n;
  const guint32 *fired = pn_graph_get_transitions(source->graph, event, &n);
  for (guint i = 0; i < n; i++)
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                           pn_space_get_net(source->space)->transitions[fired[i]].name);
  return g_string_free(names, FALSE);
}

static PnCell make_edge_cell(guint row, guint column, gpointer data) {
  const Source *source = data;
  const PnRows *rows = pn_graph_get_rows(source->graph);
  guint32 event = pn_rows_event(rows, row);
  switch (column) {
  case EDGE_FROM:
    return pn_cell_number(pn_rows_find_source(rows, row));
  case EDGE_TO:
    return pn_cell_number(rows->target[row]);
  case EDGE_LABEL:
    return pn_cell_text(pn_graph_get_label(source->graph, rows->label[event]));
  case EDGE_WEIGHT:
    return (PnCell){rows->weight[event],
                    pn_rational_to_text(pn_graph_get_exact_weight(source->graph, event))};
  default:
    return pn_cell_take_text(name_transitions(source, event));
  }
}

static guint32 get_source_marking(guint row, gpointer data) {
  return get_marking(pn_rows_find_source(pn_graph_get_rows(((const Source *)data)->graph), row), data);
}

static void focus_edge(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  light(data, row, lit);
}

static void add_table(PnResult *result, PnTable *table, const Source *source, guint n_rows, PnCellFunc make,
                      PnMarkingFunc marking, PnRowFocusFunc focus) {
  Source *kept = g_memdup2(source, sizeof *source);
  pn_table_set_source(table, n_rows, make, kept, g_free);
  pn_table_set_markings(table, source->space, marking, kept, NULL);
  pn_table_set_focus_func(table, focus, kept, NULL);
  pn_table_set_detail(table, TRUE);
  pn_result_add_table(result, table);
}

static void add_tables(PnResult *result, const Source *source, gboolean raw) {
  const PnCompiled *net = pn_space_get_net(source->space);
  const PnRows *rows = pn_graph_get_rows(source->graph);
  PnTable *states = pn_table_new("states", _("States"));
  pn_table_add_column(states, _("State"), PN_COLUMN_COUNT);
  pn_table_add_column(states, _("Marking"), PN_COLUMN_TEXT);
  pn_table_add_column(states, _("Kind"), PN_COLUMN_TEXT);
  pn_table_add_column(states, _("Edges"), PN_COLUMN_COUNT);
  for (guint q = 0; q < net->n_fluid_places; q++) {
    g_autofree char *title = g_strdup_printf(_("Drift of %s"), net->fluid_places[q].name);
    pn_table_add_column(states, title, PN_COLUMN_NUMBER);
  }
  add_table(result, states, source, rows->n_states, make_state_cell, get_marking, focus_state);

  PnTable *edges = pn_table_new("edges", _("Edges"));
  pn_table_add_column(edges, _("From"), PN_COLUMN_COUNT);
  pn_table_add_column(edges, _("To"), PN_COLUMN_COUNT);
  pn_table_add_column(edges, _("Label"), PN_COLUMN_TEXT);
  pn_table_add_column(edges,
                      net->timing != PN_TIMING_CONTINUOUS ? _("Probability")
                      : net->has_immediates               ? _("Rate or probability")
                                                          : _("Rate"),
                      PN_COLUMN_NUMBER);
  if (raw)
    pn_table_add_column(edges, _("Transitions"), PN_COLUMN_TEXT);
  add_table(result, edges, source, rows->n_edges, make_edge_cell, get_source_marking, focus_edge);
}

static JsonObject *describe_edge(const Source *source, guint32 state, guint32 edge, gboolean exact) {
  const PnRows *rows = pn_graph_get_rows(source->graph);
  guint32 event = pn_rows_event(rows, edge);
  g_auto(PnCell) weight = exact ? pn_cell_exact(pn_graph_get_exact_weight(source->graph, event))
                                : pn_cell_number(rows->weight[event]);
  JsonObject *object = json_object_new();
  json_object_set_int_member(object, "from", state);
  json_object_set_int_member(object, "to", rows->target[edge]);
  json_object_set_string_member(object, "label", pn_graph_get_label(source->graph, rows->label[event]));
  json_object_set_member(object, "weight", pn_json_cell(&weight));
  return object;
}

static gboolean list_in_json(PnResult *result, Source source, gboolean exact, PnJob *job, GError **error) {
  const PnRows *rows = pn_graph_get_rows(source.graph);
  if (!pn_json_reserve_markings(source.space, rows->n_states + rows->n_edges / 2.0, job, error))
    return FALSE;
  JsonArray *markings = json_array_new(), *firings = json_array_new();
  json_object_set_array_member(pn_result_get_json(result), "markings", markings);
  json_object_set_array_member(pn_result_get_json(result), "firings", firings);
  for (guint32 state = 0; state < rows->n_states; state++) {
    json_array_add_element(markings, pn_json_marking(source.space, pn_graph_get_origin(source.graph, state)));
    for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++)
      json_array_add_object_element(firings, describe_edge(&source, state, edge, exact));
    if (!pn_job_progress(job, (double)state / rows->n_states, error, _("Listing the markings")))
      return FALSE;
  }
  return TRUE;
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  PnViewKind view = pn_request_get_whole(request, "view");
  Source source = {.graph = pn_study_get_view(study, view, job, error)};
  if (source.graph == NULL || (source.space = pn_study_get_space(study, job, error)) == NULL)
    return NULL;
  const PnRows *rows = pn_graph_get_rows(source.graph);
  g_autoptr(PnResult) result = pn_result_new(study);
  pn_result_attach(result, "graph", g_memdup2(&source, sizeof source), g_free);
  pn_result_add_count(result, "states", _("States"), rows->n_states);
  pn_result_add_count(result, "edges", _("Edges"), rows->n_edges);
  if (view == PN_VIEW_RAW) {
    guint32 n_vanishing = pn_space_count(source.space, PN_STATE_VANISHING);
    pn_result_add_count(result, "tangible", _("Tangible"), rows->n_states - n_vanishing);
    pn_result_add_count(result, "vanishing", _("Vanishing"), n_vanishing);
    pn_result_add_count(result, "dead", _("Dead"), pn_space_count(source.space, PN_STATE_DEAD));
  }
  add_tables(result, &source, view == PN_VIEW_RAW);
  if (pn_request_wants(request, PN_WANT_LISTING) &&
      !list_in_json(result, source, pn_request_get_flag(request, "exact"), job, error))
    return NULL;
  return g_steal_pointer(&result);
}

PnGraph *pn_graph_of_result(const PnResult *result, PnSpace **space) {
  const Source *source = pn_result_get_attached(result, "graph");
  *space = source != NULL ? source->space : NULL;
  return source != NULL ? source->graph : NULL;
}

static const PnOption options[] = {
    /* In the order of PnViewKind. */
    {"view", PN_OPTION_CHOICE, N_("Take this view of the graph"), "raw|visible|interleaving|tangible"},
    PN_OPTION_EXACT,
    {NULL},
};

const PnAnalysisClass pn_graph_class = {
    "graph", N_("Build the reachability graph"), options, run,
    .pane = {N_("States"), "states classes graph", N_("E_xplore"), .prefers_tables = TRUE}};
