/* What the solvers work on: positive weights on the edges of a graph, in any arithmetic. It either borrows
 * the rows of a PnGraph, whose edges share their weights, or is built row by row with a weight for each edge.
 * Self-loops and parallel edges may occur. */
#pragma once

#include "explore/pn-graph.h"
#include "markov/pn-arithmetic.h"
#include "markov/pn-sparse.h"

/* Weights in this range, their sums and their inverses are doubles of full precision. */
#define PN_LEAST_WEIGHT 1e-300
#define PN_MOST_WEIGHT 1e290

typedef struct {
  guint32 n;
  const guint32 *first, *target;
  const PnRows *shared; /* if not NULL, `weight` is by its events; otherwise by edge */
  PnScalars *weight;
  /* While it is built: */
  guint32 *own_first, *own_target;
  gsize n_appended, n_reserved;
} PnRates;

/* Fails if a weight is beyond the range of the arithmetic. */
PnRates *pn_rates_of_graph(const PnGraph *graph, PnArithmetic arithmetic, GError **error);
/* Of the positive entries off the diagonal. */
PnRates *pn_rates_of_matrix(const PnSparse *matrix, PnJob *job, GError **error);
/* Empty, with room for so many rows. */
PnRates *pn_rates_new(PnArithmetic arithmetic, guint32 most_rows);
void pn_rates_free(PnRates *rates);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnRates, pn_rates_free)

/* Adds an edge to the open row, and returns its weight, which is 0 until set. */
PnScalar pn_rates_append(PnRates *rates, guint32 target);
/* Fails when the job is cancelled or out of memory. */
gboolean pn_rates_end_row(PnRates *rates, PnJob *job, GError **error);

static inline gsize pn_rates_code(const PnRates *rates, gsize edge) {
  return rates->shared ? pn_rows_event(rates->shared, edge) : edge;
}

static inline PnScalar pn_rates_weight(const PnRates *rates, gsize edge) {
  return pn_at(rates->weight, pn_rates_code(rates, edge));
}

/* For doubles only. */
static inline double pn_rates_real(const PnRates *rates, gsize edge) {
  return rates->weight->real[pn_rates_code(rates, edge)];
}

/* The weight of a state's edges, with or without its self-loops. */
static inline void pn_rates_sum_row(const PnRates *rates, guint32 state, gboolean loops, PnScalar sum) {
  pn_scalar_set_whole(sum, 0);
  for (guint32 e = rates->first[state]; e < rates->first[state + 1]; e++)
    if (loops || rates->target[e] != state)
      pn_scalar_add(sum, pn_rates_weight(rates, e));
}

/* For doubles only: the weight of the edges to other states. */
static inline double pn_rates_outflow(const PnRates *rates, guint32 state) {
  double sum = 0;
  for (guint32 e = rates->first[state]; e < rates->first[state + 1]; e++)
    sum += rates->target[e] != state ? pn_rates_real(rates, e) : 0;
  return sum;
}

/* to[t] += amount × weight, over the state's edges to other states t. */
static inline void pn_rates_spread(const PnRates *rates, guint32 state, PnScalar amount, PnScalars *to) {
  for (guint32 e = rates->first[state]; e < rates->first[state + 1]; e++)
    if (rates->target[e] != state)
      pn_scalar_add_product(pn_at(to, rates->target[e]), amount, pn_rates_weight(rates, e));
}

/* Long loops over states look at their job once in this many. */
#define PN_STATES_PER_CHECK 16384

static inline gboolean pn_job_check_state(PnJob *job, gsize state, GError **error) {
  return state % PN_STATES_PER_CHECK != 0 || pn_job_check(job, error);
}
