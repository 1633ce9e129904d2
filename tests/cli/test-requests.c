/* Requests: their options, saving them, and the ids in their results. */
#include "../support/pn-test.h"
#include "analysis/pn-analyses.h"
#include "render/plot/pn-chart.h"

#include <math.h>

#define DECAY                                                                                                \
  "param x value=1; place up tokens=1; timed fail rate=x in=up out=down; measure alive value='P(#up == 1)';" \
  "measure gone value='P(#up == 0)'"

static PnResult *run(const PnRequest *request, const PnNet *net) {
  g_autoptr(PnStudy) study = pn_study_new(pn_net_copy(net));
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnResult *result = pn_request_run(request, study, job, &error);
  g_assert_no_error(error);
  return result;
}

static PnRequest *load(const char *text, GError **error) {
  g_autoptr(JsonNode) node = json_from_string(text, NULL);
  return pn_request_load(json_node_get_object(node), 0, error);
}

static char *save(const PnRequest *request) {
  g_autoptr(JsonObject) saved = pn_request_save(request);
  g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), saved);
  return json_to_string(node, FALSE);
}

/* Reading them back also checks every default against its own range. */
static void test_defaults(void) {
  for (const PnAnalysisClass *const *analysis = pn_analyses; *analysis != NULL; analysis++) {
    g_autoptr(PnRequest) request = pn_request_new(*analysis, 0);
    g_autofree char *text = save(request);
    g_autoptr(PnRequest) again = load(text, NULL);
    g_assert_true(again != NULL && pn_request_get_analysis(again) == *analysis);
  }
}

static void test_saved(void) {
  g_autoptr(PnNet) net = pn_test_net(DECAY);
  g_autoptr(PnRequest) request = pn_request_new(&pn_transient_class, 0);
  g_assert_true(pn_request_set_all(request, "at", (const char *[]){"0:1:2", "1/3", NULL}, NULL, NULL));
  g_autofree char *text = save(request);
  g_autoptr(PnRequest) again = load(text, NULL);
  g_autoptr(PnResult) result = run(again, net);
  g_auto(PnCell) alive = pn_table_get_cell(pn_result_find_table(result, "points"), 2, 1);
  pn_assert_close(alive.number, exp(-1.0 / 3), 1e-10);

  static const char *const damaged[] = {"{}",
                                        "{'analysis': 'nothing', 'options': {}}",
                                        "{'analysis': 'steady', 'options': 3}",
                                        "{'analysis': 'steady', 'options': {'later': ['1']}}",
                                        "{'analysis': 'steady', 'options': {'exact': true}}",
                                        "{'analysis': 'steady', 'options': {'exact': [null]}}",
                                        "{'analysis': 'simulate', 'options': {'runs': ['0']}}"};
  for (guint i = 0; i < G_N_ELEMENTS(damaged); i++) {
    g_autofree char *json = g_strdelimit(g_strdup(damaged[i]), "'", '"');
    g_autoptr(GError) error = NULL;
    g_assert_null(load(json, &error));
    g_assert_nonnull(error);
  }
}

static void test_messages(void) {
  g_autoptr(PnRequest) request = pn_request_new(&pn_simulation_class, 0);
  g_autoptr(GError) of_option = NULL, of_field = NULL;
  g_assert_false(pn_request_set(request, "seed", "2^63", NULL, &of_option));
  g_assert_false(pn_request_set(request, "seed", "1/2", "Seed", &of_field));
  g_assert_cmpstr(of_option->message, ==, "--seed must be at most 2^63 - 1.");
  g_assert_cmpstr(of_field->message, ==, "“Seed” needs a whole number.");
  g_assert_cmpuint(pn_request_get_whole(request, "seed"), ==, 1);
}

/* What was hidden stays hidden when the names change hands. */
static void test_curves_keep_their_ids(void) {
  const struct {
    const PnAnalysisClass *analysis;
    const char *option, *value, *plot;
  } cases[] = {{&pn_transient_class, "at", "1", "measures"},
               {&pn_transient_class, "at", "1", "tokens"},
               {&pn_transient_class, "at", "1", "markings"},
               {&pn_sweep_class, "vary", "x=1,2", "sweep"},
               {&pn_simulation_class, "until", "1", "course"}};
  g_autoptr(PnNet) net = pn_test_net(DECAY), renamed = pn_net_copy(net);
  pn_net_rename(renamed, pn_net_find(renamed, PN_KIND_MEASURE, "alive"), "other");
  pn_net_rename(renamed, pn_net_find(renamed, PN_KIND_MEASURE, "gone"), "alive");
  pn_net_rename(renamed, pn_net_find(renamed, PN_KIND_PLACE, "up"), "high");
  pn_net_rename(renamed, pn_net_find(renamed, PN_KIND_PLACE, "down"), "up");
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnRequest) request = pn_request_new(cases[i].analysis, PN_WANT_PLOTS);
    g_assert_true(pn_request_set(request, cases[i].option, cases[i].value, NULL, NULL));
    g_autoptr(PnResult) before = run(request, net), after = run(request, renamed);
    g_autoptr(PnChart) chart = pn_chart_new();
    pn_chart_set_plot(chart, pn_result_find_plot(before, cases[i].plot));
    pn_chart_set_shown(chart, 0, FALSE);
    pn_chart_set_plot(chart, pn_result_find_plot(after, cases[i].plot));
    g_assert_false(pn_chart_is_shown(chart, 0));
    g_assert_true(pn_chart_is_shown(chart, 1));
  }
}

PN_TEST_CASES {
  g_test_add_func("/requests/defaults", test_defaults);
  g_test_add_func("/requests/saved", test_saved);
  g_test_add_func("/requests/messages", test_messages);
  g_test_add_func("/requests/curves-keep-their-ids", test_curves_keep_their_ids);
}
