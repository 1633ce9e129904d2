/* An observable on a stretch of a run. Times count from the stretch's beginning. All fail with
 * PN_ERROR_NO_ANSWER where the observable is undefined. */
#pragma once

#include "semantics/pn-observable.h"
#include "simulate/engine/pn-simulator.h"

/* How often an observable may switch between two events. */
#define PN_MAX_PIECES 100000

gboolean pn_stretch_reward_read(const PnObservable *observable, const PnSimulator *simulator, double at,
                                double *value, GError **error);
/* Exact for polynomials and conditions, and otherwise by adaptive quadrature. */
gboolean pn_stretch_reward_integrate(const PnObservable *observable, const PnSimulator *simulator,
                                     double from, double to, double *integral, GError **error);
/* When a condition first holds on the stretch, or begins to; INFINITY if it does not. */
gboolean pn_stretch_reward_find(const PnObservable *condition, const PnSimulator *simulator, double *at,
                                GError **error);
