/* Measures that use other measures, and terms in other tools' spelling. */
#include "../support/pn-test.h"
#include "analysis/measures/pn-measure.h"
#include "model/pn-check.h"

#define NET                                                                                                  \
  "param twin value=10; place p; timed t in=p; measure twin value=7; measure length value=E(#p);"            \
  "measure sum value=length+1; measure ping value=pong; measure pong value=ping; measure bad value=1+"

static PnMeasure *read_measure(PnNet *net, const char *text, GError **error) {
  PnElement *measure = pn_net_add(net, PN_KIND_MEASURE, NULL, "m");
  pn_element_set(measure, PN_FIELD_VALUE, text);
  g_autoptr(PnCompiledRef) compiled = pn_test_compile(net);
  return pn_measure_new(net, compiled, measure, error);
}

static void test_values(void) {
  static const struct {
    const char *text;
    guint n_terms;
    double value; /* with the terms at 3 and 4 */
  } cases[] = {{"length / throughput(t)", 2, 0.75},
               {"sum + sum + length", 1, 11},
               {"2 * sum", 1, 8},
               {"twin", 0, 10},
               {"E{#p} - P{#p = 1 or #p = 2}", 2, -1},
               {"E[#p]", 1, 3}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = pn_test_net(NET);
    g_autoptr(PnMeasure) measure = read_measure(net, cases[i].text, NULL);
    g_assert_cmpuint(pn_measure_get_n_terms(measure), ==, cases[i].n_terms);
    g_assert_cmpfloat(pn_measure_combine(measure, (double[]){3, 4}), ==, cases[i].value);
  }
}

static void test_errors(void) {
  const char *const cases[][2] = {{"m + 1", "“m” is defined in terms of itself"},
                                  {"ping", "in terms of itself"},
                                  {"bad", "In the measure “bad”"},
                                  {"E(#p - length)", "“length” is a measure"},
                                  {"reached(#p==1,5)", "whole number"},
                                  {"time_until(#p > 0 && 2 * #p >= 1,0)", "whole number"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = pn_test_net(NET);
    g_autoptr(GError) error = NULL;
    g_assert_null(read_measure(net, cases[i][0], &error));
    pn_assert_error(error, PN_ERROR_INPUT, cases[i][1]);
    g_autoptr(GPtrArray) problems = pn_check_net(net);
    g_assert_nonnull(strstr(((const PnProblem *)problems->pdata[problems->len - 1])->message, cases[i][1]));
  }
}

static void test_limits(void) {
  for (int doubles = 0; doubles <= 1; doubles++) {
    g_autoptr(GString) text = g_string_new("place p; measure m0 value=E(#p)");
    for (int i = 1; i <= 40 - 10 * doubles; i++)
      g_string_append_printf(text, "; measure m%d value=m%d*m%d", i, i - 1, doubles ? i - 1 : 0);
    g_autoptr(PnNet) net = pn_test_net(text->str);
    g_autoptr(GError) error = NULL;
    g_assert_null(read_measure(net, doubles ? "m30" : "m40", &error));
    pn_assert_error(error, PN_ERROR_INPUT, doubles ? "100000 parts" : "32 deep");
  }
}

static void test_rename(void) {
  g_autoptr(PnNet) net = pn_test_net(NET "; measure user value=twin");
  pn_net_rename(net, pn_net_find(net, PN_KIND_MEASURE, "length"), "queue length");
  pn_net_rename(net, pn_net_find(net, PN_KIND_MEASURE, "twin"), "other");
  g_assert_cmpstr(pn_element_get(pn_net_find(net, PN_KIND_MEASURE, "sum"), PN_FIELD_VALUE), ==,
                  "\"queue length\"+1");
  g_assert_cmpstr(pn_element_get(pn_net_find(net, PN_KIND_MEASURE, "user"), PN_FIELD_VALUE), ==, "twin");
}

PN_TEST_CASES {
  g_test_add_func("/measure-names/values", test_values);
  g_test_add_func("/measure-names/errors", test_errors);
  g_test_add_func("/measure-names/limits", test_limits);
  g_test_add_func("/measure-names/rename", test_rename);
}
