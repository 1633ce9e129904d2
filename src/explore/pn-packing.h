/* How states, which are vectors of counts, are packed into 64-bit words. Each slot has a run of bits within
 * one word. */
#pragma once

#include <glib.h>

typedef struct {
  guint32 word;
  guint8 shift, width;
} PnBits;

typedef struct {
  guint n_slots, n_words;
  PnBits *bits;   /* by slot */
  guint8 *needed; /* by slot: the width asked for, to which spare bits were added */
} PnPacking;

/* Wide enough for that vector. */
PnPacking *pn_packing_new(guint n_slots, const gint32 *vector);
/* Wide enough for `vector` too. With `generous`, every slot becomes as wide as the widest that grows. */
PnPacking *pn_packing_new_wider(const PnPacking *packing, const gint32 *vector, gboolean generous);
void pn_packing_free(PnPacking *packing);

void pn_packing_pack(const PnPacking *packing, const gint32 *vector, guint64 *key);
void pn_packing_unpack(const PnPacking *packing, const guint64 *key, gint32 *vector);

/* The most that fit. */
static inline gint32 pn_bits_get_most(PnBits bits) {
  return (gint32)(((guint64)1 << bits.width) - 1);
}

static inline gint32 pn_bits_read(PnBits bits, const guint64 *key) {
  return (gint32)((key[bits.word] >> bits.shift) & (guint64)pn_bits_get_most(bits));
}
