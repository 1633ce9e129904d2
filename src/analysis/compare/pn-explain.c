#include "analysis/compare/pn-explain.h"

#include "analysis/equivalence/pn-brief.h"
#include "equivalence/isomorphism/pn-isomorphism.h"
#include "equivalence/logic/pn-checker.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>

#define BRIEF_FORMULA 400
#define LONGEST_FORMULA ((gsize)16 << 20)
#define MOST_UNMATCHED_STAGES 20
#define BRIEF_TITLE 60
/* Markings searched for the transitions behind a visible step. */
#define MOST_SILENT 256

static gboolean is_silent(const PnCompiled *net, const guint32 *fired, guint n) {
  while (n > 0 && g_str_equal(net->transitions[fired[n - 1]].label, PN_LABEL_TAU))
    n--;
  return n == 0;
}

/* Lights the transitions that can take part in the step, after silent ones if the view passes through them.
 */
static void light_step(const PnJudgement *judgement, guint side, const char *step, PnStance *stance) {
  if (stance->state == PN_NO_STATE)
    return;
  const PnSubject *subject = &judgement->subjects.of[side];
  const PnCompiled *net = judgement->nets[side];
  const PnGraph *raw = pn_space_get_graph(subject->space);
  const PnRows *rows = pn_graph_get_rows(raw);
  gboolean passes = !pn_subject_is_continuous(subject) && raw != subject->graph;
  g_auto(GStrv) labels = pn_step_split(step);
  g_autofree guint8 *lit = g_new0(guint8, net->n_transitions + 1);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  guint32 queue[MOST_SILENT] = {pn_graph_get_origin(subject->graph, stance->state)};
  for (guint head = 0, tail = 1; head < tail; head++) {
    for (guint32 e = rows->first[queue[head]]; e < rows->first[queue[head] + 1]; e++) {
      guint n;
      const guint32 *fired = pn_graph_get_transitions(raw, pn_rows_event(rows, e), &n);
      for (guint i = 0; i < n; i++)
        lit[fired[i]] = TRUE;
      if (passes && tail < MOST_SILENT && is_silent(net, fired, n) &&
          g_hash_table_add(seen, GUINT_TO_POINTER(rows->target[e])))
        queue[tail++] = rows->target[e];
    }
  }
  for (guint t = 0; t < net->n_transitions; t++)
    if (lit[t] && g_strv_contains((const char *const *)labels, net->transitions[t].label))
      g_ptr_array_add(stance->lit, (gpointer)net->transitions[t].id);
}

typedef struct {
  PnJudgement *judgement;
  const PnFormula *formula;
  PnChecker *checkers[2];
  guint32 node, states[2]; /* the node holds in one of the states and fails in the other */
  gboolean holds[2];
  PnJob *job;
} Walk;

static gboolean decide(Walk *walk, guint32 node, GError **error) {
  for (guint side = 0; side < 2; side++)
    if (!pn_checker_decide(walk->checkers[side], node, walk->states[side], &walk->holds[side], walk->job,
                           error))
      return FALSE;
  return TRUE;
}

/* Goes down through negations and conjunctions to the modality or atom on which the states differ. */
static gboolean descend(Walk *walk, GError **error) {
  for (;;) {
    const PnFormulaNode *node = pn_formula_get(walk->formula, walk->node);
    gboolean compound = node->kind == PN_FORMULA_NOT || node->kind == PN_FORMULA_AND;
    if (!decide(walk, compound ? node->left : walk->node, error))
      return FALSE;
    if (!compound)
      return TRUE;
    walk->node = node->kind == PN_FORMULA_NOT || walk->holds[0] != walk->holds[1] ? node->left : node->right;
  }
}

static char *remark_on_drift(const Walk *walk, guint side, const PnFormulaNode *node, PnStance *stance) {
  const PnJudgement *judgement = walk->judgement;
  int place = node->name ? pn_compiled_find_fluid_place(judgement->nets[0], node->name) : 0;
  place = side ? judgement->partner[place] : place;
  g_ptr_array_add(stance->lit, (gpointer)judgement->nets[side]->fluid_places[place].id);
  g_autofree char *drift =
      pn_brief_rational(pn_drifts_get(judgement->subjects.of[side].drifts, stance->state, place));
  return g_strdup_printf(_("drift %s"), drift);
}

static gboolean take_stance(const Walk *walk, guint side, PnStance *stance, GError **error) {
  const PnFormulaNode *node = pn_formula_get(walk->formula, walk->node);
  g_autofree char *detail = NULL;
  stance->state = walk->states[side];
  if (node->kind == PN_FORMULA_STEP || node->kind == PN_FORMULA_NEVER) {
    g_auto(PnRational) weight = pn_rational_zero();
    if (!pn_checker_weigh(walk->checkers[side], node->name, node->left, stance->state, &weight, walk->job,
                          error))
      return FALSE;
    g_autofree char *text = pn_brief_rational(&weight);
    detail = g_strdup_printf(
        pn_subject_is_continuous(&walk->judgement->subjects.of[side]) ? _("rate %s") : _("probability %s"),
        text);
    light_step(walk->judgement, side, node->name, stance);
  } else if (node->kind == PN_FORMULA_FLOW) {
    detail = remark_on_drift(walk, side, node, stance);
  }
  stance->remark = g_strjoin(", ", walk->holds[side] ? _("holds") : _("fails"), detail, NULL);
  return TRUE;
}

/* The heavier side moves to where the operand holds, and the other has to move to where it fails. */
static gboolean follow(Walk *walk, gboolean *ended, GError **error) {
  const PnFormulaNode *node = pn_formula_get(walk->formula, walk->node);
  *ended = node->kind != PN_FORMULA_STEP;
  for (guint side = 0; side < 2 && !*ended; side++) {
    if (!pn_checker_follow(walk->checkers[side], node->name, node->left, walk->holds[side],
                           &walk->states[side], walk->job, error))
      return FALSE;
    *ended = walk->states[side] == PN_NO_STATE;
  }
  walk->node = node->left;
  return TRUE;
}

static gboolean walk_formula(PnJudgement *judgement, const PnFormula *formula, guint32 root, PnJob *job,
                             GError **error) {
  g_autoptr(PnChecker) first = pn_checker_new_for_side(&judgement->subjects, 0, formula);
  g_autoptr(PnChecker) second = pn_checker_new_for_side(&judgement->subjects, 1, formula);
  Walk walk = {judgement, formula, {first, second}, root, .job = job};
  for (gboolean ended = FALSE; !ended && judgement->verdict.stages->len < PN_MAX_STAGES;) {
    if (!descend(&walk, error))
      return FALSE;
    PnEvidenceStage *stage = pn_evidence_stage_new(pn_formula_to_text(formula, walk.node, BRIEF_TITLE));
    g_ptr_array_add(judgement->verdict.stages, stage);
    if (!take_stance(&walk, 0, &stage->stances[0], error) ||
        !take_stance(&walk, 1, &stage->stances[1], error) || !follow(&walk, &ended, error))
      return FALSE;
  }
  return TRUE;
}

typedef struct {
  PnJudgement *judgement;
  guint side;
  guint first_stage, first_position; /* a long trace shows only its end, where the nets part */
} Tracing;

static void record_prefix(guint position, mpq_srcptr probability, guint32 state, gpointer data) {
  const Tracing *tracing = data;
  const PnJudgement *judgement = tracing->judgement;
  if (position < tracing->first_position)
    return;
  PnEvidenceStage *stage =
      judgement->verdict.stages->pdata[tracing->first_stage + position - tracing->first_position];
  PnStance *stance = &stage->stances[tracing->side];
  g_autofree char *text = pn_brief_rational(probability);
  stance->state = state;
  stance->remark = g_strdup_printf(_("probability %s"), text);
  if (position < judgement->trace->length)
    light_step(judgement, tracing->side, judgement->trace->steps[position], stance);
}

static char *name_position(const PnTrace *trace, guint position) {
  g_autofree char *step = position ? pn_formula_spell_step(trace->steps[position - 1]) : NULL;
  GString *title = g_string_new(NULL);
  if (step)
    g_string_printf(title, _("After step %u: %s"), position, step);
  else
    g_string_append(title, _("At the start"));
  g_autofree char *sojourn = trace->rates ? pn_trace_spell_sojourn(trace, position) : NULL;
  g_autofree char *drifts = trace->drifts ? pn_trace_spell_drifts(trace, position) : NULL;
  if (sojourn)
    g_string_append_printf(g_string_append(title, ", "), _("sojourn time %s"), sojourn);
  if (drifts)
    g_string_append_printf(g_string_append(title, ", "), _("drift %s"), drifts);
  return g_string_free(title, FALSE);
}

/* Also finds the trace's probabilities. */
static gboolean walk_trace(PnJudgement *judgement, PnJob *job, GError **error) {
  const PnTrace *trace = judgement->trace;
  Tracing tracing = {judgement, 0, judgement->verdict.stages->len,
                     trace->length < PN_MAX_STAGES ? 0 : trace->length + 1 - PN_MAX_STAGES};
  for (guint position = tracing.first_position; position <= trace->length; position++)
    g_ptr_array_add(judgement->verdict.stages, pn_evidence_stage_new(name_position(trace, position)));
  judgement->probabilities = pn_rationals_new(2);
  for (; tracing.side < 2; tracing.side++)
    if (!pn_trace_weigh(trace, &judgement->subjects.of[tracing.side],
                        tracing.side ? judgement->partner : NULL, NULL,
                        &judgement->probabilities[tracing.side], record_prefix, &tracing, job, error))
      return FALSE;
  return TRUE;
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
  return walk_formula(judgement, formula, root, job, error);
}

gboolean pn_explain_trace(PnJudgement *judgement, PnJob *job, GError **error) {
  const PnTrace *trace = judgement->trace;
  if (!walk_trace(judgement, job, error))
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
    g_auto(PnRational) gap = pn_rational_zero();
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
