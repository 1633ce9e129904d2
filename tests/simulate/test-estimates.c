/* Estimates against closed forms, and the honesty of their intervals. */
#include "../support/pn-test.h"
#include "pn-usual-simulation.h"

/* On for a mean time of 1/3 and off for 1/2, so P(on) = 2/5 (1 - exp(-5t)). */
#define SWITCH                                                                                               \
  "place off tokens=1; timed up rate=2 label=a in=off out=on; timed down rate=3 label=b in=on out=off;"
/* The level is min(t, 4), whatever fires. */
#define RAMP "fluid q capacity=4; timed t fill=q*1;"

typedef struct {
  double mean, low, high;
} Estimate;

static PnSimulationRequest ask(gboolean steady, double until, guint64 runs) {
  PnSimulationRequest request = usual_simulation(steady);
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
  pn_assert_error(error, PN_ERROR_UNDEFINED_MEASURE, "“m” is undefined");
  g_clear_error(&error);
  g_assert_null(simulate(net, "E(1 / level(q))", request, NULL, &error));
  pn_assert_error(error, PN_ERROR_UNDEFINED_MEASURE, "“m” is undefined");
}

static void test_never_seen(void) {
  const char *rare = RAMP "timed fail rate=1e-12 out=down";
  Estimate got = estimate(rare, "P(#down > 0)", ask(FALSE, 1, 1000));
  g_assert_true(got.mean == 0 && got.low == 0);
  pn_assert_close(got.high, 1 - pow(0.025, 0.001), 1e-9);
  g_assert_cmpfloat(estimate(rare, "P(level(q) < 5)", ask(TRUE, 10, 40)).low, <, 0.92);
  pn_assert_close(estimate(rare, "throughput(fail)", ask(TRUE, 10, 40)).high / 1e-12, 1, 1e-12);
  const char *growing = "timed fail rate=1e-12*(1+#down) out=down";
  g_assert_cmpfloat(estimate(growing, "throughput(fail)", ask(TRUE, 10, 40)).high, >, 3.0 / 400);
  g_assert_cmpfloat(estimate(rare, "E(#down)", ask(FALSE, 1, 100)).high, >, 0.03);
  got = estimate(rare, "1 / P(#down > 0)", ask(FALSE, 1, 1000));
  g_assert_true(isinf(got.mean) && isinf(got.high) && got.low > 250 && got.low < 300);
  g_assert_cmpfloat(estimate("timed t out=p", "E(#p)", ask(TRUE, 10, 1)).high, ==, INFINITY);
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

/* About 900 outages in each run, each far shorter than the clock can tell. */
static void test_brief_stays(void) {
  static const double briefs[] = {1e-6, 1e-30, 1e-120};
  for (guint i = 0; i < G_N_ELEMENTS(briefs); i++) {
    g_autofree char *net =
        g_strdup_printf("fluid q; place up tokens=1; timed fail rate=1e-9 in=up out=down drain=q*1;"
                        "timed mend label=m rate=%.0e in=down out=up fill=q*3",
                        1 / briefs[i]);
    PnSimulationRequest request = ask(TRUE, 1e12, 20);
    double share = briefs[i] * 1e-9;
    assert_estimates(net, "P(#up == 0)", request, share);
    assert_estimates(net, "E(#down)", request, share);
    assert_estimates(net, "E(#down) / throughput(mend)", request, briefs[i]);
    assert_estimates(net, "trace(#down == 1, {m})", request, share);
    assert_estimates(net, "P(level(q) > 0)", request, 4 * share);
    g_assert_cmpfloat(estimate(net, "P(#up + #down == 1)", request).mean, ==, 1);
    request.plots = TRUE;
    g_autoptr(PnResult) result = simulate(net, "P(#up == 0)", request, NULL, NULL);
    const PnSeries *bars = pn_plot_get_series(pn_result_find_plot(result, "density"), 0);
    double mass = 0;
    for (guint k = 0; k < bars->n_points; k++)
      mass += bars->y[k] * 2 * bars->x[0];
    pn_assert_close(mass / share, 4, 0.1);
  }
}

/* The level rises for about 1e9, and then falls to 0 through the same millionth in which it began. */
static void test_last_moments_of_a_level(void) {
  const char *net = "fluid q; place s tokens=1; timed rise rate=1e-9 in=s out=p fill=q*1; timed fall rate=0 "
                    "in=p out=p drain=q*1";
  PnSimulationRequest request = ask(TRUE, 1e12, 5);
  request.warmup = 0;
  pn_assert_close(estimate(net, "1e18 * P(level(q) > 0 && level(q) < 1e-6)", request).mean, 2, 1e-9);
  g_assert_cmpfloat(estimate(net, "reached(#p == 1 && level(q) > 0 && level(q) < 1e-6)", request).mean, ==,
                    1);
}

/* NULL words for no note at all. */
static void assert_notes(const char *net, const char *measure, PnSimulationRequest request,
                         const char *words) {
  g_auto(GStrv) notes = NULL;
  pn_result_unref(simulate(net, measure, request, &notes, NULL));
  g_autofree char *all = notes ? g_strjoinv("\n", notes) : g_strdup("");
  if (words ? !strstr(all, words) : *all != '\0')
    g_error("%s: wanted “%s” in: %s", measure, words ? words : "", all);
}

static void test_unfired(void) {
  const char *crash =
      SWITCH "timed crash rate=1e-10 in=on out=wreck; timed rebuild rate=1e-12 in=wreck out=on";
  const char *words = "“crash” can fire but never did, so the true value of “m”";
  assert_notes(crash, "P(#on == 0)", ask(TRUE, 100, 20), words);
  assert_notes(crash, "throughput(up)", ask(TRUE, 100, 20), words);
  assert_notes(crash, "E(#on + 1e12 * #wreck)", ask(FALSE, 5, 1000), words);
  assert_notes(crash, "P(#on == 0) + 0", ask(FALSE, 5, 1000), NULL);
  assert_notes(crash, "E(#on)", ask(FALSE, 5, 1000), NULL);
  assert_notes(SWITCH "timed detour rate=1e-9 in=off out=far; timed back rate=1e-12 in=far out=on",
               "time_until(#on == 1)", ask(FALSE, 100, 1000), "“detour” can fire");
  assert_notes(SWITCH, "time_until(#on == 1)", ask(FALSE, 100, 1000), NULL);
  assert_notes(SWITCH "timed dead in=on*2; timed idle rate=0", "E(#on)", ask(TRUE, 100, 20), NULL);
  assert_notes("timing discrete; place p tokens=1; timed a probability=0.5 in=p out=r; timed b "
               "probability=0.5 in=r out=p;"
               "timed crash probability=1e-12 in=r",
               "E(#p)", ask(TRUE, 100, 20), "“crash” can fire");
}

/* Both units are down for 2e-4 of the time, which makes nearly all the cost. The runs meet that once or
 * twice. */
static void test_rare_and_costly(void) {
  const char *net =
      "place up tokens=2; timed f rate=0.001 servers=infinite in=up out=dn; timed r rate=0.1 in=dn out=up";
  const char *cost = "E(if(#up == 0, 1e5, #dn))";
  double want = (1e5 * 2e-4 + 0.02) / 1.0202;
  for (int steady = 0; steady < 2; steady++) {
    PnSimulationRequest request = steady ? ask(TRUE, 2000, 40) : ask(FALSE, 200, 2000);
    guint wrong = 0;
    for (request.seed = 0; request.seed < 40; request.seed++) {
      Estimate got = estimate(net, cost, request);
      if (got.high > want)
        continue;
      wrong++;
      assert_notes(net, cost, request,
                   got.mean < 0.05 ? "“f” can lead to a marking where “m” counts 100000"
                                   : "A few runs carry the estimate of “m”");
    }
    g_assert_cmpuint(wrong, >, 5);
  }
  assert_notes(net, cost, ask(TRUE, 1e6, 40), NULL);
  assert_notes("timed come out=p; timed go rate=5 in=p", "E(#p^3)", ask(TRUE, 1000, 40), NULL);
  assert_notes(SWITCH "timed jam rate=5e-4 in=on out=stuck; timed free rate=0.02 in=stuck out=on",
               "P(#stuck == 1)", ask(TRUE, 200, 40), "“jam”, “free” seldom fired");
}

static void test_possible_range(void) {
  const char *net = RAMP "place up tokens=2; timed fail rate=1e-12 in=up out=down; timed mend in=down out=up";
  static const struct {
    const char *measure;
    double most;
  } cases[] = {{"E(#up)", 2},
               {"E(50 * #up - 1)", 99},
               {"E(level(q))", 4},
               {"E(#up * level(q))", 8},
               {"100 * P(#up == 2)", 100}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    for (int steady = 0; steady < 2; steady++) {
      Estimate got = estimate(net, cases[i].measure, ask(steady, 100, 10));
      pn_assert_close(got.high, cases[i].most, 1e-12);
      g_assert_cmpfloat(got.low, <, cases[i].most - 0.1);
    }
  }
  g_assert_cmpfloat(estimate(net, "E(#down - 1)", ask(TRUE, 100, 10)).low, ==, -1);
  g_assert_cmpfloat(estimate(net, "throughput(t)", ask(FALSE, 1, 10)).high, ==, 1);
  g_assert_cmpfloat(
      estimate("timing discrete; timed t probability=1", "throughput(t)", ask(TRUE, 20, 5)).high, ==, 1);
}

static void test_transfer(void) {
  assert_notes("fluid q; fluid r; timed pump drain=q*1 fill=r*1", "E(level(r))", ask(FALSE, 1, 5),
               "not conserved");
}

/* The runs never leave the first marking, and in the long run the net is never there. */
static void test_computed_outside(void) {
  PnSimulationRequest request = ask(TRUE, 10, 40);
  request.compare = TRUE;
  g_autoptr(PnResult) result =
      simulate("place p tokens=1; timed t rate=1e-9 in=p", "E(#p)", request, NULL, NULL);
  g_auto(PnCell) remark = pn_table_get_cell(pn_result_find_table(result, "estimates"), 0, 5);
  g_assert_cmpstr(remark.text, ==, "outside");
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
    pn_assert_error(error, PN_ERROR_UNDEFINED_MEASURE, "“m” is undefined");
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
  g_test_add_func("/estimates/brief-stays", test_brief_stays);
  g_test_add_func("/estimates/last-moments-of-a-level", test_last_moments_of_a_level);
  g_test_add_func("/estimates/unfired", test_unfired);
  g_test_add_func("/estimates/rare-and-costly", test_rare_and_costly);
  g_test_add_func("/estimates/possible-range", test_possible_range);
  g_test_add_func("/estimates/transfer", test_transfer);
  g_test_add_func("/estimates/computed-outside", test_computed_outside);
  g_test_add_func("/estimates/over-time", test_over_time);
  g_test_add_func("/estimates/level-plots", test_level_plots);
  g_test_add_func("/estimates/gap-in-a-plot", test_gap_in_a_plot);
  g_test_add_func("/estimates/cancel", test_cancel);
}
