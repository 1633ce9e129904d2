/* penstock-cli simulate: its options, threads and shards. */
#include "../support/pn-test.h"

#define STUDY                                                                                                \
  "penstock-cli simulate net.pnml --steady --until 300 --runs 23 --seed 9 --at 1,2 --json "                  \
  "--measure 'ratio=E(level(q))/throughput(t1)' "

static int run(const char *script, char **output) {
  g_autofree char *net = pn_test_source_path("data/examples/documents.pnml");
  g_autofree char *quoted = g_shell_quote(net);
  g_autofree char *whole = g_strdup_printf("set -e; cp %s net.pnml; %s", quoted, script);
  return pn_test_run_shell(pn_test_scratch_folder(), whole, output);
}

static void assert_runs(const char *script, int status, const char *words) {
  g_autofree char *output = NULL;
  if (run(script, &output) != status || !strstr(output, words))
    g_error("“%s” did not end with status %d and “%s”:\n%s", script, status, words, output);
}

static void test_threads(void) {
  assert_runs(STUDY "--threads 1 >one; " STUDY "--threads 5 >five; cmp one five;" //
              STUDY "--keep-plots >plots; cmp one plots;"                         //
              STUDY "--seed 10 >other; ! cmp -s one other && cat one",
              0, "\"ratio\"");
}

static void test_last_value_counts(void) {
  assert_runs("s='penstock-cli simulate net.pnml --until 1 --runs 9'; $s --seed 2 >one; $s --seed 1 --seed 2 "
              "| cmp - one",
              0, "--seed 1 is overridden by 2.");
}

static void test_first_error(void) {
  assert_runs("for n in 1 4; do penstock-cli simulate net.pnml --until 3 --threads $n "
              "--measure 'x=E(log(6.5 - level(q) - #p1))' 2>$n || echo status $?; done; cmp 1 4",
              0, "status 3");
}

static void test_parallel(void) {
  g_autofree char *parallel = g_find_program_in_path("parallel");
  if (!parallel) {
    g_test_skip("GNU parallel is not installed.");
    return;
  }
  assert_runs("export HOME=$PWD; " STUDY "-o whole.png --plot density >whole;"
              "parallel --will-cite -j2 \"" STUDY "--keep-plots --shard {}/3 >part{}.json\" ::: 1 2 3;"
              "rm net.pnml; penstock-cli merge part3.json part1.json part2.json --json -o merged.png "
              "--plot density >merged; cmp whole merged; cmp whole.png merged.png; cat merged",
              0, "\"ratio\"");
}

static void test_empty_shards(void) {
  assert_runs("s='penstock-cli simulate net.pnml --until 1 --runs 2 --json';"
              "for i in 1 2 3; do $s --shard $i/3 >p$i.json; done;"
              "penstock-cli merge p?.json --json >merged; $s | cmp - merged; cat merged",
              0, "\"measures\"");
}

static void test_bad_parts(void) {
  assert_runs(STUDY "--shard 1/2 >a.json; " STUDY "--shard 2/2 >b.json; " STUDY
                    "--shard 2/2 --seed 1 >c.json;"
                    "sed 's/p-/p-1/' b.json >d.json",
              0, "");
  assert_runs("penstock-cli merge a.json", 2, "2 of 2 is missing");
  assert_runs("penstock-cli merge a.json b.json a.json", 2, "twice");
  assert_runs("penstock-cli merge a.json c.json", 2, "different studies");
  assert_runs("penstock-cli merge a.json d.json", 2, "damaged");
}

static void test_bad_options(void) {
  static const char *const cases[][2] = {
      {"", "--until"},
      {"--until -1", "--until must be at least 0."},
      {"--until 1,2", "one number"},
      {"--until 1 --runs 0", "--runs"},
      {"--until 1 --runs many", "--runs"},
      {"--until 1 --seed -1", "--seed"},
      {"--until 1 --seed 9223372036854775808", "--seed must be at most 2^63 - 1."},
      {"--until 1 --confidence 95", "confidence"},
      {"--until 1 --warmup 0.5", "--steady"},
      {"--until 1 --steady --warmup 1", "warm-up"},
      {"--until 1 --at 2", "Times"},
      {"--until 1 --json --shard 3/2", "--shard"},
      {"--until 1 --exact", "--exact"},
      {"--until 1 --measure 'x=P(#nowhere > 0)'", "nowhere"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *script = g_strconcat("penstock-cli simulate net.pnml ", cases[i][0], NULL);
    assert_runs(script, 2, cases[i][1]);
  }
}

/* The throughput is 3/4, and these runs estimate 0.763. */
static void test_saved_shards(void) {
  const char *const merge = "penstock-cli merge \"$PN_SOURCE_DIR\"/tests/simulate/files/";
  g_autofree char *first = g_strconcat(merge, "version-1-*", NULL),
                  *second = g_strconcat(merge, "version-2-*", NULL);
  assert_runs(first, 0, "0.763  0.7356684893  0.7883186357");
  assert_runs(first, 0, "may be too narrow");
  assert_runs(second, 0, "0.763  0.7356684893  0.7883186357");
}

/* Version 2 has no sums for the bars of a density, and version 3 has what the notes on rare events need. */
static void test_saved_details(void) {
  const char *const merge = "penstock-cli merge \"$PN_SOURCE_DIR\"/tests/simulate/files/";
  g_autofree char *second =
                      g_strconcat(merge, "plots-version-2-* --plot density -o bars.csv; cat bars.csv", NULL),
                  *third = g_strconcat(merge, "version-3-*", NULL);
  assert_runs(second, 0, "0.75,0.1235321242078");
  assert_runs(third, 0, "“crash” can fire but never did");
  assert_runs(third, 0, "“fail” can lead to a marking where “cost” counts 100000");
}

static void test_merged_notes(void) {
  g_autoptr(PnNet) net =
      pn_test_net("place up tokens=2; timed fail rate=0.001 servers=infinite in=up out=down;"
                  "timed mend rate=0.1 in=down out=up; timed crash rate=1e-10 in=up;"
                  "measure cost value='E(if(#up == 0, 1e5, #down))'");
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "rare.pnml", NULL);
  pn_test_save(net, path);
  assert_runs("for seed in 1 2 3 4 5 6; do s=\"penstock-cli simulate rare.pnml --steady --until 2000 --json "
              "--seed $seed\";"
              "for i in 1 2 3; do $s --shard $i/3 >r$i.json; done;"
              "penstock-cli merge r?.json --json >merged 2>&1; $s 2>&1 | cmp - merged; cat merged; done",
              0, "A few runs carry the estimate of “cost”");
}

/* The place is full from time 0.3 on, and none of these numbers is a double. */
static void test_thresholds_at_a_capacity(void) {
  static const char *const commands[][2] = {{"steady", "$.measures.m"},
                                            {"transient --at 2", "$.points[0].measures.m"},
                                            {"simulate --until 2", "$.measures.m.mean"},
                                            {"simulate --steady --warmup 1 --until 3", "$.measures.m.mean"}};
  static const char *const cases[][2] = {
      {"P(3 * level(q) == 0.9)", "1"},   {"P(level(q) + 100.6 == 100.9)", "1"},
      {"P(3 * level(q) < 0.9)", "0"},    {"P(level(q)^2 >= 0.09)", "1"},
      {"E(floor(level(q) / 0.1))", "3"}, {"E(ceil(level(q) * 70 / 3))", "7"},
      {"P(level(q) < 0.3 + 1e-13)", "1"}};
  g_autoptr(PnNet) net = pn_test_net("fluid q capacity=0.3; place p tokens=1; timed t in=p out=p fill=q");
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "full.pnml", NULL);
  pn_test_save(net, path);
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
      g_autofree char *script = g_strdup_printf("penstock-cli %s full.pnml --measure 'm=%s' --json 2>notes",
                                                commands[i][0], cases[k][0]);
      g_autofree char *output = NULL;
      g_test_message("%s", script);
      g_assert_cmpint(run(script, &output), ==, 0);
      g_autoptr(JsonNode) answer = json_from_string(output, NULL);
      g_autoptr(JsonNode) found = json_path_query(commands[i][1], answer, NULL);
      g_assert_cmpfloat_with_epsilon(json_array_get_double_element(json_node_get_array(found), 0),
                                     g_ascii_strtod(cases[k][1], NULL), 1e-8);
    }
  }
}

static void test_thresholds_beside_a_moving_level(void) {
  g_autoptr(PnNet) net =
      pn_test_net("fluid q capacity=0.3; fluid r; place p tokens=1; timed t in=p out=p fill=q,r");
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "two.pnml", NULL);
  pn_test_save(net, path);
  const char *const cases[][2] = {{"P(3 * level(q) == 0.9 && level(r) > 2.5)", "0.25 "},
                                  {"E(floor(level(q) / 0.1) * level(r))", " 6 "},
                                  {"P(if(level(r) > 1.5, 3 * level(q), 0) == 0.9)", "0.75 "},
                                  {"time_until(3 * level(q) >= 0.9 && level(r) >= 1.25)", "1.25 "}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *script = g_strdup_printf(
        "penstock-cli simulate two.pnml --steady --warmup 1 --until 3 --measure 'm=%s' | grep '^m '",
        cases[i][0]);
    assert_runs(script, 0, cases[i][1]);
  }
}

/* The level rises evenly to 2, where rounding hides a whole unit of time. */
static void test_slow_level(void) {
  g_autoptr(PnNet) net = pn_test_net("fluid q; place p tokens=1; timed t rate=0 in=p out=p fill=q*1e-20");
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "slow.pnml", NULL);
  pn_test_save(net, path);
  assert_runs("penstock-cli simulate slow.pnml --steady --warmup 0 --until 2e20 --measure 'm=E(floor(3 - "
              "level(q)))' | grep '^m '",
              0, " 1.5 ");
  assert_runs("penstock-cli simulate slow.pnml --steady --warmup 0 --until 2e20 --measure 'm=E(7 * "
              "(exp(level(q)) > 1))' | grep '^m '",
              0, " 7 ");
}

PN_TEST_CASES {
  g_test_add_func("/command/threads", test_threads);
  g_test_add_func("/command/last-value-counts", test_last_value_counts);
  g_test_add_func("/command/first-error", test_first_error);
  g_test_add_func("/command/parallel", test_parallel);
  g_test_add_func("/command/empty-shards", test_empty_shards);
  g_test_add_func("/command/bad-parts", test_bad_parts);
  g_test_add_func("/command/bad-options", test_bad_options);
  g_test_add_func("/command/saved-shards", test_saved_shards);
  g_test_add_func("/command/saved-details", test_saved_details);
  g_test_add_func("/command/merged-notes", test_merged_notes);
  g_test_add_func("/command/thresholds-at-a-capacity", test_thresholds_at_a_capacity);
  g_test_add_func("/command/thresholds-beside-a-moving-level", test_thresholds_beside_a_moving_level);
  g_test_add_func("/command/slow-level", test_slow_level);
}
