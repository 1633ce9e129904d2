#include "explore/pn-enabling.h"

#define NO_PLACE G_MAXUINT32

/* A PnBound on packed words. */
typedef struct {
  guint64 mask, least, span; /* shifted to the place's bits */
  guint32 word;
} Range;

typedef struct {
  guint32 transition, priority;
  guint32 first_range, end_range;
  guint32 trigger;    /* a place, or NO_PLACE */
  const PnRule *rest; /* NULL if the ranges settle it */
} Candidate;

/* Some bits of a set of candidates. */
typedef struct {
  guint64 bits;
  guint32 word;
} Part;

/* What a set bit of a marking means. */
typedef struct {
  guint64 others; /* the bits of the word that are not its place's */
  guint32 first_part, end_part;
} Trigger;

struct PnEnabling {
  const PnPacking *packing;
  Candidate *candidates; /* by falling priority */
  GArray *ranges, *parts;
  Trigger *triggers;     /* by bit of the marking */
  guint64 *trigger_bits; /* by word of the marking */
  guint n_set_words;
  guint64 *always, *open; /* sets of candidates; `open` is empty between calls */
};

/* FALSE if no marking of this packing can meet them. That the trigger is marked is known already. */
static gboolean add_ranges(PnEnabling *enabling, const PnRule *rule, guint32 trigger) {
  for (const PnBound *bound = rule->bounds; bound < rule->bounds + rule->n_bounds; bound++) {
    PnBits bits = enabling->packing->bits[bound->place];
    guint64 fits = pn_bits_get_most(bits), least = bound->least, most = MIN(least + bound->span, fits);
    if (least > most)
      return FALSE;
    Range range = {fits << bits.shift, least << bits.shift, (most - least) << bits.shift, bits.word};
    if (least > (bound->place == trigger) || most < fits)
      g_array_append_val(enabling->ranges, range);
  }
  return TRUE;
}

/* The input least likely to be marked: one that starts empty, and then one that few others take from. */
static guint32 choose_trigger(const PnCompiled *net, const PnRule *t, const guint *takers) {
  guint32 best = NO_PLACE;
  guint64 lowest = G_MAXUINT64;
  for (guint i = 0; i < t->transfer.inputs.n; i++) {
    guint32 place = t->transfer.inputs.items[i].place;
    guint64 score = (guint64)(net->initial[place] > 0) << 32 | takers[place];
    if (score < lowest) {
      lowest = score;
      best = place;
    }
  }
  return best;
}

static int compare_candidates(const void *a, const void *b) {
  const Candidate *left = a, *right = b;
  if (left->priority != right->priority)
    return left->priority > right->priority ? -1 : 1;
  return left->transition < right->transition ? -1 : 1;
}

static guint list_candidates(PnEnabling *enabling, const PnCompiled *net) {
  g_autofree guint *takers = g_new0(guint, net->n_places + 1);
  for (guint t = 0; t < net->n_transitions; t++)
    for (guint i = 0; i < net->transitions[t].transfer.inputs.n; i++)
      takers[net->transitions[t].transfer.inputs.items[i].place]++;
  guint n = 0;
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *transition = &net->transitions[t];
    guint32 trigger = choose_trigger(net, transition, takers), first = enabling->ranges->len;
    if (add_ranges(enabling, transition, trigger))
      enabling->candidates[n++] =
          (Candidate){t,       transition->priority,
                      first,   enabling->ranges->len,
                      trigger, pn_rule_is_bounds_only(transition) ? NULL : transition};
  }
  qsort(enabling->candidates, n, sizeof(Candidate), compare_candidates);
  return n;
}

static void link_triggers(PnEnabling *enabling, guint n_candidates) {
  const PnPacking *packing = enabling->packing;
  g_autofree guint *head = g_new0(guint, packing->n_slots + 1); /* lists of candidates, each plus 1 */
  g_autofree guint *next = g_new0(guint, n_candidates + 1);
  for (guint c = n_candidates; c-- > 0;) {
    guint32 place = enabling->candidates[c].trigger;
    if (place == NO_PLACE) {
      enabling->always[c / 64] |= (guint64)1 << c % 64;
      continue;
    }
    next[c] = head[place];
    head[place] = c + 1;
  }
  for (guint p = 0; p < packing->n_slots; p++) {
    GArray *parts = enabling->parts;
    guint first = parts->len;
    for (guint link = head[p]; link > 0; link = next[link - 1]) {
      Part part = {0, (link - 1) / 64};
      if (parts->len == first || g_array_index(parts, Part, parts->len - 1).word != part.word)
        g_array_append_val(parts, part);
      g_array_index(parts, Part, parts->len - 1).bits |= (guint64)1 << (link - 1) % 64;
    }
    PnBits bits = packing->bits[p];
    guint64 mask = (guint64)pn_bits_get_most(bits) << bits.shift;
    for (guint bit = 0; bit < bits.width; bit++)
      enabling->triggers[bits.word * 64 + bits.shift + bit] = (Trigger){~mask, first, parts->len};
    if (head[p] > 0)
      enabling->trigger_bits[bits.word] |= mask;
  }
}

PnEnabling *pn_enabling_new(const PnCompiled *net, const PnPacking *packing) {
  PnEnabling *enabling = g_new0(PnEnabling, 1);
  enabling->packing = packing;
  enabling->candidates = g_new(Candidate, net->n_transitions + 1);
  enabling->ranges = g_array_sized_new(FALSE, FALSE, sizeof(Range), 1);
  enabling->parts = g_array_sized_new(FALSE, FALSE, sizeof(Part), 1);
  enabling->triggers = g_new0(Trigger, packing->n_words * 64);
  enabling->trigger_bits = g_new0(guint64, packing->n_words);
  enabling->n_set_words = net->n_transitions / 64 + 1;
  enabling->always = g_new0(guint64, enabling->n_set_words);
  enabling->open = g_new0(guint64, enabling->n_set_words + 8); /* a cache line from other threads' data */
  link_triggers(enabling, list_candidates(enabling, net));
  return enabling;
}

void pn_enabling_free(PnEnabling *enabling) {
  if (enabling == NULL)
    return;
  g_free(enabling->candidates);
  g_array_unref(enabling->ranges);
  g_array_unref(enabling->parts);
  g_free(enabling->triggers);
  g_free(enabling->trigger_bits);
  g_free(enabling->always);
  g_free(enabling->open);
  g_free(enabling);
}

static void open_candidates(PnEnabling *enabling, const guint64 *key) {
  const Part *parts = (const Part *)(void *)enabling->parts->data;
  for (guint w = 0; w < enabling->packing->n_words; w++)
    for (guint64 marked = key[w] & enabling->trigger_bits[w]; marked != 0;) {
      const Trigger *trigger = &enabling->triggers[w * 64 + __builtin_ctzll(marked)];
      marked &= trigger->others;
      for (guint i = trigger->first_part; i < trigger->end_part; i++)
        enabling->open[parts[i].word] |= parts[i].bits;
    }
}

/* Rule by rule, until that has cost as much as the whole marking. */
static inline void unpack_reads(const PnEnabling *enabling, const PnRule *rule, const guint64 *key,
                                gint32 *tokens, guint *n_unpacked) {
  if (*n_unpacked > enabling->packing->n_slots)
    return;
  if ((*n_unpacked += rule->rest_reads.n) > enabling->packing->n_slots)
    pn_packing_unpack(enabling->packing, key, tokens);
  else
    pn_enabling_unpack(enabling->packing, rule->rest_reads, key, tokens);
}

int pn_enabling_list(PnEnabling *enabling, const guint64 *key, gint32 *tokens, guint32 *enabled) {
  const Range *ranges = (const Range *)(void *)enabling->ranges->data;
  guint32 lowest = 0;
  int n = 0;
  guint n_unpacked = 0;
  gboolean defined = TRUE;
  open_candidates(enabling, key);
  for (guint w = 0; w < enabling->n_set_words; w++) {
    guint64 open = enabling->open[w] | enabling->always[w];
    enabling->open[w] = 0;
    for (; open != 0; open &= open - 1) {
      const Candidate *candidate = &enabling->candidates[w * 64 + __builtin_ctzll(open)];
      if (candidate->priority < lowest)
        break;
      gboolean able = TRUE;
      for (const Range *range = ranges + candidate->first_range; range < ranges + candidate->end_range;
           range++)
        able &= (key[range->word] & range->mask) - range->least <= range->span;
      if (candidate->rest != NULL && able) {
        unpack_reads(enabling, candidate->rest, key, tokens, &n_unpacked);
        PnAbility ability = pn_rule_test_rest(candidate->rest, tokens);
        defined &= ability != PN_ABLE_IF_DEFINED;
        able = ability != PN_UNABLE;
      }
      enabled[n] = candidate->transition;
      n += able;
      lowest = able ? candidate->priority : lowest;
    }
  }
  return defined ? n : -1;
}
