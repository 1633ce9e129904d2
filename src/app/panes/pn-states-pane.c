/* The reachability graph, its views and its quotient. */
#include "analysis/equivalence/pn-quotient.h"
#include "analysis/graph/pn-graph-analysis.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>

typedef struct {
  GtkDropDown *choice;
} States;

static void offer_graphs(const PnNet *net, GStrvBuilder *choices) {
  g_strv_builder_add_many(choices, "raw", C_("graph", "Raw"), NULL);
  if (pn_net_get_timing(net) != PN_TIMING_CONTINUOUS)
    g_strv_builder_add_many(choices, "visible", C_("graph", "Visible"), "interleaving",
                            C_("graph", "Interleaving"), NULL);
  else if (pn_net_count(net, PN_KIND_IMMEDIATE) > 0)
    g_strv_builder_add_many(choices, "tangible", C_("graph", "Tangible"), NULL);
  g_strv_builder_add_many(choices, "quotient", C_("graph", "Quotient"), NULL);
}

static gboolean ask(const PnNet *net, PnRequest **request, gpointer data, GError **error) {
  const char *graph = pn_choice_get_word(((States *)data)->choice);
  if (!g_str_equal(graph, "quotient"))
    return pn_request_set(*request, "view", graph, _("Graph"), error);
  pn_request_free(*request);
  *request = pn_request_new(&pn_quotient_class, 0);
  return TRUE;
}

static void draw(PnGraphView *view, const PnResult *result) {
  const PnQuotient *quotient = pn_quotient_of_result(result);
  PnSpace *space;
  PnGraph *graph = pn_graph_of_result(result, &space);
  pn_graph_view_set_graph(view, quotient != NULL
                                    ? &(PnGraphSource){quotient->space, quotient->graph, .quotient = TRUE}
                                    : &(PnGraphSource){space, graph});
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  ((States *)data)->choice =
      pn_controls_add_bound(controls, NULL, pn_controls_new_choice(controls, _("Graph"), offer_graphs));
  pn_pane_add_drawing(pane, "graph", _("Drawing"), draw);
}

const PnPaneKind pn_states_pane = {&pn_graph_class, "states", sizeof(States), build, .ask = ask};
