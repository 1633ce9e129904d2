/* One chain of a study in one arithmetic, with the way from its states to the net. It belongs to the study,
 * and is immutable. Front ends do not include this. */
#pragma once

#include "analysis/net-chain/pn-chain-options.h"
#include "analysis/pn-table.h"
#include "markov/steady/pn-long-run.h"

typedef struct {
  PnStudy *study;
  const PnSpace *space;
  const PnCompiled *net;
  PnChainKind kind;
  PnArithmetic arithmetic;
  PnChain chain;
  const PnRows *rows;
  guint32 n_states;
  PnRates *weights;   /* of the graph's edges */
  PnProcess *process; /* it may have one more state, for lost mass */
} PnNetChain;

/* Fills `chain` with what belongs to the study. A kind that the timing lacks is a PN_ERROR_INPUT. */
gboolean pn_study_get_chain(PnStudy *study, PnChainKind kind, PnChain *chain, PnJob *job, GError **error);
const PnNetChain *pn_study_get_net_chain(PnStudy *study, PnChainKind kind, PnArithmetic arithmetic,
                                         PnJob *job, GError **error);

/* Fails with PN_ERROR_NO_ANSWER if the chain has no steady state. */
gboolean pn_net_chain_require_steady(const PnNetChain *subject, PnJob *job, GError **error);
/* It belongs to the study. */
const PnLongRun *pn_net_chain_get_steady(const PnNetChain *subject, PnJob *job, GError **error);
/* Its probabilities in doubles, by state of the chain's graph. */
const double *pn_study_get_steady(PnStudy *study, PnChainKind kind, PnJob *job, GError **error);

/* The state of the space. */
static inline guint32 pn_net_chain_get_marking(const PnNetChain *subject, guint32 state) {
  return subject->kind == PN_CHAIN_VISIBLE ? pn_graph_get_origin(subject->chain.graph, state) : state;
}

/* Whether the chain takes an edge of its graph. */
static inline gboolean pn_net_chain_takes(const PnNetChain *subject, guint32 state, guint32 edge) {
  return subject->chain.clock != PN_CLOCK_MOVES || subject->rows->target[edge] != state;
}

/* Whether the chain rescales each row of the graph to sum to 1. */
static inline gboolean pn_net_chain_rescales(const PnNetChain *subject) {
  return subject->chain.clock == PN_CLOCK_JUMPS || subject->chain.clock == PN_CLOCK_MOVES;
}

/* Divides `value` by the weight of the edges that the chain takes from the state, if there are any. */
void pn_net_chain_rescale(const PnNetChain *subject, guint32 state, PnScalar value, PnScalar scratch);

/* With its fraction, if it is one. */
PnCell pn_cell_scalar(PnScalar value);
