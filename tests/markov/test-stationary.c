#include "pn-grid.h"

#include "markov/elimination/pn-gth.h"
#include "markov/elimination/pn-ordering.h"
#include "markov/elimination/pn-state-reduction.h"
#include "markov/steady/pn-aggregation.h"
#include "markov/steady/pn-gauss-seidel.h"
#include "markov/steady/pn-stationary.h"

typedef enum {
  FRONTAL,
  ROWS,
  SWEEPS,
  AGGREGATION,
  N_SOLVERS
} Solver;

/* Takes a multiple of a distribution, and gives that in doubles. */
static PnScalars *normalise(PnScalars *taken) {
  g_autoptr(PnScalars) x = taken, sum = pn_scalars_new(x->arithmetic, 1);
  for (gsize i = 0; i < x->n; i++)
    pn_scalar_add(pn_at(sum, 0), pn_at(x, i));
  for (gsize i = 0; i < x->n; i++)
    pn_scalar_divide(pn_at(x, i), pn_at(sum, 0));
  return pn_scalars_to_doubles(x);
}

static PnScalars *solve(const PnRates *rates, Solver solver, PnJob *job, GError **error) {
  PnAccuracy accuracy = {0};
  g_autoptr(PnOrdering) ordering =
      solver <= ROWS ? pn_ordering_new(rates->n, rates->first, rates->target, job, error) : NULL;
  PnScalars *x = NULL;
  if (solver == SWEEPS)
    x = pn_gauss_seidel_solve(rates, 2000, &accuracy, job, error);
  else if (solver == AGGREGATION)
    x = pn_aggregation_solve(rates, PN_MAX_CYCLES, &accuracy, job, error);
  else if (ordering && solver == FRONTAL)
    x = pn_gth_solve(rates, ordering->state, PN_NO_STATE, &(double){0}, job, error);
  else if (ordering)
    x = pn_reduction_solve(rates, ordering->state, PN_SCALED, job, error);
  return x ? normalise(x) : NULL;
}

static void check_grid(const Queue *queues, guint n_queues, Solver solver) {
  g_autoptr(PnRates) rates = grid_new(queues, n_queues);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnScalars) x = solve(rates, solver, NULL, &error);
  g_assert_no_error(error);
  assert_grid_stationary(queues, n_queues, x, solver <= ROWS ? 1e-11 : 4e-9);
}

static void test_product_form(void) {
  const Queue queues[] = {{9, 1, 2}, {8, 3, 2.5}, {11, 0.01, 5}};
  for (Solver solver = 0; solver < N_SOLVERS; solver++)
    check_grid(queues, G_N_ELEMENTS(queues), solver);
}

/* A ring with random chords, parallel edges and self-loops, whose rates span so many decades. */
static void make_random(GRand *rand, int decades, PnRates **doubles, PnRates **fractions) {
  guint32 n = g_rand_int_range(rand, 2, decades > 2 ? 30 : 90);
  *doubles = pn_rates_new(PN_DOUBLES, n);
  *fractions = pn_rates_new(PN_FRACTIONS, n);
  for (guint32 s = 0; s < n; s++) {
    for (int k = g_rand_int_range(rand, 0, 3); k >= 0; k--) {
      guint32 target = k == 0 ? (s + 1) % n : (guint32)g_rand_int_range(rand, 0, (int)n);
      double rate = ldexp(g_rand_int_range(rand, 1, 8), g_rand_int_range(rand, -decades, decades) * 5 / 3);
      *pn_rates_append(*doubles, target).real = rate;
      mpq_set_d(pn_rates_append(*fractions, target).exact, rate);
    }
    pn_rates_end_row(*doubles, NULL, NULL);
    pn_rates_end_row(*fractions, NULL, NULL);
  }
}

/* Sweeps may give up on a stiff or periodic chain, but no solver may be wrong. */
static void test_against_fractions(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  guint given_up = 0;
  for (int trial = 0; trial < 120; trial++) {
    gboolean stiff = trial % 2;
    g_autoptr(PnRates) rates = NULL, fractions = NULL;
    make_random(rand, stiff ? 18 : 1, &rates, &fractions);
    PnAccuracy accuracy = {0};
    g_autoptr(PnScalars) exact =
        normalise(pn_stationary_solve(fractions, PN_NO_STATE, &accuracy, NULL, NULL));
    for (Solver solver = 0; solver < N_SOLVERS; solver++) {
      g_autoptr(PnScalars) x = solve(rates, solver, NULL, NULL);
      g_assert_true(x || solver == SWEEPS);
      given_up += !x && !stiff;
      for (guint32 s = 0; x && s < rates->n; s++)
        pn_assert_close(x->real[s], exact->real[s], solver <= ROWS ? 1e-13 : 4e-9);
    }
  }
  g_assert_cmpuint(given_up, <=, 3);
}

/* The slow queue is first in one and last in the other, so its classes are interleaved or apart. */
static void test_hidden_modes(void) {
  const Queue cases[][4] = {
      {{2, 1e-9, 3e-9}, {9, 1e9, 2e9}, {9, 1e9, 1e9}, {9, 1e9, 3e9}},
      {{9, 1e9, 2e9}, {9, 1e9, 1e9}, {9, 1e9, 3e9}, {3, 1e-9, 3e-9}},
      {{31, 1, 9, TRUE}, {5, 1, 2}, {5, 2, 2}, {4, 1, 3}},
      {{5, 1, 2}, {5, 2, 2}, {4, 1, 3}, {32, 1, 9, TRUE}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnRates) rates = grid_new(cases[i], 4);
    g_autoptr(GError) error = NULL;
    g_assert_null(solve(rates, SWEEPS, NULL, &error));
    pn_assert_error(error, PN_ERROR_LIMIT, "does not converge");
    check_grid(cases[i], 4, AGGREGATION);
  }
}

static void test_moves_on(void) {
  const Queue queues[] = {{2, 1e-9, 3e-9}, {5, 1e9, 2e9}, {5, 1e9, 1e9}, {5, 1e9, 3e9},
                          {5, 1, 3},       {4, 2e9, 1e9}, {4, 1e9, 1e8}};
  g_autoptr(PnRates) rates = grid_new(queues, G_N_ELEMENTS(queues));
  PnAccuracy accuracy = {0};
  g_autoptr(PnScalars) x = normalise(pn_stationary_solve(rates, PN_NO_STATE, &accuracy, NULL, NULL));
  g_assert_cmpint(accuracy.methods, ==, PN_METHOD_AGGREGATION);
  g_assert_cmpfloat(accuracy.error, >, 0);
  assert_grid_stationary(queues, G_N_ELEMENTS(queues), x, 4e-9);
}

static void test_beyond_doubles(void) {
  check_grid((Queue[]){{5000, 2, 1}}, 1, FRONTAL);
  check_grid((Queue[]){{5000, 1, 2}}, 1, FRONTAL);
  check_grid((Queue[]){{4000, 1, 2, TRUE}}, 1, FRONTAL);
  check_grid((Queue[]){{60, 1e-9, 1e9}, {60, 1e9, 1e-9}}, 2, FRONTAL);
  check_grid((Queue[]){{6, 1, 2}, {120, 1e-9, 1e9, TRUE}}, 2, FRONTAL);
}

/* Too large for scaled numbers to be cheap, so the harm of underflow is bounded instead. */
static void test_large_and_beyond_doubles(void) {
  const Queue queues[] = {{24, 1e-9, 1e9}, {24, 1e9, 1e-9}, {24, 1e-9, 1e9}};
  g_autoptr(PnRates) rates = grid_new(queues, G_N_ELEMENTS(queues));
  g_autoptr(PnOrdering) ordering = pn_ordering_new(rates->n, rates->first, rates->target, NULL, NULL);
  double unseen;
  g_autoptr(PnScalars) x = normalise(pn_gth_solve(rates, ordering->state, PN_NO_STATE, &unseen, NULL, NULL));
  g_assert_true(unseen > 0 && unseen < 1e-100);
  assert_grid_stationary(queues, G_N_ELEMENTS(queues), x, 1e-11);
}

/* Where the valley between two peaks underflows, an iteration must not guess how they share. */
static void test_deep_valley(void) {
  const Queue queues[] = {{6, 1, 2}, {120, 1e-5, 1e5, TRUE}};
  g_autoptr(PnRates) rates = grid_new(queues, 2);
  for (Solver solver = SWEEPS; solver <= AGGREGATION; solver++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(solve(rates, solver, NULL, &error));
    pn_assert_error(error, PN_ERROR_LIMIT, "does not converge");
  }
}

/* The waves are wide enough to be split among threads. */
static void test_threads(void) {
  Queue queues[15];
  for (guint q = 0; q < G_N_ELEMENTS(queues); q++)
    queues[q] = (Queue){2, 1 + q % 3, 2};
  g_autoptr(PnRates) rates = grid_new(queues, G_N_ELEMENTS(queues));
  g_autoptr(PnJob) job = pn_job_new(NULL);
  pn_job_set_threads(job, 3);
  g_autoptr(PnScalars) one = solve(rates, SWEEPS, NULL, NULL), three = solve(rates, SWEEPS, job, NULL);
  g_assert_cmpmem(one->real, one->n * sizeof(double), three->real, three->n * sizeof(double));
  assert_grid_stationary(queues, G_N_ELEMENTS(queues), three, 4e-9);
}

/* Rates made from a chosen vector by detailed balance: too many different ones for a table. */
static void test_many_weights(void) {
  const Queue queues[] = {{8, 1, 1}, {8, 1, 1}, {8, 1, 1}, {4, 1, 1}};
  g_autoptr(PnRates) rates = grid_new(queues, G_N_ELEMENTS(queues));
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++)
      rates->weight->real[e] = (2 + sin((double)s * rates->target[e])) / (s + 1);
  g_autoptr(PnScalars) x = solve(rates, SWEEPS, NULL, NULL);
  for (guint32 s = 0; s < rates->n; s++)
    pn_assert_close(x->real[s], 2.0 * (s + 1) / rates->n / (rates->n + 1), 4e-9);
}

static void test_cancel_and_memory(void) {
  g_autoptr(PnRates) rates = grid_new((Queue[]){{200, 1, 2}, {200, 1, 2}}, 2);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(GError) refusal = NULL;
  pn_job_set_max_memory(job, 1);
  g_assert_null(pn_stationary_solve(rates, PN_NO_STATE, &(PnAccuracy){0}, job, &refusal));
  pn_assert_error(refusal, PN_ERROR_LIMIT, "Not enough memory");

  g_autoptr(PnRates) small = grid_new((Queue[]){{30, 1, 2}, {30, 1, 2}}, 2);
  pn_job_set_max_memory(job, G_MAXUINT64);
  g_cancellable_cancel(cancellable);
  for (Solver solver = 0; solver < N_SOLVERS; solver++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(solve(small, solver, job, &error));
    g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
  }
}

PN_TEST_CASES {
  g_test_add_func("/stationary/product-form", test_product_form);
  g_test_add_func("/stationary/against-fractions", test_against_fractions);
  g_test_add_func("/stationary/hidden-modes", test_hidden_modes);
  g_test_add_func("/stationary/moves-on", test_moves_on);
  g_test_add_func("/stationary/beyond-doubles", test_beyond_doubles);
  g_test_add_func("/stationary/large-and-beyond-doubles", test_large_and_beyond_doubles);
  g_test_add_func("/stationary/deep-valley", test_deep_valley);
  g_test_add_func("/stationary/threads", test_threads);
  g_test_add_func("/stationary/many-weights", test_many_weights);
  g_test_add_func("/stationary/cancel-and-memory", test_cancel_and_memory);
}
