#include "markov/pn-chain.h"

#include "base/pn-error.h"
#include "markov/elimination/pn-tangible-chain.h"
#include "markov/pn-components.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>

static gboolean fail_on_trap(const PnChain *chain, const guint32 *states, guint32 n_states, GError **error) {
  const PnRows *rows = pn_graph_get_rows(chain->graph);
  g_autofree guint8 *fires = g_new0(guint8, chain->net ? chain->net->n_transitions : 0);
  gboolean named = FALSE;
  for (guint32 i = 0; chain->net && i < n_states; i++) {
    for (guint32 e = rows->first[states[i]]; e < rows->first[states[i] + 1]; e++) {
      guint n;
      const guint32 *transitions = pn_graph_get_transitions(chain->graph, pn_rows_event(rows, e), &n);
      for (guint k = 0; k < n; k++)
        fires[transitions[k]] = named = TRUE;
    }
  }
  return named
             ? pn_firing_fail_trap(chain->net, fires, error)
             : pn_fail(error, PN_ERROR_NO_ANSWER, _("The net has a timeless trap, in which no time passes."));
}

gboolean pn_chain_check_traps(const PnChain *chain, PnJob *job, GError **error) {
  const PnRows *rows = pn_graph_get_rows(chain->graph);
  /* A state is safe if it is tangible or leads to a safe one. One pass from the end proves that for most
   * nets. */
  g_autofree guint8 *safe = g_new0(guint8, rows->n_states);
  gboolean all_safe = TRUE;
  for (guint32 s = rows->n_states; s-- > 0;) {
    safe[s] = !(rows->flags[s] & PN_STATE_VANISHING);
    for (guint32 e = rows->first[s]; !safe[s] && e < rows->first[s + 1]; e++)
      safe[s] = safe[rows->target[e]] || !(rows->flags[rows->target[e]] & PN_STATE_VANISHING);
    all_safe &= safe[s];
  }
  if (all_safe)
    return TRUE;
  g_autoptr(PnComponents) components =
      pn_components_find(rows->n_states, rows->first, rows->target, job, error);
  for (guint32 c = 0; components && c < components->n_components; c++) {
    const guint32 *members = &components->members[components->first[c]];
    guint32 size = components->first[c + 1] - components->first[c], i = 0;
    while (components->closed[c] && i < size && !safe[members[i]])
      i++;
    if (i == size)
      return fail_on_trap(chain, members, size, error);
  }
  return components != NULL;
}

typedef struct {
  guint32 column;
  double value;
} Entry;

static int compare_entries(gconstpointer a, gconstpointer b) {
  guint32 x = ((const Entry *)a)->column, y = ((const Entry *)b)->column;
  return (x > y) - (x < y);
}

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
  g_array_sort(entries, compare_entries);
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
  if (!matrix)
    return;
  pn_sparse_free(matrix->matrix);
  g_free(matrix->initial);
  g_free(matrix->state);
  g_free(matrix);
}
