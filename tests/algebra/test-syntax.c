#include "pn-terms.h"

#include "algebra/pn-algebra-edit.h"
#include "algebra/pn-source-map.h"

#define DTSI PN_ALGEBRA_DTSIPBC
#define STAFP PN_ALGEBRA_STAFP0

static void test_faults(void) {
  static const struct {
    PnAlgebra algebra;
    const char *text;
    guint line, column;
    const char *words;
  } cases[] = {
      {DTSI, "", 1, 1, "model is missing"},
      {DTSI, "A = ({a}, 1/2).\n\nmain A ; Missing.", 3, 10, "“Missing”"},
      {DTSI, "A = ({a}, 1/2).\r\n\r\nmain A ; Missing.", 3, 10, "“Missing”"},
      {DTSI, "// old\rmain Missing.", 2, 6, "“Missing”"},
      {DTSI, "\ufeffmain ({жук}, 1/2) ∥ Нет.", 1, 21, "“Нет”"},
      {DTSI, "main ({a}, 1/2)", 1, 16, "full stop"},
      {DTSI, "A = ({a}, 1/2)\nmain A.", 1, 15, "full stop"},
      {DTSI, "param p = 1/2\nmain ({a}, p).", 1, 14, "full stop"},
      {DTSI, "main ({a}, 1/2)).", 1, 16, "closes nothing"},
      {DTSI, "main (({a}, 1/2).", 1, 17, "closing bracket"},
      {DTSI, "main ({a}, 1/2; ({b}, 1/2).", 1, 15, "closing bracket"},
      {DTSI, "main ({a}, 1/2); .", 1, 18, "An activity"},
      {DTSI, "main ({a b}, 1/2).", 1, 10, "comma"},
      {DTSI, "main ({a}).", 1, 10, "probability"},
      {DTSI, "main ({a}, ).", 1, 12, "value"},
      {DTSI, "main ({a}, 1/).", 1, 14, "missing"},
      {DTSI, "main ({\"a}, 1/2).", 1, 8, "quote"},
      {DTSI, "main (a, 1/2).", 1, 7, "braces"},
      {DTSI, "main ({a}, 1.0).", 1, 12, "below 1"},
      {DTSI, "main ({a}, 3/2).", 1, 12, "weight"},
      {DTSI, "param l = 2. main ({a}, l).", 1, 25, "weight"},
      {DTSI, "main ({a}, 0.0).", 1, 12, "above 0"},
      {DTSI, "main ({a}, 0).", 1, 12, "above 0"},
      {DTSI, "main ({a}, weight (-1)).", 1, 19, "above 0"},
      {DTSI, "main ({a}, weight -1).", 1, 19, "above 0"},
      {DTSI, "main ({a}, rho).", 1, 12, "“rho”"},
      {DTSI, "main ({a}, #p1).", 1, 12, "“p1”"},
      {DTSI, "main ({a}, weight 1,000).", 1, 20, "comma"},
      {DTSI, "param p = 1/0. main Stop.", 1, 11, "undefined"},
      {DTSI, "param p = p. main Stop.", 1, 11, "itself"},
      {DTSI, "param p = 1. param p = 2. main Stop.", 1, 20, "taken"},
      {DTSI, "A = Stop. A = Stop. main A.", 1, 11, "taken"},
      {DTSI, "main Stop. main Stop.", 1, 12, "only one"},
      {DTSI, "A = ({a}, 1/2); A. main A.", 1, 17, "recursion"},
      {DTSI, "A = B.\nB = A.\nmain Stop.", 2, 5, "recursion"},
      {DTSI, "({a}, 1/2).", 1, 1, "statement"},
      {DTSI, "main [Stop * Stop].", 1, 18, "three parts"},
      {DTSI, "main Stop rs tau.", 1, 14, "tau"},
      {DTSI, "main Stop[a, b].", 1, 12, "relabelling"},
      {DTSI, "main ({a}, 1/2)[a -> b, ^a -> c].", 1, 16, "twice"},
      {DTSI, "main ({a, ^b}, 1/2)[a -> b].", 1, 20, "one-to-one"},
      {DTSI, "main Stop \xff.", 1, 11, "UTF-8"},
      {STAFP, "main ({a}, 1/2).", 1, 7, "one plain action"},
      {STAFP, "main (a, 2).", 1, 10, "at most 1"},
      {STAFP, "main (a, weight 2).", 1, 10, "immediate"},
      {STAFP, "main (tau, 1).", 1, 7, "tau"},
      {STAFP, "main (a, 1) sy a.", 1, 13, "only the operators"},
      {STAFP, "main [(a, 1) * (b, 1) * (c, 1)].", 1, 6, "only the operators"},
      {STAFP, "main Stop.", 1, 6, "“Stop”"},
      {STAFP, "main (a, 1); (b, 1); ((c, 1) || (a, 1)).", 1, 33, "“a”"},
      {STAFP, "A = (a, 1).\nmain A [] A.", 2, 11, "“a”"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    PnTextFault fault;
    g_assert_null(pn_algebra_compile(cases[i].text, cases[i].algebra, NULL, &fault, NULL, &error));
    g_test_message("case %u: %s", i, error->message);
    g_autofree char *where = g_strdup_printf("Line %u, column %u: ", cases[i].line, cases[i].column);
    pn_assert_error(error, PN_ERROR_INPUT, where);
    pn_assert_error(error, PN_ERROR_INPUT, cases[i].words);
    g_assert_cmpuint(fault.line, ==, cases[i].line);
    g_assert_cmpuint(fault.column, ==, cases[i].column);
  }
}

static void test_symbols(void) {
  assert_same_net(DTSI,
                  "main [({a, ^a, ^x1, ^y2}, 1/2) * ({}, 1/2) [] ({^b}, 1/3)[b -> c] * Stop] || ({^z}, 2).",
                  "main [({a, â, x̂1, ŷ2}, 1/2) ∗ (∅, 1/2) □ ({b̂}, 1/3)[b → c] ∗ Stop] ∥ ({ˆz}, 2).");
  assert_same_net(STAFP, "main (a, 1/2) [] (b, 1) || (c, 1) [ ] (d, 1).",
                  "\ufeffmain\u00a0(a, 1/2) ∇ (b, 1) ‖ (c, 1)∇(d, 1).");
  assert_net(DTSI, "main ({^â, tau, τ}, 1/2).", NULL, "a:1/2");
  assert_net(DTSI, "main ({tâche, \"âne\", \"two words\"}, 1/2).", NULL, "\"two words\"|tâche|âne:1/2");
  assert_net(DTSI, "param ρ = 1/4. Дом = ({вход}, 1 − ρ). main Дом.", NULL, "вход:3/4");
  assert_net(STAFP, "main (âne, 1).", NULL, "âne:1");
}

static void test_numbers(void) {
  assert_net(DTSI, "param p = 0,25. main ({a}, 0,5); ({b},p); ({c}, weight 1,5); ({d},0,125).", NULL,
             "a:1/2 b:1/4 c:w3/2 d:1/8");
  assert_net(DTSI, "param n = 2.param p = .5.main ({a}, 1e-1); ({b}, min(p, 1/n, 0.25)); ({c}, 1).", NULL,
             "a:1/10 b:1/4 c:w1");
  assert_net(DTSI, "main ({a}, 1 // one. in (\n / 3).// end", NULL, "a:1/3");
  assert_net(STAFP, "main (a,0,5); (b, 1).", NULL, "a:1/2 b:1");
}

static void test_keywords_as_names(void) {
  assert_net(DTSI, "param weight = 1/3. measure = ({main, rs, param}, weight). main = measure rs sy.", NULL,
             "main|param|rs:1/3");
  assert_same_net(DTSI, "main ({a}, 1/2); Stop.", "main ({a}, 1/2); Stop. Stop = ({g}, 1/2) rs g.");
}

static void test_precedence(void) {
  const char *terms = "A = ({a}, 1/2). B = ({b}, 1/2). C = ({c}, 1/2). D = ({d}, 1/2). E = ({e}, 1/2).";
  g_autofree char *bare = g_strconcat(terms, "main A || B [] C; D rs c [] E.", NULL);
  g_autofree char *full = g_strconcat(terms, "main A || ((B [] (C; (D rs c))) [] E).", NULL);
  assert_same_net(DTSI, bare, full);
  assert_net(DTSI, bare, "(a>) (b,d,e>) (c>d) *(>a) *(>b,c,e)", NULL);
}

/* Whatever is cut off or left out, the answer is a net or a fault within the text. */
static void test_damage(void) {
  const char *whole = "param ρ = 0,5. // c\nA = [({a, x̂}, ρ) * ({\"b\"}, weight 2)[b → c] * Stop].\n"
                      "main (A ∥ ({x}, 1/3) [] A) sy x rs x. measure m = P(dead).";
  guint n_nets = 0;
  for (const char *cut = whole; *cut != '\0'; cut = g_utf8_next_char(cut))
    for (int keep_tail = 0; keep_tail < 2; keep_tail++) {
      g_autofree char *text =
          g_strdup_printf("%.*s%s", (int)(cut - whole), whole, keep_tail ? g_utf8_next_char(cut) : "");
      g_autoptr(GError) error = NULL;
      PnTextFault fault;
      g_autoptr(PnNet) net = pn_algebra_compile(text, DTSI, NULL, &fault, NULL, &error);
      g_assert_true((net == NULL) == (error != NULL));
      g_assert_cmpuint(fault.range.start, <=, fault.range.end);
      g_assert_cmpuint(fault.range.end, <=, strlen(text));
      n_nets += net != NULL;
    }
  g_assert_cmpuint(n_nets, >, 0);
}

static void assert_spans(PnAlgebra algebra, const char *line, const char *want) {
  g_autoptr(GArray) spans = pn_algebra_highlight(line, algebra);
  g_autofree char *got = g_strnfill(strlen(line), ' ');
  for (guint i = 0; i < spans->len; i++) {
    PnHighlight span = g_array_index(spans, PnHighlight, i);
    memset(got + span.range.start, "ckano"[span.kind], span.range.end - span.range.start);
  }
  g_assert_cmpstr(got, ==, want);
}

static void test_highlight(void) {
  assert_spans(DTSI, "main ({^a}, weight 2) || B rs a. // x", "kkkk   aa   kkkkkk n  oo   kk a  cccc");
  assert_spans(STAFP, "Stop = (a, 0.5); B", "        a  nnn o  ");
}

static void test_find_parameter(void) {
  const char *text = "// param p = 1.\nparam q = p.\nparam p = 1 / (2 + 0.5) . param r = 3\nmain A.";
  PnTextRange range;
  g_assert_true(pn_algebra_find_parameter(text, "p", &range));
  g_assert_cmpmem(text + range.start, range.end - range.start, "1 / (2 + 0.5)", 13);
  g_assert_true(pn_algebra_find_parameter(text, "r", &range));
  g_assert_cmpmem(text + range.start, range.end - range.start, "3", 1);
  g_assert_false(pn_algebra_find_parameter(text, "A", &range));
}

/* After these transitions have fired, the ready activities, with a star where they can fire. */
static void assert_ready(PnAlgebra algebra, const char *text, const char *fired, const char *want) {
  g_autoptr(PnSourceMap) map = NULL;
  g_autoptr(PnNet) source = pn_algebra_compile(text, algebra, &map, NULL, NULL, NULL);
  g_autoptr(PnCompiledRef) net = pn_test_compile(source);
  g_autofree gint32 *tokens = g_new(gint32, net->n_places);
  g_assert_cmpuint(pn_source_map_count_places(map), ==, net->n_places);
  for (guint p = 0; p < net->n_places; p++) {
    g_assert_cmpstr(pn_source_map_get_place_id(map, p), ==, net->places[p].id);
    tokens[p] = pn_source_map_get_initial_tokens(map, p);
  }
  g_auto(GStrv) names = g_strsplit(fired, " ", -1);
  for (guint i = 0; names[i] != NULL; i++) {
    const PnIncidences *effect =
        &net->transitions[pn_compiled_find_transition(net, names[i])].transfer.effect;
    for (guint k = 0; k < effect->n; k++)
      tokens[effect->items[k].place] += effect->items[k].weight;
  }
  g_autoptr(GArray) ready = pn_source_map_find_ready(map, tokens);
  g_autoptr(GString) got = g_string_new(NULL);
  for (guint i = 0; i < ready->len; i++) {
    PnReadyActivity activity = g_array_index(ready, PnReadyActivity, i);
    g_string_append_printf(got, "%.*s%s", (int)(activity.range.end - activity.range.start),
                           text + activity.range.start, activity.can_fire ? "*" : "");
  }
  g_assert_cmpstr(got->str, ==, want);
}

static void test_ready(void) {
  const char *meeting = "main (({a},1/2); ({c,x},1/2) || ({^x},1/2); Stop) sy x rs x.";
  assert_ready(DTSI, meeting, "", "({a},1/2)*({^x},1/2)");
  assert_ready(DTSI, meeting, "a", "({c,x},1/2)*({^x},1/2)*");
  assert_ready(DTSI, meeting, "a c", "Stop");
  assert_ready(DTSI, "main ({a},1/2) || ({b},1).", "", "({a},1/2)({b},1)*");
  assert_ready(DTSI, "main (({x},1/2) [] ({^x},1/2)) sy x rs x.", "", "({x},1/2)({^x},1/2)");
  assert_ready(DTSI, "A = ({a},1/2). main A rs a || A.", "", "({a},1/2)*");
  assert_ready(STAFP, "main (a,1); (b,1) || (b,1/2).", "", "(a,1)*");
  assert_ready(STAFP, "main (a,1); (b,1) || (b,1/2).", "a", "(b,1)*(b,1/2)*");
}

static void test_endings(void) {
  PnAlgebra algebra;
  g_assert_true(pn_algebra_from_path("a/b.DTSI", &algebra) && algebra == DTSI);
  g_assert_true(pn_algebra_from_path("b.pnml.stafp", &algebra) && algebra == STAFP);
  g_assert_false(pn_algebra_from_path("a.dtsi/b", &algebra));
}

PN_TEST_CASES {
  g_test_add_func("/syntax/faults", test_faults);
  g_test_add_func("/syntax/symbols", test_symbols);
  g_test_add_func("/syntax/numbers", test_numbers);
  g_test_add_func("/syntax/keywords-as-names", test_keywords_as_names);
  g_test_add_func("/syntax/precedence", test_precedence);
  g_test_add_func("/syntax/damage", test_damage);
  g_test_add_func("/syntax/highlight", test_highlight);
  g_test_add_func("/syntax/find-parameter", test_find_parameter);
  g_test_add_func("/syntax/ready", test_ready);
  g_test_add_func("/syntax/endings", test_endings);
}
