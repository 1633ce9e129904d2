#include "structure/pn-semiflows.h"

#include "base/pn-error.h"
#include "structure/pn-tableau.h"

#include <glib/gi18n.h>

#define STEPS_BETWEEN_CHECKS 1000000
/* A term itself, and its entry in a column's table. */
#define BYTES_OF_A_TERM 40

typedef struct {
  PnTableau *tableau;
  guint n_variables;
  const guint8 *covered; /* by place: a semiflow holds it. NULL unless weights of both signs are sought. */
  GPtrArray *fresh;      /* rows that enter the tableau when their column is done */
  guint64 n_fresh_terms, next_check;
  double fraction;
  PnJob *job;
  GError **error;
} Elimination;

static void add_variable(PnTableau *tableau, guint32 variable, PnVector *rest) {
  PnVector *weights = pn_vector_new(1);
  weights->items[weights->n++] = (PnWeighted){variable, 1};
  pn_tableau_add(tableau, pn_tableau_row_new(weights, rest));
}

/* A transition whose effect varies has a column to itself, which keeps it out of every semiflow. */
static PnTableau *start_with_transitions(const PnCompiled *net) {
  PnTableau *tableau = pn_tableau_new(net->n_transitions, net->n_places + net->n_transitions);
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *rule = &net->transitions[t];
    PnVector *rest = pn_vector_new(rule->effects[0].n + 1);
    for (guint i = 0; i < rule->effects[0].n; i++)
      rest->items[rest->n++] =
          (PnWeighted){rule->effects[0].items[i].place, rule->effects[0].items[i].weight};
    if (rule->n_effects > 1)
      rest->items[rest->n++] = (PnWeighted){net->n_places + t, 1};
    add_variable(tableau, t, rest);
  }
  return tableau;
}

/* Each part of an effect is a column, so a semiflow holds whatever values the weights take. */
static PnTableau *start_with_places(const PnCompiled *net) {
  g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(PnIncidences));
  for (guint t = 0; t < net->n_transitions; t++)
    g_array_append_vals(columns, net->transitions[t].effects, net->transitions[t].n_effects);
  const PnIncidences *effects = (const PnIncidences *)(void *)columns->data;
  g_autofree guint *lengths = g_new0(guint, net->n_places + 1);
  g_autofree PnVector **rests = g_new0(PnVector *, net->n_places + 1);
  for (guint column = 0; column < columns->len; column++)
    for (guint i = 0; i < effects[column].n; i++)
      lengths[effects[column].items[i].place]++;
  for (guint p = 0; p < net->n_places; p++)
    rests[p] = pn_vector_new(lengths[p]);
  for (guint column = 0; column < columns->len; column++)
    for (guint i = 0; i < effects[column].n; i++) {
      PnIncidence change = effects[column].items[i];
      rests[change.place]->items[rests[change.place]->n++] = (PnWeighted){column, change.weight};
    }
  PnTableau *tableau = pn_tableau_new(net->n_places, columns->len);
  for (guint p = 0; p < net->n_places; p++)
    add_variable(tableau, p, rests[p]);
  return tableau;
}

static gboolean check_limits(Elimination *state, guint n_leaving) {
  /* A large net starts with many rows, which is no blow-up. */
  if (pn_tableau_count_rows(state->tableau) + state->fresh->len - n_leaving >
      MAX(PN_MAX_SEMIFLOWS, state->n_variables))
    return pn_fail(state->error, PN_ERROR_LIMIT, _("There are too many invariants: the limit is %u."),
                   PN_MAX_SEMIFLOWS);
  guint64 steps = pn_tableau_count_steps(state->tableau);
  if (steps > PN_MAX_SEMIFLOW_STEPS ||
      pn_tableau_count_terms(state->tableau) + state->n_fresh_terms > PN_MAX_SEMIFLOW_TERMS)
    return pn_fail(state->error, PN_ERROR_LIMIT,
                   _("The invariants are too costly to find: the limit is %u million steps and %u million "
                     "terms."),
                   PN_MAX_SEMIFLOW_STEPS / 1000000, PN_MAX_SEMIFLOW_TERMS / 1000000);
  if (steps < state->next_check)
    return TRUE;
  state->next_check = steps + STEPS_BETWEEN_CHECKS;
  return pn_job_reserve(state->job, (double)state->n_fresh_terms * BYTES_OF_A_TERM, _("the invariants"),
                        state->error) &&
         pn_job_progress(state->job, state->fraction, state->error, "%s", _("Finding invariants…"));
}

/* The least combination that is zero in the column; it is positive if `a` is positive there and `b` negative.
 */
static gboolean combine(Elimination *state, const PnTableauRow *a, const PnTableauRow *b, guint32 column) {
  gint64 x = -pn_vector_get(b->rest, column), y = pn_vector_get(a->rest, column);
  gint64 common = pn_greatest_divisor(x, y);
  g_autofree PnVector *weights = pn_vector_combine(x / common, a->weights, y / common, b->weights);
  g_autofree PnVector *rest = pn_vector_combine(x / common, a->rest, y / common, b->rest);
  if (weights == NULL || rest == NULL)
    return pn_fail(state->error, PN_ERROR_LIMIT,
                   _("The weights in the invariants grow too large: the limit is 2⁶³ − 1."));
  gint64 divisor = pn_vector_find_divisor(weights);
  pn_vector_divide(weights, divisor);
  pn_vector_divide(rest, divisor);
  state->n_fresh_terms += weights->n + rest->n;
  g_ptr_array_add(state->fresh, pn_tableau_row_new(g_steal_pointer(&weights), g_steal_pointer(&rest)));
  return TRUE;
}

/* Farkas' step. */
static gboolean combine_adjacent(Elimination *state, guint32 column, const GPtrArray *positive,
                                 const GPtrArray *negative) {
  for (guint i = 0; i < positive->len; i++)
    for (guint k = 0; k < negative->len; k++) {
      const PnTableauRow *a = g_ptr_array_index(positive, i), *b = g_ptr_array_index(negative, k);
      if ((pn_tableau_are_adjacent(state->tableau, a, b) && !combine(state, a, b, column)) ||
          !check_limits(state, positive->len + negative->len))
        return FALSE;
    }
  return TRUE;
}

static gboolean is_covered(const PnVector *weights, const guint8 *covered) {
  for (guint i = 0; i < weights->n; i++)
    if (!covered[weights->items[i].index])
      return FALSE;
  return TRUE;
}

/* Gauss's step. The pivot is a covered row if there is one, so that those stay covered, and else the
 * shortest. */
static gboolean combine_with_pivot(Elimination *state, guint32 column, GPtrArray *positive,
                                   GPtrArray *negative) {
  g_autoptr(GPtrArray) rows = g_ptr_array_copy(positive, NULL, NULL);
  g_ptr_array_extend(rows, negative, NULL, NULL);
  const PnTableauRow *pivot = NULL;
  guint least = G_MAXUINT;
  for (guint i = 0; i < rows->len; i++) {
    const PnTableauRow *row = g_ptr_array_index(rows, i);
    guint cost = row->weights->n + (is_covered(row->weights, state->covered) ? 0 : state->n_variables);
    pivot = cost < least ? row : pivot;
    least = MIN(least, cost);
  }
  for (guint i = 0; i < rows->len; i++)
    if (g_ptr_array_index(rows, i) != pivot &&
        (!combine(state, pivot, g_ptr_array_index(rows, i), column) || !check_limits(state, rows->len)))
      return FALSE;
  return TRUE;
}

static gboolean eliminate(Elimination *state, guint32 column, GPtrArray *positive, GPtrArray *negative) {
  if (!(state->covered ? combine_with_pivot(state, column, positive, negative)
                       : combine_adjacent(state, column, positive, negative)))
    return FALSE;
  for (guint i = 0; i < positive->len; i++)
    pn_tableau_remove(state->tableau, g_ptr_array_index(positive, i));
  for (guint i = 0; i < negative->len; i++)
    pn_tableau_remove(state->tableau, g_ptr_array_index(negative, i));
  while (state->fresh->len > 0)
    pn_tableau_add(state->tableau, g_ptr_array_steal_index_fast(state->fresh, state->fresh->len - 1));
  state->n_fresh_terms = 0;
  return check_limits(state, 0);
}

static int compare_semiflows(gconstpointer a, gconstpointer b) {
  return pn_vector_compare_supports(*(const PnVector *const *)a, *(const PnVector *const *)b);
}

static GPtrArray *solve(const PnCompiled *net, gboolean of_places, const guint8 *covered, PnJob *job,
                        GError **error) {
  g_autoptr(PnTableau) tableau = of_places ? start_with_places(net) : start_with_transitions(net);
  g_autoptr(GPtrArray) fresh = g_ptr_array_new_with_free_func(pn_tableau_row_free);
  g_autoptr(GPtrArray) positive = g_ptr_array_new();
  g_autoptr(GPtrArray) negative = g_ptr_array_new();
  Elimination state = {tableau, pn_tableau_count_rows(tableau), covered, fresh, .job = job, .error = error};
  guint32 column;
  for (guint n_done = 0; pn_tableau_pick_column(tableau, &column, positive, negative); n_done++) {
    state.fraction = MIN((double)n_done / (of_places ? net->n_transitions : net->n_places), 1);
    if (!eliminate(&state, column, positive, negative))
      return NULL;
  }
  GPtrArray *semiflows = pn_tableau_steal_weights(tableau);
  g_ptr_array_sort(semiflows, compare_semiflows);
  return semiflows;
}

GPtrArray *pn_semiflows_find(const PnCompiled *net, PnSemiflowKind kind, PnJob *job, GError **error) {
  return solve(net, kind == PN_SEMIFLOWS_OF_PLACES, NULL, job, error);
}

/* The semiflows span just the solutions within the places that they cover: a large multiple of their sum
 * makes any of those positive. So the rows that end up covered are left out. */
GPtrArray *pn_signed_flows_find(const PnCompiled *net, const GPtrArray *semiflows, PnJob *job,
                                GError **error) {
  g_autofree guint8 *covered = g_new0(guint8, net->n_places + 1);
  for (guint s = 0; s < semiflows->len; s++) {
    const PnVector *semiflow = g_ptr_array_index(semiflows, s);
    for (guint i = 0; i < semiflow->n; i++)
      covered[semiflow->items[i].index] = TRUE;
  }
  GPtrArray *flows = g_ptr_array_new_with_free_func(g_free);
  if (memchr(covered, FALSE, net->n_places) == NULL)
    return flows;
  g_autoptr(GPtrArray) basis = solve(net, TRUE, covered, job, error);
  if (basis == NULL)
    g_clear_pointer(&flows, g_ptr_array_unref);
  for (guint k = 0; basis != NULL && k < basis->len; k++) {
    PnVector *flow = g_ptr_array_index(basis, k);
    pn_vector_divide(flow, flow->items[0].weight > 0 ? 1 : -1);
    if (!is_covered(flow, covered))
      g_ptr_array_add(flows, g_steal_pointer(&basis->pdata[k]));
  }
  return flows;
}

void pn_semiflow_count_tokens(const PnVector *semiflow, const PnCompiled *net, mpz_ptr sum) {
  mpz_t weight;
  mpz_init(weight);
  mpz_set_ui(sum, 0);
  for (guint i = 0; i < semiflow->n; i++) {
    mpz_import(weight, 1, 1, sizeof(gint64), 0, 0, &(gint64){ABS(semiflow->items[i].weight)});
    if (semiflow->items[i].weight < 0)
      mpz_neg(weight, weight);
    mpz_addmul_ui(sum, weight, net->initial[semiflow->items[i].index]);
  }
  mpz_clear(weight);
}
