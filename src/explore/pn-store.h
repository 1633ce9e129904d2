/* The markings found so far, packed, in the order of their numbers, with a hash index while the search
 * lasts. Any number of threads may look up at once, as long as none adds. */
#pragma once

#include "explore/pn-graph.h"
#include "explore/pn-packing.h"

typedef struct PnStore PnStore;

/* Takes the packing, and holds the initial state. */
PnStore *pn_store_new(PnPacking *packing, const gint32 *initial);
PnStore *pn_store_ref(PnStore *store);
void pn_store_unref(PnStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnStore, pn_store_unref)

guint32 pn_store_get_size(const PnStore *store);
const PnPacking *pn_store_get_packing(const PnStore *store);
/* Valid until the store changes. */
const guint64 *pn_store_get_key(const PnStore *store, guint32 state);
void pn_store_get_vector(const PnStore *store, guint32 state, gint32 *vector);

/* The numbers of `n` packed markings, or PN_NO_STATE. In bulk, so that their cache misses overlap. Lists in
 * `missing` the positions of those not found, and returns how many they are. */
guint pn_store_look_up(const PnStore *store, const guint64 *keys, guint n, guint32 *states, guint32 *missing);
/* Fills in the missing ones, adding in order those that are still new. Fails past the limit on markings. */
gboolean pn_store_add(PnStore *store, const guint64 *keys, const guint32 *missing, guint n_missing,
                      guint32 *states, PnJob *job, GError **error);

/* Packs everything anew so that `vector` fits. */
gboolean pn_store_widen(PnStore *store, const gint32 *vector, PnJob *job, GError **error);
void pn_store_drop_index(PnStore *store);
