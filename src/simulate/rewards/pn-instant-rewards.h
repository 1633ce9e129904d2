/* The meters at one moment of a run. Those that count firings or traces speak of what happens next, so a copy
 * of the run is sent ahead: it makes the next firing or tick at once, with the immediate firings that follow,
 * and the counts are weighed by the marking's total rate. The run itself is not disturbed. */
#pragma once

#include "simulate/rewards/pn-meter.h"

typedef struct PnInstantRewards PnInstantRewards;

/* It borrows the meters and passes over the passages among them. */
PnInstantRewards *pn_instant_rewards_new(const PnCompiled *net, const PnMeter *meters, guint n_meters);
void pn_instant_rewards_free(PnInstantRewards *probe);

/* At a time within the simulator's stretch, which is tangible. `random` is for the copy. On failure the
 * meters that could not be read are NAN, and the others are still read. */
gboolean pn_instant_rewards_read(PnInstantRewards *probe, const PnSimulator *simulator, double time,
                                 PnRandom random, double *values, GError **error);
