/* What must hold for any nets, on seeded random ones. */
#include "analysis/equivalence/pn-quotient.h"
#include "expression/pn-label.h"
#include "formats/pn-load.h"
#include "formats/pn-save.h"
#include "pn-ask-logic.h"
#include "support/pn-test-pairs.h"

static guint seen[PN_N_RELATIONS][2];

static PnResult *check(PnStudy *study, Question request) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnResult *result = ask_logic(study, &request, job, &error);
  g_assert_no_error(error);
  return result;
}

/* The formula is read back from its text, and decided for all markings. */
static void assert_formula_separates(PnStudy *const studies[2], const PnVerdict *verdict) {
  PnLogic logic = 0;
  while (pn_relation_get_view(pn_logic_get_relation(logic)) != pn_relation_get_view(verdict->relation))
    logic++;
  for (int side = 0; side < 2; side++) {
    g_autoptr(PnResult) result = check(studies[side], (Question){logic, verdict->formula, .markings = TRUE});
    g_assert_cmpint(pn_result_is_negative(result), ==, side);
  }
}

static double weigh_naively(const PnGraph *view, guint32 state, JsonArray *trace, guint position) {
  if (position == json_array_get_length(trace))
    return 1;
  const char *text = json_array_get_string_element(trace, position);
  g_autofree char *step = *text == '{' ? g_strdup(text) : pn_step_join(&text, 1);
  const PnRows *rows = pn_graph_get_rows(view);
  double sum = 0;
  for (guint32 e = rows->first[state]; e < rows->first[state + 1]; e++)
    if (g_str_equal(pn_graph_get_label(view, rows->label[pn_rows_event(rows, e)]), step))
      sum += rows->weight[pn_rows_event(rows, e)] * weigh_naively(view, rows->target[e], trace, position + 1);
  return sum;
}

static char *join(JsonObject *json, const char *member, const char *before, const char *after) {
  if (!json_object_has_member(json, member))
    return NULL;
  JsonArray *items = json_object_get_array_member(json, member);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < json_array_get_length(items); i++)
    g_string_append_printf(text, "%s%s%s", *after || i ? before : "", json_array_get_string_element(items, i),
                           after);
  return g_string_free(g_string_append(text, *after ? "true" : ""), FALSE);
}

static double weigh_in_logic(PnStudy *study, JsonObject *json) {
  g_autofree char *formula = join(json, "trace", "<", ">"), *sojourns = join(json, "sojourn", ",", "");
  g_autofree char *flows = join(json, "flow", ",", "");
  g_autoptr(PnResult) result = check(study, (Question){PN_LOGIC_HML_FLT, formula, sojourns, flows});
  return json_object_get_double_member(pn_result_get_json(result), "value");
}

static void assert_trace_separates(PnStudy *const studies[2], const PnVerdict *verdict, JsonObject *json) {
  double found[2];
  for (int side = 0; side < 2; side++) {
    found[side] =
        verdict->relation == PN_RELATION_FLUID_TRACE
            ? weigh_in_logic(studies[side], json)
            : weigh_naively(verdict->views[side], 0, json_object_get_array_member(json, "trace"), 0);
    pn_assert_close(json_array_get_double_element(json_object_get_array_member(json, "probabilities"), side),
                    found[side], 1e-12);
  }
  g_assert_cmpfloat(fabs(found[0] - found[1]), >, 1e-10 * found[0]);
}

/* Checks the implications and all evidence, and returns the comparison. */
static PnResult *examine(PnStudy *first, PnStudy *second) {
  PnStudy *studies[] = {first, second};
  PnResult *result = pn_test_compare(first, second);
  JsonObject *relations = json_object_get_object_member(pn_result_get_json(result), "relations");
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
    const PnVerdict *verdict = pn_compare_get_verdict(result, r);
    if (!verdict)
      continue;
    gboolean holds = pn_test_holds(result, r);
    seen[r][holds]++;
    for (PnRelation coarser = 0; holds && coarser < r; coarser++)
      if (pn_relation_implies(r, coarser) && pn_compare_get_verdict(result, coarser))
        g_assert_true(pn_test_holds(result, coarser));
    g_assert_cmpint(verdict->stages->len == 0, ==, holds);
    JsonObject *json = json_object_get_object_member(relations, pn_relation_get_name(r));
    PnRelationKind kind = pn_relation_get_kind(r);
    if (verdict->formula || (!holds && kind == PN_RELATION_KIND_FORWARD))
      assert_formula_separates(studies, verdict);
    if (json_object_has_member(json, "trace") || (!holds && kind == PN_RELATION_KIND_TRACE))
      assert_trace_separates(studies, verdict, json);
  }
  return result;
}

static void test_split_states(void) {
  static const PnRelation kept[][2] = {
      [PN_TEST_SPLIT_FORWARD] = {PN_RELATION_FLUID_BISIMULATION, PN_RELATION_STOCHASTIC_BISIMULATION},
      [PN_TEST_SPLIT_BACKWARD] = {PN_RELATION_FLUID_TRACE, PN_RELATION_STEP_TRACE},
      [PN_TEST_SPLIT_UNEVEN] = {PN_RELATION_FLUID_TRACE, PN_RELATION_STEP_TRACE}};
  g_autoptr(GRand) rand = g_rand_new_with_seed(5);
  for (int trial = 0; trial < 320; trial++) {
    PnTestSplit split = trial / 2 % 4;
    PnTiming timing = trial % 2 ? PN_TIMING_DISCRETE : PN_TIMING_CONTINUOUS;
    PnTestMachine machine = pn_test_machine_new(rand, g_rand_int_range(rand, 3, 8));
    if (trial % 3)
      memset(machine.drift, 0, sizeof machine.drift);
    g_autoptr(PnStudy) first = pn_test_machine_study(&machine, timing);
    for (int n = g_rand_int_range(rand, 1, 4); n > 0; n--)
      pn_test_machine_split(&machine, split, rand);
    g_autoptr(PnStudy) second = pn_test_machine_study(&machine, timing);
    g_autoptr(PnResult) result = trial % 5 < 3 ? examine(first, second) : examine(second, first);
    if (split != PN_TEST_SPLIT_BROKEN &&
        (timing == PN_TIMING_DISCRETE || split == PN_TEST_SPLIT_FORWARD || trial % 3))
      g_assert_true(pn_test_holds(result, kept[split][timing]));
  }
  for (PnRelation r = 0; r < PN_RELATION_NET_ISOMORPHISM; r++)
    g_assert_cmpuint(MIN(seen[r][0], seen[r][1]), >, 2);
}

static gboolean starts_tangible(PnStudy *study) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return !(pn_graph_get_rows(pn_study_get_view(study, PN_VIEW_RAW, job, NULL))->flags[0] &
           PN_STATE_VANISHING);
}

/* In continuous time it starts in a tangible marking, and has up to two fluid places. */
static PnStudy *draw_study(GRand *rand, PnTiming timing, int n_fluid) {
  for (;;) {
    PnNet *net = pn_test_random_net(rand, timing, g_rand_boolean(rand));
    for (int i = 0; timing == PN_TIMING_CONTINUOUS && i < 2 * n_fluid; i++) {
      const char *name = i < 2 ? "q" : "r";
      const PnElement *place =
          i % 2 ? pn_net_lookup(net, name) : pn_net_add(net, PN_KIND_FLUID_PLACE, name, name);
      g_autofree char *id = g_strdup_printf("t%d", i);
      const PnElement *transition = pn_net_lookup(net, id);
      if (pn_element_get_kind(transition) == PN_KIND_TIMED)
        pn_element_set(pn_net_add_arc(net, PN_KIND_FLUID_ARC, NULL, i % 2 ? place : transition,
                                      i % 2 ? transition : place),
                       PN_FIELD_FLOW, g_rand_boolean(rand) ? "3/2" : "#p1 + 1");
    }
    g_autoptr(PnStudy) study = pn_study_new(net);
    if (timing != PN_TIMING_CONTINUOUS || starts_tangible(study))
      return g_steal_pointer(&study);
  }
}

static void test_shuffled_copy(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(6);
  for (int trial = 0; trial < 60; trial++) {
    g_autoptr(PnStudy) study = draw_study(rand, trial % 3, trial / 3 % 3);
    g_autoptr(PnStudy) copy = pn_study_new(pn_test_shuffle(pn_study_get_net(study), rand));
    g_autoptr(PnResult) result = examine(study, copy);
    g_assert_true(pn_test_holds(result, PN_RELATION_NET_ISOMORPHISM));
  }
}

static void test_changed_label(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);
  guint n_differing = 0;
  for (int trial = 0; trial < 90; trial++) {
    g_autoptr(PnStudy) study = draw_study(rand, trial % 3, trial / 3 % 3);
    PnNet *net = pn_net_copy(pn_study_get_net(study));
    PnElement *transition = pn_net_lookup(net, trial % 2 ? "t2" : "t3");
    pn_element_set(transition, PN_FIELD_LABEL,
                   g_str_equal(pn_element_get(transition, PN_FIELD_LABEL), "a") ? "b" : "a");
    g_autoptr(PnStudy) changed = pn_study_new(net);
    g_autoptr(PnResult) result = examine(study, changed);
    g_assert_false(pn_test_holds(result, PN_RELATION_NET_ISOMORPHISM));
    n_differing += !pn_test_holds(result, pn_relation_get_default(trial % 3));
  }
  g_assert_cmpuint(n_differing, >, 45);
}

static PnStudy *save_quotient(PnStudy *study, PnRelation relation) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) net = pn_quotient_to_net(study, relation, job, NULL);
  g_autoptr(GBytes) bytes = pn_save_bytes(net, PN_NET_FORMAT_PENSTOCK, job, NULL);
  g_autoptr(PnLoaded) loaded = pn_load_bytes(bytes, "quotient.pnml", NULL, job, NULL);
  return pn_study_new(g_steal_pointer(&loaded->net));
}

static void test_saved_quotient(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(8);
  for (int trial = 0; trial < 40; trial++) {
    g_autoptr(PnStudy) study = draw_study(rand, PN_TIMING_CONTINUOUS, trial % 3);
    g_autoptr(PnStudy) quotient = save_quotient(study, PN_RELATION_FLUID_BISIMULATION);
    g_autoptr(PnResult) result = examine(study, quotient);
    g_assert_true(pn_test_holds(result, PN_RELATION_FLUID_BISIMULATION));
  }
}

/* Steps of several labels become multiactions, so this needs nets without them. */
static void test_saved_discrete_quotient(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(9);
  for (int trial = 0; trial < 90; trial++) {
    PnRelation relation = trial % (PN_RELATION_STOCHASTIC_BISIMULATION + 1);
    if (!pn_relation_has_quotient(relation))
      continue;
    PnTestMachine machine = pn_test_machine_new(rand, 4);
    for (int n = 0; n < 3; n++)
      pn_test_machine_split(&machine, g_rand_int_range(rand, 0, 2), rand);
    g_autoptr(PnStudy) study = pn_test_machine_study(&machine, PN_TIMING_DISCRETE);
    g_autoptr(PnStudy) quotient = save_quotient(study, relation);
    g_autoptr(PnResult) result = examine(study, quotient);
    g_assert_true(pn_test_holds(result, relation));
  }
}

PN_TEST_CASES {
  g_test_add_func("/properties/split-states", test_split_states);
  g_test_add_func("/properties/shuffled-copy", test_shuffled_copy);
  g_test_add_func("/properties/changed-label", test_changed_label);
  g_test_add_func("/properties/saved-quotient", test_saved_quotient);
  g_test_add_func("/properties/saved-discrete-quotient", test_saved_discrete_quotient);
}
