#include "equivalence/logic/pn-checker.h"

#include "equivalence/pn-pair-table.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_DENSE_BYTES 5e8
#define NO_LABEL G_MAXUINT32

typedef enum {
  UNKNOWN,
  FAILS,
  HOLDS,
} Truth;

typedef struct {
  guint32 node, state, edge;
} Question;

struct PnChecker {
  PnSubject subject;
  const PnRows *rows;
  const PnFormula *formula;
  GHashTable *labels, *places; /* by text: the number plus 1 */
  PnPairTable sparse;
  guint8 *dense; /* in place of `sparse`: by node, then state */
  GArray *questions;
  guint64 n_turns;
};

static PnChecker *checker_new(const PnSubject *subject, const PnFormula *formula, const PnSubject *naming,
                              const int *partner) {
  PnChecker *checker = g_new(PnChecker, 1);
  *checker = (PnChecker){.subject = *subject,
                         .rows = pn_graph_get_rows(subject->graph),
                         .formula = formula,
                         .labels = g_hash_table_new(g_str_hash, g_str_equal),
                         .places = g_hash_table_new(g_str_hash, g_str_equal),
                         .questions = g_array_new(FALSE, FALSE, sizeof(Question))};
  for (guint32 l = 0; l < checker->rows->n_labels; l++)
    g_hash_table_insert(checker->labels, (gpointer)pn_graph_get_label(subject->graph, l),
                        GUINT_TO_POINTER(l + 1));
  const PnCompiled *net = pn_space_get_net(naming->space);
  for (guint q = 0; q < net->n_fluid_places; q++)
    g_hash_table_insert(checker->places, (gpointer)net->fluid_places[q].name,
                        GINT_TO_POINTER((partner ? partner[q] : (int)q) + 1));
  return checker;
}

PnChecker *pn_checker_new(const PnSubject *subject, const PnFormula *formula) {
  return checker_new(subject, formula, subject, NULL);
}

PnChecker *pn_checker_new_for_side(const PnSubjects *subjects, guint side, const PnFormula *formula) {
  return checker_new(&subjects->of[side], formula, &subjects->of[0], side ? subjects->partner : NULL);
}

void pn_checker_free(PnChecker *checker) {
  g_hash_table_unref(checker->labels);
  g_hash_table_unref(checker->places);
  pn_pair_table_clear(&checker->sparse);
  g_free(checker->dense);
  g_array_unref(checker->questions);
  g_free(checker);
}

static guint32 find_label(const PnChecker *checker, const char *step) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(checker->labels, step)) - 1;
}

gboolean pn_checker_knows_step(const PnChecker *checker, const char *step) {
  return find_label(checker, step) != NO_LABEL;
}

/* The first edge with the label from `edge` on; the row's end if there is none. */
static guint32 seek(const PnRows *rows, guint32 state, guint32 edge, guint32 label) {
  while (edge < rows->first[state + 1] && rows->label[pn_rows_event(rows, edge)] != label)
    edge++;
  return edge;
}

#define FOR_EDGES(e, rows, state, label)                                                                     \
  for (guint32 e = seek(rows, state, (rows)->first[state], label); (e) < (rows)->first[(state) + 1];         \
       (e) = seek(rows, state, (e) + 1, label))

static Truth truth_of(gboolean holds) {
  return holds ? HOLDS : FAILS;
}

static gboolean has_drift(const PnChecker *checker, const PnFormulaNode *node, guint32 state) {
  if (!checker->subject.drifts)
    return mpq_sgn(node->number) == 0;
  guint place = node->name ? GPOINTER_TO_UINT(g_hash_table_lookup(checker->places, node->name)) - 1 : 0;
  return mpq_equal(pn_drifts_get(checker->subject.drifts, state, place), node->number);
}

static Truth recall(PnChecker *checker, guint32 index, guint32 state) {
  const PnFormulaNode *node = pn_formula_get(checker->formula, index);
  const PnRows *rows = checker->rows;
  switch (node->kind) {
  case PN_FORMULA_TRUE:
    return HOLDS;
  case PN_FORMULA_VANISHING:
    return truth_of(rows->flags[state] & PN_STATE_VANISHING);
  case PN_FORMULA_FLOW:
    return truth_of(has_drift(checker, node, state));
  case PN_FORMULA_NEVER:
    return truth_of(seek(rows, state, rows->first[state], find_label(checker, node->name)) ==
                    rows->first[state + 1]);
  default:
    return checker->dense ? checker->dense[(gsize)index * rows->n_states + state]
                          : *pn_pair_table_find(&checker->sparse, index, state, UNKNOWN);
  }
}

/* What is known; if nothing, the question is put on the stack. */
static Truth ask(PnChecker *checker, guint32 node, guint32 state) {
  Truth truth = recall(checker, node, state);
  Question question = {node, state, checker->rows->first[state]};
  if (truth == UNKNOWN)
    g_array_append_val(checker->questions, question);
  return truth;
}

/* The node is decided in all targets. */
static void add_up(PnChecker *checker, guint32 label, guint32 node, guint32 state, mpq_ptr sum) {
  const PnRows *rows = checker->rows;
  mpq_set_ui(sum, 0, 1);
  FOR_EDGES(e, rows, state, label) {
    if (recall(checker, node, rows->target[e]) == HOLDS)
      mpq_add(sum, sum, pn_graph_get_exact_weight(checker->subject.graph, pn_rows_event(rows, e)));
  }
}

/* Doubles settle all but the close cases. */
static gboolean reaches_bound(PnChecker *checker, const PnFormulaNode *node, guint32 label, guint32 state) {
  const PnRows *rows = checker->rows;
  double rough = 0, bound = mpq_get_d(node->number);
  FOR_EDGES(e, rows, state, label) {
    if (recall(checker, node->left, rows->target[e]) == HOLDS)
      rough += rows->weight[pn_rows_event(rows, e)];
  }
  if (bound > 1e-200 && bound < 1e200 && fabs(rough - bound) > 1e-6 * bound)
    return rough > bound;
  g_auto(PnRational) sum = pn_rational_zero();
  add_up(checker, label, node->left, state, &sum);
  return mpq_cmp(&sum, node->number) >= 0;
}

/* UNKNOWN if another question has been put on top of this one. */
static Truth answer(PnChecker *checker, guint top) {
  Question question = g_array_index(checker->questions, Question, top);
  const PnFormulaNode *node = pn_formula_get(checker->formula, question.node);
  const PnRows *rows = checker->rows;
  guint32 s = question.state;
  if (node->kind != PN_FORMULA_STEP) {
    Truth left = ask(checker, node->left, s);
    if (left == UNKNOWN || node->kind == PN_FORMULA_NOT)
      return left == UNKNOWN ? UNKNOWN : truth_of(left == FAILS);
    return left == truth_of(node->kind == PN_FORMULA_OR) ? left : ask(checker, node->right, s);
  }
  guint32 label = find_label(checker, node->name);
  for (guint32 e = question.edge; (e = seek(rows, s, e, label)) < rows->first[s + 1]; e++) {
    g_array_index(checker->questions, Question, top).edge = e;
    Truth after = ask(checker, node->left, rows->target[e]);
    if (after == UNKNOWN || (after == HOLDS && !node->number))
      return after;
  }
  return truth_of(node->number && reaches_bound(checker, node, label, s));
}

static gboolean go_on(PnChecker *checker, PnJob *job, GError **error) {
  if (++checker->n_turns % 65536 != 0)
    return TRUE;
  return pn_job_progress(job, -1, error, _("Checking the formula")) &&
         pn_job_reserve(job, 2.0 * sizeof(PnPair) * checker->sparse.size, _("the formula"), error);
}

gboolean pn_checker_decide(PnChecker *checker, guint32 node, guint32 state, gboolean *holds, PnJob *job,
                           GError **error) {
  g_array_set_size(checker->questions, 0);
  ask(checker, node, state);
  while (checker->questions->len > 0) {
    if (!go_on(checker, job, error))
      return FALSE;
    guint top = checker->questions->len - 1;
    Truth truth = answer(checker, top);
    if (truth == UNKNOWN)
      continue;
    const Question *done = &g_array_index(checker->questions, Question, top);
    if (checker->dense)
      checker->dense[(gsize)done->node * checker->rows->n_states + done->state] = truth;
    else
      *pn_pair_table_find(&checker->sparse, done->node, done->state, UNKNOWN) = truth;
    g_array_set_size(checker->questions, top);
  }
  *holds = recall(checker, node, state) == HOLDS;
  return TRUE;
}

guint8 *pn_checker_decide_all(PnChecker *checker, guint32 node, PnJob *job, GError **error) {
  guint32 n_states = checker->rows->n_states;
  double bytes = (pn_formula_get_root(checker->formula) + 1.0) * n_states;
  if (!checker->dense && bytes <= MOST_DENSE_BYTES && pn_job_reserve(job, bytes, _("the formula"), NULL))
    checker->dense = g_malloc0((gsize)bytes);
  g_autofree guint8 *flags = g_new(guint8, n_states);
  for (guint32 s = 0; s < n_states; s++) {
    gboolean holds;
    if (!go_on(checker, job, error) || !pn_checker_decide(checker, node, s, &holds, job, error))
      return NULL;
    flags[s] = holds;
  }
  return g_steal_pointer(&flags);
}

static gboolean decide_targets(PnChecker *checker, guint32 label, guint32 node, guint32 state, PnJob *job,
                               GError **error) {
  gboolean holds;
  FOR_EDGES(e, checker->rows, state, label) {
    if (!pn_checker_decide(checker, node, checker->rows->target[e], &holds, job, error))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_checker_weigh(PnChecker *checker, const char *step, guint32 node, guint32 state, mpq_ptr weight,
                          PnJob *job, GError **error) {
  guint32 label = find_label(checker, step);
  if (!decide_targets(checker, label, node, state, job, error))
    return FALSE;
  add_up(checker, label, node, state, weight);
  return TRUE;
}

gboolean pn_checker_follow(PnChecker *checker, const char *step, guint32 node, gboolean truth, guint32 *state,
                           PnJob *job, GError **error) {
  const PnRows *rows = checker->rows;
  guint32 label = find_label(checker, step), source = *state;
  if (!decide_targets(checker, label, node, source, job, error))
    return FALSE;
  double heaviest = -1;
  *state = PN_NO_STATE;
  FOR_EDGES(e, rows, source, label) {
    double weight = rows->weight[pn_rows_event(rows, e)];
    if (weight > heaviest && recall(checker, node, rows->target[e]) == truth_of(truth)) {
      heaviest = weight;
      *state = rows->target[e];
    }
  }
  return TRUE;
}
