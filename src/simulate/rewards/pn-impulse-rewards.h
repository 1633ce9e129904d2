/* The terms that count what fires: throughput, frequency, steps_with, moves and trace. */
#pragma once

#include "semantics/pn-term.h"
#include "simulate/engine/pn-simulator.h"

typedef struct PnImpulseRewards PnImpulseRewards;

/* It borrows the terms and passes over those of other kinds. NULL if that leaves none. */
PnImpulseRewards *pn_impulse_rewards_new(const PnCompiled *net, const PnTerm *const *terms, guint n_terms);
void pn_impulse_rewards_free(PnImpulseRewards *counter);
void pn_impulse_rewards_reset(PnImpulseRewards *counter);

/* Only traces need pn_impulse_rewards_dwell(), and only moves need pn_impulse_rewards_leave(). */
gboolean pn_impulse_rewards_has(const PnImpulseRewards *counter, PnTermKind kind);
/* Starts traces from that part of the stretch, weighing its length, or 1 if it is a single point. */
gboolean pn_impulse_rewards_dwell(PnImpulseRewards *counter, const PnSimulator *simulator, double from,
                                  double to, GError **error);
/* Call these before and after a firing that counts. */
gboolean pn_impulse_rewards_leave(PnImpulseRewards *counter, const PnSimulator *simulator, GError **error);
gboolean pn_impulse_rewards_arrive(PnImpulseRewards *counter, const PnSimulator *simulator,
                                   const PnStep *fired, GError **error);
/* In continuous time, after one firing from that simulator's marking: counts each transition by its chance of
 * having been the one. That has the same mean, and no noise. */
void pn_impulse_rewards_expect(PnImpulseRewards *counter, const PnSimulator *simulator);
/* After any other firing, while traces are pending. */
void pn_impulse_rewards_follow(PnImpulseRewards *counter, const PnStep *fired);
gboolean pn_impulse_rewards_is_pending(const PnImpulseRewards *counter);

/* Writes the totals of its own terms; those of all but traces times `rate`. */
void pn_impulse_rewards_read(const PnImpulseRewards *counter, double rate, double *values);
