#include "equivalence/pn-partition.h"

#include "markov/pn-components.h"
#include "markov/views/pn-exact-row.h"

#define WORTH_SHARING 10000

void pn_partition_free(PnPartition *partition) {
  if (!partition)
    return;
  g_free(partition->class_of);
  g_free(partition->first_state);
  g_free(partition);
}

void pn_partition_list_members(const PnPartition *partition, guint32 **first, guint32 **members) {
  *members = g_new(guint32, partition->n_states);
  *first = pn_sort_by_class(partition->n_states, partition->class_of, partition->n_classes, *members);
}

/* Class k gets the mean row of states[first[k]] up to states[first[k + 1]], or if `first` is NULL the row of
 * states[k]. */
static PnGraph *divide(const PnPartition *partition, PnGraph *graph, PnRefineMode mode, const guint32 *first,
                       const guint32 *states, PnJob *job, GError **error) {
  if (partition->n_classes == partition->n_states && partition->n_states > WORTH_SHARING)
    return pn_graph_ref(graph);
  const PnRows *rows = pn_graph_get_rows(graph);
  g_autoptr(PnRowWriter) writer = pn_row_writer_new();
  PnGraphBuilder *builder = pn_row_writer_get_builder(writer);
  g_autofree guint32 *labels = g_new(guint32, rows->n_labels);
  for (guint32 l = 0; l < rows->n_labels; l++)
    labels[l] =
        pn_row_writer_add_label(writer, mode == PN_REFINE_LUMPING ? "{}" : pn_graph_get_label(graph, l));
  g_autoptr(PnExactRow) row = pn_exact_row_new();
  g_auto(PnRational) size = pn_rational_zero();
  for (guint32 k = 0; k < partition->n_classes; k++) {
    guint32 begin = first ? first[k] : k, end = first ? first[k + 1] : k + 1;
    row->n = 0;
    for (guint32 i = begin; i < end; i++) {
      for (guint32 e = rows->first[states[i]]; e < rows->first[states[i] + 1]; e++) {
        guint32 event = pn_rows_event(rows, e);
        pn_exact_row_add(row, labels[rows->label[event]], partition->class_of[rows->target[e]],
                         pn_graph_get_exact_weight(graph, event), NULL);
      }
      if (!pn_job_check(job, error))
        return NULL;
    }
    pn_exact_row_combine(row);
    if (end - begin > 1) {
      mpq_set_ui(&size, end - begin, 1);
      pn_exact_row_divide(row, &size);
    }
    guint32 leader = states[begin];
    if (!pn_graph_builder_add_state(builder, pn_graph_get_origin(graph, leader), rows->flags[leader], job,
                                    error))
      return NULL;
    for (guint i = 0; i < row->n; i++)
      pn_graph_builder_add_edge(builder, row->items[i].target,
                                pn_row_writer_add_event(writer, &row->items[i]));
  }
  return pn_graph_builder_finish(builder);
}

PnGraph *pn_partition_quotient(const PnPartition *partition, PnGraph *graph, PnRefineMode mode, PnJob *job,
                               GError **error) {
  return divide(partition, graph, mode, NULL, partition->first_state, job, error);
}

PnGraph *pn_partition_mean_quotient(const PnPartition *partition, PnGraph *graph, PnJob *job,
                                    GError **error) {
  g_autofree guint32 *first = NULL, *members = NULL;
  pn_partition_list_members(partition, &first, &members);
  return divide(partition, graph, PN_REFINE_LABELLED, first, members, job, error);
}
