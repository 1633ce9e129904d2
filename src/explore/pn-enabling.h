/* pn_firing_list_enabled() on packed markings. A transition is looked at only if a chosen one of its input
 * places is marked, so the cost follows the tokens and not the size of the net. For one thread. */
#pragma once

#include "explore/pn-packing.h"
#include "semantics/pn-compiled.h"

typedef struct PnEnabling PnEnabling;

/* Borrows both. */
PnEnabling *pn_enabling_new(const PnCompiled *net, const PnPacking *packing);
void pn_enabling_free(PnEnabling *enabling);

/* How many are enabled, or -1 if a guard or a weight is undefined. Some of `tokens` is overwritten with the
 * marking. */
int pn_enabling_list(PnEnabling *enabling, const guint64 *key, gint32 *tokens, guint32 *enabled);

static inline void pn_enabling_unpack(const PnPacking *packing, PnIndices places, const guint64 *key,
                                      gint32 *tokens) {
  for (guint i = 0; i < places.n; i++)
    tokens[places.items[i]] = pn_bits_read(packing->bits[places.items[i]], key);
}
