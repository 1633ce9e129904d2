#include "markov/elimination/pn-state-reduction.h"

#include "markov/elimination/pn-ordering.h"

#include <glib/gi18n.h>

/* The row under way. */
typedef struct {
  PnReduction *reduction;
  guint32 row, n_pivots; /* the states below n_pivots are taken out of it */
  PnScalars *weight;     /* by state */
  guint8 *present;
  guint32 *heap, *later;
  guint32 n_heap, n_later;
  double work;
} Row;

static void push(Row *row, guint32 state) {
  gsize at = row->n_heap++;
  for (; at > 0 && row->heap[(at - 1) / 2] > state; at = (at - 1) / 2)
    row->heap[at] = row->heap[(at - 1) / 2];
  row->heap[at] = state;
}

static guint32 pop(Row *row) {
  guint32 *heap = row->heap, least = heap[0], moved = heap[--row->n_heap];
  gsize at = 0;
  for (gsize child = 1; child < row->n_heap; at = child, child = 2 * at + 1) {
    child += child + 1 < row->n_heap && heap[child + 1] < heap[child];
    if (heap[child] >= moved)
      break;
    heap[at] = heap[child];
  }
  heap[at] = moved;
  return least;
}

static inline PnScalar touch(Row *row, guint32 state) {
  if (!row->present[state]) {
    row->present[state] = TRUE;
    if (state < row->n_pivots)
      push(row, state);
    else
      row->later[row->n_later++] = state;
  }
  return pn_at(row->weight, state);
}

static void take_out(Row *row, guint32 state) {
  pn_scalar_set_whole(pn_at(row->weight, state), 0);
  row->present[state] = FALSE;
}

static gboolean pass_through_pivots(Row *row, PnJob *job, GError **error) {
  const PnRates *upper = row->reduction->upper;
  while (row->n_heap > 0) {
    guint32 pivot = pop(row), begin = upper->first[pivot], end = upper->first[pivot + 1];
    PnScalar entering = pn_at(row->weight, pivot);
    for (guint32 e = begin; e < end; e++)
      pn_scalar_add_product(touch(row, upper->target[e]), entering, pn_at(upper->weight, e));
    pn_scalar_set(pn_rates_append(row->reduction->lower, pivot), entering);
    if (!pn_scalar_charge(entering, end - begin + 1, &row->work, job, error))
      return FALSE;
    take_out(row, pivot);
  }
  return pn_rates_end_row(row->reduction->lower, job, error);
}

static gboolean store_eliminated(Row *row, PnJob *job, GError **error) {
  PnScalar outflow = pn_at(row->reduction->outflow, row->row);
  take_out(row, row->row);
  for (guint32 i = 0; i < row->n_later; i++)
    pn_scalar_add(outflow, pn_at(row->weight, row->later[i]));
  if (pn_scalar_is_zero(outflow))
    return pn_fail_out_of_range(error);
  for (guint32 i = 0; i < row->n_later; i++) {
    if (row->later[i] == row->row)
      continue;
    PnScalar share = pn_rates_append(row->reduction->upper, row->later[i]);
    pn_scalar_set(share, pn_at(row->weight, row->later[i]));
    pn_scalar_divide(share, outflow);
    take_out(row, row->later[i]);
  }
  return pn_rates_end_row(row->reduction->upper, job, error);
}

static gboolean store_kept(Row *row, PnJob *job, GError **error) {
  for (guint32 i = 0; i < row->n_later; i++) {
    PnScalar weight = pn_at(row->weight, row->later[i]);
    if (!pn_scalar_is_zero(weight))
      pn_scalar_set(pn_rates_append(row->reduction->rest, row->later[i] - row->n_pivots), weight);
    take_out(row, row->later[i]);
  }
  return pn_rates_end_row(row->reduction->rest, job, error);
}

PnReduction *pn_reduction_new(const PnRates *rates, const guint32 *order, guint32 n_eliminated,
                              PnArithmetic arithmetic, PnJob *job, GError **error) {
  guint32 n = rates->n;
  if (!pn_scalars_reserve(arithmetic, 5.0 * n, job, error))
    return NULL;
  g_autoptr(PnReduction) reduction = g_new(PnReduction, 1);
  *reduction = (PnReduction){n,
                             n_eliminated,
                             pn_rates_new(arithmetic, n),
                             pn_rates_new(arithmetic, n_eliminated),
                             pn_scalars_new(arithmetic, n_eliminated),
                             pn_rates_new(arithmetic, n - n_eliminated)};
  g_autoptr(PnScalars) weight = pn_scalars_new(arithmetic, n);
  g_autofree guint8 *present = g_new0(guint8, n);
  g_autofree guint32 *turn = pn_ordering_invert(order, n), *heap = g_new(guint32, n),
                     *later = g_new(guint32, n);
  Row row = {reduction, .weight = weight, .present = present, .heap = heap, .later = later};
  for (guint32 k = 0; k < n; k++) {
    row.row = k;
    row.n_pivots = MIN(k, n_eliminated);
    row.n_later = 0;
    for (guint32 e = rates->first[order[k]]; e < rates->first[order[k] + 1]; e++)
      pn_scalar_add(touch(&row, turn[rates->target[e]]), pn_rates_weight(rates, e));
    if (!pass_through_pivots(&row, job, error) ||
        !(k < n_eliminated ? store_eliminated(&row, job, error) : store_kept(&row, job, error)) ||
        (k % 16 == 15 && !pn_job_progress(job, (double)k / n, error, _("Eliminating states"))))
      return NULL;
  }
  return g_steal_pointer(&reduction);
}

void pn_reduction_free(PnReduction *reduction) {
  if (!reduction)
    return;
  pn_rates_free(reduction->lower);
  pn_rates_free(reduction->upper);
  pn_scalars_free(reduction->outflow);
  pn_rates_free(reduction->rest);
  g_free(reduction);
}

void pn_reduction_pass_on(const PnReduction *reduction, PnScalars *x) {
  for (guint32 k = 0; k < reduction->n_eliminated; k++)
    if (!pn_scalar_is_zero(pn_at(x, k)))
      pn_rates_spread(reduction->upper, k, pn_at(x, k), x);
}

gboolean pn_reduction_recover(const PnReduction *reduction, PnScalars *x, PnJob *job, GError **error) {
  const PnRates *lower = reduction->lower;
  double work = 0;
  for (guint32 k = reduction->n; k-- > 0;) {
    if (k < reduction->n_eliminated)
      pn_scalar_divide(pn_at(x, k), pn_at(reduction->outflow, k));
    pn_rates_spread(lower, k, pn_at(x, k), x);
    if (!pn_scalar_charge(pn_at(x, k), lower->first[k + 1] - lower->first[k] + 1, &work, job, error))
      return FALSE;
  }
  return TRUE;
}

PnScalars *pn_reduction_solve(const PnRates *rates, const guint32 *order, PnArithmetic arithmetic, PnJob *job,
                              GError **error) {
  g_autoptr(PnReduction) reduction = pn_reduction_new(rates, order, rates->n - 1, arithmetic, job, error);
  if (!reduction)
    return NULL;
  g_autoptr(PnScalars) by_turn = pn_scalars_new(arithmetic, rates->n);
  pn_scalar_set_whole(pn_at(by_turn, rates->n - 1), 1);
  if (!pn_reduction_recover(reduction, by_turn, job, error))
    return NULL;
  PnScalars *x = pn_scalars_new(arithmetic, rates->n);
  for (guint32 k = 0; k < rates->n; k++)
    pn_scalar_set(pn_at(x, order[k]), pn_at(by_turn, k));
  return x;
}
