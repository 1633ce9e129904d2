#include "pn-fluid-test.h"

#include "fluid/steady/pn-spectrum.h"

/* Both fluxes are exp(γ (x − anchor)), where the anchor is the boundary that the level keeps near. */
static void check_two_states(double up, double stop, double down, double start, double capacity) {
  Table table = table_two_states(up, stop, down, start, capacity);
  g_autoptr(PnLevel) level = solve_stationary(&table);
  double gamma = start / down - stop / up, anchor = gamma > 0 ? capacity : 0, decay = fabs(gamma);
  double slowness = 1 / up + 1 / down, width = gamma == 0 ? capacity : -expm1(-decay * capacity) / decay;
  double empty = exp(-gamma * anchor) / start,
         full = isinf(capacity) ? 0 : exp(gamma * (capacity - anchor)) / stop;
  double total = empty + full + slowness * width, tolerance = gamma == 0 ? 1e-8 : 1e-11;
  g_assert_cmpfloat_with_epsilon(pn_level_get_empty(level)->total, empty / total,
                                 tolerance * empty / total + 1e-250);
  if (isfinite(capacity))
    g_assert_cmpfloat_with_epsilon(pn_level_get_full(level)->total, full / total,
                                   tolerance * full / total + 1e-250);

  for (int depth = 1; depth < 200; depth *= 3) {
    double way = fmin(depth / decay, capacity * 0.37), x = gamma > 0 ? capacity - way : way;
    g_autoptr(PnLevelSamples) samples = sample_at(level, x);
    double flux = exp(gamma * (x - anchor)) / total, rest = gamma > 0 ? x : capacity - x;
    double beyond = slowness * flux * (gamma == 0 ? rest : -expm1(-decay * rest) / decay);
    pn_assert_close(samples->density[0], flux / up, tolerance);
    pn_assert_close(samples->density[1], flux / down, tolerance);
    pn_assert_close(gamma > 0 ? samples->cdf[2] : samples->tail[2],
                    beyond + (gamma > 0 ? empty : full) / total, tolerance);
  }
  if (decay * capacity > 1e3) {
    double inside = slowness / decay / total;
    pn_assert_close(level->mean, gamma > 0 ? capacity - inside / decay : inside / decay, tolerance);
    pn_assert_close(level->variance, inside * (2 - inside) / (decay * decay), 1e-9);
  }
}

static void test_two_states(void) {
  static const double capacities[] = {1e-200, 1e-9, 0.3, 7, 400, 1e9};
  check_two_states(1, 2, 3, 1, INFINITY);
  check_two_states(1, 2, 3, 1, 1e300);
  for (guint k = 0; k < G_N_ELEMENTS(capacities); k++) {
    check_two_states(1, 2, 3, 1, capacities[k]);
    check_two_states(3, 1, 1, 2, capacities[k]);
  }
  check_two_states(1, 1, 1, 1, 3);
  check_two_states(2, 4, 1, 2, 1e5);
}

static void test_stiff_two_states(void) {
  check_two_states(1, 1e9, 1, 1e-9, INFINITY);
  check_two_states(1e-9, 1e-9, 1e9, 1e8, INFINITY);
  check_two_states(1e9, 1e-9, 1e-9, 1e-9, 2);
  check_two_states(1, 1e-9, 1, 1e9, 1e-7);
}

static gboolean give_drift(guint32 state, double *drift, gpointer data, PnJob *job, GError **error) {
  *drift = *(const double *)data;
  return TRUE;
}

/* The excess is below what doubles tell from 1, so only the exact mean drift carries it. */
static void test_critical(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  Table table = table_two_states(1, 1, 1, 1, INFINITY);
  PnFluidModel model = *table_get_model(&table);
  g_assert_null(pn_level_new_stationary(&model, job, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "mean drift is 0,");
  g_clear_error(&error);

  double drift = -0.5e-20;
  model.find_exact_drift = give_drift;
  model.data = &drift;
  g_autoptr(PnLevel) level = pn_level_new_stationary(&model, job, &error);
  g_assert_no_error(error);
  pn_assert_close(level->mean, 1e20, 1e-11);
  pn_assert_close(tail_at(level, 3e21), exp(-30), 1e-10);

  table = table_two_states(1, 1, 1 + 1e-11, 1, INFINITY);
  g_assert_null(pn_level_new_stationary(table_get_model(&table), job, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "accurately");
}

/* F′ R = F Q, with each state's equation held to the size of its own terms. The tail obeys it too. */
static void check_equations(const Table *table, const PnLevel *level, double x) {
  g_autoptr(PnLevelSamples) samples = sample_at(level, x);
  for (int side = -1; side <= 1; side += 2) {
    const double *values = side > 0 ? samples->cdf : samples->tail;
    for (guint32 j = 0; j < table->n; j++) {
      double in = 0, out = 0;
      for (guint32 i = 0; i < table->n; i++) {
        in += values[i] * table->rate[i][j];
        out += values[j] * table->rate[j][i];
      }
      g_assert_cmpfloat_with_epsilon(side * samples->density[j] * table->drift[j], in - out,
                                     1e-9 * (in + out) + 1e-240);
    }
  }
}

static void check_random(GRand *rand, double decades, double capacity) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  Table table = table_random(rand, decades, capacity);
  g_autoptr(PnLevel) level = pn_level_new_stationary(table_get_model(&table), job, &error);
  if (level == NULL) {
    g_assert_true(isinf(capacity));
    pn_assert_error(error, PN_ERROR_NO_ANSWER, "unstable");
    return;
  }
  double total = 0;
  for (guint32 i = 0; i < table.n; i++) {
    total += level->marginal[i];
    if (table.drift[i] > 0)
      g_assert_cmpfloat(pn_level_get_empty(level)->mass[i], ==, 0);
    if (table.drift[i] < 0 && isfinite(capacity))
      g_assert_cmpfloat(pn_level_get_full(level)->mass[i], ==, 0);
  }
  pn_assert_close(total, 1, 1e-12);

  PnQuantile quantiles[] = {{0.3}, {0.9}, {1e-15, TRUE}, {1e-15}};
  g_assert_true(pn_level_find_quantiles(level, quantiles, G_N_ELEMENTS(quantiles), job, NULL));
  for (guint k = 0; k < G_N_ELEMENTS(quantiles); k++) {
    double x = quantiles[k].level;
    if (x > 0 && x < 0.999 * capacity) {
      g_autoptr(PnLevelSamples) samples = sample_at(level, x);
      pn_assert_close((quantiles[k].from_tail ? samples->tail : samples->cdf)[table.n],
                      quantiles[k].probability, 1e-7);
      check_equations(&table, level, x);
    }
  }
  check_equations(&table, level, fmin(capacity / 3, level->mean));
}

static void test_random(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  for (guint round = 0; round < (g_test_thorough() ? 20000U : 150U); round++) {
    double decades = round % 3 == 0 ? 9 : 1;
    check_random(rand, decades, INFINITY);
    check_random(rand, decades, pow(10, g_rand_double_range(rand, -decades - 2, decades + 2)));
  }
}

static void test_mixture(void) {
  Table table = {
      6, {{0, 1, 0, 2, 0, 1}, {0, 0, 2}, {0, 1}, {[4] = 1}, {[3] = 1}}, {5, 1, -3, 2, 0, -1}, {1}, 2};
  Table alone = table_two_states(1, 2, 3, 1, 2);
  g_autoptr(PnLevel) level = solve_stationary(&table), part = solve_stationary(&alone);
  pn_assert_close(tail_at(level, 1), 0.25 * tail_at(part, 1) + 0.5, 1e-13);
  pn_assert_close(pn_level_get_empty(level)->total, 0.25 * pn_level_get_empty(part)->total + 0.25, 1e-13);
  pn_assert_close(level->mean, 0.25 * part->mean + 0.5 * 2, 1e-13);
}

static void test_capacity(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  Table table = table_two_states(1, 2, 3, 1, INFINITY);
  double capacity;
  g_assert_true(pn_level_find_capacity(table_get_model(&table), 1e-9, &capacity, job, NULL));
  /* 1 / P(full) = 2 (1 + 0.8) exp(5 B / 3) + 1 − 1.6 */
  pn_assert_close(capacity, 0.6 * log((1e9 + 0.6) / 3.6), 1e-9);
  g_assert_true(pn_level_find_capacity(table_get_model(&table), 0.4, &capacity, job, NULL));
  g_assert_cmpfloat(capacity, ==, 0);

  table = table_two_states(1, 1, 1, 1, INFINITY);
  g_assert_true(pn_level_find_capacity(table_get_model(&table), 1e-4, &capacity, job, NULL));
  pn_assert_close(capacity, 4999, 1e-8);
  table = table_two_states(3, 1, 1, 2, INFINITY);
  g_assert_true(pn_level_find_capacity(table_get_model(&table), 1e-3, &capacity, job, NULL));
  g_assert_true(isinf(capacity));
}

static PnSpectrum *find_spectrum(Table *table) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnLevel) level = solve_stationary(table);
  PnSpectrum *spectrum = pn_spectrum_new(&table->model, level, job, NULL);
  g_assert_nonnull(spectrum);
  return spectrum;
}

static void test_spectrum(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  guint n_held = 0;
  for (guint round = 0; round < 50; round++) {
    Table table = table_random(rand, 0.5, 3);
    g_autoptr(PnSpectrum) spectrum = find_spectrum(&table);
    n_held += spectrum->holds;
    for (guint k = 0; k < spectrum->modes->len; k++) {
      const PnSpectralTerm *mode = &g_array_index(spectrum->modes, PnSpectralTerm, k);
      for (guint32 j = 0; j < table.n; j++) {
        double complex rest = -mode->gamma * table.drift[j] * mode->v[j];
        for (guint32 i = 0; i < table.n; i++)
          rest += mode->v[i] * table.rate[i][j] - mode->v[j] * table.rate[j][i];
        g_assert_cmpfloat(cabs(rest), <, 1e-11);
      }
    }
  }
  g_assert_cmpuint(n_held, ==, 50);

  Table balanced = table_two_states(1, 1, 1, 1, 3);
  g_autoptr(PnSpectrum) spectrum = find_spectrum(&balanced);
  g_assert_true(spectrum->holds && g_array_index(spectrum->modes, PnSpectralTerm, 1).linear);
  pn_assert_close(creal(g_array_index(spectrum->modes, PnSpectralTerm, 1).sum), 0.25, 1e-13);
}

static void test_cancelled(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(GError) error = NULL;
  Table table = table_two_states(1, 2, 3, 1, INFINITY);
  g_autoptr(PnLevel) level = solve_stationary(&table);
  g_cancellable_cancel(cancellable);
  g_assert_null(pn_level_sample(level, (double[]){1}, 1, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
  g_clear_error(&error);
  g_assert_null(pn_level_new_stationary(&table.model, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

PN_TEST_CASES {
  g_test_add_func("/fluid/stationary/two-states", test_two_states);
  g_test_add_func("/fluid/stationary/stiff-two-states", test_stiff_two_states);
  g_test_add_func("/fluid/stationary/critical", test_critical);
  g_test_add_func("/fluid/stationary/mixture", test_mixture);
  g_test_add_func("/fluid/stationary/capacity", test_capacity);
  g_test_add_func("/fluid/stationary/spectrum", test_spectrum);
  g_test_add_func("/fluid/stationary/cancelled", test_cancelled);
  g_test_add_func("/fluid/stationary/random", test_random);
}
