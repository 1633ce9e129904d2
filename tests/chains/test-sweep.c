#include "pn-ask.h"

#include "analysis/chains/sweep/pn-sweep.h"

#define SWITCH                                                                                               \
  "param x value=1; param y value=1; place off tokens=1; timed up rate=x in=off out=on; timed down rate=1 "  \
  "in=on out=off"
#define MEMORY                                                                                               \
  "penstock-cli sweep \"$PN_SOURCE_DIR/data/examples/shared-memory.dtsi\" --measure 'free=P(enabled(r1) && " \
  "enabled(r2))' "

static PnResult *sweep(const char *net, const char *measure, PnSweepRequest request, GError **error) {
  g_autofree char *description =
      measure ? g_strdup_printf("%s; measure m value='%s'", net, measure) : g_strdup(net);
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  request.objective = "m";
  request.n_axes = request.axes[1].parameter ? 2 : 1;
  return pn_sweep_run(study, &request, job, error);
}

static double get_cell(const PnResult *result, guint row, guint column) {
  g_auto(PnCell) cell = pn_table_get_cell(pn_result_find_table(result, "rows"), row, column);
  return cell.number;
}

static double get_optimum(const PnResult *result, const char *parameter) {
  JsonObject *optimum = json_object_get_object_member(pn_result_get_json(result), "optimum");
  return json_object_get_double_member(json_object_get_object_member(optimum, "parameters"), parameter);
}

static void test_rows(void) {
  g_autoptr(PnResult) result = sweep(SWITCH, NULL, (PnSweepRequest){.axes = {{"x", "2:-1:7"}}}, NULL);
  for (guint row = 0; row < 5; row++)
    pn_assert_close(get_cell(result, row, 2), (2 - row / 2.0) / (3 - row / 2.0), 1e-14);
  g_assert_true(isnan(get_cell(result, 5, 2)));
  const PnSeries *curve = pn_plot_get_series(pn_result_find_plot(result, "sweep"), 1);
  g_assert_cmpstr(curve->name, ==, "on");
  pn_assert_close(curve->y[6], 2.0 / 3, 1e-14);

  g_autoptr(PnResult) early = sweep(
      SWITCH, "P(#on > 0)", (PnSweepRequest){.axes = {{"x", "1:3:2"}}, .transient = TRUE, .time = 0.5}, NULL);
  pn_assert_close(get_cell(early, 1, 1), -0.75 * expm1(-2), 1e-13);
}

/* x / (1 + x) − x / c is greatest at √c − 1. */
static void test_optimum(void) {
  const struct {
    PnSweepAxis axis;
    double want;
  } cases[] = {
      {{"x", "0.1:3:5"}, M_SQRT2 - 1},
      {{"x", "3:0.4:3"}, M_SQRT2 - 1},
      {{"x", "0:1:2"}, M_SQRT2 - 1},
      {{"x", "-1:2:3"}, M_SQRT2 - 1},
      {{"x", "3,0.1,1,0.1,0.3"}, M_SQRT2 - 1},
      {{"x", "1e-3:1e3:7:log"}, M_SQRT2 - 1},
      {{"x", "1:3:4"}, 1},
      {{"x", "0.1:0.3:4"}, 0.3},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnResult) most =
        sweep(SWITCH, "P(#on > 0) - x / 2",
              (PnSweepRequest){.axes = {cases[i].axis}, .goal = PN_GOAL_MAXIMIZE}, NULL);
    g_assert_cmpfloat_with_epsilon(get_optimum(most, "x"), cases[i].want, 5e-7);
  }
  g_autoptr(PnResult) tie =
      sweep(SWITCH, "(x - 2)^2", (PnSweepRequest){.axes = {{"x", "1:3:2"}}, .goal = PN_GOAL_MINIMIZE}, NULL);
  g_assert_cmpfloat_with_epsilon(get_optimum(tie, "x"), 2, 5e-7);
}

/* Rows keep the order of the list, and plots ascend. */
static void test_listed_values(void) {
  PnSweepRequest request = {.axes = {{"x", "4, y, 4, 2"}, {"y", "100:1:3:log"}}};
  g_autoptr(PnResult) result = sweep(SWITCH, "x * y", request, NULL);
  g_assert_cmpfloat(get_cell(result, 4, 2), ==, 10);
  const PnPlot *plot = pn_result_find_plot(result, "m");
  const double products[] = {1, 2, 4, 10, 20, 40, 100, 200, 400};
  const PnHeatMap *map = pn_plot_get_heat_map(plot);
  g_assert_cmpmem(map->z, sizeof(double) * map->n_x * map->n_y, products, sizeof products);
  g_assert_true(!pn_plot_has_log_x(plot) && pn_plot_has_log_y(plot));

  request = (PnSweepRequest){.axes = {{"x", "1e-12:1:5:log"}}, .goal = PN_GOAL_MINIMIZE};
  g_autoptr(PnResult) tiny = sweep(SWITCH, "x / 3e-9 + 3e-9 / x", request, NULL);
  pn_assert_close(get_optimum(tiny, "x") / 3e-9, 1, 1e-3);
}

static void test_slanting_valley(void) {
  PnSweepRequest request = {.axes = {{"x", "0.5:3:6"}, {"y", "0:4:9"}}, .goal = PN_GOAL_MINIMIZE};
  g_autoptr(PnResult) result = sweep(SWITCH, "(P(#on > 0) - 0.63)^2 + (y - 1.3 * x)^2", request, NULL);
  g_assert_cmpfloat_with_epsilon(get_optimum(result, "x"), 63.0 / 37, 1e-6);
  g_assert_cmpfloat_with_epsilon(get_optimum(result, "y"), 1.3 * 63 / 37, 1e-6);
  const PnHeatMap *map = pn_plot_get_heat_map(pn_result_find_plot(result, "m"));
  pn_assert_close(map->z[4 * map->n_x + 1], 0.13 * 0.13 + 0.7 * 0.7, 1e-13);
}

/* The last points are too large to be solved side by side. */
static void test_whole_parameter(void) {
  const char *queue =
      "param n value=1; place free tokens=n; timed arrive in=free out=used; timed serve in=used out=free";
  g_autoptr(PnResult) best =
      sweep(queue, "throughput(serve) - n / 20",
            (PnSweepRequest){.axes = {{"n", "1:8:8"}}, .goal = PN_GOAL_MAXIMIZE}, NULL);
  g_assert_true(get_optimum(best, "n") == 3 || get_optimum(best, "n") == 4);
  g_autoptr(PnResult) large = sweep(queue, "E(#used)", (PnSweepRequest){.axes = {{"n", "0:30000:3"}}}, NULL);
  for (guint row = 0; row < 3; row++)
    pn_assert_close(get_cell(large, row, 1), 7500.0 * row, 1e-10);
}

static void test_notes(void) {
  const struct {
    const char *net, *words;
    PnChainOptions options;
  } cases[] = {
      {SWITCH, "stay decimals", {.exact = TRUE}},
      {"timing discrete; param x value=1; place p tokens=1; timed t probability=x/4 in=p",
       "loses mass",
       {PN_CHAIN_VISIBLE}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnStudy) study = pn_test_study(cases[i].net);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    PnSweepRequest request = {cases[i].options, {{"x", "1:2:3"}}, 1, .transient = TRUE, .time = 2};
    g_autoptr(PnResult) result = pn_sweep_run(study, &request, job, NULL);
    g_auto(GStrv) notes = pn_job_take_notes(job);
    g_assert_nonnull(result);
    g_assert_cmpuint(g_strv_length(notes), ==, 1);
    g_assert_nonnull(strstr(notes[0], cases[i].words));
  }
}

static void test_refusals(void) {
  const struct {
    PnSweepAxis axis;
    const char *measure, *words;
    PnErrorCode code;
  } cases[] = {
      {{"z", "1:2:2"}, "1", "“z”", PN_ERROR_INPUT},
      {{"x", "1:two:2"}, "1", "two", PN_ERROR_INPUT},
      {{"x", "1:2:1"}, "1", "two points", PN_ERROR_INPUT},
      {{"x", "1:2:2"}, "P(#nowhere > 0)", "nowhere", PN_ERROR_INPUT},
      {{"x", "1:2:2"}, NULL, "no measure “m”", PN_ERROR_INPUT},
      {{"x", "1:2:2"}, "E(1 / #on)", "“m”", PN_ERROR_NO_ANSWER},
      {{"x", "-2:-1:2"}, "1", "“up”", PN_ERROR_NO_ANSWER},
      {{"x", "1:2:2000000"}, "1", "at most", PN_ERROR_LIMIT},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(sweep(SWITCH, cases[i].measure,
                        (PnSweepRequest){.axes = {cases[i].axis}, .goal = PN_GOAL_MAXIMIZE}, &error));
    pn_assert_error(error, cases[i].code, cases[i].words);
  }
}

static void run(const char *script, int status, const char *words) {
  g_autofree char *output = NULL;
  int got = pn_test_run_shell(pn_test_scratch_folder(), script, &output);
  g_test_message("%s\n%s", script, output);
  g_assert_cmpint(got, ==, status);
  g_assert_nonnull(strstr(output, words));
}

/* At rho = 0 the net is faulty, so a row without a value is merged too. */
static void test_shards(void) {
  run("for i in 1 2 3; do " MEMORY
      "--vary rho=0:0.9:10 --maximize free --exact --json --shard $i/3 > $i.json; done; " MEMORY
      "--vary rho=0:0.9:10 --maximize free --exact --json --threads 1 > whole.json; "
      "penstock-cli merge 3.json <(cat 1.json) 2.json --json | cmp - whole.json && cat whole.json",
      0, "\"rho\": 0.743267");
  run("penstock-cli merge 1.json 3.json", 2, "Shard 2 of 3 is missing");
  run("penstock-cli merge 1.json 3.json 1.json", 2, "Shard 1 of 3 is given twice");
  run(MEMORY "--vary rho=0:0.9:10 --maximize free --exact --json --shard 2/3 --set l=2 > other.json; "
             "penstock-cli merge 1.json other.json 3.json",
      2, "different studies");
  run("sed 's|1/17|1/18|' 3.json > edited.json; penstock-cli merge 1.json 2.json edited.json", 2,
      "“edited.json” is damaged");
  run("head -c 500 2.json > cut.json; penstock-cli merge 1.json cut.json 3.json", 2, "cut.json");
  run("penstock-cli merge 1.json absent.json", 2, "absent.json");
  run("penstock-cli merge whole.json", 2, "--shard");
  run("printf '[%.0s' {1..50000} > deep.json; penstock-cli merge deep.json", 2, "deep.json");
}

static void test_listed_shards(void) {
  for (guint i = 0; i < 2; i++) {
    g_autofree char *script = g_strdup_printf(
        "ask() { " MEMORY "--vary rho=0.8,0.2%s --vary l=1:4:3:log --maximize free --json \"$@\"; }; "
        "penstock-cli merge <(ask --shard 1/2) <(ask --shard 2/2) --json | cmp - <(ask) && ask | grep -c "
        "'\"l\"'",
        i == 0 ? "" : " --vary rho=0.3:0.5:2");
    run(script, 0, i == 0 ? "7" : "13");
  }
}

static void test_gnu_parallel(void) {
  g_autofree char *parallel = g_find_program_in_path("parallel");
  if (!parallel) {
    g_test_skip("GNU parallel is not installed");
    return;
  }
  run("export HOME=$PWD; cp \"$PN_SOURCE_DIR/data/examples/shared-memory.dtsi\" m.dtsi; parallel --will-cite "
      "-j 2 'penstock-cli sweep m.dtsi --vary rho=0.2:0.8:3 --vary l=1:2:2 --shard {}/4 --json > "
      "part-{}.json' ::: 1 2 3 4 && "
      "penstock-cli sweep m.dtsi --vary rho=0.2:0.8:3 --vary l=1:2:2 > whole.txt && penstock-cli merge "
      "part-?.json | cmp - whole.txt && cat whole.txt",
      0, "0.05882352941");
}

static void test_saved_shards(void) {
  run("penstock-cli merge \"$PN_SOURCE_DIR\"/tests/chains/files/version-1-*", 0, "1  3/4\n3  3/2\n");
}

static void test_optimum_at_an_end(void) {
  run(MEMORY "--vary rho=0.1:0.3:3 --maximize free", 0, "at an end of the range of “rho”");
  run(MEMORY "--vary rho=0.1:0.3:3 --minimize free", 0, "at an end of the range of “rho”");
  run(MEMORY "--vary rho=0.1:0.9:9 --maximize free 2>&1 | grep -c 'at an end'", 1, "0");
}

PN_TEST_CASES {
  g_test_add_func("/sweep/rows", test_rows);
  g_test_add_func("/sweep/optimum", test_optimum);
  g_test_add_func("/sweep/listed-values", test_listed_values);
  g_test_add_func("/sweep/listed-shards", test_listed_shards);
  g_test_add_func("/sweep/slanting-valley", test_slanting_valley);
  g_test_add_func("/sweep/whole-parameter", test_whole_parameter);
  g_test_add_func("/sweep/notes", test_notes);
  g_test_add_func("/sweep/refusals", test_refusals);
  g_test_add_func("/sweep/shards", test_shards);
  g_test_add_func("/sweep/gnu-parallel", test_gnu_parallel);
  g_test_add_func("/sweep/saved-shards", test_saved_shards);
  g_test_add_func("/sweep/optimum-at-an-end", test_optimum_at_an_end);
}
