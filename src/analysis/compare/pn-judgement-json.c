#include "analysis/compare/pn-judgement.h"

#include "analysis/equivalence/pn-brief.h"
#include "equivalence/isomorphism/pn-isomorphism.h"

static JsonArray *list_positions(const PnTrace *trace, char *(*spell)(const PnTrace *trace, guint position)) {
  JsonArray *items = json_array_new();
  for (guint position = 0; position <= trace->length; position++) {
    g_autofree char *text = spell(trace, position);
    json_array_add_string_element(items, text);
  }
  return items;
}

static void write_trace(JsonObject *json, const PnJudgement *judgement, gboolean exact) {
  const PnTrace *trace = judgement->trace;
  JsonArray *steps = json_array_new(), *probabilities = json_array_new();
  for (guint i = 0; i < trace->length; i++) {
    g_autofree char *step = pn_formula_spell_step(trace->steps[i]);
    json_array_add_string_element(steps, step);
  }
  for (guint side = 0; side < 2; side++)
    json_array_add_element(probabilities, pn_json_rational(&judgement->probabilities[side], exact));
  json_object_set_array_member(json, "trace", steps);
  json_object_set_array_member(json, "probabilities", probabilities);
  if (trace->rates)
    json_object_set_array_member(json, "sojourn", list_positions(trace, pn_trace_spell_sojourn));
  if (trace->drifts)
    json_object_set_array_member(json, "flow", list_positions(trace, pn_trace_spell_drifts));
}

static JsonNode *list_members(const PnJudgement *judgement, guint32 index, guint side) {
  const PnVerdict *verdict = &judgement->verdict;
  const guint32 *states;
  guint n;
  guint32 offset = pn_judgement_get_members(judgement, index, side, &states, &n);
  JsonArray *members = json_array_new();
  for (guint i = 0; i < n && verdict->views[side]; i++)
    json_array_add_element(members,
                           pn_json_marking(verdict->spaces[side],
                                           pn_graph_get_origin(verdict->views[side], states[i] - offset)));
  if (!verdict->views[side]) {
    const char *id = pn_isomorphism_get_node_id(judgement->nets[side], states[0] - offset);
    json_array_add_string_element(
        members, pn_element_get_name(pn_net_lookup(pn_study_get_net(judgement->studies[side]), id)));
  }
  return pn_json_take_array(members);
}

static gboolean write_members(JsonObject *json, const PnJudgement *judgement, PnJob *job, GError **error) {
  const PnVerdict *verdict = &judgement->verdict;
  if (verdict->spaces[0] &&
      !pn_json_reserve_markings(verdict->spaces[0], 2.0 * judgement->finding.classes->n_states, job, error))
    return FALSE;
  JsonArray *classes = json_array_new();
  json_object_set_array_member(json, "members", classes);
  for (guint32 k = 0; k < verdict->n_classes && pn_job_check(job, NULL); k++) {
    JsonArray *sides = json_array_new();
    json_array_add_array_element(classes, sides);
    for (guint side = 0; side < 2; side++)
      json_array_add_element(sides, list_members(judgement, k, side));
  }
  return pn_job_check(job, error);
}

gboolean pn_judgement_write_json(JsonObject *relations, const PnJudgement *judgement, gboolean exact,
                                 gboolean list, PnJob *job, GError **error) {
  const PnVerdict *verdict = &judgement->verdict;
  JsonObject *json = json_object_new();
  json_object_set_object_member(relations, pn_relation_get_name(verdict->relation), json);
  if (verdict->kind == PN_VERDICT_UNDECIDED)
    json_object_set_null_member(json, "equivalent");
  else
    json_object_set_boolean_member(json, "equivalent", verdict->kind == PN_VERDICT_YES);
  if (verdict->formula)
    json_object_set_string_member(json, "formula", verdict->formula);
  if (judgement->probabilities)
    write_trace(json, judgement, exact);
  json_object_set_string_member(json, "reason", verdict->reason);
  if (verdict->kind == PN_VERDICT_YES && !judgement->inferred && judgement->nets[0]->n_fluid_places > 0) {
    JsonObject *pairs = json_object_new();
    json_object_set_object_member(json, "fluid_places", pairs);
    for (guint q = 0; q < judgement->nets[0]->n_fluid_places; q++)
      json_object_set_string_member(pairs, judgement->nets[0]->fluid_places[q].name,
                                    judgement->nets[1]->fluid_places[judgement->partner[q]].name);
  }
  if (verdict->n_classes > 0)
    json_object_set_int_member(json, "classes", verdict->n_classes);
  return verdict->n_classes == 0 || !list || write_members(json, judgement, job, error);
}
