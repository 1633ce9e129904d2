/* Simulation against the solvers, on seeded random nets. */
#include "../support/pn-test.h"
#include "pn-usual-simulation.h"

typedef struct {
  guint trials, covered;
} Score;

static void add_measures(PnNet *net, const char *const *texts) {
  for (; *texts; texts++)
    pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, *texts), PN_FIELD_VALUE, *texts);
}

/* Values that are certain are not scored, since any interval would hold them. */
static void score_net(PnNet *net, PnSimulationRequest request, Score *score) {
  g_autoptr(PnStudy) study = pn_study_new(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  pn_job_set_threads(job, 1);
  request.compare = TRUE;
  g_autoptr(PnResult) result = pn_simulation_run(study, &request, job, &error);
  if (g_error_matches(error, PN_ERROR, PN_ERROR_NO_ANSWER) && strstr(error->message, "discrete-weighted"))
    return;
  g_assert_no_error(error);
  PnTable *table = pn_result_find_table(result, "estimates");
  for (guint row = 0; row < pn_table_get_n_rows(table); row++) {
    double mean = pn_test_get_number(table, row, 1), low = pn_test_get_number(table, row, 2),
           high = pn_test_get_number(table, row, 3);
    double computed = pn_test_get_number(table, row, 4);
    if (!isfinite(computed) || isnan(mean) || fabs(computed - mean) < 1e-9)
      continue;
    if (!(fabs(computed - mean) <= 1.5 * (high - low)))
      g_error("Seed %d, measure %u: %g is far from [%g, %g].", (int)request.seed, row, computed, low, high);
    score->trials++;
    score->covered += low <= computed && computed <= high;
  }
}

static void assert_score(Score score, guint least_trials) {
  g_test_message("covered %u of %u", score.covered, score.trials);
  g_assert_cmpuint(score.trials, >=, least_trials);
  g_assert_cmpfloat(score.covered, >=, 0.91 * score.trials);
  g_assert_cmpfloat(score.covered, <=, 0.99 * score.trials);
}

static void score_random_nets(PnSimulationRequest request, const char *const *measures) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);
  Score score = {0};
  for (request.seed = 0; request.seed < 90; request.seed++) {
    PnNet *net = pn_test_random_net(rand, request.seed % 3, TRUE);
    g_autofree char *label = pn_element_dup_label(pn_net_find(net, PN_KIND_TIMED, "t1"), NULL);
    g_autofree char *steps = g_strdup_printf("steps_with(%s)", label);
    g_autofree char *trace = g_strdup_printf("trace(#p0 < 2, {%s})", label);
    add_measures(net, (const char *const[]){steps, trace, NULL});
    add_measures(net, measures);
    score_net(net, request, &score);
  }
  assert_score(score, 300);
}

static void test_at_a_time(void) {
  PnSimulationRequest request = usual_simulation(FALSE);
  request.until = 2;
  request.runs = 600;
  score_random_nets(request, (const char *const[]){"E(#p1)", "P(enabled(t0) || dead)", "throughput(t0)",
                                                   "moves(#p1 > 0, #p2 > 0)", "reached(#p2 > 1)", NULL});
}

static void test_long_run(void) {
  PnSimulationRequest request = usual_simulation(TRUE);
  request.until = 250;
  request.warmup = 100;
  request.runs = 20;
  score_random_nets(request,
                    (const char *const[]){"E(#p1 * #p0 + #p2)", "throughput(t0)", "moves(#p1 > 0, #p2 > 0)",
                                          "throughput(t2) / (1 + E(#p2))", "time_until(#p2 > 0)", NULL});
}

static void test_varying_arcs(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(9);
  PnSimulationRequest request = usual_simulation(FALSE);
  request.until = 3;
  request.runs = 500;
  Score score = {0};
  for (request.seed = 0; request.seed < 90; request.seed++) {
    PnNet *net = pn_test_random_net(rand, request.seed % 3, TRUE);
    pn_test_vary_arcs(net, rand);
    add_measures(net,
                 (const char *const[]){"E(#p0)", "E(#p1 * #p2)", "P(enabled(t1))", "throughput(t2)", NULL});
    score_net(net, request, &score);
  }
  assert_score(score, 150);
}

/* Nothing of lower priority may fire in their place. */
static void test_all_weigh_nothing(void) {
  for (PnTiming timing = PN_TIMING_CONTINUOUS; timing <= PN_TIMING_DISCRETE; timing++) {
    g_autofree char *text = g_strdup_printf("timing %s; place p tokens=1; immediate low in=p out=q;"
                                            "immediate high priority=2 weight=1-#p in=p out=r",
                                            pn_timing_to_string(timing));
    g_autoptr(PnStudy) study = pn_test_study(text);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(GError) simulated = NULL;
    g_autoptr(GError) explored = NULL;
    PnSimulationRequest request = usual_simulation(FALSE);
    request.until = 1;
    g_assert_null(pn_simulation_run(study, &request, job, &simulated));
    g_assert_null(pn_study_get_space(study, job, &explored));
    pn_assert_error(explored, PN_ERROR_NO_ANSWER, "none can win: “high”");
    pn_assert_error(simulated, PN_ERROR_NO_ANSWER, explored->message);
  }
}

static void test_fluid(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(8);
  Score score = {0};
  for (guint seed = 0; seed < 60; seed++) {
    g_autofree char *text = g_strdup_printf(
        "fluid q capacity=%d; place off tokens=%d; timed up servers=infinite in=off out=fork;"
        "immediate stay in=fork out=off; immediate go weight=3 in=fork out=on;"
        "timed down rate=%d servers=infinite in=on out=off fill=q*#on*%d; timed use drain=q*1.5",
        g_rand_int_range(rand, 1, 4), g_rand_int_range(rand, 1, 4), g_rand_int_range(rand, 1, 3),
        g_rand_int_range(rand, 2, 4));
    PnNet *net = pn_test_net(text);
    add_measures(net, (const char *const[]){"E(level(q))", "P(level(q) == 0)",
                                            "P(level(q) > 0.7 && #on == 0)", "fluid_change(q, 4)", NULL});
    gboolean steady = seed % 6 != 0;
    PnSimulationRequest request = usual_simulation(steady);
    request.until = steady ? 200 : 1;
    request.runs = steady ? 20 : 500;
    request.seed = seed;
    score_net(net, request, &score);
  }
  assert_score(score, 200);
}

static void test_curves(void) {
  g_autoptr(PnStudy) study =
      pn_test_study("fluid q; place off tokens=1; timed up in=off out=on drain=q*2;"
                    "timed down in=on out=off fill=q*1; measure on value='P(#on == 1)'");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnSimulationRequest request = usual_simulation(FALSE);
  request.until = 2;
  request.runs = 100;
  request.plots = request.compare = TRUE;
  g_autoptr(PnResult) result = pn_simulation_run(study, &request, job, NULL);
  const PnSeries *curve = pn_plot_get_series(pn_result_find_plot(result, "course"), 1);
  g_assert_cmpuint(curve->n_points, >, 20);
  for (guint k = 0; k < curve->n_points; k++)
    g_assert_cmpfloat_with_epsilon(curve->y[k], (1 - exp(-2 * curve->x[k])) / 2, 1e-8);
  g_assert_cmpuint(pn_plot_get_n_series(pn_result_find_plot(result, "distribution")), ==, 2);
}

static void test_nothing_to_compare(void) {
  g_autoptr(PnStudy) study = pn_test_study("timed t out=p");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnSimulationRequest request = usual_simulation(FALSE);
  request.until = 2;
  request.compare = TRUE;
  g_autoptr(PnResult) result = pn_simulation_run(study, &request, job, NULL);
  g_assert_true(isnan(pn_test_get_number(pn_result_find_table(result, "estimates"), 0, 4)));
  g_auto(GStrv) notes = pn_job_take_notes(job);
  g_assert_nonnull(strstr(notes[g_strv_length(notes) - 1], "nothing computed"));
}

PN_TEST_CASES {
  g_test_add_func("/solvers/at-a-time", test_at_a_time);
  g_test_add_func("/solvers/long-run", test_long_run);
  g_test_add_func("/solvers/varying-arcs", test_varying_arcs);
  g_test_add_func("/solvers/all-weigh-nothing", test_all_weigh_nothing);
  g_test_add_func("/solvers/fluid", test_fluid);
  g_test_add_func("/solvers/curves", test_curves);
  g_test_add_func("/solvers/nothing-to-compare", test_nothing_to_compare);
}
