/* The measure term fluid_change(q, n). */
#pragma once

#include "analysis/chains/pn-net-chain.h"

/* Firings times edges. */
#define PN_MAX_FLUID_CHANGE_WORK 2e10

/* Immediate firings count among the n, and a run that dies sooner keeps what it has. `endless` is to be added
 * to `change`: it is 0, or infinite or NAN if a run may end in a dead marking that has a drift. */
gboolean pn_fluid_change_find(const PnNetChain *subject, guint place, guint n_firings, PnScalar change,
                              double *endless, PnJob *job, GError **error);
