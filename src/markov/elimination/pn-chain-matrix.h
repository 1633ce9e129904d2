#pragma once

#include "markov/pn-chain.h"
#include "markov/pn-sparse.h"

/* The chain over the states that take time: under PN_CLOCK_RATES and PN_CLOCK_TICKS the tangible ones, in the
 * graph's order, and otherwise all. */
typedef struct {
  /* The generator under PN_CLOCK_RATES, else the matrix of one step. Columns ascend and do not repeat; a
   * diagonal entry is there unless it is 0. */
  PnSparse *matrix;
  double *initial; /* by row */
  guint32 *state;  /* by row: the state of the graph, which pn_graph_get_origin() takes to a marking */
} PnChainMatrix;

/* Vanishing states are eliminated without subtraction. A timeless trap is a PN_ERROR_NO_ANSWER. */
PnChainMatrix *pn_chain_matrix_new(const PnChain *chain, PnJob *job, GError **error);
void pn_chain_matrix_free(PnChainMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnChainMatrix, pn_chain_matrix_free)
