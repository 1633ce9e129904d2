/* A probability near 1 is never shown as 1, and a sure one never as nines. */
#include "pn-ask.h"

static void test_display(void) {
  const struct {
    double value;
    int digits;
    const char *text;
  } cases[] = {
      {0.9999999879, 6, "0.9999999879"},
      {0.9999999879, 3, "0.999999988"},
      {0.99999937, 6, "0.99999937"},
      {0.9996, 3, "0.9996"},
      {0.95238, 3, "0.952"},
      {0.987654321, 6, "0.987654"},
      {1 - 2.0007e-12, 10, "0.999999999998"},
      {1 - 3e-14, 6, "0.99999999999997"},
      {1 - 1e-16, 10, "1"},
      {1 - 8e-16, 6, "1"},
      {1 + 4e-16, 10, "1"},
      {1 - 1e-16, 0, "0.9999999999999999"},
      {1.21e-300, 3, "1.21e-300"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = pn_double_to_display(cases[i].value, cases[i].digits);
    g_assert_cmpstr(text, ==, cases[i].text);
  }
}

static void test_sure_condition(void) {
  const char *net = "place off tokens=200; timed up rate=0.4 servers=infinite in=off out=on; timed down "
                    "servers=infinite in=on out=off";
  for (int k = 0; STEADY + 1.5 * k < 8; k++) {
    double time = STEADY + 1.5 * k;
    g_autoptr(PnResult) result = ask_measure(net, "P(#on + #off == 200)", (PnChainOptions){0}, time, NULL);
    g_assert_cmpfloat(read_number(get_node(result, "measures", "m")), ==, 1);
  }
}

/* The visible chain loses the mass of the dead marking, where the condition holds too. */
static void test_lost_mass(void) {
  const char *net =
      "timing discrete-weighted; place p tokens=1; timed stay label=a probability=1/2 in=p out=p;"
      "timed leave label=tau probability=1e-6 in=p";
  g_autoptr(PnResult) exact =
      ask_measure(net, "P(#p < 2)", (PnChainOptions){PN_CHAIN_VISIBLE, TRUE}, 1, NULL);
  g_autoptr(PnResult) rounded = ask_measure(net, "P(#p < 2)", (PnChainOptions){PN_CHAIN_VISIBLE}, 1, NULL);
  double want = read_number(get_node(exact, "measures", "m"));
  g_assert_true(want > 0.999 && want < 1);
  pn_assert_close(read_number(get_node(rounded, "measures", "m")), want, 1e-15);
}

static void test_command_line(void) {
  g_autofree char *output = NULL;
  const char *script =
      "ask() { penstock-cli steady \"$PN_SOURCE_DIR/data/examples/on-off.pnml\" --measure 'a=1 - 2e-12 * "
      "P(1)' \"$@\"; };"
      "ask --table measures | grep -c ' 0.999999999998 '; ask --table measures -o a.tex > /dev/null;"
      "grep -c '[$]0.999999999998[$]' a.tex";
  pn_test_run_shell(pn_test_scratch_folder(), script, &output);
  g_assert_cmpstr(output, ==, "1\n1\n");
}

PN_TEST_CASES {
  g_test_add_func("/nines/display", test_display);
  g_test_add_func("/nines/sure-condition", test_sure_condition);
  g_test_add_func("/nines/lost-mass", test_lost_mass);
  g_test_add_func("/nines/command-line", test_command_line);
}
