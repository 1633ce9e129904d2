/* What is linear in the occupancy of a chain, as a number for each state. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"
#include "semantics/pn-observable.h"

typedef struct {
  PnScalars *value;
  gboolean per_visit;             /* it counts firings, which instant states have too */
  guint32 *undefined;             /* NULL, or by state: 1 + its marking where it has no value, else 0 */
  const PnObservable *observable; /* that is undefined there */
  gboolean is_condition;          /* its values are 0 and 1 */
} PnReward;

/* All 0. */
PnReward *pn_reward_new(const PnNetChain *subject, gboolean per_visit);
PnReward *pn_reward_of_markings(const PnNetChain *subject, const PnObservable *observable, PnJob *job,
                                GError **error);
/* Each edge counts `count` of its event, or else 1 if it leads from a state of `before` to one of `after`. */
PnReward *pn_reward_of_edges(const PnNetChain *subject, const guint *count, const guint8 *before,
                             const guint8 *after, PnJob *job, GError **error);
void pn_reward_free(PnReward *reward);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnReward, pn_reward_free)

/* Keeps only those states, which ascend. */
void pn_reward_select(PnReward *reward, const guint32 *states, guint32 n);
/* What its values are weighted by. */
const PnScalars *pn_reward_get_base(const PnReward *reward, const PnOccupancy *occupancy);
/* Fails if the occupancy has a state where the reward is undefined, or if doubles overflow. */
gboolean pn_reward_collect(const PnReward *reward, const PnNetChain *subject, const PnOccupancy *occupancy,
                           PnScalar sum, GError **error);

/* By state, whether a condition holds. Fails if it is undefined in any. */
guint8 *pn_net_chain_mark(const PnNetChain *subject, const PnObservable *condition, PnJob *job,
                          GError **error);
