#include "equivalence/bisimulation/pn-forward.h"

#include "equivalence/logic/pn-checker.h"
#include "equivalence/pn-pair-table.h"
#include "markov/views/pn-exact-row.h"

#include <glib/gi18n.h>

#define TRUE_NODE 0
#define NO_NODE (PN_ABSENT - 1)

PnForward *pn_forward_new(const PnSubjects *subjects, PnJob *job, GError **error) {
  g_autoptr(PnForward) forward = g_new0(PnForward, 1);
  forward->subjects = *subjects;
  forward->system = pn_system_new(subjects->of[0].graph, subjects->of[1].graph, job, error);
  if (!forward->system)
    return NULL;
  forward->keys = pn_subjects_make_keys(subjects);
  forward->blocks = pn_blocks_refine(forward->system, forward->keys, PN_REFINE_LABELLED, job, error);
  return forward->blocks ? g_steal_pointer(&forward) : NULL;
}

void pn_forward_free(PnForward *forward) {
  g_clear_pointer(&forward->system, pn_system_free);
  g_clear_pointer(&forward->blocks, pn_blocks_free);
  g_free(forward->keys);
  g_free(forward);
}

gboolean pn_forward_relates_starts(const PnForward *forward) {
  return forward->blocks->block[0] == forward->blocks->block[forward->system->parts[1].first_state];
}

/* A formula under way that holds in states[0] and fails in states[1]. */
typedef struct {
  guint32 states[2];
  guint32 operand; /* the conjunction so far */
  /* For one label, a successor from each block where the operand holds, with the weight into that block
   * from states[0] less that from states[1]. */
  PnExactRow *surplus;
} Task;

typedef struct {
  const PnForward *forward;
  PnJob *job;
  PnFormula *formula;
  PnChecker *checkers[2];
  PnPairTable done; /* by pair of blocks: a node */
  PnPairTable examples;
  GArray *tasks;
  PnExactRow *terms;
} Builder;

static void task_clear(gpointer item) {
  pn_exact_row_free(((Task *)item)->surplus);
}

static void builder_clear(Builder *b) {
  pn_checker_free(b->checkers[0]);
  pn_checker_free(b->checkers[1]);
  pn_pair_table_clear(&b->done);
  pn_pair_table_clear(&b->examples);
  g_array_unref(b->tasks);
  pn_exact_row_free(b->terms);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Builder, builder_clear)

static guint32 *find_done(Builder *b, guint32 s, guint32 t) {
  const PnBlocks *blocks = b->forward->blocks;
  guint32 round = pn_blocks_find_parting(blocks, s, t);
  return pn_pair_table_find(&b->done, pn_blocks_get_at(blocks, s, round), pn_blocks_get_at(blocks, t, round),
                            NO_NODE);
}

static guint32 negate(Builder *b, guint32 node) {
  return pn_formula_add(b->formula, (PnFormulaNode){PN_FORMULA_NOT, node});
}

/* For states that the first partition parts. */
static guint32 add_atom(Builder *b, guint32 s, guint32 t) {
  const PnSubjects *subjects = &b->forward->subjects;
  guint s_side = pn_subjects_locate(subjects, &s), t_side = pn_subjects_locate(subjects, &t);
  const PnCompiled *net = pn_space_get_net(subjects->of[0].space);
  for (guint q = 0; q < net->n_fluid_places; q++) {
    if (subjects->partner[q] == PN_UNPAIRED)
      continue;
    guint places[] = {q, subjects->partner[q]};
    mpq_srcptr drift = pn_drifts_get(subjects->of[s_side].drifts, s, places[s_side]);
    const char *name = net->n_fluid_places > 1 ? net->fluid_places[q].name : NULL;
    if (!mpq_equal(drift, pn_drifts_get(subjects->of[t_side].drifts, t, places[t_side])))
      return pn_formula_add(b->formula, (PnFormulaNode){PN_FORMULA_FLOW, .name = name, .number = drift});
  }
  guint32 node = pn_formula_add(b->formula, (PnFormulaNode){PN_FORMULA_VANISHING});
  return pn_graph_get_rows(subjects->of[s_side].graph)->flags[s] & PN_STATE_VANISHING ? node
                                                                                      : negate(b, node);
}

/* Adds the state's edges to b->terms, with one successor standing for each block of that round. */
static void add_edges(Builder *b, guint32 state, guint32 round, gboolean negated) {
  const PnSystem *system = b->forward->system;
  guint side = pn_subjects_locate(&b->forward->subjects, &state);
  const PnPart *part = &system->parts[side];
  for (guint32 e = part->rows.first[state]; e < part->rows.first[state + 1]; e++) {
    guint32 event = pn_rows_event(&part->rows, e), target = part->first_state + part->rows.target[e];
    guint32 label = system->label[part->first_event + event];
    guint32 block = pn_blocks_get_at(b->forward->blocks, target, round);
    pn_exact_row_add(b->terms, label, *pn_pair_table_find(&b->examples, block, label, target),
                     pn_graph_get_exact_weight(b->forward->subjects.of[side].graph, event), NULL);
    if (negated)
      mpq_neg(&b->terms->items[b->terms->n - 1].weight, &b->terms->items[b->terms->n - 1].weight);
  }
}

/* The terms of the label that promises the shortest formula. */
static PnExactRow *choose_label(const PnExactRow *terms) {
  g_auto(PnRational) sum = pn_rational_zero();
  PnExactRow best = {0};
  guint least = G_MAXUINT;
  for (guint begin = 0, end = 0; begin < terms->n; begin = end) {
    while (end < terms->n && terms->items[end].label == terms->items[begin].label)
      end++;
    PnExactRow run = {terms->items + begin, end - begin};
    pn_exact_row_sum(&run, &sum);
    guint cost = mpq_sgn(&sum) > 0 ? 0 : mpq_sgn(&sum) < 0 ? 1 : run.n;
    if (cost < least) {
      least = cost;
      best = run;
    }
  }
  PnExactRow *chosen = pn_exact_row_new();
  pn_exact_row_add_all(chosen, &best, NULL);
  return chosen;
}

static void begin_task(Builder *b, guint32 s, guint32 t) {
  guint32 round = pn_blocks_find_parting(b->forward->blocks, s, t);
  if (round == 0) {
    guint32 atom = add_atom(b, s, t);
    *find_done(b, s, t) = atom;
    return;
  }
  b->terms->n = 0;
  pn_pair_table_reset(&b->examples, 4);
  add_edges(b, s, round - 1, FALSE);
  add_edges(b, t, round - 1, TRUE);
  pn_exact_row_combine(b->terms);
  Task task = {{s, t}, TRUE_NODE, choose_label(b->terms)};
  g_array_append_val(b->tasks, task);
}

static gboolean finish_task(Builder *b, const Task *task, GError **error) {
  const char *step = b->forward->system->steps->pdata[task->surplus->items[0].label];
  g_autoptr(PnRationals) weights = pn_rationals_new(2);
  for (guint i = 0; i < 2; i++) {
    guint32 state = task->states[i];
    PnChecker *checker = b->checkers[pn_subjects_locate(&b->forward->subjects, &state)];
    if (!pn_checker_weigh(checker, step, task->operand, state, &weights[i], b->job, error))
      return FALSE;
  }
  guint heavier = mpq_cmp(&weights[1], &weights[0]) > 0;
  PnFormulaNode node = {PN_FORMULA_STEP, task->operand, .name = step,
                        .number = mpq_sgn(&weights[!heavier]) ? &weights[heavier] : NULL};
  if (heavier && !node.number && node.left == TRUE_NODE &&
      pn_subject_is_continuous(&b->forward->subjects.of[0]))
    node.kind = PN_FORMULA_NEVER;
  guint32 index = pn_formula_add(b->formula, node);
  *find_done(b, task->states[0], task->states[1]) =
      heavier && node.kind == PN_FORMULA_STEP ? negate(b, index) : index;
  g_array_set_size(b->tasks, b->tasks->len - 1);
  return TRUE;
}

/* A successor with a surplus, and the one with a deficit that is parted from it last. Formulas of less
 * depth cannot make the weights differ. */
static void choose_pair(const Builder *b, const PnExactRow *surplus, guint32 *s, guint32 *t) {
  const PnRowEntry *entry = surplus->items;
  while (mpq_sgn(&entry->weight) < 0)
    entry++;
  *s = *t = entry->target;
  guint32 latest = 0;
  for (entry = surplus->items; entry != surplus->items + surplus->n; entry++) {
    guint32 round = pn_blocks_find_parting(b->forward->blocks, *s, entry->target);
    if (mpq_sgn(&entry->weight) < 0 && round >= latest) {
      latest = round;
      *t = entry->target;
    }
  }
}

static gboolean add_conjunct(Builder *b, Task *task, guint32 node, GError **error) {
  guint before = task->surplus->n;
  for (PnRowEntry *entry = task->surplus->items; entry != task->surplus->items + before; entry++) {
    guint32 state = entry->target;
    PnChecker *checker = b->checkers[pn_subjects_locate(&b->forward->subjects, &state)];
    gboolean holds;
    if (!pn_checker_decide(checker, node, state, &holds, b->job, error))
      return FALSE;
    if (!holds)
      mpq_set_ui(&entry->weight, 0, 1);
  }
  pn_exact_row_combine(task->surplus);
  task->operand = task->operand == TRUE_NODE
                      ? node
                      : pn_formula_add(b->formula, (PnFormulaNode){PN_FORMULA_AND, task->operand, node});
  return task->surplus->n < before || pn_fail_evidence(error);
}

static gboolean advance(Builder *b, GError **error) {
  Task *task = &g_array_index(b->tasks, Task, b->tasks->len - 1);
  if (task->surplus->n == 0)
    return pn_fail_evidence(error);
  g_auto(PnRational) sum = pn_rational_zero();
  pn_exact_row_sum(task->surplus, &sum);
  if (mpq_sgn(&sum) != 0)
    return finish_task(b, task, error);
  guint32 s, t;
  choose_pair(b, task->surplus, &s, &t);
  guint32 node = *find_done(b, s, t);
  if (node != NO_NODE)
    return add_conjunct(b, task, node, error);
  begin_task(b, s, t);
  return TRUE;
}

PnFormula *pn_forward_distinguish(const PnForward *forward, guint32 *root, PnJob *job, GError **error) {
  g_autoptr(PnFormula) formula = pn_formula_new();
  pn_formula_add(formula, (PnFormulaNode){PN_FORMULA_TRUE});
  g_auto(Builder) b = {forward,
                       job,
                       formula,
                       {pn_checker_new_for_side(&forward->subjects, 0, formula),
                        pn_checker_new_for_side(&forward->subjects, 1, formula)},
                       .tasks = g_array_new(FALSE, FALSE, sizeof(Task)),
                       .terms = pn_exact_row_new()};
  g_array_set_clear_func(b.tasks, task_clear);
  guint32 second_start = forward->system->parts[1].first_state;
  begin_task(&b, 0, second_start);
  for (guint turn = 1; b.tasks->len > 0; turn++)
    if ((turn % 65536 == 0 && !pn_job_reserve(job, 1e8, _("the formula"), error)) ||
        !pn_job_progress(job, -1, error, _("Building a formula")) || !advance(&b, error))
      return NULL;
  *root = *find_done(&b, 0, second_start);
  for (guint side = 0; side < 2; side++) {
    gboolean holds;
    if (!pn_checker_decide(b.checkers[side], *root, 0, &holds, job, error) ||
        (holds != (side == 0) && !pn_fail_evidence(error)))
      return NULL;
  }
  return g_steal_pointer(&formula);
}
