#include "analysis/compare/pn-evidence.h"

#include "analysis/compare/pn-agreement.h"
#include "analysis/equivalence/pn-brief.h"
#include "analysis/equivalence/pn-quotient.h"

#include <glib/gi18n.h>

static PnCell get_stage_cell(guint row, guint column, gpointer data) {
  const PnJudgement *judgement = data;
  const PnEvidenceStage *stage = judgement->verdict.stages->pdata[row];
  if (column == 0)
    return pn_cell_text(stage->title);
  const PnStance *stance = &stage->stances[column - 1];
  if (stance->state == PN_NO_STATE)
    return pn_cell_text(stance->remark ? stance->remark : "");
  g_autofree char *marking = pn_subject_describe(&judgement->subjects.of[column - 1], stance->state);
  return pn_cell_take_text(g_strjoin(": ", marking, stance->remark, NULL));
}

static PnTable *tabulate_walk(const PnJudgement *judgement) {
  PnTable *table = pn_table_new("walk", _("Step by step"));
  pn_table_add_column(table, _("Stage"), PN_COLUMN_TEXT);
  pn_table_add_side_columns(table, PN_COLUMN_TEXT);
  pn_table_set_source(table, judgement->verdict.stages->len, get_stage_cell, (gpointer)judgement, NULL);
  pn_table_set_detail(table, judgement->verdict.stages->len > PN_MAX_MATRIX_SIZE);
  return table;
}

static PnCell get_node_cell(guint row, guint column, gpointer data) {
  const guint32 *nodes;
  guint n;
  guint32 offset = pn_judgement_get_members(data, row, column, &nodes, &n);
  return pn_cell_take_text(pn_judgement_describe_node(data, column, nodes[0] - offset));
}

static PnCell get_class_cell(guint row, guint column, gpointer data) {
  const PnJudgement *judgement = data;
  if (column == 0)
    return pn_cell_take_text(pn_class_name(row));
  const guint32 *states;
  guint n;
  guint32 offset = pn_judgement_get_members(judgement, row, column - 1, &states, &n);
  return pn_cell_take_text(pn_brief_markings(&judgement->subjects.of[column - 1], states, n, offset));
}

static PnTable *tabulate_classes(const PnJudgement *judgement) {
  gboolean of_nodes = judgement->verdict.relation == PN_RELATION_NET_ISOMORPHISM;
  PnTable *table = pn_table_new("classes", of_nodes ? _("Corresponding nodes") : _("Classes"));
  if (!of_nodes)
    pn_table_add_column(table, _("Class"), PN_COLUMN_TEXT);
  pn_table_add_side_columns(table, PN_COLUMN_TEXT);
  pn_table_set_source(table, judgement->verdict.n_classes, of_nodes ? get_node_cell : get_class_cell,
                      (gpointer)judgement, NULL);
  pn_table_set_detail(table, judgement->verdict.n_classes > PN_MAX_MATRIX_SIZE);
  return table;
}

static PnCell get_member_cell(guint row, guint column, gpointer data) {
  const PnJudgement *judgement = data;
  guint32 state = judgement->members[row];
  if (column == 0)
    return pn_cell_take_text(pn_class_name(judgement->finding.classes->class_of[state]));
  guint side = pn_subjects_locate(&judgement->subjects, &state);
  const PnSubject *subject = &judgement->subjects.of[side];
  return column == 1 ? pn_cell_number(side + 1)
                     : pn_cell_take_text(
                           pn_space_describe(subject->space, pn_graph_get_origin(subject->graph, state), 0));
}

static PnTable *tabulate_members(const PnJudgement *judgement) {
  PnTable *table = pn_table_new("members", _("Members"));
  pn_table_add_column(table, _("Class"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Net"), PN_COLUMN_COUNT);
  pn_table_add_column(table, _("Marking"), PN_COLUMN_TEXT);
  pn_table_set_source(table, judgement->finding.classes->n_states, get_member_cell, (gpointer)judgement,
                      NULL);
  pn_table_set_detail(table, TRUE);
  return table;
}

/* Every class has states of net 1, which come first, so net 1 alone gives the quotient. */
static gboolean add_quotient(PnResult *result, const PnJudgement *judgement, gboolean exact, PnJob *job,
                             GError **error) {
  const PnSubject *subject = &judgement->subjects.of[0];
  PnPartition own = *judgement->finding.classes;
  own.n_states = pn_subject_count_states(subject);
  PnGraph *graph = pn_quotient_make_graph(judgement->verdict.relation, &own, subject->graph, job, error);
  if (!graph)
    return FALSE;
  pn_result_attach(result, "common quotient", graph, (GDestroyNotify)pn_graph_unref);
  pn_result_add_table(result, pn_quotient_tabulate_edges(graph, pn_subject_is_continuous(subject), exact));
  return TRUE;
}

gboolean pn_evidence_add(PnResult *result, const PnJudgement *judgement, gboolean exact, PnJob *job,
                         GError **error) {
  const PnVerdict *verdict = &judgement->verdict;
  if (verdict->stages->len > 0 && verdict->views[0])
    pn_result_add_table(result, tabulate_walk(judgement));
  if (verdict->kind != PN_VERDICT_YES || judgement->inferred)
    return TRUE;
  if (pn_relation_get_kind(verdict->relation) == PN_RELATION_KIND_TRACE)
    return pn_agreement_add_traces(result, judgement, NULL, exact, job, error) &&
           pn_agreement_add(result, judgement, job, error);
  pn_result_add_table(result, tabulate_classes(judgement));
  if (!pn_relation_has_quotient(verdict->relation))
    return TRUE;
  pn_result_add_table(result, tabulate_members(judgement));
  return add_quotient(result, judgement, exact, job, error) &&
         pn_agreement_add(result, judgement, job, error);
}
