#include "app/panes/pn-chain-choice.h"

#include <glib/gi18n.h>

GtkDropDown *pn_pane_add_chain_choice(PnPane *pane) {
  return pn_pane_add_choice(pane, _("Chain"), NULL);
}

/* In the order of PnChainKind, whose last two only discrete time has. */
void pn_chain_choice_adapt(GtkDropDown *choice, const PnNet *net) {
  gboolean continuous = pn_net_get_timing(net) == PN_TIMING_CONTINUOUS;
  const char *titles[] = {continuous ? _("In time") : _("Semi-Markov"), _("Embedded"),
                          continuous ? NULL : _("All steps"), C_("chain", "Visible"), NULL};
  pn_choice_set_items(choice, titles);
}

PnChainKind pn_chain_choice_get(GtkDropDown *choice) {
  return (PnChainKind)gtk_drop_down_get_selected(choice);
}
