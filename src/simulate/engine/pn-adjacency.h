/* Lists of numbers by key, in compressed rows. */
#pragma once

#include <glib.h>

/* The list of key k is items[first[k]] up to items[first[k + 1]]. */
typedef struct {
  guint32 *first, *items;
} PnAdjacency;

typedef struct {
  guint32 key, item;
} PnAdjacencyEntry;

/* From an array of PnAdjacencyEntry, in its order. An item that repeats the last of its key is dropped. */
void pn_adjacency_init(PnAdjacency *lists, guint n_keys, const GArray *entries);
void pn_adjacency_clear(PnAdjacency *lists);

static inline void pn_adjacency_add_entry(GArray *entries, guint32 key, guint32 item) {
  PnAdjacencyEntry entry = {key, item};
  g_array_append_val(entries, entry);
}
