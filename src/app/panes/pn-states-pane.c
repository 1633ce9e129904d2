/* The reachability graph, its views and its quotient. */
#include "analysis/equivalence/pn-quotient.h"
#include "analysis/graph/pn-graph-analysis.h"
#include "app/panes/pn-controls.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>

#define SOURCE_KEY "graph-source"

typedef struct {
  GtkDropDown *choice;
} States;

typedef struct {
  const char *title;
  PnViewKind view;
  gboolean quotient;
} Graph;

static const Graph graphs[] = {
    {NC_("graph", "Raw"), PN_VIEW_RAW},
    {NC_("graph", "Tangible"), PN_VIEW_TIMED},
    {NC_("graph", "Visible"), PN_VIEW_VISIBLE},
    {NC_("graph", "Interleaving"), PN_VIEW_INTERLEAVING},
    {NC_("graph", "Quotient"), PN_VIEW_RAW, TRUE},
};

static const char *get_title(const Graph *graph) {
  return g_dpgettext2(NULL, "graph", graph->title);
}

static gboolean applies(const Graph *graph, const PnNet *net) {
  gboolean continuous = pn_net_get_timing(net) == PN_TIMING_CONTINUOUS;
  if (graph->view == PN_VIEW_TIMED)
    return continuous && pn_net_count(net, PN_KIND_IMMEDIATE) > 0;
  return graph->view == PN_VIEW_RAW || !continuous;
}

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  const char *titles[G_N_ELEMENTS(graphs) + 1] = {NULL};
  for (guint i = 0, n = 0; i < G_N_ELEMENTS(graphs); i++)
    if (applies(&graphs[i], net))
      titles[n++] = get_title(&graphs[i]);
  pn_choice_set_items(((States *)data)->choice, titles);
}

static const Graph *get_chosen(const States *states) {
  for (guint i = 1; i < G_N_ELEMENTS(graphs); i++)
    if (g_strcmp0(get_title(&graphs[i]), pn_choice_get_text(states->choice)) == 0)
      return &graphs[i];
  return &graphs[0];
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  return g_memdup2(get_chosen(data), sizeof(Graph));
}

static PnResult *analyse_quotient(PnStudy *study, PnGraphSource *source, PnJob *job, GError **error) {
  PnRelation relation = pn_relation_get_default(pn_net_get_timing(pn_study_get_net(study)));
  const PnQuotient *quotient = pn_study_get_quotient(study, relation, job, error);
  if (quotient == NULL)
    return NULL;
  source->graph = quotient->graph;
  return pn_quotient_run(study, &(PnQuotientRequest){relation}, job, error);
}

static PnResult *analyse_view(PnStudy *study, PnViewKind view, PnGraphSource *source, PnJob *job,
                              GError **error) {
  source->graph = pn_study_get_view(study, view, job, error);
  return source->graph != NULL ? pn_analyse_graph(study, view, job, error) : NULL;
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  const Graph *graph = request;
  PnGraphSource source = {pn_study_get_space(study, job, error), .quotient = graph->quotient};
  if (source.space == NULL)
    return NULL;
  PnResult *result = graph->quotient ? analyse_quotient(study, &source, job, error)
                                     : analyse_view(study, graph->view, &source, job, error);
  if (result != NULL)
    pn_result_attach(result, SOURCE_KEY, g_memdup2(&source, sizeof source), g_free);
  return result;
}

static void draw(PnGraphView *view, const PnResult *result) {
  pn_graph_view_set_graph(view, pn_result_get_attached(result, SOURCE_KEY));
}

PnPane *pn_states_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {"states",
                                  sizeof(States),
                                  .order = "states classes graph",
                                  .button = N_("E_xplore"),
                                  .prefers_tables = TRUE,
                                  .adapt = adapt,
                                  .ask = ask,
                                  .run = run};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  States *states = pn_pane_get_data(pane);
  states->choice = pn_pane_add_choice(pane, _("Graph"), NULL);
  pn_pane_add_drawing(pane, "graph", _("Drawing"), draw);
  return pane;
}
