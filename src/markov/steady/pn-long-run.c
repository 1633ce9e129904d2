#include "markov/steady/pn-long-run.h"

#include "base/pn-memory.h"
#include "markov/steady/pn-absorption.h"
#include "markov/steady/pn-stationary.h"

#include <float.h>

/* A state whose probability no double holds counts as 0. That must not take a throughput with it. */
#define MOST_DROPPED_FLOW 1e-280
#define MOST_UNSEEN 1e-12

/* Gives a closed class the probability `weight`, shared among its timed states. `part` is its own chain, and
 * `members` NULL stands for all states. */
static gboolean solve_class(const PnProcess *process, const PnRates *part, const guint32 *members,
                            PnScalar weight, PnScalars **visits, PnAccuracy *accuracy, PnJob *job,
                            GError **error) {
  PnAccuracy own = {0};
  g_autoptr(PnScalars) x = pn_stationary_solve(part, PN_NO_STATE, &own, job, error);
  if (!x)
    return FALSE;
  /* Not sooner, so that it does not add to the solver's memory. */
  *visits = *visits ? *visits : pn_scalars_new(part->weight->arithmetic, process->rates->n);
  g_autoptr(PnScalars) numbers = pn_scalars_new(weight.arithmetic, 3);
  PnScalar timed = pn_at(numbers, 0), instant = pn_at(numbers, 1), share = pn_at(numbers, 2);
  for (guint32 i = 0; i < x->n; i++)
    pn_scalar_add(pn_process_is_instant(process, members ? members[i] : i) ? instant : timed, pn_at(x, i));
  if (own.unseen > 0)
    own.unseen *= 1 + pn_scaled_ratio(*instant.scaled, *timed.scaled);
  if (!(own.unseen <= MOST_UNSEEN))
    return pn_fail_out_of_range(error);
  pn_scalar_divide(timed, weight);
  for (guint32 i = 0; i < x->n; i++) {
    guint32 s = members ? members[i] : i;
    pn_scalar_set(share, pn_at(x, i));
    pn_scalar_divide(share, timed);
    if (!pn_scalar_narrow(pn_at(*visits, s), share, error))
      return FALSE;
    if (!pn_scalar_is_zero(pn_at(*visits, s)))
      continue;
    own.unseen = MAX(own.unseen, DBL_MIN);
    for (guint32 e = process->rates->first[s]; e < process->rates->first[s + 1]; e++)
      if (pn_scaled_ratio(*share.scaled, pn_scaled(1 / pn_rates_real(process->rates, e), 0)) >
          MOST_DROPPED_FLOW)
        return pn_fail_out_of_range(error);
  }
  pn_accuracy_merge(accuracy, &own);
  return pn_job_check(job, error);
}

static PnScalars *find_entering_mass(const PnRates *rates, const PnComponents *components,
                                     const double *initial, PnAccuracy *accuracy, PnJob *job,
                                     GError **error) {
  PnArithmetic wide = pn_arithmetic_widen(rates->weight->arithmetic);
  if (!pn_scalars_reserve(wide, 2.0 * rates->n, job, error))
    return NULL;
  g_autoptr(PnScalars) mass = pn_scalars_new(wide, rates->n);
  gboolean one_end = components->n_closed == 1;
  for (guint32 s = 0; initial && !one_end && s < rates->n; s++)
    mass->scaled[s] = pn_scaled(initial[s], 0);
  if (one_end || !initial)
    pn_scalar_set_whole(pn_at(mass, one_end ? components->members[0] : 0), 1);
  return one_end ||
                 pn_absorption_solve(rates, components, mass, &(PnAbsorptionDoubt){0}, accuracy, job, error)
             ? g_steal_pointer(&mass)
             : NULL;
}

static PnScalars *solve_reducible(const PnProcess *process, const PnComponents *components,
                                  const double *initial, PnLongRun *run, PnJob *job, GError **error) {
  const PnRates *rates = process->rates;
  g_autoptr(PnScalars) mass = find_entering_mass(rates, components, initial, &run->accuracy, job, error);
  if (!mass)
    return NULL;
  g_autoptr(PnScalars) sum = pn_scalars_new(mass->arithmetic, 1),
                       visits = pn_scalars_new(rates->weight->arithmetic, rates->n);
  g_autofree guint32 *local = g_new(guint32, run->n_states);
  PnScalar weight = pn_at(sum, 0);
  for (guint32 c = 0, class = 0; c < components->n_components; c++) {
    const guint32 *members = &components->members[components->first[c]];
    guint32 size = components->first[c + 1] - components->first[c];
    pn_scalar_set_whole(weight, 0);
    for (guint32 i = 0; i < size; i++) {
      run->class_of[members[i]] = components->closed[c] ? class : PN_NO_STATE;
      if (components->closed[c])
        pn_scalar_add(weight, pn_at(mass, members[i]));
    }
    if (!components->closed[c])
      continue;
    run->class_weight[class ++] = pn_scalar_to_double(weight);
    if (!pn_scalar_narrow(pn_at(visits, members[0]), weight, error))
      return NULL;
    gboolean dead = rates->first[members[0]] == rates->first[members[0] + 1];
    if (pn_scalar_is_zero(weight) || dead || (size == 1 && !pn_scalar_is_zero(pn_at(visits, members[0]))))
      continue;
    g_autoptr(PnRates) part = pn_rates_of_component(rates, components, c, NULL, local, job, error);
    if (!part || !solve_class(process, part, members, weight, &visits, &run->accuracy, job, error))
      return NULL;
  }
  if (run->accuracy.methods == 0)
    run->accuracy.methods = mass->arithmetic == PN_FRACTIONS ? PN_METHOD_EXACT : PN_METHOD_ELIMINATION;
  return g_steal_pointer(&visits);
}

/* No copy of the chain is made. */
static PnScalars *solve_irreducible(const PnProcess *process, PnLongRun *run, PnJob *job, GError **error) {
  g_autoptr(PnScalars) one = pn_scalars_new(pn_arithmetic_widen(process->rates->weight->arithmetic), 1),
                       visits = NULL;
  pn_scalar_set_whole(pn_at(one, 0), 1);
  run->class_weight[0] = 1;
  return solve_class(process, process->rates, NULL, pn_at(one, 0), &visits, &run->accuracy, job, error)
             ? g_steal_pointer(&visits)
             : NULL;
}

static PnLongRun *solve(const PnProcess *process, const double *initial, PnJob *job, GError **error) {
  const PnRates *rates = process->rates;
  g_autoptr(PnComponents) components = pn_components_find(rates->n, rates->first, rates->target, job, error);
  if (!components)
    return NULL;
  g_autoptr(PnLongRun) run = g_new(PnLongRun, 1);
  *run = (PnLongRun){rates->n, components->n_closed, .class_of = pn_block_new(rates->n * sizeof(guint32)),
                     .class_weight = g_new0(double, components->n_closed)};
  if (components->n_components == 1)
    g_clear_pointer(&components, pn_components_free);
  PnScalars *visits = components ? solve_reducible(process, components, initial, run, job, error)
                                 : solve_irreducible(process, run, job, error);
  if (!visits)
    return NULL;
  run->occupancy = pn_occupancy_take(process, visits);
  run->probability = visits->arithmetic == PN_DOUBLES ? run->occupancy.probability->real : NULL;
  return g_steal_pointer(&run);
}

PnLongRun *pn_long_run_of_process(const PnProcess *process, PnJob *job, GError **error) {
  return solve(process, NULL, job, error);
}

PnLongRun *pn_long_run_of_chain(const PnChain *chain, PnJob *job, GError **error) {
  g_autoptr(PnProcess) process = pn_process_new(chain, PN_DOUBLES, job, error);
  return process ? solve(process, NULL, job, error) : NULL;
}

PnLongRun *pn_long_run_of_rates(const PnRates *rates, const double *initial, PnJob *job, GError **error) {
  PnRates borrowed = *rates;
  return solve(&(PnProcess){&borrowed}, initial, job, error);
}

PnLongRun *pn_long_run_of_matrix(const PnSparse *matrix, const double *initial, PnJob *job, GError **error) {
  g_autoptr(PnRates) rates = pn_rates_of_matrix(matrix, job, error);
  return rates ? pn_long_run_of_rates(rates, initial, job, error) : NULL;
}

void pn_long_run_free(PnLongRun *run) {
  if (!run)
    return;
  pn_occupancy_clear(&run->occupancy);
  pn_block_free(run->class_of);
  g_free(run->class_weight);
  g_free(run);
}
