/* The event loop against the firing rules and the list of steps. */
#include "../support/pn-test.h"
#include "semantics/pn-firing.h"
#include "semantics/pn-steps.h"
#include "simulate/engine/pn-simulator.h"

static const PnCompiled *compile(PnNet *net) {
  const PnCompiled *compiled = pn_test_compile(net);
  pn_net_free(net);
  return compiled;
}

static void assert_enabled(const PnCompiled *net, PnSimulator *simulator) {
  const gint32 *tokens = pn_simulator_get_stretch(simulator)->tokens;
  g_autofree guint32 *want = g_new(guint32, net->n_transitions), *got = g_new(guint32, net->n_transitions);
  guint n_able, n_want = 0;
  double total = 0, value;
  g_assert_true(pn_firing_list_enabled(net, tokens, want, &n_able, NULL));
  for (guint i = 0; i < n_able; i++) {
    g_assert_true(pn_firing_get_value(net, want[i], tokens, &value, NULL));
    want[n_want] = want[i];
    n_want += value > 0;
    total += value;
  }
  guint n_got = pn_simulator_list_enabled(simulator, got);
  g_assert_cmpmem(got, n_got * sizeof *got, want, n_want * sizeof *want);
  if (net->timing == PN_TIMING_CONTINUOUS)
    pn_assert_close(pn_simulator_get_stretch(simulator)->rate, total, 1e-12);
}

static void follow_run(const PnCompiled *net, guint64 seed, int events) {
  g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
  const PnStretch *stretch = pn_simulator_get_stretch(simulator);
  g_autofree gint32 *tokens = g_memdup2(net->initial, net->n_places * sizeof *tokens);
  gboolean goes = pn_simulator_start(simulator, pn_random_stream(seed, 0, 0), NULL);
  for (int event = 0; goes && stretch->fires && event < events; event++) {
    g_assert_true(pn_firing_apply(net, stretch->fired.transitions, stretch->fired.n, tokens, NULL));
    g_assert_cmpmem(stretch->tokens, net->n_places * sizeof *tokens, tokens, net->n_places * sizeof *tokens);
    assert_enabled(net, simulator);
    goes = pn_simulator_advance(simulator, NULL, NULL);
  }
}

static void test_enabling(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  for (int i = 0; i < 150; i++) {
    g_autoptr(PnCompiledRef) net = compile(pn_test_random_net(rand, i % 3, TRUE));
    follow_run(net, i, 100);
  }
}

/* Three levels of sums, and a place with too many readers to be listed for each transition. */
static void test_large_net(void) {
  g_autoptr(GString) text = g_string_new("place pool tokens=40 capacity=40\n");
  for (int i = 0; i < 300; i++)
    g_string_append_printf(text,
                           "timed get%d rate=%d in=pool out=p%d; timed put%d rate=900 in=p%d out=pool\n", i,
                           1 + i % 7, i, i, i);
  g_autoptr(PnCompiledRef) net = compile(pn_test_net(text->str));
  follow_run(net, 1, 500);

  g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
  double by_rate[7] = {0}, late = 0;
  for (int run = 0; run < 6000; run++) {
    g_assert_true(pn_simulator_start(simulator, pn_random_stream(2, run, 0), NULL));
    g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
    guint32 fired = pn_simulator_get_stretch(simulator)->fired.transitions[0];
    g_assert_cmpuint(fired % 2, ==, 0);
    by_rate[fired / 2 % 7] += 1.0 / 6000;
    late += (fired >= 300) / 6000.0;
  }
  for (int k = 0; k < 7; k++)
    g_assert_cmpfloat_with_epsilon(by_rate[k], (k + 1) / 28.0, 0.025);
  g_assert_cmpfloat_with_epsilon(late, 0.5, 0.03);
}

static PnNet *make_conflicts(GRand *rand, int kind) {
  g_autoptr(GString) text = g_string_new(kind == 2 ? "timing discrete-weighted\n" : "timing discrete\n");
  for (int p = 0; p < 4; p++)
    g_string_append_printf(text, "place p%d tokens=%d\n", p, g_rand_int_range(rand, 2, 4));
  for (int t = 0; t < 7; t++) {
    int first = g_rand_int_range(rand, 0, 4), second = g_rand_int_range(rand, 0, 6);
    g_string_append_printf(text, "%s t%d probability=%d/10 weight=%d out=done in=p%d*%d",
                           kind == 1 ? "immediate" : "timed", t, t == 0 ? 10 : g_rand_int_range(rand, 5, 10),
                           g_rand_int_range(rand, 1, 9), first, g_rand_int_range(rand, 1, 3));
    g_string_append_printf(text, second < 4 && second != first ? ",p%d\n" : "\n", second);
  }
  return pn_test_net(text->str);
}

static guint to_mask(const guint32 *transitions, guint n) {
  guint mask = 0;
  for (guint i = 0; i < n; i++)
    mask |= 1U << transitions[i];
  return mask;
}

static void assert_weights(PnSimulator *simulator, const double *probabilities) {
  for (guint mask = 0; mask < 128; mask++) {
    guint32 members[7];
    PnStep step = {members, 0};
    for (guint32 t = 0; t < 7; t++)
      if (mask >> t & 1)
        members[step.n++] = t;
    double probability = pn_simulator_weigh(simulator, &step);
    if (isnan(probability))
      g_assert_cmpfloat(probabilities[mask], >, 0);
    else
      pn_assert_close(probability, probabilities[mask], 1e-10);
  }
}

static void test_steps(void) {
  enum {
    DRAWS = 6000
  };
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  for (int i = 0; i < 36; i++) {
    g_autoptr(PnCompiledRef) net = compile(make_conflicts(rand, i % 3));
    g_autoptr(PnSteps) steps = pn_steps_new(net);
    g_assert_true(pn_steps_find(steps, net->initial, NULL, NULL));
    double probabilities[128] = {0}, counts[128] = {0};
    for (guint k = 0, n; k < pn_steps_get_count(steps); k++) {
      const guint32 *members = pn_steps_get_transitions(steps, k, &n);
      probabilities[to_mask(members, n)] = mpq_get_d(pn_steps_get_weight(steps, k));
    }
    g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
    const PnStep *fired = &pn_simulator_get_stretch(simulator)->fired;
    for (int run = 0; run < DRAWS; run++) {
      g_assert_true(pn_simulator_start(simulator, pn_random_stream(i, run, 0), NULL));
      if (run == 0)
        assert_weights(simulator, probabilities);
      g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
      counts[to_mask(fired->transitions, fired->n)]++;
    }
    for (guint mask = 0; mask < 128; mask++) {
      double expected = DRAWS * probabilities[mask];
      g_assert_cmpfloat(fabs(counts[mask] - expected), <=, expected > 0 ? 4.5 * sqrt(expected) + 2 : 0);
    }
  }
}

/* The odds lie in digits that a double does not have. */
static void test_nearly_sure(void) {
  static const char *const gaps[] = {"1e-15", "5e-17", "1e-20", "1e-400", "1e-20*#p"};
  for (guint i = 0; i < G_N_ELEMENTS(gaps); i++) {
    g_autofree char *text = g_strdup_printf(
        "timing discrete; place p tokens=1; timed a probability=1-%s in=p; timed b probability=1-3*%s in=p",
        gaps[i], gaps[i]);
    g_autoptr(PnCompiledRef) net = compile(pn_test_net(text));
    g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
    double first = 0;
    for (int run = 0; run < 2000; run++) {
      g_assert_true(pn_simulator_start(simulator, pn_random_stream(i, run, 0), NULL));
      if (run == 0)
        pn_assert_close(pn_simulator_weigh(simulator, &(PnStep){(const guint32[]){0}, 1}), 0.75, 1e-9);
      g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
      first += (pn_simulator_get_stretch(simulator)->fired.transitions[0] == 0) / 2000.0;
    }
    g_assert_cmpfloat_with_epsilon(first, 0.75, 0.04);
  }
}

static double get_mean_step_size(const char *timing, const char *kind, int tokens, int n) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_append_printf(text, "timing %s; place pool tokens=%d\n", timing, tokens);
  for (int t = 0; t < n; t++)
    g_string_append_printf(text, "%s t%d probability=1/2 in=pool out=pool\n", kind, t);
  g_autoptr(PnCompiledRef) net = compile(pn_test_net(text->str));
  g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
  g_assert_true(pn_simulator_start(simulator, pn_random_stream(3, 0, 0), NULL));
  double fired = 0;
  for (int tick = 0; tick < 200; tick++) {
    g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
    fired += pn_simulator_get_stretch(simulator)->fired.n;
  }
  return fired / 200;
}

/* None of these could be listed. */
static void test_many_steps(void) {
  pn_assert_close(get_mean_step_size("discrete", "timed", 2000, 2000), 1000, 0.005);
  pn_assert_close(get_mean_step_size("discrete", "timed", 1, 60), 60.0 / 61, 0.04);
  pn_assert_close(get_mean_step_size("discrete", "timed", 10, 100), 9.8804, 0.01);
  pn_assert_close(get_mean_step_size("discrete-weighted", "timed", 10, 100), 10, 1e-12);
  pn_assert_close(get_mean_step_size("discrete", "immediate", 1500, 1500), 750.5, 0.01);
}

static void test_hitting_times(void) {
  g_autoptr(PnCompiledRef) net = compile(pn_test_net(
      "fluid q capacity=1; place on tokens=1;"
      "timed stop rate=1e-6 in=on out=off fill=q*3; timed use rate=0 in=off out=off drain=q*0.7"));
  g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
  const PnStretch *stretch = pn_simulator_get_stretch(simulator);
  g_assert_true(pn_simulator_start(simulator, pn_random_stream(1, 0, 0), NULL));
  g_assert_false(stretch->fires);
  g_assert_cmpfloat(stretch->next, ==, 1.0 / 3);
  pn_assert_close(pn_simulator_get_level(simulator, 0, 0.1), 0.3, 1e-15);
  g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
  g_assert_true(stretch->levels[0] == 1 && stretch->slopes[0] == 0 && stretch->fires);
  g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
  g_assert_true(stretch->dead && stretch->span == 1 / 0.7);
  g_assert_true(pn_simulator_advance(simulator, NULL, NULL));
  g_assert_true(stretch->levels[0] == 0 && isinf(stretch->next));
}

static void test_cancelling_flows(void) {
  g_autoptr(PnCompiledRef) net =
      compile(pn_test_net("fluid q; timed a fill=q*0.1; timed b fill=q*0.2; timed c drain=q*0.3"));
  g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
  g_assert_true(pn_simulator_start(simulator, pn_random_stream(1, 0, 0), NULL));
  g_assert_cmpfloat(pn_simulator_get_stretch(simulator)->drifts[0], ==, 0);
}

static GError *run_until_fault(const char *description, int events) {
  g_autoptr(PnCompiledRef) net = compile(pn_test_net(description));
  g_autoptr(PnSimulator) simulator = pn_simulator_new(net);
  const PnStretch *stretch = pn_simulator_get_stretch(simulator);
  GError *error = NULL;
  pn_simulator_start(simulator, pn_random_stream(1, 0, 0), &error);
  while (isfinite(stretch->next) && events-- > 0)
    pn_simulator_advance(simulator, NULL, &error);
  return error;
}

static void test_faults(void) {
  static const struct {
    const char *net;
    PnErrorCode code;
    const char *words;
  } cases[] = {
      {"timed grow rate='2.5-#p' out=p", PN_ERROR_NO_ANSWER, "“grow” is -0.5 in the marking 3 p"},
      {"timed grow rate='1/(2-#p)' out=p", PN_ERROR_NO_ANSWER, "undefined in the marking 2 p"},
      {"timed grow guard='1/(2-#p) > 0' out=p", PN_ERROR_NO_ANSWER, "guard of transition “grow”"},
      {"fluid q; timed grow out=p fill='q*1-#p'", PN_ERROR_NO_ANSWER, "flow of transition “grow”"},
      {"timing discrete; timed t probability='(1+#p)/2' out=p", PN_ERROR_NO_ANSWER, "probability"},
      {"timing discrete-weighted; timed t probability=1 weight='2-#p' out=p", PN_ERROR_NO_ANSWER, "weight"},
      {"timing discrete; place p tokens=1; timed a probability=1 in=p; timed b probability=1 in=p",
       PN_ERROR_NO_ANSWER, "discrete-weighted"},
      {"place s tokens=1; timed t in=s out=p; immediate a in=p out=r; immediate b in=r out=p",
       PN_ERROR_NO_ANSWER, "timeless trap: the immediate transitions “a”, “b”"},
      {"timing discrete; place p tokens=1; immediate a in=p out=p", PN_ERROR_NO_ANSWER, "timeless trap"},
      {"timed flood out=p*1000000000", PN_ERROR_LIMIT, "“p”"},
      {"timed a rate=1e308; timed b rate=1e308", PN_ERROR_LIMIT, "too large"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = run_until_fault(cases[i].net, 10000);
    pn_assert_error(error, cases[i].code, cases[i].words);
  }
}

static void test_no_false_faults(void) {
  g_assert_null(run_until_fault("place p tokens=1; immediate stay weight=5000 in=p out=p;"
                                "immediate leave in=p out=r; timed back in=r out=p",
                                50000));
  g_assert_null(run_until_fault("place p tokens=1; immediate i in=p out=r; timed t rate='1/#r' out=s", 100));
}

static void test_time_stands_still(void) {
  g_autoptr(GError) error = run_until_fault("immediate source out=p", G_MAXINT);
  pn_assert_error(error, PN_ERROR_LIMIT, "“source”");
}

PN_TEST_CASES {
  g_test_add_func("/simulator/enabling", test_enabling);
  g_test_add_func("/simulator/large-net", test_large_net);
  g_test_add_func("/simulator/steps", test_steps);
  g_test_add_func("/simulator/nearly-sure", test_nearly_sure);
  g_test_add_func("/simulator/many-steps", test_many_steps);
  g_test_add_func("/simulator/hitting-times", test_hitting_times);
  g_test_add_func("/simulator/cancelling-flows", test_cancelling_flows);
  g_test_add_func("/simulator/faults", test_faults);
  g_test_add_func("/simulator/no-false-faults", test_no_false_faults);
  g_test_add_func("/simulator/time-stands-still", test_time_stands_still);
}
