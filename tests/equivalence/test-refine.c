/* The refiner and the two searches for words, against naive references on random graphs. */
#include "equivalence/pn-refine.h"
#include "equivalence/traces/pn-word.h"
#include "support/pn-test.h"

#include <string.h>

#define MOST 96

typedef struct {
  int n;
  int weight[2][MOST][MOST]; /* in tenths */
} Matrix;

/* Copies of a small graph, wired across at random, so that classes are large; then a few flaws, so that
 * some of them come apart over many rounds. */
static Matrix *draw_matrix(GRand *rand) {
  Matrix *m = g_new0(Matrix, 1);
  int size = g_rand_int_range(rand, 2, 25), copies = g_rand_int_range(rand, 1, MOST / size + 1);
  m->n = size * copies;
  for (int s = 0; s < size; s++) {
    for (int e = g_rand_int_range(rand, 0, 8) / 6; e >= 0; e--) {
      int label = g_rand_int_range(rand, 0, 8) == 0,
          target = e ? g_rand_int_range(rand, 0, size) : (s + 1) % size;
      for (int c = 0; c < copies; c++)
        for (int part = 1; part <= 2; part++)
          m->weight[label][c * size + s][g_rand_int_range(rand, 0, 4) / 3 ? target : c * size + target] +=
              part;
    }
  }
  for (int flaws = g_rand_int_range(rand, 0, 3); flaws > 0; flaws--)
    m->weight[0][g_rand_int_range(rand, 0, m->n)][g_rand_int_range(rand, 0, m->n)]++;
  return m;
}

static PnGraph *to_graph(const Matrix *m, PnJob *job) {
  g_autoptr(PnGraphBuilder) builder = pn_graph_builder_new();
  g_autoptr(PnRationals) weight = pn_rationals_new(1);
  for (int s = 0; s < m->n; s++) {
    g_assert_true(pn_graph_builder_add_state(builder, s, 0, job, NULL));
    for (int i = 0; i < 2 * m->n; i++) {
      if (m->weight[i % 2][s][i / 2] == 0)
        continue;
      mpq_set_ui(weight, m->weight[i % 2][s][i / 2], 10);
      mpq_canonicalize(weight);
      pn_graph_builder_add_edge(builder, i / 2,
                                pn_graph_builder_add_event(builder, i % 2 ? "{b}" : "{a}", NULL, 0, weight));
    }
  }
  return pn_graph_builder_finish(builder);
}

/* One round of the definition. A class goes by its first state. */
static gboolean refine_naively(const Matrix *m, PnRefineMode mode, int *class_of) {
  int sums[MOST][2][MOST] = {0}, next[MOST];
  for (int s = 0; s < m->n; s++)
    for (int label = 0; label < 2; label++)
      for (int t = 0; t < m->n; t++)
        if (mode == PN_REFINE_LABELLED || class_of[t] != class_of[s])
          sums[s][mode == PN_REFINE_LABELLED ? label : 0][class_of[t]] += m->weight[label][s][t];
  for (int s = 0; s < m->n; s++)
    for (next[s] = 0;
         class_of[next[s]] != class_of[s] || memcmp(sums[next[s]], sums[s], sizeof sums[s]) != 0;)
      next[s]++;
  gboolean changed = memcmp(next, class_of, m->n * sizeof *next) != 0;
  memcpy(class_of, next, m->n * sizeof *next);
  return changed;
}

static void test_fixpoint(gconstpointer data) {
  PnRefineMode mode = GPOINTER_TO_INT(data);
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  guint merged = 0, slow = 0;
  for (int trial = 0; trial < 150; trial++) {
    g_autofree Matrix *m = draw_matrix(rand);
    g_autoptr(PnGraph) graph = to_graph(m, job);
    guint64 keys[MOST] = {0};
    int class_of[MOST] = {0};
    keys[m->n - 1] = class_of[m->n - 1] = trial % 3 || mode == PN_REFINE_LUMPING ? m->n - 1 : 0;
    g_autoptr(PnSystem) system = pn_system_new(graph, NULL, job, NULL);
    g_autoptr(PnBlocks) blocks = pn_blocks_refine(system, keys, mode, job, NULL);
    for (guint32 round = 1; refine_naively(m, mode, class_of); round++)
      for (int s = 0; mode == PN_REFINE_LABELLED && s < m->n; s++)
        for (int t = 0; t < s; t++)
          g_assert_cmpint(pn_blocks_find_parting(blocks, s, t) > round, ==, class_of[s] == class_of[t]);
    g_autoptr(PnPartition) partition = pn_refine(graph, keys, mode, job, NULL);
    for (int s = 0; s < m->n; s++)
      g_assert_cmpint(partition->first_state[partition->class_of[s]], ==, class_of[s]);
    merged += partition->n_classes < partition->n_states;
    slow += blocks->n_rounds > 8;
  }
  g_assert_cmpuint(merged, >, 50);
  g_assert_cmpuint(slow, >, 10);
}

/* One state parts in each round. A quadratic refiner would need minutes. */
static void test_long_chain(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnStudy) study = pn_test_study("place p tokens=200000; timed t in=p");
  PnGraph *graph = pn_space_get_graph(pn_study_get_space(study, job, NULL));
  g_autoptr(PnPartition) partition = pn_refine(graph, NULL, PN_REFINE_LABELLED, job, NULL);
  g_assert_cmpuint(partition->n_classes, ==, 200001);
}

static void test_cancel(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(PnStudy) study = pn_test_study("place p tokens=5; timed t in=p");
  PnGraph *graph = pn_space_get_graph(pn_study_get_space(study, job, NULL));
  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancellable);
  g_assert_null(pn_refine(graph, NULL, PN_REFINE_LABELLED, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

static PnRationals *take_letter(const Matrix *m, const PnRationals *before, guint32 letter) {
  PnRationals *after = pn_rationals_new(m->n);
  for (int s = 0; s < m->n; s++)
    for (int t = 0; mpq_sgn(&before[s]) && t < m->n; t++)
      mpz_addmul_ui(mpq_numref(&after[t]), mpq_numref(&before[s]), m->weight[letter][s][t]);
  return after;
}

static gboolean is_uneven(const Matrix *m, const PnRationals *difference) {
  g_autoptr(PnRationals) sum = pn_rationals_new(1);
  for (int s = 0; s < m->n; s++)
    mpq_add(sum, sum, &difference[s]);
  return mpq_sgn(sum) != 0;
}

static gboolean any_word_separates(const Matrix *m, const PnRationals *difference, guint longest) {
  gboolean found = is_uneven(m, difference);
  for (guint32 letter = 0; letter < 2 && longest > 0 && !found; letter++) {
    g_autoptr(PnRationals) after = take_letter(m, difference, letter);
    found = any_word_separates(m, after, longest - 1);
  }
  return found;
}

static void assert_separates(const Matrix *m, const PnRationals *start, const GArray *word) {
  g_autoptr(PnRationals) difference = NULL;
  for (guint i = 0; i < word->len; i++) {
    g_autoptr(PnRationals) before = difference;
    difference = take_letter(m, before ? before : start, g_array_index(word, guint32, i));
  }
  g_assert_true(is_uneven(m, difference));
}

static void test_words(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  guint n_equal = 0, n_long = 0;
  for (int trial = 0; trial < 600; trial++) {
    g_autofree Matrix *m = draw_matrix(rand);
    g_autoptr(PnGraph) graph = to_graph(m, job);
    g_autoptr(PnSystem) system = pn_system_new(graph, NULL, job, NULL);
    PnAutomaton automaton = {system, 2, {0, m->n / 2}};
    if (system->steps->len < 2)
      continue;
    g_autoptr(GArray) spanned = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_autoptr(GArray) probed = g_array_new(FALSE, FALSE, sizeof(guint32));
    PnOutcome outcome = pn_word_span(&automaton, 1e9, spanned, job, NULL);
    g_assert_cmpint(pn_word_probe(&automaton, probed, job, NULL), ==, outcome);
    g_assert_cmpuint(spanned->len, ==, probed->len);
    g_autoptr(PnRationals) start = pn_rationals_new(m->n);
    mpq_set_si(&start[0], 1, 1);
    mpq_set_si(&start[m->n / 2], -1, 1);
    g_assert_false(any_word_separates(m, start, outcome == PN_OUTCOME_YES ? 5 : MIN(spanned->len - 1, 5)));
    if (outcome != PN_OUTCOME_YES) {
      assert_separates(m, start, spanned);
      assert_separates(m, start, probed);
    }
    n_equal += outcome == PN_OUTCOME_YES;
    n_long += spanned->len > 5;
    if (outcome == PN_OUTCOME_YES)
      g_assert_cmpint(pn_word_span(&automaton, 0, spanned, job, NULL), ==, PN_OUTCOME_UNDECIDED);
  }
  g_assert_cmpuint(n_equal, >, 10);
  g_assert_cmpuint(n_long, >, 10);
}

PN_TEST_CASES {
  g_test_add_data_func("/refine/labelled", GINT_TO_POINTER(PN_REFINE_LABELLED), test_fixpoint);
  g_test_add_data_func("/refine/lumping", GINT_TO_POINTER(PN_REFINE_LUMPING), test_fixpoint);
  g_test_add_func("/refine/long-chain", test_long_chain);
  g_test_add_func("/refine/cancel", test_cancel);
  g_test_add_func("/refine/words", test_words);
}
