/* The integrals over time of rate rewards. One that reads no level is evaluated again only after a
 * place that it reads has changed. Stays are timed by adding up their parts and not by the run's clock, so
 * the briefest keeps its digits however late it comes. */
#pragma once

#include "simulate/rewards/pn-meter.h"

typedef struct PnRateRewards PnRateRewards;

/* It borrows its arguments and passes over other meters. */
PnRateRewards *pn_rate_rewards_new(const PnCompiled *net, const PnMeter *meters, guint n_meters,
                                   const PnSimulator *simulator);
void pn_rate_rewards_free(PnRateRewards *integrator);

/* Begins within the current stretch. */
void pn_rate_rewards_begin(PnRateRewards *integrator);
/* Call these for each part of a stretch that takes time, counted from its beginning, and after each firing.
 */
gboolean pn_rate_rewards_dwell(PnRateRewards *integrator, double from, double to, GError **error);
void pn_rate_rewards_arrive(PnRateRewards *integrator);

/* Writes the integrals of its own meters so far, which has been `length` but for rounding. */
void pn_rate_rewards_read(const PnRateRewards *integrator, double length, double *values);
/* The largest magnitude that the reward has had since the beginning; 0 if it is #p or reads a level. */
double pn_rate_rewards_get_extreme(const PnRateRewards *integrator, guint meter);
