/* Weights that read the marking, against a reference that reads the drawn arcs one by one. */
#include "../support/pn-test-pairs.h"
#include "structure/pn-bounds.h"
#include "structure/pn-semiflows.h"

#define MOST_NODES 16

typedef struct {
  gboolean able;
  int takes[MOST_NODES], gives[MOST_NODES];
} Firing;

static double evaluate(const PnCompiled *net, const PnElement *element, PnField field, const gint32 *tokens) {
  const char *text = pn_element_get_or_default(element, field);
  g_autoptr(PnProgram) program = pn_program_parse(text != NULL ? text : "1", net->scope, NULL);
  return pn_program_run(program, tokens);
}

static Firing read_firing(const PnNet *source, const PnCompiled *net, guint t, const gint32 *tokens) {
  const char *id = net->transitions[t].id;
  Firing firing = {evaluate(net, pn_net_lookup(source, id), PN_FIELD_GUARD, tokens) != 0};
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *arc = pn_net_get(source, i);
    gboolean gives = g_strcmp0(pn_element_get_source(arc), id) == 0;
    if (!gives && g_strcmp0(pn_element_get_target(arc), id) != 0)
      continue;
    guint p;
    g_assert_true(pn_scope_get_place(
        net->scope, gives ? pn_element_get_target(arc) : pn_element_get_source(arc), &p, NULL));
    int weight = (int)evaluate(net, arc, PN_FIELD_WEIGHT, tokens);
    if (pn_element_get_kind(arc) == PN_KIND_INHIBITOR)
      firing.able &= tokens[p] < weight;
    else
      (gives ? firing.gives : firing.takes)[p] += weight;
  }
  for (guint p = 0; p < net->n_places; p++)
    firing.able &= tokens[p] >= firing.takes[p] &&
                   (net->places[p].capacity == PN_UNLIMITED ||
                    tokens[p] - firing.takes[p] + firing.gives[p] <= net->places[p].capacity);
  return firing;
}

/* FALSE if their inputs do not fit together. */
static gboolean fire(const Firing *firings, guint set, guint n_places, gint32 *tokens) {
  gboolean fits = TRUE;
  for (guint p = 0; p < n_places; p++) {
    for (guint t = 0; t < MOST_NODES; t++)
      tokens[p] -= set >> t & 1 ? firings[t].takes[p] : 0;
    fits &= tokens[p] >= 0;
    for (guint t = 0; t < MOST_NODES; t++)
      tokens[p] += set >> t & 1 ? firings[t].gives[p] : 0;
  }
  return fits;
}

/* The weight of a set before it is scaled, as the manual defines it. */
static double weigh(const PnCompiled *net, const Firing *firings, guint enabled, guint set,
                    const gint32 *tokens) {
  double sum = 0, product = 1;
  gboolean immediate = FALSE;
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *rule = &net->transitions[t];
    if (!(enabled >> t & 1))
      continue;
    int busy = G_MAXINT;
    for (guint p = 0; p < net->n_places; p++)
      busy = firings[t].takes[p] > 0 ? MIN(busy, tokens[p] / firings[t].takes[p]) : busy;
    busy = busy == G_MAXINT ? 1 : rule->servers == PN_UNLIMITED ? busy : MIN(busy, rule->servers);
    double value = pn_program_run(rule->value.program, tokens);
    sum += set >> t & 1 ? value * busy : 0;
    product *= set >> t & 1 ? value : 1 - value;
    immediate = rule->priority > 0;
  }
  if (net->timing == PN_TIMING_CONTINUOUS)
    return __builtin_popcount(set) == 1 ? sum : 0;
  return immediate ? sum : product;
}

static void check_state(const PnNet *source, const PnSpace *space, guint32 state) {
  const PnCompiled *net = pn_space_get_net(space);
  const PnGraph *graph = pn_space_get_graph(space);
  const PnRows *rows = pn_graph_get_rows(graph);
  gint32 tokens[MOST_NODES], after[MOST_NODES], target[MOST_NODES];
  Firing firings[MOST_NODES];
  guint enabled = 0, top = 0, n_steps = 0;
  pn_space_get_tokens(space, state, tokens);
  for (guint t = 0; t < net->n_transitions; t++) {
    firings[t] = read_firing(source, net, t, tokens);
    if (firings[t].able && net->transitions[t].priority >= top) {
      enabled = (net->transitions[t].priority == top ? enabled : 0) | 1u << t;
      top = net->transitions[t].priority;
    }
  }
  double total = 0;
  for (guint set = 0; set <= enabled; set++) {
    if ((set & ~enabled) != 0 || !fire(firings, set, net->n_places, memcpy(after, tokens, sizeof after)))
      continue;
    total += weigh(net, firings, enabled, set, tokens);
    n_steps += weigh(net, firings, enabled, set, tokens) > 0;
  }
  gboolean by_definition = net->timing != PN_TIMING_DISCRETE_WEIGHTED;
  if (by_definition)
    g_assert_cmpuint(rows->first[state + 1] - rows->first[state], ==, n_steps);
  for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++) {
    guint n, set = 0;
    const guint32 *fired = pn_graph_get_transitions(graph, pn_rows_event(rows, edge), &n);
    for (guint i = 0; i < n; i++)
      set |= 1u << fired[i];
    g_assert_cmpuint(set & ~enabled, ==, 0);
    g_assert_true(fire(firings, set, net->n_places, memcpy(after, tokens, sizeof after)));
    pn_space_get_tokens(space, rows->target[edge], target);
    g_assert_cmpmem(after, net->n_places * sizeof *after, target, net->n_places * sizeof *target);
    double scale = net->timing == PN_TIMING_CONTINUOUS && top == 0 ? 1 : total;
    if (by_definition)
      pn_assert_close(rows->weight[pn_rows_event(rows, edge)],
                      weigh(net, firings, enabled, set, tokens) / scale, 1e-12);
  }
}

/* What is proved from the net alone must hold of its markings. Returns the number of place invariants. */
static guint check_structure(const PnSpace *space, PnJob *job) {
  const PnCompiled *net = pn_space_get_net(space);
  g_autoptr(GPtrArray) semiflows = pn_semiflows_find(net, PN_SEMIFLOWS_OF_PLACES, job, NULL);
  g_autoptr(PnPlaceBounds) proved = pn_place_bounds_prove(net, semiflows);
  g_autoptr(PnPlaceBounds) found = pn_place_bounds_measure(space, job, NULL);
  for (guint p = 0; p < net->n_places; p++) {
    g_assert_cmpint(proved->least[p], <=, found->least[p]);
    g_assert_cmpint(proved->most[p], >=, found->most[p]);
  }
  for (guint t = 0; t < net->n_transitions; t++)
    g_assert_true(found->idle[t] || !proved->idle[t]);
  for (guint32 state = 0; state < pn_space_get_n_states(space); state++)
    for (guint s = 0; s < semiflows->len; s++) {
      const PnVector *semiflow = semiflows->pdata[s];
      gint64 change = 0;
      for (const PnWeighted *term = semiflow->items; term < semiflow->items + semiflow->n; term++)
        change +=
            term->weight * (pn_space_get_place_tokens(space, state, term->index) - net->initial[term->index]);
      g_assert_cmpint(change, ==, 0);
    }
  return semiflows->len;
}

static void test_against_definition(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(11);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  guint n_states = 0;
  for (int round = 0; round < 150; round++) {
    PnNet *net = pn_test_random_net(rand, round % 3, TRUE);
    pn_test_vary_arcs(net, rand);
    if (round % 6 == 0)
      pn_element_set(pn_net_lookup(net, "p1"), PN_FIELD_CAPACITY, "2");
    g_autoptr(PnStudy) study = pn_study_new(net);
    g_autoptr(GError) error = NULL;
    const PnSpace *space = pn_study_get_space(study, job, &error);
    if (space == NULL) {
      pn_assert_error(error, PN_ERROR_NO_ANSWER, round % 3 == 0 ? "none can win" : "discrete-weighted");
      continue;
    }
    for (guint32 state = 0; state < pn_space_get_n_states(space); state++, n_states++)
      check_state(net, space, state);
    g_assert_cmpuint(check_structure(space, job), >, 0);
  }
  g_assert_cmpuint(n_states, >, 1000);
}

static void test_faults(void) {
  static const struct {
    const char *net, *words;
    PnErrorCode code;
  } cases[] = {
      {"place p tokens=3; timed t in=p*#p/2", "“p” to “t” is 1.5 in the marking 3 p. It must be a whole",
       PN_ERROR_NO_ANSWER},
      {"place p tokens=2; timed t in=p out=q*#p-2", "“t” to “q” is -1 in the marking p.", PN_ERROR_NO_ANSWER},
      {"place p; timed t inhibit=q*1/#p", "undefined", PN_ERROR_NO_ANSWER},
      {"place p; timed t in=p*1/2", "whole number", PN_ERROR_INPUT},
      {"place p; fluid q; timed t 'in=p*level(q)'", "level", PN_ERROR_INPUT},
      {"place p tokens=1; timed t out=p*#p", "2147483647 tokens", PN_ERROR_LIMIT},
      {"place n tokens=2; timed t out=p*#n", "“p”", PN_ERROR_UNBOUNDED},
  };
  g_autoptr(PnJob) job = pn_job_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnStudy) study = pn_test_study(cases[i].net);
    g_autoptr(GError) error = NULL;
    g_assert_null(pn_study_get_space(study, job, &error));
    pn_assert_error(error, cases[i].code, cases[i].words);
  }
}

static void test_markings(void) {
  static const struct {
    const char *net;
    guint32 n_states;
  } cases[] = {
      /* The guard, the inputs and a higher priority each come before a faulty weight. */
      {"place p tokens=2; timed t guard=#p>0 in=p*#p/#p", 3},
      {"place p tokens=2; timed t in=p*#p+(#p==0) out=q*#p-1", 2},
      {"place p tokens=1; immediate i in=p out=q; timed t in=p out=q*-#p", 2},
      /* Each covers earlier markings for long, and is bounded all the same. */
      {"timed t out=p*#p<900", 901},
      {"timed t out=p in=q*#p>=900", 901},
      {"place q tokens=1; timed t out=p inhibit=q*901-#p", 901},
      {"place q tokens=1; timed t in=q out=q,p; immediate stop in=q inhibit=q*1+(#p>=900)", 902},
  };
  g_autoptr(PnJob) job = pn_job_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnStudy) study = pn_test_study(cases[i].net);
    g_autoptr(GError) error = NULL;
    const PnSpace *space = pn_study_get_space(study, job, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(pn_space_get_n_states(space), ==, cases[i].n_states);
  }
}

/* With k = 1 or 2 the same transitions fire in the same order, but they lead to other markings. */
static void test_reweighing(void) {
  g_autoptr(PnStudy) study =
      pn_test_study("param k value=1; param r value=1; place p tokens=1;"
                    "timed t rate=r in=p out=q*k*#p; timed u guard=#q>0 in=q*#q out=p");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  const PnSpace *before = pn_study_get_space(study, job, NULL);
  for (int k = 1; k <= 2; k++) {
    PnNet *net = pn_net_copy(pn_study_get_net(study));
    g_assert_true(pn_net_set_parameter(net, k == 1 ? "r" : "k", "2", NULL));
    g_autoptr(PnStudy) variant = pn_study_new_variant(study, net);
    const PnSpace *after = pn_study_get_space(variant, job, NULL);
    g_assert_cmpint(pn_space_get_place_tokens(after, 1, 1), ==, k);
    g_assert_cmpint(pn_graph_get_rows(pn_space_get_graph(before))->target ==
                        pn_graph_get_rows(pn_space_get_graph(after))->target,
                    ==, k == 1);
  }
}

static void test_invariants(void) {
  g_autoptr(PnNet) source =
      pn_test_net("place free tokens=5; timed take in=free out=used; timed give in=used out=free;"
                  "timed flush in=used*#used out=free*#used; timed drop in=x*#x; timed back in=y out=x;"
                  "timed forth in=x out=y");
  g_autoptr(PnCompiledRef) net = pn_test_compile(source);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GPtrArray) of_places = pn_semiflows_find(net, PN_SEMIFLOWS_OF_PLACES, job, NULL);
  g_autoptr(GPtrArray) of_transitions = pn_semiflows_find(net, PN_SEMIFLOWS_OF_TRANSITIONS, job, NULL);
  g_assert_cmpuint(of_places->len, ==, 1);
  g_assert_cmpuint(((const PnVector *)of_places->pdata[0])->items[1].index, ==, 1);
  g_assert_cmpuint(of_transitions->len, ==, 2);
}

static void test_isomorphism(void) {
  const char *nets[] = {"place a tokens=1; place b tokens=2; timed t in=a*#a,b*#b",
                        "place y tokens=2; place x tokens=1; timed t in=x*#x,y*#y",
                        "place a tokens=1; place b tokens=2; timed t in=a*#a,b*2*#a"};
  g_autoptr(PnStudy) first = pn_test_study(nets[0]);
  for (int i = 1; i <= 2; i++) {
    g_autoptr(PnStudy) second = pn_test_study(nets[i]);
    g_autoptr(PnResult) result = pn_test_compare(first, second);
    g_assert_cmpint(pn_test_holds(result, PN_RELATION_NET_ISOMORPHISM), ==, i == 1);
  }
}

PN_TEST_CASES {
  g_test_add_func("/arcs/against-definition", test_against_definition);
  g_test_add_func("/arcs/faults", test_faults);
  g_test_add_func("/arcs/markings", test_markings);
  g_test_add_func("/arcs/reweighing", test_reweighing);
  g_test_add_func("/arcs/invariants", test_invariants);
  g_test_add_func("/arcs/isomorphism", test_isomorphism);
}
