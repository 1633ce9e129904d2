/* Why a search does not end. `rows` are those of the states expanded so far. */
#pragma once

#include "explore/pn-store.h"
#include "semantics/pn-compiled.h"

/* Looks, on the way to the newest and to the fullest marking, for a run that only adds tokens and can be
 * repeated for ever, and then fails with PN_ERROR_UNBOUNDED. Linear in the edges. */
gboolean pn_growth_check(const PnCompiled *net, const PnStore *store, PnGraphBuilder *builder,
                         GError **error);

/* Adds to a PN_ERROR_LIMIT which places hold the most tokens. */
void pn_growth_name_fullest(const PnCompiled *net, const PnStore *store, GError **error);
