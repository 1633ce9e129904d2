/* Estimates against closed forms, and the honesty of their intervals. */
#include "../support/pn-test.h"
#include "analysis/simulation/pn-simulation.h"

/* On for a mean time of 1/3 and off for 1/2, so P(on) = 2/5 (1 - exp(-5t)). */
#define SWITCH                                                                                               \
  "place off tokens=1; timed up rate=2 label=a in=off out=on; timed down rate=3 label=b in=on out=off;"
/* The level is min(t, 4), whatever fires. */
#define RAMP "fluid q capacity=4; timed t fill=q*1;"

typedef struct {
  double mean, low, high;
} Estimate;

static PnSimulationRequest ask(gboolean steady, double until, guint64 runs) {
  PnSimulationRequest request = pn_simulation_get_defaults(steady);
  request.until = until;
  request.runs = runs;
  return request;
}

static PnResult *simulate(const char *net, const char *measure, PnSimulationRequest request, GStrv *notes,
                          GError **error) {
  g_autofree char *text = g_strdup_printf("%s; measure m value='%s'", net, measure);
  g_autoptr(PnStudy) study = pn_test_study(text);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  pn_job_set_threads(job, 1);
  PnResult *result = pn_simulation_run(study, &request, job, error);
  if (notes)
    *notes = pn_job_take_notes(job);
  return result;
}

static Estimate estimate(const char *net, const char *measure, PnSimulationRequest request) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PnResult) result = simulate(net, measure, request, NULL, &error);
  g_assert_no_error(error);
  PnTable *table = pn_result_find_table(result, "estimates");
  guint row = pn_table_get_n_rows(table) - 1;
  return (Estimate){pn_test_get_number(table, row, 1), pn_test_get_number(table, row, 2),
                    pn_test_get_number(table, row, 3)};
}

static void assert_estimates(const char *net, const char *measure, PnSimulationRequest request, double want) {
  request.confidence = 0.9999;
  Estimate got = estimate(net, measure, request);
  g_test_message("%s: %g in [%g, %g]", measure, want, got.low, got.high);
  g_assert_true(got.low <= want && want <= got.high);
  g_assert_cmpfloat(got.high - got.low, <, 0.2 * fabs(want));
}

static void test_at_a_time(void) {
  PnSimulationRequest request = ask(FALSE, 0.3, 20000);
  double on = 0.4 * (1 - exp(-1.5));
  assert_estimates(SWITCH, "P(#on == 1)", request, on);
  assert_estimates(SWITCH, "throughput(down)", request, 3 * on);
  assert_estimates(SWITCH, "moves(#off == 1, true)", request, 2 * (1 - on));
  assert_estimates(SWITCH, "trace(true, {b}, {a})", request, on);
  assert_estimates(SWITCH, "reached(#on == 1)", request, 1 - exp(-0.6));
  assert_estimates("timed t rate=7 out=p", "E(#p^2) - E(#p)^2", request, 2.1);
  assert_estimates("timed t rate=4 out=p; immediate a in=p; immediate b weight=3 in=p", "throughput(b)",
                   request, 3);
}

static void test_long_run(void) {
  PnSimulationRequest request = ask(TRUE, 500, 20);
  assert_estimates(SWITCH, "E(#on)", request, 0.4);
  assert_estimates(SWITCH, "P(enabled(a))", request, 0.6);
  assert_estimates(SWITCH, "frequency(a)", request, 1.2);
  assert_estimates(SWITCH, "E(#on) / throughput(down)", request, 1.0 / 3);
  assert_estimates(SWITCH, "trace(#off == 1, {a}, {b}, {a})", request, 0.6);
  assert_estimates("timed come out=p; timed go rate=2 in=p", "E(#p)", ask(TRUE, 5000, 20), 1);
}

static void test_discrete_time(void) {
  const char *coins =
      "timing discrete; timed a label=r probability=1/2 out=p; timed b label=r probability=1/4";
  assert_estimates(coins, "E(#p)", ask(FALSE, 6, 5000), 3);
  assert_estimates(coins, "steps_with(r)", ask(FALSE, 2, 5000), 5.0 / 8);
  assert_estimates(coins, "frequency(r)", ask(TRUE, 1000, 20), 0.75);
  assert_estimates(coins, "trace(true, {r}, {})", ask(TRUE, 2000, 20), 0.5 * 3 / 8);
  assert_estimates(coins, "time_until(#p == 3)", ask(TRUE, 1e9, 2000), 6);
  const char *once = "timing discrete; place p tokens=1; timed t probability=1/2 in=p";
  g_assert_cmpfloat(estimate(once, "trace(dead, {}) + moves(dead, dead)", ask(FALSE, 1e15, 9)).mean, ==, 2);
  const char *clock = "timing discrete; timed t probability=1 out=p";
  g_assert_cmpfloat(estimate(clock, "E(#p)", ask(FALSE, 7, 3)).mean, ==, 7);
  g_assert_cmpfloat(estimate(clock, "throughput(t)", ask(TRUE, 20, 3)).mean, ==, 1);
  g_assert_cmpfloat(estimate(clock, "E(#p)", ask(TRUE, 20, 3)).mean, ==, 10.5);
}

static void test_passages(void) {
  const char *fork = "fluid q; place s tokens=1; timed a in=s out=p fill=q*2; timed b rate=3 in=s out=r";
  PnSimulationRequest request = ask(TRUE, 100, 20000);
  assert_estimates(fork, "reached(#r == 1)", request, 0.75);
  assert_estimates(fork, "time_until(dead)", request, 0.25);
  assert_estimates(fork, "fluid_change(q, 3)", ask(FALSE, 0, 20000), 0.5);
  assert_estimates(fork, "reached(level(q) == 0.3)", request, exp(-0.6));
  assert_estimates(fork, "reached(level(q)^2 == 0.1)", request, exp(-2 * sqrt(0.1)));
  g_assert_cmpfloat(estimate(fork, "time_until(#r == 1)", request).low, ==, INFINITY);
  g_assert_cmpfloat(estimate("timed t out=p; immediate i in=p", "reached(#p > 0)", ask(FALSE, 50, 9)).mean,
                    ==, 1);

  g_autoptr(GError) error = NULL;
  g_assert_null(simulate(SWITCH, "time_until(#on == 2)", ask(TRUE, 10, 5), NULL, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "5 of 5 runs");
}

static void test_levels(void) {
  static const struct {
    const char *measure;
    double value;
  } cases[] = {
      {"E(level(q))", 3.2},
      {"P(level(q) == 4)", 0.6},
      {"P(level(q) > 1 && level(q) < 2.5)", 0.15},
      {"P(level(q)^2 < 2)", G_SQRT2 / 10},
      {"E(level(q)^3)", 44.8},
      {"E(floor(level(q)))", 3},
      {"E(sqrt(level(q)))", (16.0 / 3 + 12) / 10},
      {"E(log(level(q)))", 2 * G_LN2 - 0.4},
      {"E(max(level(q), 3) - abs(level(q) - 1))", 3.65 - 2.3},
      {"P(level(q) > level(r))", 0.8},
      {"E(level(q) * level(r))", (32.0 / 3 + 84) / 10},
      {"time_until(level(q) + level(r) >= 7)", 6},
      {"time_until(level(q) == 4)", 4},
  };
  PnSimulationRequest request = ask(TRUE, 10, 3);
  request.warmup = 0;
  const char *net = RAMP "fluid r; timed u fill=r*0.5";
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    pn_assert_close(estimate(net, cases[i].measure, request).mean, cases[i].value, 1e-7);
  pn_assert_close(estimate(net, "E(level(q) + level(r))", ask(FALSE, 3, 2)).mean, 4.5, 1e-12);

  g_autoptr(GError) error = NULL;
  g_assert_null(simulate(net, "E(sqrt(level(q) - 1))", request, NULL, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "“m” is undefined");
  g_clear_error(&error);
  g_assert_null(simulate(net, "E(1 / level(q))", request, NULL, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "“m” is undefined");
}

static void test_never_seen(void) {
  const char *rare = RAMP "timed fail rate=1e-12 out=down";
  Estimate got = estimate(rare, "P(#down > 0)", ask(FALSE, 1, 1000));
  g_assert_true(got.mean == 0 && got.low == 0);
  pn_assert_close(got.high, 1 - pow(0.025, 0.001), 1e-9);
  g_assert_cmpfloat(estimate(rare, "P(level(q) < 5)", ask(TRUE, 10, 40)).low, <, 0.92);
  g_assert_cmpfloat(estimate(rare, "throughput(fail)", ask(TRUE, 10, 40)).high, >, 3.0 / 400);
  g_assert_cmpfloat(estimate(rare, "E(#down)", ask(FALSE, 1, 100)).high, >, 0.03);
  got = estimate(rare, "1 / P(#down > 0)", ask(FALSE, 1, 1000));
  g_assert_true(isinf(got.mean) && isinf(got.high) && got.low > 250 && got.low < 300);
  g_assert_cmpfloat(estimate(SWITCH, "E(#on)", ask(TRUE, 10, 1)).high, ==, INFINITY);
}

/* Hardly any run sees the slow transitions fire next. */
static void test_drowned_rates(void) {
  const char *net = SWITCH "timed fast rate=1e6; timed slow out=p; immediate after in=p";
  pn_assert_close(estimate(net, "throughput(up)", ask(FALSE, 0, 100)).mean, 2, 1e-12);
  g_assert_cmpfloat(estimate(net, "throughput(after)", ask(FALSE, 0, 100)).high, >, 1);
}

/* A run is in “brief” a millionth of the time, and yet leaves it once in each unit of time. */
static void test_brief_markings(void) {
  static const char *const exits[] = {"rate=1e6", "rate=1e6*#brief", "rate=1e6 servers=infinite"};
  static const struct {
    const char *measure;
    double value;
  } cases[] = {{"throughput(leave)", 1},
               {"throughput(after)", 1},
               {"frequency(a)", 2.2},
               {"steps_with(a)", 2.2},
               {"moves(#brief == 1, true)", 1}};
  for (guint k = 0; k < G_N_ELEMENTS(exits); k++) {
    g_autofree char *net =
        g_strdup_printf(SWITCH "place idle tokens=1; timed enter in=idle out=brief;"
                               "timed leave label=a %s in=brief out=idle,p; immediate after in=p",
                        exits[k]);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
      g_assert_cmpfloat(estimate(net, cases[i].measure, ask(FALSE, 5, 500)).high, >, cases[i].value);
    assert_estimates(net, "throughput(up)", ask(FALSE, 5, 5000), 1.2);
    assert_estimates(net, "throughput(enter)", ask(FALSE, 5, 500), 1);
  }
}

/* What is asked of an early time must not be judged by the slow rates at the end. */
static void test_rates_that_fall(void) {
  const char *net = "place s tokens=1; timed fast rate=1000 in=s; timed slow rate=1e-6";
  PnSimulationRequest request = ask(FALSE, 1, 100);
  request.times = (const double[]){0.01};
  request.n_times = 1;
  g_autoptr(PnResult) result = simulate(net, "moves(#s == 1, true)", request, NULL, NULL);
  g_assert_cmpfloat(pn_test_get_number(pn_result_find_table(result, "course"), 0, 4), >, 1000 * exp(-10));
}

static void test_pole(void) {
  Estimate got = estimate(SWITCH, "1 / (E(#on) - 0.4)", ask(TRUE, 100, 30));
  g_assert_true(isfinite(got.mean) && got.low == -INFINITY && got.high == INFINITY);
}

static void assert_covers(const char *net, const char *measure, PnSimulationRequest request, double want,
                          double most) {
  enum {
    TRIALS = 400
  };
  double covered = 0;
  for (request.seed = 0; request.seed < TRIALS; request.seed++) {
    Estimate got = estimate(net, measure, request);
    covered += (got.low <= want && want <= got.high) / (double)TRIALS;
  }
  g_test_message("%s: covered %g", measure, covered);
  g_assert_cmpfloat(covered, >=, 0.92);
  g_assert_cmpfloat(covered, <=, most + 1e-9);
}

static void test_coverage(void) {
  assert_covers(SWITCH, "E(#on)", ask(TRUE, 20, 10), 0.4, 0.985);
  assert_covers(SWITCH, "E(#on) / throughput(down)", ask(TRUE, 20, 10), 1.0 / 3, 0.985);
  assert_covers(SWITCH, "P(#on == 1) - P(#off == 1)", ask(FALSE, 4, 100), -0.2, 0.985);
  assert_covers(SWITCH, "time_until(#on == 1)", ask(FALSE, 100, 15), 0.5, 0.99);
  assert_covers("timed t rate=0.03 out=p", "P(#p > 0)", ask(FALSE, 1, 100), 1 - exp(-0.03), 1);
  assert_covers("timed t rate=0.03 out=p*5", "E(#p)", ask(FALSE, 1, 200), 0.15, 1);
  assert_covers("timed t rate=0.01", "1 / throughput(t)", ask(TRUE, 10, 40), 100, 1);
}

static void test_notes(void) {
  g_auto(GStrv) growing = NULL, settled = NULL, partly = NULL;
  pn_result_unref(simulate("timed t out=p", "E(#p)", ask(TRUE, 100, 20), &growing, NULL));
  g_assert_nonnull(strstr(growing[0], "warm-up"));
  pn_result_unref(simulate(SWITCH, "E(#on)", ask(TRUE, 100, 20), &settled, NULL));
  g_assert_true(!settled || !settled[0]);
  const char *two = SWITCH "measure on value='E(#on)'";
  PnSimulationRequest request = ask(TRUE, 10, 20);
  pn_result_unref(simulate(two, "reached(#on == 2)", request, &partly, NULL));
  g_assert_nonnull(strstr(partly[0], "“m” has no estimate"));
  request.required = (const char *const[]){"m", NULL};
  g_assert_null(simulate(two, "reached(#on == 2)", request, NULL, NULL));
}

static void test_over_time(void) {
  PnSimulationRequest request = ask(FALSE, 1, 10000);
  request.times = (const double[]){0.5, 0, 0.1};
  request.n_times = 3;
  request.confidence = 0.9999;
  g_autoptr(PnResult) result = simulate(SWITCH, "P(#on == 1) + reached(#on == 1)", request, NULL, NULL);
  PnTable *table = pn_result_find_table(result, "course");
  g_assert_cmpuint(pn_table_get_n_rows(table), ==, 3);
  for (guint row = 0; row < 3; row++) {
    double time = pn_test_get_number(table, row, 0), want = 0.4 * (1 - exp(-5 * time)) + 1 - exp(-2 * time);
    g_assert_true(pn_test_get_number(table, row, 3) <= want && want <= pn_test_get_number(table, row, 4));
  }
}

static void test_level_plots(void) {
  PnSimulationRequest request = ask(TRUE, 10, 3);
  request.warmup = 0;
  request.plots = TRUE;
  g_autoptr(PnResult) result = simulate(RAMP, "E(level(q))", request, NULL, NULL);
  const PnSeries *cdf = pn_plot_get_series(pn_result_find_plot(result, "distribution"), 0);
  for (guint k = 0; k < cdf->n_points; k++)
    g_assert_cmpfloat_with_epsilon(cdf->y[k], cdf->x[k] < 4 ? cdf->x[k] / 10 : 1, 1e-12);
  PnPlot *density = pn_result_find_plot(result, "density");
  for (guint k = 0; k < pn_plot_get_series(density, 0)->n_points; k++)
    pn_assert_close(pn_plot_get_series(density, 0)->y[k], 0.1, 1e-9);
  pn_assert_close(pn_plot_get_series(density, 1)->y[0], 0.6, 1e-12);
}

/* The measure is undefined at the start, which matters only to someone who asks about that time. */
static void test_gap_in_a_plot(void) {
  const char *net = RAMP "measure level value='E(level(q))'", *measure = "E(sqrt(level(q) - 1))";
  for (int steady = 0; steady < 2; steady++) {
    PnSimulationRequest request = ask(steady, 20, 3);
    double plain = estimate(net, measure, request).mean;
    request.plots = TRUE;
    g_assert_cmpfloat(estimate(net, measure, request).mean, ==, plain);
    g_autoptr(PnResult) result = simulate(net, measure, request, NULL, NULL);
    PnPlot *course = pn_result_find_plot(result, "course");
    g_assert_cmpfloat(pn_plot_get_series(course, 0)->y[0], ==, 0);
    g_assert_true(isnan(pn_plot_get_series(course, 1)->y[0]));
    g_assert_cmpfloat(pn_plot_get_series(course, 1)->y[2], ==, 1);

    g_autoptr(GError) error = NULL;
    request.times = (const double[]){0};
    request.n_times = 1;
    g_assert_null(simulate(net, measure, request, NULL, &error));
    pn_assert_error(error, PN_ERROR_NO_ANSWER, "“m” is undefined");
  }
  PnSimulationRequest request = ask(FALSE, 20, 3);
  request.plots = TRUE;
  pn_assert_close(estimate(RAMP, "moves(sqrt(level(q) - 1) > 0, true)", request).mean, 1, 1e-12);
}

static void cancel_on_progress(const char *text, double fraction, gpointer cancellable) {
  g_cancellable_cancel(cancellable);
}

static void test_cancel(void) {
  g_autoptr(PnStudy) study = pn_test_study(SWITCH);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(GError) error = NULL;
  pn_job_set_progress_func(job, cancel_on_progress, cancellable);
  PnSimulationRequest request = ask(TRUE, 1e15, 4);
  g_assert_null(pn_simulation_run(study, &request, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

PN_TEST_CASES {
  g_test_add_func("/estimates/at-a-time", test_at_a_time);
  g_test_add_func("/estimates/long-run", test_long_run);
  g_test_add_func("/estimates/discrete-time", test_discrete_time);
  g_test_add_func("/estimates/passages", test_passages);
  g_test_add_func("/estimates/levels", test_levels);
  g_test_add_func("/estimates/never-seen", test_never_seen);
  g_test_add_func("/estimates/drowned-rates", test_drowned_rates);
  g_test_add_func("/estimates/brief-markings", test_brief_markings);
  g_test_add_func("/estimates/rates-that-fall", test_rates_that_fall);
  g_test_add_func("/estimates/pole", test_pole);
  g_test_add_func("/estimates/coverage", test_coverage);
  g_test_add_func("/estimates/notes", test_notes);
  g_test_add_func("/estimates/over-time", test_over_time);
  g_test_add_func("/estimates/level-plots", test_level_plots);
  g_test_add_func("/estimates/gap-in-a-plot", test_gap_in_a_plot);
  g_test_add_func("/estimates/cancel", test_cancel);
}
