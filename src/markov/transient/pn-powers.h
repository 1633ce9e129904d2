/* The vectors p P^k of a chain in discrete or uniformised time, one step after another, on all cores. Only
 * the states that may have been reached are computed. Vectors are in the order of pn-ellpack.h. */
#pragma once

#include "markov/pn-ellpack.h"
#include "markov/transient/pn-transient-problem.h"

typedef struct {
  const PnTransientProblem *problem;
  PnEllpack *matrix;
  PnTeam *team;
  PnScalars *now, *next, *staying;
  guint32 *lowest;  /* by slice: the least position that it or a later slice reads */
  guint32 n_active; /* slices; the others are 0 in both vectors */
  guint64 steps;
  double work; /* estimated nanoseconds so far */
} PnPowers;

/* At the problem's initial distribution. */
PnPowers *pn_powers_new(const PnTransientProblem *problem, PnJob *job, GError **error);
void pn_powers_free(PnPowers *powers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPowers, pn_powers_free)

/* Afterwards `next` has the distribution before the step. It may serve as scratch if it is zeroed again. */
gboolean pn_powers_step(PnPowers *powers, PnJob *job, GError **error);
/* sum += weight × now. */
void pn_powers_accumulate(const PnPowers *powers, double weight, PnScalars *sum);
/* From a vector by state, and back. */
PnScalars *pn_powers_arrange(const PnPowers *powers, const double *by_state);
void pn_powers_restore(const PnPowers *powers, const PnScalars *arranged, double *by_state);

static inline double pn_powers_estimate_step(double n_states, double n_edges) {
  return 30 + n_states + n_edges / 2;
}
