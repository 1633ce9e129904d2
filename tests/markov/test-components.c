#include "../support/pn-test.h"
#include "markov/pn-components.h"
#include "markov/pn-rates.h"

static guint8 *find_reached(const PnRates *rates, guint32 start) {
  guint8 *reached = g_new0(guint8, rates->n);
  g_autofree guint32 *queue = g_new(guint32, rates->n);
  queue[0] = start;
  reached[start] = TRUE;
  for (guint32 head = 0, tail = 1; head < tail; head++) {
    for (guint32 e = rates->first[queue[head]]; e < rates->first[queue[head] + 1]; e++) {
      if (!reached[rates->target[e]])
        queue[tail++] = rates->target[e];
      reached[rates->target[e]] = TRUE;
    }
  }
  return reached;
}

static void check_components(const PnRates *rates) {
  g_autoptr(PnComponents) found = pn_components_find(rates->n, rates->first, rates->target, NULL, NULL);
  g_autoptr(GPtrArray) reached = g_ptr_array_new_with_free_func(g_free);
  for (guint32 s = 0; s < rates->n; s++)
    g_ptr_array_add(reached, find_reached(rates, s));
  for (guint32 i = 0; i < rates->n; i++) {
    guint32 s = found->members[i], c = found->component_of[s];
    g_assert_true(found->first[c] <= i && i < found->first[c + 1]);
    gboolean closed = TRUE;
    for (guint32 t = 0; t < rates->n; t++) {
      gboolean there = ((guint8 *)reached->pdata[s])[t], back = ((guint8 *)reached->pdata[t])[s];
      g_assert_true((there && back) == (found->component_of[t] == c));
      g_assert_true(!there || found->component_of[t] <= c);
      closed &= !there || back;
    }
    g_assert_cmpint(found->closed[c], ==, closed);
  }
}

/* The large graphs take the short cut where they have a large closed class. */
static void test_random(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  for (int trial = 0; trial < 200; trial++) {
    int n = trial < 4 ? 1100 : g_rand_int_range(rand, 1, 25);
    g_autoptr(PnRates) rates = pn_rates_new(PN_DOUBLES, n);
    for (int s = 0; s < n; s++) {
      for (int k = g_rand_int_range(rand, trial % 2, 4); k > 0; k--)
        pn_rates_append(rates, g_rand_int_range(rand, 0, n));
      pn_rates_end_row(rates, NULL, NULL);
    }
    check_components(rates);
  }
}

PN_TEST_CASES {
  g_test_add_func("/components/random", test_random);
}
