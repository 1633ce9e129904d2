#include "analysis/compare/pn-compare.h"

#include "analysis/compare/pn-evidence.h"
#include "analysis/compare/pn-judge.h"
#include "analysis/compare/pn-renaming.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>

typedef struct {
  PnStudy *studies[2];
  const PnCompiled *nets[2];
  PnJudgement *judgements[PN_N_RELATIONS];
  GError *unexplored; /* why a net has no state space; a study would try again each time */
} Comparison;

static void comparison_free(gpointer item) {
  Comparison *comparison = item;
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
    g_clear_pointer(&comparison->judgements[r], pn_judgement_free);
  for (guint side = 0; side < 2; side++)
    g_clear_pointer(&comparison->studies[side], pn_study_unref);
  g_clear_error(&comparison->unexplored);
  g_free(comparison);
}

static gboolean blame_side(guint side, GError **error) {
  g_autofree char *name = pn_side_name(side);
  if (error && *error && !g_error_matches(*error, PN_ERROR, PN_ERROR_CANCELLED))
    g_prefix_error(error, "%s: ", name);
  return FALSE;
}

static gboolean prepare(Comparison *comparison, PnStudy *first, const PnCompareRequest *request, PnJob *job,
                        GError **error) {
  const PnCompiled **nets = comparison->nets;
  for (guint side = 0; side < 2; side++) {
    PnStudy *study = side ? request->second : first;
    GHashTable *renaming = request->renamings[side];
    comparison->studies[side] = renaming && g_hash_table_size(renaming) > 0
                                    ? pn_study_new(pn_renaming_apply(renaming, pn_study_get_net(study)))
                                    : pn_study_ref(study);
    if (!(nets[side] = pn_study_get_compiled(comparison->studies[side], job, error)))
      return blame_side(side, error);
  }
  if ((nets[0]->timing == PN_TIMING_CONTINUOUS) != (nets[1]->timing == PN_TIMING_CONTINUOUS))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("The nets cannot be compared: the timing is %s in net 1 and %s in net 2."),
                   pn_timing_to_string(nets[0]->timing), pn_timing_to_string(nets[1]->timing));
  if (nets[0]->n_fluid_places != nets[1]->n_fluid_places)
    return pn_fail(
        error, PN_ERROR_INPUT,
        _("The nets cannot be compared: the number of fluid places is %u in net 1 and %u in net 2."),
        nets[0]->n_fluid_places, nets[1]->n_fluid_places);
  return request->all || pn_relation_require(request->relation, nets[0]->timing, error);
}

static gboolean find_subjects(Comparison *comparison, PnJudgement *judgement, PnJob *job, GError **error) {
  PnVerdict *verdict = &judgement->verdict;
  PnViewKind view = pn_relation_get_view(verdict->relation);
  for (guint side = 0; side < 2 && !comparison->unexplored; side++)
    if (!pn_study_get_space(comparison->studies[side], job, &comparison->unexplored))
      blame_side(side, &comparison->unexplored);
  if (comparison->unexplored) {
    g_propagate_error(error, g_error_copy(comparison->unexplored));
    return FALSE;
  }
  PnSubject *subjects = judgement->subjects.of;
  for (guint side = 0; side < 2; side++)
    if (!pn_study_get_subject(comparison->studies[side], view, &subjects[side], job, error) ||
        (view == PN_VIEW_TIMED && !pn_subject_require_timed_start(&subjects[side], error)))
      return blame_side(side, error);
  for (guint side = 0; side < 2; side++) {
    verdict->spaces[side] = (PnSpace *)subjects[side].space;
    verdict->views[side] = subjects[side].graph;
  }
  return TRUE;
}

static PnJudgement *judgement_new(const Comparison *comparison, PnRelation relation) {
  PnJudgement *judgement = g_new(PnJudgement, 1);
  *judgement = (PnJudgement){
      .verdict = {relation, .stages = g_ptr_array_new_with_free_func((GDestroyNotify)pn_evidence_stage_free)},
      .studies = {comparison->studies[0], comparison->studies[1]},
      .nets = {comparison->nets[0], comparison->nets[1]}};
  return judgement;
}

static gboolean decide(Comparison *comparison, PnJudge *judge, PnRelation relation, gboolean lenient,
                       PnJob *job, GError **error) {
  PnJudgement *judgement = comparison->judgements[relation] = judgement_new(comparison, relation);
  g_autoptr(GError) fault = NULL;
  if ((relation == PN_RELATION_NET_ISOMORPHISM || find_subjects(comparison, judgement, job, &fault)) &&
      pn_judge_decide(judge, judgement, &fault))
    return TRUE;
  if (!lenient || g_error_matches(fault, PN_ERROR, PN_ERROR_CANCELLED)) {
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
  }
  pn_judgement_free(judgement);
  comparison->judgements[relation] = judgement_new(comparison, relation);
  pn_explain(comparison->judgements[relation], "%s", fault->message);
  return TRUE;
}

static void infer(PnJudgement *judgement, const PnJudgement *source, PnVerdictKind kind) {
  if (judgement->verdict.kind != PN_VERDICT_UNDECIDED || source->verdict.kind != kind)
    return;
  judgement->verdict.kind = kind;
  judgement->inferred = TRUE;
  pn_explain(judgement, _("The verdict follows from that on %s."),
             pn_relation_get_name(source->verdict.relation));
}

/* A yes goes down the lattice to what is undecided, and a no goes up. */
static void infer_all(const Comparison *comparison) {
  PnJudgement *const *all = comparison->judgements;
  for (PnRelation finer = PN_N_RELATIONS; finer-- > 0;)
    for (PnRelation coarser = 0; coarser < finer; coarser++)
      if (all[finer] && all[coarser] && pn_relation_implies(finer, coarser))
        infer(all[coarser], all[finer], PN_VERDICT_YES);
  for (PnRelation finer = 0; finer < PN_N_RELATIONS; finer++)
    for (PnRelation coarser = 0; coarser < finer; coarser++)
      if (all[finer] && all[coarser] && pn_relation_implies(finer, coarser))
        infer(all[finer], all[coarser], PN_VERDICT_NO);
}

static void add_overview(PnResult *result, const Comparison *comparison) {
  PnTable *table = pn_table_new("relations", _("Relations"));
  pn_table_add_column(table, _("Relation"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Verdict"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Evidence"), PN_COLUMN_TEXT);
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
    if (!comparison->judgements[r])
      continue;
    const PnVerdict *verdict = &comparison->judgements[r]->verdict;
    char *evidence = verdict->evidence ? g_strconcat(verdict->evidence, " — ", verdict->reason, NULL)
                                       : g_strdup(verdict->reason);
    pn_table_add_row(table, (PnCell[]){pn_cell_text(pn_relation_get_name(r)),
                                       pn_cell_text(pn_verdict_kind_get_title(verdict->kind)),
                                       pn_cell_take_text(evidence)});
  }
  pn_result_add_table(result, table);
}

static void add_facts(PnResult *result, const PnJudgement *judgement) {
  const PnVerdict *verdict = &judgement->verdict;
  pn_result_add_fact(result, pn_relation_get_title(verdict->relation), PN_COLUMN_TEXT,
                     pn_cell_text(pn_verdict_kind_get_title(verdict->kind)));
  if (verdict->evidence)
    pn_result_add_fact(result, judgement->trace ? _("Trace") : _("Formula"), PN_COLUMN_TEXT,
                       pn_cell_text(verdict->evidence));
  pn_result_add_fact(result, _("Reason"), PN_COLUMN_TEXT, pn_cell_text(verdict->reason));
  pn_result_set_negative(result, verdict->kind == PN_VERDICT_NO);
  pn_result_set_undecided(result, verdict->kind == PN_VERDICT_UNDECIDED);
}

PnResult *pn_compare_run(PnStudy *first, const PnCompareRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnResult) result = pn_result_new(first);
  Comparison *comparison = g_new0(Comparison, 1);
  pn_result_attach(result, "comparison", comparison, comparison_free);
  if (!prepare(comparison, first, request, job, error))
    return NULL;
  JsonObject *relations = json_object_new();
  json_object_set_object_member(pn_result_get_json(result), "relations", relations);
  g_autoptr(PnJudge) judge = pn_judge_new(job);
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
    if ((request->all ? pn_relation_applies(r, comparison->nets[0]->timing) : r == request->relation) &&
        !decide(comparison, judge, r, request->lenient, job, error))
      return NULL;
  infer_all(comparison);
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
    if (comparison->judgements[r] && !pn_judgement_write_json(relations, comparison->judgements[r],
                                                              request->exact, request->list, job, error))
      return NULL;
  if (request->all) {
    add_overview(result, comparison);
    return g_steal_pointer(&result);
  }
  add_facts(result, comparison->judgements[request->relation]);
  if (request->evidence &&
      !pn_evidence_add(result, comparison->judgements[request->relation], request->exact, job, error))
    return NULL;
  return g_steal_pointer(&result);
}

const PnVerdict *pn_compare_get_verdict(const PnResult *comparison, PnRelation relation) {
  const Comparison *attached = pn_result_get_attached(comparison, "comparison");
  return (const PnVerdict *)attached->judgements[relation];
}

PnResult *pn_evidence_run(PnResult *comparison, PnRelation relation, gboolean exact, PnJob *job,
                          GError **error) {
  g_autoptr(PnResult) result = pn_result_new(pn_result_get_study(comparison));
  pn_result_attach(result, "source", pn_result_ref(comparison), (GDestroyNotify)pn_result_unref);
  const PnJudgement *judgement = (const PnJudgement *)pn_compare_get_verdict(comparison, relation);
  return pn_evidence_add(result, judgement, exact, job, error) ? g_steal_pointer(&result) : NULL;
}

PnGraph *pn_evidence_get_quotient(const PnResult *evidence) {
  return pn_result_get_attached(evidence, "common quotient");
}
