#include "analysis/compare/pn-judge.h"

#include "analysis/compare/pn-explain.h"
#include "analysis/compare/pn-pairing.h"
#include "equivalence/bisimulation/pn-backward.h"
#include "equivalence/isomorphism/pn-isomorphism.h"
#include "equivalence/traces/pn-trace-compare.h"

#include <glib/gi18n.h>
#include <string.h>

struct PnJudge {
  PnJob *job;
  PnJudgement *judgement;
  guint n_tries;

  /* The last refinement, which the relations of one view share. */
  PnForward *forward;
  int *partner;
};

PnJudge *pn_judge_new(PnJob *job) {
  PnJudge *judge = g_new0(PnJudge, 1);
  judge->job = job;
  return judge;
}

void pn_judge_free(PnJudge *judge) {
  g_clear_pointer(&judge->forward, pn_forward_free);
  g_free(judge->partner);
  g_free(judge);
}

static const PnForward *get_forward(PnJudge *judge, GError **error) {
  PnSubjects subjects = judge->judgement->subjects;
  gsize bytes = (judge->judgement->nets[0]->n_fluid_places + 1) * sizeof(int);
  if (judge->forward && judge->forward->subjects.of[0].graph == subjects.of[0].graph &&
      judge->forward->subjects.of[1].graph == subjects.of[1].graph &&
      memcmp(judge->partner, subjects.partner, bytes) == 0)
    return judge->forward;
  g_clear_pointer(&judge->forward, pn_forward_free);
  g_free(judge->partner);
  subjects.partner = judge->partner = g_memdup2(subjects.partner, bytes);
  return judge->forward = pn_forward_new(&subjects, judge->job, error);
}

static PnOutcome try_forward(PnJudge *judge, GError **error) {
  const PnForward *forward = get_forward(judge, error);
  if (!forward || !pn_forward_relates_starts(forward))
    return forward ? PN_OUTCOME_NO : PN_OUTCOME_FAILED;
  judge->judgement->finding.classes = pn_blocks_to_partition(forward->blocks, 0, forward->system->n_states);
  return PN_OUTCOME_YES;
}

/* After a no the judgement has the trace. */
static PnOutcome try_traces(PnJudge *judge, GError **error) {
  const PnForward *forward = get_forward(judge, error);
  g_clear_pointer(&judge->judgement->trace, pn_trace_free);
  return forward ? pn_trace_compare(forward, &judge->judgement->trace, judge->job, error) : PN_OUTCOME_FAILED;
}

static PnOutcome try_traces_or_backward(PnJudge *judge, GError **error) {
  const PnSubjects *subjects = &judge->judgement->subjects;
  PnOutcome outcome = try_traces(judge, error);
  if (outcome != PN_OUTCOME_UNDECIDED || pn_subject_is_continuous(&subjects->of[0]))
    return outcome;
  g_auto(PnFinding) finding = {0};
  outcome = pn_backward_compare(subjects, &finding, judge->job, error);
  return outcome == PN_OUTCOME_NO ? PN_OUTCOME_UNDECIDED : outcome;
}

/* A trace is the plainest evidence, and may settle what the search could not. */
static PnOutcome try_backward(PnJudge *judge, PnFinding *finding, GError **error) {
  PnOutcome outcome = pn_backward_compare(&judge->judgement->subjects, finding, judge->job, error);
  if (outcome == PN_OUTCOME_YES || outcome == PN_OUTCOME_FAILED)
    return outcome;
  PnOutcome traces = try_traces(judge, error);
  return traces == PN_OUTCOME_NO || traces == PN_OUTCOME_FAILED ? traces : outcome;
}

static PnOutcome try_back_forth(PnJudge *judge, GError **error) {
  PnOutcome outcome = try_forward(judge, error);
  if (outcome != PN_OUTCOME_YES)
    return outcome;
  g_auto(PnFinding) backward = {0};
  outcome = try_backward(judge, &backward, error);
  judge->judgement->finding.unmatched = g_steal_pointer(&backward.unmatched);
  return outcome;
}

static PnOutcome try_pairing(const int *partner, gpointer data, GError **error) {
  PnJudge *judge = data;
  PnJudgement *judgement = judge->judgement;
  pn_finding_clear(&judgement->finding);
  judge->n_tries++;
  switch (pn_relation_get_kind(judgement->verdict.relation)) {
  case PN_RELATION_KIND_TRACE:
    return try_traces_or_backward(judge, error);
  case PN_RELATION_KIND_FORWARD:
    return try_forward(judge, error);
  case PN_RELATION_KIND_BACKWARD:
    return try_backward(judge, &judgement->finding, error);
  case PN_RELATION_KIND_BACK_FORTH:
    return try_back_forth(judge, error);
  default:
    g_clear_pointer(&judge->forward, pn_forward_free);
    return pn_isomorphism_of_graphs(&judgement->subjects, TRUE, &judgement->finding, judge->job, error);
  }
}

static gboolean explain_no(PnJudge *judge, GError **error) {
  PnJudgement *judgement = judge->judgement;
  if (judgement->trace)
    return pn_explain_trace(judgement, judge->job, error);
  if (!judgement->finding.unmatched)
    return pn_explain_formula(judgement, judge->forward, judge->job, error);
  pn_explain_unmatched(judgement);
  return TRUE;
}

/* Evidence that needs no choice among the fluid places serves for all choices. A trace lists every drift,
 * so it always needs one. */
static PnOutcome judge_behaviour(PnJudge *judge, GError **error) {
  PnJudgement *judgement = judge->judgement;
  gsize bytes = (judgement->nets[0]->n_fluid_places + 1) * sizeof(int);
  g_autofree int *complete = g_memdup2(judgement->partner, bytes);
  int misfit = pn_pairing_complete(judgement->nets, complete);
  PnOutcome outcome = PN_OUTCOME_NO;
  judge->n_tries = 0;
  if (misfit == PN_UNPAIRED)
    outcome = pn_pairing_search(judgement->nets, judgement->partner, try_pairing, judge, error);
  else
    pn_explain_capacity(judgement, misfit, complete[misfit]);
  if (outcome != PN_OUTCOME_NO)
    return outcome;
  gboolean chosen = memcmp(complete, judgement->partner, bytes) != 0;
  if (misfit != PN_UNPAIRED || (chosen && (judge->n_tries > 1 || judgement->trace))) {
    if (misfit == PN_UNPAIRED)
      pn_explain(judgement, "%s", _("No pairing of the fluid places works; this is the evidence for one."));
    memcpy(judgement->partner, complete, bytes);
    outcome = try_pairing(judgement->partner, judge, error);
  }
  if (outcome == PN_OUTCOME_FAILED || (outcome == PN_OUTCOME_NO && !explain_no(judge, error)))
    return PN_OUTCOME_FAILED;
  return PN_OUTCOME_NO;
}

static PnOutcome judge_structure(PnJudge *judge, GError **error) {
  PnJudgement *judgement = judge->judgement;
  const PnCompiled *const *nets = judgement->nets;
  if (nets[0]->timing != nets[1]->timing) {
    pn_explain(judgement, _("The timing is %s in net 1 and %s in net 2."),
               pn_timing_to_string(nets[0]->timing), pn_timing_to_string(nets[1]->timing));
    return PN_OUTCOME_NO;
  }
  PnOutcome outcome = pn_isomorphism_of_nets(nets, &judgement->finding, judge->job, error);
  if (outcome == PN_OUTCOME_NO)
    pn_explain_unmatched(judgement);
  guint32 base = nets[0]->n_places + nets[0]->n_transitions, n_nodes = pn_isomorphism_count_nodes(nets[0]);
  for (guint q = 0; outcome == PN_OUTCOME_YES && q < nets[0]->n_fluid_places; q++)
    judgement->partner[judgement->finding.classes->class_of[n_nodes + base + q] - base] = (int)q;
  return outcome;
}

static void explain_yes(PnJudgement *judgement) {
  PnVerdict *verdict = &judgement->verdict;
  const PnPartition *classes = judgement->finding.classes;
  if (!classes) {
    pn_explain(judgement, "%s", _("No trace, of any length, tells the nets apart."));
    return;
  }
  pn_partition_list_members(classes, &judgement->first_member, &judgement->members);
  verdict->n_classes = classes->n_classes;
  if (verdict->relation == PN_RELATION_NET_ISOMORPHISM) {
    pn_explain(judgement, "%s", _("The nodes correspond one to one."));
    return;
  }
  verdict->class_of[0] = classes->class_of;
  verdict->class_of[1] = classes->class_of + pn_subject_count_states(&judgement->subjects.of[0]);
  if (verdict->relation == PN_RELATION_GRAPH_ISOMORPHISM)
    pn_explain(judgement, "%s", _("The markings correspond one to one."));
  else
    pn_explain(judgement,
               ngettext("The markings of both nets fall into %u class.",
                        "The markings of both nets fall into %u classes.", classes->n_classes),
               classes->n_classes);
}

gboolean pn_judge_decide(PnJudge *judge, PnJudgement *judgement, GError **error) {
  PnVerdict *verdict = &judgement->verdict;
  judge->judgement = judgement;
  judgement->subjects.partner = judgement->partner = pn_pairing_new(judgement->nets);
  PnOutcome outcome =
      (verdict->relation == PN_RELATION_NET_ISOMORPHISM ? judge_structure : judge_behaviour)(judge, error);
  if (outcome == PN_OUTCOME_FAILED)
    return FALSE;
  if (outcome == PN_OUTCOME_UNDECIDED) {
    pn_explain(judgement, "%s", _("The search used up its budget before it could tell."));
    return TRUE;
  }
  verdict->kind = outcome == PN_OUTCOME_YES ? PN_VERDICT_YES : PN_VERDICT_NO;
  if (outcome == PN_OUTCOME_YES)
    explain_yes(judgement);
  g_autofree char *pairs = pn_pairing_describe(judgement->nets, judgement->partner);
  if (pairs && (verdict->relation != PN_RELATION_NET_ISOMORPHISM || outcome == PN_OUTCOME_YES))
    pn_explain(judgement, _("The fluid places are paired as %s."), pairs);
  return TRUE;
}
