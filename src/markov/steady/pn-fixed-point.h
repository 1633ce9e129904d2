/* Drives an iteration for a stationary vector to its limit, and checks that it is the limit.
 *
 * Small changes prove nothing: on a nearly decomposable chain, or one with two distant peaks, an iteration
 * comes to rest long before the mass is rightly shared out. So once the entries have settled they are
 * disturbed, and the iteration runs again. A part of the answer that it cannot correct stays disturbed, and
 * shows. The distance between the two answers is the estimate of the error, entry by entry and relative. */
#pragma once

#include "base/pn-team.h"
#include "markov/pn-accuracy.h"
#include "markov/pn-arithmetic.h"

/* The largest estimated relative error of an entry that is accepted. */
#define PN_ITERATION_TOLERANCE 2e-9

typedef struct {
  /* One sweep or cycle, in place. It keeps the scale of a stationary x. */
  gboolean (*advance)(gpointer data, double *x, PnJob *job, GError **error);
  /* If not NULL, is called between extrapolations while the entries still change much. */
  gboolean (*adapt)(gpointer data, const double *x, PnJob *job, GError **error);
  gpointer data;
  PnTeam *team;
  guint stride; /* advances between the vectors that are extrapolated from, at first */
  guint most_advances;
} PnIteration;

/* Improves `x`. Fails when cancelled, or with PN_ERROR_LIMIT. Sets the iterations and the error in
 * `accuracy`. */
gboolean pn_fixed_point_find(const PnIteration *iteration, PnScalars *x, PnAccuracy *accuracy, PnJob *job,
                             GError **error);
gboolean pn_fail_to_converge(GError **error);
