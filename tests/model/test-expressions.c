#include "../support/pn-test.h"

#define NET                                                                                                  \
  "param half value=1/2; param n value='4*half'; param not value=4; param order value=2; fluid q; place p; " \
  "place 'waiting room'"

static const gint32 tokens[] = {3, 5};

static PnProgram *compile(const char *text, GError **error) {
  g_autoptr(PnNet) net = pn_test_net(NET);
  g_autoptr(PnScope) scope = pn_scope_new(net);
  return pn_program_parse(text, scope, error);
}

static void test_values(void) {
  static const char *const cases[][2] = {
      {"0.1 + 0.2 == 0.3", "1"},
      {"1/3 + 1/6", "1/2"},
      {"2 + 3 * 4 ^ 2", "50"},
      {"-2 ^ 2", "-4"},
      {"2 ^ -2", "1/4"},
      {"2 ^ 3 ^ 2", "512"},
      {"10 - 3 - 2", "5"},
      {"12 / 3 / 2", "2"},
      {"n * #p + #\"waiting room\"", "11"},
      {"if(#p > 3, 1/0, 7)", "7"},
      {"#p == 0 && 1/0 > 0", "0"},
      {"!false || 1/0", "1"},
      {"min(#p, 2, 9) + max(half, 1/3)", "5/2"},
      {"floor(-#p/2) + ceil(#p/2) + abs(-half)", "1/2"},
      {"sqrt(#p + 1) + exp(0) + log(1) + 9 ^ half", "6"},
      {"#p ^ 50 - 3 ^ 50 + 1e-30", "1/1000000000000000000000000000000"},
      {"0,5 * #p", "3/2"},
      {"#p = 3 and #p <> 4", "1"},
      {"#p = 2 OR not #p > 3", "1"},
      {"not #p = 2 and not(true)", "0"},
      {"not - order", "2"},
      {"#p / 2 == 1,5 && 0,5 * #p > 1 && half * #p < 1,6", "1"},
      {"1 + #p + 2 + #p + 3 + #p + 4", "19"},
      {"#p > 0 && #p > 1 && #p > 5 && 1/0 && #p > 2", "0"},
      {"1 / (#p - 3)", NULL},
      {"log(0)", NULL},
      {"sqrt(-#p)", NULL},
      {"9 ^ 9 ^ 9 ^ 9", NULL},
      {"(-1) ^ (1e20 + 1)", "-1"},
      {"(-1) ^ 1e20 + 0 ^ 1e20 + sqrt(0)", "1"},
      {"(-8) ^ (1/3)", NULL},
      {"sqrt(1e-400)", NULL},
      {"1+1e+1-2E-1+1,5e1", "129/5"},
  };
  g_auto(PnRational) value;
  mpq_init(&value);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PnProgram) program = compile(cases[i][0], &error);
    g_assert_no_error(error);
    gboolean defined = pn_program_run_exact(program, tokens, NULL, &value);
    g_autofree char *fraction = defined ? pn_rational_to_fraction(&value) : NULL;
    g_assert_cmpstr(fraction, ==, cases[i][1]);
    double rounded = pn_program_run(program, tokens);
    g_assert_true(defined ? rounded == pn_rational_to_double(&value) : isnan(rounded));
  }
}

/* Rounding the operand first would cost each of these at least seven digits. */
static void test_operands_near_one(void) {
  static const struct {
    const char *text;
    double value;
  } cases[] = {{"(1 - 1e-20) ^ 1e20", 1 / G_E},
               {"(1 + 1e-400) ^ 1e400", G_E},
               {"(1 - 1e-9) ^ (1e9 + half)", (1 - 1e-9) / G_E},
               {"(-1 - 1e-20) ^ -(1e20 + #p)", -1 / G_E},
               {"log(1 - 1e-10) * 1e10", -1 - 5e-11},
               {"log(1 + #p * 1e-30) * 1e30", 3}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnProgram) program = compile(cases[i].text, NULL);
    pn_assert_close(pn_program_run(program, tokens), cases[i].value, 1e-14);
  }
}

static void test_errors(void) {
  g_autofree char *deep = g_strnfill(100000, '(');
  const char *const cases[][2] = {{"1 + ", "5"},
                                  {"2 * (3", "7"},
                                  {"rho", "“rho”"},
                                  {"#nowhere", "nowhere"},
                                  {"#p ** 2", "Write ^"},
                                  {"#p =< 2", "<="},
                                  {"#p => 2", ">="},
                                  {"(#p > 0 & #p < 2)", "&&"},
                                  {"#p ? 1 : 2", "if("},
                                  {"X{t}", "throughput(t)"},
                                  {"#p == 1,5", "whole number"},
                                  {"1,5 < #p - n", "whole number"},
                                  {"#p + 1 >= n * 2,0 && true", "whole number"},
                                  {"if(1, (floor(#p / 2) = 1,5), 0)", "whole number"},
                                  {"p + 1", "Put #"},
                                  {"level(q)", "measure"},
                                  {"abs(1, 2)", "abs"},
                                  {"frob(1)", "“frob”"},
                                  {deep, "200"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(compile(cases[i][0], &error));
    pn_assert_error(error, PN_ERROR_INPUT, cases[i][1]);
  }
}

static void append_random(GString *text, GRand *rand, int depth) {
  static const char *const leaves[] = {"#p", "#\"waiting room\"", "0", "1/3", "0.7", "4000000000", "n"};
  static const char *const forms[] = {"(_+_)",  "(_-_)",  "(_*_)",     "(_/_)",    "(_<_)",    "(_==_)",
                                      "(_&&_)", "(_||_)", "min(_,_)",  "max(_,_)", "floor(_)", "ceil(_)",
                                      "(-_)",   "abs(_)", "if(_,_,_)", "((_)^3)",  "((_)^-2)", "(!_)"};
  if (depth == 0) {
    g_string_append_printf(text, "(%s)", leaves[g_rand_int_range(rand, 0, G_N_ELEMENTS(leaves))]);
    return;
  }
  for (const char *c = forms[g_rand_int_range(rand, 0, G_N_ELEMENTS(forms))]; *c != '\0'; c++)
    if (*c == '_')
      append_random(text, rand, g_rand_int_range(rand, 0, depth));
    else
      g_string_append_c(text, *c);
}

/* With the tokens written as numbers, the whole expression is folded by GMP. */
static void test_small_fractions_agree_with_gmp(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  guint n_small = 0, n_positive = 0;
  for (int round = 0; round < 3000; round++) {
    g_autoptr(GString) text = g_string_new(NULL);
    append_random(text, rand, 5);
    g_autoptr(PnProgram) varying = compile(text->str, NULL);
    g_string_replace(text, "#p", "3", 0);
    g_string_replace(text, "#\"waiting room\"", "5", 0);
    g_autoptr(PnProgram) folded = compile(text->str, NULL);
    mpq_srcptr wanted = pn_program_get_constant(folded);
    PnFraction small = pn_program_run_small(varying, tokens);
    PnSign sign = pn_program_get_sign(varying);
    if (wanted != NULL && sign != PN_SIGN_UNKNOWN) {
      g_assert_cmpint(mpq_sgn(wanted), >=, sign == PN_SIGN_POSITIVE);
      n_positive += sign == PN_SIGN_POSITIVE;
    }
    if (small.denominator == 0)
      continue;
    g_assert_nonnull(wanted);
    g_assert_cmpint(mpq_cmp_si(wanted, small.numerator, small.denominator), ==, 0);
    n_small++;
  }
  g_assert_cmpuint(n_small, >, 1500);
  g_assert_cmpuint(n_positive, >, 300);
}

PN_TEST_CASES {
  g_test_add_func("/expressions/values", test_values);
  g_test_add_func("/expressions/operands-near-one", test_operands_near_one);
  g_test_add_func("/expressions/errors", test_errors);
  g_test_add_func("/expressions/small-fractions-agree-with-gmp", test_small_fractions_agree_with_gmp);
}
