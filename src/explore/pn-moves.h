/* The successor function on packed markings. What can happen in a marking depends only on the enabled
 * transitions, their values and the tokens they move and compete for, so pn-steps.h is asked once for each
 * such situation, and its answer is kept as additions to the packed words. */
#pragma once

#include "explore/pn-generator.h"

/* Borrows both. The packing may have slots past the places, which are left as they are. */
PnExpander *pn_moves_new(const PnCompiled *net, const PnPacking *packing);
