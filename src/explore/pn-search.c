#include "explore/pn-search.h"

#include "base/pn-team.h"
#include "explore/pn-firing.h"
#include "explore/pn-forecast.h"
#include "explore/pn-graph-private.h"
#include "explore/pn-growth.h"
#include "explore/pn-moves.h"
#include "model/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

/* A slice's edges should stay in the first-level cache or so, and a batch's in the second. */
#define N_SLICES 32
#define SLICE_STATES 256
#define SLICE_WORDS 2048
/* A slice that meets far more edges than expected ends early. */
#define MOST_SLICE_WORDS 65536
#define MOST_CACHED_BYTES ((gsize)64 << 20)
#define WORDS_BETWEEN_REPORTS 65536
#define FIRST_GROWTH_CHECK 256
/* Edges a marking, from which a forecast costs little beside the search. */
#define WIDE_ROW 1024

typedef struct {
  guint32 first, n_wanted, n_states;
  guint32 ends[SLICE_STATES];
  guint8 flags[SLICE_STATES];
  guint n_edges, n_missing, room;
  guint64 *keys;
  PnMove **moves;
  guint32 *targets, *missing, *events;
  const PnMove *overflow; /* of the state after the last, which does not fit the packing */
  GError *error;          /* likewise */
} Slice;

typedef struct {
  const PnCompiled *net;
  PnStore *store;
  PnGraph *shape; /* when reweighing */
  PnGraphBuilder *builder;
  PnJob *job;
  PnTeam *team;
  PnMoves **moves;      /* by member */
  PnForecast *forecast; /* NULL in continuous time, and when reweighing */
  Slice *slices[N_SLICES];
  guint32 n_done;
  guint slice_states;
  gboolean wide; /* the rows of the last batch */
  gsize unreported;
  guint64 next_growth_check;
  gboolean one_marking_failed; /* and not their number */
} Search;

static void make_room(Slice *slice, guint n_edges, guint n_words) {
  if (n_edges < slice->room)
    return;
  slice->room = 2 * n_edges + 1;
  slice->keys = g_renew(guint64, slice->keys, (gsize)slice->room * n_words);
  slice->moves = g_renew(PnMove *, slice->moves, slice->room);
  slice->targets = g_renew(guint32, slice->targets, slice->room);
  slice->missing = g_renew(guint32, slice->missing, slice->room);
  slice->events = g_renew(guint32, slice->events, slice->room);
}

static void slice_free(Slice *slice) {
  g_free(slice->keys);
  g_free(slice->moves);
  g_free(slice->targets);
  g_free(slice->missing);
  g_free(slice->events);
  g_clear_error(&slice->error);
  g_free(slice);
}

static inline __attribute__((always_inline)) void expand_states(const Search *search, Slice *slice,
                                                                PnMoves *finder, guint n_words) {
  const guint64 *key = pn_store_get_key(search->store, slice->first);
  for (; slice->n_states < slice->n_wanted && (gsize)slice->n_edges * n_words < MOST_SLICE_WORDS;
       key += n_words) {
    guint n_moves;
    PnStateFlags flags;
    PnMove *const *moves = pn_moves_find(finder, key, &n_moves, &flags, search->job, &slice->error);
    if (moves == NULL)
      return;
    make_room(slice, slice->n_edges + n_moves, n_words);
    guint64 *next = slice->keys + (gsize)slice->n_edges * n_words;
    PnMove **kept = slice->moves + slice->n_edges;
    for (guint i = 0; i < n_moves; i++, next += n_words) {
      memcpy(next, key, n_words * sizeof *key);
      kept[i] = moves[i];
      if (G_UNLIKELY(!pn_move_apply(moves[i], next))) {
        slice->overflow = moves[i];
        return;
      }
    }
    slice->flags[slice->n_states] = (guint8)flags;
    slice->ends[slice->n_states++] = slice->n_edges += n_moves;
  }
}

static void expand_slice(guint part, guint member, gpointer data) {
  const Search *search = data;
  const PnPacking *packing = pn_store_get_packing(search->store);
  Slice *slice = search->slices[part];
  if (search->moves[member] == NULL)
    search->moves[member] = pn_moves_new(search->net, packing);
  slice->n_states = slice->n_edges = 0;
  slice->overflow = NULL;
  g_clear_error(&slice->error);
  if (packing->n_words == 1)
    expand_states(search, slice, search->moves[member], 1);
  else
    expand_states(search, slice, search->moves[member], packing->n_words);
  if (search->shape == NULL)
    slice->n_missing =
        pn_store_look_up(search->store, slice->keys, slice->n_edges, slice->targets, slice->missing);
}

static guint32 add_event(const Search *search, const PnMove *move) {
  g_autofree const char **labels = g_new(const char *, move->n_transitions + 1);
  for (guint i = 0; i < move->n_transitions; i++)
    labels[i] = search->net->transitions[move->transitions[i]].label;
  g_autofree char *step = pn_step_join(labels, move->n_transitions);
  return pn_graph_builder_add_event(search->builder, step, move->transitions, move->n_transitions,
                                    move->weight);
}

static gboolean has_same_steps(const Search *search, const Slice *slice) {
  const PnRows *rows = pn_graph_get_rows(search->shape);
  guint32 first_edge = rows->first[slice->first];
  for (guint i = 0; i < slice->n_states; i++)
    if (rows->first[slice->first + i + 1] != first_edge + slice->ends[i] ||
        rows->flags[slice->first + i] != slice->flags[i])
      return FALSE;
  for (guint i = 0; i < slice->n_edges; i++) {
    PnMove *move = slice->moves[i];
    guint32 event = pn_rows_event(rows, first_edge + i);
    if (move->matched == event)
      continue;
    guint n;
    const guint32 *transitions = pn_graph_get_transitions(search->shape, event, &n);
    if (n != move->n_transitions || memcmp(transitions, move->transitions, n * sizeof(guint32)) != 0)
      return FALSE;
    move->matched = event;
  }
  return slice->overflow == NULL;
}

static gboolean commit_slice(Search *search, Slice *slice, GError **error) {
  if (search->shape != NULL ? !has_same_steps(search, slice)
                            : !pn_store_add(search->store, slice->keys, slice->missing, slice->n_missing,
                                            slice->targets, search->job, error))
    return FALSE;
  for (guint i = 0; i < slice->n_edges; i++) {
    PnMove *move = slice->moves[i];
    if (G_UNLIKELY(move->event == PN_NO_EVENT))
      move->event = add_event(search, move);
    slice->events[i] = move->event;
  }
  search->n_done += slice->n_states;
  return pn_graph_builder_add_rows(search->builder, slice->n_states, slice->ends, slice->flags,
                                   slice->targets, slice->events, search->job, error);
}

static void forget_moves(Search *search, gsize above) {
  for (guint member = 0; member < pn_team_get_size(search->team); member++)
    if (search->moves[member] != NULL && pn_moves_get_bytes(search->moves[member]) >= above)
      g_clear_pointer(&search->moves[member], pn_moves_free);
}

static void forget_all(Search *search) {
  forget_moves(search, 0);
  for (guint i = 0; i < N_SLICES; i++)
    g_clear_pointer(&search->slices[i], slice_free);
}

static gboolean widen(Search *search, const PnMove *move, GError **error) {
  g_autofree gint32 *tokens = g_new(gint32, search->net->n_places);
  pn_store_get_tokens(search->store, search->n_done, tokens);
  if (!pn_firing_apply(search->net, move->transitions, move->n_transitions, tokens, error)) {
    search->one_marking_failed = TRUE;
    return FALSE;
  }
  forget_all(search);
  return pn_store_widen(search->store, tokens, search->job, error);
}

static guint plan_batch(Search *search) {
  guint32 first = search->n_done, end = pn_store_get_size(search->store);
  guint n_slices = 0;
  for (; n_slices < N_SLICES && first < end; n_slices++) {
    if (search->slices[n_slices] == NULL) {
      search->slices[n_slices] = g_new0(Slice, 1);
      make_room(search->slices[n_slices], 0, pn_store_get_packing(search->store)->n_words);
    }
    search->slices[n_slices]->first = first;
    first += search->slices[n_slices]->n_wanted = MIN(search->slice_states, end - first);
  }
  return n_slices;
}

static gboolean run_batch(Search *search, GError **error) {
  guint n_slices = plan_batch(search), n_words = pn_store_get_packing(search->store)->n_words;
  gsize edges = 0, states = 0;
  pn_team_run(search->team, n_slices, expand_slice, search);
  for (guint i = 0; i < n_slices && search->slices[i]->first == search->n_done; i++) {
    Slice *slice = search->slices[i];
    if (!commit_slice(search, slice, error))
      return FALSE;
    if (slice->error != NULL) {
      search->one_marking_failed = TRUE;
      g_propagate_error(error, g_steal_pointer(&slice->error));
      return FALSE;
    }
    if (slice->overflow != NULL)
      return widen(search, slice->overflow, error);
    edges += slice->n_edges;
    states += slice->n_states;
  }
  gsize words = (edges + states) * n_words + 1;
  search->wide = edges >= WIDE_ROW * states;
  /* Slices grow slowly, since the markings ahead may have far more edges than those behind. */
  search->slice_states = CLAMP(SLICE_WORDS * states / words, 1, MIN(2 * search->slice_states, SLICE_STATES));
  search->unreported += words + 16;
  return TRUE;
}

static gboolean look_ahead(Search *search, GError **error) {
  PnGraphSize least;
  return pn_forecast_update(search->forecast, search->store, pn_graph_builder_peek(search->builder), &least,
                            search->job, error) &&
         pn_graph_builder_expect(search->builder, least, search->job, error);
}

static gboolean look_around(Search *search, GError **error) {
  guint32 n_states = pn_store_get_size(search->store);
  if (search->shape == NULL && n_states >= search->next_growth_check) {
    search->next_growth_check = 4 * (guint64)n_states;
    if (!pn_growth_check(search->net, search->store, search->builder, error))
      return FALSE;
  }
  if (search->wide && search->forecast != NULL && !look_ahead(search, error))
    return FALSE;
  if (search->unreported < WORDS_BETWEEN_REPORTS)
    return pn_job_check(search->job, error);
  search->unreported = 0;
  forget_moves(search, MOST_CACHED_BYTES);
  return pn_job_progress(search->job, search->shape != NULL ? (double)search->n_done / n_states : -1, error,
                         ngettext("Exploring: %u marking", "Exploring: %u markings", n_states), n_states) &&
         pn_job_reserve(search->job, 0, _("the markings"), error);
}

static PnGraph *run(const PnCompiled *net, PnStore *store, PnGraph *shape, PnJob *job, GError **error) {
  g_autoptr(PnGraphBuilder) builder =
      shape != NULL ? pn_graph_builder_new_like(shape) : pn_graph_builder_new();
  g_autoptr(PnTeam) team = pn_team_new(MIN(pn_job_get_threads(job), N_SLICES));
  g_autofree PnMoves **moves = g_new0(PnMoves *, pn_team_get_size(team));
  g_autoptr(PnForecast) forecast =
      shape == NULL && net->timing != PN_TIMING_CONTINUOUS ? pn_forecast_new(net) : NULL;
  Search search = {net,  store, shape,    builder,           job,
                   team, moves, forecast, .slice_states = 1, .next_growth_check = FIRST_GROWTH_CHECK};
  gboolean going = pn_job_check(job, error);
  while (going && search.n_done < pn_store_get_size(store))
    going = run_batch(&search, error) && look_around(&search, error);
  forget_all(&search);
  if (!going && !search.one_marking_failed)
    pn_growth_name_fullest(net, store, error);
  return going ? pn_graph_builder_finish(builder) : NULL;
}

PnGraph *pn_search_explore(const PnCompiled *net, PnStore *store, PnJob *job, GError **error) {
  PnGraph *graph = run(net, store, NULL, job, error);
  pn_store_drop_index(store);
  return graph;
}

PnGraph *pn_search_reweigh(const PnCompiled *net, PnStore *store, PnGraph *shape, PnJob *job,
                           GError **error) {
  return run(net, store, shape, job, error);
}
