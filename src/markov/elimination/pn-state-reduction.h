/* State elimination in any arithmetic, one row at a time. As in Grassmann, Taksar and Heyman (1985), the rate
 * of leaving a state is the sum of its remaining edges, so nothing is subtracted and every number keeps its
 * relative accuracy. The time is that of a sparse LU factorisation.
 *
 * It serves fractions, numbers beyond the range of doubles, and passing through vanishing states;
 * pn-gth.h is the fast form for doubles. States are numbered by their turn in the order. */
#pragma once

#include "markov/pn-rates.h"

typedef struct {
  guint32 n, n_eliminated;
  PnRates *lower;     /* by state: its weights into earlier eliminated states, at their turn */
  PnRates *upper;     /* by eliminated state: the probabilities of the later states that it leaves for */
  PnScalars *outflow; /* by eliminated state */
  PnRates *rest;      /* the chain of the states that are kept, numbered from 0, with its self-loops */
} PnReduction;

/* Eliminates the first states of `order`, each of which must lead to a kept one. `arithmetic` is that of the
 * rates, or PN_SCALED for doubles. Fails when cancelled, or as pn_scalar_charge() does. */
PnReduction *pn_reduction_new(const PnRates *rates, const guint32 *order, guint32 n_eliminated,
                              PnArithmetic arithmetic, PnJob *job, GError **error);
void pn_reduction_free(PnReduction *reduction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnReduction, pn_reduction_free)

/* Passes what enters the eliminated states on to the kept ones. The former keep what has passed them. */
void pn_reduction_pass_on(const PnReduction *reduction, PnScalars *x);
/* Given x at the kept states, and at the others 0 or what pn_reduction_pass_on() left, makes x balance at the
 * eliminated ones. */
gboolean pn_reduction_recover(const PnReduction *reduction, PnScalars *x, PnJob *job, GError **error);

/* A multiple of the stationary vector of an irreducible chain, by state. */
PnScalars *pn_reduction_solve(const PnRates *rates, const guint32 *order, PnArithmetic arithmetic, PnJob *job,
                              GError **error);
