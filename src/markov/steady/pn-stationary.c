#include "markov/steady/pn-stationary.h"

#include "base/pn-error.h"
#include "markov/elimination/pn-gth.h"
#include "markov/elimination/pn-ordering.h"
#include "markov/elimination/pn-state-reduction.h"
#include "markov/pn-blas.h"
#include "markov/steady/pn-aggregation.h"
#include "markov/steady/pn-extrapolation.h"
#include "markov/steady/pn-gauss-seidel.h"

#include <glib/gi18n.h>

/* What elimination may cost to be preferred, in multiplications: a constant, and so many for each edge. */
#define FREE_WORK 1e9
#define WORK_PER_EDGE_BEFORE_SWEEPS 1e4
#define WORK_PER_EDGE_BEFORE_AGGREGATION 2e5
#define MOST_EXACT_WORK 1e8
#define FIRST_SWEEPS 2000 /* about the cost of aggregation */
#define MOST_ITERATED_STIFFNESS 1e100
#define LEAST_CHECKED (1e20 * PN_RELATIVE_FLOOR)

typedef enum {
  CHEAP_ELIMINATION,
  SWEEPS,
  DEARER_ELIMINATION,
  AGGREGATION,
  MORE_SWEEPS,
  ANY_ELIMINATION
} Attempt;

typedef struct {
  const PnRates *given, *rates; /* the latter in doubles if the former are scaled */
  guint32 anchor;
  PnOrdering *ordering;
  gboolean elimination_failed;
  PnAccuracy accuracy;
  PnJob *job;
} Problem;

static gboolean find_ordering(Problem *problem, GError **error) {
  const PnRates *rates = problem->rates;
  if (!problem->ordering)
    problem->ordering = pn_ordering_new(rates->n, rates->first, rates->target, problem->job, error);
  return problem->ordering != NULL;
}

/* NULL with no error if it is not worth trying. */
static PnScalars *eliminate(Problem *problem, double most_work, GError **error) {
  if (problem->elimination_failed || !find_ordering(problem, error) ||
      problem->ordering->multiplications > MIN(most_work, PN_MAX_ELIMINATION_WORK))
    return NULL;
  problem->accuracy = (PnAccuracy){PN_METHOD_ELIMINATION};
  if (problem->ordering->multiplications > PN_GTH_SMALL_WORK)
    pn_gth_put_typical_last(problem->rates, problem->ordering->state);
  PnScalars *x = NULL;
  if (pn_solver_reserve(problem->job, 10 * problem->ordering->fill, error))
    x = pn_gth_solve(problem->given, problem->ordering->state, problem->anchor, &problem->accuracy.unseen,
                     problem->job, error);
  problem->elimination_failed = x == NULL;
  return x;
}

/* An iteration neglects the states of least probability, which must then carry little flow. */
static gboolean check_stiffness(const PnRates *rates, GError **error) {
  double least = INFINITY, most = 0;
  for (guint32 s = 0; s < rates->n; s++) {
    double outflow = pn_rates_outflow(rates, s);
    least = MIN(least, outflow);
    most = MAX(most, outflow);
  }
  return most <= MOST_ITERATED_STIFFNESS * least || pn_fail_out_of_range(error);
}

static PnScalars *iterate(Problem *problem, Attempt attempt, GError **error) {
  if (!check_stiffness(problem->rates, error))
    return NULL;
  guint sweeps = attempt == SWEEPS ? FIRST_SWEEPS : PN_MAX_SWEEPS;
  g_autoptr(PnScalars) x =
      attempt == AGGREGATION
          ? pn_aggregation_solve(problem->rates, PN_MAX_CYCLES, &problem->accuracy, problem->job, error)
          : pn_gauss_seidel_solve(problem->rates, sweeps, &problem->accuracy, problem->job, error);
  if (x && problem->anchor != PN_NO_STATE && !(x->real[problem->anchor] > LEAST_CHECKED)) {
    pn_fail_out_of_range(error);
    return NULL;
  }
  problem->accuracy.unseen = LEAST_CHECKED;
  return g_steal_pointer(&x);
}

static PnScalars *make_attempt(Problem *problem, Attempt attempt, GError **error) {
  const PnRates *rates = problem->rates;
  double edges = rates->first[rates->n];
  switch (attempt) {
  case CHEAP_ELIMINATION:
    if (!pn_ordering_is_promising(rates))
      return NULL;
    return eliminate(problem, FREE_WORK + WORK_PER_EDGE_BEFORE_SWEEPS * edges, error);
  case DEARER_ELIMINATION:
    if (!pn_ordering_is_affordable(rates))
      return NULL;
    return eliminate(problem, FREE_WORK + WORK_PER_EDGE_BEFORE_AGGREGATION * edges, error);
  case ANY_ELIMINATION:
    /* Ordering a wide chain takes minutes, which are wasted if its dense blocks then have no room. */
    if (!pn_ordering_is_affordable(rates) && !pn_blas_reserve(problem->job, error))
      return NULL;
    return eliminate(problem, INFINITY, error);
  default:
    return iterate(problem, attempt, error);
  }
}

static PnScalars *solve_in_doubles(Problem *problem, GError **error) {
  g_autoptr(GError) reason = NULL;
  for (Attempt attempt = CHEAP_ELIMINATION; attempt <= ANY_ELIMINATION; attempt++) {
    g_autoptr(GError) failure = NULL;
    PnScalars *x = make_attempt(problem, attempt, &failure);
    if (x)
      return x;
    if (failure && !g_error_matches(failure, PN_ERROR, PN_ERROR_LIMIT)) {
      g_propagate_error(error, g_steal_pointer(&failure));
      return NULL;
    }
    if (failure) {
      g_clear_error(&reason);
      reason = g_steal_pointer(&failure);
    }
  }
  return pn_fail_null(error, PN_ERROR_LIMIT,
                      ngettext("No method solves this chain of %u state. %s Try simulation.",
                               "No method solves this chain of %u states. %s Try simulation.",
                               problem->rates->n),
                      problem->rates->n, reason->message);
}

static PnScalars *solve_in_fractions(Problem *problem, GError **error) {
  problem->accuracy = (PnAccuracy){PN_METHOD_EXACT};
  gboolean hopeless = !pn_ordering_is_affordable(problem->rates);
  if (!hopeless && !find_ordering(problem, error))
    return NULL;
  if (hopeless || problem->ordering->multiplications > MOST_EXACT_WORK)
    return pn_fail_null(error, PN_ERROR_LIMIT,
                        _("The fractions grow too long for this chain. Ask for decimals."));
  return pn_reduction_solve(problem->rates, problem->ordering->state, PN_FRACTIONS, problem->job, error);
}

static PnScaled find_flow(const PnScalars *x, guint32 state, double outflow) {
  return pn_scaled_multiply(pn_scalar_to_scaled(pn_at(x, state)), pn_scaled(outflow, 0));
}

/* The share of all flow by which the states are out of balance. */
static double measure_residual(const PnRates *rates, const PnScalars *x) {
  PnScaled total = {0};
  for (guint32 s = 0; s < rates->n; s++)
    total = pn_scaled_add(total, find_flow(x, s, pn_rates_outflow(rates, s)));
  g_autoptr(PnScalars) balance = pn_scalars_new(PN_DOUBLES, rates->n);
  for (guint32 s = 0; s < rates->n && total.digits > 0; s++) {
    double outflow = pn_rates_outflow(rates, s), share = pn_scaled_ratio(find_flow(x, s, outflow), total);
    for (guint32 e = rates->first[s], end = rates->first[s + 1]; e < end; e++)
      balance->real[rates->target[e]] +=
          rates->target[e] != s ? share * (pn_rates_real(rates, e) / outflow) : 0;
    balance->real[s] -= share;
  }
  double excess = 0;
  for (guint32 s = 0; s < rates->n; s++)
    excess += fabs(balance->real[s]);
  return excess;
}

PnScalars *pn_stationary_solve(const PnRates *rates, guint32 anchor, PnAccuracy *accuracy, PnJob *job,
                               GError **error) {
  gboolean exact = rates->weight->arithmetic == PN_FRACTIONS;
  g_autoptr(PnScalars) doubles =
      rates->weight->arithmetic == PN_SCALED ? pn_scalars_to_doubles(rates->weight) : NULL;
  PnRates plain = *rates;
  plain.weight = doubles ? doubles : rates->weight;
  Problem problem = {rates, &plain, anchor, .job = job};
  PnScalars *x = exact ? solve_in_fractions(&problem, error) : solve_in_doubles(&problem, error);
  pn_ordering_free(problem.ordering);
  if (x && !exact)
    problem.accuracy.residual = measure_residual(&plain, x);
  *accuracy = problem.accuracy;
  return x;
}
