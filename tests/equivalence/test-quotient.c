/* Quotients, their matrices and nets, and the results that equivalent nets share. */
#include "analysis/chains/steady/pn-steady.h"
#include "analysis/equivalence/pn-quotient.h"
#include "analysis/pn-analyses.h"
#include "support/pn-test-pairs.h"

static PnResult *divide(PnStudy *study, PnRelation relation) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnRequest) request = pn_request_new(&pn_quotient_class, PN_WANT_LISTING);
  pn_request_set(request, "by", pn_relation_get_name(relation), NULL, NULL);
  pn_request_set_flag(request, "exact", TRUE);
  return pn_request_run(request, study, job, NULL);
}

/* Rows end with ';', and the first `skip` columns are left out. */
static void assert_table(const PnResult *result, const char *id, guint skip, const char *wanted) {
  const PnTable *table = pn_result_find_table(result, id);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint row = 0; row < pn_table_get_n_rows(table); row++) {
    g_autofree char *line = pn_test_format_row(table, row, skip, " ");
    g_string_append_printf(text, "%s;", line);
  }
  g_assert_cmpstr(text->str, ==, wanted);
}

static void test_matrices(void) {
  g_autoptr(PnStudy) study = pn_test_example("documents-abstract.pnml");
  g_autoptr(PnResult) result = divide(study, PN_RELATION_FLUID_BISIMULATION);
  assert_table(result, "classes", 3, "1/3 1/9 3;1/2 1/4 2;1 1 1;1/3 1/9 -7;");
  assert_table(result, "Q", 1, "-3 1 2 0;0 -2 0 2;0 0 -1 1;3 0 0 -3;");
  assert_table(result, "P", 1, "0 1/3 2/3 0;0 0 0 1;0 0 0 1;1 0 0 0;");
  assert_table(result, "R", 1, "3 0 0 0;0 2 0 0;0 0 1 0;0 0 0 -7;");
  assert_table(result, "V", 1, "1 0 0 0;0 1 0 0;0 0 1 0;0 0 1 0;0 0 0 1;0 0 0 1;");
  assert_table(result, "W", 1, "1 0 0 0 0 0;0 1 0 0 0 0;0 0 1/2 1/2 0 0;0 0 0 0 1/2 1/2;");
  JsonArray *members = json_object_get_array_member(pn_result_get_json(result), "members");
  g_assert_cmpuint(json_array_get_length(json_array_get_array_element(members, 2)), ==, 2);
}

static void test_discrete_sojourns(void) {
  g_autoptr(PnStudy) study = pn_test_study(
      "timing discrete; place p tokens=1; timed a probability=1/8 in=p out=v; immediate i in=v");
  g_autoptr(PnResult) result = divide(study, PN_RELATION_STOCHASTIC_BISIMULATION);
  assert_table(result, "classes", 3, "8 56;0 0;inf inf;");
}

/* After a the two branches have the same past and different futures, and at their ends the reverse. */
static void test_directions(void) {
  g_autoptr(PnStudy) study = pn_test_example("late-choice-2.pnml");
  g_autoptr(PnResult) backward = divide(study, PN_RELATION_STEP_BACKWARD);
  assert_table(backward, "edges", 0, "K1 a K2 1;K2 b K3 1/2;K2 b K4 1/2;K3 c K5 1;K4 d K6 1;");
  g_autoptr(PnResult) forward = divide(study, PN_RELATION_STEP_BISIMULATION);
  assert_table(forward, "members", 0, "K1 p1;K2 p2;K3 p3;K4 p4;K5 p5;K6 p6;K6 p7;");
  g_autoptr(PnResult) both = divide(study, PN_RELATION_STEP_BACK_FORTH);
  g_assert_cmpint(json_object_get_int_member(pn_result_get_json(both), "classes"), ==, 7);
}

static PnStudy *to_study(PnStudy *study, PnRelation relation) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return pn_study_new(pn_quotient_to_net(study, relation, job, NULL));
}

static void assert_keeps(const char *description, PnRelation relation, PnTiming timing, guint n_places) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnStudy) quotient = to_study(study, relation);
  g_autoptr(PnResult) result = pn_test_compare(study, quotient);
  g_assert_true(pn_test_holds(result, relation));
  g_assert_cmpint(pn_net_get_timing(pn_study_get_net(quotient)), ==, timing);
  g_assert_cmpuint(pn_net_count(pn_study_get_net(quotient), PN_KIND_PLACE), ==, n_places);
}

static void test_awkward_nets(void) {
  assert_keeps("fluid K1 capacity=2; place p tokens=1; timed a in=p out=r; timed b rate=0 in=r fill=K1*3",
               PN_RELATION_FLUID_BISIMULATION, PN_TIMING_CONTINUOUS, 2);
  assert_keeps("timing discrete-weighted; place p tokens=1; timed a probability=1 in=p out=r;"
               "timed b probability=1 weight=2 in=p out=p; timed c probability=1/3 in=r out=p",
               PN_RELATION_STOCHASTIC_BISIMULATION, PN_TIMING_DISCRETE_WEIGHTED, 2);
  assert_keeps(
      "timing discrete; place p tokens=1; timed a probability=1/2 in=p out=p; timed tau probability=1/3 in=p",
      PN_RELATION_STEP_BISIMULATION, PN_TIMING_DISCRETE, 2);
}

static void assert_steady(PnStudy *study, const char *wanted) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) steady = pn_steady_run(study, &(PnSteadyRequest){{.exact = TRUE}}, job, NULL);
  assert_table(steady, "tokens", 1, wanted);
}

static void test_same_chain(void) {
  g_autoptr(PnStudy) memory = pn_test_example("shared-memory-abstract.dtsi");
  g_autoptr(PnStudy) quotient = to_study(memory, PN_RELATION_STOCHASTIC_BISIMULATION);
  assert_steady(quotient, "0;1/17;0;0;6/17;10/17;");
  g_autoptr(PnStudy) instant =
      pn_test_study("place p tokens=1; immediate i in=p out=x; immediate j weight=3 in=p out=y;"
                    "timed a in=x out=x; timed b in=y out=y");
  g_autoptr(PnStudy) started = to_study(instant, PN_RELATION_FLUID_BISIMULATION);
  assert_steady(started, "0;1/4;3/4;");
}

static void assert_refused(const char *description, PnRelation relation, PnErrorCode code,
                           const char *words) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_quotient_to_net(study, relation, job, &error));
  pn_assert_error(error, code, words);
}

static void test_refusals(void) {
  assert_refused("place p", PN_RELATION_FLUID_TRACE, PN_ERROR_INPUT, "has no quotient");
  assert_refused("place p", PN_RELATION_STEP_BACKWARD, PN_ERROR_INPUT, "needs a discrete timing");
  assert_refused("place p tokens=30000; timed a in=p", PN_RELATION_FLUID_BISIMULATION, PN_ERROR_LIMIT,
                 "30001 classes");
  assert_refused("timing discrete; place p tokens=1; place r tokens=1; timed a probability=1 in=p out=v;"
                 "timed b probability=1/2 in=r; immediate i in=v",
                 PN_RELATION_STOCHASTIC_BISIMULATION, PN_ERROR_NO_ANSWER, "No timing can express");
}

static PnResult *find_evidence(const char *first, const char *second, PnRelation relation) {
  g_autoptr(PnStudy) a = pn_test_example(first);
  g_autoptr(PnStudy) b = pn_test_example(second);
  g_autoptr(PnResult) comparison = pn_test_compare(a, b);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return pn_evidence_run(comparison, relation, TRUE, job, NULL);
}

static double get_gap(const PnResult *evidence) {
  return ((const PnFact *)pn_result_get_facts(evidence)->pdata[0])->value.number;
}

static void test_fluid_agreement(void) {
  g_autoptr(PnResult) evidence =
      find_evidence("documents.pnml", "documents-abstract.pnml", PN_RELATION_FLUID_BISIMULATION);
  assert_table(evidence, "class-steady", 1,
               "0.222222 0.222222;0.111111 0.111111;0.444444 0.444444;0.222222 0.222222;");
  assert_table(evidence, "class-empty-q", 1, "0 0;0 0;0 0;0.031746 0.031746;");
  g_assert_cmpuint(pn_plot_get_n_series(pn_result_find_plot(evidence, "transient")), ==, 8);
  g_assert_nonnull(pn_result_find_plot(evidence, "distribution-q"));
  g_assert_cmpfloat(get_gap(evidence), <, 1e-9);
  g_autoptr(PnResult) traces = find_evidence("cycle-bc.pnml", "cycle-split-bc.pnml", PN_RELATION_FLUID_TRACE);
  assert_table(traces, "fluid-change-q", 1, "0.5 0.5;-0.5 -0.5;0 0;-1 -1;-0.5 -0.5;-1.5 -1.5;");
}

/* A measure may name an action that is hidden for the comparison, or have no value. */
static void test_measures_play_no_part(void) {
  g_autoptr(PnStudy) study = pn_test_study("place p tokens=1; timed a in=p out=r; timed b in=r out=p;"
                                           "measure m value='frequency(z)'; measure n value='E(1 / #p)'");
  g_autoptr(PnResult) comparison = pn_test_compare(study, study);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) evidence =
      pn_evidence_run(comparison, PN_RELATION_FLUID_BISIMULATION, FALSE, job, NULL);
  g_assert_nonnull(pn_result_find_plot(evidence, "transient"));
  g_assert_cmpuint(pn_job_count_notes(job), ==, 0);
}

/* Whatever holds for a split state, the results shown for it agree. */
static void test_random_agreement(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(10);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  guint n_checked[PN_N_RELATIONS] = {0};
  for (int trial = 0; trial < 40; trial++) {
    PnTiming timing = trial % 4 ? PN_TIMING_DISCRETE : PN_TIMING_CONTINUOUS;
    PnTestMachine machine = pn_test_machine_new(rand, 5);
    g_autoptr(PnStudy) first = pn_test_machine_study(&machine, timing);
    pn_test_machine_split(&machine, trial % 2 ? PN_TEST_SPLIT_BACKWARD : PN_TEST_SPLIT_FORWARD, rand);
    g_autoptr(PnStudy) second = pn_test_machine_study(&machine, timing);
    g_autoptr(PnResult) comparison = pn_test_compare(second, first);
    for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
      g_autoptr(PnResult) evidence =
          pn_relation_applies(r, timing) ? pn_evidence_run(comparison, r, FALSE, job, NULL) : NULL;
      if (evidence && pn_result_get_facts(evidence)->len > 0) {
        g_assert_cmpfloat(get_gap(evidence), <, 1e-8);
        n_checked[r]++;
      }
    }
  }
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
    g_assert_cmpint(n_checked[r] > 0, ==, pn_relation_has_quotient(r));
}

PN_TEST_CASES {
  g_test_add_func("/quotient/matrices", test_matrices);
  g_test_add_func("/quotient/discrete-sojourns", test_discrete_sojourns);
  g_test_add_func("/quotient/directions", test_directions);
  g_test_add_func("/quotient/awkward-nets", test_awkward_nets);
  g_test_add_func("/quotient/same-chain", test_same_chain);
  g_test_add_func("/quotient/refusals", test_refusals);
  g_test_add_func("/quotient/fluid-agreement", test_fluid_agreement);
  g_test_add_func("/quotient/measures-play-no-part", test_measures_play_no_part);
  g_test_add_func("/quotient/random-agreement", test_random_agreement);
}
