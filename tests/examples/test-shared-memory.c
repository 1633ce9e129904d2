/* The tables of Tarasyuk, Macià and Valero for their shared memory system, in their numbering of the states.
 */
#include "pn-answer.h"

#define STATES                                                                                               \
  "--measure 's1=P(enabled(a))' --measure 's2=P(enabled(r1) && enabled(r2))' "                               \
  "--measure 's3=P(enabled(d1) && !enabled(d2))' --measure 's4=P(enabled(d2) && !enabled(d1))' "             \
  "--measure 's5=P(enabled(m1) && enabled(r2))' --measure 's6=P(enabled(d1) && enabled(d2))' "               \
  "--measure 's7=P(enabled(m2) && enabled(r1))' --measure 's8=P(enabled(m1) && !enabled(r2))' "              \
  "--measure 's9=P(enabled(m2) && !enabled(r1))'"

static JsonNode *get_state(JsonObject *answer, guint state) {
  const char name[] = {'s', (char)('0' + state), '\0'};
  return json_object_get_member(json_object_get_object_member(answer, "measures"), name);
}

static void assert_steady(const char *chain, const char *const want[9]) {
  g_autoptr(JsonObject) answer = ask("steady shared-memory.dtsi --exact --chain %s " STATES, chain);
  for (guint state = 1; state <= 9; state++)
    g_assert_cmpstr(json_node_get_string(get_state(answer, state)), ==, want[state - 1]);
}

static void test_steady(void) {
  g_autoptr(JsonObject) graph = ask("graph shared-memory.dtsi");
  g_assert_cmpint(json_object_get_int_member(graph, "states"), ==, 9);
  g_assert_cmpint(json_object_get_int_member(graph, "vanishing"), ==, 3);
  assert_steady("time", (const char *[]){"0", "1/17", "0", "0", "3/17", "0", "3/17", "5/17", "5/17"});
  assert_steady("embedded",
                (const char *[]){"0", "3/44", "15/88", "15/88", "15/88", "1/44", "15/88", "5/44", "5/44"});
}

/* Table 4, printed to four places. */
static void test_embedded_transient(void) {
  static const double rows[6][11] = {
      {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
      {0, 1, 0, 0, 0.1333, 0, 0.0933, 0.0978, 0.0187, 0.0969, 0.0754},
      {0, 0, 0.3333, 0, 0.2333, 0.2444, 0.0467, 0.2422, 0.1886, 0.0982, 0.2316},
      {0, 0, 0, 0.3333, 0, 0.2333, 0.2444, 0.0467, 0.2422, 0.1886, 0.0982},
      {0, 0, 0.3333, 0, 0, 0.0444, 0, 0.0311, 0.0326, 0.0062, 0.0323},
      {0, 0, 0, 0.1667, 0.2000, 0, 0.1622, 0.1467, 0.0436, 0.1616, 0.1163},
  };
  /* The processors are alike, so the table leaves out states 4, 7 and 9. */
  static const guint row_of[9] = {0, 1, 2, 2, 3, 4, 3, 5, 5};
  g_autoptr(JsonObject) answer =
      ask("transient shared-memory.dtsi --chain embedded --at 0,1,2,3,4,5,6,7,8,9,10 " STATES);
  JsonArray *points = json_object_get_array_member(answer, "points");
  for (guint k = 0; k <= 10; k++)
    for (guint state = 1; state <= 9; state++)
      g_assert_cmpfloat_with_epsilon(
          json_node_get_double(get_state(json_array_get_object_element(points, k), state)),
          rows[row_of[state - 1]][k], 0.5e-4);
}

/* Both processors are idle with probability ρ²(1 − ρ) / (2 + ρ − ρ² − ρ³). */
static void test_parameter(void) {
  for (int i = 0; i < 2; i++) {
    g_autoptr(JsonObject) answer =
        ask("steady shared-memory%s.dtsi --exact --set rho=1/3", i ? "-abstract" : "");
    g_assert_cmpstr(json_object_get_string_member(json_object_get_object_member(answer, "measures"), "free"),
                    ==, "2/59");
  }
}

PN_TEST_CASES {
  g_test_add_func("/shared-memory/steady", test_steady);
  g_test_add_func("/shared-memory/embedded-transient", test_embedded_transient);
  g_test_add_func("/shared-memory/parameter", test_parameter);
}
