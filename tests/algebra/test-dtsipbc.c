#include "pn-terms.h"

#define DTSI PN_ALGEBRA_DTSIPBC
#define ATOMS "A = ({a}, 1/2). B = ({b}, 1/2). C = ({c}, 1/2). D = ({d}, 1/2). "

static void test_gluing(void) {
  assert_net(DTSI, ATOMS "main (A || B); (C || D).", "(a>c) (a>d) (b>c) (b>d) (c>) (d>) *(>a) *(>b)", NULL);
  assert_net(DTSI, ATOMS "main (A || B) [] C.", "(a,c>) (b,c>) *(>a,c) *(>b,c)", NULL);
  assert_net(DTSI, ATOMS "main [A * B * C].", "(a,b>b,c) (c>) *(>a)", NULL);
  assert_net(DTSI, ATOMS "main [A * B; (C || D) * Stop].", "(>) (a,c>b) (a,d>b) (b>c) (b>d) *(>a)", NULL);
  assert_net(DTSI, ATOMS "main A; A.", "(a>) (a>a) *(>a)", "a:1/2 a:1/2");
}

static void test_regularity(void) {
  static const char *const refused[] = {"A || B",
                                        "(A || B); C",
                                        "C [] (A || B)",
                                        "(A || B) rs a",
                                        "[A || B * C * D]",
                                        "((A || B)[a -> x] sy x; C) [] D",
                                        "P"};
  static const char *const allowed[] = {"C; (A || B)", "[A * B * C || D]", "C; P [] D; P"};
  for (guint i = 0; i < G_N_ELEMENTS(refused) + G_N_ELEMENTS(allowed); i++) {
    gboolean regular = i >= G_N_ELEMENTS(refused);
    g_autofree char *text = g_strdup_printf(ATOMS "P = A || B. main [P * %s * P].",
                                            regular ? allowed[i - G_N_ELEMENTS(refused)] : refused[i]);
    g_autoptr(GError) error = NULL;
    g_autoptr(PnNet) net = pn_algebra_compile(text, DTSI, NULL, NULL, NULL, &error);
    if (regular)
      g_assert_no_error(error);
    else
      pn_assert_error(error, PN_ERROR_INPUT, "silent");
  }
}

static void test_relabelling(void) {
  assert_net(DTSI, "main ({a, ^a, ^b, c}, 1/2)[a -> b, b -> a].", NULL, "b|c|^a|^b:1/2");
  assert_net(DTSI, "main ({a, ^b}, 1/2)[^a -> x, b -> ^y][z -> x].", NULL, "y|^x:1/2");
  assert_net(DTSI, ATOMS "main A[a -> b] || B.", NULL, "b:1/2 b:1/2");
  assert_net(DTSI, ATOMS "main (A || B rs b)[a -> b].", NULL, "b:1/2");
}

static void test_synchronisation(void) {
  assert_net(DTSI, "main (({a, b}, 1/2) || ({^a}, 1/3)) sy a.", NULL, "^a:1/3 a|b:1/2 b:1/6");
  assert_net(DTSI, "main (({a}, 2) || ({^a}, 3) || ({^a}, 1/2)) sy a rs a.", NULL, "tau:w5");
  assert_net(DTSI, "main ({a, ^a}, 1/2) sy a.", NULL, "a|^a:1/2");
  assert_net(DTSI, "main (({a, a}, 1/2) || ({^a}, 1/3) || ({^a}, 1/5)) sy a sy a rs a.", NULL, "tau:1/30");
  /* The same two activities meet on a and on b, with different labels. */
  assert_net(DTSI, "main (({a, b}, 1/2) || ({^a, ^b}, 1/2)) sy a sy b.", NULL,
             "^a|^b:1/2 a|^a:1/4 a|b:1/2 b|^b:1/4");
  /* Rivals add their arcs, and so can never fire together. */
  assert_net(DTSI, "main (({a}, 1/2) [] ({^a}, 1/2)) sy a rs a.", "(tau,tau>) *(>tau,tau)", "tau:1/4");
}

static void test_parameters(void) {
  g_autoptr(PnNet) net = compile(
      DTSI, "param p = 1/2. param l = 2. measure m = P(dead).\n"
            "main (({a, x, x}, 1 - p) || ({^x}, p^2) || ({^x}, 1/3)\n"
            "  || ({b, y, y}, weight l - 1) || ({^y}, weight l - 1) || ({^y}, 4)) sy x sy y rs x rs y.");
  g_assert_cmpint(pn_net_get_timing(net), ==, PN_TIMING_DISCRETE);
  g_assert_cmpstr(pn_element_get(pn_net_find(net, PN_KIND_MEASURE, "m"), PN_FIELD_VALUE), ==, "P(dead)");
  g_autofree char *before = describe_transitions(net);
  g_assert_cmpstr(before, ==, "a:1/24 b:w6");
  g_assert_true(pn_net_set_parameter(net, "p", "1/4", NULL) && pn_net_set_parameter(net, "l", "5", NULL));
  g_autofree char *after = describe_transitions(net);
  g_assert_cmpstr(after, ==, "a:1/64 b:w12");
}

/* A measure finds a transition or an action by its name, so no name may stand for two things. */
static void test_names(void) {
  g_autoptr(PnNet) source =
      compile(DTSI, "main ({p1}, 1/2); ({a}, 1/2); ({a, b}, 1/2); ({a_1}, 1/2); ({}, 1/2); ({^c}, 1/2).");
  g_autoptr(PnCompiledRef) net = pn_test_compile(source);
  const char *const names[] = {"p1", "a_2", "a_3", "a_1", "tau_1", "c_1"};
  for (guint t = 0; t < G_N_ELEMENTS(names); t++)
    g_assert_cmpstr(net->transitions[t].name, ==, names[t]);
  g_assert_cmpstr(net->places[0].name, ==, "p2");
}

PN_TEST_CASES {
  g_test_add_func("/dtsipbc/gluing", test_gluing);
  g_test_add_func("/dtsipbc/regularity", test_regularity);
  g_test_add_func("/dtsipbc/relabelling", test_relabelling);
  g_test_add_func("/dtsipbc/synchronisation", test_synchronisation);
  g_test_add_func("/dtsipbc/parameters", test_parameters);
  g_test_add_func("/dtsipbc/names", test_names);
}
