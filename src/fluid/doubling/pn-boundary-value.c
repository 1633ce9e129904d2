#include "fluid/doubling/pn-boundary-value.h"

#include <math.h>

void pn_boundary_value_free(PnBoundaryValue *solution) {
  g_clear_pointer(&solution->doubling, pn_doubling_free);
  pn_censored_free(solution->censored);
  pn_dense_clear(&solution->entering);
  pn_dense_clear(&solution->atoms);
  g_free(solution);
}

static PnDense get_thickest(const PnDoubling *doubling) {
  return pn_doubling_get_slab(doubling, doubling->slabs->len - 1)->passage;
}

/* The phases in which the level waits at a boundary: falling ones at the bottom, rising ones at the top. */
static PnSpan find_waiting(const PnDoubling *doubling) {
  const PnCensored *censored = doubling->censored;
  if (!doubling->reaches_top)
    return pn_censored_get_living(censored, censored->down);
  if (!doubling->reaches_bottom)
    return pn_censored_get_living(censored, censored->up);
  return pn_censored_get_living(censored, (PnSpan){0, censored->n_phases});
}

/* Factors minus the generator of the chain that is watched only while it waits. A change of direction
 * sends the level away from the boundary, and the thickest slab tells where it comes out. */
static PnDense factor_boundaries(const PnDoubling *doubling, PnSpan waiting, PnDenseWork *work) {
  const PnCensored *censored = doubling->censored;
  g_auto(PnDense) rates = pn_dense_new(censored->n_phases, censored->n_phases, censored->generator.width);
  PnSpan directions[2] = {censored->up, censored->down};
  for (guint k = 0; k < 2; k++) {
    PnSpan from = directions[k], other = directions[1 - k];
    if (!(k == 0 ? doubling->reaches_top : doubling->reaches_bottom))
      continue;
    pn_dense_work_add(work, pn_dense_block(rates, from, from),
                      pn_dense_block(censored->generator, from, from), 1);
    pn_dense_multiply(work, pn_dense_rows(rates, from), pn_dense_block(censored->generator, from, other),
                      pn_dense_rows(get_thickest(doubling), other), 1);
  }
  PnDense factors = pn_dense_new(waiting.count, waiting.count, rates.width);
  g_auto(PnDense) leak = pn_dense_new(waiting.count, 1, rates.width);
  pn_dense_work_add(work, factors, pn_dense_block(rates, waiting, waiting), -1);
  pn_dense_add_row_sums(leak, pn_dense_block(rates, waiting, (PnSpan){0, censored->n_ends}), 1);
  pn_dense_factor(work, factors, leak);
  return factors;
}

static PnBoundaryValue *begin_solution(PnCensored *censored, double capacity, const PnFluxBalance *balance,
                                       PnDenseWork *work, GError **error) {
  g_autoptr(PnBoundaryValue) solution = g_new0(PnBoundaryValue, 1);
  solution->censored = censored;
  solution->capacity = capacity;
  solution->entering = pn_dense_new(1, censored->n_phases, censored->generator.width);
  solution->doubling = pn_doubling_new(censored, capacity, balance, work, error);
  return solution->doubling != NULL ? g_steal_pointer(&solution) : NULL;
}

/* `waits` is each waiting phase's probability times its speed. */
static void finish_solution(PnBoundaryValue *solution, PnDense waits, PnDenseWork *work) {
  const PnCensored *censored = solution->censored;
  g_auto(PnDense) boundaries = pn_dense_new(2, censored->n_phases, waits.width);
  PnSpan directions[2] = {censored->down, censored->up};
  for (guint k = 0; k < 2; k++) {
    PnSpan from = directions[k], other = directions[1 - k];
    pn_dense_copy(pn_dense_block(boundaries, (PnSpan){k, 1}, from), pn_dense_columns(waits, from));
    pn_dense_multiply(work, pn_dense_columns(solution->entering, other), pn_dense_columns(waits, from),
                      pn_dense_block(censored->generator, from, other), 1);
  }
  solution->atoms = pn_censored_to_density(censored, boundaries, work);
}

PnBoundaryValue *pn_boundary_value_new_stationary(PnCensored *censored, double capacity,
                                                  const PnFluxBalance *balance, PnDenseWork *work,
                                                  GError **error) {
  g_autoptr(PnBoundaryValue) solution = begin_solution(censored, capacity, balance, work, error);
  if (solution == NULL)
    return NULL;
  PnSpan waiting = find_waiting(solution->doubling);
  g_auto(PnDense) factors = factor_boundaries(solution->doubling, waiting, work);
  if (!pn_job_check(work->job, error))
    return NULL;
  g_auto(PnDense) waits = pn_dense_new(1, censored->n_phases, 1);
  pn_dense_find_null_row(pn_dense_columns(waits, waiting), factors);
  finish_solution(solution, waits, work);
  return pn_job_check(work->job, error) ? g_steal_pointer(&solution) : NULL;
}

PnBoundaryValue *pn_boundary_value_new_transform(PnCensored *censored, double capacity, PnDenseWork *work,
                                                 GError **error) {
  g_autoptr(PnBoundaryValue) solution = begin_solution(censored, capacity, NULL, work, error);
  if (solution == NULL)
    return NULL;
  PnSpan waiting = find_waiting(solution->doubling), up = pn_censored_get_living(censored, censored->up);
  PnSpan down = pn_censored_get_living(censored, censored->down);
  g_auto(PnDense) factors = factor_boundaries(solution->doubling, waiting, work);
  g_auto(PnDense) waits = pn_dense_new(1, censored->n_phases, 2);
  pn_dense_copy(pn_dense_columns(solution->entering, up), pn_dense_columns(censored->start, up));
  pn_dense_copy(pn_dense_columns(waits, down), pn_dense_columns(censored->start, down));
  pn_dense_multiply(work, pn_dense_columns(waits, waiting), solution->entering,
                    pn_dense_columns(get_thickest(solution->doubling), waiting), 1);
  pn_dense_divide(work, pn_dense_columns(waits, waiting), factors);
  finish_solution(solution, waits, work);
  pn_dense_add(
      pn_dense_block(solution->atoms, (PnSpan){0, 1}, (PnSpan){censored->n_phases, censored->n_idle}),
      censored->idle_start, 1);
  return pn_job_check(work->job, error) ? g_steal_pointer(&solution) : NULL;
}

/* A thickest slab that ends short of the bottom hangs from the capacity. */
static double find_height(const PnBoundaryValue *solution, double level) {
  return solution->doubling->reaches_bottom ? level : level - solution->capacity + solution->doubling->height;
}

PnDense pn_boundary_value_integrate(const PnBoundaryValue *solution, const PnCuts *cuts, PnDenseWork *work) {
  g_autofree double *heights = g_new0(double, cuts->n_cuts);
  g_autofree double *origins = g_new0(double, cuts->n_cuts);
  for (guint k = 0; k < cuts->n_cuts; k++)
    heights[k] = fmin(fmax(find_height(solution, cuts->cuts[k]), 0), solution->doubling->height);
  for (guint k = 0; k + 1 < cuts->n_cuts && cuts->n_orders > 1; k++)
    origins[k] = heights[k] < heights[k + 1] ? find_height(solution, cuts->origins[k]) : heights[k];

  PnCuts inside = {heights, cuts->n_cuts, cuts->n_orders, origins};
  g_auto(PnDense) flux = pn_doubling_integrate(solution->doubling, solution->entering, &inside, work);
  for (guint k = 0; k < cuts->n_cuts; k++)
    if (heights[k] != find_height(solution, cuts->cuts[k]))
      pn_dense_zero(pn_dense_row(flux, k));
  return pn_censored_to_density(solution->censored, flux, work);
}

void pn_boundary_value_spread(const PnBoundaryValue *solution, PnDense rows, double complex weight,
                              double *to, guint32 n) {
  const PnCensored *censored = solution->censored;
  for (guint row = 0; row < rows.rows; row++)
    for (guint i = censored->n_ends; i < rows.columns; i++) {
      double complex value = pn_dense_get(rows, row, i);
      to[(gsize)row * n + censored->state[i]] += creal(weight) * creal(value) - cimag(weight) * cimag(value);
    }
}
