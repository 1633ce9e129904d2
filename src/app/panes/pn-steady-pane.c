#include "analysis/chains/steady/pn-steady.h"
#include "app/panes/pn-chain-choice.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>

typedef struct {
  GtkDropDown *chain;
  GtkCheckButton *fractions;
} Steady;

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  pn_chain_choice_adapt(((Steady *)data)->chain, net);
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Steady *steady = data;
  PnSteadyRequest request = {
      {pn_chain_choice_get(steady->chain), gtk_check_button_get_active(steady->fractions)}, .plots = TRUE};
  return g_memdup2(&request, sizeof request);
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  return pn_steady_run(study, request, job, error);
}

PnPane *pn_steady_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {"steady",
                                  sizeof(Steady),
                                  .order = "distribution measures tokens token-distribution",
                                  .prefers_tables = TRUE,
                                  .adapt = adapt,
                                  .ask = ask,
                                  .run = run};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Steady *steady = pn_pane_get_data(pane);
  steady->chain = pn_pane_add_chain_choice(pane);
  steady->fractions = pn_pane_add_check(pane, _("Fractions"), FALSE);
  return pane;
}
