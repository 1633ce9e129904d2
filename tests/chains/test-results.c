#include "pn-ask.h"

#include "analysis/chains/sweep/pn-sweep.h"
#include "analysis/net-chain/pn-net-chain.h"
#include "markov/elimination/pn-chain-matrix.h"

#define QUEUE                                                                                                \
  "place free tokens=3; timed arrive rate=1 in=free out=used; timed serve rate=2 in=used out=free; measure " \
  "busy value='P(#used > 0)'"

static void assert_row(const PnResult *result, const char *id, guint row, const char *want) {
  g_autofree char *got = pn_test_format_row(pn_result_find_table(result, id), row, 0, "|");
  g_assert_cmpstr(got, ==, want);
}

static PnResult *ask(const char *net, PnChainOptions options, double time, GError **error) {
  g_autoptr(PnStudy) study = pn_test_study(net);
  return ask_study(study, options, time, error);
}

static void test_steady(void) {
  g_autoptr(PnStudy) study = pn_test_study(QUEUE);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) result =
      pn_steady_run(study, &(PnSteadyRequest){{.exact = TRUE}, .plots = TRUE}, job, NULL);
  assert_row(result, "measures", 0, "busy|7/15|P(#used > 0)");
  assert_row(result, "tokens", 1, "used|11/15");
  assert_row(result, "throughput", 0, "arrive|14/15");
  assert_row(result, "distribution", 1, "2 free + used|4/15|1/3|1/9");
  assert_row(result, "token-distribution", 5, "used|1|4/15");
  g_assert_cmpuint(pn_result_get_badges(result)->len, ==, 4);
  pn_assert_close(pn_plot_get_series(pn_result_find_plot(result, "distribution"), 0)->y[3], 1.0 / 15, 1e-15);
  pn_assert_close(pn_plot_get_series(pn_result_find_plot(result, "token-distribution"), 0)->y[3], 8.0 / 15,
                  1e-15);
  g_assert_nonnull(strstr(pn_result_get_method(result), "residual 0"));

  g_autoptr(GHashTable) tokens = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) lit = g_ptr_array_new();
  pn_table_get_focus(pn_result_find_table(result, "distribution"), 2, tokens, lit);
  pn_table_get_focus(pn_result_find_table(result, "throughput"), 1, tokens, lit);
  g_assert_cmpint(GPOINTER_TO_INT(g_hash_table_lookup(tokens, "used")), ==, 2);
  g_assert_cmpstr(lit->pdata[0], ==, "serve");
}

static void test_few_large_counts(void) {
  g_autoptr(PnStudy) study =
      pn_test_study("place p tokens=1; timed t in=p out=q*2000000000; timed u rate=3 in=q*2000000000 out=p");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) result =
      pn_steady_run(study, &(PnSteadyRequest){.token_distribution = TRUE}, job, NULL);
  assert_row(result, "token-distribution", 3, "q|2000000000|0.25");
}

static void test_sojourns(void) {
  g_autoptr(PnResult) result =
      ask("timing discrete; place p tokens=1; timed t probability=1/8 in=p out=q; immediate i in=q out=r",
          (PnChainOptions){.exact = TRUE}, STEADY, NULL);
  assert_row(result, "distribution", 0, "p|0|8|56");
  assert_row(result, "distribution", 1, "q|0|0|0");
  assert_row(result, "distribution", 2, "r|1|inf|inf");
  g_autoptr(PnResult) rare = ask("timing discrete; place p tokens=1; timed t probability=1e-30 in=p out=q",
                                 (PnChainOptions){0}, STEADY, NULL);
  assert_row(rare, "distribution", 0, "p|0|1e+30|1e+60");
}

static void test_refusals(void) {
  const char *trap = "place p tokens=1; timed t in=p out=q; timed r in=p out=p; immediate ping in=q out=s; "
                     "immediate pong in=s out=q";
  assert_refusal(trap, PN_CHAIN_TIME, STEADY, "1", PN_ERROR_NO_ANSWER, "“ping”, “pong”");
  assert_refusal(trap, PN_CHAIN_EMBEDDED, STEADY, "1", PN_ERROR_NO_ANSWER, "timeless trap");
  assert_refusal(trap, PN_CHAIN_TIME, 1, "1", PN_ERROR_NO_ANSWER, "timeless trap");
  assert_measure(trap, PN_CHAIN_EMBEDDED, 2, "P(#s == 1)", "1/2");
  assert_refusal(trap, PN_CHAIN_EMBEDDED, 0.5, "1", PN_ERROR_INPUT, "whole number");
  const char *tiny = "place p tokens=1; timed t rate=1e-400 in=p out=q; timed u rate=3e-400 in=q out=p";
  assert_refusal(tiny, PN_CHAIN_TIME, STEADY, "1", PN_ERROR_LIMIT, "exact fractions");
  g_autoptr(PnResult) exact = ask(tiny, (PnChainOptions){.exact = TRUE}, STEADY, NULL);
  assert_row(exact, "tokens", 0, "p|3/4");
}

static void test_rounded_steps(void) {
  static const struct {
    PnChainKind chain;
    double time;
    gboolean noted;
  } cases[] = {{PN_CHAIN_EMBEDDED, 0x1p53 - 1, FALSE},
               {PN_CHAIN_EMBEDDED, 0x1p53, TRUE},
               {PN_CHAIN_TIME, 1e18, FALSE}};
  g_autoptr(PnStudy) study = pn_test_study(QUEUE "; param x value=1");
  for (guint i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnJob) job = pn_job_new(NULL);
    PnTransientRequest at = {{.chain = cases[i / 2].chain}, .times = &cases[i / 2].time, .n_times = 1};
    PnSweepRequest sweep = {
        .options = at.options, .axes = {{"x", "1:2:2"}}, .n_axes = 1, .transient = TRUE, .time = at.times[0]};
    g_autoptr(PnResult) result =
        i % 2 ? pn_sweep_run(study, &sweep, job, NULL) : pn_transient_run(study, &at, job, NULL);
    g_assert_nonnull(result);
    g_auto(GStrv) notes = pn_job_take_notes(job);
    g_autofree char *text = g_strjoinv(" ", notes);
    g_assert_cmpint(strstr(text, "2^53") != NULL, ==, cases[i / 2].noted);
  }
}

static void test_period(void) {
  const char *ring = "timing discrete; place p tokens=1; timed t probability=1 in=p out=q; timed u "
                     "probability=1 in=q out=r; timed v probability=1 in=r out=p";
  assert_measure(ring, PN_CHAIN_TIME, STEADY, "P(#q == 1)", "1/3");
  g_autoptr(PnResult) late = ask(ring, (PnChainOptions){0}, 3e14 + 1, NULL);
  assert_row(late, "points", 0, "3e+14|0|1|0");
  g_autoptr(GError) error = NULL;
  g_assert_null(ask(ring, (PnChainOptions){.exact = TRUE}, 3e14, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_LIMIT);
}

/* A fair walk over vanishing markings from 1 of 3000 ends at the top with 1/3000. */
static void test_long_vanishing_loop(void) {
  const char *net =
      "place a tokens=1; place b tokens=2999; immediate up in=a,b out=a*2; immediate down in=a,b out=b*2";
  for (int time = STEADY; time <= 1; time += 2) {
    g_autoptr(PnResult) result = ask(net, (PnChainOptions){0}, time, NULL);
    pn_assert_close(read_number(get_node(result, "tokens", "a")), 1, 1e-11);
  }
}

static void test_curves(void) {
  g_autoptr(PnStudy) study = pn_test_study("place off tokens=1; timed up rate=1 in=off out=on; timed down "
                                           "rate=3 in=on out=off; measure m value='throughput(down)'");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) result =
      pn_transient_run(study, &(PnTransientRequest){.curves = TRUE, .by_class = TRUE}, job, NULL);
  g_assert_cmpfloat(pn_transient_get_horizon(result), ==, 2);
  const char *const plots[] = {"markings", "classes", "tokens", "measures"};
  for (guint p = 0; p < G_N_ELEMENTS(plots); p++) {
    const PnSeries *series = pn_plot_get_series(pn_result_find_plot(result, plots[p]), p < 3);
    g_assert_cmpfloat(series->x[series->n_points - 1], ==, 2);
    for (guint i = 0; i < series->n_points; i++)
      pn_assert_close(series->y[i], -expm1(-4 * series->x[i]) * (p < 3 ? 0.25 : 0.75), 1e-12);
  }
  g_autoptr(PnResult) unordered =
      pn_transient_run(study, &(PnTransientRequest){.times = (double[]){100, 0, 100}, 3}, job, NULL);
  assert_row(unordered, "points", 1, "0|0|1|0");
  assert_row(unordered, "distribution", 1, "on|0.25|0|0.25");
}

/* A chain that settles late is not taken for a periodic one, which never does. */
static void test_discrete_horizon(void) {
  const struct {
    const char *net;
    double horizon;
  } cases[] = {
      {"timing discrete; place p tokens=1; timed t probability=1/2 in=p", 10},
      {"timing discrete; place p tokens=1; timed t probability=1e-6 in=p", 1e7},
      {"timing discrete; place p tokens=1; timed t probability=1e-9 in=p out=q; timed u probability=1e-9 "
       "in=q out=p",
       3e9},
      {"timing discrete; place p tokens=1; timed t probability=1 in=p out=q; timed u probability=1 in=q "
       "out=p",
       20},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnStudy) study = pn_test_study(cases[i].net);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnResult) result = pn_transient_run(study, &(PnTransientRequest){0}, job, NULL);
    g_assert_cmpfloat(pn_transient_get_horizon(result), ==, cases[i].horizon);
  }
}

/* What is left to go is e^-t for the unit, so 5% at 3 and 0.7% at 5; and e^(-t/1e6) for its first failure. */
static void test_horizon_of_measures(void) {
  const char *unit = "place up tokens=1; timed fail rate=1e-6 in=up out=down; timed repair in=down out=up; "
                     "place clock tokens=1; timed tick rate=1000 in=clock out=clock";
  const struct {
    const char *net, *measure;
    double horizon;
  } cases[] = {
      {unit, "P(#up == 0)", 5},
      {unit, "P(#up > 0)", 5},
      {unit, "E(10 * #up)", 3},
      {unit, "reached(#up == 0)", 5e6},
      {unit, "time_until(#up == 0)", 3},
      {unit, NULL, 3},
      {unit, "P(#nowhere > 0)", 3},
      {"place up tokens=1; timed fail rate=3 in=up out=down; timed repair in=down out=up", "1 / P(#down > 0)",
       2},
      {"place up tokens=1; timed fail rate=3 in=up out=down; timed repair in=down out=up", "P(#up > 0)", 2},
      {"place up tokens=1; timed fail rate=3 in=up out=down; timed repair in=down out=up",
       "throughput(fail) - throughput(repair)", 2},
      {"timing discrete; place up tokens=1; timed fail probability=1e-9 in=up out=down; timed repair "
       "probability=0.01 in=down out=up",
       "P(#down > 0)", 500},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *net = cases[i].measure
                               ? g_strdup_printf("%s; measure m value='%s'", cases[i].net, cases[i].measure)
                               : g_strdup(cases[i].net);
    g_autoptr(PnStudy) study = pn_test_study(net);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnResult) result = pn_transient_run(study, &(PnTransientRequest){0}, job, NULL);
    g_test_message("%s", net);
    g_assert_cmpfloat(pn_transient_get_horizon(result), ==, cases[i].horizon);
  }
}

static void test_horizon_of_levels(void) {
  g_autofree char *output = NULL;
  const char *script = "ask() { penstock-cli transient \"$PN_SOURCE_DIR/data/examples/cycle-bb.pnml\" --json "
                       "\"$@\" | grep -o '\"at\": [0-9]*'; };"
                       "ask; ask --measure 'm=E(level(q))'";
  pn_test_run_shell(pn_test_scratch_folder(), script, &output);
  g_assert_cmpstr(output, ==, "\"at\": 2\n\"at\": 20\n");
}

static void test_matrix(void) {
  g_autoptr(PnStudy) study =
      pn_test_study("place u tokens=1; immediate i in=u out=x; immediate j weight=3 in=u out=y; timed t "
                    "rate=4 in=x out=u; timed s rate=2 in=x out=y");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnChain chain;
  g_assert_true(pn_study_get_chain(study, PN_CHAIN_TIME, &chain, job, NULL));
  g_autoptr(PnChainMatrix) folded = pn_chain_matrix_new(&chain, job, NULL);
  g_assert_cmpmem(folded->matrix->first, 3 * sizeof(guint32), ((guint32[]){0, 2, 2}), 3 * sizeof(guint32));
  g_assert_cmpmem(folded->matrix->value, 2 * sizeof(double), ((double[]){-5, 5}), 2 * sizeof(double));
  g_assert_cmpmem(folded->initial, 2 * sizeof(double), ((double[]){0.25, 0.75}), 2 * sizeof(double));
  g_assert_cmpuint(folded->state[1], ==, 2);
}

PN_TEST_CASES {
  g_test_add_func("/chains/steady", test_steady);
  g_test_add_func("/chains/few-large-counts", test_few_large_counts);
  g_test_add_func("/chains/sojourns", test_sojourns);
  g_test_add_func("/chains/refusals", test_refusals);
  g_test_add_func("/chains/period", test_period);
  g_test_add_func("/chains/rounded-steps", test_rounded_steps);
  g_test_add_func("/chains/long-vanishing-loop", test_long_vanishing_loop);
  g_test_add_func("/chains/curves", test_curves);
  g_test_add_func("/chains/discrete-horizon", test_discrete_horizon);
  g_test_add_func("/chains/horizon-of-measures", test_horizon_of_measures);
  g_test_add_func("/chains/horizon-of-levels", test_horizon_of_levels);
  g_test_add_func("/chains/matrix", test_matrix);
}
