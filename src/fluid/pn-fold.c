#include "fluid/pn-fold.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

void pn_fold_free(PnFold *fold) {
  g_free(fold->state);
  g_free(fold->speed);
  pn_dense_clear(&fold->generator);
  pn_dense_clear(&fold->idle_time);
  pn_dense_clear(&fold->start);
  pn_dense_clear(&fold->idle_start);
  g_free(fold);
}

static void arrange_phases(PnFold *fold, const PnFluidModel *model, const guint32 *states, guint n_states) {
  guint n_up = 0, n_down = 0;
  for (guint i = 0; i < n_states; i++) {
    n_up += model->drift[states[i]] > 0;
    n_down += model->drift[states[i]] < 0;
  }
  gboolean mostly_up = n_up >= n_down;
  fold->major = (PnSpan){0, fold->n_ends + MAX(n_up, n_down)};
  fold->minor = (PnSpan){fold->major.count, MIN(n_up, n_down)};
  fold->up = mostly_up ? fold->major : fold->minor;
  fold->down = mostly_up ? fold->minor : fold->major;
  fold->n_phases = fold->n_ends + n_up + n_down;
  fold->n_idle = n_states - n_up - n_down;
  fold->state = g_new0(guint32, fold->n_ends + n_states);
  fold->speed = g_new0(double, fold->n_phases);
  if (fold->n_ends > 0)
    fold->speed[0] = 1;

  guint next_major = fold->n_ends, next_minor = fold->minor.first, next_idle = fold->n_phases;
  for (guint i = 0; i < n_states; i++) {
    double drift = model->drift[states[i]];
    guint position = drift == 0 ? next_idle++ : (drift > 0) == mostly_up ? next_major++ : next_minor++;
    fold->state[position] = states[i];
    if (drift != 0)
      fold->speed[position] = fabs(drift);
  }
}

/* The rates between different states, and in one more row the initial distribution. */
static PnDense gather_rates(const PnFold *fold, const PnFluidModel *model, double complex s, PnJob *job) {
  const PnSparse *generator = model->generator;
  guint n = fold->n_phases + fold->n_idle;
  g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
  for (guint i = fold->n_ends; i < n; i++)
    g_hash_table_insert(positions, GUINT_TO_POINTER(fold->state[i]), GUINT_TO_POINTER(i));

  PnDense rates = pn_dense_new(n + 1, n, 1 + fold->n_ends);
  for (guint i = fold->n_ends; i < n && pn_job_check(job, NULL); i++) {
    guint32 state = fold->state[i];
    pn_dense_increase(rates, i, 0, s);
    pn_dense_set(rates, n, i, model->initial[state]);
    for (guint32 e = generator->first[state]; e < generator->first[state + 1]; e++) {
      /* A state that is not among them looks up as 0, the end. */
      guint j = GPOINTER_TO_UINT(g_hash_table_lookup(positions, GUINT_TO_POINTER(generator->column[e])));
      if (j != i)
        pn_dense_increase(rates, i, j, generator->value[e]);
    }
  }
  return rates;
}

static void fold_idle_states(PnFold *fold, PnDense rates, PnDenseWork *work) {
  PnSpan phases = {0, fold->n_phases}, idle = {fold->n_phases, fold->n_idle}, initial = {rates.columns, 1};
  PnDense among_idle = pn_dense_block(rates, idle, idle), waking = pn_dense_block(rates, idle, phases);
  fold->generator = pn_dense_work_duplicate(work, pn_dense_block(rates, phases, phases));
  fold->idle_time = pn_dense_work_duplicate(work, pn_dense_block(rates, phases, idle));
  fold->start = pn_dense_duplicate(pn_dense_block(rates, initial, phases));
  fold->idle_start = pn_dense_duplicate(pn_dense_block(rates, initial, idle));

  g_auto(PnDense) leak = pn_dense_new(idle.count, 1, rates.width);
  pn_dense_add_row_sums(leak, waking, 1);
  pn_dense_work_scale(work, among_idle, -1);
  pn_dense_factor(work, among_idle, leak);
  pn_dense_divide(work, fold->idle_time, among_idle);
  pn_dense_divide(work, fold->idle_start, among_idle);
  pn_dense_multiply(work, fold->generator, fold->idle_time, waking, 1);
  pn_dense_multiply(work, fold->start, fold->idle_start, waking, 1);
}

static void measure_by_level(PnFold *fold, PnJob *job) {
  for (guint i = 0; i < fold->n_phases && pn_job_check(job, NULL); i++) {
    PnDense row = pn_dense_row(fold->generator, i);
    pn_dense_set(row, 0, i, 0);
    pn_dense_scale(row, 1 / fold->speed[i]);
    pn_dense_scale(pn_dense_row(fold->idle_time, i), 1 / fold->speed[i]);
    pn_dense_set(row, 0, i, -pn_dense_sum(row));
    double rate = pn_dense_sum_sizes(row) / 2;
    fold->most_rate = isnan(rate) ? INFINITY : fmax(fold->most_rate, rate);
  }
}

PnFold *pn_fold_new(const PnFluidModel *model, const guint32 *states, guint n_states, double complex s,
                    PnDenseWork *work, GError **error) {
  if (!pn_job_reserve(work->job, 32.0 * n_states * n_states, _("the matrices of the fluid level"), error))
    return NULL;
  g_autoptr(PnFold) fold = g_new0(PnFold, 1);
  fold->n_ends = s != 0;
  arrange_phases(fold, model, states, n_states);
  g_auto(PnDense) rates = gather_rates(fold, model, s, work->job);
  if (!pn_job_check(work->job, error))
    return NULL;
  fold_idle_states(fold, rates, work);
  measure_by_level(fold, work->job);
  if (!pn_job_check(work->job, error))
    return NULL;
  if (isinf(fold->most_rate)) {
    pn_fail(error, PN_ERROR_NO_ANSWER, _("The rates and the flows of “%s” differ too much in size."),
            model->place);
    return NULL;
  }
  return g_steal_pointer(&fold);
}

PnSpan pn_fold_get_living(const PnFold *fold, PnSpan direction) {
  guint skipped = direction.first < fold->n_ends;
  return (PnSpan){direction.first + skipped, direction.count - skipped};
}

PnDense pn_fold_unfold(const PnFold *fold, PnDense flux, PnDenseWork *work) {
  PnDense density = pn_dense_new(flux.rows, fold->n_phases + fold->n_idle, flux.width);
  for (guint row = 0; row < flux.rows; row++)
    for (guint i = fold->n_ends; i < fold->n_phases; i++)
      pn_dense_set(density, row, i, pn_dense_get(flux, row, i) / fold->speed[i]);
  PnDense idle = pn_dense_columns(density, (PnSpan){fold->n_phases, fold->n_idle});
  pn_dense_multiply(work, idle, flux, fold->idle_time, 1);
  return density;
}

PnDense pn_fold_find_flux(const PnFold *fold, PnDenseWork *work) {
  g_auto(PnDense) factors = pn_dense_new(fold->n_phases, fold->n_phases, 1);
  g_auto(PnDense) leak = pn_dense_new(fold->n_phases, 1, 1);
  PnDense flux = pn_dense_new(1, fold->n_phases, 1);
  pn_dense_work_add(work, factors, fold->generator, -1);
  pn_dense_factor(work, factors, leak);
  if (!pn_job_check(work->job, NULL))
    return flux;
  pn_dense_find_null_row(flux, factors);
  g_auto(PnDense) probability = pn_fold_unfold(fold, flux, work);
  pn_dense_scale(flux, 1 / pn_dense_sum(probability));
  return flux;
}
