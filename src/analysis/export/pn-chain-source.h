/* A chain as PRISM and Storm take it: with one initial state, a way out of every state, ASCII names, and the
 * terms of the net's measures as labels and state rewards. */
#pragma once

#include "analysis/export/pn-sink.h"
#include "analysis/measures/pn-term.h"
#include "explore/pn-space.h"
#include "formats/pn-identifiers.h"
#include "markov/elimination/pn-chain-matrix.h"
#include "markov/pn-chain.h"

/* A label or a reward. */
typedef struct {
  const char *name;
  const PnTerm *term; /* NULL for the reward of 1 in each state, which measures time */
  guint32 n_nonzero;  /* states */
} PnStateFunction;

typedef struct {
  const PnCompiled *net;
  const char **places;
  GArray *labels, *rewards; /* of PnStateFunction */
  GPtrArray *measures;
  PnIdentifiers *identifiers;
  gint32 *tokens; /* of the state visited last */
  /* Set by pn_chain_source_attach(). */
  const PnSpace *space;
  const PnGraph *graph;
  const PnChainMatrix *chain;
  gboolean continuous;
  guint32 n_states; /* the chain's rows, and after them a start state if several are initial */
  guint32 initial;
  double start_rate;
} PnChainSource;

typedef struct {
  guint32 column; /* first, so that entries sort by it */
  double value;
} PnChainEntry;

/* Chooses the names, for which nothing need be explored. Throughputs are rewards only `in_time`. */
PnChainSource *pn_chain_source_new(const PnNet *editable, const PnCompiled *net, gboolean in_time,
                                   PnJob *job);
void pn_chain_source_free(PnChainSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnChainSource, pn_chain_source_free)

/* Borrows the chain. Fails if it loses probability; drops, with a note, the terms that it cannot carry. */
gboolean pn_chain_source_attach(PnChainSource *source, const PnSpace *space, const PnChain *chain,
                                const PnChainMatrix *matrix, PnJob *job, GError **error);

/* The state of the space that a state stands for. */
guint32 pn_chain_source_find_marking(const PnChainSource *source, guint32 state);
gboolean pn_chain_source_is_dead(const PnChainSource *source, guint32 state);
/* Positive entries only, and a loop where there is no way out. Returns the sum. */
double pn_chain_source_collect_row(const PnChainSource *source, guint32 state, GArray *entries);

/* Unpacks the state's tokens, which the two functions below read. */
void pn_chain_source_visit(const PnChainSource *source, guint32 state);
gboolean pn_chain_source_holds(const PnChainSource *source, guint label);
double pn_chain_source_get_reward(const PnChainSource *source, guint reward, guint32 state);

#define pn_state_function(functions, index) (&g_array_index((functions), PnStateFunction, (index)))
