/* All that the search knows of a model: a state is a vector of counts, and a generator says what follows
 * each. It is the next-state interface of LTSmin (PINS) and Storm. A generator that adds slots, drops edges
 * or picks one state for several wraps another: it passes batches to the inner expander, and changes what
 * comes back. */
#pragma once

#include "explore/pn-store.h"
#include "semantics/pn-compiled.h"

#define PN_NO_EVENT G_MAXUINT32
#define PN_MAX_BATCH_STATES 256

/* What labels an edge. It belongs to the expander, and many edges share it. */
typedef struct {
  guint32 number, matched; /* the search's to set; PN_NO_EVENT at first */
  guint32 n_transitions;
  const guint32 *transitions;
  mpq_t weight;
} PnEvent;

/* Consecutive states, and the rows of the first `n_states` of them. */
typedef struct {
  const guint64 *states; /* packed */
  guint n_states;
  guint32 ends[PN_MAX_BATCH_STATES]; /* the edges up to and with each row */
  guint8 flags[PN_MAX_BATCH_STATES]; /* PnStateFlags */
  guint n_edges, room;
  guint64 *successors; /* packed, by edge */
  PnEvent **events;
  gint32 *misfit; /* a successor of the next state that the packing is too narrow for, or NULL */
  GError *error;  /* what is wrong with the next state, or NULL */
} PnBatch;

static inline void pn_batch_make_room(PnBatch *batch, guint n_edges, guint n_words) {
  if (G_LIKELY(n_edges < batch->room))
    return;
  batch->room = 2 * n_edges + 1;
  batch->successors = g_renew(guint64, batch->successors, (gsize)batch->room * n_words);
  batch->events = g_renew(PnEvent *, batch->events, batch->room);
}

/* For one thread and one packing. */
typedef struct PnExpander PnExpander;
struct PnExpander {
  /* Adds rows until the batch has `n_states`, a misfit or an error. It may stop sooner, after one row at
   * least. */
  void (*expand)(PnExpander *expander, PnBatch *batch, guint n_states, PnJob *job);
  void (*free)(PnExpander *expander);
  gsize bytes; /* roughly what it has come to hold */
};

/* For one search. */
typedef struct PnGenerator PnGenerator;
struct PnGenerator {
  const char *key;       /* tells its space from the net's others */
  const PnCompiled *net; /* whose tokens are the first slots; the search does not look at it */
  guint n_slots;
  const gint32 *initial;
  const gint32 *expected; /* no less than the initial counts; the first packing is made for these */

  PnExpander *(*new_expander)(const PnGenerator *generator, const PnPacking *packing);
  /* The step's canonical text (pn-label.h). */
  char *(*name_step)(const PnGenerator *generator, const PnEvent *event);
  /* May be NULL. Called between batches, it fails if it can tell that the search will. */
  gboolean (*foresee)(PnGenerator *generator, const PnStore *store, PnGraphBuilder *builder, PnJob *job,
                      GError **error);
  void (*free)(PnGenerator *generator);
};

static inline void pn_generator_free(PnGenerator *generator) {
  generator->free(generator);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnGenerator, pn_generator_free)
