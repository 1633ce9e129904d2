#include "render/plot/pn-axis.h"
#include "support/pn-test.h"

static char *list_ticks(double least, double most, gboolean logarithmic, gboolean whole) {
  PnAxis axis = {.from = 0, .to = 300, .logarithmic = logarithmic, .whole = whole};
  pn_axis_set_range(&axis, least, most);
  pn_axis_round(&axis, 50);
  g_autoptr(GArray) ticks = pn_axis_get_ticks(&axis, 50);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < ticks->len; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? " " : "", g_array_index(ticks, PnTick, i).text);
  return g_string_free(text, FALSE);
}

static void test_texts(void) {
  static const struct {
    double least, most;
    gboolean logarithmic, whole;
    const char *ticks;
  } cases[] = {
      {0, 0.97, FALSE, FALSE, "0 0.2 0.4 0.6 0.8 1.0"},
      {0, 0.1 + 0.2, FALSE, FALSE, "0 0.05 0.10 0.15 0.20 0.25 0.30"},
      {-3, 7, FALSE, FALSE, "−4 −2 0 2 4 6 8"},
      {0, 2, FALSE, TRUE, "0 1 2"},
      {1000.1, 1000.4, FALSE, FALSE, "1000.10 1000.15 1000.20 1000.25 1000.30 1000.35 1000.40"},
      {0, 4e-9, FALSE, FALSE, "0 1×10⁻⁹ 2×10⁻⁹ 3×10⁻⁹ 4×10⁻⁹"},
      {0, 0, FALSE, FALSE, "0 0.2 0.4 0.6 0.8 1.0"},
      {2, 2, FALSE, FALSE, "1.0 1.5 2.0 2.5 3.0"},
      {0.002, 7, TRUE, FALSE, "0.001 0.01 0.1 1 10"},
      {1e-15, 1, TRUE, FALSE, "10⁻¹⁵ 10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 1"},
      {0.3, 0.5, TRUE, FALSE, "0.30 0.35 0.40 0.45 0.50"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *ticks = list_ticks(cases[i].least, cases[i].most, cases[i].logarithmic, cases[i].whole);
    g_assert_cmpstr(ticks, ==, cases[i].ticks);
  }
}

/* Whatever the range, there are a few ticks, within it and with texts that differ. */
static void test_random_ranges(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  for (guint round = 0; round < 20000; round++) {
    PnAxis axis = {.from = 0, .to = g_rand_int_range(rand, 20, 900), .logarithmic = round % 3 == 0};
    double size = pow(10, g_rand_double_range(rand, -290, 280));
    double least = axis.logarithmic ? size : size * g_rand_double_range(rand, -1, 1);
    pn_axis_set_range(&axis, least, least + size * pow(10, g_rand_double_range(rand, -17, 17)));
    if (round % 2 == 0)
      pn_axis_round(&axis, 40);
    g_autoptr(GArray) ticks = pn_axis_get_ticks(&axis, 40);
    g_assert_cmpuint(ticks->len, >=, 2);
    g_assert_cmpuint(ticks->len, <=, axis.to / 40 + 5);
    for (guint i = 0; i < ticks->len; i++) {
      const PnTick *tick = &g_array_index(ticks, PnTick, i);
      double position = pn_axis_get_position(&axis, tick->value);
      g_assert_cmpfloat(position, >, -1);
      g_assert_cmpfloat(position, <, axis.to + 1);
      if (i > 0)
        g_assert_cmpstr(tick->text, !=, tick[-1].text);
    }
  }
}

PN_TEST_CASES {
  g_test_add_func("/axis/texts", test_texts);
  g_test_add_func("/axis/random-ranges", test_random_ranges);
}
