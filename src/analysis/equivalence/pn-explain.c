/* The reasons for a no, in words. */
#include "analysis/equivalence/pn-judgement.h"

#include "analysis/equivalence/pn-brief.h"
#include "equivalence/pn-isomorphism.h"

#include <glib/gi18n.h>

#define BRIEF_FORMULA 400
#define LONGEST_FORMULA ((gsize)16 << 20)
#define MOST_UNMATCHED_STAGES 20

void pn_explain(PnJudgement *judgement, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *before = judgement->verdict.reason;
  judgement->verdict.reason = before ? g_strconcat(before, " ", sentence, NULL) : g_steal_pointer(&sentence);
}

/* A backward relation fails because a coarser one does. */
static void name_starts(PnJudgement *judgement, PnRelationKind kind) {
  if (pn_relation_get_kind(judgement->verdict.relation) == kind)
    return;
  g_autofree char *first = pn_subject_describe(&judgement->subjects.of[0], 0);
  g_autofree char *second = pn_subject_describe(&judgement->subjects.of[1], 0);
  pn_explain(judgement,
             kind == PN_RELATION_KIND_TRACE ? _("The initial markings %s and %s differ even in their traces.")
                                            : _("The initial markings %s and %s are not forward bisimilar."),
             first, second);
}

gboolean pn_explain_formula(PnJudgement *judgement, const PnForward *forward, PnJob *job, GError **error) {
  PnVerdict *verdict = &judgement->verdict;
  guint32 root;
  g_autoptr(PnFormula) formula = pn_forward_distinguish(forward, &root, job, error);
  if (!formula)
    return FALSE;
  verdict->evidence = pn_formula_to_text(formula, root, BRIEF_FORMULA);
  verdict->formula = pn_formula_to_text(formula, root, LONGEST_FORMULA);
  if (g_str_has_suffix(verdict->formula, "…"))
    g_clear_pointer(&verdict->formula, g_free);
  name_starts(judgement, PN_RELATION_KIND_FORWARD);
  pn_explain(judgement, "%s", _("The formula holds in net 1 and fails in net 2."));
  return pn_walk_formula(judgement, formula, root, job, error);
}

gboolean pn_explain_trace(PnJudgement *judgement, PnJob *job, GError **error) {
  const PnTrace *trace = judgement->trace;
  if (!pn_walk_trace(judgement, job, error))
    return FALSE;
  const PnRationals *probabilities = judgement->probabilities;
  if (mpq_equal(&probabilities[0], &probabilities[1]))
    return pn_fail_evidence(error);
  judgement->verdict.evidence = pn_brief_steps(trace);
  g_autofree char *first = pn_brief_rational(&probabilities[0]),
                  *second = pn_brief_rational(&probabilities[1]);
  name_starts(judgement, PN_RELATION_KIND_TRACE);
  pn_explain(judgement, _("The trace has probability %s in net 1 and %s in net 2."), first, second);
  if (g_str_equal(first, second)) {
    g_auto(PnRational) gap;
    mpq_init(&gap);
    mpq_sub(&gap, &probabilities[0], &probabilities[1]);
    g_autofree char *text = pn_brief_rational(&gap);
    pn_explain(judgement, _("The difference is %s."), text);
  }
  g_autofree char *sojourns = trace->rates ? pn_brief_sojourns(trace) : NULL;
  g_autofree char *drifts = trace->drifts ? pn_brief_drifts(trace) : NULL;
  if (sojourns)
    pn_explain(judgement, _("Mean sojourn times on the way: %s."), sojourns);
  if (drifts)
    pn_explain(judgement, _("Drifts on the way: %s."), drifts);
  return TRUE;
}

void pn_explain_capacity(PnJudgement *judgement, int place, int partner) {
  const PnFluidPlace *places[] = {&judgement->nets[0]->fluid_places[place],
                                  &judgement->nets[1]->fluid_places[partner]};
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  PnEvidenceStage *stage = pn_evidence_stage_new(g_strdup(_("Capacity")));
  for (guint side = 0; side < 2; side++) {
    mpq_srcptr capacity = places[side]->exact_capacity;
    g_ptr_array_add(texts, capacity ? pn_brief_rational(capacity) : g_strdup("∞"));
    g_ptr_array_add(stage->stances[side].lit, (gpointer)places[side]->id);
    stage->stances[side].remark = g_strdup(texts->pdata[side]);
  }
  g_ptr_array_add(judgement->verdict.stages, stage);
  pn_explain(judgement, _("The fluid place “%s” of net 1 has the capacity %s, and “%s” of net 2 has %s."),
             places[0]->name, (const char *)texts->pdata[0], places[1]->name, (const char *)texts->pdata[1]);
}

/* The unmatched states or nodes, by net. */
typedef struct {
  const guint32 *items[2];
  guint counts[2];
  guint32 offsets[2];
  guint fuller; /* the net that has more of them */
} Unmatched;

static Unmatched split_unmatched(const PnJudgement *judgement, guint32 n_first) {
  const GArray *all = judgement->finding.unmatched;
  const guint32 *items = (const guint32 *)all->data;
  guint n = 0;
  while (n < all->len && items[n] < n_first)
    n++;
  return (Unmatched){{items, items + n}, {n, all->len - n}, {0, n_first}, all->len - n > n};
}

static void explain_nodes(PnJudgement *judgement) {
  Unmatched u = split_unmatched(judgement, pn_isomorphism_count_nodes(judgement->nets[0]));
  g_autofree char *node =
      pn_judgement_describe_node(judgement, u.fuller, u.items[u.fuller][0] - u.offsets[u.fuller]);
  const PnCompiled *const *nets = judgement->nets;
  if (nets[0]->n_places != nets[1]->n_places || nets[0]->n_transitions != nets[1]->n_transitions)
    pn_explain(judgement, _("Places and transitions number %u and %u in net 1, but %u and %u in net 2."),
               nets[0]->n_places, nets[0]->n_transitions, nets[1]->n_places, nets[1]->n_transitions);
  if (u.counts[!u.fuller] == 0)
    pn_explain(judgement, _("Net %u has nothing like this element of net %u: %s."), 2 - u.fuller,
               u.fuller + 1, node);
  else if (u.counts[0] != u.counts[1])
    pn_explain(judgement, _("Elements like this one number %u in net 1 and %u in net 2: %s."), u.counts[0],
               u.counts[1], node);
  else
    pn_explain(judgement,
               _("Net 2 has elements like this one of net 1, but no choice among them fits the rest: %s."),
               node);
  PnEvidenceStage *stage = pn_evidence_stage_new(g_strdup(_("Without a match")));
  for (guint side = 0; side < 2; side++)
    for (guint i = 0; i < u.counts[side]; i++)
      g_ptr_array_add(
          stage->stances[side].lit,
          (gpointer)pn_isomorphism_get_node_id(judgement->nets[side], u.items[side][i] - u.offsets[side]));
  g_ptr_array_add(judgement->verdict.stages, stage);
}

static void explain_isomorphism(PnJudgement *judgement, const Unmatched *u) {
  const PnSubject *subjects = judgement->subjects.of;
  const PnRows *first = pn_graph_get_rows(subjects[0].graph), *second = pn_graph_get_rows(subjects[1].graph);
  g_autofree char *marking =
      pn_subject_describe(&subjects[u->fuller], u->items[u->fuller][0] - u->offsets[u->fuller]);
  if (first->n_states != second->n_states)
    pn_explain(judgement, _("The markings number %u in net 1 and %u in net 2."), first->n_states,
               second->n_states);
  else if (first->n_edges != second->n_edges)
    pn_explain(judgement, _("The edges number %u in net 1 and %u in net 2."), first->n_edges,
               second->n_edges);
  if (u->counts[!u->fuller] == 0)
    pn_explain(judgement,
               _("Net %u has no marking with the firings and drifts found at and around %s in net %u."),
               2 - u->fuller, marking, u->fuller + 1);
  else if (u->counts[0] != u->counts[1])
    pn_explain(judgement, _("Net %u has more markings like %s than net %u."), u->fuller + 1, marking,
               2 - u->fuller);
  else
    pn_explain(judgement, _("Net 2 has markings like %s of net 1, but no choice among them fits the rest."),
               marking);
}

static void explain_backward(PnJudgement *judgement, const Unmatched *u) {
  g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(g_free);
  for (guint side = 0; side < 2; side++)
    g_ptr_array_add(lists, pn_brief_markings(&judgement->subjects.of[side], u->items[side], u->counts[side],
                                             u->offsets[side]));
  if (u->counts[!u->fuller] == 0)
    pn_explain(judgement, _("No marking of net %u is entered and left like these of net %u: %s."),
               2 - u->fuller, u->fuller + 1, (const char *)lists->pdata[u->fuller]);
  else
    pn_explain(
        judgement,
        _("The markings %s of net 1 and %s of net 2 are reached by the same steps. No grouping of them "
          "into classes of equally likely markings makes the quotients alike."),
        (const char *)lists->pdata[0], (const char *)lists->pdata[1]);
}

void pn_explain_unmatched(PnJudgement *judgement) {
  if (judgement->verdict.relation == PN_RELATION_NET_ISOMORPHISM) {
    explain_nodes(judgement);
    return;
  }
  Unmatched u = split_unmatched(judgement, pn_subject_count_states(&judgement->subjects.of[0]));
  (judgement->verdict.relation == PN_RELATION_GRAPH_ISOMORPHISM ? explain_isomorphism
                                                                : explain_backward)(judgement, &u);
  for (guint i = 0; i < MIN(u.counts[u.fuller], MOST_UNMATCHED_STAGES); i++) {
    PnEvidenceStage *stage = pn_evidence_stage_new(g_strdup(_("Without a match")));
    for (guint side = 0; side < 2; side++)
      if (u.counts[side] > 0)
        stage->stances[side].state = u.items[side][MIN(i, u.counts[side] - 1)] - u.offsets[side];
    g_ptr_array_add(judgement->verdict.stages, stage);
  }
}
