#include "explore/pn-search.h"

#include "base/pn-team.h"

#include <glib/gi18n.h>
#include <string.h>

/* A batch's edges should stay in the first-level cache or so, and a round's in the second. */
#define N_SLICES 32
#define SLICE_WORDS 2048
#define MOST_CACHED_BYTES ((gsize)64 << 20)
#define WORDS_BETWEEN_REPORTS 65536

/* A stretch of the queue. */
typedef struct {
  guint32 first, n_wanted;
  PnBatch batch;
  guint n_missing, room;
  guint32 *targets, *missing, *events; /* by edge */
} Slice;

typedef struct {
  PnGenerator *generator;
  PnStore *store;
  PnGraph *shape; /* when reweighing */
  PnGraphBuilder *builder;
  PnJob *job;
  PnTeam *team;
  PnExpander **expanders; /* by member */
  Slice *slices[N_SLICES];
  guint32 n_done;
  guint slice_states;
  gsize unreported;
  gboolean one_state_failed; /* and not their number */
} Search;

static void slice_free(Slice *slice) {
  g_free(slice->batch.successors);
  g_free(slice->batch.events);
  g_free(slice->batch.misfit);
  g_clear_error(&slice->batch.error);
  g_free(slice->targets);
  g_free(slice->missing);
  g_free(slice->events);
  g_free(slice);
}

static void expand_slice(guint part, guint member, gpointer data) {
  const Search *search = data;
  const PnPacking *packing = pn_store_get_packing(search->store);
  Slice *slice = search->slices[part];
  PnBatch *batch = &slice->batch;
  if (search->expanders[member] == NULL)
    search->expanders[member] = search->generator->new_expander(search->generator, packing);
  batch->states = pn_store_get_key(search->store, slice->first);
  batch->n_states = batch->n_edges = 0;
  g_clear_pointer(&batch->misfit, g_free);
  g_clear_error(&batch->error);
  pn_batch_make_room(batch, 0, packing->n_words);
  search->expanders[member]->expand(search->expanders[member], batch, slice->n_wanted, search->job);
  if (slice->room < batch->room) {
    slice->room = batch->room;
    slice->targets = g_renew(guint32, slice->targets, slice->room);
    slice->missing = g_renew(guint32, slice->missing, slice->room);
    slice->events = g_renew(guint32, slice->events, slice->room);
  }
  if (search->shape == NULL)
    slice->n_missing =
        pn_store_look_up(search->store, batch->successors, batch->n_edges, slice->targets, slice->missing);
}

static guint32 add_event(const Search *search, const PnEvent *event) {
  g_autofree char *step = search->generator->name_step(search->generator, event);
  return pn_graph_builder_add_event(search->builder, step, event->transitions, event->n_transitions,
                                    event->weight);
}

static gboolean has_same_steps(const Search *search, const Slice *slice) {
  const PnRows *rows = pn_graph_get_rows(search->shape);
  guint32 first_edge = rows->first[slice->first];
  for (guint i = 0; i < slice->batch.n_states; i++)
    if (rows->first[slice->first + i + 1] != first_edge + slice->batch.ends[i] ||
        rows->flags[slice->first + i] != slice->batch.flags[i])
      return FALSE;
  for (guint i = 0; i < slice->batch.n_edges; i++) {
    PnEvent *event = slice->batch.events[i];
    guint32 known = pn_rows_event(rows, first_edge + i);
    if (event->matched == known)
      continue;
    guint n;
    const guint32 *transitions = pn_graph_get_transitions(search->shape, known, &n);
    if (n != event->n_transitions || memcmp(transitions, event->transitions, n * sizeof(guint32)) != 0)
      return FALSE;
    event->matched = known;
  }
  return slice->batch.misfit == NULL;
}

static gboolean commit_slice(Search *search, Slice *slice, GError **error) {
  if (search->shape != NULL ? !has_same_steps(search, slice)
                            : !pn_store_add(search->store, slice->batch.successors, slice->missing,
                                            slice->n_missing, slice->targets, search->job, error))
    return FALSE;
  for (guint i = 0; i < slice->batch.n_edges; i++) {
    PnEvent *event = slice->batch.events[i];
    if (G_UNLIKELY(event->number == PN_NO_EVENT))
      event->number = add_event(search, event);
    slice->events[i] = event->number;
  }
  search->n_done += slice->batch.n_states;
  return pn_graph_builder_add_rows(search->builder, slice->batch.n_states, slice->batch.ends,
                                   slice->batch.flags, slice->targets, slice->events, search->job, error);
}

static void drop_expanders(Search *search, gsize above) {
  for (PnExpander **at = search->expanders; at < search->expanders + pn_team_get_size(search->team); at++)
    if (*at != NULL && (*at)->bytes >= above) {
      (*at)->free(*at);
      *at = NULL;
    }
}

static void forget_all(Search *search) {
  drop_expanders(search, 0);
  for (guint i = 0; i < N_SLICES; i++)
    g_clear_pointer(&search->slices[i], slice_free);
}

static gboolean widen(Search *search, PnBatch *batch, GError **error) {
  g_autofree gint32 *misfit = g_steal_pointer(&batch->misfit);
  forget_all(search);
  return pn_store_widen(search->store, misfit, search->job, error);
}

static guint plan_round(Search *search) {
  guint32 first = search->n_done, end = pn_store_get_size(search->store);
  guint n_slices = 0;
  for (; n_slices < N_SLICES && first < end; n_slices++) {
    if (search->slices[n_slices] == NULL)
      search->slices[n_slices] = g_new0(Slice, 1);
    search->slices[n_slices]->first = first;
    first += search->slices[n_slices]->n_wanted = MIN(search->slice_states, end - first);
  }
  return n_slices;
}

static gboolean run_round(Search *search, GError **error) {
  guint n_slices = plan_round(search), n_words = pn_store_get_packing(search->store)->n_words;
  gsize edges = 0, states = 0;
  pn_team_run(search->team, n_slices, expand_slice, search);
  for (guint i = 0; i < n_slices && search->slices[i]->first == search->n_done; i++) {
    Slice *slice = search->slices[i];
    if (!commit_slice(search, slice, error))
      return FALSE;
    if (slice->batch.error != NULL) {
      search->one_state_failed = TRUE;
      g_propagate_error(error, g_steal_pointer(&slice->batch.error));
      return FALSE;
    }
    if (slice->batch.misfit != NULL)
      return widen(search, &slice->batch, error);
    edges += slice->batch.n_edges;
    states += slice->batch.n_states;
  }
  gsize words = (edges + states) * n_words + 1;
  /* Slices grow slowly, since the markings ahead may have far more edges than those behind. */
  search->slice_states =
      CLAMP(SLICE_WORDS * states / words, 1, MIN(2 * search->slice_states, PN_MAX_BATCH_STATES));
  search->unreported += words + 16;
  return TRUE;
}

static gboolean look_around(Search *search, GError **error) {
  guint32 n_states = pn_store_get_size(search->store);
  PnGenerator *generator = search->generator;
  if (search->shape == NULL && generator->foresee != NULL &&
      !generator->foresee(generator, search->store, search->builder, search->job, error))
    return FALSE;
  if (search->unreported < WORDS_BETWEEN_REPORTS)
    return pn_job_check(search->job, error);
  search->unreported = 0;
  drop_expanders(search, MOST_CACHED_BYTES);
  return pn_job_progress(search->job, search->shape != NULL ? (double)search->n_done / n_states : -1, error,
                         ngettext("Exploring: %u marking", "Exploring: %u markings", n_states), n_states) &&
         pn_job_reserve(search->job, 0, _("the markings"), error);
}

static PnGraph *run(PnGenerator *generator, PnStore *store, PnGraph *shape, gboolean *outgrown, PnJob *job,
                    GError **error) {
  g_autoptr(PnGraphBuilder) builder =
      shape != NULL ? pn_graph_builder_new_like(shape) : pn_graph_builder_new();
  g_autoptr(PnTeam) team = pn_team_new(MIN(pn_job_get_threads(job), N_SLICES));
  g_autofree PnExpander **expanders = g_new0(PnExpander *, pn_team_get_size(team));
  Search search = {generator, store, shape, builder, job, team, expanders, .slice_states = 1};
  gboolean going = pn_job_check(job, error);
  while (going && search.n_done < pn_store_get_size(store))
    going = run_round(&search, error) && look_around(&search, error);
  forget_all(&search);
  if (outgrown != NULL)
    *outgrown = !going && !search.one_state_failed;
  return going ? pn_graph_builder_finish(builder) : NULL;
}

PnGraph *pn_search_explore(PnGenerator *generator, PnStore *store, gboolean *outgrown, PnJob *job,
                           GError **error) {
  PnGraph *graph = run(generator, store, NULL, outgrown, job, error);
  pn_store_drop_index(store);
  return graph;
}

PnGraph *pn_search_reweigh(PnGenerator *generator, PnStore *store, PnGraph *shape, PnJob *job,
                           GError **error) {
  return run(generator, store, shape, NULL, job, error);
}
