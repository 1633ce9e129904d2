/* The step rules against their definitions, read off subset by subset. */
#include "../support/pn-test.h"
#include "semantics/pn-firing.h"
#include "semantics/pn-steps.h"

#define MOST_ENABLED 7

typedef struct {
  const PnCompiled *net;
  guint32 enabled[MOST_ENABLED];
  guint n;
} Marking;

static gboolean is_step(const Marking *marking, guint set) {
  const PnCompiled *net = marking->net;
  g_autofree gint32 *left = g_memdup2(net->initial, net->n_places * sizeof(gint32));
  for (guint i = 0; i < marking->n; i++) {
    const PnIncidences *inputs = &net->transitions[marking->enabled[i]].transfer.inputs;
    for (guint k = 0; k < inputs->n && (set >> i & 1); k++)
      if ((left[inputs->items[k].place] -= inputs->items[k].weight) < 0)
        return FALSE;
  }
  return TRUE;
}

static gboolean is_maximal(const Marking *marking, guint step, guint triers) {
  for (guint i = 0; i < marking->n; i++)
    if (((triers & ~step) >> i & 1) && is_step(marking, step | 1u << i))
      return FALSE;
  return (step & ~triers) == 0 && is_step(marking, step);
}

static double value_of(const PnProgram *program) {
  return pn_rational_to_double(pn_program_get_constant(program));
}

static double chance_to_try(const Marking *marking, guint set) {
  double chance = 1;
  for (guint i = 0; i < marking->n; i++) {
    double p = value_of(marking->net->transitions[marking->enabled[i]].value.program);
    chance *= set >> i & 1 ? p : 1 - p;
  }
  return chance;
}

static double add_weights(const Marking *marking, guint set) {
  double sum = 0;
  for (guint i = 0; i < marking->n; i++) {
    const PnRule *t = &marking->net->transitions[marking->enabled[i]];
    sum += set >> i & 1 ? value_of(t->weight.program != NULL ? t->weight.program : t->value.program) : 0;
  }
  return sum;
}

static void weigh_by_definition(const Marking *marking, double *weights) {
  guint n_sets = 1u << marking->n;
  gboolean immediate = marking->n > 0 && marking->net->transitions[marking->enabled[0]].priority > 0;
  if (marking->net->timing == PN_TIMING_DISCRETE) {
    for (guint set = 0; set < n_sets; set++)
      weights[set] = !is_step(marking, set) ? 0
                     : immediate            ? add_weights(marking, set)
                                            : chance_to_try(marking, set);
    return;
  }
  weights[0] = chance_to_try(marking, 0);
  for (guint triers = 1; triers < n_sets; triers++) {
    double total = 0;
    for (guint step = triers; step > 0; step = (step - 1) & triers)
      total += is_maximal(marking, step, triers) ? add_weights(marking, step) : 0;
    for (guint step = triers; step > 0; step = (step - 1) & triers)
      if (is_maximal(marking, step, triers))
        weights[step] += chance_to_try(marking, triers) * add_weights(marking, step) / total;
  }
}

static const PnCompiled *compile(const char *description) {
  g_autoptr(PnNet) net = pn_test_net(description);
  return pn_test_compile(net);
}

static const PnCompiled *make_conflicts(GRand *rand, PnTiming timing) {
  g_autoptr(GString) text = g_string_new(NULL);
  gboolean immediate = timing == PN_TIMING_DISCRETE && g_rand_int_range(rand, 0, 4) == 0;
  int n_places = g_rand_int_range(rand, 1, 6);
  g_string_printf(text, "timing %s", pn_timing_to_string(timing));
  for (int p = 0; p < n_places; p++)
    g_string_append_printf(text, "; place p%d tokens=%d", p, g_rand_int_range(rand, 1, 4));
  for (int t = 0; t < MOST_ENABLED; t++) {
    g_string_append_printf(text, "; %s t%d probability=%d/5 weight=%d/2", immediate ? "immediate" : "timed",
                           t, g_rand_int_range(rand, 1, 6), g_rand_int_range(rand, 1, 5));
    for (int arcs = g_rand_int_range(rand, 0, 3); arcs > 0; arcs--)
      g_string_append_printf(text, " in=p%d*%d", g_rand_int_range(rand, 0, n_places),
                             g_rand_int_range(rand, 1, 3));
  }
  return compile(text->str);
}

static void test_against_definition(gconstpointer timing) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  for (int round = 0; round < 300; round++) {
    g_autoptr(PnCompiledRef) net = make_conflicts(rand, GPOINTER_TO_INT(timing));
    Marking marking = {net};
    g_assert_true(pn_firing_list_enabled(net, net->initial, marking.enabled, &marking.n, NULL));
    double wanted[1 << MOST_ENABLED] = {0}, total = 0;
    guint n_wanted = 0;
    weigh_by_definition(&marking, wanted);
    for (guint set = 0; set < G_N_ELEMENTS(wanted); set++) {
      total += wanted[set];
      n_wanted += wanted[set] > 0;
    }

    g_autoptr(PnSteps) steps = pn_steps_new(net);
    g_autoptr(GError) error = NULL;
    if (!pn_steps_find(steps, net->initial, NULL, &error)) {
      pn_assert_error(error, PN_ERROR_NO_ANSWER, "discrete-weighted");
      g_assert_cmpfloat(total, ==, 0);
      continue;
    }
    g_assert_cmpuint(pn_steps_get_count(steps), ==, n_wanted);
    for (guint s = 0; s < n_wanted; s++) {
      guint n, set = 0;
      const guint32 *members = pn_steps_get_transitions(steps, s, &n);
      for (guint i = 0, k = 0; i < marking.n && k < n; i++)
        if (marking.enabled[i] == members[k]) {
          set |= 1u << i;
          k++;
        }
      pn_assert_close(pn_rational_to_double(pn_steps_get_weight(steps, s)), wanted[set] / total, 1e-12);
    }
  }
}

/* `transition` is a statement in which @ stands for a number. */
static guint count_steps(const char *start, const char *transition, int n, GError **error) {
  g_autoptr(GString) text = g_string_new(start);
  for (int t = 0; t < n; t++) {
    char number[16];
    g_snprintf(number, sizeof number, "%d", t);
    g_string_append_printf(text, "; %s", transition);
    g_string_replace(text, "@", number, 0);
  }
  g_autoptr(PnCompiledRef) net = compile(text->str);
  g_autoptr(PnSteps) steps = pn_steps_new(net);
  return pn_steps_find(steps, net->initial, NULL, error) ? pn_steps_get_count(steps) : 0;
}

static void test_many_enabled(void) {
  const char *rival = "timed t@ probability=1/2 in=p",
             *sure = "place p@ tokens=1; timed t@ probability=1 in=p@";
  g_assert_cmpuint(count_steps("timing discrete; place p tokens=1", rival, 60, NULL), ==, 61);
  g_assert_cmpuint(count_steps("timing discrete-weighted; place p tokens=1", rival, 60, NULL), ==, 61);
  g_assert_cmpuint(count_steps("timing discrete", sure, 200, NULL), ==, 1);
  g_assert_cmpuint(count_steps("timing discrete-weighted", sure, 200, NULL), ==, 1);
}

static void test_blow_up_stops(void) {
  static const char *const cases[][3] = {
      {"timing discrete", "timed t@ probability=1/2", "65536"},
      {"timing discrete", "immediate t@", "65536"},
      {"timing discrete; place p tokens=5", "timed t@ probability=1/2 in=p", "65536"},
      {"timing discrete-weighted", "timed t@ probability=1/2", "65536"},
      {"timing discrete-weighted; place p tokens=20", "timed t@ probability=1 in=p", "limit"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_cmpuint(count_steps(cases[i][0], cases[i][1], 40, &error), ==, 0);
    pn_assert_error(error, PN_ERROR_LIMIT, cases[i][2]);
  }
}

PN_TEST_CASES {
  g_test_add_data_func("/steps/discrete", GINT_TO_POINTER(PN_TIMING_DISCRETE), test_against_definition);
  g_test_add_data_func("/steps/weighted", GINT_TO_POINTER(PN_TIMING_DISCRETE_WEIGHTED),
                       test_against_definition);
  g_test_add_func("/steps/many-enabled", test_many_enabled);
  g_test_add_func("/steps/blow-up-stops", test_blow_up_stops);
}
