/* The Markov chains of a graph, be it a reachability graph, a view or a quotient. */
#pragma once

#include "explore/pn-graph.h"
#include "markov/pn-sparse.h"
#include "semantics/pn-compiled.h"

/* What makes time pass. Except under PN_CLOCK_VISIBLE, a state with no way out stays where it is. */
typedef enum {
  PN_CLOCK_RATES, /* continuous time; vanishing states take none */
  PN_CLOCK_TICKS, /* a step from a tangible state takes one tick, and one from a vanishing state none */
  PN_CLOCK_JUMPS, /* every edge is one step, self-loops too; each state's weights are rescaled to sum to 1 */
  PN_CLOCK_MOVES, /* the same without the self-loops */
  PN_CLOCK_VISIBLE, /* every edge is one step; what a state's weights lack of 1 is lost */
} PnClock;

/* It borrows what it points to, so it can be made on the stack. */
typedef struct {
  PnGraph *graph;
  PnClock clock;
  const PnCompiled *net; /* names the transitions of a timeless trap; may be NULL */
} PnChain;

/* Fails with PN_ERROR_NO_ANSWER, naming its transitions, if a closed class has only vanishing states. */
gboolean pn_chain_check_traps(const PnChain *chain, PnJob *job, GError **error);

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
