/* Measures that unlikely markings decide: they get their digits, or a note. */
#include "pn-ask.h"

/* The number served is Poisson. So many markings make steps dear, and the tails are cut early. */
#define ARRIVALS "place free tokens=30000; timed arrive in=free out=used"

typedef struct {
  double value;
  guint64 iterations;
  GStrv notes;
} Answer;

static void answer_clear(Answer *answer) {
  g_strfreev(answer->notes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Answer, answer_clear)

static Answer ask(const char *net, const char *measure, PnTransientRequest request) {
  g_autofree char *description = g_strdup_printf("%s; measure m value='%s'", net, measure);
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnResult) result = pn_transient_run(study, &request, job, &error);
  g_assert_no_error(error);
  return (Answer){read_number(get_node(result, "measures", "m")),
                  json_object_get_int_member(pn_result_get_json(result), "iterations"),
                  pn_job_take_notes(job)};
}

static Answer ask_at(const char *net, const char *measure, double time) {
  return ask(net, measure, (PnTransientRequest){{0}, &time, 1});
}

static double poisson(double mean, int count) {
  return exp(count * log(mean) - mean - lgamma(count + 1));
}

static double poisson_tail(double mean, int least) {
  double sum = 0;
  for (int count = least + 200; count >= least; count--)
    sum += poisson(mean, count);
  return sum;
}

static void test_poisson(void) {
  const struct {
    const char *measure;
    double time, value;
  } cases[] = {
      {"P(#used == 20)", 1, poisson(1, 20)},
      {"P(#used == 120)", 1, poisson(1, 120)},
      {"P(#used == 0)", 400, exp(-400)},
      {"P(#used == 500)", 1000, poisson(1000, 500)},
      {"P(#used > 40) / P(#used >= 40)", 2, poisson_tail(2, 41) / poisson_tail(2, 40)},
      {"E(20^min(#used, 150))", 1, exp(19)},
      {"reached(#used == 30)", 1, poisson_tail(1, 30)},
      {"moves(#used == 30, #used == 31)", 1, poisson(1, 30)},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    for (int lump = 0; lump < 2; lump++) {
      g_test_message("%s", cases[i].measure);
      g_auto(Answer) answer =
          ask(ARRIVALS, cases[i].measure, (PnTransientRequest){{.lump = lump}, &cases[i].time, 1});
      pn_assert_close(answer.value, cases[i].value, 1e-6);
      g_assert_null(answer.notes[0]);
    }
}

/* Of n parts that fail at rate 1 all have failed with the chance (1 − exp(−t))^n. */
static void test_by_class(void) {
  g_autoptr(GString) net = g_string_new("place down");
  for (int i = 0; i < 12; i++)
    g_string_append_printf(net, "; place up%d tokens=1; timed fail%d in=up%d out=down", i, i, i);
  g_auto(Answer) answer =
      ask(net->str, "P(#down == 12)", (PnTransientRequest){{.lump = TRUE}, (double[]){1e-6}, 1});
  pn_assert_close(answer.value, pow(-expm1(-1e-6), 12), 1e-9);
}

static void test_immediate_firings(void) {
  g_auto(Answer) answer =
      ask_at("place free tokens=30000; place armed tokens=1; timed arrive rate=1e9 in=free "
             "out=used; immediate alarm in=armed guard='#used == 16'",
             "throughput(alarm)", 1e-9);
  pn_assert_close(answer.value, 1e9 * poisson(1, 15), 1e-9);
}

/* Nothing is solved twice for likely events, impossible ones, time 0, or the early points of a curve. */
static void test_no_needless_work(void) {
  g_auto(Answer) plain = ask_at(ARRIVALS, "1", 5);
  const char *const measures[] = {"P(#used == 9)", "P(#used < 0)", "E(#used - 5)"};
  for (guint i = 0; i < G_N_ELEMENTS(measures); i++) {
    g_auto(Answer) answer =
        ask(ARRIVALS, measures[i], (PnTransientRequest){{0}, (double[]){0, 5}, 2, .curves = TRUE});
    g_assert_cmpuint(answer.iterations, ==, plain.iterations);
    g_assert_null(answer.notes[0]);
  }
}

static void test_notes(void) {
  const char *stiff = "place free tokens=5000; place off tokens=1; timed arrive in=free out=used; timed up "
                      "rate=1e9 in=off out=on; timed down rate=1e9 in=on out=off";
  g_auto(Answer) likely = ask_at(stiff, "P(#used == 3)", 2), rare = ask_at(stiff, "P(#used == 40)", 2);
  pn_assert_close(likely.value, poisson(2, 3), 1e-9);
  g_assert_null(likely.notes[0]);
  g_assert_true(g_pattern_match_simple("Measure “m” * off by up to 1e-1?.", rare.notes[0]));
}

/* Both are within 1e-30 of their steady states long before. */
static void test_nearly_settled(void) {
  g_auto(Answer) continuous = ask_at("place alive tokens=1; timed die in=alive; place a tokens=1; timed ab "
                                     "rate=100 in=a out=b; timed ba rate=100 in=b out=a",
                                     "P(#alive == 1)", 200);
  g_auto(Answer) discrete = ask_at(
      "timing discrete; place alive tokens=1; timed die probability=0.1 in=alive", "P(#alive == 1)", 5000);
  pn_assert_close(continuous.value, exp(-200), 1e-9);
  pn_assert_close(discrete.value, pow(0.9, 5000), 1e-9);
  g_assert_null(continuous.notes[0]);
  g_assert_null(discrete.notes[0]);
}

static void test_cancellation(void) {
  const char *net = "place up tokens=3; timed fail servers=infinite in=up";
  const char *const cancelling[] = {"1 - P(#up > 0)", "1 / (1 - P(#up > 0))"};
  for (guint i = 0; i < G_N_ELEMENTS(cancelling); i++) {
    g_auto(Answer) early = ask_at(net, cancelling[i], 1e-7), late = ask_at(net, cancelling[i], 0.01);
    g_assert_nonnull(strstr(early.notes[0], "nearly cancel"));
    g_assert_null(late.notes[0]);
  }
  /* Four digits of 2e-12 are left. */
  g_autoptr(PnStudy) study = pn_test_study("place up tokens=1; timed fail rate=2e-12 in=up out=down;"
                                           "timed mend in=down out=up; measure m value='1 - P(#up > 0)'");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) steady = pn_steady_run(study, &(PnSteadyRequest){0}, job, NULL);
  g_auto(GStrv) notes = pn_job_take_notes(job);
  g_assert_nonnull(strstr(notes[0], "nearly cancel"));
  g_auto(Answer) direct = ask_at(net, "P(#up == 0)", 1e-7);
  pn_assert_close(direct.value, pow(-expm1(-1e-7), 3), 1e-9);
  g_assert_null(direct.notes[0]);
}

/* The level rises only after 25 arrivals. */
static void test_level(void) {
  const char *net = "fluid q; place free tokens=25; timed arrive in=free out=used; timed pump rate=0 "
                    "in=used*25 out=used*25 fill=q*1";
  g_auto(Answer) rare = ask_at(net, "P(level(q) > 0)", 1), likely = ask_at(net, "P(level(q) > 0)", 20);
  g_assert_nonnull(strstr(rare.notes[0], "off by about 1e-18"));
  pn_assert_close(likely.value, poisson_tail(20, 25), 1e-9);
  g_assert_null(likely.notes[0]);
}

PN_TEST_CASES {
  g_test_add_func("/rarity/poisson", test_poisson);
  g_test_add_func("/rarity/by-class", test_by_class);
  g_test_add_func("/rarity/immediate-firings", test_immediate_firings);
  g_test_add_func("/rarity/no-needless-work", test_no_needless_work);
  g_test_add_func("/rarity/notes", test_notes);
  g_test_add_func("/rarity/nearly-settled", test_nearly_settled);
  g_test_add_func("/rarity/cancellation", test_cancellation);
  g_test_add_func("/rarity/level", test_level);
}
