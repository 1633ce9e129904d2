/* Partition refinement: the coarsest bisimulation or lumping inside a first partition.
 *
 * Round k parts the states that k steps can tell apart, and it records when each block
 * was born, which is what a shortest distinguishing formula is built from.
 *
 * A state's signature is a random linear combination of its weights into blocks. When a block splits, its
 * largest piece keeps its number and only the others are splitters in the next round, as in Hopcroft's
 * minimisation and in Valmari and Franceschinis, "Simple O(m log n) time Markov chain lumping" (2010). While
 * many states move, a round is instead one product with the whole matrix, which needs no reversed graph.
 * The last round is always of that kind, with fresh random numbers, so it also catches any earlier
 * collision.
 *
 * It takes O(m log n) expected time. Weights are compared as residues (pn-residue.h), so with no tolerance:
 * states are never parted wrongly, and the chance that two stay together wrongly is about 1e-15. It fails
 * only when cancelled or out of memory. */
#pragma once

#include "equivalence/pn-partition.h"
#include "equivalence/pn-system.h"

/* `keys` is NULL or has any number for each state, such as the bits of a drift: states with different keys
 * stay apart, as do tangible and vanishing ones. */
PnPartition *pn_refine(PnGraph *graph, const guint64 *keys, PnRefineMode mode, PnJob *job, GError **error);

#define PN_NEVER G_MAXUINT32

typedef struct {
  guint32 n_states, n_blocks, n_rounds;
  guint32 *block;  /* by state */
  guint32 *parent; /* by block: the one it left */
  guint32 *birth;  /* by block: the round in which it did; 0 for the first partition */
} PnBlocks;

/* `keys` as for pn_refine(). */
PnBlocks *pn_blocks_refine(const PnSystem *system, const guint64 *keys, PnRefineMode mode, PnJob *job,
                           GError **error);
void pn_blocks_free(PnBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnBlocks, pn_blocks_free)

/* The state's block after that round. O(log n). */
guint32 pn_blocks_get_at(const PnBlocks *blocks, guint32 state, guint32 round);
/* The round that parted two states, or PN_NEVER. */
guint32 pn_blocks_find_parting(const PnBlocks *blocks, guint32 a, guint32 b);

/* The partition of `n_states` states, from `first` on. */
PnPartition *pn_blocks_to_partition(const PnBlocks *blocks, guint32 first, guint32 n_states);
