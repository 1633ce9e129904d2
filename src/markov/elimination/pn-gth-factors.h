/* Multifrontal GTH elimination of all states of a chain but one, in doubles. States that have nearly the same
 * neighbours at their turn are eliminated together in a dense block, a front (pn-dense-gth.h), and what
 * remains of it is added to the front of its first state (Duff and Reid, 1983). States are numbered by their
 * turn. */
#pragma once

#include "markov/pn-rates.h"

typedef struct {
  guint32 n_pivots, size;
  gsize states;  /* where in PnGthFactors.states its own begin, ascending, the pivots first */
  gsize numbers; /* where in PnGthFactors.numbers its columns begin */
} PnFrontalMatrix;

/* For each pivot k of a front, `numbers` has its outflow and the size − k − 1 weights into it from the later
 * states of the front, followed on request by as many probabilities out of it. */
typedef struct {
  GArray *fronts;
  guint32 *states;
  double *numbers;
  guint32 stuck;       /* a state whose outflow was too small to go on, or PN_NO_STATE */
  gboolean underflows; /* a weight or a product was below PN_LEAST_WEIGHT, and may have lost so much */
  double multiplications;
} PnGthFactors;

/* The weights, doubles or scaled numbers, are multiplied by `scale`. Fails when cancelled or out of memory.
 */
PnGthFactors *pn_gth_factors_new(const PnRates *rates, const guint32 *order, double scale, gboolean keep_rows,
                                 PnJob *job, GError **error);
void pn_gth_factors_free(PnGthFactors *factors);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnGthFactors, pn_gth_factors_free)
