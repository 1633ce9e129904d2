/* What the backtracking searches share. Each looks for a stable partition of two graphs' states in which
 * every class balances. Splitting cannot mend a block that does not balance, so that ends a branch. */
#pragma once

#include "equivalence/pn-refine.h"
#include "equivalence/pn-subject.h"

typedef struct {
  const PnSystem *system;
  guint64 *keys;         /* by state; a branch changes them and puts them back */
  const guint64 *charge; /* by state: residues, negated in the second graph, that must add up to 0 */
  guint budget;          /* refinements left */
  PnFinding *finding;
  PnJob *job;
  GError **error;
  guint32 n_first; /* the states of the first graph */
} PnBalancer;

/* Refines by the keys, and answers yes, with the blocks, if they all balance. */
PnOutcome pn_balancer_refine(PnBalancer *search, PnBlocks **blocks);

/* The states in the same block as `state`, ascending. The first block that is asked for is kept as the
 * finding's unmatched states. */
GArray *pn_balancer_list_block(PnBalancer *search, const PnBlocks *blocks, guint32 state);
