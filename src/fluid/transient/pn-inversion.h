/* The level at a time, from its Laplace transform in time, which pn-boundary-value.h solves for. That holds
 * with a capacity and without, and its cost does not grow with the time or with stiffness.
 *
 * The Bromwich integral becomes an alternating series, whose terms are faded out (Abate and Whitt, 1995):
 *
 *   f(t) ≈ exp(A/2) / t × Σ (−1)^k Re f*((A + 2πik) / 2t), with half of the first term.
 *
 * This converges fast except near times at which a probability jumps or bends. So a simpler model that has
 * the same jumps is solved exactly, and only the difference is inverted. The error is estimated from a series
 * half as long, and from how far the states' probabilities are from those of the chain. */
#pragma once

#include "fluid/level/pn-level.h"

typedef enum {
  PN_BASELINE_ATOMS,    /* the runs whose drift has never changed */
  PN_BASELINE_SERICOLA, /* the place without its capacity */
} PnBaseline;

/* In seconds, roughly, for the shortest series. */
double pn_inversion_estimate_cost(const PnFluidModel *model);

/* The level's end must be set. `marginal` is the chain's distribution at that time. The series is lengthened
 * until the error is below `tolerance` or it costs too much; the caller judges the level's error. */
gboolean pn_inversion_solve(PnLevel *level, const PnFluidModel *model, double time, const double *marginal,
                            PnBaseline baseline, double tolerance, PnJob *job, GError **error);
