#include "pn-fluid-test.h"

#include "fluid/level/pn-level.h"
#include "fluid/transient/pn-inversion.h"
#include "markov/pn-blas.h"

#include <gsl/gsl_sf_bessel.h>

static PnLevel *solve_within(Table *table, double time, double tolerance) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnLevel *level = pn_level_new_transient(table_get_model(table), time, tolerance, job, &error);
  g_assert_no_error(error);
  return level;
}

static PnLevel *solve_at(Table *table, double time) {
  return solve_within(table, time, 1e-8);
}

/* The level is the least of 2 × time, the capacity, and an exponential with the mean 2. */
static void test_freezing(void) {
  static const double times[] = {0.1, 1.4, 1.6, 30, 1e7}, capacities[] = {INFINITY, 3};
  for (guint c = 0; c < G_N_ELEMENTS(capacities); c++)
    for (guint k = 0; k < G_N_ELEMENTS(times); k++) {
      Table table = {2, {{0, 1}}, {2, 0}, {1}, capacities[c]};
      g_autoptr(PnLevel) level = solve_at(&table, times[k]);
      double top = fmin(2 * times[k], capacities[c]), x = fmin(0.7 * top, 5), slack = level->error + 1e-14;
      g_assert_cmpfloat(level->error, <, 1e-4);
      g_assert_cmpfloat_with_epsilon(tail_at(level, x), exp(-x / 2), slack);
      g_assert_cmpfloat(tail_at(level, top), ==, 0);
      g_assert_cmpfloat_with_epsilon(g_array_index(level->atoms, PnAtom, level->atoms->len - 1).total,
                                     top < capacities[c] && c > 0 ? 0 : exp(-top / 2), slack);
      g_assert_cmpfloat_with_epsilon(level->mean, -2 * expm1(-top / 2), 10 * slack);
    }
}

/* With both rates and speeds 1 the level is the maximum of a telegraph process run backwards. */
static void test_telegraph(void) {
  static const double times[] = {0.5, 8, 300, 1e6};
  for (guint k = 0; k < G_N_ELEMENTS(times); k++) {
    Table table = table_two_states(1, 1, 1, 1, INFINITY);
    table.initial[0] = table.initial[1] = 0.5;
    g_autoptr(PnLevel) level = solve_at(&table, times[k]);
    double empty = (gsl_sf_bessel_I0_scaled(times[k]) + gsl_sf_bessel_I1_scaled(times[k])) / 2;
    g_assert_cmpfloat(level->error, <=, 1e-8);
    g_assert_cmpfloat_with_epsilon(pn_level_get_empty(level)->total, empty, level->error);
  }
}

/* Long after the start an unstable level is all but normal, and a narrow front among all levels. */
static void test_narrow_front(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  Table table = table_two_states(3, 1, 0.62, 1, INFINITY);
  g_autoptr(PnLevel) level = solve_within(&table, 1e4, 1e-5);
  pn_assert_close(level->variance, 1.81 * 1.81 * 1e4, 1e-3);
  g_assert_cmpfloat_with_epsilon(tail_at(level, level->mean + sqrt(level->variance)), erfc(sqrt(0.5)) / 2,
                                 1e-4);
  g_assert_null(pn_level_new_transient(&table.model, 1e8, 1e-8, job, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "accurately");
}

/* In doubles, speed × time falls on either side of the level that a user types for it. The level is the least
 * of that and an exponential whose mean is the speed. */
static void test_rounded_reach(void) {
  for (int speed = 1; speed <= 12; speed++)
    for (int time = 1; time <= 12; time++) {
      double top = speed * time / 100.0, atom = exp(-time / 10.0);
      Table table = {2, {{0, 1}}, {speed / 10.0, 0}, {1}, INFINITY};
      g_autoptr(PnLevel) unbounded = solve_at(&table, time / 10.0);
      g_autoptr(PnLevelSamples) above = sample_at(unbounded, top);
      g_assert_cmpfloat(above->density[table.n], ==, 0);
      pn_assert_close(above->cdf[table.n], 1, 1e-13);

      table.capacity = top;
      g_autoptr(PnLevel) bounded = solve_at(&table, time / 10.0);
      g_autoptr(PnLevelSamples) below = sample_at(bounded, top);
      pn_assert_close(below->density[table.n], atom / table.drift[0], 1e-12);
      pn_assert_close(pn_level_get_full(bounded)->total, atom, 1e-12);
    }
}

static void test_start(void) {
  Table table = table_two_states(1, 1, 1, 1, 2);
  g_autoptr(PnLevel) level = solve_at(&table, 0);
  g_assert_cmpfloat(pn_level_get_empty(level)->mass[0], ==, 1);
  g_assert_cmpfloat(level->mean, ==, 0);
  g_assert_cmpfloat(level->mean_drift, ==, 1);
}

static PnLevel *invert_alone(Table *table, const PnLevel *other, double time) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnLevel *level = pn_level_new(&table->model, PN_LEVEL_INVERSION);
  level->end = other->end;
  g_assert_true(
      pn_inversion_solve(level, &table->model, time, other->marginal, PN_BASELINE_ATOMS, 1e-5, job, NULL));
  g_assert_true(pn_level_finish(level, &table->model, job, NULL));
  return level;
}

/* Without a capacity the two share nothing, so this also tests the estimate of the error. */
static void test_methods_agree(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  for (guint round = 0; round < (g_test_thorough() ? 300U : 8U); round++) {
    Table table = table_random(rand, 0.5, round % 2 == 0 ? INFINITY : g_rand_double_range(rand, 0.5, 4));
    double time = pow(10, g_rand_double_range(rand, -0.5, 1.5));
    g_autoptr(PnLevel) level = solve_within(&table, time, 1e-4);
    g_autoptr(PnLevel) inverted = invert_alone(&table, level, time);
    for (guint k = 0; k < 3; k++) {
      double x = k * g_rand_double(rand) * level->mean;
      g_autoptr(PnLevelSamples) a = sample_at(level, x), b = sample_at(inverted, x);
      g_assert_cmpfloat_with_epsilon(a->tail[table.n], b->tail[table.n],
                                     a->of_totals.probability + b->of_totals.probability);
    }
  }
}

static void test_settles(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  for (guint round = 0; round < (g_test_thorough() ? 300U : 12U); round++) {
    double decades = round % 2 == 0 ? 0.5 : 6;
    Table table = table_random(rand, decades, 2);
    g_autoptr(PnLevel) stationary = solve_stationary(&table);
    g_autoptr(PnLevel) level = solve_at(&table, decades > 1 ? 1e14 : 2000);
    g_assert_cmpfloat(level->error, <=, 1e-8);
    g_assert_cmpfloat_with_epsilon(tail_at(level, 0.6), tail_at(stationary, 0.6), 1e-8);
    g_assert_cmpfloat_with_epsilon(pn_level_get_full(level)->total, pn_level_get_full(stationary)->total,
                                   1e-8);
    g_assert_cmpfloat_with_epsilon(level->variance, stationary->variance, 1e-7);
  }
}

static double simulate_run(Table *table, GRand *rand, double time) {
  guint32 state = 0;
  while (table->initial[state] == 0)
    state++;
  double level = 0;
  while (time > 0) {
    double rate = pn_fluid_model_get_exit_rate(&table->model, state),
           stay = -log1p(-g_rand_double(rand)) / rate;
    level = CLAMP(level + table->drift[state] * fmin(stay, time), 0, table->capacity);
    time -= stay;
    guint32 edge = table->first[state];
    rate *= g_rand_double(rand);
    while (edge + 1 < table->first[state + 1] && (rate -= table->value[edge]) > 0)
      edge++;
    state = table->column[edge];
  }
  return level;
}

static void test_against_simulation(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(5);
  guint n_runs = g_test_thorough() ? 10000000 : 60000;
  for (guint round = 0; round < 6; round++) {
    Table table = table_random(rand, 0.3, round == 0 ? INFINITY : 1.3);
    double time = 1 + 0.4 * round, counts[3] = {0};
    g_autoptr(PnLevel) level = solve_within(&table, time, 1e-4);
    for (guint run = 0; run < n_runs; run++) {
      double x = simulate_run(&table, rand, time);
      counts[0] += x > 0;
      counts[1] += x > 0.5;
      counts[2] += x > 1.29999;
    }
    const double levels[] = {0, 0.5, 1.29999};
    for (guint k = 0; k < 3; k++) {
      double p = tail_at(level, levels[k]);
      g_assert_cmpfloat_with_epsilon(counts[k] / n_runs, p, 4.5 * sqrt(p * (1 - p) / n_runs) + level->error);
    }
  }
}

/* The levels 0, 1/4, … up to the capacity, which is at most 2. */
#define N_PROBES 8
#define N_MESHES 4

enum {
  TAILS = 0,              /* by probe */
  FIRST_TAILS = N_PROBES, /* jointly with state 0 */
  DENSITIES = 2 * N_PROBES,
  MEAN = 3 * N_PROBES,
  VARIANCE,
  N_FIGURES,
};

/* `mass` is by state, then cell. */
static void jump_on_mesh(const Table *table, double *mass, gsize n_cells, double time) {
  gsize size = table->n * n_cells;
  g_autofree double *before = g_memdup2(mass, size * sizeof(double));
  for (guint32 i = 0; i < table->n; i++) {
    double change[MOST_STATES] = {0}, term[MOST_STATES] = {0};
    term[i] = 1;
    for (guint order = 1; order < 8; order++) {
      double next[MOST_STATES] = {0};
      for (guint32 j = 0; j < table->n; j++)
        for (guint32 k = 0; k < table->n; k++) {
          next[j] -= term[j] * table->rate[j][k] * time / order;
          next[k] += term[j] * table->rate[j][k] * time / order;
        }
      for (guint32 j = 0; j < table->n; j++)
        change[j] += term[j] = next[j];
    }
    for (guint32 j = 0; j < table->n; j++)
      cblas_daxpy((int)n_cells, change[j], before + i * n_cells, 1, mass + j * n_cells, 1);
  }
}

static void move_on_mesh(double *mass, int top, int drift) {
  int way = abs(drift);
  for (int k = 1; k <= way; k++)
    mass[drift > 0 ? top : 0] += mass[drift > 0 ? top - k : k];
  memmove(mass + 1 + MAX(drift, 0), mass + 1 + MAX(-drift, 0), (top - 1 - way) * sizeof(double));
  if (drift > 0)
    mass[way] = mass[0];
  else if (drift < 0)
    mass[top - way] = mass[top];
  memset(drift > 0 ? mass : mass + top - way + 1, 0, way * sizeof(double));
}

/* Whole drifts move the level by whole cells in a tick, so nothing is smeared. */
static void solve_on_mesh(const Table *table, double time, int fineness, double *figures) {
  int top = (int)(table->capacity * fineness), n_ticks = (int)(time * fineness);
  gsize n_cells = top + 1;
  g_autofree double *mass = g_new0(double, table->n *n_cells);
  for (guint32 i = 0; i < table->n; i++)
    mass[i * n_cells] = table->initial[i];
  for (int tick = 0; tick <= n_ticks; tick++) {
    jump_on_mesh(table, mass, n_cells, (tick == 0 || tick == n_ticks ? 0.5 : 1) / fineness);
    for (guint32 i = 0; i < table->n && tick < n_ticks; i++)
      move_on_mesh(mass + i * n_cells, top, (int)table->drift[i]);
  }
  for (gsize i = 0; i < table->n * n_cells; i++) {
    int cell = (int)(i % n_cells);
    for (int k = 0; k < N_PROBES && cell > k * fineness / 4; k++) {
      figures[TAILS + k] += mass[i];
      figures[FIRST_TAILS + k] += i < n_cells ? mass[i] : 0;
      /* Twelve cells hold a whole period of any difference of drifts. */
      figures[DENSITIES + k] += cell <= k * fineness / 4 + 12 ? mass[i] * fineness / 12 : 0;
    }
    figures[MEAN] += mass[i] * cell / fineness;
    figures[VARIANCE] += mass[i] * cell / fineness * cell / fineness;
  }
  figures[VARIANCE] -= figures[MEAN] * figures[MEAN];
}

/* Richardson's extrapolation. The bends lie on every mesh, so they do not spoil it. */
static void solve_by_meshes(const Table *table, double time, double *figures, double *errors) {
  double all[N_MESHES][N_FIGURES] = {0};
  for (int m = 0; m < N_MESHES; m++)
    solve_on_mesh(table, time, 192 << m, all[m]);
  for (int k = 0; k < N_FIGURES; k++) {
    for (int order = 1; order < N_MESHES; order++)
      for (int m = N_MESHES - 1; m >= order; m--)
        all[m][k] += (all[m][k] - all[m - 1][k]) / ((1 << order) - 1);
    figures[k] = all[N_MESHES - 1][k];
    errors[k] = fabs(figures[k] - all[N_MESHES - 2][k]) + 1e-11;
  }
}

/* Round times and levels meet the bends and jumps head on, as a user's do. */
static void test_errors_hold(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(6);
  double worst_density = 0;
  for (guint round = 0; round < (g_test_thorough() ? 60U : 6U); round++) {
    Table table = table_random(rand, 0.3, g_rand_int_range(rand, 2, 7) / 4.0);
    table.n = MIN(table.n, 4);
    table.rate[table.n - 1][0] = 1;
    memset(table.initial, 0, sizeof table.initial);
    table.initial[round % 3 == 2] = 1;
    for (guint32 i = 0; i < table.n; i++)
      table.drift[i] = i == 0 ? g_rand_int_range(rand, 1, 3) : i == 1 ? -1 : g_rand_int_range(rand, -2, 3);
    double time = table.capacity + g_rand_int_range(rand, 1, 4) / 4.0, wanted[N_FIGURES], slack[N_FIGURES];
    g_autoptr(PnLevel) level = solve_within(&table, time, round % 2 == 0 ? 1e-8 : 1e-4);
    solve_by_meshes(&table, time, wanted, slack);
    g_assert_cmpfloat_with_epsilon(level->mean, wanted[MEAN], level->mean_error + slack[MEAN]);
    g_assert_cmpfloat_with_epsilon(level->variance, wanted[VARIANCE],
                                   level->variance_error + slack[VARIANCE]);
    for (guint k = 0; k < 4 * table.capacity; k++) {
      g_autoptr(PnLevelSamples) got = sample_at(level, k / 4.0);
      g_assert_cmpfloat_with_epsilon(got->tail[table.n], wanted[TAILS + k],
                                     got->of_totals.probability + slack[TAILS + k]);
      g_assert_cmpfloat_with_epsilon(got->tail[0], wanted[FIRST_TAILS + k],
                                     got->of_states.probability + slack[FIRST_TAILS + k]);
      g_assert_cmpfloat_with_epsilon(got->density[table.n], wanted[DENSITIES + k],
                                     got->of_totals.density + slack[DENSITIES + k]);
      worst_density = fmax(worst_density, fabs(got->density[table.n] - wanted[DENSITIES + k]) / level->error);
    }
  }
  /* Some case has met a jump, where the error of the probabilities says nothing of the density. */
  g_assert_cmpfloat(worst_density, >, 100);
}

PN_TEST_CASES {
  g_test_add_func("/fluid/transient/freezing", test_freezing);
  g_test_add_func("/fluid/transient/telegraph", test_telegraph);
  g_test_add_func("/fluid/transient/narrow-front", test_narrow_front);
  g_test_add_func("/fluid/transient/rounded-reach", test_rounded_reach);
  g_test_add_func("/fluid/transient/start", test_start);
  g_test_add_func("/fluid/transient/methods-agree", test_methods_agree);
  g_test_add_func("/fluid/transient/settles", test_settles);
  g_test_add_func("/fluid/transient/against-simulation", test_against_simulation);
  g_test_add_func("/fluid/transient/errors-hold", test_errors_hold);
}
