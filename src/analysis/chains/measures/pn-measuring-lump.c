/* States start apart if any term tells them apart. Each state's key is a 64-bit hash of all that the terms
 * read. */
#include "analysis/chains/measures/pn-measuring-private.h"

#include "equivalence/pn-refine.h"
#include "equivalence/pn-residue.h"

static void add_term(const PnTermWork *work, guint32 n, guint64 *keys) {
  for (guint32 s = 0; work->reward && s < n; s++) {
    gboolean undefined = work->reward->undefined && work->reward->undefined[s];
    keys[s] = pn_scalar_hash(pn_at(work->reward->value, s), keys[s] + undefined);
  }
  for (guint32 s = 0; work->goal && s < n; s++)
    keys[s] = pn_mix(keys[s], work->goal[s] + 1);
}

/* Lumping compares the weights into other classes. Where rows are rescaled or lose mass, their sums matter
 * too. */
static gboolean add_row_sums(const PnNetChain *subject, guint64 *keys, PnJob *job, GError **error) {
  g_autoptr(PnRates) exact = pn_rates_of_graph(subject->chain.graph, PN_FRACTIONS, NULL);
  g_autoptr(PnScalars) sum = pn_scalars_new(PN_FRACTIONS, 1);
  for (guint32 s = 0; s < subject->n_states; s++) {
    pn_rates_sum_row(exact, s, subject->chain.clock != PN_CLOCK_MOVES, pn_at(sum, 0));
    keys[s] = pn_scalar_hash(pn_at(sum, 0), keys[s]);
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

static void select_first_states(PnTermWork *work, const PnPartition *partition) {
  if (work->reward)
    pn_reward_select(work->reward, partition->first_state, partition->n_classes);
  for (guint32 k = 0; work->goal && k < partition->n_classes; k++)
    work->goal[k] = work->goal[partition->first_state[k]];
}

gboolean pn_measuring_lump(PnMeasuring *measuring, PnJob *job, GError **error) {
  const PnNetChain *subject = measuring->subject;
  if (!pn_solver_reserve(job, 8.0 * subject->n_states, error))
    return FALSE;
  g_autofree guint64 *keys = g_new0(guint64, subject->n_states);
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++)
      add_term(&measuring->measures[m].terms[t], subject->n_states, keys);
  if (subject->kind != PN_CHAIN_TIME && !add_row_sums(subject, keys, job, error))
    return FALSE;
  g_autoptr(PnPartition) partition = pn_refine(subject->chain.graph, keys, PN_REFINE_LUMPING, job, error);
  if (!partition || partition->n_classes == subject->n_states)
    return partition != NULL;
  measuring->lumped = pn_process_lump(subject->process, subject->n_states, partition->class_of,
                                      partition->n_classes, partition->first_state, job, error);
  measuring->n_states = partition->n_classes;
  for (guint m = 0; m < measuring->n_measures; m++)
    for (guint t = 0; t < measuring->measures[m].n_terms; t++)
      select_first_states(&measuring->measures[m].terms[t], partition);
  return measuring->lumped != NULL;
}
