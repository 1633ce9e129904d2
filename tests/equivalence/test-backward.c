/* Backward bisimilarity against its definition, with every partition of both nets tried. */
#include "support/pn-test-pairs.h"

#include <string.h>

#define MOST PN_TEST_MOST_STATES

typedef struct {
  int n;
  double weight[2][MOST][MOST];
} Matrix;

static gboolean is_close(double x, double y) {
  return fabs(x - y) < 1e-11;
}

static Matrix read_view(const PnGraph *view) {
  const PnRows *rows = pn_graph_get_rows(view);
  Matrix m = {(int)rows->n_states};
  for (int s = 0; s < m.n; s++) {
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++) {
      guint32 event = pn_rows_event(rows, e);
      m.weight[pn_graph_get_label(view, rows->label[event])[1] - 'a'][s][rows->target[e]] +=
          rows->weight[event];
    }
  }
  return m;
}

/* FALSE if the partition is no backward bisimulation. */
static gboolean divide(const Matrix *m, const guint32 *class_of, int n_classes, Matrix *quotient) {
  double entering[MOST][2][MOST] = {0}, leaving[MOST][2] = {0}, size[MOST] = {0};
  *quotient = (Matrix){n_classes};
  for (int s = 0; s < m->n; s++)
    size[class_of[s]]++;
  for (int i = 0; i < 2 * m->n * m->n; i++) {
    int label = i % 2, s = i / 2 % m->n, t = i / 2 / m->n;
    entering[t][label][class_of[s]] += m->weight[label][s][t];
    leaving[s][label] += m->weight[label][s][t];
    quotient->weight[label][class_of[s]][class_of[t]] += m->weight[label][s][t] / size[class_of[s]];
  }
  for (int s = 0; s < m->n; s++)
    for (int t = 0; t < s; t++)
      for (int i = 0; class_of[s] == class_of[t] && i < 2 * n_classes; i++)
        if (t == 0 || !is_close(leaving[s][i % 2], leaving[t][i % 2]) ||
            !is_close(entering[s][i % 2][i / 2], entering[t][i % 2][i / 2]))
          return FALSE;
  return TRUE;
}

static void list_quotients(const Matrix *m, guint32 *class_of, int next, int n_classes, GArray *quotients) {
  Matrix quotient;
  if (next == m->n && divide(m, class_of, n_classes, &quotient))
    g_array_append_val(quotients, quotient);
  for (int k = 1; next < m->n && k <= n_classes; k++) {
    class_of[next] = k;
    list_quotients(m, class_of, next + 1, MAX(n_classes, k + 1), quotients);
  }
}

static gboolean fits(const Matrix *a, const Matrix *b, const int *image, int s) {
  for (int i = 0; i < 2 * (s + 1); i++) {
    int label = i % 2, t = i / 2;
    if ((t < s && image[t] == image[s]) ||
        !is_close(a->weight[label][s][t], b->weight[label][image[s]][image[t]]) ||
        !is_close(a->weight[label][t][s], b->weight[label][image[t]][image[s]]))
      return FALSE;
  }
  return TRUE;
}

static gboolean are_isomorphic(const Matrix *a, const Matrix *b, int *image, int next) {
  if (a->n != b->n || next == a->n)
    return a->n == b->n;
  for (image[next] = 0; image[next] < (next ? a->n : 1); image[next]++)
    if (fits(a, b, image, next) && are_isomorphic(a, b, image, next + 1))
      return TRUE;
  return FALSE;
}

static gboolean decide_naively(const Matrix m[2]) {
  g_autoptr(GArray) first = g_array_new(FALSE, FALSE, sizeof(Matrix));
  g_autoptr(GArray) second = g_array_new(FALSE, FALSE, sizeof(Matrix));
  guint32 class_of[MOST] = {0};
  int image[MOST];
  list_quotients(&m[0], class_of, 1, 1, first);
  list_quotients(&m[1], class_of, 1, 1, second);
  for (guint i = 0; i < first->len; i++)
    for (guint j = 0; j < second->len; j++)
      if (are_isomorphic(&g_array_index(first, Matrix, i), &g_array_index(second, Matrix, j), image, 0))
        return TRUE;
  return FALSE;
}

static void assert_classes_prove_it(const Matrix m[2], const PnVerdict *verdict) {
  Matrix quotients[2];
  int image[MOST];
  for (int side = 0; side < 2; side++)
    g_assert_true(divide(&m[side], verdict->class_of[side], (int)verdict->n_classes, &quotients[side]));
  for (int k = 0; k < quotients[0].n; k++) {
    image[k] = k;
    g_assert_true(fits(&quotients[0], &quotients[1], image, k));
  }
}

static PnResult *compare(PnStudy *first, PnStudy *second) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return pn_compare_run(first, &(PnCompareRequest){second, .relation = PN_RELATION_STEP_BACKWARD}, job, NULL);
}

static void test_against_definition(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  guint counts[2] = {0};
  for (int trial = 0; trial < 500; trial++) {
    PnTestMachine machines[2] = {pn_test_machine_new(rand, g_rand_int_range(rand, 2, 5))};
    if (g_rand_boolean(rand))
      pn_test_machine_split(&machines[0], PN_TEST_SPLIT_UNEVEN, rand);
    machines[1] = machines[0];
    for (int side = 0; side < 2; side++)
      for (int n = g_rand_int_range(rand, 0, 3); n > 0; n--)
        pn_test_machine_split(&machines[side],
                              g_rand_int_range(rand, 0, 3) ? PN_TEST_SPLIT_BACKWARD : PN_TEST_SPLIT_UNEVEN,
                              rand);
    g_autoptr(PnStudy) first = pn_test_machine_study(&machines[0], PN_TIMING_DISCRETE);
    g_autoptr(PnStudy) second = pn_test_machine_study(&machines[1], PN_TIMING_DISCRETE);
    g_autoptr(PnResult) result = compare(first, second);
    const PnVerdict *verdict = pn_compare_get_verdict(result, PN_RELATION_STEP_BACKWARD);
    Matrix m[] = {read_view(verdict->views[0]), read_view(verdict->views[1])};
    gboolean holds = pn_test_holds(result, PN_RELATION_STEP_BACKWARD);
    g_assert_cmpint(holds, ==, decide_naively(m));
    if (holds)
      assert_classes_prove_it(m, verdict);
    counts[holds]++;
  }
  g_assert_cmpuint(MIN(counts[0], counts[1]), >, 100);
}

/* After `a` come states with these odds; state i goes on by b and then by the action tails[i]. */
static PnStudy *fan_out(const int *odds, const char *tails) {
  g_autoptr(GString) text = g_string_new("timing discrete; place p tokens=1");
  for (int i = 0; tails[i]; i++) {
    g_string_append_printf(text, "; timed a%d label=a in=p out=s%d probability=%d/%d", i, i, odds[i],
                           odds[i] + 1);
    g_string_append_printf(text, "; timed b%d label=b in=s%d out=before_%c probability=1/2", i, i, tails[i]);
    if (strchr(tails, tails[i]) == tails + i)
      g_string_append_printf(text, "; timed %c in=before_%c out=end_%c probability=1/2", tails[i], tails[i],
                             tails[i]);
  }
  return pn_test_study(text->str);
}

static void test_finer_than_coarsest(void) {
  g_autoptr(PnStudy) thirds = fan_out((int[]){1, 1, 1}, "ddc");
  g_autoptr(PnStudy) uneven = fan_out((int[]){1, 2}, "cd");
  g_autoptr(PnStudy) crossed = fan_out((int[]){2, 1, 3}, "cdd");
  g_autoptr(PnResult) yes = compare(thirds, uneven);
  g_assert_true(pn_test_holds(yes, PN_RELATION_STEP_BACKWARD));
  g_autoptr(PnResult) no = compare(thirds, crossed);
  g_assert_false(pn_test_holds(no, PN_RELATION_STEP_BACKWARD));
  g_assert_nonnull(strstr(pn_compare_get_verdict(no, PN_RELATION_STEP_BACKWARD)->reason, "s0; s1; s2"));
}

/* There are 10^11 ways to choose the twenty states. */
static void test_many_alike(void) {
  int ones[41];
  for (int i = 0; i < 41; i++)
    ones[i] = 1;
  g_autoptr(PnStudy) many = fan_out(ones, "dddddddddddddddddddddcccccccccccccccccccc");
  g_autoptr(PnStudy) few = fan_out((int[]){20, 21}, "cd");
  g_autoptr(PnResult) result = compare(many, few);
  g_assert_true(pn_test_holds(result, PN_RELATION_STEP_BACKWARD));
}

/* Forty-one states with an action each, against two that choose among the later and the earlier half. The
 * nets are equivalent, by the last subset that the search would try. */
static void test_budget(void) {
  g_autoptr(GString) many = g_string_new("timing discrete; place p tokens=1");
  g_autoptr(GString) few = g_string_new("timing discrete; place p tokens=1; timed u label=a in=p out=s1 "
                                        "probability=21/22; timed v label=a in=p out=s0 probability=20/21");
  for (int i = 0; i < 41; i++) {
    g_string_append_printf(many, "; timed a%d label=a in=p out=s%d probability=1/2", i, i);
    g_string_append_printf(many, "; timed b%d label=b in=s%d out=r%d probability=1/2", i, i, i);
    g_string_append_printf(few, "; timed b%d label=b in=s%d out=r%d probability=1/2", i, i >= 20 ? 1 : 0, i);
    for (int side = 0; side < 2; side++)
      g_string_append_printf(side ? few : many, "; timed c%d in=r%d out=end%d probability=1/2", i, i, i);
  }
  g_autoptr(PnStudy) first = pn_test_study(many->str);
  g_autoptr(PnStudy) second = pn_test_study(few->str);
  g_autoptr(PnResult) result = compare(first, second);
  g_assert_cmpint(pn_compare_get_verdict(result, PN_RELATION_STEP_BACKWARD)->kind, ==, PN_VERDICT_UNDECIDED);
  g_assert_true(pn_result_is_undecided(result));
}

PN_TEST_CASES {
  g_test_add_func("/backward/against-definition", test_against_definition);
  g_test_add_func("/backward/finer-than-coarsest", test_finer_than_coarsest);
  g_test_add_func("/backward/many-alike", test_many_alike);
  g_test_add_func("/backward/budget", test_budget);
}
