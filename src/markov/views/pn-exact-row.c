#include "markov/views/pn-exact-row.h"

#include <stdlib.h>

PnExactRow *pn_exact_row_new(void) {
  return g_new0(PnExactRow, 1);
}

void pn_exact_row_free(PnExactRow *row) {
  if (!row)
    return;
  for (guint i = 0; i < row->allocated; i++)
    mpq_clear(&row->items[i].weight);
  g_free(row->items);
  g_free(row);
}

/* The entries past n keep their limbs, so a row that is reused allocates nothing. */
void pn_exact_row_add(PnExactRow *row, guint32 label, guint32 target, mpq_srcptr weight, mpq_srcptr factor) {
  if (row->n == row->allocated) {
    row->allocated += row->allocated / 2 + 1;
    row->items = g_renew(PnRowEntry, row->items, row->allocated);
    for (guint i = row->n; i < row->allocated; i++)
      mpq_init(&row->items[i].weight);
  }
  PnRowEntry *entry = &row->items[row->n++];
  entry->label = label;
  entry->target = target;
  if (factor)
    mpq_mul(&entry->weight, weight, factor);
  else
    mpq_set(&entry->weight, weight);
}

void pn_exact_row_add_all(PnExactRow *row, const PnExactRow *others, mpq_srcptr factor) {
  for (guint i = 0; i < others->n; i++)
    pn_exact_row_add(row, others->items[i].label, others->items[i].target, &others->items[i].weight, factor);
}

static int compare_entries(const void *a, const void *b) {
  const PnRowEntry *x = a, *y = b;
  if (x->label != y->label)
    return x->label < y->label ? -1 : 1;
  return (x->target > y->target) - (x->target < y->target);
}

void pn_exact_row_combine(PnExactRow *row) {
  if (row->n > 1)
    qsort(row->items, row->n, sizeof(PnRowEntry), compare_entries);
  guint kept = 0;
  for (guint i = 0, next; i < row->n; i = next) {
    PnRowEntry *entry = &row->items[i];
    for (next = i + 1; next < row->n && compare_entries(entry, &row->items[next]) == 0; next++)
      mpq_add(&entry->weight, &entry->weight, &row->items[next].weight);
    if (mpq_sgn(&entry->weight) == 0)
      continue;
    PnRowEntry spare = row->items[kept];
    row->items[kept++] = *entry;
    *entry = spare;
  }
  row->n = kept;
}

void pn_exact_row_divide(PnExactRow *row, mpq_srcptr divisor) {
  for (guint i = 0; i < row->n; i++)
    mpq_div(&row->items[i].weight, &row->items[i].weight, divisor);
}

void pn_exact_row_sum(const PnExactRow *row, mpq_ptr sum) {
  mpq_set_ui(sum, 0, 1);
  for (guint i = 0; i < row->n; i++)
    mpq_add(sum, sum, &row->items[i].weight);
}

gsize pn_exact_row_measure(const PnExactRow *row) {
  gsize bytes = row->allocated * (sizeof(PnRowEntry) + 64);
  for (guint i = 0; i < row->n; i++)
    bytes += 2 * sizeof(mp_limb_t) * mpz_size(mpq_denref(&row->items[i].weight));
  return bytes;
}

void pn_graph_sum_row(const PnGraph *graph, guint32 state, mpq_ptr sum) {
  const PnRows *rows = pn_graph_get_rows(graph);
  mpq_set_ui(sum, 0, 1);
  for (guint32 e = rows->first[state]; e < rows->first[state + 1]; e++)
    mpq_add(sum, sum, pn_graph_get_exact_weight(graph, pn_rows_event(rows, e)));
}

struct PnRowWriter {
  PnGraphBuilder *builder;
  GPtrArray *labels;
  GHashTable *numbers; /* label text to its number */
};

PnRowWriter *pn_row_writer_new(void) {
  PnRowWriter *writer = g_new0(PnRowWriter, 1);
  writer->builder = pn_graph_builder_new();
  writer->labels = g_ptr_array_new_with_free_func(g_free);
  writer->numbers = g_hash_table_new(g_str_hash, g_str_equal);
  return writer;
}

void pn_row_writer_free(PnRowWriter *writer) {
  pn_graph_builder_free(writer->builder);
  g_hash_table_unref(writer->numbers);
  g_ptr_array_unref(writer->labels);
  g_free(writer);
}

guint32 pn_row_writer_add_label(PnRowWriter *writer, const char *step) {
  gpointer number;
  if (g_hash_table_lookup_extended(writer->numbers, step, NULL, &number))
    return GPOINTER_TO_UINT(number);
  guint32 label = writer->labels->len;
  g_ptr_array_add(writer->labels, g_strdup(step));
  g_hash_table_insert(writer->numbers, writer->labels->pdata[label], GUINT_TO_POINTER(label));
  return label;
}

guint32 pn_row_writer_add_event(PnRowWriter *writer, const PnRowEntry *entry) {
  return pn_graph_builder_add_event(writer->builder, writer->labels->pdata[entry->label], NULL, 0,
                                    &entry->weight);
}

PnGraphBuilder *pn_row_writer_get_builder(PnRowWriter *writer) {
  return writer->builder;
}
