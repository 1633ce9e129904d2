#include "algebra/pn-petri-box.h"

#include "base/pn-order.h"

#include <stdlib.h>
#include <string.h>

#define BYTES_OF_AN_ALLOCATION 32

PnBag *pn_petri_box_new_bag(PnPetriBox *box, guint64 n, PnTextRange range) {
  guint64 bytes = sizeof(PnBag) + n * sizeof(guint32);
  if (!pn_source_spend(box->source, bytes + BYTES_OF_AN_ALLOCATION, range))
    return NULL;
  PnBag *bag = g_malloc(bytes);
  bag->n = n;
  g_ptr_array_add(box->storage, bag);
  return bag;
}

void pn_bag_sort(PnBag *bag) {
  /* Most come in order already. */
  for (guint i = 1; i < bag->n; i++)
    if (bag->items[i - 1] > bag->items[i]) {
      qsort(bag->items, bag->n, sizeof *bag->items, pn_compare_uint32);
      return;
    }
}

guint pn_bag_hash(gconstpointer bag) {
  const PnBag *numbers = bag;
  guint64 hash = numbers->n;
  for (guint i = 0; i < numbers->n; i++) {
    hash = (hash ^ numbers->items[i]) * 0x9e3779b97f4a7c15u;
    hash ^= hash >> 32;
  }
  return (guint)hash;
}

gboolean pn_bag_equal(gconstpointer a, gconstpointer b) {
  const PnBag *left = a, *right = b;
  return left->n == right->n && memcmp(left->items, right->items, left->n * sizeof *left->items) == 0;
}
