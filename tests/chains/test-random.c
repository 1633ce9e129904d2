/* Seeded random nets of every timing, against dense matrices that are multiplied until nothing changes. */
#include "pn-ask.h"

#include "analysis/net-chain/pn-net-chain.h"

#include <cblas.h>

#define MOST_STATES 40
#define STEPS 3

typedef struct {
  double at[MOST_STATES][MOST_STATES];
} Matrix;

static Matrix multiply(const Matrix *a, const Matrix *b, int n) {
  Matrix product = {0};
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, &a->at[0][0], MOST_STATES, &b->at[0][0],
              MOST_STATES, 0, &product.at[0][0], MOST_STATES);
  return product;
}

static Matrix find_limit(Matrix m, int n) {
  for (int round = 0; round < 40; round++) {
    m = multiply(&m, &m, n);
    for (int i = 0; i < n; i++)
      cblas_dscal(n, 1 / cblas_dasum(n, m.at[i], 1), m.at[i], 1);
  }
  return m;
}

/* One step of the chain; in continuous time, of the uniformised one. `passing` takes vanishing states on. */
static Matrix make_step(const PnChain *chain, Matrix *passing) {
  const PnRows *rows = pn_graph_get_rows(chain->graph);
  int n = (int)rows->n_states;
  gboolean timed = chain->clock == PN_CLOCK_RATES || chain->clock == PN_CLOCK_TICKS;
  Matrix step = {0};
  for (int i = 0; i < n; i++) {
    for (guint32 e = rows->first[i]; e < rows->first[i + 1]; e++)
      if (chain->clock != PN_CLOCK_MOVES || (int)rows->target[e] != i)
        step.at[i][rows->target[e]] += rows->weight[pn_rows_event(rows, e)];
    gboolean instant = timed && rows->flags[i] & PN_STATE_VANISHING;
    double sum = cblas_dasum(n, step.at[i], 1),
           scale = chain->clock == PN_CLOCK_RATES && !instant ? 1000 : sum;
    if (sum > 0 && chain->clock != PN_CLOCK_VISIBLE)
      cblas_dscal(n, 1 / scale, step.at[i], 1);
    if (chain->clock != PN_CLOCK_VISIBLE)
      step.at[i][i] += sum > 0 ? 1 - sum / scale : 1;
    for (int j = 0; j < n; j++)
      passing->at[i][j] = instant ? step.at[i][j] : i == j;
  }
  *passing = find_limit(*passing, n);
  return multiply(&step, passing, n);
}

static Matrix find_reference(const PnChain *chain, gboolean steady) {
  int n = (int)pn_graph_get_rows(chain->graph)->n_states;
  Matrix start = {0}, step = make_step(chain, &start);
  for (int k = 0; !steady && k < STEPS; k++)
    start = multiply(&start, &step, n);
  if (!steady)
    return start;
  for (int i = 0; i < n; i++)
    step.at[i][i] += 1;
  step = find_limit(step, n);
  return multiply(&start, &step, n);
}

static void assert_same_measures(const PnResult *a, const PnResult *b) {
  g_autoptr(GList) names = json_object_get_members(json_object_get_object_member(get_point(a), "measures"));
  for (const GList *name = names; name; name = name->next) {
    double x = read_number(get_node(a, "measures", name->data)),
           y = read_number(get_node(b, "measures", name->data));
    if (isfinite(x))
      g_assert_cmpfloat_with_epsilon(x, y, 1e-11 * (1 + fabs(x)));
    else
      g_assert_true(x == y || (isnan(x) && isnan(y)));
  }
}

/* As many tokens enter each place as leave it. */
static void assert_balanced(PnStudy *study, const PnResult *result) {
  const PnCompiled *net = pn_study_get_compiled(study, NULL, NULL);
  g_autofree double *gain = g_new0(double, net->n_places);
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *transition = &net->transitions[t];
    double throughput = read_number(get_node(result, "throughput", transition->name));
    for (guint i = 0; i < transition->transfer.effect.n; i++)
      gain[transition->transfer.effect.items[i].place] +=
          throughput * transition->transfer.effect.items[i].weight;
  }
  for (guint p = 0; p < net->n_places; p++)
    g_assert_cmpfloat_with_epsilon(gain[p], 0, 1e-11);
}

static gboolean check_chain(PnStudy *study, PnChainKind kind, double time) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnChain chain;
  if (!pn_study_get_chain(study, kind, &chain, job, NULL) ||
      pn_graph_get_rows(chain.graph)->n_states > MOST_STATES || (time >= 0 && chain.clock == PN_CLOCK_RATES))
    return FALSE;
  g_autoptr(PnResult) plain = ask_study(study, (PnChainOptions){kind}, time, &error);
  if (!plain) {
    pn_assert_error(error, PN_ERROR_NO_ANSWER, kind == PN_CHAIN_VISIBLE ? "loses mass" : "timeless trap");
    return FALSE;
  }
  Matrix want = find_reference(&chain, time < 0);
  for (int variant = 0; variant < 4; variant++) {
    g_autoptr(PnResult) result =
        ask_study(study, (PnChainOptions){kind, variant % 2, variant / 2}, time, NULL);
    assert_same_measures(plain, result);
    if (variant / 2)
      continue;
    JsonArray *list = json_object_get_array_member(get_point(result), "distribution");
    g_assert_cmpuint(json_array_get_length(list), ==, pn_graph_get_rows(chain.graph)->n_states);
    for (guint s = 0; s < json_array_get_length(list); s++)
      g_assert_cmpfloat_with_epsilon(
          read_number(json_object_get_member(json_array_get_object_element(list, s), "probability")),
          want.at[0][s], 1e-10);
    if (time < 0 && kind != PN_CHAIN_VISIBLE)
      assert_balanced(study, result);
  }
  return TRUE;
}

static void test_random(void) {
  const char *const measures[] = {"E(#p0)",
                                  "frequency(a)",
                                  "steps_with(b)",
                                  "moves(#p0 > 0, #p1 > 0)",
                                  "trace(true, {a}, {b})",
                                  "time_until(#p1 == 2)",
                                  "reached(#p2 == 2)"};
  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  guint checked = 0;
  for (guint trial = 0; trial < 84; trial++) {
    PnNet *net = pn_test_random_net(rand, trial % 3, trial % 4 > 0);
    pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, "m"), PN_FIELD_VALUE,
                   measures[trial % G_N_ELEMENTS(measures)]);
    g_autoptr(PnStudy) study = pn_study_new(net);
    for (PnChainKind kind = PN_CHAIN_TIME; kind <= PN_CHAIN_VISIBLE; kind++)
      checked += check_chain(study, kind, STEADY) + check_chain(study, kind, STEPS);
  }
  g_assert_cmpuint(checked, >, 350);
}

PN_TEST_CASES {
  g_test_add_func("/chains/random", test_random);
}
