#include "markov/views/pn-view-terms.h"

#include <stdlib.h>

PnTerms *pn_terms_new(void) {
  return g_new0(PnTerms, 1);
}

void pn_terms_free(PnTerms *terms) {
  if (!terms)
    return;
  for (guint i = 0; i < terms->allocated; i++)
    mpq_clear(&terms->items[i].weight);
  g_free(terms->items);
  g_free(terms);
}

/* The terms past n keep their limbs, so a row that is reused allocates nothing. */
void pn_terms_add(PnTerms *terms, guint32 label, guint32 target, mpq_srcptr weight, mpq_srcptr factor) {
  if (terms->n == terms->allocated) {
    terms->allocated += terms->allocated / 2 + 1;
    terms->items = g_renew(PnRowTerm, terms->items, terms->allocated);
    for (guint i = terms->n; i < terms->allocated; i++)
      mpq_init(&terms->items[i].weight);
  }
  PnRowTerm *term = &terms->items[terms->n++];
  term->label = label;
  term->target = target;
  if (factor)
    mpq_mul(&term->weight, weight, factor);
  else
    mpq_set(&term->weight, weight);
}

void pn_terms_add_all(PnTerms *terms, const PnTerms *others, mpq_srcptr factor) {
  for (guint i = 0; i < others->n; i++)
    pn_terms_add(terms, others->items[i].label, others->items[i].target, &others->items[i].weight, factor);
}

static int compare_terms(const void *a, const void *b) {
  const PnRowTerm *x = a, *y = b;
  if (x->label != y->label)
    return x->label < y->label ? -1 : 1;
  return (x->target > y->target) - (x->target < y->target);
}

void pn_terms_combine(PnTerms *terms) {
  if (terms->n > 1)
    qsort(terms->items, terms->n, sizeof(PnRowTerm), compare_terms);
  guint kept = 0;
  for (guint i = 0, next; i < terms->n; i = next) {
    PnRowTerm *term = &terms->items[i];
    for (next = i + 1; next < terms->n && compare_terms(term, &terms->items[next]) == 0; next++)
      mpq_add(&term->weight, &term->weight, &terms->items[next].weight);
    if (mpq_sgn(&term->weight) == 0)
      continue;
    PnRowTerm spare = terms->items[kept];
    terms->items[kept++] = *term;
    *term = spare;
  }
  terms->n = kept;
}

void pn_terms_divide(PnTerms *terms, mpq_srcptr divisor) {
  for (guint i = 0; i < terms->n; i++)
    mpq_div(&terms->items[i].weight, &terms->items[i].weight, divisor);
}

void pn_terms_sum(const PnTerms *terms, mpq_ptr sum) {
  mpq_set_ui(sum, 0, 1);
  for (guint i = 0; i < terms->n; i++)
    mpq_add(sum, sum, &terms->items[i].weight);
}

gsize pn_terms_measure(const PnTerms *terms) {
  gsize bytes = terms->allocated * (sizeof(PnRowTerm) + 64);
  for (guint i = 0; i < terms->n; i++)
    bytes += 2 * sizeof(mp_limb_t) * mpz_size(mpq_denref(&terms->items[i].weight));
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

guint32 pn_row_writer_add_event(PnRowWriter *writer, const PnRowTerm *term) {
  return pn_graph_builder_add_event(writer->builder, writer->labels->pdata[term->label], NULL, 0,
                                    &term->weight);
}

PnGraphBuilder *pn_row_writer_get_builder(PnRowWriter *writer) {
  return writer->builder;
}
