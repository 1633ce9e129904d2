#include "../support/pn-test.h"
#include "analysis/pn-analyses.h"
#include "analysis/structure/pn-structure-parts.h"
#include "semantics/pn-firing.h"
#include "structure/pn-bounds.h"
#include "structure/pn-semiflows.h"
#include "structure/pn-shortest-paths.h"

#include <string.h>

#define LOCKS                                                                                                \
  "place a tokens=1; place b tokens=1; place idle1 tokens=1; place idle2 tokens=1;"                          \
  "timed take1 in=idle1,a out=half1; timed end1 in=half1,b out=idle1,a,b;"                                   \
  "timed take2 in=idle2,b out=half2; timed end2 in=half2,a out=idle2,a,b;"                                   \
  "timed both in=a*2 out=a*2"

static PnResult *analyse_with(const char *description, gboolean skip_markings, PnJob *job) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnRequest) request = pn_request_new(&pn_structure_class, 0);
  pn_request_set_flag(request, "markings", !skip_markings);
  PnResult *result = pn_request_run(request, study, job, &error);
  g_assert_no_error(error);
  return result;
}

static PnResult *analyse(const char *description) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return analyse_with(description, FALSE, job);
}

/* Quotes are single in `want`. */
static void assert_field(PnResult *result, const char *field, const char *want) {
  JsonNode *node = json_object_get_member(pn_result_get_json(result), field);
  g_assert_nonnull(node);
  g_autofree char *got = g_strdelimit(json_to_string(node, FALSE), "\"", '\'');
  g_assert_cmpstr(got, ==, want);
}

static void assert_table(PnResult *result, const char *id, const char *want) {
  const PnTable *table = pn_result_find_table(result, id);
  g_assert_nonnull(table);
  g_autoptr(GString) got = g_string_new(NULL);
  for (guint row = 0; row < pn_table_get_n_rows(table); row++) {
    g_autofree char *line = pn_test_format_row(table, row, 0, "|");
    g_string_append_printf(got, "%s%s", row > 0 ? "; " : "", line);
  }
  g_assert_cmpstr(got->str, ==, want);
}

static void assert_lit(PnResult *result, const char *id, guint row, const char *want, guint n_places_shown) {
  g_autoptr(GHashTable) tokens = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) lit = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  pn_table_get_focus(pn_result_find_table(result, id), row, tokens, lit);
  g_autofree char *got = g_strjoinv(" ", (char **)lit->pdata);
  g_assert_cmpstr(got, ==, want);
  g_assert_cmpuint(g_hash_table_size(tokens), ==, n_places_shown);
}

static void assert_noted(PnJob *job, const char *words) {
  g_auto(GStrv) notes = pn_job_take_notes(job);
  g_assert_cmpuint(g_strv_length(notes), ==, 1);
  g_assert_nonnull(strstr(notes[0], words));
}

static void test_deadlock(void) {
  g_autoptr(PnResult) result = analyse(LOCKS);
  assert_table(result, "place-invariants", "a + half1|1; b + half2|1; idle1 + half1|1; idle2 + half2|1");
  assert_table(result, "transition-invariants", "take1 + end1; take2 + end2; both");
  assert_table(result, "dead-markings", "half1 + half2|2|take1, take2");
  assert_table(result, "way-to-dead",
               "0||a + b + idle1 + idle2; 1|take1|b + idle2 + half1; 2|take2|half1 + half2");
  assert_table(result, "closed-classes", "half1 + half2|1|dead|");
  assert_field(result, "deadlocks", "[{'marking':{'half1':1,'half2':1},'sequence':[['take1'],['take2']]}]");
  assert_field(result, "never_fire", "['both']");
  assert_field(result, "live", "false");
  assert_field(result, "reversible", "false");
  assert_lit(result, "place-invariants", 1, "b half2", 0);
  assert_lit(result, "transition-invariants", 1, "take2 end2", 0);
  assert_lit(result, "never-fire", 0, "both", 0);
  assert_lit(result, "bounds", 1, "b", 0);
  assert_lit(result, "dead-markings", 0, "take1 take2", 6);
  assert_lit(result, "way-to-dead", 2, "take2", 6);
}

static void test_steps(void) {
  g_autoptr(PnResult) result = analyse("timing discrete-weighted; " LOCKS);
  assert_table(result, "dead-markings", "half1 + half2|1|{take1, take2}");
  g_autoptr(PnResult) stuck = analyse("place p tokens=1; timed t in=p rate=0");
  assert_field(stuck, "deadlocks", "[{'marking':{'p':1},'sequence':[]}]");
  assert_field(stuck, "never_fire", "['t']");
}

static void test_long_way(void) {
  g_autoptr(PnResult) result = analyse("place p tokens=500; timed t in=p");
  g_auto(PnCell) way = pn_table_get_cell(pn_result_find_table(result, "dead-markings"), 0, 2);
  g_assert_true(g_str_has_prefix(way.text, "…, t, t"));
  g_assert_cmpuint(pn_table_get_n_rows(pn_result_find_table(result, "way-to-dead")), ==, 501);
}

static void test_closed_classes(void) {
  g_autoptr(PnResult) result =
      analyse("place s tokens=1; timed left in=s out=a; timed right in=s out=x; timed quit in=s;"
              "timed ab in=a out=b; timed ba in=b out=a; immediate spin in=x out=x");
  assert_table(result, "closed-classes", "a|2|recurrent|ab, ba; x|1|timeless trap|spin; ∅|1|dead|");
  assert_lit(result, "closed-classes", 0, "ab ba", 4);
  g_autoptr(PnResult) ring = analyse("place a tokens=3; timed ab in=a*2 out=b; timed ba in=b out=a*2");
  assert_field(
      ring, "invariants",
      "{'places':[{'weights':{'a':1,'b':2},'tokens':3}],'transitions':[{'weights':{'ab':1,'ba':1}}]}");
  assert_field(ring, "bounds", "{'a':{'least':1,'most':3},'b':{'least':0,'most':1}}");
  assert_field(ring, "live", "true");
  assert_field(ring, "reversible", "true");
}

static void test_unbounded(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) result = analyse_with(
      "place on tokens=1; place stock tokens=7; timed make in=on out=off,heap; timed rest in=off out=on;"
      "timed use in=stock; timed ghost in=empty out=empty,more; timed after in=more",
      FALSE, job);
  assert_noted(job, "heap");
  assert_field(result, "bounded", "false");
  assert_field(result, "explored", "false");
  assert_table(result, "bounds", "on|0|1; stock|0|7; off|0|1; heap|0|?; empty|0|0; more|0|0");
  assert_field(result, "never_fire", "['ghost','after']");
}

static void test_signed(void) {
  g_autoptr(PnResult) result =
      analyse("place a tokens=1; place b tokens=5; place on tokens=1;"
              "timed make in=on out=off,a,b*2; timed use in=a,b*2; timed rest in=off out=on");
  assert_table(result, "place-invariants", "on + off|1");
  assert_table(result, "signed-invariants", "2 a − b|-3");
  assert_field(result, "signed_invariants", "[{'weights':{'a':2,'b':-1},'tokens':-3}]");
  assert_lit(result, "signed-invariants", 0, "a b", 0);
  g_autoptr(PnResult) covered = analyse(LOCKS);
  assert_field(covered, "signed_invariants", "[]");
  g_assert_null(pn_result_find_table(covered, "signed-invariants"));
}

static void test_huge(void) {
  const char *net = "place a tokens=1000000; timed ab in=a out=b; timed bc in=b out=c; timed ca in=c out=a";
  g_autoptr(PnJob) job = pn_job_new(NULL);
  pn_job_set_max_states(job, 1000);
  g_autoptr(PnResult) result = analyse_with(net, FALSE, job);
  assert_noted(job, "cannot be listed");
  assert_table(result, "place-invariants", "a + b + c|1000000");
  assert_field(result, "bounded", "true");

  g_autoptr(PnResult) unsearched = analyse_with("timed t out=p", TRUE, job);
  assert_field(unsearched, "bounded", "null");
}

static void test_large_weights(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnResult) large = analyse_with(
      "place a tokens=2000000001; timed s in=a out=b*2000000001; timed t in=b out=c*2000000001", TRUE, job);
  assert_table(large, "place-invariants",
               "4000000004000000001 a + 2000000001 b + c|8000000012000000006000000001");
  g_autoptr(PnResult) larger = analyse_with(
      "timed s in=a out=b*2000000000; timed t in=b out=c*2000000000; timed u in=c out=d*9", FALSE, job);
  assert_noted(job, "place invariants are left out");
  assert_field(larger, "invariants", "{'places':null,'transitions':[]}");
  assert_field(larger, "dead", "1");
}

static void assert_proof_holds(const PnSpace *space, PnJob *job) {
  const PnCompiled *net = pn_space_get_net(space);
  g_autoptr(GPtrArray) semiflows = pn_semiflows_find(net, PN_SEMIFLOWS_OF_PLACES, job, NULL);
  g_autoptr(PnPlaceBounds) proved = pn_place_bounds_prove(net, semiflows),
                           seen = pn_place_bounds_measure(space, job, NULL);
  for (guint p = 0; p < net->n_places; p++) {
    g_assert_cmpint(proved->least[p], <=, seen->least[p]);
    g_assert_cmpint(proved->most[p], >=, seen->most[p]);
  }
  for (guint t = 0; t < net->n_transitions; t++)
    g_assert_true(!proved->idle[t] || seen->idle[t]);
}

/* Each way leads to its marking when fired, and no edge offers a shorter one. */
static void assert_ways_hold(const PnSpace *space, PnJob *job) {
  const PnCompiled *net = pn_space_get_net(space);
  const PnRows *rows = pn_graph_get_rows(pn_space_get_graph(space));
  g_autoptr(PnShortestPaths) ways = pn_shortest_paths_find(space, job, NULL);
  for (guint32 state = 0; state < rows->n_states; state++) {
    g_autofree gint32 *tokens = g_memdup2(net->initial, net->n_places * sizeof *tokens);
    g_autoptr(GArray) way = pn_shortest_paths_list(ways, state, G_MAXUINT32);
    for (guint i = 0, n; i < way->len; i++) {
      const guint32 *step = pn_shortest_paths_get_last_step(ways, g_array_index(way, guint32, i), &n);
      g_assert_true(pn_firing_apply(net, step, n, tokens, NULL));
    }
    for (guint p = 0; p < net->n_places; p++)
      g_assert_cmpint(tokens[p], ==, pn_space_get_place_tokens(space, state, p));
    for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++)
      g_assert_cmpuint(pn_shortest_paths_get_length(ways, rows->target[edge]), <=, way->len + 1);
  }
}

static void test_random(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(5);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  for (int i = 0; i < 120; i++) {
    g_autoptr(PnStudy) study = pn_study_new(pn_test_random_net(rand, i % 3, i % 2));
    g_autoptr(GError) error = NULL;
    const PnSpace *space = pn_study_get_space(study, job, &error);
    g_assert_no_error(error);
    assert_proof_holds(space, job);
    assert_ways_hold(space, job);
  }
}

static void test_cancel(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(PnStudy) study = pn_test_study(LOCKS);
  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancellable);
  g_autoptr(PnRequest) request = pn_request_new(&pn_structure_class, 0);
  g_assert_null(pn_request_run(request, study, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

static void test_commands(void) {
  g_autofree char *path = pn_test_source_path("data/examples/readers-writers.pnml");
  const char *const lines[][2] = {{"info", "--invariants"}, {"structure", "--no-markings"}};
  for (guint i = 0; i < G_N_ELEMENTS(lines); i++) {
    g_autofree char *out = NULL, *err = NULL;
    g_assert_cmpint(pn_test_run_cli(&out, &err, lines[i][0], path, lines[i][1], NULL), ==, 0);
    g_assert_nonnull(strstr(out, "reading + 4 writing + access"));
    g_assert_null(strstr(out, "Closed classes"));
  }
}

PN_TEST_CASES {
  g_test_add_func("/structure/deadlock", test_deadlock);
  g_test_add_func("/structure/steps", test_steps);
  g_test_add_func("/structure/long-way", test_long_way);
  g_test_add_func("/structure/closed-classes", test_closed_classes);
  g_test_add_func("/structure/unbounded", test_unbounded);
  g_test_add_func("/structure/signed", test_signed);
  g_test_add_func("/structure/huge", test_huge);
  g_test_add_func("/structure/large-weights", test_large_weights);
  g_test_add_func("/structure/random", test_random);
  g_test_add_func("/structure/cancel", test_cancel);
  g_test_add_func("/structure/commands", test_commands);
}
