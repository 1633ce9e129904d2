#include "fluid/pn-profile.h"

#include <math.h>

void pn_profile_free(PnProfile *profile) {
  g_clear_pointer(&profile->stack, pn_stack_free);
  pn_fold_free(profile->fold);
  pn_dense_clear(&profile->entering);
  pn_dense_clear(&profile->atoms);
  g_free(profile);
}

static PnDense get_thickest(const PnStack *stack) {
  return pn_stack_get_slab(stack, stack->slabs->len - 1)->passage;
}

/* The phases in which the level waits at a boundary: falling ones at the bottom, rising ones at the top. */
static PnSpan find_waiting(const PnStack *stack) {
  const PnFold *fold = stack->fold;
  if (!stack->reaches_top)
    return pn_fold_get_living(fold, fold->down);
  if (!stack->reaches_bottom)
    return pn_fold_get_living(fold, fold->up);
  return pn_fold_get_living(fold, (PnSpan){0, fold->n_phases});
}

/* Factors minus the generator of the chain that is watched only while it waits. A change of direction
 * sends the level into the stack, and the thickest slab tells where it comes out. */
static PnDense factor_boundaries(const PnStack *stack, PnSpan waiting, PnDenseWork *work) {
  const PnFold *fold = stack->fold;
  g_auto(PnDense) rates = pn_dense_new(fold->n_phases, fold->n_phases, fold->generator.width);
  PnSpan directions[2] = {fold->up, fold->down};
  for (guint k = 0; k < 2; k++) {
    PnSpan from = directions[k], other = directions[1 - k];
    if (!(k == 0 ? stack->reaches_top : stack->reaches_bottom))
      continue;
    pn_dense_work_add(work, pn_dense_block(rates, from, from), pn_dense_block(fold->generator, from, from),
                      1);
    pn_dense_multiply(work, pn_dense_rows(rates, from), pn_dense_block(fold->generator, from, other),
                      pn_dense_rows(get_thickest(stack), other), 1);
  }
  PnDense factors = pn_dense_new(waiting.count, waiting.count, rates.width);
  g_auto(PnDense) leak = pn_dense_new(waiting.count, 1, rates.width);
  pn_dense_work_add(work, factors, pn_dense_block(rates, waiting, waiting), -1);
  pn_dense_add_row_sums(leak, pn_dense_block(rates, waiting, (PnSpan){0, fold->n_ends}), 1);
  pn_dense_factor(work, factors, leak);
  return factors;
}

static PnProfile *begin_profile(PnFold *fold, double capacity, const PnBalance *balance, PnDenseWork *work,
                                GError **error) {
  g_autoptr(PnProfile) profile = g_new0(PnProfile, 1);
  profile->fold = fold;
  profile->capacity = capacity;
  profile->entering = pn_dense_new(1, fold->n_phases, fold->generator.width);
  profile->stack = pn_stack_new(fold, capacity, balance, work, error);
  return profile->stack != NULL ? g_steal_pointer(&profile) : NULL;
}

/* `waits` is each waiting phase's probability times its speed. */
static void finish_profile(PnProfile *profile, PnDense waits, PnDenseWork *work) {
  const PnFold *fold = profile->fold;
  g_auto(PnDense) boundaries = pn_dense_new(2, fold->n_phases, waits.width);
  PnSpan directions[2] = {fold->down, fold->up};
  for (guint k = 0; k < 2; k++) {
    PnSpan from = directions[k], other = directions[1 - k];
    pn_dense_copy(pn_dense_block(boundaries, (PnSpan){k, 1}, from), pn_dense_columns(waits, from));
    pn_dense_multiply(work, pn_dense_columns(profile->entering, other), pn_dense_columns(waits, from),
                      pn_dense_block(fold->generator, from, other), 1);
  }
  profile->atoms = pn_fold_unfold(fold, boundaries, work);
}

PnProfile *pn_profile_new_stationary(PnFold *fold, double capacity, const PnBalance *balance,
                                     PnDenseWork *work, GError **error) {
  g_autoptr(PnProfile) profile = begin_profile(fold, capacity, balance, work, error);
  if (profile == NULL)
    return NULL;
  PnSpan waiting = find_waiting(profile->stack);
  g_auto(PnDense) factors = factor_boundaries(profile->stack, waiting, work);
  if (!pn_job_check(work->job, error))
    return NULL;
  g_auto(PnDense) waits = pn_dense_new(1, fold->n_phases, 1);
  pn_dense_find_null_row(pn_dense_columns(waits, waiting), factors);
  finish_profile(profile, waits, work);
  return pn_job_check(work->job, error) ? g_steal_pointer(&profile) : NULL;
}

PnProfile *pn_profile_new_transform(PnFold *fold, double capacity, PnDenseWork *work, GError **error) {
  g_autoptr(PnProfile) profile = begin_profile(fold, capacity, NULL, work, error);
  if (profile == NULL)
    return NULL;
  PnSpan waiting = find_waiting(profile->stack), up = pn_fold_get_living(fold, fold->up);
  PnSpan down = pn_fold_get_living(fold, fold->down);
  g_auto(PnDense) factors = factor_boundaries(profile->stack, waiting, work);
  g_auto(PnDense) waits = pn_dense_new(1, fold->n_phases, 2);
  pn_dense_copy(pn_dense_columns(profile->entering, up), pn_dense_columns(fold->start, up));
  pn_dense_copy(pn_dense_columns(waits, down), pn_dense_columns(fold->start, down));
  pn_dense_multiply(work, pn_dense_columns(waits, waiting), profile->entering,
                    pn_dense_columns(get_thickest(profile->stack), waiting), 1);
  pn_dense_divide(work, pn_dense_columns(waits, waiting), factors);
  finish_profile(profile, waits, work);
  pn_dense_add(pn_dense_block(profile->atoms, (PnSpan){0, 1}, (PnSpan){fold->n_phases, fold->n_idle}),
               fold->idle_start, 1);
  return pn_job_check(work->job, error) ? g_steal_pointer(&profile) : NULL;
}

/* A stack that ends short of the bottom hangs from the capacity. */
static double find_height(const PnProfile *profile, double level) {
  return profile->stack->reaches_bottom ? level : level - profile->capacity + profile->stack->height;
}

PnDense pn_profile_slice(const PnProfile *profile, const PnCuts *cuts, PnDenseWork *work) {
  g_autofree double *heights = g_new0(double, cuts->n_cuts);
  g_autofree double *origins = g_new0(double, cuts->n_cuts);
  for (guint k = 0; k < cuts->n_cuts; k++)
    heights[k] = fmin(fmax(find_height(profile, cuts->cuts[k]), 0), profile->stack->height);
  for (guint k = 0; k + 1 < cuts->n_cuts && cuts->n_orders > 1; k++)
    origins[k] = heights[k] < heights[k + 1] ? find_height(profile, cuts->origins[k]) : heights[k];

  PnCuts inside = {heights, cuts->n_cuts, cuts->n_orders, origins};
  g_auto(PnDense) flux = pn_stack_slice(profile->stack, profile->entering, &inside, work);
  for (guint k = 0; k < cuts->n_cuts; k++)
    if (heights[k] != find_height(profile, cuts->cuts[k]))
      pn_dense_zero(pn_dense_row(flux, k));
  return pn_fold_unfold(profile->fold, flux, work);
}

void pn_profile_spread(const PnProfile *profile, PnDense rows, double complex weight, double *to, guint32 n) {
  const PnFold *fold = profile->fold;
  for (guint row = 0; row < rows.rows; row++)
    for (guint i = fold->n_ends; i < rows.columns; i++) {
      double complex value = pn_dense_get(rows, row, i);
      to[(gsize)row * n + fold->state[i]] += creal(weight) * creal(value) - cimag(weight) * cimag(value);
    }
}
