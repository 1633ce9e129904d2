#include "pn-grid.h"

#include "markov/transient/pn-poisson.h"
#include "markov/transient/pn-transient-solver.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

typedef enum {
  UNIFORMISING,
  SQUARING,
  INTEGRATING,
  CHOOSING
} Method;

typedef struct {
  guint32 n;
  double *rows; /* by time and state */
} Record;

static gboolean record(guint index, const double *probability, gpointer data, GError **error) {
  const Record *kept = data;
  memcpy(&kept->rows[(gsize)index * kept->n], probability, kept->n * sizeof(double));
  return TRUE;
}

static gboolean record_occupancy(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  return record(index, occupancy->probability->real, data, error);
}

static double *evolve(PnRates *rates, Method method, const double *times, guint n_times,
                      PnAccuracy *accuracy) {
  Record kept = {rates->n, g_new0(double, (gsize)rates->n *n_times)};
  g_autofree double *initial = g_new0(double, rates->n);
  initial[0] = 1;
  PnTransientProblem problem = {rates,
                                TRUE,
                                initial,
                                times,
                                n_times,
                                .func = record,
                                .data = &kept,
                                .accuracy = accuracy,
                                .truncation = PN_USUAL_TRUNCATION};
  for (guint32 s = 0; s < rates->n; s++)
    problem.speed = fmax(problem.speed, 1.1 * pn_rates_outflow(rates, s));
  g_autoptr(PnOrdering) ordering =
      method == INTEGRATING ? pn_ordering_new(rates->n, rates->first, rates->target, NULL, NULL) : NULL;
  g_autoptr(GError) error = NULL;
  if (method == UNIFORMISING)
    pn_uniformisation_solve(&problem, INFINITY, NULL, &error);
  else if (method == SQUARING)
    pn_squaring_solve(&problem, NULL, &error);
  else if (method == INTEGRATING)
    pn_implicit_solve(&problem, ordering, NULL, &error);
  else
    pn_transient_of_process(&(PnProcess){rates, TRUE}, times, n_times, record_occupancy, &kept, accuracy,
                            NULL, &error);
  g_assert_no_error(error);
  return kept.rows;
}

/* Independent switches: the true error must be within the stated one. */
static PnMethod check_switches(const Queue *switches, guint n, Method method, const double *times,
                               guint n_times) {
  g_autoptr(PnRates) rates = grid_new(switches, n);
  PnAccuracy accuracy = {0};
  g_autofree double *got = evolve(rates, method, times, n_times, &accuracy);
  for (gsize i = 0; i < n_times; i++) {
    double distance = 0;
    for (guint32 s = 0; s < rates->n; s++) {
      double want = 1;
      for (guint q = 0; q < n; q++) {
        double total = switches[q].up + switches[q].down,
               on = -switches[q].up / total * expm1(-total * times[i]);
        want *= s >> q & 1 ? on : 1 - on;
      }
      distance += fabs(got[i * rates->n + s] - want);
    }
    g_assert_cmpfloat(distance, <=, accuracy.error + 1e-15);
  }
  g_assert_cmpfloat(accuracy.error, <, 1e-9);
  return accuracy.methods;
}

static void test_poisson(void) {
  const double means[] = {0, 1e-9, 0.7, 30, 1000.5, 1e6};
  for (guint i = 0; i < G_N_ELEMENTS(means); i++) {
    g_autoptr(PnPoisson) poisson = pn_poisson_new(means[i], 1e-12);
    if (means[i] == 0) {
      g_assert_true(poisson->right == 0 && poisson->weight[0] == 1);
      continue;
    }
    for (guint64 k = poisson->left; k <= poisson->right; k += 1 + (poisson->right - poisson->left) / 20)
      pn_assert_close(poisson->weight[k - poisson->left], gsl_ran_poisson_pdf(k, means[i]), 1e-7);
    double below = poisson->left > 0 ? gsl_cdf_poisson_P(poisson->left - 1, means[i]) : 0;
    g_assert_cmpfloat(below + gsl_cdf_poisson_Q(poisson->right, means[i]), <=, 1e-12);
  }
}

static void test_methods(void) {
  const Queue switches[] = {{2, 1, 2}, {2, 0.3, 0.1}, {2, 5, 7}, {2, 0.01, 0.04}, {2, 2, 2}};
  const double times[] = {0, 1e-6, 0.3, 0.3, 2, 55.5, 400};
  for (Method method = UNIFORMISING; method <= CHOOSING; method++)
    check_switches(switches, G_N_ELEMENTS(switches), method, times, G_N_ELEMENTS(times));
}

/* The fast parts come to rest long before the slow ones move, which must not pass for the steady state. */
static void test_stiff(void) {
  const Queue switches[] = {{2, 1e9, 2e9}, {2, 1e-9, 3e-9}, {2, 5, 7}, {2, 1e-4, 1e-5}, {2, 1e5, 1e9}};
  const double times[] = {1e-10, 1e-4, 1, 1e5, 1e8, 1e13};
  for (Method method = SQUARING; method <= CHOOSING; method++)
    g_assert_false(check_switches(switches, G_N_ELEMENTS(switches), method, times, G_N_ELEMENTS(times)) &
                   PN_METHOD_SETTLED);
  g_assert_false(check_switches(switches, 2, UNIFORMISING, (double[]){1e-5}, 1) & PN_METHOD_SETTLED);
}

static void test_settles(void) {
  Queue switches[13];
  for (guint q = 0; q < G_N_ELEMENTS(switches); q++)
    switches[q] = (Queue){2, 1 + q % 4, 2};
  PnMethod methods =
      check_switches(switches, G_N_ELEMENTS(switches), CHOOSING, (double[]){1, 20, 1e4, 1e18}, 4);
  g_assert_true(methods & PN_METHOD_SETTLED);
}

static void test_many_times(void) {
  double times[2500];
  for (guint i = 0; i < G_N_ELEMENTS(times); i++)
    times[i] = i * 0.002;
  check_switches((Queue[]){{2, 1, 2}, {2, 0.2, 0.3}}, 2, UNIFORMISING, times, G_N_ELEMENTS(times));
}

/* A pure birth process counts a Poisson number. Uniformisation and squaring keep the digits of rare counts.
 */
static void test_births(void) {
  g_autoptr(PnRates) rates = pn_rates_new(PN_DOUBLES, 120);
  for (guint32 s = 0; s < 120; s++) {
    if (s < 119)
      *pn_rates_append(rates, s + 1).real = 2;
    pn_rates_end_row(rates, NULL, NULL);
  }
  for (Method method = UNIFORMISING; method <= INTEGRATING; method++) {
    PnAccuracy accuracy = {0};
    g_autofree double *got = evolve(rates, method, (double[]){15}, 1, &accuracy);
    for (guint k = 0; k < 100; k++) {
      double want = gsl_ran_poisson_pdf(k, 30);
      g_assert_cmpfloat_with_epsilon(got[k], want, method == INTEGRATING ? accuracy.error : 1e-10 * want);
    }
  }
}

static void test_out_of_reach(void) {
  g_autoptr(PnRates) rates = grid_new((Queue[]){{2, 1e200, 1}}, 1);
  g_autoptr(GError) error = NULL;
  g_assert_false(pn_transient_of_process(&(PnProcess){rates, TRUE}, (double[]){1e200}, 1, record_occupancy,
                                         NULL, &(PnAccuracy){0}, NULL, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "steps away");
}

PN_TEST_CASES {
  g_test_add_func("/transient/poisson", test_poisson);
  g_test_add_func("/transient/methods", test_methods);
  g_test_add_func("/transient/stiff", test_stiff);
  g_test_add_func("/transient/settles", test_settles);
  g_test_add_func("/transient/many-times", test_many_times);
  g_test_add_func("/transient/births", test_births);
  g_test_add_func("/transient/out-of-reach", test_out_of_reach);
}
