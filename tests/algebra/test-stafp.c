#include "pn-terms.h"

#define STAFP PN_ALGEBRA_STAFP0

static char *stratify(const char *text) {
  g_autoptr(GError) error = NULL;
  char *stratified = pn_algebra_stratify(text, NULL, NULL, &error);
  g_assert_no_error(error);
  return stratified;
}

static void test_nets(void) {
  assert_same_net(STAFP, "main ((a,1/2);(b,1)) || ((a,1/2);(c,1)).", "main (a,1/4);((b,1)||(c,1)).");
  assert_net(STAFP, "main (a, 1/2) || (a, 1/3) || (a, 1).", "(a>) *(>a)", "a:1/6");
  assert_net(STAFP, "main (a, 1); (b, 1) || (b, 1); (a, 1).", "(a>) (a>b) (b>) (b>a) *(>a) *(>b)", NULL);
  assert_net(STAFP, "main ((a, 1) || (a, 1)) [] (b, 1) || (b, 1) [] (a, 1).", "(a,b>) *(>a,b)", NULL);
  assert_net(STAFP, "main ((a, 1) [] ((b, 1) || (c, 1))); (d, 1).", "(a,b>d) (a,c>d) (d>) *(>a,b) *(>a,c)",
             NULL);
  assert_net(STAFP, "param p = 1/2. A = (a, 1 - p). main A || A || (a, p).", NULL, "a:1/8");
  g_autoptr(PnNet) net = compile(STAFP, "main (a, 1).");
  g_assert_cmpint(pn_net_get_timing(net), ==, PN_TIMING_DISCRETE_WEIGHTED);
}

static void test_stratified_text(void) {
  g_autofree char *text = stratify("// Kept.\nparam p = 0,5.\nBoth = (b, 1/3) ∥ (\"c d\", p).\n"
                                   "main ((a, p) ∇ Both); (e, 1/5).\nmeasure m = P(dead).\n");
  g_assert_cmpstr(text, ==,
                  "// Kept.\nparam p = 0,5.\n"
                  "main (((a, p) [] (b, 1/3)); (e, 1/5))\n"
                  "  || (((a, 1) [] (\"c d\", p)); (e, 1)).\nmeasure m = P(dead).\n");
}

/* A formula over the actions from `first` up to `end`. */
static void grow(GString *text, GRand *rand, int first, int end, int depth) {
  int kind = depth == 0 ? 0 : g_rand_int_range(rand, 1, 4);
  if (kind == 0 || (kind < 3 && end - first < 2)) {
    g_string_append_printf(text, "(%c, 1/%d)", 'a' + g_rand_int_range(rand, first, end),
                           g_rand_int_range(rand, 1, 5));
    return;
  }
  int split = kind == 3 ? 0 : g_rand_int_range(rand, first + 1, end);
  grow(g_string_append_c(text, '('), rand, first, kind == 3 ? end : split, depth - 1);
  g_string_append(text, kind == 1 ? "; " : kind == 2 ? " [] " : " || ");
  grow(text, rand, kind == 3 ? first : split, end, depth - 1);
  g_string_append_c(text, ')');
}

static guint count_parts(const char *text) {
  guint depth = 0, n_parts = 1;
  for (const char *at = text; *at != '\0'; at++) {
    depth += (*at == '(') - (*at == ')');
    if (g_str_has_prefix(at, "||")) {
      g_assert_cmpuint(depth, ==, 0);
      n_parts++;
    }
  }
  return n_parts;
}

static void test_stratified_nets(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  guint most_parts = 0;
  for (int i = 0; i < 200; i++) {
    g_autoptr(GString) text = g_string_new("main ");
    grow(text, rand, 0, 10, g_rand_int_range(rand, 1, 5));
    g_autofree char *once = stratify(g_string_append_c(text, '.')->str), *twice = stratify(once);
    most_parts = MAX(most_parts, count_parts(once));
    assert_same_net(STAFP, text->str, once);
    g_assert_cmpstr(twice, ==, once);
  }
  g_assert_cmpuint(most_parts, >, 16);
}

/* Measures name places, so stratifying must not renumber them. */
static void test_place_names(void) {
  const char *text = "main ((z, 1) || (b, 1)); (y, 1); ((c, 1) || (a, 1)).";
  g_autofree char *stratified = stratify(text);
  g_autoptr(PnNet) one = compile(STAFP, text), other = compile(STAFP, stratified);
  g_autoptr(PnCompiledRef) before = pn_test_compile(one), after = pn_test_compile(other);
  for (guint p = 0; p < 2 * before->n_places; p++) {
    g_autofree char *want = describe_side(before, p / 2, p % 2), *got = describe_side(after, p / 2, p % 2);
    g_assert_cmpstr(got, ==, want);
  }
}

PN_TEST_CASES {
  g_test_add_func("/stafp/nets", test_nets);
  g_test_add_func("/stafp/stratified-text", test_stratified_text);
  g_test_add_func("/stafp/stratified-nets", test_stratified_nets);
  g_test_add_func("/stafp/place-names", test_place_names);
}
