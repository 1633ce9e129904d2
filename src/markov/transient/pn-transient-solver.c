#include "markov/transient/pn-transient-solver.h"

#include "markov/elimination/pn-tangible-chain.h"

#include <glib/gi18n.h>

#define SPEED_MARGIN 1.02 /* every state may stay, so the uniformised chain has no period */
/* Costs, as in pn-transient-problem.h. */
#define TRIFLE 2e6
#define WORTH_ORDERING 2e9
#define SETTLING_BUDGET 1e10
#define SQUARING_PREFERRED 3e9 /* it keeps the relative accuracy of rare states */

typedef struct {
  const PnTangibleChain *tangible;
  PnOccupancyFunc func;
  gpointer data;
  PnJob *job;
} Delivery;

static double find_speed(const PnRates *rates) {
  double most = 0;
  for (guint32 s = 0; s < rates->n; s++) {
    double outflow = pn_rates_outflow(rates, s);
    most = MAX(most, outflow);
  }
  return most > 0 ? most * SPEED_MARGIN : 1e-300;
}

static gboolean solve_problem(PnTransientProblem *problem, PnJob *job, GError **error) {
  const PnRates *rates = problem->rates;
  if (problem->n_times == 0)
    return TRUE;
  problem->speed = problem->continuous ? find_speed(rates) : 1;
  if (!isfinite(problem->speed * problem->times[problem->n_times - 1] * 4))
    return pn_transient_problem_fail(problem, error);
  double stepping = pn_uniformisation_estimate_cost(problem), squaring = pn_squaring_estimate_cost(problem);
  double integrating = INFINITY;
  g_autoptr(PnOrdering) ordering = NULL;
  /* Implicit steps lose the unlikely states that a finer truncation is meant for. */
  if (problem->continuous && problem->truncation >= PN_USUAL_TRUNCATION && stepping > WORTH_ORDERING &&
      squaring > SQUARING_PREFERRED && pn_ordering_is_affordable(rates)) {
    /* A chain that is too large to be ordered may still settle. */
    if ((ordering = pn_ordering_new(rates->n, rates->first, rates->target, job, NULL)))
      integrating = pn_implicit_estimate_cost(problem, ordering);
  }
  double other = MIN(squaring, integrating), budget = INFINITY;
  if (stepping > MAX(other, TRIFLE) || stepping > PN_MAX_TRANSIENT_WORK)
    budget = MIN(other / 4, SETTLING_BUDGET);
  if (!pn_uniformisation_solve(problem, budget, job, error))
    return FALSE;
  if (problem->n_done == problem->n_times)
    return TRUE;
  if (other > PN_MAX_TRANSIENT_WORK)
    return pn_transient_problem_fail(problem, error);
  return squaring <= integrating ? pn_squaring_solve(problem, job, error)
                                 : pn_implicit_solve(problem, ordering, job, error);
}

static gboolean deliver(const Delivery *delivery, guint index, PnScalars *distribution, GError **error) {
  if (!delivery->tangible->reduction)
    return delivery->func(index, &(PnOccupancy){distribution}, delivery->data, error);
  g_auto(PnOccupancy) occupancy = {0};
  return pn_tangible_chain_get_occupancy(delivery->tangible, distribution, &occupancy, delivery->job,
                                         error) &&
         delivery->func(index, &occupancy, delivery->data, error);
}

static gboolean deliver_doubles(guint index, const double *probability, gpointer data, GError **error) {
  const Delivery *delivery = data;
  return deliver(delivery, index,
                 &(PnScalars){PN_DOUBLES, delivery->tangible->rates->n, {(char *)probability}}, error);
}

static gboolean step_exactly(const PnRates *rates, const PnScalars *now, PnScalars *next, double *work,
                             PnJob *job, GError **error) {
  pn_scalars_set_zero(next);
  for (guint32 s = 0; s < rates->n; s++) {
    guint32 begin = rates->first[s], end = rates->first[s + 1];
    if (pn_scalar_is_zero(pn_at(now, s)))
      continue;
    if (begin == end)
      pn_scalar_add(pn_at(next, s), pn_at(now, s));
    for (guint32 e = begin; e < end; e++)
      pn_scalar_add_product(pn_at(next, rates->target[e]), pn_at(now, s), pn_rates_weight(rates, e));
    if (!pn_scalar_charge(pn_at(now, s), end - begin + 1, work, job, error))
      return FALSE;
  }
  *work += 10.0 * rates->n;
  return TRUE;
}

static gboolean evolve_exactly(const Delivery *delivery, const double *times, guint n_times, GError **error) {
  const PnTangibleChain *tangible = delivery->tangible;
  g_autoptr(PnScalars) now = pn_scalars_copy(tangible->initial), next = pn_scalars_new(PN_FRACTIONS, now->n);
  double work = 0, least_work = 0, last = n_times > 0 ? times[n_times - 1] : 0;
  if (!pn_scalar_charge(pn_at(next, 0), 2 * last, &least_work, delivery->job, error))
    return FALSE;
  guint64 step = 0;
  for (guint i = 0; i < n_times; i++) {
    for (; (double)step < times[i]; step++) {
      if (!step_exactly(tangible->rates, now, next, &work, delivery->job, error) ||
          !pn_job_progress(delivery->job, (double)step / last, error, _("Advancing in time")))
        return FALSE;
      PnScalars *before = now;
      now = next;
      next = before;
    }
    if (!deliver(delivery, i, now, error))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_transient_of_process_finely(const PnProcess *process, double truncation, const double *times,
                                        guint n_times, PnOccupancyFunc func, gpointer data,
                                        PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_autoptr(PnTangibleChain) tangible = pn_tangible_chain_new(process, job, error);
  if (!tangible)
    return FALSE;
  Delivery delivery = {tangible, func, data, job};
  if (tangible->initial->arithmetic == PN_FRACTIONS) {
    g_assert(!process->continuous);
    accuracy->methods |= PN_METHOD_EXACT;
    return evolve_exactly(&delivery, times, n_times, error);
  }
  PnTransientProblem problem = {tangible->rates,
                                process->continuous,
                                tangible->initial->real,
                                times,
                                n_times,
                                .func = deliver_doubles,
                                .data = &delivery,
                                .accuracy = accuracy,
                                .truncation = truncation};
  return solve_problem(&problem, job, error);
}

gboolean pn_transient_of_process(const PnProcess *process, const double *times, guint n_times,
                                 PnOccupancyFunc func, gpointer data, PnAccuracy *accuracy, PnJob *job,
                                 GError **error) {
  return pn_transient_of_process_finely(process, PN_USUAL_TRUNCATION, times, n_times, func, data, accuracy,
                                        job, error);
}

typedef struct {
  PnDistributionFunc func;
  gpointer data;
} Relay;

static gboolean relay_probability(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  const Relay *relay = data;
  return relay->func(index, occupancy->probability->real, relay->data, error);
}

gboolean pn_transient_of_chain(const PnChain *chain, const double *times, guint n_times,
                               PnDistributionFunc func, gpointer data, PnAccuracy *accuracy, PnJob *job,
                               GError **error) {
  g_autoptr(PnProcess) process = pn_process_new(chain, PN_DOUBLES, job, error);
  Relay relay = {func, data};
  return process &&
         pn_transient_of_process(process, times, n_times, relay_probability, &relay, accuracy, job, error);
}

gboolean pn_transient_of_generator(const PnSparse *generator, const double *initial, const double *times,
                                   guint n_times, PnDistributionFunc func, gpointer data,
                                   PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_autoptr(PnRates) rates = pn_rates_of_matrix(generator, job, error);
  g_autoptr(PnScalars) start = pn_scalars_new(PN_DOUBLES, generator->n);
  start->real[0] = 1;
  PnTransientProblem problem = {rates,
                                TRUE,
                                initial ? initial : start->real,
                                times,
                                n_times,
                                .func = func,
                                .data = data,
                                .accuracy = accuracy,
                                .truncation = PN_USUAL_TRUNCATION};
  return rates && solve_problem(&problem, job, error);
}
