#include "fluid/doubling/pn-censored.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

void pn_censored_free(PnCensored *censored) {
  g_free(censored->state);
  g_free(censored->speed);
  pn_dense_clear(&censored->generator);
  pn_dense_clear(&censored->idle_time);
  pn_dense_clear(&censored->start);
  pn_dense_clear(&censored->idle_start);
  g_free(censored);
}

static void arrange_phases(PnCensored *censored, const PnFluidModel *model, const guint32 *states,
                           guint n_states) {
  guint n_up = 0, n_down = 0;
  for (guint i = 0; i < n_states; i++) {
    n_up += model->drift[states[i]] > 0;
    n_down += model->drift[states[i]] < 0;
  }
  gboolean mostly_up = n_up >= n_down;
  censored->major = (PnSpan){0, censored->n_ends + MAX(n_up, n_down)};
  censored->minor = (PnSpan){censored->major.count, MIN(n_up, n_down)};
  censored->up = mostly_up ? censored->major : censored->minor;
  censored->down = mostly_up ? censored->minor : censored->major;
  censored->n_phases = censored->n_ends + n_up + n_down;
  censored->n_idle = n_states - n_up - n_down;
  censored->state = g_new0(guint32, censored->n_ends + n_states);
  censored->speed = g_new0(double, censored->n_phases);
  if (censored->n_ends > 0)
    censored->speed[0] = 1;

  guint next_major = censored->n_ends, next_minor = censored->minor.first, next_idle = censored->n_phases;
  for (guint i = 0; i < n_states; i++) {
    double drift = model->drift[states[i]];
    guint position = drift == 0 ? next_idle++ : (drift > 0) == mostly_up ? next_major++ : next_minor++;
    censored->state[position] = states[i];
    if (drift != 0)
      censored->speed[position] = fabs(drift);
  }
}

/* The rates between different states, and in one more row the initial distribution. */
static PnDense gather_rates(const PnCensored *censored, const PnFluidModel *model, double complex s,
                            PnJob *job) {
  const PnSparse *generator = model->generator;
  guint n = censored->n_phases + censored->n_idle;
  g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
  for (guint i = censored->n_ends; i < n; i++)
    g_hash_table_insert(positions, GUINT_TO_POINTER(censored->state[i]), GUINT_TO_POINTER(i));

  PnDense rates = pn_dense_new(n + 1, n, 1 + censored->n_ends);
  for (guint i = censored->n_ends; i < n && pn_job_check(job, NULL); i++) {
    guint32 state = censored->state[i];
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

static void censor_idle_states(PnCensored *censored, PnDense rates, PnDenseWork *work) {
  PnSpan phases = {0, censored->n_phases}, idle = {censored->n_phases, censored->n_idle},
         initial = {rates.columns, 1};
  PnDense among_idle = pn_dense_block(rates, idle, idle), waking = pn_dense_block(rates, idle, phases);
  censored->generator = pn_dense_work_duplicate(work, pn_dense_block(rates, phases, phases));
  censored->idle_time = pn_dense_work_duplicate(work, pn_dense_block(rates, phases, idle));
  censored->start = pn_dense_duplicate(pn_dense_block(rates, initial, phases));
  censored->idle_start = pn_dense_duplicate(pn_dense_block(rates, initial, idle));

  g_auto(PnDense) leak = pn_dense_new(idle.count, 1, rates.width);
  pn_dense_add_row_sums(leak, waking, 1);
  pn_dense_work_scale(work, among_idle, -1);
  pn_dense_factor(work, among_idle, leak);
  pn_dense_divide(work, censored->idle_time, among_idle);
  pn_dense_divide(work, censored->idle_start, among_idle);
  pn_dense_multiply(work, censored->generator, censored->idle_time, waking, 1);
  pn_dense_multiply(work, censored->start, censored->idle_start, waking, 1);
}

static void measure_by_level(PnCensored *censored, PnJob *job) {
  for (guint i = 0; i < censored->n_phases && pn_job_check(job, NULL); i++) {
    PnDense row = pn_dense_row(censored->generator, i);
    pn_dense_set(row, 0, i, 0);
    pn_dense_scale(row, 1 / censored->speed[i]);
    pn_dense_scale(pn_dense_row(censored->idle_time, i), 1 / censored->speed[i]);
    pn_dense_set(row, 0, i, -pn_dense_sum(row));
    double rate = pn_dense_sum_sizes(row) / 2;
    censored->most_rate = isnan(rate) ? INFINITY : fmax(censored->most_rate, rate);
  }
}

PnCensored *pn_censored_new(const PnFluidModel *model, const guint32 *states, guint n_states,
                            double complex s, PnDenseWork *work, GError **error) {
  if (!pn_job_reserve(work->job, 32.0 * n_states * n_states, _("the matrices of the fluid level"), error))
    return NULL;
  g_autoptr(PnCensored) censored = g_new0(PnCensored, 1);
  censored->n_ends = s != 0;
  arrange_phases(censored, model, states, n_states);
  g_auto(PnDense) rates = gather_rates(censored, model, s, work->job);
  if (!pn_job_check(work->job, error))
    return NULL;
  censor_idle_states(censored, rates, work);
  measure_by_level(censored, work->job);
  if (!pn_job_check(work->job, error))
    return NULL;
  if (isinf(censored->most_rate))
    return pn_fail_null(error, PN_ERROR_NO_ANSWER,
                        _("The rates and the flows of “%s” differ too much in size."), model->place);
  return g_steal_pointer(&censored);
}

PnSpan pn_censored_get_living(const PnCensored *censored, PnSpan direction) {
  guint skipped = direction.first < censored->n_ends;
  return (PnSpan){direction.first + skipped, direction.count - skipped};
}

PnDense pn_censored_to_density(const PnCensored *censored, PnDense flux, PnDenseWork *work) {
  PnDense density = pn_dense_new(flux.rows, censored->n_phases + censored->n_idle, flux.width);
  for (guint row = 0; row < flux.rows; row++)
    for (guint i = censored->n_ends; i < censored->n_phases; i++)
      pn_dense_set(density, row, i, pn_dense_get(flux, row, i) / censored->speed[i]);
  PnDense idle = pn_dense_columns(density, (PnSpan){censored->n_phases, censored->n_idle});
  pn_dense_multiply(work, idle, flux, censored->idle_time, 1);
  return density;
}

PnDense pn_censored_find_flux(const PnCensored *censored, PnDenseWork *work) {
  g_auto(PnDense) factors = pn_dense_new(censored->n_phases, censored->n_phases, 1);
  g_auto(PnDense) leak = pn_dense_new(censored->n_phases, 1, 1);
  PnDense flux = pn_dense_new(1, censored->n_phases, 1);
  pn_dense_work_add(work, factors, censored->generator, -1);
  pn_dense_factor(work, factors, leak);
  if (!pn_job_check(work->job, NULL))
    return flux;
  pn_dense_find_null_row(flux, factors);
  g_auto(PnDense) probability = pn_censored_to_density(censored, flux, work);
  pn_dense_scale(flux, 1 / pn_dense_sum(probability));
  return flux;
}
