/* Asking for steady states and transients of small nets, and reading the answers. */
#pragma once

#include "../support/pn-test.h"
#include "analysis/chains/steady/pn-steady.h"
#include "analysis/chains/transient/pn-transient.h"

/* With `time` negative, the steady state. The distribution is listed. */
static inline PnResult *ask_study(PnStudy *study, PnChainOptions options, double time, GError **error) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  if (time < 0)
    return pn_steady_run(study, &(PnSteadyRequest){options, .list = TRUE}, job, error);
  return pn_transient_run(study, &(PnTransientRequest){options, &time, 1, .list = TRUE}, job, error);
}

/* The object that has `measures`, `tokens` and `distribution`. */
static inline JsonObject *get_point(const PnResult *result) {
  JsonObject *json = pn_result_get_json(result);
  return json_object_has_member(json, "points")
             ? json_array_get_object_element(json_object_get_array_member(json, "points"), 0)
             : json;
}

static inline JsonNode *get_node(const PnResult *result, const char *group, const char *name) {
  return json_object_get_member(json_object_get_object_member(get_point(result), group), name);
}

/* A number, a fraction, "inf" or null. */
static inline double read_number(JsonNode *node) {
  if (JSON_NODE_HOLDS_NULL(node))
    return NAN;
  if (json_node_get_value_type(node) != G_TYPE_STRING)
    return json_node_get_double(node);
  g_auto(PnRational) value;
  mpq_init(&value);
  const char *text = json_node_get_string(node);
  return mpq_set_str(&value, text, 10) == 0 ? pn_rational_to_double(&value) : g_ascii_strtod(text, NULL);
}

static inline PnResult *ask_measure(const char *net, const char *measure, PnChainOptions options, double time,
                                    GError **error) {
  g_autofree char *description = g_strdup_printf("%s; measure m value='%s'", net, measure);
  g_autoptr(PnStudy) study = pn_test_study(description);
  options.required = (const char *const[]){"m", NULL};
  g_test_message("%s", measure);
  return ask_study(study, options, time, error);
}

/* In fractions and in doubles, with and without lumping. */
static inline void assert_measure(const char *net, PnChainKind chain, double time, const char *measure,
                                  const char *want) {
  g_autoptr(JsonNode) wanted = json_node_init_string(json_node_alloc(), want);
  for (int variant = 0; variant < 4; variant++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PnResult) result =
        ask_measure(net, measure, (PnChainOptions){chain, variant % 2, variant / 2}, time, &error);
    g_assert_no_error(error);
    JsonNode *got = get_node(result, "measures", "m");
    if (variant % 2 || isinf(read_number(wanted)))
      g_assert_cmpstr(json_node_get_string(got), ==, want);
    else
      pn_assert_close(read_number(got), read_number(wanted), 1e-12);
  }
}

static inline void assert_refusal(const char *net, PnChainKind chain, double time, const char *measure,
                                  PnErrorCode code, const char *words) {
  g_autoptr(GError) error = NULL;
  g_assert_null(ask_measure(net, measure, (PnChainOptions){chain}, time, &error));
  pn_assert_error(error, code, words);
}

#define STEADY (-1)
