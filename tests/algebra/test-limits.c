/* Every kind of blow-up ends at its limit, and what is merely long still compiles. */
#include "pn-terms.h"

#define DTSI PN_ALGEBRA_DTSIPBC
#define STAFP PN_ALGEBRA_STAFP0

/* In `middle`, @ stands for the number of the repetition and $ for the one before. */
static char *repeat(const char *head, const char *middle, guint n, const char *tail) {
  GString *text = g_string_new(head);
  for (guint i = 1; i <= n; i++)
    for (const char *at = middle; *at != '\0'; at++)
      if (*at == '@' || *at == '$')
        g_string_append_printf(text, "%u", i - (*at == '$'));
      else
        g_string_append_c(text, *at);
  return g_string_free(g_string_append(text, tail), FALSE);
}

/* Takes the text. */
static void assert_refused(PnAlgebra algebra, char *text, const char *words) {
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_algebra_compile(text, algebra, NULL, NULL, NULL, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, words);
  g_free(text);
}

static void assert_places(PnAlgebra algebra, char *text, guint n_places) {
  g_autoptr(PnNet) net = compile(algebra, text);
  g_assert_cmpuint(pn_net_count(net, PN_KIND_PLACE), ==, n_places);
  g_free(text);
}

static void test_gluing(void) {
  assert_refused(DTSI, repeat("P = Stop || Stop. main P", " [] P", 2000, "."), "too many places");
  assert_refused(STAFP, repeat("main (x, 1)", " [] ((a@, 1) || (b@, 1))", 40, "."), "too many places");
  assert_refused(DTSI, repeat("P = Stop", " || Stop", 400, ". main P; P."), "too many places");
  assert_refused(DTSI, repeat("A = ({a}, 1/2). main A", " [] (A || A)", 15, "."), "too many arcs");
}

static void test_synchronisation(void) {
  assert_refused(DTSI, repeat("A = ({a, ^a}, 1/2). main (A", " || A", 40, ") sy a."), "too many transitions");
  assert_refused(DTSI, repeat("A = ({a}, 2) || ({^a}, 2). main (A", " || A", 500, ") sy a."),
                 "too many transitions");
  /* No pair fits, so nothing is made: only the work can be limited. */
  assert_refused(DTSI, repeat("A = ({a}, 2) || ({^a}, 1/2). main (A", " || A", 20000, ") sy a."), "steps");
}

static void test_doubling(void) {
  assert_refused(DTSI, repeat("A0 = Stop.", "A@ = A$; A$.", 200, "main A200."), "too many activities");
  assert_refused(STAFP, repeat("A0 = (a, 1).", "A@ = A$ || A$.", 64, "main A64."), "too many activities");
  assert_places(DTSI, repeat("A0 = Stop.", "A@ = A$; A$.", 200, "main A3."), 9);
}

static void test_depth(void) {
  assert_refused(DTSI, repeat("main ", "(", 200000, ""), "too deep");
  assert_refused(DTSI, repeat("main ", "[", 200000, ""), "too deep");
  assert_refused(DTSI, repeat("A0 = Stop.", "A@ = A$.", 5000, "main A5000."), "too deep");
  assert_refused(DTSI, repeat("main A0.", "A$ = A@.", 5000, "A5000 = Stop."), "too deep");
  g_autofree char *opening = repeat("main ", "(", 1900, "Stop");
  assert_places(DTSI, repeat(opening, "; Stop)", 1900, "."), 1902);
}

static void test_length(void) {
  assert_refused(DTSI, g_strnfill((16u << 20) + 1, ' '), "too long");
  assert_refused(DTSI, repeat("param p = 1", " + 1", 20000, "."), "too long");
  assert_places(DTSI, repeat("main ({a}, 1/2)", "; ({a@}, 1/2)", 5000, "."), 5002);
  assert_places(DTSI, repeat("main ({a}, 1/2)", " [] ({a@}, 1/2)", 5000, "."), 2);
  assert_places(DTSI, repeat("main ({a}, 1/2)", " sy a@ rs a@", 5000, "."), 2);
}

static void test_stratifying(void) {
  g_autofree char *text = repeat("main (x, 1)", "; ((a@, 1) || (b@, 1))", 60, ".");
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_algebra_stratify(text, NULL, NULL, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "stratified form");
  assert_places(STAFP, g_steal_pointer(&text), 1 + 2 + 59 * 4 + 2);
}

static void test_cancel(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancellable);
  g_assert_null(pn_algebra_compile("main Stop.", DTSI, NULL, NULL, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

PN_TEST_CASES {
  g_test_add_func("/limits/gluing", test_gluing);
  g_test_add_func("/limits/synchronisation", test_synchronisation);
  g_test_add_func("/limits/doubling", test_doubling);
  g_test_add_func("/limits/depth", test_depth);
  g_test_add_func("/limits/length", test_length);
  g_test_add_func("/limits/stratifying", test_stratifying);
  g_test_add_func("/limits/cancel", test_cancel);
}
