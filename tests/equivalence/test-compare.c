/* Verdicts and evidence for particular nets. */
#include "analysis/compare/pn-renaming.h"
#include "support/pn-test-pairs.h"

#include <string.h>

static PnResult *compare(const char *first, const char *second) {
  g_autoptr(PnStudy) a = strchr(first, ' ') ? pn_test_study(first) : pn_test_example(first);
  g_autoptr(PnStudy) b = strchr(second, ' ') ? pn_test_study(second) : pn_test_example(second);
  return pn_test_compare(a, b);
}

/* A letter for each relation that applies, in their order. */
static void assert_verdicts(const char *first, const char *second, const char *wanted) {
  for (int turned = 0; turned < 2; turned++) {
    g_autoptr(PnResult) result = turned ? compare(second, first) : compare(first, second);
    g_autoptr(GString) found = g_string_new(NULL);
    for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
      if (pn_compare_get_verdict(result, r))
        g_string_append_c(found, pn_test_holds(result, r) ? 'y' : 'n');
    g_assert_cmpstr(found->str, ==, wanted);
  }
}

static void assert_says(const PnResult *result, PnRelation relation, const char *words) {
  const char *reason = pn_compare_get_verdict(result, relation)->reason;
  if (!strstr(reason, words))
    g_error("“%s” lacks “%s”", reason, words);
}

static void test_examples(void) {
  assert_verdicts("cycle-bc.pnml", "cycle-split-bc.pnml", "ynnn");
  assert_verdicts("cycle-bb.pnml", "cycle-split-bb.pnml", "yynn");
  assert_verdicts("documents.pnml", "documents-sequential.pnml", "yyyn");
  assert_verdicts("documents.pnml", "documents-enhanced.pnml", "nnnn");
  assert_verdicts("parallel-1.pnml", "parallel-2.pnml", "yyyynnnnnnn");
  assert_verdicts("branching-1.pnml", "branching-2.pnml", "ynnnynnnnnn");
  assert_verdicts("late-choice-1.pnml", "late-choice-2.pnml", "ynynynynnnn");
  assert_verdicts("silent-1.pnml", "silent-2.pnml", "yyyyyyyynnn");
  assert_verdicts("rescaled-1.pnml", "rescaled-2.pnml", "nnnnynnnnnn");
  assert_verdicts("choice-1.dtsi", "choice-2.dtsi", "yyyyyyyyynn");
}

static void test_exactness(void) {
  const char *whole = "place p tokens=1; timed t label=a rate=0.3 in=p";
  assert_verdicts(whole, "place p tokens=1; timed t label=a rate=0.1 in=p; timed u label=a rate=0.2 in=p",
                  "yynn");
  assert_verdicts(whole, "place p tokens=1; timed t label=a rate=0.3+1e-15 in=p", "nnnn");
  assert_verdicts(whole, "place p tokens=1; timed t label=a rate=0.3+1e-400 in=p", "nnnn");
  assert_verdicts(whole, "param r value=3; place p tokens=1; timed t label=a rate=r/10 in=p", "yyyy");
}

static void test_timings(void) {
  const char *timed = "timing discrete; place p tokens=1; timed a probability=1 in=p";
  assert_verdicts(timed, "timing discrete-weighted; place p tokens=1; timed a probability=1 in=p",
                  "yyyyyyyyyyn");
  g_autoptr(PnResult) result = compare(timed, "timing discrete; place p tokens=1; immediate a in=p");
  g_assert_cmpstr(pn_compare_get_verdict(result, PN_RELATION_STOCHASTIC_BISIMULATION)->formula, ==,
                  "!vanishing");
  g_assert_true(pn_test_holds(result, PN_RELATION_STEP_BACK_FORTH));
  assert_verdicts(
      "place p tokens=1; timed a rate=3 in=p out=v; immediate i in=v out=x; immediate j weight=2 in=v out=y;"
      "timed b in=x",
      "place p tokens=1; timed a in=p out=x; timed a2 label=a rate=2 in=p out=y; timed b in=x", "yynn");
}

/* The same steps with the same weights, which the transitions' own weights still tell apart. */
static void test_own_values(void) {
  assert_verdicts("timing discrete; place p tokens=1; immediate a in=p; immediate b in=p",
                  "timing discrete; place p tokens=1; immediate a weight=2 in=p; immediate b weight=2 in=p",
                  "yyyyyyyyynn");
}

static void test_expression_trees(void) {
  const char *net = "place p tokens=2; place r tokens=2; timed a rate='#p/(1+#r)' in=p; timed b in=r";
  assert_verdicts(net, "place r tokens=2; place p tokens=2; timed a rate='#r/(2-1+#p)' in=r; timed b in=p",
                  "yyyy");
  assert_verdicts(net, "place p tokens=2; place r tokens=2; timed a rate='#p/(#r+1)' in=p; timed b in=r",
                  "yyyn");
  assert_verdicts(net, "place p tokens=2; place r tokens=2; timed a rate='#r/(1+#p)' in=p; timed b in=r",
                  "nnnn");
}

/* In rings every node looks like every other, so only a search tells one of six from two of three. */
static void test_rings(void) {
  const char *six =
      "timed t1 label=a in=p1 out=p2; timed t2 label=a in=p2 out=p3; timed t3 label=a in=p3 out=p4;"
      "timed t4 label=a in=p4 out=p5; timed t5 label=a in=p5 out=p6; timed t6 label=a in=p6 out=p1";
  const char *threes =
      "timed t1 label=a in=p1 out=p2; timed t2 label=a in=p2 out=p3; timed t3 label=a in=p3 out=p1;"
      "timed t4 label=a in=p4 out=p5; timed t5 label=a in=p5 out=p6; timed t6 label=a in=p6 out=p4";
  g_autoptr(PnResult) result = compare(six, threes);
  assert_says(result, PN_RELATION_NET_ISOMORPHISM, "no choice among them");
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_autofree char *more =
      g_strconcat(threes, "; timed u1 label=a in=r1 out=r2; timed u2 label=a in=r2 out=r1", NULL);
  g_autoptr(PnStudy) study = pn_test_study(more);
  for (int trial = 0; trial < 10; trial++) {
    g_autoptr(PnStudy) copy = pn_study_new(pn_test_shuffle(pn_study_get_net(study), rand));
    g_autoptr(PnResult) same = pn_test_compare(study, copy);
    g_assert_true(pn_test_holds(same, PN_RELATION_NET_ISOMORPHISM));
  }
}

static void test_fluid_places(void) {
  const char *net = "fluid q; fluid r; place p tokens=1; timed a in=p fill=q*1,r*2";
  assert_verdicts(net, "fluid q; fluid r; place p tokens=1; timed a in=p fill=q*2,r*1", "nnnn");
  assert_verdicts(net, "fluid x; fluid y; place p tokens=1; timed a in=p fill=x*2,y*1", "yyyy");
  assert_verdicts(net, "fluid x; fluid y; place p tokens=1; timed a in=p fill=x*2,y*2", "nnnn");
  assert_verdicts(net, "fluid x capacity=3; fluid y; place p tokens=1; timed a in=p fill=x*2,y*1", "nnnn");
  g_autoptr(PnResult) paired = compare(net, "fluid x; fluid y; place p tokens=1; timed a in=p fill=x*2,y*1");
  for (PnRelation r = PN_RELATION_FLUID_TRACE; r < PN_N_RELATIONS; r++)
    assert_says(paired, r, "q ↔ y, r ↔ x");
  g_autoptr(PnResult) other = compare(net, "fluid x; fluid y; place p tokens=1; timed b in=p fill=x*5");
  g_assert_cmpstr(pn_compare_get_verdict(other, PN_RELATION_FLUID_BISIMULATION)->formula, ==, "<a> true");
  g_autoptr(PnResult) small =
      compare(net, "fluid q capacity=3; fluid r; place p tokens=1; timed a in=p fill=q*1,r*2");
  assert_says(small, PN_RELATION_FLUID_BISIMULATION, "capacity ∞, and “q” of net 2 has 3");
}

static void test_deep_difference(void) {
  g_autoptr(PnResult) result =
      compare("place p tokens=20000; timed a in=p", "place p tokens=20001; timed a in=p");
  const PnVerdict *trace = pn_compare_get_verdict(result, PN_RELATION_FLUID_TRACE);
  const PnVerdict *forward = pn_compare_get_verdict(result, PN_RELATION_FLUID_BISIMULATION);
  g_assert_cmpstr(trace->evidence, ==, "a ×20000");
  g_assert_cmpuint(strlen(forward->formula), ==, strlen("<a> ") * 20000 + strlen("never(a)"));
  g_assert_cmpuint(strlen(forward->evidence), <, 500);
  g_assert_cmpuint(forward->stages->len, ==, PN_MAX_STAGES);
}

static void test_tiny_probabilities(void) {
  g_autoptr(PnResult) result = compare("place p tokens=2000; timed a in=p; timed b in=p out=p",
                                       "place p tokens=2001; timed a in=p; timed b in=p out=p");
  assert_says(result, PN_RELATION_FLUID_TRACE, "≈8.70981e-603 in net");
}

static void test_walk(void) {
  g_autoptr(PnResult) result = compare("cycle-bc.pnml", "cycle-split-bc.pnml");
  const PnVerdict *verdict = pn_compare_get_verdict(result, PN_RELATION_FLUID_BISIMULATION);
  g_assert_cmpstr(verdict->formula, ==, "<a>[2] <b> true");
  g_assert_cmpuint(verdict->stages->len, ==, 2);
  const PnEvidenceStage *first = verdict->stages->pdata[0], *last = verdict->stages->pdata[1];
  g_assert_cmpstr(first->stances[1].remark, ==, "fails, rate 1");
  g_assert_cmpuint(first->stances[1].lit->len, ==, 2);
  g_assert_cmpstr(last->title, ==, "<b> true");
  g_assert_cmpuint(last->stances[0].lit->len, ==, 1);
  g_assert_cmpuint(last->stances[1].lit->len, ==, 0);
}

static void assert_refused(const char *first, const char *second, PnErrorCode code, const char *words) {
  g_autoptr(PnStudy) a = pn_test_study(first);
  g_autoptr(PnStudy) b = pn_test_study(second);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_compare_run(a, &(PnCompareRequest){b, .all = TRUE}, job, &error));
  pn_assert_error(error, code, words);
}

static void test_refusals(void) {
  const char *net = "place p tokens=1; timed a in=p";
  assert_refused(net, "timing discrete; place p", PN_ERROR_INPUT,
                 "continuous in net 1 and discrete in net 2");
  assert_refused(net, "fluid q", PN_ERROR_INPUT, "fluid places is 0 in net 1 and 1 in net 2");
  assert_refused(net, "place p tokens=1; immediate i in=p", PN_ERROR_INPUT,
                 "Net 2: The initial marking p is vanishing");
  assert_refused("timed a out=p", net, PN_ERROR_UNBOUNDED, "Net 1: ");
}

static void test_lenient(void) {
  g_autoptr(PnStudy) study = pn_test_study("timed a out=p fill=q");
  g_autoptr(PnStudy) other = pn_test_study("timed a out=p*2 fill=q");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) result =
      pn_compare_run(study, &(PnCompareRequest){other, TRUE, .lenient = TRUE}, job, NULL);
  g_assert_cmpint(pn_compare_get_verdict(result, PN_RELATION_FLUID_TRACE)->kind, ==, PN_VERDICT_UNDECIDED);
  assert_says(result, PN_RELATION_FLUID_TRACE, "unbounded");
  g_assert_false(pn_test_holds(result, PN_RELATION_NET_ISOMORPHISM));
  g_autoptr(PnResult) same =
      pn_compare_run(study, &(PnCompareRequest){study, TRUE, .lenient = TRUE}, job, NULL);
  g_assert_true(pn_test_holds(same, PN_RELATION_FLUID_TRACE));
  assert_says(same, PN_RELATION_FLUID_TRACE, "follows from");
  g_autoptr(PnResult) evidence = pn_evidence_run(same, PN_RELATION_FLUID_BISIMULATION, TRUE, job, NULL);
  g_assert_cmpuint(pn_result_get_tables(evidence)->len, ==, 0);
}

static void test_empty_nets(void) {
  assert_verdicts("timing continuous", "timing continuous", "yyyy");
  assert_verdicts("timing discrete", "timing discrete; place p", "yyyyyyyyyyn");
}

static void test_renaming(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t label='a|^a|b|^c'; timed c");
  g_autoptr(GHashTable) renaming = pn_renaming_new();
  g_assert_true(pn_renaming_add(renaming, "a", "b", NULL));
  g_assert_true(pn_renaming_add(renaming, "b", "a", NULL));
  g_assert_true(pn_renaming_add(renaming, "c", "τ", NULL));
  g_assert_false(pn_renaming_add(renaming, "a|b", "c", NULL));
  g_autoptr(PnNet) renamed = pn_renaming_apply(renaming, net);
  g_assert_cmpstr(pn_element_get(pn_net_lookup(renamed, "t"), PN_FIELD_LABEL), ==, "a|b|^b");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(renamed, "c"), PN_FIELD_LABEL), ==, "tau");
  g_auto(GStrv) actions = pn_net_list_actions(net);
  g_assert_cmpstrv(actions, ((const char *[]){"a", "b", "c", NULL}));
}

PN_TEST_CASES {
  g_test_add_func("/compare/examples", test_examples);
  g_test_add_func("/compare/exactness", test_exactness);
  g_test_add_func("/compare/timings", test_timings);
  g_test_add_func("/compare/own-values", test_own_values);
  g_test_add_func("/compare/expression-trees", test_expression_trees);
  g_test_add_func("/compare/rings", test_rings);
  g_test_add_func("/compare/fluid-places", test_fluid_places);
  g_test_add_func("/compare/deep-difference", test_deep_difference);
  g_test_add_func("/compare/tiny-probabilities", test_tiny_probabilities);
  g_test_add_func("/compare/walk", test_walk);
  g_test_add_func("/compare/refusals", test_refusals);
  g_test_add_func("/compare/lenient", test_lenient);
  g_test_add_func("/compare/empty-nets", test_empty_nets);
  g_test_add_func("/compare/renaming", test_renaming);
}
