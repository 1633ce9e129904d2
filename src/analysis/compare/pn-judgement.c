#include "analysis/compare/pn-judgement.h"

#include "analysis/equivalence/pn-quotient.h"
#include "equivalence/isomorphism/pn-isomorphism.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>

void pn_judgement_free(PnJudgement *judgement) {
  g_free(judgement->verdict.reason);
  g_free(judgement->verdict.formula);
  g_free(judgement->verdict.evidence);
  g_ptr_array_unref(judgement->verdict.stages);
  g_free(judgement->partner);
  g_free(judgement->first_member);
  g_free(judgement->members);
  pn_finding_clear(&judgement->finding);
  g_clear_pointer(&judgement->trace, pn_trace_free);
  g_clear_pointer(&judgement->probabilities, pn_rationals_free);
  g_free(judgement);
}

void pn_explain(PnJudgement *judgement, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *before = judgement->verdict.reason;
  judgement->verdict.reason = before ? g_strconcat(before, " ", sentence, NULL) : g_steal_pointer(&sentence);
}

PnEvidenceStage *pn_evidence_stage_new(char *title) {
  PnEvidenceStage *stage = g_new(PnEvidenceStage, 1);
  *stage = (PnEvidenceStage){title, {{PN_NO_STATE, g_ptr_array_new()}, {PN_NO_STATE, g_ptr_array_new()}}};
  return stage;
}

void pn_evidence_stage_free(PnEvidenceStage *stage) {
  for (guint side = 0; side < 2; side++) {
    g_ptr_array_unref(stage->stances[side].lit);
    g_free(stage->stances[side].remark);
  }
  g_free(stage->title);
  g_free(stage);
}

char *pn_side_name(guint side) {
  return g_strdup_printf(_("Net %u"), side + 1);
}

void pn_table_add_side_columns(PnTable *table, PnColumnKind kind) {
  for (guint side = 0; side < 2; side++) {
    g_autofree char *title = pn_side_name(side);
    pn_table_add_column(table, title, kind);
  }
}

const char *pn_verdict_kind_get_title(PnVerdictKind kind) {
  return kind == PN_VERDICT_YES  ? _("equivalent")
         : kind == PN_VERDICT_NO ? _("not equivalent")
                                 : _("undecided");
}

char *pn_judgement_describe_node(const PnJudgement *judgement, guint side, guint32 node) {
  const PnNet *net = pn_study_get_net(judgement->studies[side]);
  return pn_describe_element(net,
                             pn_net_lookup(net, pn_isomorphism_get_node_id(judgement->nets[side], node)));
}

guint32 pn_judgement_get_members(const PnJudgement *judgement, guint32 index, guint side,
                                 const guint32 **states, guint *n_states) {
  guint32 n_first = judgement->verdict.views[0] ? pn_subject_count_states(&judgement->subjects.of[0])
                                                : pn_isomorphism_count_nodes(judgement->nets[0]);
  const guint32 *all = judgement->members + judgement->first_member[index];
  guint size = judgement->first_member[index + 1] - judgement->first_member[index], n = 0;
  while (n < size && all[n] < n_first)
    n++;
  *states = side ? all + n : all;
  *n_states = side ? size - n : n;
  return side ? n_first : 0;
}

PnEvidenceStage *pn_verdict_show_class(const PnVerdict *verdict, guint32 index) {
  const PnJudgement *judgement = (const PnJudgement *)verdict;
  PnEvidenceStage *stage = pn_evidence_stage_new(NULL);
  for (guint side = 0; side < 2; side++) {
    const guint32 *members;
    guint n;
    guint32 offset = pn_judgement_get_members(judgement, index, side, &members, &n);
    PnStance *stance = &stage->stances[side];
    if (verdict->views[side]) {
      stance->state = members[0] - offset;
      stance->remark = pn_class_name(index);
    } else {
      g_ptr_array_add(stance->lit,
                      (gpointer)pn_isomorphism_get_node_id(judgement->nets[side], members[0] - offset));
    }
  }
  return stage;
}

PnEvidenceStage *pn_verdict_show_state(const PnVerdict *verdict, guint side, guint32 state) {
  PnEvidenceStage *stage = verdict->class_of[side]
                               ? pn_verdict_show_class(verdict, verdict->class_of[side][state])
                               : pn_evidence_stage_new(NULL);
  stage->stances[side].state = state;
  return stage;
}
