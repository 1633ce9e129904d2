/* An order of elimination that keeps the fill low: approximate minimum degree, by SuiteSparse's AMD. */
#pragma once

#include "markov/pn-rates.h"

typedef struct {
  guint32 *state;         /* by turn */
  double fill;            /* entries of one triangular factor */
  double multiplications; /* to eliminate all states */
} PnOrdering;

/* Of the graph with its edges taken both ways. Fails only when cancelled or too large. */
PnOrdering *pn_ordering_new(guint32 n, const guint32 *first, const guint32 *target, PnJob *job,
                            GError **error);
void pn_ordering_free(PnOrdering *ordering);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnOrdering, pn_ordering_free)

/* The turn of each state. The caller frees it. */
guint32 *pn_ordering_invert(const guint32 *state, guint32 n);

/* Whether the graph is narrow. Ordering a wide one takes longer than iterating on it, and seldom pays. */
gboolean pn_ordering_is_promising(const PnRates *rates);
/* Whether it is narrow or small, so that ordering it does not take long. */
gboolean pn_ordering_is_affordable(const PnRates *rates);
