/* Lists and ranges of numbers, and options that are repeated. */
#include "../support/pn-test.h"
#include "analysis/pn-number-list.h"

static void test_values(void) {
  const char *const cases[][2] = {
      {"1,5", "1 5"},
      {" 1/3 ; min(2, 3), -1", "1/3 2 -1"},
      {"1:0:4", "1 2/3 1/3 0"},
      {"7, 0:1:3, 2:2:1", "7 0 0.5 1 2"},
      {"1e-8:1e-2:4:log", "1e-08 1e-06 0.0001 0.01"},
      {"64 : 1 : 7 : log", "64 32 16 8 4 2 1"},
      {"1/3:3:3:log", "1/3 1 3"},
      {"1e-300:1e300:3:log", "1e-300 1 1e+300"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNumberList) list = pn_number_list_parse(cases[i][0], NULL, 10, "", NULL);
    g_autoptr(GString) got = g_string_new(NULL);
    for (guint k = 0; k < list->n; k++) {
      g_autofree char *text = list->values[k] > 1e99 ? pn_double_to_text(list->values[k], 0)
                                                     : pn_rational_to_text(&list->exact[k]);
      g_string_append_printf(got, "%s%s", k > 0 ? " " : "", text);
    }
    g_assert_cmpstr(got->str, ==, cases[i][1]);
    g_assert_cmpint(list->logarithmic, ==, strstr(cases[i][0], "log") != NULL);
  }
}

static void test_refusals(void) {
  const char *const cases[][2] = {
      {"", "--at: A number is missing"},
      {"1,,2", "missing"},
      {"1,soon", "“soon”"},
      {"1:2", "“1:2”"},
      {"1:2:0", "COUNT"},
      {"1:2:2.5", "COUNT"},
      {"1:2:3:lin", "“1:2:3:lin”"},
      {"1:2:1", "two points"},
      {"0:1:3:log", "positive"},
      {"1e400", "too large"},
      {"(1,2,3", "(1,2,3"},
      {"1:2:6,1:2:5", "at most 10"},
      {"1:2:1e30", "at most 10"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(pn_number_list_parse(cases[i][0], NULL, 10, "--at", &error));
    pn_assert_error(error, strstr(cases[i][1], "at most") ? PN_ERROR_LIMIT : PN_ERROR_INPUT, cases[i][1]);
  }
}

static char *ask(const char *command, const char *options, int status) {
  g_autofree char *script =
      g_strdup_printf("penstock-cli %s \"$PN_SOURCE_DIR/data/examples/documents.pnml\" %s", command, options);
  char *output = NULL;
  int got = pn_test_run_shell(pn_test_scratch_folder(), script, &output);
  g_test_message("%s\n%s", script, output);
  g_assert_cmpint(got, ==, status);
  return output;
}

static void test_repeated_lists(void) {
  const char *const cases[][3] = {
      {"transient", "--at 3 --at 0:1:3", "--at 3,0,0.5,1"},
      {"simulate", "--runs 9 --seed 1 --at 1 --at 2:8:3:log", "--runs 9 --seed 1 --at 1,2,4,8"},
      {"fluid", "--levels 1 --levels 2:3:2 --quantiles .5 --quantiles .9",
       "--levels 1,2,3 --quantiles .5,.9"},
      {"fluid", "--tails .1 --tails 1e-2:1e-6:3:log --overflows .1 --overflows .01",
       "--tails .1,1e-2,1e-4,1e-6 --overflows .1,.01"},
      {"check", "'<tx><gr>true' --logic hml-flt --sojourn 1/3 --sojourn 1/2:1/3:2 --flow 3:2:2 --flow 1",
       "'<tx><gr>true' --logic hml-flt --sojourn 1/3,1/2,1/3 --flow 3,2,1"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *repeated = ask(cases[i][0], cases[i][1], 0), *plain = ask(cases[i][0], cases[i][2], 0);
    g_assert_cmpstr(repeated, ==, plain);
  }
}

static void test_repeated_values(void) {
  const struct {
    const char *command, *options, *words;
    int status;
  } cases[] = {
      {"fluid", "--at 1 --at 2", "--at 1 is overridden by 2.", 0},
      {"fluid", "--at 1,5", "--at takes one number", 2},
      {"simulate", "--until 1 --seed 1 --seed=2", "--seed 1 is overridden by 2.", 0},
      {"steady", "-o a.csv --output b.csv", "--output a.csv is overridden by b.csv.", 0},
      {"steady", "--threads 1 --threads 1", "Method", 0},
      {"steady", "--measure m=1 --measure mm=3 --measure m=2", "--measure m=1 is overridden by m=2", 0},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *output = ask(cases[i].command, cases[i].options, cases[i].status);
    g_assert_nonnull(strstr(output, cases[i].words));
  }
}

PN_TEST_CASES {
  g_test_add_func("/lists/values", test_values);
  g_test_add_func("/lists/refusals", test_refusals);
  g_test_add_func("/lists/repeated-lists", test_repeated_lists);
  g_test_add_func("/lists/repeated-values", test_repeated_values);
}
