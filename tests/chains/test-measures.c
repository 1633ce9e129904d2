#include "pn-ask.h"

/* Probabilities 3/4 and 1/4; `stay` changes nothing. */
#define SWITCH                                                                                               \
  "place off tokens=1; timed up rate=1 label=a in=off out=on; timed down rate=3 label=b in=on out=off; "     \
  "timed stay rate=2 label=a in=off out=off"

/* The token goes round the immediate loop a geometric number of times, and leaves it for x with 2/3. */
#define LOOP                                                                                                 \
  "place s tokens=1; timed go rate=2 in=s out=u; immediate ux in=u out=x; immediate uv in=u out=v; "         \
  "immediate vu in=v out=u; immediate vy in=v out=y; timed xs rate=1 in=x out=s; timed ys rate=4 in=y out=s"

#define FORK                                                                                                 \
  "place s tokens=1; timed l rate=1 in=s out=x; timed r rate=3 in=s out=y; timed y1 rate=1 in=y out=z; "     \
  "timed y2 rate=2 in=z out=y"

/* Two independent coins that fire and put their token back, and a silent switch. */
#define COINS                                                                                                \
  "timing discrete; place p tokens=1; place r tokens=1; timed t1 probability=1/2 label=a in=p out=p; timed " \
  "t2 probability=1/3 label=a in=r out=r"
#define RELAY                                                                                                \
  "timing discrete; place p tokens=1; timed t1 probability=1/2 label=a in=p out=q; timed t2 "                \
  "probability=1/4 label=tau in=q out=r; immediate t3 label=b in=r out=p"

static void test_continuous(void) {
  const char *const cases[][2] = {
      {"P(#on == 1)", "1/4"},
      {"E(3 * #off - #on)", "2"},
      {"1 / P(enabled(b))", "4"},
      {"throughput(stay)", "3/2"},
      {"frequency(a)", "9/4"},
      {"steps_with(b)", "3/4"},
      {"moves(#off == 1, #off == 1)", "3/2"},
      {"trace(true, {a}, {b})", "1/4"},
      {"trace(#on == 1)", "1/4"},
      {"time_until(#on == 1)", "1"},
      {"time_until(#off == 1)", "0"},
      {"time_until(dead)", "inf"},
      {"1 / time_until(#off == 1)", "inf"},
      {"reached(dead)", "0"},
      {"reached(#on == 1)", "1"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    assert_measure(SWITCH, PN_CHAIN_TIME, STEADY, cases[i][0], cases[i][1]);
}

static void test_embedded(void) {
  assert_measure(SWITCH, PN_CHAIN_EMBEDDED, STEADY, "P(#on == 1)", "1/4");
  assert_measure(SWITCH, PN_CHAIN_EMBEDDED, STEADY, "throughput(stay)", "1/2");
  assert_measure(SWITCH, PN_CHAIN_EMBEDDED, STEADY, "time_until(#on == 1)", "3");
  assert_measure(SWITCH, PN_CHAIN_EMBEDDED, 2, "P(#on == 1)", "2/9");
  assert_measure(FORK, PN_CHAIN_EMBEDDED, STEADY, "P(#y == 1)", "3/8");
  assert_measure(RELAY, PN_CHAIN_EMBEDDED, STEADY, "throughput(t2)", "1/3");
  assert_measure(COINS, PN_CHAIN_EMBEDDED, 5, "P(#p == 1)", "1");
}

/* A cycle takes 1/2 + 2/3 + 1/12 = 5/4. */
static void test_vanishing(void) {
  assert_measure(LOOP, PN_CHAIN_TIME, STEADY, "P(#x == 1)", "8/15");
  assert_measure(LOOP, PN_CHAIN_TIME, STEADY, "P(#u == 1)", "0");
  assert_measure(LOOP, PN_CHAIN_TIME, STEADY, "throughput(uv)", "8/15");
  assert_measure(LOOP, PN_CHAIN_TIME, STEADY, "moves(#v == 1, #u == 1)", "4/15");
  assert_measure(LOOP, PN_CHAIN_TIME, STEADY, "time_until(#v == 1)", "2");
  assert_measure(LOOP, PN_CHAIN_TIME, STEADY, "E(1 / (1 - #u))", "1");
  g_autoptr(PnResult) start = ask_measure(LOOP, "throughput(uv)", (PnChainOptions){0}, 0, NULL);
  pn_assert_close(read_number(get_node(start, "measures", "m")), 4.0 / 3, 1e-14);
}

/* The guard of `low` is undefined at the start, where `high` keeps it from being asked, in either order. */
static void test_outranked_guard(void) {
  const char *const nets[] = {
      "place p tokens=1; immediate low guard=1/#q>0 in=p; immediate high priority=2 in=p out=q",
      "place p tokens=1; immediate high priority=2 in=p out=q; immediate low guard=1/#q>0 in=p",
  };
  for (guint i = 0; i < G_N_ELEMENTS(nets); i++) {
    assert_measure(nets[i], PN_CHAIN_TIME, STEADY, "reached(enabled(high))", "1");
    assert_measure(nets[i], PN_CHAIN_TIME, STEADY, "reached(enabled(low))", "0");
    assert_measure(nets[i], PN_CHAIN_TIME, STEADY, "reached(dead)", "1");
  }
}

static void test_reducible(void) {
  assert_measure(FORK, PN_CHAIN_TIME, STEADY, "P(#y == 1)", "1/2");
  assert_measure(FORK, PN_CHAIN_TIME, STEADY, "reached(dead)", "1/4");
  assert_measure(FORK, PN_CHAIN_TIME, STEADY, "time_until(#z == 1)", "inf");
  assert_measure(FORK, PN_CHAIN_TIME, STEADY, "time_until(#z == 1 || dead)", "1");
}

static void test_discrete(void) {
  assert_measure(COINS, PN_CHAIN_TIME, STEADY, "frequency(a)", "5/6");
  assert_measure(COINS, PN_CHAIN_TIME, STEADY, "steps_with(a)", "2/3");
  assert_measure(COINS, PN_CHAIN_TIME, STEADY, "trace(true, {a, a}, {})", "1/18");
  assert_measure(COINS, PN_CHAIN_VISIBLE, STEADY, "frequency(a)", "5/4");
  assert_measure(RELAY, PN_CHAIN_TIME, STEADY, "throughput(t3)", "1/6");
  assert_measure(RELAY, PN_CHAIN_DTMC, STEADY, "P(#r == 1)", "1/7");
  assert_measure(RELAY, PN_CHAIN_TIME, STEADY, "time_until(#r == 1)", "6");
  assert_measure(RELAY, PN_CHAIN_VISIBLE, STEADY, "trace(true, {a}, {b})", "1/2");
  assert_measure(RELAY, PN_CHAIN_VISIBLE, STEADY, "throughput(t1)", "1/2");
  assert_measure(RELAY, PN_CHAIN_TIME, 2, "P(#p == 1)", "3/8");
  assert_measure(RELAY, PN_CHAIN_DTMC, 2, "P(#p == 1)", "1/4");
  assert_measure(RELAY, PN_CHAIN_TIME, 2, "reached(#r == 1)", "1/8");
  assert_refusal(COINS, PN_CHAIN_VISIBLE, STEADY, "throughput(t1)", PN_ERROR_NO_ANSWER, "only labels");
  assert_refusal(RELAY, PN_CHAIN_VISIBLE, STEADY, "throughput(t2)", PN_ERROR_NO_ANSWER, "only labels");
}

static void test_lost_mass(void) {
  const char *net = "timing discrete; place p tokens=1; timed t1 probability=1/2 label=a in=p out=p; timed "
                    "t2 probability=1/2 label=tau in=p out=end";
  assert_measure(net, PN_CHAIN_VISIBLE, 3, "P(true)", "1/8");
  assert_measure(net, PN_CHAIN_VISIBLE, 3, "time_until(dead)", "inf");
  assert_refusal(net, PN_CHAIN_VISIBLE, STEADY, "P(true)", PN_ERROR_NO_ANSWER, "loses mass");
}

static void test_over_time(void) {
  for (int lump = 0; lump < 2; lump++) {
    g_autoptr(PnResult) reached =
        ask_measure(SWITCH, "reached(#on == 1)", (PnChainOptions){.lump = lump}, 0.7, NULL);
    pn_assert_close(read_number(get_node(reached, "measures", "m")), -expm1(-0.7), 1e-13);
    g_autoptr(PnResult) wait =
        ask_measure(LOOP, "time_until(#y == 1)", (PnChainOptions){0, TRUE, lump}, 0.7, NULL);
    g_assert_cmpstr(json_node_get_string(get_node(wait, "measures", "m")), ==, "7/2");
  }
}

static void test_fluid(void) {
  const char *net = "place off tokens=1; fluid q; timed up rate=1 in=off out=on drain=q*1; timed down rate=3 "
                    "in=on out=off fill=q*1";
  assert_measure(net, PN_CHAIN_TIME, STEADY, "fluid_change(q, 0)", "-1");
  assert_measure(net, PN_CHAIN_TIME, STEADY, "fluid_change(q, 2)", "-5/3");
  assert_measure("place p tokens=1; fluid q; timed t rate=0 in=p fill=q*2", PN_CHAIN_TIME, STEADY,
                 "fluid_change(q, 1)", "inf");
  g_autoptr(PnResult) result =
      ask_measure(net, "P(level(q) > 1) / P(#on == 1)", (PnChainOptions){0, TRUE}, STEADY, NULL);
  pn_assert_close(json_node_get_double(get_node(result, "measures", "m")), 2 * exp(-2), 1e-9);
  assert_refusal(net, PN_CHAIN_EMBEDDED, STEADY, "E(level(q))", PN_ERROR_INPUT, "fluid levels");
  assert_refusal(net, PN_CHAIN_TIME, STEADY, "reached(level(q) > 1)", PN_ERROR_NO_ANSWER, "simulation");
}

/* Against the drift, the wait is 2^(K+2) − 2K − 4 and a ruin has the chance 1 / (2^K − 1). */
static void test_rare_events(void) {
  const char *queue =
      "place free tokens=200; timed arrive rate=1/2 in=free out=used; timed serve rate=1 in=used out=free";
  g_autoptr(PnResult) wait = ask_measure(queue, "time_until(#free == 0)", (PnChainOptions){0}, STEADY, NULL);
  pn_assert_close(read_number(get_node(wait, "measures", "m")), ldexp(1, 202), 1e-12);
  const char *ruin = "place free tokens=199; place used tokens=1; timed arrive rate=1 in=free,used "
                     "out=used*2; timed serve rate=2 in=used out=free";
  g_autoptr(PnResult) chance = ask_measure(ruin, "reached(#free == 0)", (PnChainOptions){0}, STEADY, NULL);
  pn_assert_close(read_number(get_node(chance, "measures", "m")), ldexp(1, -200), 1e-12);
}

/* Each is finite, so neither "inf" nor an empty cell will do. */
static void test_overflow(void) {
  const char *const cases[][2] = {
      {"place free tokens=1100; timed a in=free out=used; timed s rate=1.9 in=used out=free", "E(2^#used)"},
      {"place free tokens=1100; timed a in=free out=used; timed s rate=4 in=used out=free", "E(2^#used)"},
      {"fluid q; timed t rate=1e-200 fill=q*1e200", "fluid_change(q, 1)"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    assert_refusal(cases[i][0], PN_CHAIN_TIME, STEADY, cases[i][1], PN_ERROR_LIMIT, "exact fractions");
}

static void test_without_value(void) {
  assert_refusal(SWITCH, PN_CHAIN_TIME, STEADY, "P(#nowhere > 0)", PN_ERROR_INPUT, "nowhere");
  assert_refusal(SWITCH, PN_CHAIN_TIME, STEADY, "E(1 / #on)", PN_ERROR_UNDEFINED_MEASURE, "“m”");
  assert_refusal(SWITCH, PN_CHAIN_DTMC, STEADY, "1", PN_ERROR_INPUT, "discrete time");
  g_autoptr(PnStudy) study =
      pn_test_study(SWITCH "; measure bad value='E(1 / #on) + P(dead)'; measure wrong value='P('; measure "
                           "gap value='P(dead) / P(dead)'; measure good value='P(#on > 0)'");
  for (int lump = 0; lump < 2; lump++) {
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnResult) result = pn_steady_run(study, &(PnSteadyRequest){{.lump = lump}}, job, NULL);
    g_assert_cmpuint(pn_job_count_notes(job), ==, 3);
    g_assert_true(JSON_NODE_HOLDS_NULL(get_node(result, "measures", "bad")));
    g_assert_true(JSON_NODE_HOLDS_NULL(get_node(result, "measures", "gap")));
    pn_assert_close(read_number(get_node(result, "measures", "good")), 0.25, 1e-14);
  }
}

static void test_lumps(void) {
  g_autoptr(GString) net = g_string_new("place idle");
  for (int i = 0; i < 6; i++)
    g_string_append_printf(net,
                           "; place off%d tokens=1; timed u%d rate=1 label=up in=off%d out=on%d; timed d%d "
                           "rate=2 in=on%d out=off%d",
                           i, i, i, i, i, i, i);
  g_autoptr(PnResult) result =
      ask_measure(net->str, "frequency(up)", (PnChainOptions){.lump = TRUE}, STEADY, NULL);
  g_assert_cmpint(json_object_get_int_member(pn_result_get_json(result), "classes"), ==, 7);
  pn_assert_close(read_number(get_node(result, "measures", "m")), 4, 1e-14);
}

static void test_namesakes(void) {
  PnNet *net = pn_test_net(SWITCH "; measure m value='P(#on == 1)'");
  pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, "m"), PN_FIELD_VALUE, "P(#on == 0)");
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "twice.pnml", NULL);
  pn_test_save(net, path);
  pn_net_free(net);
  const char *const commands[][2] = {{"steady"}, {"transient", "--at=1"}, {"simulate", "--until=1"}};
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autofree char *said = NULL;
    pn_test_run_cli(NULL, &said, commands[i][0], path, commands[i][1], NULL);
    g_assert_nonnull(strstr(said, "Measure “m”: The name “m” is taken."));
  }
}

PN_TEST_CASES {
  g_test_add_func("/measures/continuous", test_continuous);
  g_test_add_func("/measures/embedded", test_embedded);
  g_test_add_func("/measures/vanishing", test_vanishing);
  g_test_add_func("/measures/outranked-guard", test_outranked_guard);
  g_test_add_func("/measures/reducible", test_reducible);
  g_test_add_func("/measures/discrete", test_discrete);
  g_test_add_func("/measures/lost-mass", test_lost_mass);
  g_test_add_func("/measures/over-time", test_over_time);
  g_test_add_func("/measures/fluid", test_fluid);
  g_test_add_func("/measures/rare-events", test_rare_events);
  g_test_add_func("/measures/overflow", test_overflow);
  g_test_add_func("/measures/without-value", test_without_value);
  g_test_add_func("/measures/namesakes", test_namesakes);
  g_test_add_func("/measures/lumps", test_lumps);
}
