#include "equivalence/logic/pn-formula.h"
#include "pn-ask-logic.h"
#include "support/pn-test-pairs.h"

static PnResult *run(const char *example, Question request, GError **error) {
  g_autoptr(PnStudy) study = strchr(example, ' ') ? pn_test_study(example) : pn_test_example(example);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return ask_logic(study, &request, job, error);
}

static void test_verdicts(void) {
  static const struct {
    const char *net, *formula;
    PnLogic logic;
    gboolean holds;
  } cases[] = {
      {"branching-1.pnml", "<a>[1] <b>[1/2] true", PN_LOGIC_IPML, TRUE},
      {"branching-2.pnml", "<a>[1] <b>[1/2] true", PN_LOGIC_IPML, FALSE},
      {"parallel-1.pnml", "<{b, a}>[1/3] true", PN_LOGIC_SPML, TRUE},
      {"parallel-1.pnml", "<{a, b}>[1e-30 / 3e-30] true & !<{a, b}>[0.33333333333333333334] true",
       PN_LOGIC_SPML, TRUE},
      {"parallel-1.pnml", "<a>[1/2] true", PN_LOGIC_SPML, FALSE},
      {"parallel-1.pnml", "<a>[1/2] true", PN_LOGIC_IPML, TRUE},
      {"parallel-1.pnml", "<{}>[1/4] true & !<{}>[0.26] true & !vanishing", PN_LOGIC_PML, TRUE},
      {"parallel-1.pnml", "<{tau}> true", PN_LOGIC_PML, FALSE},
      {"parallel-1.pnml", "<z>[0] false", PN_LOGIC_PML, TRUE},
      {"parallel-1.pnml", "true | true & !true", PN_LOGIC_PML, TRUE},
      {"parallel-1.pnml", "!true & !true | <z> true | <a> !true", PN_LOGIC_PML, FALSE},
      {"cycle-split-bc.pnml", "<a> never(b)", PN_LOGIC_HML_FLB, TRUE},
      {"cycle-bc.pnml", "<a> never(b)", PN_LOGIC_HML_FLB, FALSE},
      {"documents.pnml", "flow(q, 3) ∧ ¬flow(−7) ∧ (⟨tx⟩[2] ⊤ ∨ ⟨gr⟩[2] ⊤)", PN_LOGIC_HML_FLB, TRUE},
      {"place p tokens=1; timed t label='send it|^x' in=p", "<^x|\"send it\">true", PN_LOGIC_HML_FLB, TRUE},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PnResult) result = run(cases[i].net, (Question){cases[i].logic, cases[i].formula}, &error);
    g_assert_no_error(error);
    if (pn_result_is_negative(result) == cases[i].holds)
      g_error("%s in %s", cases[i].formula, cases[i].net);
  }
}

static void assert_value(const char *net, const char *formula, const char *sojourns, const char *flows,
                         const char *wanted) {
  g_autoptr(PnResult) result =
      run(net, (Question){PN_LOGIC_HML_FLT, formula, sojourns, flows, .exact = TRUE}, NULL);
  g_assert_cmpstr(json_object_get_string_member(pn_result_get_json(result), "value"), ==, wanted);
}

static void test_values(void) {
  assert_value("documents.pnml", "<tx><gr>true", "1/3, 0.5, 1/3", "3,2,-7", "1/3");
  assert_value("documents.pnml", "<tx><gr>true", "1/3,1/2,1/3", "3,1,-7", "0");
  assert_value("documents.pnml", "<tx><gr>true", "1/3,1/2,1/2", NULL, "0");
  assert_value("documents.pnml", "<gr>(true)", NULL, NULL, "2/3");
  assert_value("place p tokens=1; timed a rate=2 in=p fill=q*1,r*2", "<a>true", "1/2,inf", "1:2,0:0", "1");
}

static void test_markings(void) {
  g_autoptr(PnResult) result =
      run("documents.pnml", (Question){PN_LOGIC_HML_FLB, "<tx> true", .markings = TRUE}, NULL);
  g_assert_cmpuint(pn_table_get_n_rows(pn_result_find_table(result, "markings")), ==, 2);
  g_assert_cmpuint(pn_logic_get_satisfying(result)->states->len, ==, 2);
}

static void test_refusals(void) {
  static const struct {
    Question request;
    const char *words;
  } cases[] = {
      {{PN_LOGIC_HML_FLB, "<tx>[1 true"}, "column 8: “]” is missing"},
      {{PN_LOGIC_HML_FLB, ""}, "column 1"},
      {{PN_LOGIC_HML_FLB, "(true"}, "“)” is missing"},
      {{PN_LOGIC_HML_FLB, "true)"}, "never opened"},
      {{PN_LOGIC_HML_FLB, "<a>[1/0] true"}, "A number"},
      {{PN_LOGIC_HML_FLB, "true true"}, "column 6"},
      {{PN_LOGIC_HML_FLB, "\xff"}, "UTF-8"},
      {{PN_LOGIC_HML_FLB, "vanishing"}, "not a formula of HML-flb"},
      {{PN_LOGIC_HML_FLB, "flow(z, 1)"}, "“z”"},
      {{PN_LOGIC_HML_FLB, "true", "1"}, "hml-flt"},
      {{PN_LOGIC_HML_FLT, "<tx>[1] true"}, "not a formula of HML-flt"},
      {{PN_LOGIC_HML_FLT, "<tx> true", "1/3"}, "2 in all"},
      {{PN_LOGIC_HML_FLT, "<tx> true", NULL, "1,2,3"}, "2 in all"},
      {{PN_LOGIC_SPML, "true"}, "needs a discrete timing"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(run("documents.pnml", cases[i].request, &error));
    pn_assert_error(error, PN_ERROR_INPUT, cases[i].words);
  }
}

static void test_text(void) {
  g_autoptr(PnFormula) formula = pn_formula_parse("¬(⟨{b,a}⟩[2/4](⊤∨flow(\"a b\",-1/3))∧(never(c)))", NULL);
  g_autofree char *text = pn_formula_to_text(formula, pn_formula_get_root(formula), 0);
  g_assert_cmpstr(text, ==, "!(<{a, b}>[0.5] (true | flow(\"a b\", -1/3)) & never(c))");
}

static void test_deep_nesting(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 50000; i++)
    g_string_append(text, "<a>(");
  g_string_append(text, "true");
  for (int i = 0; i < 50000; i++)
    g_string_append_c(text, ')');
  g_autoptr(PnResult) result = run("timed a rate=1", (Question){PN_LOGIC_HML_FLB, text->str}, NULL);
  g_assert_false(pn_result_is_negative(result));
}

PN_TEST_CASES {
  g_test_add_func("/logic/verdicts", test_verdicts);
  g_test_add_func("/logic/values", test_values);
  g_test_add_func("/logic/markings", test_markings);
  g_test_add_func("/logic/refusals", test_refusals);
  g_test_add_func("/logic/text", test_text);
  g_test_add_func("/logic/deep-nesting", test_deep_nesting);
}
