#include "explore/pn-packing.h"

#include <string.h>

#define WIDEST 31

static PnPacking *allocate(guint n_slots) {
  PnPacking *packing = g_new0(PnPacking, 1);
  packing->n_slots = n_slots;
  packing->bits = g_new0(PnBits, n_slots + 1);
  packing->needed = g_new0(guint8, n_slots + 1);
  return packing;
}

/* A word's spare bits go to its narrowest slots, which are the likeliest to outgrow theirs. */
static void lay_out_word(PnPacking *packing, guint first, guint end, guint spare) {
  PnBits *bits = packing->bits;
  for (guint width = 1; width < WIDEST; width++)
    for (guint p = first; p < end && spare > 0; p++)
      if (bits[p].width == width) {
        bits[p].width++;
        spare--;
      }
  for (guint p = first, shift = 0; p < end; shift += bits[p++].width) {
    bits[p].word = packing->n_words;
    bits[p].shift = (guint8)shift;
  }
  packing->n_words++;
}

static PnPacking *lay_out(PnPacking *packing) {
  guint first = 0, spare = 64;
  for (guint p = 0; p < packing->n_slots; p++) {
    if (packing->needed[p] > spare) {
      lay_out_word(packing, first, p, spare);
      first = p;
      spare = 64;
    }
    packing->bits[p].width = packing->needed[p];
    spare -= packing->needed[p];
  }
  lay_out_word(packing, first, packing->n_slots, spare);
  return packing;
}

PnPacking *pn_packing_new(guint n_slots, const gint32 *vector) {
  PnPacking *packing = allocate(n_slots);
  for (guint p = 0; p < n_slots; p++)
    packing->needed[p] = (guint8)g_bit_storage(vector[p]);
  return lay_out(packing);
}

PnPacking *pn_packing_new_wider(const PnPacking *packing, const gint32 *vector, gboolean generous) {
  PnPacking *wider = allocate(packing->n_slots);
  guint widest = 0;
  for (guint p = 0; p < packing->n_slots; p++) {
    guint width = packing->bits[p].width;
    if (vector[p] > pn_bits_get_most(packing->bits[p])) {
      /* Half as wide again, so that a counter needs few repackings. */
      width = MIN(MAX(g_bit_storage(vector[p]), width + width / 2), WIDEST);
      widest = MAX(widest, width);
    } else {
      width = packing->needed[p];
    }
    wider->needed[p] = (guint8)MAX(width, g_bit_storage(vector[p]));
  }
  for (guint p = 0; p < packing->n_slots && generous; p++)
    wider->needed[p] = (guint8)MAX(wider->needed[p], widest);
  return lay_out(wider);
}

void pn_packing_free(PnPacking *packing) {
  if (packing == NULL)
    return;
  g_free(packing->bits);
  g_free(packing->needed);
  g_free(packing);
}

void pn_packing_pack(const PnPacking *packing, const gint32 *vector, guint64 *key) {
  memset(key, 0, packing->n_words * sizeof *key);
  for (guint p = 0; p < packing->n_slots; p++)
    key[packing->bits[p].word] |= (guint64)vector[p] << packing->bits[p].shift;
}

void pn_packing_unpack(const PnPacking *packing, const guint64 *key, gint32 *vector) {
  for (guint p = 0; p < packing->n_slots; p++)
    vector[p] = pn_bits_read(packing->bits[p], key);
}
