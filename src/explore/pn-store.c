#include "explore/pn-store.h"

#include "base/pn-error.h"
#include "base/pn-memory.h"

#include <glib/gi18n.h>
#include <string.h>

#define FIRST_INDEX_BITS 8
/* A bucket has 32 bits, and the markings that pass the limit must still fit. */
#define MOST_STATES 2000000000u
/* How many markings are in flight between one prefetch and the next use. */
#define WINDOW 64
#define BETWEEN_CHECKS 65536

/* The index is open-addressed and at most half full. A bucket holds a state's number plus 1 in its low
 * `index_bits` bits, and in the rest some bits of the hash, which spare most probes a look at the marking. */
struct PnStore {
  PnPacking *packing;
  guint64 *keys;
  guint32 size, room;
  guint32 *buckets;
  guint index_bits;
  guint64 repacked;
};

#define INLINE static inline __attribute__((always_inline))

INLINE guint64 hash_key(const guint64 *key, guint n_words) {
  guint64 hash = 0;
  for (guint w = 0; w < n_words; w++) {
    hash = (hash ^ key[w]) * 0x9e3779b97f4a7c15u;
    hash ^= hash >> 32;
  }
  return hash * 0xd6e8feb86659fd93u;
}

INLINE gboolean keys_equal(const guint64 *a, const guint64 *b, guint n_words) {
  guint64 difference = 0;
  for (guint w = 0; w < n_words; w++)
    difference |= a[w] ^ b[w];
  return difference == 0;
}

INLINE guint32 index_mask(const PnStore *store) {
  return (guint32)(((guint64)1 << store->index_bits) - 1);
}

INLINE guint32 home_of(const PnStore *store, guint64 hash) {
  return (guint32)(hash >> (64 - store->index_bits));
}

INLINE guint32 tag_of(const PnStore *store, guint64 hash) {
  return (guint32)hash & ~index_mask(store);
}

/* The bucket that holds the marking, or else the empty one where it belongs. */
INLINE guint32 *probe(const PnStore *store, const guint64 *key, guint64 hash, guint n_words) {
  guint32 mask = index_mask(store), tag = tag_of(store, hash);
  for (guint32 at = home_of(store, hash);; at = (at + 1) & mask) {
    guint32 bucket = store->buckets[at];
    if (bucket == 0 || ((bucket & ~mask) == tag &&
                        keys_equal(store->keys + (gsize)((bucket & mask) - 1) * n_words, key, n_words)))
      return &store->buckets[at];
  }
}

static gboolean build_index(PnStore *store, guint bits, PnJob *job, GError **error) {
  pn_store_drop_index(store);
  gsize bytes = sizeof(guint32) << bits;
  if (bits > 16 && !pn_job_reserve(job, (double)bytes, _("the markings"), error))
    return FALSE;
  store->buckets = pn_block_new(bytes);
  store->index_bits = bits;
  guint n_words = store->packing->n_words;
  guint32 mask = index_mask(store);
  guint64 hashes[WINDOW];
  for (guint32 first = 0; first < store->size; first += WINDOW) {
    guint n = MIN(WINDOW, store->size - first);
    for (guint i = 0; i < n; i++) {
      hashes[i] = hash_key(pn_store_get_key(store, first + i), n_words);
      __builtin_prefetch(&store->buckets[home_of(store, hashes[i])], 1);
    }
    for (guint i = 0; i < n; i++) {
      guint32 at = home_of(store, hashes[i]);
      while (store->buckets[at] != 0)
        at = (at + 1) & mask;
      store->buckets[at] = tag_of(store, hashes[i]) | (first + i + 1);
    }
    if (first % BETWEEN_CHECKS == 0 && !pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

static gsize key_bytes(const PnPacking *packing, gsize n_states) {
  return n_states * packing->n_words * sizeof(guint64);
}

PnStore *pn_store_new(PnPacking *packing, const gint32 *initial) {
  PnStore *store = g_atomic_rc_box_new0(PnStore);
  store->packing = packing;
  store->size = store->room = 1;
  store->keys = pn_block_new(key_bytes(store->packing, 1));
  pn_packing_pack(store->packing, initial, store->keys);
  build_index(store, FIRST_INDEX_BITS, NULL, NULL);
  return store;
}

PnStore *pn_store_ref(PnStore *store) {
  return g_atomic_rc_box_acquire(store);
}

static void store_clear(gpointer data) {
  PnStore *store = data;
  pn_packing_free(store->packing);
  pn_block_free(store->keys);
  pn_block_free(store->buckets);
}

void pn_store_unref(PnStore *store) {
  if (store != NULL)
    g_atomic_rc_box_release_full(store, store_clear);
}

guint32 pn_store_get_size(const PnStore *store) {
  return store->size;
}

const PnPacking *pn_store_get_packing(const PnStore *store) {
  return store->packing;
}

const guint64 *pn_store_get_key(const PnStore *store, guint32 state) {
  return store->keys + (gsize)state * store->packing->n_words;
}

void pn_store_get_vector(const PnStore *store, guint32 state, gint32 *vector) {
  pn_packing_unpack(store->packing, pn_store_get_key(store, state), vector);
}

/* Returns the hash. */
INLINE guint64 prefetch_bucket(const PnStore *store, const guint64 *key, guint n_words) {
  guint64 hash = hash_key(key, n_words);
  __builtin_prefetch(&store->buckets[home_of(store, hash)]);
  return hash;
}

/* A marking's bucket is prefetched a window ahead of its probe, and the key in that bucket half a window
 * ahead.
 */
INLINE guint look_up(const PnStore *store, const guint64 *keys, guint n, guint32 *states, guint32 *missing,
                     guint n_words) {
  guint32 mask = index_mask(store);
  guint64 hashes[WINDOW];
  guint n_missing = 0;
  for (guint i = 0; i < MIN(n, WINDOW); i++)
    hashes[i] = prefetch_bucket(store, keys + (gsize)i * n_words, n_words);
  for (guint i = 0; i < n; i++) {
    if (i + WINDOW / 2 < n) {
      guint32 bucket = store->buckets[home_of(store, hashes[(i + WINDOW / 2) % WINDOW])] & mask;
      __builtin_prefetch(store->keys + (gsize)(bucket - (bucket != 0)) * n_words);
    }
    states[i] = (*probe(store, keys + (gsize)i * n_words, hashes[i % WINDOW], n_words) & mask) - 1;
    missing[n_missing] = i;
    n_missing += states[i] == PN_NO_STATE;
    if (i + WINDOW < n)
      hashes[i % WINDOW] = prefetch_bucket(store, keys + (gsize)(i + WINDOW) * n_words, n_words);
  }
  return n_missing;
}

guint pn_store_look_up(const PnStore *store, const guint64 *keys, guint n, guint32 *states,
                       guint32 *missing) {
  guint n_words = store->packing->n_words;
  return n_words == 1 ? look_up(store, keys, n, states, missing, 1)
                      : look_up(store, keys, n, states, missing, n_words);
}

static gboolean make_room(PnStore *store, guint more, PnJob *job, GError **error) {
  guint64 size = (guint64)store->size + more;
  if (size > store->room) {
    store->room = (guint32)MIN(pn_block_grow(size), G_MAXINT32);
    store->keys = pn_block_resize(store->keys, key_bytes(store->packing, store->room));
  }
  guint bits = g_bit_storage(size) + 1;
  return bits <= store->index_bits || build_index(store, bits, job, error);
}

INLINE void add(PnStore *store, const guint64 *keys, const guint32 *missing, guint n_missing, guint32 *states,
                guint n_words) {
  for (guint i = 0; i < n_missing; i++) {
    if (i + WINDOW / 4 < n_missing)
      __builtin_prefetch(
          &store->buckets[home_of(store, hash_key(keys + (gsize)missing[i + WINDOW / 4] * n_words, n_words))],
          1);
    const guint64 *key = keys + (gsize)missing[i] * n_words;
    guint64 hash = hash_key(key, n_words);
    guint32 *bucket = probe(store, key, hash, n_words);
    if (*bucket == 0) {
      memcpy(store->keys + (gsize)store->size * n_words, key, n_words * sizeof *key);
      *bucket = tag_of(store, hash) | ++store->size;
    }
    states[missing[i]] = (*bucket & index_mask(store)) - 1;
  }
}

gboolean pn_store_add(PnStore *store, const guint64 *keys, const guint32 *missing, guint n_missing,
                      guint32 *states, PnJob *job, GError **error) {
  if (!make_room(store, n_missing, job, error))
    return FALSE;
  if (store->packing->n_words == 1)
    add(store, keys, missing, n_missing, states, 1);
  else
    add(store, keys, missing, n_missing, states, store->packing->n_words);
  guint limit = (guint)MIN(pn_job_get_max_states(job), MOST_STATES);
  return store->size <= limit || pn_fail(error, PN_ERROR_LIMIT,
                                         ngettext("There are more than the limit of %u marking.",
                                                  "There are more than the limit of %u markings.", limit),
                                         limit);
}

/* Raises each of `vector` to as many bits as its slot has needed so far. The markings are or-ed together, so
 * the counts themselves may never have occurred. */
static void cover_used_bits(const PnStore *store, gint32 *vector) {
  const PnPacking *packing = store->packing;
  g_autofree guint64 *seen = g_new0(guint64, packing->n_words);
  for (guint32 state = 0; state < store->size; state++)
    for (guint w = 0; w < packing->n_words; w++)
      seen[w] |= pn_store_get_key(store, state)[w];
  for (guint p = 0; p < packing->n_slots; p++)
    vector[p] = MAX(vector[p], pn_bits_read(packing->bits[p], seen));
}

gboolean pn_store_widen(PnStore *store, const gint32 *vector, PnJob *job, GError **error) {
  g_autofree gint32 *scratch = g_memdup2(vector, store->packing->n_slots * sizeof *vector);
  cover_used_bits(store, scratch);
  /* Where slot after slot outgrows its bits late in a large search, memory is traded for time. */
  store->repacked += store->size;
  gboolean generous = store->repacked > 8 * (guint64)store->size + 1000000;
  PnPacking *wider = pn_packing_new_wider(store->packing, scratch, generous);
  gboolean going = pn_job_reserve(job, (double)key_bytes(wider, store->size), _("the markings"), error);
  guint64 *keys = going ? pn_block_new(key_bytes(wider, store->room)) : NULL;
  for (guint32 state = 0; going && state < store->size; state++) {
    pn_store_get_vector(store, state, scratch);
    pn_packing_pack(wider, scratch, keys + (gsize)state * wider->n_words);
    going = state % 1024 != 0 || pn_job_check(job, error);
  }
  pn_block_free(going ? store->keys : keys);
  pn_packing_free(going ? store->packing : wider);
  if (!going)
    return FALSE;
  store->keys = keys;
  store->packing = wider;
  return build_index(store, store->index_bits, job, error);
}

void pn_store_drop_index(PnStore *store) {
  g_clear_pointer(&store->buckets, pn_block_free);
}
