#include "analysis/fluid/pn-fluid.h"
#include "support/pn-test.h"

#define DOCUMENTS                                                                                            \
  "place p1 tokens=1; place p2 tokens=1; fluid q;"                                                           \
  "timed t1 rate=1 in=p1 out=p3 fill=q*1; timed t2 rate=2 in=p2 out=p4 fill=q*2;"                            \
  "timed t3 rate=3 in=p3,p4 out=p1,p2 drain=q*7"
#define VALUES(...) ((PnValues){(double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double)})

static PnResult *try_analyse(const char *net, PnFluidRequest request, GStrv *notes, GError **error) {
  g_autoptr(PnStudy) study = pn_test_study(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnResult *result = pn_fluid_analyse(study, &request, job, error);
  if (notes != NULL)
    *notes = pn_job_take_notes(job);
  return result;
}

static PnResult *analyse(const char *net, PnFluidRequest request) {
  g_autoptr(GError) error = NULL;
  PnResult *result = try_analyse(net, request, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static void assert_refused(const char *net, PnFluidRequest request, PnErrorCode code, const char *words) {
  g_autoptr(GError) error = NULL;
  g_assert_null(try_analyse(net, request, NULL, &error));
  pn_assert_error(error, code, words);
}

/* A number in the JSON object, by a path such as "$.points[0].tail". */
static double get(const PnResult *result, const char *path) {
  g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), pn_result_get_json(result));
  g_autoptr(JsonNode) found = json_path_query(path, root, NULL);
  g_assert_cmpuint(json_array_get_length(json_node_get_array(found)), ==, 1);
  return json_array_get_double_element(json_node_get_array(found), 0);
}

static double get_flow(const PnResult *result, guint row) {
  return pn_table_get_cell(pn_result_find_table(result, "flows"), row, 3).number;
}

static char *on_off(guint n, const char *service, const char *capacity) {
  return g_strdup_printf("place off tokens=%u; fluid q %s; timed serve rate=0 drain=q*%s;"
                         "timed start rate=0.4 servers=infinite in=off out=on;"
                         "timed stop servers=infinite in=on out=off fill=q*#on",
                         n, capacity, service);
}

static char *separate_sources(guint n, const char *capacity, gboolean alike) {
  GString *net = g_string_new(NULL);
  g_string_printf(net, "fluid q %s; timed serve rate=0 drain=q*%u.5", capacity, n / 3);
  for (guint k = 0; k < n; k++)
    g_string_append_printf(net,
                           "; place off%u tokens=1; timed start%u rate=%u/100 in=off%u out=on%u;"
                           "timed stop%u in=on%u out=off%u fill=q*1",
                           k, k, alike ? 40 : 20 + k, k, k, k, k, k);
  return g_string_free(net, FALSE);
}

static void test_documents(void) {
  g_autoptr(PnResult) result =
      analyse(DOCUMENTS, (PnFluidRequest){.levels = VALUES(5, -1),
                                          .quantiles = VALUES(0.01, 0.3818512955754957),
                                          .tails = VALUES(0.6181487044245043),
                                          .spectrum = PN_SPECTRUM_ALWAYS});
  pn_assert_close(get(result, "$.drift"), -2.0 / 9, 1e-13);
  pn_assert_close(get(result, "$.empty"), 2.0 / 63, 1e-12);
  pn_assert_close(get(result, "$.mean"), 31.0 / 3, 1e-12);
  pn_assert_close(get(result, "$.points[0].tail"), 0.6181487044245043, 1e-12);
  pn_assert_close(get(result, "$.points[1].tail"), 1, 0);
  pn_assert_close(get(result, "$.quantiles[0].level"), 0, 0);
  pn_assert_close(get(result, "$.quantiles[1].level"), 5, 1e-11);
  pn_assert_close(get(result, "$.tails[0].level"), 5, 1e-11);
  pn_assert_close(get_flow(result, 2), 4.0 / 3, 1e-12);
  pn_assert_close(get(result, "$.eigenvalues[0][0]"), 0, 0);
  pn_assert_close(get(result, "$.eigenvalues[1][0]"), -(11 - sqrt(93)) / 14, 1e-13);
  pn_assert_close(get(result, "$.eigenvalues[2][0]"), -1, 1e-13);
  pn_assert_close(get(result, "$.eigenvalues[3][0]"), -(11 + sqrt(93)) / 14, 1e-13);
  g_assert_cmpstr(json_object_get_string_member(pn_result_get_json(result), "formula"), ==,
                  "1 - 1.003425809 * exp(-0.0968820885 * x) + 0.03517184077 * exp(-1.474546483 * x)");
}

/* The values were computed separately, in high precision. */
static void test_on_off(void) {
  g_autofree char *few = on_off(10, "3.5", ""), *many = on_off(400, "125.5", "");
  g_autoptr(PnResult) deep = analyse(few, (PnFluidRequest){.levels = VALUES(80)});
  pn_assert_close(get(deep, "$.points[0].tail"), 8.164975757457352e-15, 1e-10);
  g_autoptr(PnResult) large = analyse(many, (PnFluidRequest){.levels = VALUES(1, 40)});
  pn_assert_close(get(large, "$.points[0].tail"), 0.10364583029004429, 1e-10);
  pn_assert_close(get(large, "$.points[1].tail"), 4.217865215267801e-05, 1e-10);
}

/* Seven sources give exactly 2 on average, which doubles cannot tell. */
static void test_exact_load(void) {
  g_autofree char *balanced = on_off(7, "2", ""), *barely = on_off(7, "2.00000000000000000001", "");
  assert_refused(balanced, (PnFluidRequest){0}, PN_ERROR_NO_ANSWER, "mean drift is 0,");
  g_autoptr(PnResult) result = analyse(barely, (PnFluidRequest){0});
  pn_assert_close(get(result, "$.drift"), -1e-20, 1e-13);
  /* Heavy traffic: the variance rate 2 N λ μ / (λ + μ)³, over twice the drift. */
  pn_assert_close(get(result, "$.mean"), 7 * 0.4 / pow(1.4, 3) * 1e20, 1e-10);
  g_autofree char *vast = on_off(7, "2", "capacity=1e15");
  g_autoptr(PnResult) even = analyse(vast, (PnFluidRequest){0});
  pn_assert_close(get(even, "$.mean"), 0.5e15, 1e-10);
}

/* The two filling markings are alike in doubles, but not in the fractions that decide the load. */
static void test_exact_lumping(void) {
  static const char *const flows[][2] = {{"1-1e-20", "1+3e-20"}, {"1+1e-20", "1-3e-20"}};
  for (guint k = 0; k < 2; k++) {
    g_autofree char *net =
        g_strdup_printf("place p tokens=1; fluid q; timed a in=p out=l drain=q*2; timed b in=p out=r;"
                        "timed c in=l out=p fill=q*%s; timed d in=r out=p fill=q*%s",
                        flows[k][0], flows[k][1]);
    if (k == 0) {
      assert_refused(net, (PnFluidRequest){0}, PN_ERROR_NO_ANSWER, "unstable");
      continue;
    }
    g_autoptr(PnResult) result = analyse(net, (PnFluidRequest){0});
    pn_assert_close(get(result, "$.drift"), -2e-20 / 3, 1e-13);
  }
}

static void test_lumping(void) {
  static const char *const capacities[] = {"", "capacity=2"};
  for (guint k = 0; k < 4; k++) {
    PnFluidRequest request = {.levels = VALUES(1), .finite = k >= 2, .time = 20, .tolerance = 1e-6};
    if (k == 3)
      request.time = 0.3;
    g_autofree char *apart = separate_sources(8, capacities[k % 2], TRUE),
                    *counted = on_off(8, "2.5", capacities[k % 2]);
    g_autoptr(PnResult) lumped = analyse(apart, request), plain = analyse(counted, request);
    pn_assert_close(get(lumped, "$.classes"), 9, 0);
    pn_assert_close(get(lumped, "$.points[0].tail"), get(plain, "$.points[0].tail"), 1e-9);
    pn_assert_close(get_flow(lumped, 0), get_flow(plain, 0), 1e-8);
    pn_assert_close(get_flow(lumped, 3), get_flow(plain, 1) / 8, 1e-8);
  }
}

/* Together the losses part nearly all markings; each alone parts few. */
static void test_flows_one_by_one(void) {
  g_autofree char *apart = separate_sources(11, "capacity=2", TRUE),
                  *counted = on_off(11, "3.5", "capacity=2");
  g_autoptr(PnResult) lumped = analyse(apart, (PnFluidRequest){0}),
                      plain = analyse(counted, (PnFluidRequest){0});
  for (guint row = 1; row <= 11; row++)
    pn_assert_close(get_flow(lumped, row), get_flow(plain, 1) / 11, 1e-8);
}

static void test_flows_left_out(void) {
  g_auto(GStrv) notes = NULL;
  g_autoptr(PnResult) result =
      try_analyse("place a tokens=1600; fluid q; timed f in=a out=b; timed g in=b out=a;"
                  "timed x rate=0 fill=q*1; timed y rate=0 drain=q*#a; timed z rate=0 drain=q*#b",
                  (PnFluidRequest){0}, &notes, NULL);
  pn_assert_close(get(result, "$.empty"), 1, 1e-15);
  g_assert_false(json_object_has_member(pn_result_get_json(result), "flows"));
  g_assert_nonnull(strstr(notes[0], "flows are left out"));
}

static void test_immediates_and_places(void) {
  const char *net = "place s tokens=1; fluid p; fluid q capacity=3;"
                    "immediate i weight=1 in=s out=up; immediate j weight=1 in=s out=down;"
                    "timed a rate=4 in=up out=s fill=p*1,q*1; timed b rate=2 in=down out=s drain=p*3,q*1/2";
  g_autoptr(PnResult) first = analyse(net, (PnFluidRequest){0}),
                      second = analyse(net, (PnFluidRequest){.place = "q"});
  pn_assert_close(get(first, "$.empty"), 5.0 / 9, 1e-13);
  pn_assert_close(get(second, "$.drift"), 0, 0);
  pn_assert_close(get(second, "$.empty"), 1 / 10.5, 1e-13);
  g_autoptr(PnResult) start = analyse(net, (PnFluidRequest){.finite = TRUE, .split = PN_FLUID_BY_MARKING});
  pn_assert_close(get(start, "$.drift"), -1, 1e-15);
  pn_assert_close(get(start, "$.distribution[1].empty"), 0.5, 1e-15);
}

static void test_defective_spectrum(void) {
  g_auto(GStrv) notes = NULL;
  /* Two Erlang branches with one rate: their difference decays by a repeated γ with one eigenvector. */
  const char *net =
      "place d tokens=1; fluid q; timed u in=d out=a1; timed v rate=2 in=d out=b1;"
      "timed w rate=0 in=d out=d drain=q*100;"
      "timed s1 in=a1 out=a2 fill=q*1; timed s2 in=a2 out=a3 fill=q*1; timed s3 in=a3 out=d fill=q*1;"
      "timed t1 in=b1 out=b2 fill=q*1; timed t2 in=b2 out=b3 fill=q*1; timed t3 in=b3 out=d fill=q*1";
  g_autoptr(PnResult) result =
      try_analyse(net, (PnFluidRequest){.spectrum = PN_SPECTRUM_ALWAYS}, &notes, NULL);
  g_assert_cmpuint(pn_table_get_n_rows(pn_result_find_table(result, "spectrum")), ==, 7);
  g_assert_nonnull(strstr(notes[0], "3 eigenvalues may have fewer"));
}

/* One source, whose γ is 1 − stop. */
static PnResult *analyse_spectrum(const char *stop, const char *capacity, GStrv *notes) {
  g_autofree char *net =
      g_strdup_printf("place on tokens=1; fluid q %s; timed stop rate=%s in=on out=off fill=q*1;"
                      "timed start in=off out=on drain=q*1",
                      capacity, stop);
  return try_analyse(net, (PnFluidRequest){.spectrum = PN_SPECTRUM_ALWAYS}, notes, NULL);
}

static void test_tiny_eigenvalue(void) {
  static const char *const capacities[] = {"", "capacity=3"};
  for (guint c = 0; c < G_N_ELEMENTS(capacities); c++)
    for (int digits = 1; digits <= 20; digits++) {
      g_auto(GStrv) notes = NULL;
      g_autofree char *stop = g_strdup_printf("1+1e-%d", digits);
      g_autoptr(PnResult) result = analyse_spectrum(stop, capacities[c], &notes);
      if (digits < 10 || notes[0] == NULL || strstr(notes[0], "1 eigenvalue may have fewer") == NULL)
        pn_assert_close(get(result, "$.eigenvalues[1][0]"), -pow(10, -digits), 1e-6);
    }
  g_auto(GStrv) notes = NULL;
  g_autoptr(PnResult) balanced = analyse_spectrum("1", "capacity=3", &notes);
  g_assert_cmpfloat(get(balanced, "$.eigenvalues[1][0]"), ==, 0);
  g_assert_null(notes[0]);
}

/* Near a balanced load the formula is "= a − b exp(γ x)", where a and b are large and a − b is P(empty). */
static void test_formula_cancels(void) {
  for (int digits = 1; digits <= 5; digits++) {
    g_autofree char *stop = g_strdup_printf("1+1e-%d", digits);
    g_autoptr(PnResult) result = analyse_spectrum(stop, "capacity=3", NULL);
    const char *texts[] = {json_object_get_string_member(pn_result_get_json(result), "formula"),
                           strstr(pn_fluid_get_formula_markup(result), "= ") + 1};
    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
      char *rest;
      double a = g_ascii_strtod(texts[k], &rest), b = g_ascii_strtod(strpbrk(rest, "0123456789"), NULL);
      g_assert_cmpfloat_with_epsilon(a - b, get(result, "$.empty"), k == 0 ? 2e-9 : 2e-5);
    }
  }
}

static void test_refusals(void) {
  g_autofree char *unstable = on_off(10, "2", ""), *huge = separate_sources(13, "", FALSE);
  assert_refused(unstable, (PnFluidRequest){0}, PN_ERROR_NO_ANSWER, "0.857143");
  assert_refused("place p tokens=1; fluid q; timed a in=p out=l; timed b in=p out=r;"
                 "timed c in=l out=l fill=q*0.000025; timed d in=r out=r drain=q*9",
                 (PnFluidRequest){0}, PN_ERROR_NO_ANSWER, "closed class its mean drift is 0.000025,");
  assert_refused(huge, (PnFluidRequest){0}, PN_ERROR_LIMIT, "8192 states");
  assert_refused(huge, (PnFluidRequest){.finite = TRUE, .time = 1e4}, PN_ERROR_LIMIT, "8192 states");
  /* 700 states, 400 drifts and 350 jumps would take minutes. */
  assert_refused("place a tokens=699; fluid q; timed u in=a out=b fill=q*#a; timed v in=b out=a;"
                 "timed w rate=0 drain=q*299",
                 (PnFluidRequest){.finite = TRUE, .time = 100}, PN_ERROR_LIMIT, "too many for that time");
  assert_refused("place p tokens=1; fluid q; timed t in=p fill=q*1", (PnFluidRequest){0}, PN_ERROR_NO_ANSWER,
                 "freezes");
  assert_refused("place p", (PnFluidRequest){0}, PN_ERROR_INPUT, "no fluid place");
  assert_refused(DOCUMENTS, (PnFluidRequest){.place = "r"}, PN_ERROR_INPUT, "“r”");
  assert_refused(DOCUMENTS, (PnFluidRequest){.tails = VALUES(0)}, PN_ERROR_INPUT, "probability");
  assert_refused(DOCUMENTS, (PnFluidRequest){.finite = TRUE, .spectrum = PN_SPECTRUM_ALWAYS}, PN_ERROR_INPUT,
                 "stationary");
}

/* A ring with chords and two tokens, so that it never dies. */
static char *random_net(GRand *rand, gboolean bounded) {
  GString *net = g_string_new(bounded ? "fluid q capacity=1.5" : "fluid q");
  g_string_append(net, "; place p0 tokens=2; timed always rate=0 drain=q*1/4");
  int n = g_rand_int_range(rand, 2, 5);
  for (int k = 0; k < n + 2; k++)
    g_string_append_printf(net, "; timed t%d rate=%d/2 in=p%d out=p%d %s=q*%d", k,
                           g_rand_int_range(rand, 1, 7), k % n,
                           k < n ? (k + 1) % n : g_rand_int_range(rand, 0, n),
                           g_rand_boolean(rand) ? "fill" : "drain", g_rand_int_range(rand, 0, 4));
  return g_string_free(net, FALSE);
}

static void test_random_balance(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(6);
  guint n_solved = 0;
  for (guint round = 0; round < (g_test_thorough() ? 3000U : 80U); round++) {
    g_autofree char *net = random_net(rand, round % 2 == 0);
    g_autoptr(GError) error = NULL;
    PnFluidRequest request = {.split = round % 3, .spectrum = PN_SPECTRUM_ALWAYS, .plots = round % 8 < 2};
    g_autoptr(PnResult) result = try_analyse(net, request, NULL, &error);
    if (result == NULL) {
      pn_assert_error(error, PN_ERROR_NO_ANSWER, "unstable");
      continue;
    }
    const PnTable *flows = pn_result_find_table(result, "flows"),
                  *states = pn_result_find_table(result, "states");
    double sides[2] = {0}, total = 0;
    for (guint row = 0; row < pn_table_get_n_rows(flows); row++) {
      g_auto(PnCell) from = pn_table_get_cell(flows, row, 1);
      sides[g_str_equal(from.text, "q")] += get_flow(result, row);
    }
    pn_assert_close(sides[0], sides[1], 1e-11);
    for (guint row = 0; states != NULL && row < pn_table_get_n_rows(states); row++)
      total += pn_table_get_cell(states, row, 2).number;
    pn_assert_close(total, states != NULL, 1e-12);
    n_solved++;
  }
  g_assert_cmpuint(n_solved, >, 50);
}

static void test_plots(void) {
  g_autoptr(PnResult) result =
      analyse(DOCUMENTS, (PnFluidRequest){.finite = TRUE, .time = 0.5, .plots = TRUE});
  const PnPlot *density = pn_result_find_plot(result, "density");
  const PnSeries *line = pn_plot_get_series(density, 0), *atoms = pn_plot_get_series(density, 1);
  g_assert_true(atoms->style == PN_SERIES_ATOMS && atoms->n_points == 2 &&
                pn_plot_get_series(density, 2)->reference);
  pn_assert_close(atoms->x[1], 1.5, 1e-15);
  pn_assert_close(atoms->y[1], exp(-1.5), 1e-12);
  double mass = atoms->y[0] + atoms->y[1];
  for (guint k = 1; k < line->n_points; k++)
    mass += (line->x[k] - line->x[k - 1]) * (line->y[k] + line->y[k - 1]) / 2;
  pn_assert_close(mass, 1, 1e-3);
  g_assert_cmpfloat(pn_fluid_get_times(result)->horizon, ==, 500);
}

/* The place is full from the time 1 until the source stops, and then drains: at the time 3/2 the density
 * jumps at the level 1/2, and is exp(−1/2 − x) above that. */
static void test_errors_are_told(void) {
  const char *net =
      "place p tokens=1; fluid q capacity=1; timed a in=p out=r fill=q*1; timed b rate=0 in=r drain=q*1";
  PnFluidRequest request = {
      .finite = TRUE, .time = 1.5, .levels = VALUES(0.5), .quantiles = VALUES(0.7), .plots = TRUE};
  g_autoptr(PnResult) result = analyse(net, request);
  g_assert_cmpfloat_with_epsilon(get(result, "$.points[0].tail"), exp(-1),
                                 get(result, "$.errors.probability"));
  g_assert_cmpfloat_with_epsilon(get(result, "$.points[0].density"), exp(-1),
                                 get(result, "$.errors.density"));
  g_assert_cmpfloat_with_epsilon(get(result, "$.mean"), 2 * exp(-0.75) - exp(-1) - exp(-1.5),
                                 get(result, "$.errors.mean"));
  g_assert_cmpfloat_with_epsilon(get(result, "$.quantiles[0].level"), -0.5 - log(0.3),
                                 get(result, "$.errors.quantile"));
  g_assert_cmpfloat_with_epsilon(get_flow(result, 1), exp(-0.75) - exp(-1.5), get(result, "$.errors.flow"));
  g_assert_cmpfloat(get(result, "$.errors.mean"), <, 1e-4);
  g_assert_cmpuint(pn_table_get_n_rows(pn_result_find_table(result, "errors")), ==, 7);

  request.time = 0.5;
  g_autoptr(PnResult) bounded = analyse(net, request);
  g_assert_null(pn_result_find_table(bounded, "errors"));
}

static void test_curves(void) {
  g_autoptr(PnStudy) study = pn_test_study(DOCUMENTS);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnFluidCurve) curve = pn_fluid_curve_new(study, 0, INFINITY, 5, job, NULL);
  g_assert_true(curve->level[1] == 0 && curve->cdf[0] == 0 && curve->level[curve->n_points - 1] == 5);
  pn_assert_close(curve->cdf[1], 2.0 / 63, 1e-12);
  pn_assert_close(curve->cdf[curve->n_points - 1], 0.3818512955754957, 1e-12);
  double cdf[4];
  g_assert_true(pn_fluid_cdf_by_marking(study, 0, (double[]){0}, 1, cdf, job, NULL));
  pn_assert_close(cdf[3], 2.0 / 63, 1e-12);
}

static void test_command(void) {
  g_autofree char *path = pn_test_source_path("data/examples/documents.pnml");
  g_autofree char *out = NULL, *err = NULL, *none = NULL, *message = NULL;
  g_assert_cmpint(
      pn_test_run_cli(&out, &err, "fluid", path, "--at", "3", "--levels", "2", "--by", "class", NULL), ==, 0);
  g_assert_nonnull(strstr(out, "0.5267141231"));
  g_assert_nonnull(strstr(out, "Values by class"));
  g_assert_cmpint(pn_test_run_cli(&none, &message, "fluid", path, "--at", "1,2", NULL), ==, 2);
  g_assert_nonnull(strstr(message, "--at takes one number"));
}

PN_TEST_CASES {
  g_test_add_func("/fluid/analysis/documents", test_documents);
  g_test_add_func("/fluid/analysis/on-off", test_on_off);
  g_test_add_func("/fluid/analysis/exact-load", test_exact_load);
  g_test_add_func("/fluid/analysis/exact-lumping", test_exact_lumping);
  g_test_add_func("/fluid/analysis/lumping", test_lumping);
  g_test_add_func("/fluid/analysis/flows-one-by-one", test_flows_one_by_one);
  g_test_add_func("/fluid/analysis/flows-left-out", test_flows_left_out);
  g_test_add_func("/fluid/analysis/immediates-and-places", test_immediates_and_places);
  g_test_add_func("/fluid/analysis/defective-spectrum", test_defective_spectrum);
  g_test_add_func("/fluid/analysis/tiny-eigenvalue", test_tiny_eigenvalue);
  g_test_add_func("/fluid/analysis/formula-cancels", test_formula_cancels);
  g_test_add_func("/fluid/analysis/refusals", test_refusals);
  g_test_add_func("/fluid/analysis/random-balance", test_random_balance);
  g_test_add_func("/fluid/analysis/plots", test_plots);
  g_test_add_func("/fluid/analysis/errors-are-told", test_errors_are_told);
  g_test_add_func("/fluid/analysis/curves", test_curves);
  g_test_add_func("/fluid/analysis/command", test_command);
}
