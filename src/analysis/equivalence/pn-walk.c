/* Formulas and traces as stages that can be stepped through on both nets. */
#include "analysis/equivalence/pn-judgement.h"

#include "analysis/equivalence/pn-brief.h"
#include "equivalence/pn-checker.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>

#define BRIEF_TITLE 60
/* Markings searched for the transitions behind a visible step. */
#define MOST_SILENT 256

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
    g_auto(PnRational) weight;
    mpq_init(&weight);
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

gboolean pn_walk_formula(PnJudgement *judgement, const PnFormula *formula, guint32 root, PnJob *job,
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

gboolean pn_walk_trace(PnJudgement *judgement, PnJob *job, GError **error) {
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
