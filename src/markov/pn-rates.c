#include "markov/pn-rates.h"

#include "base/pn-memory.h"

PnRates *pn_rates_of_graph(const PnGraph *graph, PnArithmetic arithmetic, GError **error) {
  const PnRows *rows = pn_graph_get_rows(graph);
  g_autoptr(PnRates) rates = g_new(PnRates, 1);
  *rates =
      (PnRates){rows->n_states, rows->first, rows->target, rows, pn_scalars_new(arithmetic, rows->n_events)};
  for (guint32 e = 0; e < rows->n_events; e++) {
    if (arithmetic == PN_FRACTIONS) {
      mpq_set(&rates->weight->exact[e], pn_graph_get_exact_weight(graph, e));
    } else if (rows->weight[e] >= PN_LEAST_WEIGHT && rows->weight[e] <= PN_MOST_WEIGHT) {
      rates->weight->real[e] = rows->weight[e];
    } else if (mpq_sgn(pn_graph_get_exact_weight(graph, e)) != 0) {
      pn_fail_out_of_range(error);
      return NULL;
    }
  }
  return g_steal_pointer(&rates);
}

PnRates *pn_rates_of_matrix(const PnSparse *matrix, PnJob *job, GError **error) {
  g_autoptr(PnRates) rates = pn_rates_new(PN_DOUBLES, matrix->n);
  for (guint32 i = 0; i < matrix->n; i++) {
    for (guint32 e = matrix->first[i]; e < matrix->first[i + 1]; e++)
      if (matrix->column[e] != i && matrix->value[e] > 0)
        *pn_rates_append(rates, matrix->column[e]).real = matrix->value[e];
    if (!pn_rates_end_row(rates, job, error))
      return NULL;
  }
  return g_steal_pointer(&rates);
}

PnRates *pn_rates_new(PnArithmetic arithmetic, guint32 most_rows) {
  const gsize room = 16;
  PnRates *rates = g_new0(PnRates, 1);
  rates->first = rates->own_first = pn_block_new(((gsize)most_rows + 1) * sizeof(guint32));
  rates->target = rates->own_target = pn_block_new(room * sizeof(guint32));
  rates->weight = pn_scalars_new(arithmetic, room);
  return rates;
}

void pn_rates_free(PnRates *rates) {
  if (!rates)
    return;
  pn_block_free(rates->own_first);
  pn_block_free(rates->own_target);
  pn_scalars_free(rates->weight);
  g_free(rates);
}

PnScalar pn_rates_append(PnRates *rates, guint32 target) {
  if (rates->n_appended == rates->weight->n) {
    gsize room = rates->n_appended + MIN(rates->n_appended, (gsize)1 << 20);
    pn_scalars_grow(rates->weight, room);
    rates->target = rates->own_target = pn_block_resize(rates->own_target, room * sizeof(guint32));
  }
  rates->own_target[rates->n_appended] = target;
  return pn_at(rates->weight, rates->n_appended++);
}

gboolean pn_rates_end_row(PnRates *rates, PnJob *job, GError **error) {
  rates->own_first[++rates->n] = rates->n_appended;
  if (rates->n_reserved == rates->weight->n)
    return pn_job_check_state(job, rates->n, error);
  if (rates->weight->n >= G_MAXUINT32)
    return pn_fail_too_many_edges(error);
  double added = (double)(rates->weight->n - rates->n_reserved);
  rates->n_reserved = rates->weight->n;
  return pn_scalars_reserve(rates->weight->arithmetic, 2 * added, job, error) && pn_job_check(job, error);
}
