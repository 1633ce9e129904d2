/* Rates whose products leave the range of doubles give the right number or a refusal. */
#include "../chains/pn-ask.h"
#include "markov/transient/pn-transient-solver.h"

#define MOST_STATES 5
#define PRECISION 1400 /* bits: each of a thousand squarings doubles the error */

/* Exits at the end of a ladder are rarer than any double, and the time or the rate makes up for it. */
static void test_closed_forms(void) {
  const char *ladder = "place a tokens=1; timed ab rate=1e200 in=a out=b; immediate ba in=b out=a;"
                       "immediate bc weight=1e-200 in=b out=c; immediate ca in=c out=a;"
                       "immediate cd weight=1e-200 in=c out=d";
  const char *loop = "place a tokens=1; immediate ab in=a out=b; immediate ba in=b out=a;"
                     "immediate bc weight=1e-161 in=b out=c; immediate ca in=c out=a;"
                     "immediate cd weight=1e-161 in=c out=d; immediate ce weight=2e-161 in=c out=e;"
                     "timed df in=d out=f";
  const struct {
    const char *net, *measure;
    double time, value;
  } cases[] = {
      {ladder, "time_until(#d == 1)", STEADY, 1e200}, {ladder, "P(#d == 1)", 1e200, -expm1(-1)},
      {loop, "reached(#d == 1)", STEADY, 1.0 / 3},    {loop, "P(#e == 1)", STEADY, 2.0 / 3},
      {loop, "P(#f == 1)", 1, -expm1(-1) / 3},
  };
  for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PnResult) result =
        ask_measure(cases[k].net, cases[k].measure, (PnChainOptions){0}, cases[k].time, &error);
    g_assert_no_error(error);
    pn_assert_close(read_number(get_node(result, "measures", "m")), cases[k].value, 1e-12);
  }
}

/* A chain that is iterated on, so that a chance of 1e-200 is below what can be vouched for. */
static void test_large_passage(void) {
  g_autoptr(GString) net = g_string_new("place a capacity=10; timed more rate=1e-20 out=a; timed less in=a;"
                                        "place on tokens=1; timed stop guard='#a == 0' in=on;"
                                        "measure m value='reached(#a == 10 && #on == 1)'");
  for (int q = 0; q < 11; q++)
    g_string_append_printf(
        net, "; place q%d capacity=1; timed in%d in=on out=on,q%d; timed out%d rate=2 in=q%d,on out=on", q, q,
        q, q, q);
  g_autoptr(PnStudy) study = pn_test_study(net->str);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) result = pn_steady_run(study, &(PnSteadyRequest){0}, job, NULL);
  g_auto(GStrv) notes = pn_job_take_notes(job);
  g_assert_nonnull(notes[0]);
  g_assert_nonnull(strstr(notes[0], "first passage"));
  double told = g_ascii_strtod(strrchr(notes[0], ' '), NULL);
  g_assert_cmpfloat_with_epsilon(read_number(get_node(result, "measures", "m")), 1e-200, told);
  g_assert_cmpfloat(told, <, 1e-100);
}

/* One token on a ring with chords. With `ends`, it may also leave for one of two dead markings. */
static char *describe_chain(GRand *rand, int decades, gboolean ends, const char *measure) {
  int n = g_rand_int_range(rand, 3, 12);
  GString *net = g_string_new("place p0 tokens=1; place end0; place end1; place goal;");
  for (int s = 0; s < n; s++) {
    gboolean instant = s > 0 && g_rand_int_range(rand, 0, 4) == 0;
    for (int k = g_rand_int_range(rand, 0, 3); k >= 0; k--) {
      int target = k == 0 ? (s + 1) % n : g_rand_int_range(rand, 0, n),
          span = MIN(decades, instant ? 140 : 280);
      g_string_append_printf(net, "%s t%d_%d %s=%de%d in=p%d%s ", instant ? "immediate" : "timed", s, k,
                             instant ? "weight" : "rate", g_rand_int_range(rand, 1, 10),
                             g_rand_int_range(rand, -span, span), s, s == n - 1 ? ",goal" : "");
      if (ends && k > 0 && target < 2)
        g_string_append_printf(net, "out=end%d;", target);
      else
        g_string_append_printf(net, "out=p%d%s;", target, target == n - 1 ? ",goal" : "");
    }
  }
  g_string_append_printf(net, "measure m value='%s'", measure);
  return g_string_free(net, FALSE);
}

static void assert_same(const PnResult *got, const PnResult *want, const char *group) {
  g_autoptr(GList) names = json_object_get_members(json_object_get_object_member(get_point(want), group));
  for (const GList *name = names; name != NULL; name = name->next) {
    double value = read_number(get_node(got, group, name->data)),
           exact = read_number(get_node(want, group, name->data));
    if (value != exact)
      g_assert_cmpfloat_with_epsilon(value, exact,
                                     1e-12 * exact + (g_str_equal(group, "throughput") ? 1e-279 : 1e-300));
  }
}

static void test_against_fractions(void) {
  const char *const measures[] = {"time_until(#goal == 1)", "reached(#goal == 1)",
                                  "time_until(#end0 + #end1 == 1)"};
  const int rounds = g_test_thorough() ? 30000 : 900;
  g_autoptr(GRand) rand = g_rand_new_with_seed(13);
  int refused = 0;
  for (int round = 0; round < rounds; round++) {
    g_autofree char *net = describe_chain(rand, 70 * (1 + round % 4), round % 3 > 0, measures[round % 3]);
    g_test_message("%s", net);
    g_autoptr(PnStudy) study = pn_test_study(net);
    PnChainOptions options = {round % 5 == 4 ? PN_CHAIN_EMBEDDED : PN_CHAIN_TIME,
                              .required = (const char *const[]){"m", NULL}};
    g_autoptr(GError) error = NULL;
    g_autoptr(PnResult) got = ask_study(study, options, STEADY, &error);
    if (got == NULL) {
      pn_assert_error(error, PN_ERROR_LIMIT, "floating point");
      refused++;
      continue;
    }
    options.exact = TRUE;
    g_autoptr(PnResult) want = ask_study(study, options, STEADY, NULL);
    assert_same(got, want, "measures");
    assert_same(got, want, "tokens");
    assert_same(got, want, "throughput");
  }
  g_test_message("%d refused", refused);
  g_assert_cmpint(refused, <, rounds / 4);
}

/* The first row of (I + Q t / 2ᵏ)^(2ᵏ), with a step so short that the limit is met to 20 digits. */
static void exponentiate(double rate[MOST_STATES][MOST_STATES], double time, int squarings, double *row) {
  mpf_t matrices[2][MOST_STATES][MOST_STATES], term;
  mpf_init2(term, PRECISION);
  mpf_t *all = &matrices[0][0][0];
  for (gsize k = 0; k < sizeof matrices / sizeof(mpf_t); k++)
    mpf_init2(all[k], PRECISION);
  for (int i = 0; i < MOST_STATES; i++) {
    mpf_set_ui(matrices[0][i][i], 1);
    for (int j = 0; j < MOST_STATES; j++) {
      if (j == i)
        continue;
      mpf_set_d(matrices[0][i][j], rate[i][j]);
      mpf_set_d(term, time);
      mpf_div_2exp(term, term, squarings);
      mpf_mul(matrices[0][i][j], matrices[0][i][j], term);
      mpf_sub(matrices[0][i][i], matrices[0][i][i], matrices[0][i][j]);
    }
  }
  for (int k = 0; k < squarings; k++)
    for (int i = 0; i < MOST_STATES; i++)
      for (int j = 0; j < MOST_STATES; j++) {
        mpf_ptr sum = matrices[1 - k % 2][i][j];
        mpf_set_ui(sum, 0);
        for (int via = 0; via < MOST_STATES; via++) {
          mpf_mul(term, matrices[k % 2][i][via], matrices[k % 2][via][j]);
          mpf_add(sum, sum, term);
        }
        /* Else the exponent of a dying state would overflow. */
        mpf_mul_2exp(term, sum, 10000);
        if (mpf_cmp_ui(term, 1) < 0)
          mpf_set_ui(sum, 0);
      }
  for (int j = 0; j < MOST_STATES; j++)
    row[j] = mpf_get_d(matrices[squarings % 2][0][j]);
  for (gsize k = 0; k < sizeof matrices / sizeof(mpf_t); k++)
    mpf_clear(all[k]);
  mpf_clear(term);
}

static gboolean keep(guint index, const double *probability, gpointer kept, GError **error) {
  memcpy(kept, probability, MOST_STATES * sizeof(double));
  return TRUE;
}

/* What is not right relatively must be within what the method says it may have missed. */
static void test_at_a_time(void) {
  const int rounds = g_test_thorough() ? 1000 : 40;
  g_autoptr(GRand) rand = g_rand_new_with_seed(14);
  int refused = 0;
  for (int round = 0; round < rounds; round++) {
    g_autoptr(PnSparse) generator = pn_sparse_new(MOST_STATES, MOST_STATES * MOST_STATES, NULL, NULL);
    double rate[MOST_STATES][MOST_STATES] = {{0}}, time = pow(10, g_rand_double_range(rand, -150, 150)),
           fastest = 0;
    for (guint32 i = 0, count = 0; i < MOST_STATES; generator->first[++i] = count)
      for (guint32 j = 0; j < MOST_STATES; j++)
        if (j == i + 1 || (j != i && g_rand_int_range(rand, 0, 3) == 0)) {
          generator->column[count] = j;
          generator->value[count++] = rate[i][j] = pow(10, g_rand_double_range(rand, -200, 160));
          fastest = fmax(fastest, rate[i][j]);
        }
    double got[MOST_STATES], want[MOST_STATES];
    PnAccuracy accuracy = {0};
    g_autoptr(GError) error = NULL;
    if (!pn_transient_of_generator(generator, NULL, &time, 1, keep, got, &accuracy, NULL, &error)) {
      g_assert_error(error, PN_ERROR, PN_ERROR_LIMIT);
      refused++;
      continue;
    }
    exponentiate(rate, time, MAX(ilogb(time) + ilogb(fastest), 0) + 90, want);
    g_test_message("round %d, methods %x", round, accuracy.methods);
    g_assert_cmpfloat(accuracy.unseen, <=, 1e-6);
    for (int j = 0; j < MOST_STATES; j++)
      g_assert_cmpfloat_with_epsilon(got[j], want[j], 2e-8 * want[j] + accuracy.unseen + 1e-280);
  }
  g_assert_cmpint(refused, <, rounds / 10);
}

PN_TEST_CASES {
  g_test_add_func("/extremes/closed-forms", test_closed_forms);
  g_test_add_func("/extremes/large-passage", test_large_passage);
  g_test_add_func("/extremes/against-fractions", test_against_fractions);
  g_test_add_func("/extremes/at-a-time", test_at_a_time);
}
