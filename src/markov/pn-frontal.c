#include "markov/pn-frontal.h"

#include "markov/pn-factors.h"
#include "markov/pn-reduction.h"

#define ATTEMPTS 4
#define LOST_WEIGHT 1e-300 /* more than underflow takes from one entry, where no weight is above 1 */
#define HARMLESS 1e-100    /* as a share of all probability */
#define ANCHOR_TOLERANCE 1e-15

/* `slack` bounds what underflow in the factors has taken from x. */
static void substitute(const PnFactors *factors, const PnFront *front, PnScaled *x, PnScaled *slack) {
  const guint32 *states = &factors->states[front->states];
  const PnScaled lost = pn_scaled(LOST_WEIGHT, 0);
  PnScaled later = {0};
  for (gsize i = front->n_pivots; i < front->size; i++)
    later = pn_scaled_add(later, x[states[i]]);
  for (gsize k = front->n_pivots; k-- > 0;) {
    const double *column = &factors->numbers[front->numbers + k * front->size - k * (k + 1) / 2];
    PnScaled inflow = {0}, doubt = pn_scaled_multiply(later, lost), outflow = pn_scaled(column[k], 0);
    for (gsize i = k + 1; i < front->size; i++) {
      if (column[i] == 0)
        continue;
      PnScaled weight = pn_scaled(column[i], 0);
      inflow = pn_scaled_add(inflow, pn_scaled_multiply(x[states[i]], weight));
      doubt = pn_scaled_add(doubt, pn_scaled_multiply(slack[states[i]], weight));
    }
    x[states[k]] = pn_scaled_divide(inflow, outflow);
    slack[states[k]] = pn_scaled_divide(doubt, outflow);
    later = pn_scaled_add(later, x[states[k]]);
  }
}

static double ratio(PnScaled a, PnScaled b) {
  return pn_scaled_to_double(pn_scaled_divide(a, b));
}

/* The turn of a state that had better come last, or PN_NO_STATE if x can be trusted. */
static guint32 find_doubt(const PnNumbers *x, const PnNumbers *slack, const guint32 *order, guint32 anchor,
                          double *unseen) {
  PnScaled total = {0}, doubt = {0};
  guint32 likeliest = x->n - 1;
  for (guint32 k = 0; k < x->n; k++) {
    total = pn_scaled_add(total, x->scaled[k]);
    doubt = pn_scaled_add(doubt, slack->scaled[k]);
    if (ratio(x->scaled[k], x->scaled[likeliest]) > 1)
      likeliest = k;
  }
  for (guint32 k = 0; k < x->n; k++)
    if (order[k] == anchor && !(ratio(slack->scaled[k], x->scaled[k]) <= ANCHOR_TOLERANCE))
      return likeliest;
  *unseen = ratio(doubt, total);
  return *unseen <= HARMLESS ? PN_NO_STATE : likeliest;
}

static double find_scale(const PnRates *rates) {
  double most = 0;
  for (gsize i = 0; i < rates->weight->n; i++)
    most = MAX(most, rates->weight->real[i]);
  return most > 0 ? ldexp(1, -MAX(ilogb(most), -1000) - 1) : 1;
}

/* Sets `x` by turn, and `doubtful` and `unseen` as find_doubt() does. */
static gboolean attempt(const PnRates *rates, const guint32 *order, guint32 anchor, PnNumbers *x,
                        guint32 *doubtful, double *unseen, PnJob *job, GError **error) {
  g_autoptr(PnFactors) factors = pn_factors_new(rates, order, find_scale(rates), FALSE, job, error);
  if (!factors)
    return FALSE;
  *doubtful = factors->stuck;
  if (*doubtful != PN_NO_STATE)
    return TRUE;
  g_autoptr(PnNumbers) slack = pn_numbers_new(PN_SCALED, rates->n);
  pn_scalar_set_whole(pn_at(x, rates->n - 1), 1);
  for (guint f = factors->fronts->len; f-- > 0;) {
    substitute(factors, &g_array_index(factors->fronts, PnFront, f), x->scaled, slack->scaled);
    if (!pn_job_check(job, error))
      return FALSE;
  }
  *doubtful = find_doubt(x, slack, order, anchor, unseen);
  return TRUE;
}

PnNumbers *pn_frontal_solve(const PnRates *rates, const guint32 *order, guint32 anchor, double *unseen,
                            PnJob *job, GError **error) {
  guint32 n = rates->n;
  if (!pn_numbers_reserve(PN_SCALED, 3.0 * n, job, error))
    return NULL;
  g_autofree guint32 *tried = g_memdup2(order, n * sizeof(guint32));
  g_autoptr(PnNumbers) by_turn = pn_numbers_new(PN_SCALED, n);
  for (guint32 i = 0, doubtful = 0; i < ATTEMPTS && doubtful != n - 1; i++) {
    if (!attempt(rates, tried, anchor, by_turn, &doubtful, unseen, job, error))
      return NULL;
    if (doubtful == PN_NO_STATE) {
      PnNumbers *x = pn_numbers_new(PN_SCALED, n);
      for (guint32 k = 0; k < n; k++)
        x->scaled[tried[k]] = by_turn->scaled[k];
      return x;
    }
    guint32 moved = tried[doubtful];
    memmove(&tried[doubtful], &tried[doubtful + 1], (n - 1 - doubtful) * sizeof(guint32));
    tried[n - 1] = moved;
  }
  *unseen = 0;
  return pn_reduction_solve(rates, order, PN_SCALED, job, error);
}
