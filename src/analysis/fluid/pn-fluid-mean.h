/* The mean of a function of the marking and one level.
 *
 * The function is cut into smooth pieces. A polynomial piece is integrated exactly, against the moments of
 * the level there; any other is halved until polynomials fit it. The density itself is never sampled, so a
 * narrow peak cannot be missed. Where the mean rests on levels that doubles do not resolve, beside a pole of
 * the function or far out in the tail, it is extrapolated (pn-series.h). */
#pragma once

#include "analysis/fluid/pn-fluid-chain.h"
#include "semantics/pn-observable.h"

#define PN_MAX_MEAN_PIECES 200000

typedef struct {
  double value;
  double error;  /* an estimate */
  double unseen; /* what the runs that uniformisation leaves out could add */
} PnFluidMean;

/* The solution's rows must keep the observable's parts apart. Fails with PN_ERROR_NO_ANSWER if the function
 * is undefined with positive probability or its mean does not converge. */
gboolean pn_fluid_find_mean(const PnFluidSolution *solution, const PnObservable *observable,
                            PnFluidMean *mean, PnJob *job, GError **error);
