#include "simulate/rewards/pn-instant-rewards.h"

#include "simulate/rewards/pn-impulse-rewards.h"
#include "simulate/rewards/pn-stretch-reward.h"

#include <math.h>

struct PnInstantRewards {
  const PnMeter *meters;
  guint n_meters;
  gboolean continuous;
  PnImpulseRewards *counter; /* these two are NULL if no meter counts */
  PnSimulator *scout;
};

PnInstantRewards *pn_instant_rewards_new(const PnCompiled *net, const PnMeter *meters, guint n_meters) {
  PnInstantRewards *self = g_new0(PnInstantRewards, 1);
  *self = (PnInstantRewards){meters, n_meters, net->timing == PN_TIMING_CONTINUOUS,
                             pn_impulse_rewards_new(net, meters, n_meters), NULL};
  if (self->counter)
    self->scout = pn_simulator_new(net);
  return self;
}

void pn_instant_rewards_free(PnInstantRewards *probe) {
  g_clear_pointer(&probe->counter, pn_impulse_rewards_free);
  pn_simulator_free(probe->scout);
  g_free(probe);
}

static gboolean count_firing(PnInstantRewards *self, GError **error) {
  return pn_impulse_rewards_leave(self->counter, self->scout, error) &&
         pn_simulator_advance(self->scout, NULL, error) &&
         pn_impulse_rewards_arrive(self->counter, self->scout, &pn_simulator_get_stretch(self->scout)->fired,
                                   error);
}

static gboolean look_ahead(PnInstantRewards *self, const PnSimulator *source, GError **error) {
  const PnStretch *stretch = pn_simulator_get_stretch(self->scout);
  gboolean fires = stretch->fires;
  pn_impulse_rewards_reset(self->counter);
  if (!pn_impulse_rewards_dwell(self->counter, self->scout, 0, 0, error) ||
      (fires && !count_firing(self, error)))
    return FALSE;
  if (fires && self->continuous)
    pn_impulse_rewards_expect(self->counter, source);
  while (stretch->vanishing)
    if (!count_firing(self, error))
      return FALSE;
  while (stretch->rate > 0 && pn_impulse_rewards_is_pending(self->counter)) {
    fires = stretch->fires;
    if (!pn_simulator_advance(self->scout, NULL, error))
      return FALSE;
    if (fires)
      pn_impulse_rewards_follow(self->counter, &stretch->fired);
  }
  return TRUE;
}

gboolean pn_instant_rewards_read(PnInstantRewards *probe, const PnSimulator *simulator, double time,
                                 PnRandom random, double *values, GError **error) {
  const PnStretch *stretch = pn_simulator_get_stretch(simulator);
  gboolean whole = TRUE;
  for (guint i = 0; i < probe->n_meters; i++) {
    if (probe->meters[i].rate &&
        !pn_stretch_reward_read(probe->meters[i].rate, simulator, time - stretch->time, &values[i],
                                whole ? error : NULL)) {
      values[i] = NAN;
      whole = FALSE;
    }
  }
  if (!probe->counter)
    return whole;
  GError **first = whole ? error : NULL;
  if (pn_simulator_branch(probe->scout, simulator, time, random, first) &&
      look_ahead(probe, simulator, first)) {
    pn_impulse_rewards_read(probe->counter, stretch->rate, values);
    return whole;
  }
  for (guint i = 0; i < probe->n_meters; i++)
    if (!probe->meters[i].rate)
      values[i] = NAN;
  return FALSE;
}
