/* The Markov chains of a graph, be it a reachability graph, a view or a quotient. */
#pragma once

#include "explore/pn-graph.h"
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
