#include "markov/elimination/pn-gth.h"

#include "markov/elimination/pn-gth-factors.h"
#include "markov/elimination/pn-state-reduction.h"

#define ATTEMPTS 4
#define HARMLESS 1e-100 /* as a share of all probability */
#define ANCHOR_TOLERANCE 1e-15

/* Back substitution, with `source` flowing into each pivot from outside. Returns the sum of x. */
static PnScaled substitute(const PnGthFactors *factors, PnScaled source, PnScalars *vector, PnJob *job) {
  PnScaled *x = vector->scaled, sum = x[vector->n - 1];
  for (guint f = factors->fronts->len; f-- > 0 && pn_job_check(job, NULL);) {
    const PnFrontalMatrix *front = &g_array_index(factors->fronts, PnFrontalMatrix, f);
    const guint32 *states = &factors->states[front->states];
    for (gsize k = front->n_pivots; k-- > 0;) {
      const double *column = &factors->numbers[front->numbers + k * front->size - k * (k + 1) / 2];
      PnScaled inflow = source;
      for (gsize i = k + 1; i < front->size; i++)
        if (column[i] != 0)
          inflow = pn_scaled_add(inflow, pn_scaled_multiply(x[states[i]], pn_scaled(column[i], 0)));
      x[states[k]] = pn_scaled_divide(inflow, pn_scaled(column[k], 0));
      sum = pn_scaled_add(sum, x[states[k]]);
    }
  }
  return sum;
}

/* Underflow misdirects less than PN_LEAST_WEIGHT of each state's flow. At worst all of that passes every
 * pivot, which bounds the harm. Returns the turn of a state that had better come last, or PN_NO_STATE if x
 * can be trusted. */
static guint32 find_doubt(const PnGthFactors *factors, const PnScalars *x, PnScaled total,
                          const guint32 *order, guint32 anchor, double *unseen, PnJob *job) {
  g_autoptr(PnScalars) slack = pn_scalars_new(PN_SCALED, x->n);
  PnScaled misdirected = pn_scaled_multiply(total, pn_scaled(PN_LEAST_WEIGHT, 0));
  *unseen = pn_scaled_ratio(substitute(factors, misdirected, slack, job), total);
  gboolean harmless = *unseen <= HARMLESS;
  guint32 likeliest = x->n - 1;
  for (guint32 k = 0; k < x->n; k++) {
    if (pn_scaled_ratio(x->scaled[k], x->scaled[likeliest]) > 1)
      likeliest = k;
    if (order[k] == anchor)
      harmless &= pn_scaled_ratio(slack->scaled[k], x->scaled[k]) <= ANCHOR_TOLERANCE;
  }
  return harmless ? PN_NO_STATE : likeliest;
}

static double find_scale(const PnRates *rates) {
  double most = 0;
  for (gsize i = 0; i < rates->weight->n; i++)
    most = MAX(most, pn_scalar_to_double(pn_at(rates->weight, i)));
  return most > 0 ? ldexp(1, -MAX(ilogb(most), -1000) - 1) : 1;
}

/* Sets `x` by turn, and `doubtful` and `unseen` as find_doubt() does. The last turn asks for scaled numbers.
 */
static gboolean attempt(const PnRates *rates, const guint32 *order, guint32 anchor, PnScalars *x,
                        guint32 *doubtful, double *unseen, PnJob *job, GError **error) {
  g_autoptr(PnGthFactors) factors = pn_gth_factors_new(rates, order, find_scale(rates), FALSE, job, error);
  if (!factors)
    return FALSE;
  *unseen = 0;
  *doubtful = factors->stuck;
  if (*doubtful == PN_NO_STATE && factors->underflows && factors->multiplications <= PN_GTH_SMALL_WORK)
    *doubtful = rates->n - 1;
  if (*doubtful != PN_NO_STATE)
    return TRUE;
  pn_scalar_set_whole(pn_at(x, rates->n - 1), 1);
  PnScaled total = substitute(factors, (PnScaled){0}, x, job);
  if (factors->underflows)
    *doubtful = find_doubt(factors, x, total, order, anchor, unseen, job);
  return pn_job_check(job, error);
}

static void put_last(guint32 *order, guint32 n, guint32 turn) {
  guint32 moved = order[turn];
  memmove(&order[turn], &order[turn + 1], (n - 1 - turn) * sizeof(guint32));
  order[n - 1] = moved;
}

void pn_gth_put_typical_last(const PnRates *rates, guint32 *order) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  guint32 state = 0, turn = 0;
  for (gsize work = 0; work < rates->first[rates->n];) {
    guint32 e = rates->first[state], end = rates->first[state + 1];
    double left = g_rand_double(rand) * pn_rates_outflow(rates, state);
    work += end - e;
    while (e + 1 < end && (rates->target[e] == state || (left -= pn_rates_real(rates, e)) > 0))
      e++;
    state = rates->target[e];
  }
  while (order[turn] != state)
    turn++;
  put_last(order, rates->n, turn);
}

PnScalars *pn_gth_solve(const PnRates *rates, const guint32 *order, guint32 anchor, double *unseen,
                        PnJob *job, GError **error) {
  guint32 n = rates->n;
  if (!pn_scalars_reserve(PN_SCALED, 3.0 * n, job, error))
    return NULL;
  g_autofree guint32 *tried = g_memdup2(order, n * sizeof(guint32));
  g_autoptr(PnScalars) by_turn = pn_scalars_new(PN_SCALED, n);
  for (guint32 i = 0, doubtful = 0; i < ATTEMPTS && doubtful != n - 1; i++) {
    if (!attempt(rates, tried, anchor, by_turn, &doubtful, unseen, job, error))
      return NULL;
    if (doubtful == PN_NO_STATE) {
      PnScalars *x = pn_scalars_new(PN_SCALED, n);
      for (guint32 k = 0; k < n; k++)
        x->scaled[tried[k]] = by_turn->scaled[k];
      return x;
    }
    put_last(tried, n, doubtful);
  }
  *unseen = 0;
  return pn_reduction_solve(rates, order, PN_SCALED, job, error);
}
