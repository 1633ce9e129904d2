#include "analysis/chains/pn-averages.h"

#include "analysis/net-chain/pn-firings.h"
#include "base/pn-order.h"
#include "base/pn-team.h"

#define MOST_PARTS 64

/* The states are summed in parts that do not depend on the number of threads. */
typedef struct Summing {
  const PnNetChain *subject;
  const PnScalars *x;
  gsize width;
  void (*add)(const struct Summing *summing, guint32 begin, guint32 end, PnScalars *sums);
  PnJob *job;
  guint n_parts;
  PnScalars *sums[MOST_PARTS];
} Summing;

static void sum_part(guint part, guint member, gpointer data) {
  Summing *summing = data;
  guint64 n = summing->subject->n_states, end = n * (part + 1) / summing->n_parts;
  summing->sums[part] = pn_scalars_new(summing->x->arithmetic, summing->width);
  guint64 stride = summing->x->arithmetic == PN_FRACTIONS ? 16 : PN_STATES_PER_CHECK;
  for (guint64 s = n * part / summing->n_parts; s < end && pn_job_check(summing->job, NULL); s += stride)
    summing->add(summing, s, MIN(s + stride, end), summing->sums[part]);
}

static PnScalars *sum_states(Summing *summing, GError **error) {
  summing->n_parts =
      CLAMP(summing->subject->n_states / MAX(PN_STATES_PER_CHECK, 8 * summing->width), 1, MOST_PARTS);
  if (!pn_scalars_reserve(summing->x->arithmetic, (double)(summing->n_parts * summing->width), summing->job,
                          error))
    return NULL;
  g_autoptr(PnTeam) team = pn_solver_team_new(summing->job);
  pn_team_run(team, summing->n_parts, sum_part, summing);
  g_autoptr(PnScalars) total = summing->sums[0];
  for (guint part = 1; part < summing->n_parts; part++) {
    for (gsize i = 0; i < summing->width; i++)
      pn_scalar_add(pn_at(total, i), pn_at(summing->sums[part], i));
    pn_scalars_free(summing->sums[part]);
  }
  return pn_job_check(summing->job, error) ? g_steal_pointer(&total) : NULL;
}

static void add_tokens(const Summing *summing, guint32 begin, guint32 end, PnScalars *sums) {
  const PnNetChain *subject = summing->subject;
  g_autofree gint32 *tokens = g_new(gint32, summing->width + 1);
  for (guint32 s = begin; s < end; s++) {
    PnScalar probability = pn_at(summing->x, s);
    if (pn_scalar_is_zero(probability))
      continue;
    pn_space_get_tokens(subject->space, pn_net_chain_get_marking(subject, s), tokens);
    for (gsize p = 0; p < summing->width; p++)
      pn_scalar_add_multiple(pn_at(sums, p), probability, tokens[p]);
  }
}

PnScalars *pn_average_tokens(const PnNetChain *subject, const PnScalars *probability, PnJob *job,
                             GError **error) {
  return sum_states(&(Summing){subject, probability, subject->net->n_places, add_tokens, job}, error);
}

static void add_events(const Summing *summing, guint32 begin, guint32 end, PnScalars *sums) {
  const PnNetChain *subject = summing->subject;
  const PnRows *rows = subject->rows;
  g_autoptr(PnScalars) scratch = pn_scalars_new(subject->arithmetic, 2);
  PnScalar chance = pn_at(scratch, 0), total = pn_at(scratch, 1);
  gboolean rescales = pn_net_chain_rescales(subject);
  for (guint32 s = begin; s < end; s++) {
    if (rescales)
      pn_rates_sum_row(subject->weights, s, subject->chain.clock != PN_CLOCK_MOVES, total);
    for (guint32 e = rows->first[s], stop = rows->first[s + 1]; e < stop; e++) {
      PnScalar sum = pn_at(sums, pn_rows_event(rows, e));
      if (!rescales) {
        pn_scalar_add(sum, pn_at(summing->x, s));
      } else if (pn_net_chain_takes(subject, s, e)) {
        /* The weight is taken in here, since a probability over a huge total could underflow. */
        pn_scalar_set(chance, pn_rates_weight(subject->weights, e));
        pn_scalar_divide(chance, total);
        pn_scalar_add_product(sum, pn_at(summing->x, s), chance);
      }
    }
  }
}

PnScalars *pn_average_throughputs(const PnNetChain *subject, const PnOccupancy *occupancy, PnJob *job,
                                  GError **error) {
  Summing summing = {subject, pn_occupancy_get_activity(occupancy), subject->rows->n_events, add_events, job};
  g_autoptr(PnScalars) activity = sum_states(&summing, error);
  if (!activity)
    return NULL;
  g_autoptr(PnFirings) firings = pn_firings_new(subject);
  PnScalars *throughputs = pn_scalars_new(subject->arithmetic, subject->net->n_transitions);
  for (guint32 event = 0; event < activity->n; event++) {
    guint n;
    const guint32 *fired = pn_firings_get(firings, event, &n);
    if (!pn_net_chain_rescales(subject))
      pn_scalar_multiply(pn_at(activity, event), pn_at(subject->weights->weight, event));
    for (guint i = 0; i < n; i++)
      pn_scalar_add(pn_at(throughputs, fired[i]), pn_at(activity, event));
  }
  return throughputs;
}

/* The counts that may occur, ascending: all up to the largest if that is not too many, else those of `held`.
 */
static gint32 *list_counts(const gint32 *held, guint32 n_states, guint *n, gboolean *dense) {
  gint32 most = 0;
  for (guint32 s = 0; s < n_states; s++)
    most = MAX(most, held[s]);
  *dense = (guint32)most <= n_states;
  *n = *dense ? (guint)most + 1 : n_states;
  gint32 *counts = g_new(gint32, *n);
  for (guint i = 0; i < *n; i++)
    counts[i] = *dense ? (gint32)i : held[i];
  if (!*dense)
    qsort(counts, *n, sizeof(gint32), pn_compare_uint32);
  return counts;
}

gboolean pn_token_counts_find(const PnNetChain *subject, const PnScalars *probability, guint place,
                              PnTokenCounts *counts, PnJob *job, GError **error) {
  guint32 n_states = subject->n_states;
  if (!pn_scalars_reserve(subject->arithmetic, 2.0 * n_states, job, error) || !pn_job_check(job, error))
    return FALSE;
  g_autofree gint32 *held = g_new(gint32, n_states);
  for (guint32 s = 0; s < n_states; s++)
    held[s] = pn_space_get_place_tokens(subject->space, pn_net_chain_get_marking(subject, s), place);
  guint n;
  gboolean dense;
  gint32 *tokens = list_counts(held, n_states, &n, &dense);
  PnScalars *sums = pn_scalars_new(subject->arithmetic, n);
  /* Of equal items, a search finds the same one every time. */
  for (guint32 s = 0; s < n_states; s++) {
    const gint32 *item =
        dense ? &tokens[held[s]] : bsearch(&held[s], tokens, n, sizeof(gint32), pn_compare_uint32);
    pn_scalar_add(pn_at(sums, item - tokens), pn_at(probability, s));
  }
  *counts = (PnTokenCounts){0, tokens, sums};
  for (guint i = 0; i < n; i++) {
    if (!pn_scalar_is_zero(pn_at(sums, i))) {
      pn_scalar_set(pn_at(sums, counts->n), pn_at(sums, i));
      tokens[counts->n++] = tokens[i];
    }
  }
  return TRUE;
}

void pn_token_counts_clear(PnTokenCounts *counts) {
  g_clear_pointer(&counts->tokens, g_free);
  g_clear_pointer(&counts->probability, pn_scalars_free);
}
