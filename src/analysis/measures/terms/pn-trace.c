#include "analysis/measures/pn-term.h"

/* From the chance of the rest of a trace, that of this step followed by the rest. */
static gboolean prepend_step(const PnNetChain *subject, const char *step, PnReward *reward, PnJob *job,
                             GError **error) {
  const PnRows *rows = subject->rows;
  g_autoptr(PnScalars) rest = reward->value, scratch = pn_scalars_new(subject->arithmetic, 1);
  reward->value = pn_scalars_new(subject->arithmetic, subject->n_states);
  guint32 label = 0;
  while (label < rows->n_labels && !g_str_equal(pn_graph_get_label(subject->chain.graph, label), step))
    label++;
  for (guint32 s = 0; s < subject->n_states; s++) {
    PnScalar chance = pn_at(reward->value, s);
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++)
      if (rows->label[pn_rows_event(rows, e)] == label && pn_net_chain_takes(subject, s, e))
        pn_scalar_add_product(chance, pn_rates_weight(subject->weights, e), pn_at(rest, rows->target[e]));
    if (subject->chain.clock == PN_CLOCK_RATES || pn_net_chain_rescales(subject))
      pn_net_chain_rescale(subject, s, chance, pn_at(scratch, 0));
    if (!pn_job_check_state(job, s, error))
      return FALSE;
  }
  return TRUE;
}

static PnReward *follow_trace(const PnTerm *term, const PnNetChain *subject, PnJob *job, GError **error) {
  g_autofree guint8 *start = pn_net_chain_mark(subject, term->observables[0], job, error);
  if (!start)
    return NULL;
  g_autoptr(PnReward) reward = pn_reward_new(subject, FALSE);
  for (guint32 s = 0; s < subject->n_states; s++)
    pn_scalar_set_whole(pn_at(reward->value, s), 1);
  for (guint i = g_strv_length(term->steps); i-- > 0;)
    if (!prepend_step(subject, term->steps[i], reward, job, error))
      return NULL;
  for (guint32 s = 0; s < subject->n_states; s++)
    if (!start[s])
      pn_scalar_set_whole(pn_at(reward->value, s), 0);
  return g_steal_pointer(&reward);
}

static PnMeter meter(const PnTerm *term) {
  return (PnMeter){.start = term->observables[0], .steps = term->steps};
}

const PnTermClass pn_term_trace = {
    .example = "trace(#p > 0, {a}, {a, b})",
    .help = "the probability of being where the condition holds, and of these being the very next steps",
    .range = {0, 1},
    .reward = follow_trace,
    .meter = meter};
