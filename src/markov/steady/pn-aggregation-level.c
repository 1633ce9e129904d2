#include "markov/steady/pn-aggregation-level.h"

#include "markov/pn-ellpack.h"

/* A link is strong if it carries this share of the flow on the state's strongest. */
#define STRONG 0.25

typedef struct {
  guint32 state;
  double flow;
} Link;

static PnAggregationLevel *level_of(PnSparse *inflow) {
  PnAggregationLevel *level = g_new(PnAggregationLevel, 1);
  *level = (PnAggregationLevel){inflow, g_new0(double, inflow->n)};
  return level;
}

PnAggregationLevel *pn_aggregation_level_new(const PnRates *rates, PnJob *job, GError **error) {
  guint32 n = rates->n;
  PnSparse *inflow = pn_sparse_new(n, rates->first[n], job, error);
  if (!inflow)
    return NULL;
  PnAggregationLevel *level = level_of(inflow);
  for (guint32 s = 0; s < n; s++)
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++)
      inflow->first[rates->target[e]] += rates->target[e] != s;
  for (guint32 s = 0; s < n; s++)
    inflow->first[s + 1] += inflow->first[s];
  for (guint32 s = n; s-- > 0;) {
    level->outflow[s] = pn_rates_outflow(rates, s);
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++) {
      if (rates->target[e] == s)
        continue;
      guint32 at = --inflow->first[rates->target[e]];
      inflow->column[at] = s;
      inflow->value[at] = pn_rates_real(rates, e);
    }
  }
  return level;
}

static void drop_coarse(PnAggregationLevel *level) {
  g_clear_pointer(&level->coarse, pn_aggregation_level_free);
  g_clear_pointer(&level->aggregate, g_free);
  g_clear_pointer(&level->coarse_entry, g_free);
  g_clear_pointer(&level->share, g_free);
  g_clear_pointer(&level->coarse_x, g_free);
}

void pn_aggregation_level_free(PnAggregationLevel *level) {
  drop_coarse(level);
  pn_sparse_free(level->inflow);
  g_free(level->outflow);
  g_free(level);
}

/* The state's largest source, among those with no aggregate yet unless `aggregate` is NULL. */
static Link find_source(const PnSparse *inflow, const double *x, guint32 state, const guint32 *aggregate) {
  Link best = {PN_NO_STATE, -1};
  for (guint32 e = inflow->first[state]; e < inflow->first[state + 1]; e++) {
    Link link = {inflow->column[e], x[inflow->column[e]] * inflow->value[e]};
    if (link.flow > best.flow && (!aggregate || aggregate[link.state] == PN_NO_STATE))
      best = link;
  }
  return best;
}

/* A sweep makes a state follow its sources, so the error varies little along a strong link. Each state pairs
 * with a strong source, and one that finds none free joins its largest. Returns the number of aggregates. */
static guint32 pair_states(const PnSparse *inflow, const double *x, guint32 *aggregate) {
  guint32 count = 0;
  memset(aggregate, 0xff, inflow->n * sizeof(guint32));
  for (guint32 s = 0; s < inflow->n; s++) {
    if (aggregate[s] != PN_NO_STATE)
      continue;
    Link largest = find_source(inflow, x, s, NULL), partner = find_source(inflow, x, s, aggregate);
    if (partner.state != PN_NO_STATE && partner.flow >= STRONG * largest.flow)
      aggregate[s] = aggregate[partner.state] = count++;
  }
  for (guint32 s = 0; s < inflow->n; s++)
    if (aggregate[s] == PN_NO_STATE)
      aggregate[s] = aggregate[find_source(inflow, x, s, NULL).state];
  return count;
}

static void link_aggregates(PnAggregationLevel *level, PnSparse *coarse) {
  const PnSparse *fine = level->inflow;
  g_autofree guint32 *head = g_new(guint32, coarse->n), *next = g_new(guint32, fine->n);
  g_autofree guint32 *entry_from = g_new(guint32, coarse->n);
  memset(head, 0xff, coarse->n * sizeof(guint32));
  memset(entry_from, 0xff, coarse->n * sizeof(guint32));
  for (guint32 s = fine->n; s-- > 0;) {
    next[s] = head[level->aggregate[s]];
    head[level->aggregate[s]] = s;
  }
  guint32 count = 0;
  for (guint32 to = 0; to < coarse->n; to++) {
    for (guint32 s = head[to]; s != PN_NO_STATE; s = next[s]) {
      for (guint32 e = fine->first[s]; e < fine->first[s + 1]; e++) {
        guint32 from = level->aggregate[fine->column[e]];
        if (from != to && (entry_from[from] == PN_NO_STATE || entry_from[from] < coarse->first[to])) {
          entry_from[from] = count;
          coarse->column[count++] = from;
        }
        level->coarse_entry[e] = from == to ? PN_NO_STATE : entry_from[from];
      }
    }
    coarse->first[to + 1] = count;
  }
}

gboolean pn_aggregation_level_coarsen(PnAggregationLevel *level, const double *x, PnJob *job,
                                      GError **error) {
  guint32 n = level->inflow->n, n_entries = level->inflow->first[n];
  drop_coarse(level);
  if (!pn_solver_reserve(job, 4.0 * n_entries + 28.0 * n, error) || !pn_job_check(job, error))
    return FALSE;
  level->aggregate = g_new(guint32, n);
  PnSparse *coarse = pn_sparse_new(pair_states(level->inflow, x, level->aggregate), n_entries, job, error);
  if (!coarse)
    return FALSE;
  level->coarse = level_of(coarse);
  level->coarse_entry = g_new(guint32, n_entries);
  level->share = g_new(double, n);
  level->coarse_x = g_new(double, coarse->n);
  link_aggregates(level, coarse);
  return TRUE;
}

void pn_aggregation_level_restrict(PnAggregationLevel *level, const double *x) {
  const PnSparse *fine = level->inflow;
  PnSparse *coarse = level->coarse->inflow;
  double *outflow = level->coarse->outflow;
  memset(level->coarse_x, 0, coarse->n * sizeof(double));
  memset(outflow, 0, coarse->n * sizeof(double));
  memset(coarse->value, 0, coarse->first[coarse->n] * sizeof(double));
  /* States that have underflowed share alike, so that their aggregate still has a way out. */
  for (guint32 s = 0; s < fine->n; s++)
    level->coarse_x[level->aggregate[s]] += MAX(x[s], PN_NEGLIGIBLE);
  for (guint32 s = 0; s < fine->n; s++)
    level->share[s] = MAX(x[s], PN_NEGLIGIBLE) / level->coarse_x[level->aggregate[s]];
  for (guint32 e = 0; e < fine->first[fine->n]; e++)
    if (level->coarse_entry[e] != PN_NO_STATE)
      coarse->value[level->coarse_entry[e]] += level->share[fine->column[e]] * fine->value[e];
  for (guint32 e = 0; e < coarse->first[coarse->n]; e++)
    outflow[coarse->column[e]] += coarse->value[e];
}
