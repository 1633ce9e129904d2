/* Which transitions fire in the events of a chain's graph. The visible chain knows only labels, so there the
 * first transition of each label stands for all that share it. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"

typedef struct PnFirings PnFirings;

PnFirings *pn_firings_new(const PnNetChain *subject);
void pn_firings_free(PnFirings *firings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnFirings, pn_firings_free)

/* Valid until the next call. */
const guint32 *pn_firings_get(PnFirings *firings, guint32 event, guint *n_transitions);
/* Whether the events tell how often the transitions of a set fire together, or one by itself. */
gboolean pn_firings_can_count(const PnFirings *firings, const guint8 *counted);
gboolean pn_firings_can_tell(const PnFirings *firings, guint32 transition);
