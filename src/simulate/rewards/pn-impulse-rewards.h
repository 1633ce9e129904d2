/* The meters that count what fires: impulse rewards and traces. */
#pragma once

#include "simulate/rewards/pn-meter.h"

typedef struct PnImpulseRewards PnImpulseRewards;

/* It borrows the meters and passes over those of other means. NULL if that leaves none. */
PnImpulseRewards *pn_impulse_rewards_new(const PnCompiled *net, const PnMeter *meters, guint n_meters);
void pn_impulse_rewards_free(PnImpulseRewards *counter);
void pn_impulse_rewards_reset(PnImpulseRewards *counter);

/* Only traces need pn_impulse_rewards_dwell(), and only moves need pn_impulse_rewards_leave(). */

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

/* Writes the totals of its own meters; those of all but traces times `rate`. */
void pn_impulse_rewards_read(const PnImpulseRewards *counter, double rate, double *values);
