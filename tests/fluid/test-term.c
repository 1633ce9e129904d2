#include "analysis/fluid/pn-fluid-term.h"
#include "analysis/fluid/pn-fluid.h"
#include "support/pn-test.h"

/* Empty with probability 5/9, and otherwise exponential with the rate 5/3, three times in four while up. */
#define SWITCH "place up tokens=1; timed a rate=2 in=up out=down fill=q*1; timed b in=down out=up drain=q*3"
#define TWO_STATES "fluid q; " SWITCH
#define FILLED (4.0 / 9)
#define RATE (5.0 / 3)

static double try_mean(const char *net, const char *text, double time, GError **error) {
  g_autoptr(PnStudy) study = pn_test_study(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
  g_autoptr(PnObservable) observable =
      pn_observable_new(pn_study_get_compiled(study, job, NULL), expr, FALSE, "m", NULL);
  double value;
  gboolean found = pn_fluid_term_solve(study, observable, &time, 1, &value, job, error);
  return found ? value : NAN;
}

static double mean(const char *net, const char *text, double time) {
  g_autoptr(GError) error = NULL;
  double value = try_mean(net, text, time, &error);
  g_assert_no_error(error);
  return value;
}

static void test_stationary(void) {
  const struct {
    const char *text;
    double value;
  } cases[] = {
      {"level(q) == 0", 1 - FILLED},
      {"level(q) >= 0", 1},
      {"level(q) == 1", 0},
      {"level(q) > 100", FILLED * exp(-100 * RATE)},
      {"level(q) > 1 && level(q) <= 2 && #up == 1", 0.75 * FILLED * (exp(-RATE) - exp(-2 * RATE))},
      {"level(q) > #up", FILLED * (0.25 + 0.75 * exp(-RATE))},
      {"level(q)", FILLED / RATE},
      {"level(q) ^ 8", FILLED * 40320 / pow(RATE, 8)},
      {"max(level(q) - 2, 0) ^ 2", FILLED * 2 * exp(-2 * RATE) / (RATE * RATE)},
      {"floor(100 * level(q))", FILLED / expm1(RATE / 100)},
      {"sqrt(level(q))", FILLED * sqrt(G_PI / RATE) / 2},
      {"exp(level(q))", 1 - FILLED + FILLED * RATE / (RATE - 1)},
      {"exp(-1000 * level(q))", 1 - FILLED + FILLED * RATE / (RATE + 1000)},
      {"1 + exp(-(100 * (level(q) - 1)) ^ 2)",
       1 + FILLED * RATE * sqrt(G_PI) / 100 * exp(RATE * RATE / 4e4 - RATE)},
      {"if(level(q) > 1, log(level(q) - 1), 0)", -FILLED * exp(-RATE) * (0.5772156649015329 + log(RATE))},
      {"if(level(q) > 0, log(level(q)), 0)", -FILLED * (0.5772156649015329 + log(RATE))},
  };
  for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
    g_test_message("%s", cases[k].text);
    pn_assert_close(mean(TWO_STATES, cases[k].text, INFINITY), cases[k].value, 1e-10);
  }
}

/* Functions that grow nearly as fast as the density falls, and poles that can be integrated. */
static void test_improper(void) {
  const double density = FILLED * RATE, erfi_1 = 1.650425758797543;
  const struct {
    const char *text;
    double value;
  } cases[] = {
      {"exp(1.6 * level(q))", 1 - FILLED + density / (RATE - 1.6)},
      {"exp(1.65 * level(q))", 1 - FILLED + density / (RATE - 1.65)},
      {"exp(1.666 * level(q))", 1 - FILLED + density / (RATE - 1.666)},
      {"-#up * exp(1.65 * level(q))", -0.75 * density / (RATE - 1.65)},
      {"level(q) * exp(1.65 * level(q))", density / pow(RATE - 1.65, 2)},
      {"sqrt(level(q)) * exp(1.65 * level(q))", density * tgamma(1.5) / pow(RATE - 1.65, 1.5)},
      {"exp(5 * level(q) / 3) / (1 + level(q)) ^ 2", 1 - FILLED + density},
      {"if(level(q) > 0, 1 / sqrt(level(q)), 0)", density * sqrt(G_PI / RATE)},
      {"if(level(q) > 0, level(q) ^ (-0.99), 0)", density * tgamma(0.01) / pow(RATE, 0.01)},
      {"if(level(q) > 0, exp(1.65 * level(q)) / sqrt(level(q)), 0)", density * sqrt(G_PI / (RATE - 1.65))},
      {"if(level(q) > 0, log(level(q)) / sqrt(level(q)), 0)",
       -density * sqrt(G_PI / RATE) * (0.5772156649015329 + log(4 * RATE))},
      {"if(level(q) > 1, (level(q) - 1) ^ (-0.9), 0)", density * exp(-RATE) * tgamma(0.1) / pow(RATE, 0.1)},
      {"1 / sqrt(abs(5 * level(q) / 3 - 1))", 1 - FILLED + FILLED * sqrt(G_PI) * exp(-1) * (1 + erfi_1)},
      {"if(level(q) > 0, 1 / (level(q) + 1e-25), 0)", -density * (0.5772156649015329 + log(RATE * 1e-25))},
  };
  for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
    g_test_message("%s", cases[k].text);
    pn_assert_close(mean(TWO_STATES, cases[k].text, INFINITY), cases[k].value, 1e-7);
  }
  const char *once = "place p tokens=1; fluid q; timed t in=p fill=q*1";
  pn_assert_close(mean(once, "1 / sqrt(level(q))", 4), sqrt(G_PI) * erf(2) + exp(-4) / 2, 1e-9);
}

/* A capacity that is too unlikely for a double may matter to the mean, or not. */
static void test_far_capacity(void) {
  const char *text = "exp(1.65 * level(q))";
  const char *far = "fluid q capacity=100000; " SWITCH, *near = "fluid q capacity=420; " SWITCH;
  pn_assert_close(mean(far, text, INFINITY), 1 - FILLED + FILLED * RATE / (RATE - 1.65), 1e-9);
  g_autoptr(GError) error = NULL;
  g_assert_true(isnan(try_mean(near, text, INFINITY, &error)));
  pn_assert_error(error, PN_ERROR_LIMIT, "floating point");
}

static void test_capacity(void) {
  const char *net = "place up tokens=1; fluid q capacity=0.3; timed a in=up out=down fill=q*1; timed b "
                    "in=down out=up drain=q*1";
  pn_assert_close(mean(net, "level(q) == 0.3", INFINITY), 1 / 2.6, 1e-13);
  pn_assert_close(mean(net, "level(q) < 0.3", INFINITY), 1.6 / 2.6, 1e-13);
  pn_assert_close(mean(net, "level(q) > 0.3", INFINITY), 0, 0);
}

static void test_at_a_time(void) {
  const char *net = "place p tokens=1; fluid q; timed t in=p fill=q*3";
  pn_assert_close(mean(net, "level(q)", 0.4), -3 * expm1(-0.4), 1e-12);
  pn_assert_close(mean(net, "level(q) == 1.2", 0.4), exp(-0.4), 1e-12);
  g_assert_cmpfloat(mean(net, "level(q) > 1.2", 0.4), <, 1e-15);
  pn_assert_close(mean(net, "exp(-level(q)) * (#p == 0)", 2), -expm1(-8) / 4, 1e-10);
  pn_assert_close(mean(net, "level(q) == 0", 0), 1, 0);
  pn_assert_close(mean(TWO_STATES, "sqrt(level(q))", 1e5), FILLED * sqrt(G_PI / RATE) / 2, 1e-8);
}

/* However a threshold rounds, it meets the atom that it names, and one just beside it does not. */
static void test_threshold_at_atom(void) {
  for (int k = 1; k <= 40; k++) {
    g_autofree char *open = g_strdup_printf("place p tokens=1; fluid q; timed t in=p fill=q*%d/3", k);
    g_autofree char *reached = g_strdup_printf("level(q) == %d * 7/30", k);
    g_autofree char *passed = g_strdup_printf("level(q) > %d * 7/30", k);
    pn_assert_close(mean(open, reached, 0.7), exp(-0.7), 1e-12);
    g_assert_cmpfloat(mean(open, passed, 0.7), <, 1e-14);

    g_autofree char *full = g_strdup_printf("fluid q capacity=%d/10; timed t fill=q*1", k);
    g_autofree char *scaled = g_strdup_printf("3 * level(q) == %d * 0.3", k);
    g_autofree char *beside = g_strdup_printf("level(q) > %d/10 * (1 - 1e-14)", k);
    pn_assert_close(mean(full, scaled, INFINITY), 1, 0);
    pn_assert_close(mean(full, beside, INFINITY), 1, 0);
  }
}

/* The error follows the size of the term, and is told however small the level's own is. */
static void test_error_is_told(void) {
  g_autoptr(PnStudy) study = pn_test_study(TWO_STATES);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnExpr) expr = pn_expr_parse("1e6 * level(q)", NULL);
  g_autoptr(PnObservable) observable =
      pn_observable_new(pn_study_get_compiled(study, job, NULL), expr, FALSE, "m", NULL);
  double values[2];
  g_assert_true(pn_fluid_term_solve(study, observable, (double[]){1}, 1, values, job, NULL));
  g_assert_cmpuint(pn_job_count_notes(job), ==, 0);
  g_assert_true(pn_fluid_term_solve(study, observable, (double[]){1, 1e5}, 2, values, job, NULL));
  g_auto(GStrv) notes = pn_job_take_notes(job);
  double told = g_ascii_strtod(strrchr(notes[0], ' '), NULL);
  g_assert_cmpfloat_with_epsilon(values[1], 1e6 * FILLED / RATE, told);
  g_assert_cmpfloat(told, <, 0.01);
}

/* The note goes with just the levels that a real pump would change. */
static void test_transfer_is_told(void) {
  const struct {
    const char *capacity, *place, *note;
  } cases[] = {
      {"", "r", "Fluid is not conserved: “pump” goes on filling “r” while “q”, which it drains, is empty."},
      {"", "q", ""},
      {"capacity=2", "q",
       "Fluid is not conserved: “pump” goes on draining “q” while “r”, which it fills, is full."},
      {"capacity=2", "apart", ""},
  };
  for (guint k = 0; k < 2 * G_N_ELEMENTS(cases); k++) {
    const char *place = cases[k / 2].place;
    g_autofree char *net =
        g_strdup_printf(TWO_STATES "; fluid r %s; fluid apart; timed pump drain=q*0.5 fill=r*0.5; "
                                   "timed use in=up out=up drain=r*3; timed stir drain=apart*2 fill=apart*1",
                        cases[k / 2].capacity);
    g_autoptr(PnStudy) study = pn_test_study(net);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autofree char *text = g_strdup_printf("level(%s)", place);
    g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
    g_autoptr(PnObservable) observable =
        pn_observable_new(pn_study_get_compiled(study, job, NULL), expr, FALSE, "m", NULL);
    g_autoptr(PnResult) result = k % 2 ? pn_fluid_analyse(study, &(PnFluidRequest){place}, job, NULL) : NULL;
    g_assert_true(
        k % 2 ? result != NULL
              : pn_fluid_term_solve(study, observable, &(double){INFINITY}, 1, &(double){0}, job, NULL));
    g_auto(GStrv) notes = pn_job_take_notes(job);
    g_autofree char *all = g_strjoinv("\n", notes);
    g_assert_cmpstr(all, ==, cases[k / 2].note);
  }
}

/* Other units give the same answer or, far out, a refusal. */
static void test_units(void) {
  for (int pace = -200; pace <= 200; pace += 25)
    for (int size = -125; size <= 125; size += 25)
      for (int finite = 0; finite < 2 && abs(pace + size) < 290; finite++) {
        g_autofree char *net =
            g_strdup_printf("place up tokens=1; fluid q capacity=1e%d; timed a rate=2e%d in=up out=down "
                            "fill=q*1e%d; timed b rate=1e%d in=down out=up drain=q*3e%d",
                            size, pace, pace + size, pace, pace + size);
        g_autofree char *square = g_strdup_printf("(level(q) / 1e%d)^2", size);
        g_autoptr(GError) error = NULL;
        double time = finite ? 40 * pow(10, -pace) : INFINITY, mean = try_mean(net, square, time, &error);
        g_test_message("%s", net);
        if (abs(pace) < 30 && abs(size) < 30)
          pn_assert_close(mean,
                          try_mean("place up tokens=1; fluid q capacity=1; timed a rate=2 in=up out=down "
                                   "fill=q; timed b in=down out=up drain=q*3",
                                   "level(q)^2", INFINITY, NULL),
                          1e-6);
        else
          g_assert_nonnull(error);
      }
}

static void test_failures(void) {
  const struct {
    const char *net, *text, *words;
  } cases[] = {
      {TWO_STATES, "1 / level(q)", "“m”"},
      {TWO_STATES, "sqrt(1 - level(q))", "“m”"},
      {TWO_STATES, "exp(2 * level(q))", "converge"},
      {TWO_STATES, "exp(5 * level(q) / 3)", "converge"},
      {TWO_STATES, "if(level(q) > 0, 1 / level(q), 0)", "converge"},
      {TWO_STATES, "exp(1.667 * level(q))", "converge"},
      {TWO_STATES, "level(q) * exp(1.667 * level(q))", "converge"},
      {TWO_STATES, "exp(5 * level(q) / 3) / (1 + level(q))", "converge"},
      {TWO_STATES, "exp(5 * level(q) / 3) / sqrt(1 + level(q))", "converge"},
      {TWO_STATES, "exp(1.668 * level(q)) / (1 + level(q)) ^ 2", "converge"},
      {TWO_STATES, "exp(1.65 * level(q)) + exp(1.668 * level(q)) / 10000", "converge"},
      {TWO_STATES, "if(level(q) > 0, level(q) ^ (-1.01), 0)", "converge"},
      {TWO_STATES, "if(level(q) > 0 && level(q) < 0.5, 1 / (level(q) * log(level(q))), 0)", "converge"},
      {TWO_STATES, "1 / abs(level(q) - 1)", "converge"},
      {TWO_STATES, "1 / (level(q) - 1.3)", "converge"},
      {TWO_STATES "; fluid r", "level(q) > level(r)", "Simulate"},
  };
  for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
    g_autoptr(GError) error = NULL;
    g_test_message("%s", cases[k].text);
    g_assert_true(isnan(try_mean(cases[k].net, cases[k].text, INFINITY, &error)));
    gboolean undefined = g_str_equal(cases[k].words, "“m”");
    pn_assert_error(error, undefined ? PN_ERROR_UNDEFINED_MEASURE : PN_ERROR_NO_ANSWER, cases[k].words);
  }
}

PN_TEST_CASES {
  g_test_add_func("/fluid/term/stationary", test_stationary);
  g_test_add_func("/fluid/term/improper", test_improper);
  g_test_add_func("/fluid/term/far-capacity", test_far_capacity);
  g_test_add_func("/fluid/term/capacity", test_capacity);
  g_test_add_func("/fluid/term/at-a-time", test_at_a_time);
  g_test_add_func("/fluid/term/threshold-at-atom", test_threshold_at_atom);
  g_test_add_func("/fluid/term/error-is-told", test_error_is_told);
  g_test_add_func("/fluid/term/transfer-is-told", test_transfer_is_told);
  g_test_add_func("/fluid/term/units", test_units);
  g_test_add_func("/fluid/term/failures", test_failures);
}
