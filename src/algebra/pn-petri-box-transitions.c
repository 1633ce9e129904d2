/* Relabelling, restriction and synchronisation. */
#include "algebra/pn-petri-box.h"

#include <glib/gi18n.h>
#include <string.h>

#define CONJUGATE(action) ((action) ^ 1u)

/* The label is left out of the hash, so that relabelling can change it in place. */
static guint hash_transition(gconstpointer transition) {
  return pn_bag_hash(((const PnBoxTransition *)transition)->units);
}

static gboolean transitions_equal(gconstpointer a, gconstpointer b) {
  const PnBoxTransition *left = a, *right = b;
  return pn_bag_equal(left->units, right->units) && pn_bag_equal(left->label, right->label);
}

GHashTable *pn_petri_box_new_transition_set(void) {
  return g_hash_table_new(hash_transition, transitions_equal);
}

static gboolean append(PnPetriBox *box, PnBoxTransition transition, PnTextRange range) {
  if (box->transitions->len == PN_ALGEBRA_MAX_TRANSITIONS)
    return pn_source_exceed(box->source, range,
                            _("Synchronising makes too many transitions: the limit is %u."),
                            PN_ALGEBRA_MAX_TRANSITIONS);
  PnBoxTransition *stored = g_memdup2(&transition, sizeof transition);
  g_ptr_array_add(box->storage, stored);
  g_ptr_array_add(box->transitions, stored);
  if (stored->units->n > 1)
    g_hash_table_add(box->synchronised, stored);
  return pn_source_spend(box->source, 64, range);
}

static PnBag *store_bag(PnPetriBox *box, const guint32 *items, guint n, PnTextRange range) {
  PnBag *bag = pn_petri_box_new_bag(box, n, range);
  if (bag != NULL && n > 0) {
    memcpy(bag->items, items, n * sizeof *items);
    pn_bag_sort(bag);
  }
  return bag;
}

gboolean pn_petri_box_add_transition(PnPetriBox *box, guint32 unit, const PnSyntax *activity) {
  const GArray *actions = activity->actions;
  PnBoxTransition transition = {.immediate = activity->immediate};
  return (transition.units = store_bag(box, &unit, 1, activity->range)) != NULL &&
         (transition.label = store_bag(box, actions != NULL ? (const guint32 *)actions->data : NULL,
                                       actions != NULL ? actions->len : 0, activity->range)) != NULL &&
         append(box, transition, activity->range);
}

static gboolean holds(const PnBoxTransition *transition, PnAction action) {
  const PnBag *label = transition->label;
  for (guint i = 0; i < label->n && label->items[i] <= action; i++)
    if (label->items[i] == action)
      return TRUE;
  return FALSE;
}

static void restrict_action(PnPetriBox *box, PnAction action, guint first) {
  GPtrArray *transitions = box->transitions;
  guint n_kept = first;
  for (guint i = first; i < transitions->len; i++) {
    PnBoxTransition *transition = g_ptr_array_index(transitions, i);
    if (!holds(transition, action) && !holds(transition, CONJUGATE(action)))
      transitions->pdata[n_kept++] = transition;
    else if (transition->units->n > 1)
      g_hash_table_remove(box->synchronised, transition);
  }
  g_ptr_array_set_size(transitions, (gint)n_kept);
}

/* Notes that `key` goes with `value`. FALSE, with the other in *value, if it goes with another already. */
static gboolean associate(GHashTable *table, PnAction key, PnAction *value) {
  gpointer known;
  if (!g_hash_table_lookup_extended(table, GUINT_TO_POINTER(key), NULL, &known))
    return g_hash_table_insert(table, GUINT_TO_POINTER(key), GUINT_TO_POINTER(*value));
  gboolean same = GPOINTER_TO_UINT(known) == *value;
  *value = GPOINTER_TO_UINT(known);
  return same;
}

/* From each plain action that the relabelling names to its image. */
static GHashTable *read_images(PnSource *source, const PnSyntax *relabelling) {
  g_autoptr(GHashTable) images = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < relabelling->actions->len; i += 2) {
    PnAction from = pn_syntax_get_action(relabelling, i);
    PnAction image = pn_syntax_get_action(relabelling, i + 1) ^ (from % 2);
    if (!associate(images, from & ~1u, &image)) {
      g_autofree char *name = pn_source_spell_action(source, from & ~1u);
      pn_source_fail(source, relabelling->range, _("The action “%s” is relabelled twice."), name);
      return NULL;
    }
  }
  return g_steal_pointer(&images);
}

static gboolean relabel(PnPetriBox *box, const PnSyntax *relabelling, guint first) {
  g_autoptr(GHashTable) images = read_images(box->source, relabelling);
  g_autoptr(GHashTable) origins = g_hash_table_new(NULL, NULL);
  for (guint t = first; images != NULL && t < box->transitions->len; t++) {
    PnBag *label = ((PnBoxTransition *)g_ptr_array_index(box->transitions, t))->label;
    for (guint i = 0; i < label->n; i++) {
      PnAction plain = label->items[i] & ~1u, origin = plain;
      gpointer image;
      if (g_hash_table_lookup_extended(images, GUINT_TO_POINTER(plain), NULL, &image))
        label->items[i] = GPOINTER_TO_UINT(image) ^ (label->items[i] % 2);
      if (!associate(origins, label->items[i] & ~1u, &origin)) {
        g_autofree char *one = pn_source_spell_action(box->source, origin);
        g_autofree char *other = pn_source_spell_action(box->source, plain);
        return pn_source_fail(box->source, relabelling->range,
                              _("A relabelling must be one-to-one, but this one merges “%s” and “%s”."), one,
                              other);
      }
    }
    pn_bag_sort(label);
  }
  return images != NULL;
}

static gboolean are_disjoint(const PnBag *a, const PnBag *b) {
  for (guint i = 0, k = 0; i < a->n && k < b->n;) {
    if (a->items[i] == b->items[k])
      return FALSE;
    if (a->items[i] < b->items[k])
      i++;
    else
      k++;
  }
  return TRUE;
}

/* The sum of two bags, in `buffer`. */
static PnBag *add_bags(GArray *buffer, const PnBag *a, const PnBag *b) {
  g_array_set_size(buffer, 1 + a->n + b->n);
  PnBag *sum = (PnBag *)buffer->data;
  sum->n = a->n + b->n;
  for (guint i = 0, k = 0; i + k < sum->n;) {
    guint32 *next = &sum->items[i + k];
    *next = k == b->n || (i < a->n && a->items[i] < b->items[k]) ? a->items[i++] : b->items[k++];
  }
  return sum;
}

/* In a sorted label the last a stands just before the first ^a. */
static void cancel_pair(PnBag *label, PnAction plain) {
  guint i = 0;
  while (label->items[i + 1] <= plain)
    i++;
  label->n -= 2;
  memmove(label->items + i, label->items + i + 2, (label->n - i) * sizeof *label->items);
}

typedef struct {
  PnPetriBox *box;
  PnTextRange range;
  PnAction plain;
  GArray *units, *label; /* buffers */
} Synchroniser;

static gboolean pair(Synchroniser *sync, const PnBoxTransition *a, const PnBoxTransition *b) {
  PnPetriBox *box = sync->box;
  if (!pn_source_spend(box->source, a->units->n + b->units->n, sync->range))
    return FALSE;
  if (a->immediate != b->immediate || !are_disjoint(a->units, b->units))
    return TRUE;
  PnBoxTransition sum = {add_bags(sync->units, a->units, b->units), add_bags(sync->label, a->label, b->label),
                         a->immediate};
  cancel_pair(sum.label, sync->plain);
  if (!pn_source_spend(box->source, sum.units->n + sum.label->n, sync->range))
    return FALSE;
  if (g_hash_table_contains(box->synchronised, &sum))
    return TRUE;
  return (sum.units = store_bag(box, sum.units->items, sum.units->n, sync->range)) != NULL &&
         (sum.label = store_bag(box, sum.label->items, sum.label->n, sync->range)) != NULL &&
         append(box, sum, sync->range);
}

/* Whatever pairing makes is a tree over the transitions that were there before, and a tree can be grown leaf
 * by leaf. So a new transition is paired only with those, and never with another new one. */
static gboolean synchronise(PnPetriBox *box, const PnSyntax *operation, guint first) {
  g_autoptr(GArray) units = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autoptr(GArray) label = g_array_new(FALSE, FALSE, sizeof(guint32));
  Synchroniser sync = {box, operation->range, pn_syntax_get_action(operation, 0) & ~1u, units, label};
  g_autoptr(GPtrArray) with_plain = g_ptr_array_new();
  g_autoptr(GPtrArray) with_conjugate = g_ptr_array_new();
  GPtrArray *holders[] = {with_plain, with_conjugate};

  for (guint t = first, n_before = box->transitions->len; t < box->transitions->len; t++) {
    PnBoxTransition *transition = g_ptr_array_index(box->transitions, t);
    for (guint side = 0; side < 2; side++) {
      if (!holds(transition, sync.plain + side))
        continue;
      for (guint i = 0; i < holders[!side]->len; i++)
        if (!pair(&sync, transition, g_ptr_array_index(holders[!side], i)))
          return FALSE;
      if (t < n_before)
        g_ptr_array_add(holders[side], transition);
    }
  }
  return TRUE;
}

gboolean pn_petri_box_apply(PnPetriBox *box, const PnSyntax *operation, guint first) {
  guint64 steps = 16 * (guint64)operation->actions->len;
  for (guint t = first; t < box->transitions->len; t++)
    steps += 1 + ((const PnBoxTransition *)g_ptr_array_index(box->transitions, t))->label->n;
  if (operation->kind == PN_SYNTAX_RELABEL)
    return pn_source_spend(box->source, 4 * steps, operation->range) && relabel(box, operation, first);
  if (!pn_source_spend(box->source, steps, operation->range))
    return FALSE;
  if (operation->kind == PN_SYNTAX_SYNCHRONISE)
    return synchronise(box, operation, first);
  restrict_action(box, pn_syntax_get_action(operation, 0), first);
  return TRUE;
}
