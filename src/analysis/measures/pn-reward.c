#include "analysis/measures/pn-reward.h"

#include "base/pn-memory.h"
#include "base/pn-team.h"

#include <glib/gi18n.h>

#define LIKELY 0.999

typedef struct {
  const PnNetChain *subject;
  PnReward *reward;
  PnJob *job;
} Observing;

PnReward *pn_reward_new(const PnNetChain *subject, gboolean per_visit) {
  PnReward *reward = g_new(PnReward, 1);
  *reward = (PnReward){pn_scalars_new(subject->arithmetic, subject->n_states), per_visit};
  return reward;
}

void pn_reward_free(PnReward *reward) {
  if (!reward)
    return;
  pn_scalars_free(reward->value);
  pn_block_free(reward->undefined);
  g_free(reward);
}

static void observe_part(guint part, guint member, gpointer data) {
  const Observing *observing = data;
  const PnNetChain *subject = observing->subject;
  PnReward *reward = observing->reward;
  g_autofree gint32 *tokens = g_new(gint32, subject->net->n_places + 1);
  gsize begin = (gsize)part * PN_STATES_PER_CHECK, end = MIN(begin + PN_STATES_PER_CHECK, subject->n_states);
  for (gsize s = pn_job_check(observing->job, NULL) ? begin : end; s < end; s++) {
    PnScalar value = pn_at(reward->value, s);
    pn_space_get_tokens(subject->space, pn_net_chain_get_marking(subject, s), tokens);
    if (!(value.arithmetic == PN_FRACTIONS
              ? pn_observable_get_exact(reward->observable, tokens, value.exact, NULL)
              : pn_observable_get_value(reward->observable, tokens, value.real, NULL))) {
      pn_scalar_set_whole(value, 0);
      reward->undefined[s] = pn_net_chain_get_marking(subject, s) + 1;
    }
  }
}

PnReward *pn_reward_of_markings(const PnNetChain *subject, const PnObservable *observable, PnJob *job,
                                GError **error) {
  if (!pn_scalars_reserve(subject->arithmetic, 1.5 * subject->n_states, job, error) ||
      !pn_job_progress(job, -1, error, _("Evaluating measures")))
    return NULL;
  g_autoptr(PnReward) reward = pn_reward_new(subject, FALSE);
  reward->observable = observable;
  reward->is_condition = pn_observable_is_condition(observable);
  reward->undefined = pn_block_new(subject->n_states * sizeof(guint32));
  g_autoptr(PnTeam) team = pn_solver_team_new(job);
  pn_team_run(team, subject->n_states / PN_STATES_PER_CHECK + 1, observe_part,
              &(Observing){subject, reward, job});
  guint32 any = 0;
  for (guint32 s = 0; s < subject->n_states; s++)
    any |= reward->undefined[s];
  if (!any)
    g_clear_pointer(&reward->undefined, pn_block_free);
  return pn_job_check(job, error) ? g_steal_pointer(&reward) : NULL;
}

static gboolean fail_undefined(const PnReward *reward, const PnNetChain *subject, guint32 state,
                               GError **error) {
  g_autofree gint32 *tokens = g_new(gint32, subject->net->n_places + 1);
  pn_space_get_tokens(subject->space, reward->undefined[state] - 1, tokens);
  return pn_observable_fail(reward->observable, tokens, error);
}

guint8 *pn_net_chain_mark(const PnNetChain *subject, const PnObservable *condition, PnJob *job,
                          GError **error) {
  g_autoptr(PnReward) reward = pn_reward_of_markings(subject, condition, job, error);
  if (!reward)
    return NULL;
  g_autofree guint8 *marks = g_new(guint8, subject->n_states);
  for (guint32 s = 0; s < subject->n_states; s++) {
    if (reward->undefined && reward->undefined[s] && !fail_undefined(reward, subject, s, error))
      return NULL;
    marks[s] = !pn_scalar_is_zero(pn_at(reward->value, s));
  }
  return g_steal_pointer(&marks);
}

PnReward *pn_reward_of_edges(const PnNetChain *subject, const guint *count, const guint8 *before,
                             const guint8 *after, PnJob *job, GError **error) {
  const PnRows *rows = subject->rows;
  g_autoptr(PnReward) reward = pn_reward_new(subject, TRUE);
  g_autoptr(PnScalars) scratch = pn_scalars_new(subject->arithmetic, 1);
  for (guint32 s = 0; s < subject->n_states; s++) {
    for (guint32 e = rows->first[s]; (!before || before[s]) && e < rows->first[s + 1]; e++)
      if (pn_net_chain_takes(subject, s, e))
        pn_scalar_add_multiple(pn_at(reward->value, s), pn_rates_weight(subject->weights, e),
                               count ? count[pn_rows_event(rows, e)] : after[rows->target[e]]);
    if (pn_net_chain_rescales(subject))
      pn_net_chain_rescale(subject, s, pn_at(reward->value, s), pn_at(scratch, 0));
    if (!pn_job_check_state(job, s, error))
      return NULL;
  }
  return g_steal_pointer(&reward);
}

void pn_reward_select(PnReward *reward, const guint32 *states, guint32 n) {
  g_autoptr(PnScalars) all = reward->value;
  reward->value = pn_scalars_new(all->arithmetic, n);
  for (guint32 k = 0; k < n; k++) {
    pn_scalar_set(pn_at(reward->value, k), pn_at(all, states[k]));
    if (reward->undefined)
      reward->undefined[k] = reward->undefined[states[k]];
  }
}

const PnScalars *pn_reward_get_base(const PnReward *reward, const PnOccupancy *occupancy) {
  return reward->per_visit ? pn_occupancy_get_activity(occupancy) : occupancy->probability;
}

/* A likely condition is taken as 1 less the chance that it fails. Its nines are then right to the last, and a
 * sure one is 1 whatever the rounding of the distribution. Lost mass has a state past the reward's. */
static double complement_failure(const PnReward *reward, const PnScalars *probability) {
  double failure = 0;
  for (gsize s = 0; s < probability->n; s++)
    if (s >= reward->value->n || reward->value->real[s] == 0)
      failure += probability->real[s];
  return 1 - failure;
}

gboolean pn_reward_collect(const PnReward *reward, const PnNetChain *subject, const PnOccupancy *occupancy,
                           PnScalar sum, GError **error) {
  const PnScalars *x = pn_reward_get_base(reward, occupancy);
  g_autoptr(PnScalars) part = pn_scalars_new(sum.arithmetic, 1);
  pn_scalar_set_whole(sum, 0);
  for (gsize s = 0; s < reward->value->n; s++) {
    if (reward->undefined && reward->undefined[s] && !pn_scalar_is_zero(pn_at(x, s)))
      return fail_undefined(reward, subject, s, error);
    pn_scalar_add_product(pn_at(part, 0), pn_at(x, s), pn_at(reward->value, s));
    /* Summing in parts keeps the rounding of millions of terms small. */
    if (s % 1024 == 1023 || s + 1 == reward->value->n) {
      pn_scalar_add(sum, pn_at(part, 0));
      pn_scalar_set_whole(pn_at(part, 0), 0);
    }
  }
  if (sum.arithmetic == PN_DOUBLES && *sum.real > LIKELY && reward->is_condition)
    *sum.real = complement_failure(reward, x);
  return pn_scalar_check_range(sum, error);
}
