#include "../support/pn-test.h"
#include "base/pn-memory.h"
#include "explore/pn-forecast.h"
#include "explore/pn-net-generator.h"
#include "explore/pn-search.h"
#include "semantics/pn-firing.h"
#include "semantics/pn-steps.h"

static PnSpace *explore(const PnNet *source, guint threads, GError **error) {
  g_autoptr(PnCompiledRef) net = pn_compiled_new(source, NULL);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_assert_nonnull(net);
  pn_job_set_threads(job, threads);
  pn_job_set_max_states(job, 50000);
  return pn_space_explore(net, job, error);
}

static PnSpace *explore_text(const char *description, GError **error) {
  g_autoptr(PnNet) net = pn_test_net(description);
  return explore(net, 2, error);
}

static guint32 number_marking(GPtrArray *queue, GHashTable *numbers, const gint32 *tokens, gsize bytes) {
  g_autoptr(GBytes) key = g_bytes_new(tokens, bytes);
  if (!g_hash_table_contains(numbers, key)) {
    g_hash_table_insert(numbers, key, GUINT_TO_POINTER(queue->len));
    g_ptr_array_add(queue, g_bytes_ref(key));
  }
  return GPOINTER_TO_UINT(g_hash_table_lookup(numbers, key));
}

/* A plain queue of unpacked markings must give the same states and edges in the same order. */
static void assert_matches_plain_search(const PnSpace *space) {
  const PnCompiled *net = pn_space_get_net(space);
  const PnGraph *graph = pn_space_get_graph(space);
  const PnRows *rows = pn_graph_get_rows(graph);
  gsize bytes = net->n_places * sizeof(gint32);
  g_autoptr(GPtrArray) queue = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_bytes_hash, g_bytes_equal);
  g_autoptr(PnSteps) steps = pn_steps_new(net);
  g_autofree gint32 *tokens = g_malloc(bytes);
  number_marking(queue, numbers, net->initial, bytes);
  for (guint32 state = 0; state < queue->len; state++) {
    g_assert_cmpuint(state, <, rows->n_states);
    pn_space_get_tokens(space, state, tokens);
    g_assert_cmpmem(tokens, bytes, g_bytes_get_data(queue->pdata[state], NULL), bytes);
    g_assert_true(pn_steps_find(steps, tokens, NULL, NULL));
    g_assert_cmpuint(rows->first[state + 1] - rows->first[state], ==, pn_steps_get_count(steps));
    guint n_fired = 0;
    for (guint i = 0; i < pn_steps_get_count(steps); i++) {
      guint32 edge = rows->first[state] + i, event = pn_rows_event(rows, edge);
      guint n, n_stored;
      const guint32 *fired = pn_steps_get_transitions(steps, i, &n);
      const guint32 *stored = pn_graph_get_transitions(graph, event, &n_stored);
      g_autofree gint32 *next = g_memdup2(tokens, bytes);
      g_assert_true(pn_firing_apply(net, fired, n, next, NULL));
      g_assert_cmpuint(rows->target[edge], ==, number_marking(queue, numbers, next, bytes));
      g_assert_cmpmem(stored, n_stored * sizeof(guint32), fired, n * sizeof(guint32));
      g_assert_true(mpq_equal(pn_graph_get_exact_weight(graph, event), pn_steps_get_weight(steps, i)));
      n_fired += n;
    }
    g_assert_cmpint(rows->flags[state], ==,
                    pn_steps_are_immediate(steps) ? PN_STATE_VANISHING
                    : n_fired == 0                ? PN_STATE_DEAD
                                                  : 0);
  }
  g_assert_cmpuint(queue->len, ==, rows->n_states);
}

static void test_random_nets(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  for (int round = 0; round < 240; round++) {
    g_autoptr(PnNet) net = pn_test_random_net(rand, round % 3, round % 4 != 0);
    g_autoptr(GError) error = NULL;
    g_autoptr(PnSpace) space = explore(net, 1 + round % 2, &error);
    g_assert_no_error(error);
    assert_matches_plain_search(space);
  }
}

/* Markings of several words, counters that outgrow their bits late, and more events than a byte numbers. */
static void test_wide_nets(void) {
  g_autoptr(GString) text =
      g_string_new("place p0 tokens=2; timed count rate=exp(#c/100)+#p3 in=p69,fuel out=p0,c*70;"
                   "place fuel tokens=5; place p40 capacity=1;"
                   "immediate skip in=p7*2 out=p9*2 inhibit=c*200");
  for (int p = 0; p < 69; p++)
    g_string_append_printf(text, "; timed t%d rate=1+#c servers=infinite in=p%d out=p%d", p, p, p + 1);
  g_autoptr(PnNet) net = pn_test_net(text->str);
  for (guint threads = 1; threads <= 5; threads += 4) {
    g_autoptr(PnSpace) space = explore(net, threads, NULL);
    g_assert_cmpuint(pn_space_get_n_states(space), >, 10000);
    g_assert_cmpuint(pn_graph_get_rows(pn_space_get_graph(space))->event_width, ==, 2);
    assert_matches_plain_search(space);
  }
}

static void test_rules(void) {
  static const struct {
    const char *net;
    guint states, edges, dead;
    double first_weight;
  } cases[] = {
      {"", 1, 0, 1, 0},
      {"timed t", 1, 1, 0, 1},
      {"place p tokens=1; timed t rate=0 in=p", 1, 0, 1, 0},
      {"place p tokens=2; place r tokens=9; timed t rate=5 servers=infinite in=p,r*2", 3, 2, 1, 10},
      {"place p tokens=9; place r tokens=2; timed t rate=5 servers=infinite in=p*2,r", 3, 2, 1, 10},
      {"place p tokens=9; timed t rate=5 servers=3 in=p", 10, 9, 1, 15},
      {"place p tokens=2 capacity=2; timed t in=p out=p; timed u out=p", 1, 1, 0, 1},
      {"timed t out=p inhibit=p*3", 4, 3, 1, 1},
      {"place p tokens=1; immediate a in=p; immediate b priority=2 in=p; timed t in=p guard=1/0", 2, 1, 1, 1},
      {"place p tokens=1; immediate a weight=3 in=p; immediate b in=p", 2, 2, 1, 0.75},
      {"place p tokens=3; timed t in=p,p", 2, 1, 1, 1},
      {"timing discrete; place p", 1, 1, 1, 1},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnSpace) space = explore_text(cases[i].net, NULL);
    const PnRows *rows = pn_graph_get_rows(pn_space_get_graph(space));
    g_assert_cmpuint(rows->n_states, ==, cases[i].states);
    g_assert_cmpuint(rows->n_edges, ==, cases[i].edges);
    g_assert_cmpuint(pn_space_count(space, PN_STATE_DEAD), ==, cases[i].dead);
    g_assert_cmpfloat(rows->n_edges > 0 ? rows->weight[pn_rows_event(rows, 0)] : 0, ==,
                      cases[i].first_weight);
  }
}

static void test_refusals(void) {
  static const struct {
    const char *net;
    PnErrorCode code;
    const char *words;
  } cases[] = {
      {"timed t out=heap", PN_ERROR_UNBOUNDED, "“heap”"},
      {"timed a out=p; timed b out=r; timed c out=s; timed d in=p,r,s", PN_ERROR_UNBOUNDED, "unbounded"},
      {"timed in rate=1/(1+#q) out=q; timed out rate=#q in=q", PN_ERROR_UNBOUNDED, "“q”"},
      {"place a tokens=1; timed t in=a out=b; immediate i in=b out=a,heap", PN_ERROR_UNBOUNDED, "“heap”"},
      {"timing discrete; timed t probability=1/2 out=heap", PN_ERROR_UNBOUNDED, "“heap”"},
      {"timed t out=heap guard='#heap >= 0'", PN_ERROR_LIMIT, "fullest places are “heap”"},
      {"timed t out=p*2000000000", PN_ERROR_LIMIT, "“p” would hold"},
      {"place p tokens=3; timed t rate=#p-5/2 in=p", PN_ERROR_NO_ANSWER, "“t” is -0.5 in the marking 2 p"},
      {"place p tokens=1; timed t rate=1/#p; timed u in=p", PN_ERROR_NO_ANSWER, "undefined"},
      {"place p; timed t guard='1/#p > 0'", PN_ERROR_NO_ANSWER, "guard"},
      {"immediate t weight=0", PN_ERROR_NO_ANSWER, "weight"},
      {"timed t rate=1e400", PN_ERROR_NO_ANSWER, "too large"},
      {"timing discrete; place p tokens=1; timed l probability=1 in=p; timed free probability=1;"
       "timed r probability=1 in=p",
       PN_ERROR_NO_ANSWER, "“l”, “r”"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(explore_text(cases[i].net, &error));
    pn_assert_error(error, cases[i].code, cases[i].words);
  }
}

/* In each, markings cover their ancestors for a long time. */
static void test_bounded_is_not_called_unbounded(void) {
  static const char *const nets[] = {
      "timed t out=p inhibit=p*3000",
      "timed t out=p guard='#p < 3000'",
      "timed t out=p rate=3000-#p",
      "place p capacity=3000; timed t out=p",
      "timed t out=p; immediate i in=p*3000",
      "place on tokens=1; timed t in=on out=on,p; immediate i in=on guard='#p == 2999'",
      "timing discrete; timed t probability=1/2 out=p; timed sure probability=1 in=p*3000",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(nets); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PnSpace) space = explore_text(nets[i], &error);
    g_assert_no_error(error);
    g_assert_cmpuint(pn_space_get_n_states(space), ==, 3001);
  }
}

static void test_limit_is_inclusive(void) {
  g_autoptr(PnSpace) space = explore_text("place p tokens=49999; timed t in=p; timed twin in=p", NULL);
  g_assert_cmpuint(pn_space_get_n_states(space), ==, 50000);
  g_autoptr(GError) error = NULL;
  g_assert_null(explore_text("place p tokens=50000; timed t in=p", &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "limit of 50000 markings");
}

static void test_reweighing(void) {
  static const struct {
    const char *parameter, *value;
    gboolean shares;
  } cases[] = {
      {"r", "1/7", TRUE}, {"r", "0", FALSE}, {"n", "5", FALSE}, {"g", "2", FALSE}, {"g", "50", TRUE}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnStudy) study =
        pn_test_study("param r value=1; param n value=4; param g value=9; place p tokens=n;"
                      "timed t rate=r*#p in=p out=q guard='#q < g'; timed u in=q out=v;"
                      "immediate i weight=1+r in=v out=p; immediate j in=v out=q");
    g_autoptr(PnJob) job = pn_job_new(NULL);
    const PnSpace *before = pn_study_get_space(study, job, NULL);
    PnNet *net = pn_net_copy(pn_study_get_net(study));
    g_assert_true(pn_net_set_parameter(net, cases[i].parameter, cases[i].value, NULL));
    g_autoptr(PnStudy) variant = pn_study_new_variant(study, net);
    const PnSpace *after = pn_study_get_space(variant, job, NULL);
    assert_matches_plain_search(after);
    g_assert_cmpint(pn_graph_get_rows(pn_space_get_graph(before))->target ==
                        pn_graph_get_rows(pn_space_get_graph(after))->target,
                    ==, cases[i].shares);
  }
}

static void cancel(const char *text, double fraction, gpointer cancellable) {
  g_cancellable_cancel(cancellable);
}

static void test_cancel_and_memory(void) {
  g_autoptr(PnStudy) study = pn_test_study("timed t out=p guard='#p >= 0'");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) cancelled = pn_job_new(cancellable);
  g_autoptr(PnJob) starved = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  pn_job_set_progress_func(cancelled, cancel, cancellable);
  g_assert_null(pn_study_get_space(study, cancelled, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
  g_clear_error(&error);
  pn_job_set_max_memory(starved, 1000);
  g_assert_null(pn_study_get_space(study, starved, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "memory");
}

/* With `alike` false, no two markings have an event in common. */
static PnStudy *make_switches(const char *timing, int n, gboolean alike) {
  g_autoptr(GString) text = g_string_new(timing);
  for (int i = 0; i < n; i++)
    g_string_append_printf(text,
                           "; place off%d tokens=1; timed up%d probability=1/2 in=off%d out=on%d;"
                           "timed down%d probability=1/%d in=on%d out=off%d",
                           i, i, i, i, i, alike ? 2 : 10 * i * i + 7, i, i);
  return pn_test_study(text->str);
}

static void count_report(const char *text, double fraction, gpointer count) {
  g_assert_cmpint(++*(int *)count, <=, 1);
}

/* The refusal must come before the search has had to report its progress twice. */
static void test_hopeless_is_refused_early(void) {
  static const struct {
    const char *timing;
    int n;
    gboolean alike;
    guint64 gibibytes;
    const char *words;
  } cases[] = {
      {"timing discrete", 16, TRUE, 1000, "edges"},
      {"timing discrete", 14, TRUE, 1, "memory for the graph"},
      {"timing discrete", 14, FALSE, 16, "memory for the graph"},
      {"timing discrete-weighted", 13, FALSE, 4, "memory for the graph"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnStudy) study = make_switches(cases[i].timing, cases[i].n, cases[i].alike);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(GError) error = NULL;
    int n_reports = 0;
    pn_job_set_progress_func(job, count_report, &n_reports);
    pn_job_set_max_memory(job, pn_memory_get_resident() + (cases[i].gibibytes << 30));
    g_assert_null(pn_study_get_space(study, job, &error));
    pn_assert_error(error, PN_ERROR_LIMIT, cases[i].words);
  }
}

/* Of all markings, before any is expanded. */
static PnGraphSize forecast_all(const PnSpace *space) {
  const PnCompiled *net = pn_space_get_net(space);
  g_autoptr(PnForecast) forecast = pn_forecast_new(net);
  g_autoptr(PnStore) store = pn_store_new(pn_packing_new(net->n_places, net->initial), net->initial);
  g_autoptr(PnGenerator) generator = pn_net_generator_new(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  pn_graph_unref(pn_search_explore(generator, store, NULL, job, NULL));
  PnGraphSize least;
  g_assert_true(pn_forecast_update(forecast, store, &(PnRows){0}, &least, job, NULL));
  return least;
}

static void test_forecast_is_a_lower_bound(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(5);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  for (int round = 0; round < 200; round++) {
    PnNet *net =
        pn_test_random_net(rand, round % 2 ? PN_TIMING_DISCRETE : PN_TIMING_DISCRETE_WEIGHTED, round % 3 > 0);
    if (round % 5 < 2)
      pn_element_set(pn_net_lookup(net, "t1"), PN_FIELD_PROBABILITY, "1");
    g_autoptr(PnStudy) study = pn_study_new(net);
    const PnSpace *space = pn_study_get_space(study, job, NULL);
    PnGraphSize least = forecast_all(space);
    g_assert_cmpuint(least.n_edges, <=, pn_graph_get_rows(pn_space_get_graph(space))->n_edges);
    g_assert_cmpuint(least.n_events, <=, pn_graph_get_rows(pn_space_get_graph(space))->n_events);
  }
  g_autoptr(PnStudy) study = make_switches("timing discrete", 5, FALSE);
  PnGraphSize exact = forecast_all(pn_study_get_space(study, job, NULL));
  g_assert_cmpuint(exact.n_edges, ==, 32 * 32);
  g_assert_cmpuint(exact.n_events, ==, 32 * 32);
}

static void test_drift_is_exact(void) {
  g_autoptr(PnNet) source = pn_test_net("timed a fill=q*0.1; timed b rate=0 fill=q*0.2; timed c drain=q*0.3;"
                                        "timed idle in=p fill=q*5; timed d fill=r*1e-30 drain=r*sqrt(4)");
  g_autoptr(PnCompiledRef) net = pn_compiled_new(source, NULL);
  double drift;
  g_assert_true(pn_firing_get_drift(net, 0, net->initial, &drift, NULL));
  g_assert_cmpfloat(drift, ==, 0);
  g_assert_true(pn_firing_get_drift(net, 1, net->initial, &drift, NULL));
  g_assert_cmpfloat(drift, ==, -2);
}

PN_TEST_CASES {
  g_test_add_func("/space/random-nets", test_random_nets);
  g_test_add_func("/space/wide-nets", test_wide_nets);
  g_test_add_func("/space/rules", test_rules);
  g_test_add_func("/space/refusals", test_refusals);
  g_test_add_func("/space/bounded-is-not-called-unbounded", test_bounded_is_not_called_unbounded);
  g_test_add_func("/space/limit-is-inclusive", test_limit_is_inclusive);
  g_test_add_func("/space/reweighing", test_reweighing);
  g_test_add_func("/space/cancel-and-memory", test_cancel_and_memory);
  g_test_add_func("/space/hopeless-is-refused-early", test_hopeless_is_refused_early);
  g_test_add_func("/space/forecast-is-a-lower-bound", test_forecast_is_a_lower_bound);
  g_test_add_func("/space/drift-is-exact", test_drift_is_exact);
}
