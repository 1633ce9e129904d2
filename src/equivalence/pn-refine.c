#include "equivalence/pn-refine.h"

#include "base/pn-team.h"
#include "equivalence/pn-pair-table.h"

#include <glib/gi18n.h>
#include <string.h>

#define CHUNK 16384
#define AHEAD 4
#define PARALLEL_EDGES 500000
#define BYTES_PER_STATE 120.0
/* Reversing the graph costs about as much as this many whole rounds. */
#define SPARE_ROUNDS 4

/* The touched states of one block that have the same signature. */
typedef struct {
  guint32 block, size, new_block;
} Piece;

typedef struct {
  const PnSystem *system;
  PnJob *job;
  PnTeam *team;
  PnBlocks *blocks;
  guint64 seed, n_draws;
  guint64 *coefficients; /* by event */
  guint64 *exit;         /* by state, when lumping: the generator's diagonal, negated */
  guint64 *x, *signature;
  guint32 *size, *tally, *keeper; /* by block: its states, the touched ones, and its largest piece */
  guint32 *touched, *piece_of, *moved;
  guint32 n_touched, n_moved;
  Piece *pieces;
  PnPairTable table;

  /* For rounds that follow the splitters' edges backwards. */
  PnSystem *reversed;
  guint32 *head, *next, *previous; /* each block's states, as a list */
  guint8 *is_touched;
  gboolean linked;
} Refiner;

static inline gboolean go_on(const Refiner *r, guint32 index, GError **error) {
  return index % CHUNK != CHUNK - 1 || pn_job_check(r->job, error);
}

static inline void link_state(Refiner *r, guint32 state) {
  guint32 *head = &r->head[r->blocks->block[state]];
  r->previous[state] = PN_NO_STATE;
  r->next[state] = *head;
  if (*head != PN_NO_STATE)
    r->previous[*head] = state;
  *head = state;
}

static void refiner_clear(Refiner *r) {
  gpointer arrays[] = {r->coefficients, r->exit,   r->x,       r->signature, r->size,
                       r->tally,        r->keeper, r->touched, r->piece_of,  r->moved,
                       r->pieces,       r->head,   r->next,    r->previous,  r->is_touched};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_free(arrays[i]);
  g_clear_pointer(&r->team, pn_team_free);
  g_clear_pointer(&r->blocks, pn_blocks_free);
  g_clear_pointer(&r->reversed, pn_system_free);
  pn_pair_table_clear(&r->table);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Refiner, refiner_clear)

static guint64 draw(Refiner *r) {
  return pn_mix(r->seed, r->n_draws++);
}

static void multiply_chunk(guint chunk, guint member, gpointer data) {
  Refiner *r = data;
  for (const PnPart *part = r->system->parts; part != r->system->parts + r->system->n_parts; part++) {
    gsize begin = (gsize)chunk * CHUNK, end = MIN(begin + CHUNK, part->rows.n_states);
    if (begin < end && pn_job_check(r->job, NULL))
      pn_system_multiply(r->system, part, r->coefficients, r->x, r->signature, begin, end);
  }
}

static gboolean multiply(Refiner *r, GError **error) {
  pn_team_run(r->team, r->system->n_states / CHUNK + 1, multiply_chunk, r);
  return pn_job_check(r->job, error);
}

/* The first kind of round: lists all states that share a block as touched, and gives them signatures. */
static gboolean sign_all(Refiner *r, GError **error) {
  const PnSystem *system = r->system;
  const guint32 *block = r->blocks->block;
  guint64 label_seed = draw(r), seed = draw(r);
  for (guint p = 0; p < system->n_parts && !r->exit; p++)
    pn_system_blend_labels(system, &system->parts[p], label_seed, r->coefficients);
  for (guint32 s = 0; s < system->n_states; s++)
    r->x[s] = pn_residue_random(seed, block[s]);
  if (!multiply(r, error))
    return FALSE;
  r->linked = FALSE;
  r->n_touched = 0;
  for (guint32 s = 0; s < system->n_states; s++) {
    if (r->size[block[s]] == 1)
      continue;
    r->touched[r->n_touched++] = s;
    if (r->exit)
      r->signature[s] = pn_residue_subtract(&system->modulus, r->signature[s],
                                            pn_residue_multiply(&system->modulus, r->exit[s], r->x[s]));
  }
  return TRUE;
}

static gboolean list_reversed(PnEdgeSink *sink, gconstpointer data, PnJob *job, GError **error) {
  const Refiner *r = data;
  for (const PnPart *part = r->system->parts; part != r->system->parts + r->system->n_parts; part++) {
    const PnRows *rows = &part->rows;
    for (guint32 s = 0; s < rows->n_states; s++) {
      for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++)
        pn_edge_sink_add(sink, part->first_state + rows->target[e], part->first_state + s,
                         part->first_event + pn_rows_event(rows, e));
      if (!go_on(r, s, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean prepare_splitters(Refiner *r, GError **error) {
  guint32 n = r->system->n_states;
  if (!r->reversed) {
    r->reversed =
        pn_system_collect(&r->system->modulus, n, r->system->n_edges, 0, list_reversed, r, r->job, error);
    if (!r->reversed)
      return FALSE;
    r->head = g_new(guint32, n);
    r->next = g_new(guint32, n);
    r->previous = g_new(guint32, n);
    r->is_touched = g_new0(guint8, n);
  }
  if (!r->linked) {
    memset(r->head, 0xff, r->blocks->n_blocks * sizeof *r->head);
    for (guint32 s = 0; s < n; s++)
      link_state(r, s);
    r->linked = TRUE;
  }
  return TRUE;
}

static void touch(Refiner *r, guint32 state, guint64 amount) {
  if (!r->is_touched[state]) {
    r->is_touched[state] = TRUE;
    r->touched[r->n_touched++] = state;
    r->signature[state] = 0;
  }
  r->signature[state] = pn_residue_add(&r->system->modulus, r->signature[state], amount);
}

/* Makes the touched states fit for split(). Walking a block costs at most twice its touched states. */
static void settle_touched(Refiner *r) {
  const guint32 *block = r->blocks->block;
  guint32 n = 0;
  for (guint32 i = 0; i < r->n_touched; i++) {
    guint32 s = r->touched[i];
    r->is_touched[s] = r->signature[s] != 0 && r->size[block[s]] > 1;
    if (r->is_touched[s]) {
      r->touched[n++] = s;
      r->tally[block[s]]++;
    }
  }
  r->n_touched = n;
  for (guint32 i = 0; i < n; i++) {
    guint32 b = block[r->touched[i]];
    if (r->tally[b] > r->size[b] / 2 && r->tally[b] < r->size[b])
      for (guint32 s = r->head[b]; s != PN_NO_STATE; s = r->next[s])
        touch(r, s, 0);
    r->tally[b] = 0;
  }
  for (guint32 i = 0; i < r->n_touched; i++)
    r->is_touched[r->touched[i]] = FALSE;
}

/* The splitters lie all over the graph, so the time goes into waiting for memory. */
static void prefetch_predecessors(const Refiner *r, guint32 index) {
  const PnRows *rows = &r->reversed->parts[0].rows;
  if (index + 3 * AHEAD >= r->n_moved)
    return;
  const guint32 *moved = r->moved + index;
  __builtin_prefetch(&rows->first[moved[3 * AHEAD]]);
  __builtin_prefetch(&rows->target[rows->first[moved[2 * AHEAD]]]);
  __builtin_prefetch((const guint32 *)rows->event + rows->first[moved[2 * AHEAD]]);
  for (guint32 e = rows->first[moved[AHEAD]]; e < rows->first[moved[AHEAD] + 1]; e++) {
    __builtin_prefetch(&r->signature[rows->target[e]]);
    __builtin_prefetch(&r->is_touched[rows->target[e]]);
    __builtin_prefetch(&r->blocks->block[rows->target[e]]);
  }
}

/* The second kind of round, which touches only the predecessors of the states that moved. */
static gboolean sign_predecessors(Refiner *r, GError **error) {
  if (!prepare_splitters(r, error))
    return FALSE;
  const PnModulus *modulus = &r->system->modulus;
  const PnRows *rows = &r->reversed->parts[0].rows;
  const guint32 *events = rows->event;
  guint64 seed = draw(r);
  r->n_touched = 0;
  for (guint32 i = 0; i < r->n_moved; i++) {
    guint32 t = r->moved[i];
    prefetch_predecessors(r, i);
    guint64 x = pn_residue_random(seed, r->blocks->block[t]);
    for (guint32 e = rows->first[t]; e < rows->first[t + 1]; e++)
      touch(r, rows->target[e], pn_residue_multiply(modulus, r->coefficients[events[e]], x));
    if (r->exit)
      touch(r, t, pn_residue_subtract(modulus, 0, pn_residue_multiply(modulus, r->exit[t], x)));
    if (!go_on(r, i, error))
      return FALSE;
  }
  settle_touched(r);
  return TRUE;
}

static gboolean prepare_lumping(Refiner *r, GError **error) {
  for (guint32 e = 0; e < r->system->n_events; e++)
    r->coefficients[e] = r->system->residue[e];
  for (guint32 s = 0; s < r->system->n_states; s++)
    r->x[s] = r->system->modulus.one;
  if (!multiply(r, error))
    return FALSE;
  r->exit = g_memdup2(r->signature, r->system->n_states * sizeof(guint64));
  return TRUE;
}

static guint32 add_block(Refiner *r, guint32 parent, guint32 size) {
  guint32 block = r->blocks->n_blocks++;
  r->blocks->parent[block] = parent;
  r->blocks->birth[block] = r->blocks->n_rounds;
  r->size[block] = size;
  if (r->linked)
    r->head[block] = PN_NO_STATE;
  return block;
}

static void move_state(Refiner *r, guint32 state, guint32 block) {
  if (r->linked) {
    guint32 next = r->next[state], previous = r->previous[state];
    *(previous == PN_NO_STATE ? &r->head[r->blocks->block[state]] : &r->next[previous]) = next;
    if (next != PN_NO_STATE)
      r->previous[next] = previous;
  }
  r->blocks->block[state] = block;
  r->moved[r->n_moved++] = state;
  if (r->linked)
    link_state(r, state);
}

static gboolean find_pieces(Refiner *r, GError **error) {
  const guint32 *block = r->blocks->block;
  pn_pair_table_reset(&r->table, MIN(r->n_touched, 2 * (gsize)r->blocks->n_blocks));
  for (guint32 i = 0; i < r->n_touched; i++) {
    if (i + 16 < r->n_touched) {
      guint32 ahead = r->touched[i + 16];
      __builtin_prefetch(&r->table.slots[pn_pair_table_hash(&r->table, r->signature[ahead], block[ahead])]);
    }
    guint32 s = r->touched[i], n_pieces = r->table.n_pairs;
    guint32 piece = r->piece_of[i] = pn_pair_table_number(&r->table, r->signature[s], block[s]);
    if (piece == n_pieces)
      r->pieces[piece] = (Piece){block[s], 0, block[s]};
    r->pieces[piece].size++;
    if (!go_on(r, i, error))
      return FALSE;
  }
  return TRUE;
}

/* Each block is touched whole, or so little that its untouched states are its largest piece. */
static gboolean split(Refiner *r, GError **error) {
  if (!find_pieces(r, error))
    return FALSE;
  guint32 n_pieces = r->table.n_pairs;
  for (guint32 p = 0; p < n_pieces; p++) {
    guint32 b = r->pieces[p].block;
    if (r->tally[b] == 0 || r->pieces[p].size > r->pieces[r->keeper[b]].size)
      r->keeper[b] = p;
    r->tally[b] += r->pieces[p].size;
  }
  for (guint32 p = 0; p < n_pieces; p++) {
    Piece *piece = &r->pieces[p];
    if (r->keeper[piece->block] != p || r->tally[piece->block] < r->size[piece->block])
      piece->new_block = add_block(r, piece->block, piece->size);
  }
  for (const Piece *piece = r->pieces; piece != r->pieces + n_pieces; piece++) {
    r->tally[piece->block] = 0;
    if (piece->new_block != piece->block)
      r->size[piece->block] -= piece->size;
  }
  r->n_moved = 0;
  for (guint32 i = 0; i < r->n_touched; i++) {
    const Piece *piece = &r->pieces[r->piece_of[i]];
    if (r->linked && i + 16 < r->n_touched) {
      __builtin_prefetch(&r->next[r->touched[i + 16]]);
      __builtin_prefetch(&r->previous[r->touched[i + 16]]);
    }
    if (piece->new_block != piece->block)
      move_state(r, r->touched[i], piece->new_block);
    if (!go_on(r, i, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean make_first_partition(Refiner *r, const guint64 *keys, GError **error) {
  for (const PnPart *part = r->system->parts; part != r->system->parts + r->system->n_parts; part++) {
    for (guint32 i = 0; i < part->rows.n_states; i++) {
      guint32 s = part->first_state + i,
              kind = part->rows.flags ? part->rows.flags[i] & PN_STATE_VANISHING : 0;
      guint32 block = r->blocks->block[s] = pn_pair_table_number(&r->table, keys ? keys[s] : 0, kind);
      if (block == r->blocks->n_blocks)
        add_block(r, block, 0);
      r->size[block]++;
      if (!go_on(r, i, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean run_rounds(Refiner *r, GError **error) {
  PnBlocks *blocks = r->blocks;
  guint spare_rounds = SPARE_ROUNDS;
  for (gboolean whole = TRUE; blocks->n_blocks < blocks->n_states;) {
    gboolean going = whole || blocks->n_rounds % 256 == 0
                         ? pn_job_progress(r->job, -1, error, _("Refining: %u classes"), blocks->n_blocks)
                         : pn_job_check(r->job, error);
    blocks->n_rounds++;
    if (!going || !(whole ? sign_all(r, error) : sign_predecessors(r, error)) || !split(r, error))
      return FALSE;
    if (whole && r->n_moved == 0)
      break;
    whole = r->n_moved == 0 || r->n_moved > blocks->n_states / 16;
    if (!whole && spare_rounds > 0) {
      spare_rounds--;
      whole = TRUE;
    }
  }
  return TRUE;
}

PnBlocks *pn_blocks_refine(const PnSystem *system, const guint64 *keys, PnRefineMode mode, PnJob *job,
                           GError **error) {
  guint32 n = system->n_states;
  if (n + system->n_edges > CHUNK &&
      !pn_job_reserve(job, BYTES_PER_STATE * n + 8.0 * system->n_events, _("the partition"), error))
    return NULL;
  g_auto(Refiner) r = {
      .system = system,
      .job = job,
      .team = pn_team_new(system->n_edges > PARALLEL_EDGES ? pn_job_get_threads(job) : 1),
      .blocks = g_new(PnBlocks, 1),
      .seed = pn_random_seed(),
      .coefficients = g_new(guint64, system->n_events),
      .x = g_new(guint64, n),
      .signature = g_new(guint64, n),
      .size = g_new(guint32, n),
      .tally = g_new0(guint32, n),
      .keeper = g_new(guint32, n),
      .touched = g_new(guint32, n),
      .piece_of = g_new(guint32, n),
      .moved = g_new(guint32, n),
      .pieces = g_new(Piece, n),
  };
  *r.blocks = (PnBlocks){
      .n_states = n, .block = g_new(guint32, n), .parent = g_new(guint32, n), .birth = g_new(guint32, n)};
  if (!make_first_partition(&r, keys, error) || (mode == PN_REFINE_LUMPING && !prepare_lumping(&r, error)) ||
      !run_rounds(&r, error))
    return NULL;
  return g_steal_pointer(&r.blocks);
}

void pn_blocks_free(PnBlocks *blocks) {
  g_free(blocks->block);
  g_free(blocks->parent);
  g_free(blocks->birth);
  g_free(blocks);
}

guint32 pn_blocks_get_at(const PnBlocks *blocks, guint32 state, guint32 round) {
  guint32 block = blocks->block[state];
  while (blocks->birth[block] > round)
    block = blocks->parent[block];
  return block;
}

guint32 pn_blocks_find_parting(const PnBlocks *blocks, guint32 a, guint32 b) {
  guint32 round = PN_NEVER;
  for (guint32 x = blocks->block[a], y = blocks->block[b]; x != y && round > 0;) {
    guint32 *younger = x > y ? &x : &y;
    round = blocks->birth[*younger];
    *younger = blocks->parent[*younger];
  }
  return round;
}

PnPartition *pn_blocks_to_partition(const PnBlocks *blocks, guint32 first, guint32 n_states) {
  PnPartition *partition = g_new(PnPartition, 1);
  *partition = (PnPartition){n_states, 0, g_new(guint32, n_states), g_new(guint32, blocks->n_blocks)};
  g_autofree guint32 *number = g_new0(guint32, blocks->n_blocks); /* plus 1 */
  for (guint32 s = 0; s < n_states; s++) {
    guint32 block = blocks->block[first + s];
    if (!number[block]) {
      partition->first_state[partition->n_classes++] = s;
      number[block] = partition->n_classes;
    }
    partition->class_of[s] = number[block] - 1;
  }
  return partition;
}

PnPartition *pn_refine(PnGraph *graph, const guint64 *keys, PnRefineMode mode, PnJob *job, GError **error) {
  g_autoptr(PnSystem) system = pn_system_new(graph, NULL, job, error);
  g_autoptr(PnBlocks) blocks = system ? pn_blocks_refine(system, keys, mode, job, error) : NULL;
  return blocks ? pn_blocks_to_partition(blocks, 0, system->n_states) : NULL;
}
