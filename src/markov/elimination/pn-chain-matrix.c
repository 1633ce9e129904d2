#include "markov/elimination/pn-chain-matrix.h"

#include "base/pn-order.h"
#include "markov/elimination/pn-tangible-chain.h"

typedef struct {
  guint32 column; /* first, so that entries sort by it */
  double value;
} Entry;

static void write_row(PnSparse *matrix, const PnRates *rates, gboolean continuous, guint32 row,
                      GArray *entries) {
  g_array_set_size(entries, 0);
  for (guint32 e = rates->first[row]; e < rates->first[row + 1]; e++) {
    Entry entry = {rates->target[e], pn_rates_real(rates, e)};
    if (entry.column < matrix->n && !(continuous && entry.column == row))
      g_array_append_val(entries, entry);
  }
  Entry diagonal = {row,
                    continuous ? -pn_rates_outflow(rates, row) : rates->first[row] == rates->first[row + 1]};
  if (diagonal.value != 0)
    g_array_append_val(entries, diagonal);
  g_array_sort(entries, pn_compare_uint32);
  guint32 end = matrix->first[row];
  for (guint i = 0; i < entries->len; i++) {
    const Entry *entry = &g_array_index(entries, Entry, i);
    end += i == 0 || entry->column != matrix->column[end - 1];
    matrix->column[end - 1] = entry->column;
    matrix->value[end - 1] += entry->value;
  }
  matrix->first[row + 1] = end;
}

PnChainMatrix *pn_chain_matrix_new(const PnChain *chain, PnJob *job, GError **error) {
  g_autoptr(PnProcess) process = pn_process_new(chain, PN_DOUBLES, job, error);
  g_autoptr(PnTangibleChain) tangible = process ? pn_tangible_chain_new(process, job, error) : NULL;
  if (!tangible)
    return NULL;
  const PnRates *rates = tangible->rates;
  guint32 n = MIN(rates->n, pn_graph_get_rows(chain->graph)->n_states); /* without the state of lost mass */
  g_autoptr(PnChainMatrix) result = g_new0(PnChainMatrix, 1);
  if (!(result->matrix = pn_sparse_new(n, (gsize)rates->first[n] + n, job, error)))
    return NULL;
  result->initial = g_memdup2(tangible->initial->real, n * sizeof(double));
  result->state = g_new(guint32, n);
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
  for (guint32 row = 0; row < n; row++) {
    result->state[row] = pn_tangible_chain_get_state(tangible, row);
    write_row(result->matrix, rates, process->continuous, row, entries);
    if (!pn_job_check_state(job, row, error))
      return NULL;
  }
  return g_steal_pointer(&result);
}

void pn_chain_matrix_free(PnChainMatrix *matrix) {
  pn_sparse_free(matrix->matrix);
  g_free(matrix->initial);
  g_free(matrix->state);
  g_free(matrix);
}
