/* The panes that are made by hand. Any other analysis has a plain one. */
#pragma once

#include "analysis/pn-analyses.h"
#include "app/panes/pn-pane.h"

extern const PnPaneKind pn_states_pane, pn_transient_pane, pn_fluid_pane, pn_quotient_pane, pn_logic_pane,
    pn_sweep_pane, pn_simulation_pane;
