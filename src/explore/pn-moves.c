#include "explore/pn-moves.h"

#include "explore/pn-enabling.h"
#include "semantics/pn-firing.h"
#include "semantics/pn-steps.h"

#include <string.h>

#define N_RECENT 1024
#define ALLOCATION_OVERHEAD 96
/* A batch that meets far more edges than expected ends early. */
#define MOST_BATCH_WORDS 65536

typedef struct {
  guint64 add, take;
  guint64 tops; /* the top bits of the places that gain: a carry out of one is an overflow */
  guint32 word;
} Change;

typedef struct {
  PnEvent event;
  gboolean too_large; /* it adds more tokens than some place has bits for */
  guint32 n_changes;
  Change changes[];
} Move;

/* The numbers that settle a list of moves, and that list. */
typedef struct {
  guint hash, n_facts, n_moves;
  const gint64 *facts;
  Move **moves;
} Situation;

typedef struct {
  PnExpander expander;
  const PnCompiled *net;
  const PnPacking *packing;
  PnEnabling *enabling;
  PnSteps *steps;
  GHashTable *situations;
  const Situation *recent[N_RECENT]; /* by hash, in front of the table */
  Move **fixed;                      /* by transition, for one whose rate and arcs never change */
  gboolean *varies;                  /* by transition: whether its value or weight reads the marking */
  gint64 *demand;                    /* by place, of all transitions */

  gint32 *tokens;
  PnTransfer *transfers;
  gint64 *effect; /* by place; all 0 between uses */
  guint32 *enabled;
  Move **found;
  gint64 *facts;
  guint n_facts;
} Moves;

static guint situation_hash(gconstpointer situation) {
  return ((const Situation *)situation)->hash;
}

static gboolean situation_equal(gconstpointer left, gconstpointer right) {
  const Situation *a = left, *b = right;
  if (a->hash != b->hash || a->n_facts != b->n_facts)
    return FALSE;
  gint64 difference = 0;
  for (guint i = 0; i < a->n_facts; i++)
    difference |= a->facts[i] ^ b->facts[i];
  return difference == 0;
}

static void situation_free(gpointer data) {
  Situation *situation = data;
  for (guint i = 0; i < situation->n_moves; i++) {
    mpq_clear(situation->moves[i]->event.weight);
    g_free(situation->moves[i]);
  }
  g_free(situation);
}

static void add_change(Move *move, PnBits bits, gint64 effect) {
  Change *change = move->changes;
  while (change < move->changes + move->n_changes && change->word != bits.word)
    change++;
  if (change == move->changes + move->n_changes)
    move->changes[move->n_changes++] = (Change){.word = bits.word};
  if (effect > pn_bits_get_most(bits)) {
    move->too_large = TRUE;
  } else if (effect > 0) {
    change->add |= (guint64)effect << bits.shift;
    change->tops |= (guint64)1 << (bits.shift + bits.width - 1);
  } else {
    change->take |= (guint64)-effect << bits.shift;
  }
}

static Move *move_new(Moves *moves, const guint32 *transitions, guint n_transitions, mpq_srcptr weight) {
  guint most_changes = 0;
  for (guint i = 0; i < n_transitions; i++) {
    const PnIncidences *effect = &moves->transfers[transitions[i]].effect;
    most_changes = MIN(most_changes + effect->n, moves->packing->n_words);
    for (guint k = 0; k < effect->n; k++)
      moves->effect[effect->items[k].place] += effect->items[k].weight;
  }
  gsize bytes = sizeof(Move) + most_changes * sizeof(Change) + n_transitions * sizeof(guint32);
  Move *move = g_malloc0(bytes);
  guint32 *kept = (guint32 *)&move->changes[most_changes];
  move->event = (PnEvent){PN_NO_EVENT, PN_NO_EVENT, n_transitions, kept};
  mpq_init(move->event.weight);
  mpq_set(move->event.weight, weight);
  for (guint i = 0; i < n_transitions; i++) {
    const PnIncidences *effect = &moves->transfers[kept[i] = transitions[i]].effect;
    for (guint k = 0; k < effect->n; k++) {
      guint32 place = effect->items[k].place;
      if (moves->effect[place] != 0)
        add_change(move, moves->packing->bits[place], moves->effect[place]);
      moves->effect[place] = 0;
    }
  }
  moves->expander.bytes += bytes + ALLOCATION_OVERHEAD + 2 * mpz_size(mpq_denref(weight)) * sizeof(mp_limb_t);
  return move;
}

/* A program's value, or where that is no small fraction, what it reads. */
static void add_program_facts(Moves *moves, const PnProgram *program, const guint64 *key) {
  PnIndices reads = pn_program_get_places(program);
  pn_enabling_unpack(moves->packing, reads, key, moves->tokens);
  PnFraction value = pn_program_run_small(program, moves->tokens);
  moves->facts[moves->n_facts++] = value.denominator;
  if (value.denominator != 0)
    moves->facts[moves->n_facts++] = value.numerator;
  for (guint i = 0; value.denominator == 0 && i < reads.n; i++)
    moves->facts[moves->n_facts++] = moves->tokens[reads.items[i]];
}

static void add_incidence_facts(Moves *moves, const PnIncidences *incidences) {
  moves->facts[moves->n_facts++] = incidences->n;
  for (const PnIncidence *item = incidences->items; item < incidences->items + incidences->n; item++)
    moves->facts[moves->n_facts++] = (gint64)item->place << 32 | (guint32)item->weight;
}

static void add_facts(Moves *moves, guint32 t, const guint64 *key) {
  const PnRule *rule = &moves->net->transitions[t];
  PnTransfer *transfer = &moves->transfers[t];
  moves->facts[moves->n_facts++] = t;
  if (moves->varies[t])
    add_program_facts(moves, rule->value.program, key);
  if (moves->varies[t] && rule->weight.program != NULL)
    add_program_facts(moves, rule->weight.program, key);
  if (rule->arcs_vary) {
    pn_enabling_unpack(moves->packing, rule->rest_reads, key, moves->tokens);
    pn_rule_weigh(rule, moves->tokens, transfer);
    add_incidence_facts(moves, &transfer->inputs);
    add_incidence_facts(moves, &transfer->outputs);
  }
  if (moves->net->timing == PN_TIMING_CONTINUOUS && rule->servers == 1)
    return;
  for (guint i = 0; i < transfer->inputs.n; i++) {
    guint32 place = transfer->inputs.items[i].place;
    moves->tokens[place] = pn_bits_read(moves->packing->bits[place], key);
    if (moves->net->timing != PN_TIMING_CONTINUOUS)
      moves->facts[moves->n_facts++] = MIN(moves->tokens[place], moves->demand[place]);
  }
  if (rule->servers != 1)
    moves->facts[moves->n_facts++] = pn_rule_count_servers(rule, &transfer->inputs, moves->tokens);
}

/* The known situation with the present facts, or NULL. */
static const Situation *recall(Moves *moves, Situation *sought) {
  guint64 hash = 0;
  for (guint i = 0; i < moves->n_facts; i++)
    hash = (hash + (hash >> 32) + (guint64)moves->facts[i] + 1) * 0x9e3779b97f4a7c15u;
  *sought = (Situation){(guint)(hash >> 32), moves->n_facts, 0, moves->facts, NULL};
  const Situation **recent = &moves->recent[sought->hash % N_RECENT];
  if (*recent == NULL || !situation_equal(*recent, sought))
    *recent = g_hash_table_lookup(moves->situations, sought);
  return *recent;
}

/* The caller fills in the moves. */
static Situation *remember(Moves *moves, const Situation *sought, guint n_moves) {
  gsize bytes = sizeof(Situation) + sought->n_facts * sizeof(gint64) + n_moves * sizeof(Move *);
  Situation *situation = g_malloc(bytes);
  gint64 *facts = memcpy(situation + 1, sought->facts, sought->n_facts * sizeof(gint64));
  *situation = (Situation){sought->hash, sought->n_facts, n_moves, facts, (Move **)(facts + sought->n_facts)};
  g_hash_table_add(moves->situations, situation);
  moves->expander.bytes += bytes + ALLOCATION_OVERHEAD;
  return situation;
}

/* In a tangible marking in continuous time each transition is a situation of its own. */
static const Situation *find_firing(Moves *moves, guint32 t, const guint64 *key, GError **error) {
  Situation sought;
  moves->n_facts = 0;
  add_facts(moves, t, key);
  const Situation *known = recall(moves, &sought);
  if (known != NULL)
    return known;

  const PnRule *rule = &moves->net->transitions[t];
  g_auto(PnRational) rate = pn_rational_zero();
  pn_packing_unpack(moves->packing, key, moves->tokens);
  if (!pn_firing_get_exact_value(moves->net, t, moves->tokens, &rate, error))
    return NULL;
  Situation *situation = remember(moves, &sought, mpq_sgn(&rate));
  if (situation->n_moves > 0)
    situation->moves[0] = move_new(moves, &t, 1, &rate);
  if (situation->n_moves > 0 && !moves->varies[t] && !rule->arcs_vary && rule->servers == 1)
    moves->fixed[t] = situation->moves[0];
  return situation;
}

static const Situation *find_steps(Moves *moves, int n_enabled, const guint64 *key, PnJob *job,
                                   GError **error) {
  Situation sought;
  moves->n_facts = 0;
  for (int i = 0; i < n_enabled; i++)
    add_facts(moves, moves->enabled[i], key);
  const Situation *known = recall(moves, &sought);
  if (known != NULL && n_enabled >= 0)
    return known;

  pn_packing_unpack(moves->packing, key, moves->tokens);
  if (!pn_steps_find(moves->steps, moves->tokens, job, error))
    return NULL;
  Situation *situation = remember(moves, &sought, pn_steps_get_count(moves->steps));
  for (guint i = 0; i < situation->n_moves; i++) {
    guint n_transitions;
    const guint32 *transitions = pn_steps_get_transitions(moves->steps, i, &n_transitions);
    situation->moves[i] = move_new(moves, transitions, n_transitions, pn_steps_get_weight(moves->steps, i));
  }
  return situation;
}

/* In the order of pn_steps_find(); NULL on failure. The list is valid until the next call. */
static inline Move *const *find_moves(Moves *moves, const guint64 *key, guint *n_moves, PnStateFlags *flags,
                                      PnJob *job, GError **error) {
  const PnCompiled *net = moves->net;
  int n_enabled = pn_enabling_list(moves->enabling, key, moves->tokens, moves->enabled);
  gboolean vanishing =
      net->has_immediates && n_enabled > 0 && net->transitions[moves->enabled[0]].priority > 0;

  /* An undefined guard or weight goes this way too, for pn_steps_find() to word the error. */
  if (vanishing || n_enabled < 0 || net->timing != PN_TIMING_CONTINUOUS) {
    const Situation *situation = find_steps(moves, n_enabled, key, job, error);
    if (situation == NULL)
      return NULL;
    *flags = vanishing ? PN_STATE_VANISHING : n_enabled == 0 ? PN_STATE_DEAD : 0;
    *n_moves = situation->n_moves;
    return situation->moves;
  }

  guint n = 0;
  for (int i = 0; i < n_enabled; i++) {
    Move *move = moves->fixed[moves->enabled[i]];
    if (move == NULL) {
      const Situation *situation = find_firing(moves, moves->enabled[i], key, error);
      if (situation == NULL)
        return NULL;
      if (situation->n_moves == 0)
        continue;
      move = situation->moves[0];
    }
    moves->found[n++] = move;
  }
  *flags = n == 0 ? PN_STATE_DEAD : 0;
  *n_moves = n;
  return moves->found;
}

/* FALSE if the result does not fit the packing. */
static inline gboolean apply(const Move *move, guint64 *key) {
  guint64 carries = move->too_large;
  for (const Change *change = move->changes; change < move->changes + move->n_changes; change++) {
    guint64 before = key[change->word], sum = before + change->add;
    carries |= ((before & change->add) | ((before | change->add) & ~sum)) & change->tops;
    key[change->word] = sum - change->take;
  }
  return carries == 0;
}

static void report_misfit(const Moves *moves, const PnEvent *event, const guint64 *key, PnBatch *batch) {
  g_autofree gint32 *vector = g_new(gint32, moves->packing->n_slots);
  pn_packing_unpack(moves->packing, key, vector);
  if (pn_firing_apply(moves->net, event->transitions, event->n_transitions, vector, &batch->error))
    batch->misfit = g_steal_pointer(&vector);
}

G_ALWAYS_INLINE static inline void expand_words(Moves *moves, PnBatch *batch, guint n_states, PnJob *job,
                                                guint n_words) {
  for (const guint64 *key = batch->states + (gsize)batch->n_states * n_words; batch->n_states < n_states;
       key += n_words) {
    guint n_moves;
    PnStateFlags flags;
    Move *const *found = find_moves(moves, key, &n_moves, &flags, job, &batch->error);
    if (found == NULL)
      return;
    pn_batch_make_room(batch, batch->n_edges + n_moves, n_words);
    guint64 *next = batch->successors + (gsize)batch->n_edges * n_words;
    PnEvent **events = batch->events + batch->n_edges;
    for (guint i = 0; i < n_moves; i++, next += n_words) {
      memcpy(next, key, n_words * sizeof *key);
      events[i] = &found[i]->event;
      if (G_UNLIKELY(!apply(found[i], next))) {
        report_misfit(moves, events[i], key, batch);
        return;
      }
    }
    batch->flags[batch->n_states] = (guint8)flags;
    batch->ends[batch->n_states++] = batch->n_edges += n_moves;
    if ((gsize)batch->n_edges * n_words >= MOST_BATCH_WORDS)
      return;
  }
}

static void expand(PnExpander *expander, PnBatch *batch, guint n_states, PnJob *job) {
  Moves *moves = (Moves *)expander;
  if (moves->packing->n_words == 1)
    expand_words(moves, batch, n_states, job, 1);
  else
    expand_words(moves, batch, n_states, job, moves->packing->n_words);
}

static void free_moves(PnExpander *expander) {
  Moves *moves = (Moves *)expander;
  pn_enabling_free(moves->enabling);
  pn_steps_free(moves->steps);
  g_hash_table_unref(moves->situations);
  g_free(moves->fixed);
  g_free(moves->varies);
  g_free(moves->demand);
  g_free(moves->tokens);
  g_free(moves->transfers);
  g_free(moves->effect);
  g_free(moves->enabled);
  g_free(moves->found);
  g_free(moves->facts);
  g_free(moves);
}

PnExpander *pn_moves_new(const PnCompiled *net, const PnPacking *packing) {
  Moves *moves = g_new0(Moves, 1);
  moves->expander = (PnExpander){expand, free_moves};
  moves->net = net;
  moves->packing = packing;
  moves->enabling = pn_enabling_new(net, packing);
  moves->steps = pn_steps_new(net);
  moves->situations = g_hash_table_new_full(situation_hash, situation_equal, situation_free, NULL);
  moves->fixed = g_new0(Move *, net->n_transitions + 1);
  moves->varies = g_new0(gboolean, net->n_transitions + 1);
  moves->demand = g_new0(gint64, net->n_places + 1);
  moves->tokens = g_new0(gint32, packing->n_slots + 1);
  moves->transfers = pn_transfers_new(net->transitions, net->n_transitions);
  moves->effect = g_new0(gint64, net->n_places + 1);
  moves->enabled = g_new(guint32, net->n_transitions + 1);
  moves->found = g_new(Move *, net->n_transitions + 1);
  gsize most_facts = 1;
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *rule = &net->transitions[t];
    guint n_reads =
        pn_program_get_places(rule->value.program).n + pn_program_get_places(rule->weight.program).n;
    moves->varies[t] = n_reads > 0;
    most_facts += 8 + n_reads + 2 * rule->n_arcs;
    for (const PnArc *arc = rule->arcs; arc < rule->arcs + rule->n_arcs; arc++)
      if (arc->role == PN_ARC_INPUT)
        moves->demand[arc->place] += arc->program != NULL ? G_MAXINT32 : arc->weight;
  }
  moves->facts = g_new(gint64, most_facts);
  return &moves->expander;
}
