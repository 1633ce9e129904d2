#include "../support/pn-test.h"
#include "structure/pn-semiflows.h"

#include <string.h>

#define MOST 8

static GPtrArray *find(const char *description, PnSemiflowKind kind, GError **error) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  const PnCompiled *net = pn_study_get_compiled(study, job, NULL);
  g_assert_nonnull(net);
  return pn_semiflows_find(net, kind, job, error);
}

/* A set of rows is the support of a minimal semiflow exactly when they have one linear dependency, and that
 * is positive throughout. Whole-number elimination, with the identity carried along on the right. */
static gboolean is_minimal_support(gint64 matrix[MOST][MOST], guint set) {
  gint64 rows[MOST][2 * MOST] = {{0}}, last_pivot = 1;
  guint n = 0, rank = 0;
  for (guint v = 0; v < MOST; v++)
    if ((set >> v) & 1) {
      memcpy(rows[n], matrix[v], sizeof matrix[v]);
      rows[n][MOST + n] = 1;
      n++;
    }
  for (guint column = 0; column < MOST; column++) {
    guint found = rank;
    while (found < n && rows[found][column] == 0)
      found++;
    if (found == n)
      continue;
    gint64 pivot[2 * MOST];
    memcpy(pivot, rows[found], sizeof pivot);
    memmove(rows[found], rows[rank++], sizeof pivot);
    for (guint r = rank; r < n; r++) {
      gint64 factor = rows[r][column];
      for (guint k = 0; k < 2 * MOST; k++)
        rows[r][k] = (rows[r][k] * pivot[column] - pivot[k] * factor) / last_pivot;
    }
    last_pivot = pivot[column];
  }
  for (guint k = 0; k < n && rank + 1 == n; k++)
    if (rows[rank][MOST + k] * rows[rank][MOST] <= 0)
      return FALSE;
  return rank + 1 == n;
}

static guint assert_all_minimal(const char *description, PnSemiflowKind kind, gint64 matrix[MOST][MOST],
                                guint n_variables) {
  g_autoptr(GPtrArray) semiflows = find(description, kind, NULL);
  guint found[1 << MOST] = {0};
  for (guint s = 0; s < semiflows->len; s++) {
    const PnVector *semiflow = g_ptr_array_index(semiflows, s);
    gint64 sums[MOST] = {0};
    guint set = 0;
    for (guint i = 0; i < semiflow->n; i++) {
      g_assert_cmpint(semiflow->items[i].weight, >, 0);
      set |= 1u << semiflow->items[i].index;
      for (guint k = 0; k < MOST; k++)
        sums[k] += semiflow->items[i].weight * matrix[semiflow->items[i].index][k];
    }
    g_assert_cmpmem(sums, sizeof sums, (gint64[MOST]){0}, sizeof sums);
    g_assert_cmpint(pn_vector_find_divisor(semiflow), ==, 1);
    found[set]++;
  }
  for (guint set = 1; set < 1u << n_variables; set++)
    g_assert_cmpuint(found[set], ==, is_minimal_support(matrix, set));
  return semiflows->len;
}

/* Adds a row to an echelon form modulo a large prime, and tells whether it was independent. */
static gboolean add_to_span(gint64 span[MOST][MOST], const gint64 *given) {
  const gint64 prime = 1000000007;
  gint64 row[MOST];
  for (guint k = 0; k < MOST; k++)
    row[k] = given[k] % prime;
  for (guint lead = 0; lead < MOST; lead++) {
    gint64 factor = row[lead];
    if (factor != 0 && span[lead][lead] == 0) {
      memcpy(span[lead], row, sizeof row);
      return TRUE;
    }
    for (guint k = 0; factor != 0 && k < MOST; k++)
      row[k] = (row[k] * span[lead][lead] - span[lead][k] * factor) % prime;
  }
  return FALSE;
}

static gboolean add_flow_to_span(gint64 span[MOST][MOST], const PnVector *flow, gint64 matrix[MOST][MOST]) {
  gint64 row[MOST], sums[MOST] = {0};
  for (guint p = 0; p < MOST; p++) {
    row[p] = pn_vector_get(flow, p);
    for (guint t = 0; t < MOST; t++)
      sums[t] += row[p] * matrix[p][t];
  }
  g_assert_cmpmem(sums, sizeof sums, (gint64[MOST]){0}, sizeof sums);
  return add_to_span(span, row);
}

/* Each signed flow adds a dimension, and in the end the flows and the rank of the matrix make up the places.
 */
static guint assert_signed_complete(const char *description, gint64 matrix[MOST][MOST], guint n_places) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GPtrArray) semiflows = find(description, PN_SEMIFLOWS_OF_PLACES, NULL);
  g_autoptr(GPtrArray) flows =
      pn_signed_flows_find(pn_study_get_compiled(study, job, NULL), semiflows, job, NULL);
  gint64 kernel[MOST][MOST] = {{0}}, image[MOST][MOST] = {{0}};
  guint dimensions = flows->len;
  for (guint s = 0; s < semiflows->len; s++)
    dimensions += add_flow_to_span(kernel, g_ptr_array_index(semiflows, s), matrix);
  for (guint s = 0; s < flows->len; s++)
    g_assert_true(add_flow_to_span(kernel, g_ptr_array_index(flows, s), matrix));
  for (guint p = 0; p < n_places; p++)
    dimensions += add_to_span(image, matrix[p]);
  g_assert_cmpuint(dimensions, ==, n_places);
  return flows->len;
}

static void test_against_all_subsets(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  guint n_semiflows = 0, n_signed = 0;
  for (int round = 0; round < 300; round++) {
    guint n_places = g_rand_int_range(rand, 1, MOST + 1), n_transitions = g_rand_int_range(rand, 1, MOST + 1);
    gint64 by_place[MOST][MOST] = {{0}}, by_transition[MOST][MOST] = {{0}};
    g_autoptr(GString) net = g_string_new(NULL);
    for (guint p = 0; p < n_places; p++)
      g_string_append_printf(net, "place p%u;", p);
    for (guint t = 0; t < n_transitions; t++) {
      g_string_append_printf(net, "timed t%u", t);
      for (int sign = -1; sign < 2; sign += 2) {
        guint n_arcs = 0;
        for (guint p = 0; p < n_places; p++) {
          int weight = g_rand_int_range(rand, 0, 3) == 0 ? 1 + g_rand_int_range(rand, 0, 8) / 3 : 0;
          if (weight > 0)
            g_string_append_printf(net, "%sp%u*%d",
                                   n_arcs++ > 0 ? ","
                                   : sign < 0   ? " in="
                                                : " out=",
                                   p, weight);
          by_transition[t][p] = by_place[p][t] += sign * weight;
        }
      }
      g_string_append_c(net, ';');
    }
    n_semiflows += assert_all_minimal(net->str, PN_SEMIFLOWS_OF_PLACES, by_place, n_places);
    n_semiflows += assert_all_minimal(net->str, PN_SEMIFLOWS_OF_TRANSITIONS, by_transition, n_transitions);
    n_signed += assert_signed_complete(net->str, by_place, n_places);
  }
  g_assert_cmpuint(n_signed, >, 50);
  g_assert_cmpuint(n_semiflows, >, 500);
}

/* A ring of stages, each of `width` places side by side. Each transition multiplies the tokens by `gain`. */
static char *describe_ring(guint n_stages, guint width, guint gain, gboolean closed) {
  GString *net = g_string_new(NULL);
  for (guint t = 0; t < n_stages - !closed; t++) {
    g_string_append_printf(net, "timed t%u", t);
    for (guint k = 0; k < width; k++)
      g_string_append_printf(net, "%sp%u_%u", k > 0 ? "," : " in=", t, k);
    for (guint k = 0; k < width; k++)
      g_string_append_printf(net, "%sp%u_%u*%u", k > 0 ? "," : " out=", (t + 1) % n_stages, k, gain);
    g_string_append_c(net, ';');
  }
  return g_string_free(net, FALSE);
}

static void test_counts(void) {
  g_autofree char *wide = describe_ring(6, 3, 1, TRUE), *tall = describe_ring(3000, 1, 1, TRUE);
  g_autoptr(GPtrArray) choices = find(wide, PN_SEMIFLOWS_OF_PLACES, NULL);
  g_assert_cmpuint(choices->len, ==, 3 * 3 * 3 * 3 * 3 * 3);
  for (PnSemiflowKind kind = PN_SEMIFLOWS_OF_PLACES; kind <= PN_SEMIFLOWS_OF_TRANSITIONS; kind++) {
    g_autoptr(GPtrArray) whole = find(tall, kind, NULL);
    g_assert_cmpuint(whole->len, ==, 1);
    g_assert_cmpuint(((PnVector *)g_ptr_array_index(whole, 0))->n, ==, 3000);
  }
}

static void test_limits(void) {
  g_autofree char *fits = describe_ring(63, 1, 2, FALSE), *overflows = describe_ring(64, 1, 2, FALSE);
  g_autoptr(GPtrArray) doubling = find(fits, PN_SEMIFLOWS_OF_PLACES, NULL);
  g_assert_cmpint(((PnVector *)g_ptr_array_index(doubling, 0))->items[0].weight, ==,
                  G_GINT64_CONSTANT(1) << 62);
  g_autoptr(GError) error = NULL;
  g_assert_null(find(overflows, PN_SEMIFLOWS_OF_PLACES, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "too large");

  g_clear_error(&error);
  g_autofree char *explodes = describe_ring(40, 2, 1, TRUE);
  g_assert_null(find(explodes, PN_SEMIFLOWS_OF_PLACES, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "the limit is");
}

PN_TEST_CASES {
  g_test_add_func("/semiflows/against-all-subsets", test_against_all_subsets);
  g_test_add_func("/semiflows/counts", test_counts);
  g_test_add_func("/semiflows/limits", test_limits);
}
