/* Sparse rows of exact weights, and a writer that makes a graph of them. */
#pragma once

#include "explore/pn-graph.h"

typedef struct {
  guint32 label, target;
  PnRational weight;
} PnRowEntry;

typedef struct {
  PnRowEntry *items;
  guint n, allocated;
} PnExactRow;

PnExactRow *pn_exact_row_new(void);
void pn_exact_row_free(PnExactRow *row);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnExactRow, pn_exact_row_free)

/* Appends weight × factor; `factor` may be NULL. */
void pn_exact_row_add(PnExactRow *row, guint32 label, guint32 target, mpq_srcptr weight, mpq_srcptr factor);
void pn_exact_row_add_all(PnExactRow *row, const PnExactRow *others, mpq_srcptr factor);
/* Sorts by label and target, adds up equal ones and drops zeros. */
void pn_exact_row_combine(PnExactRow *row);
void pn_exact_row_divide(PnExactRow *row, mpq_srcptr divisor);
void pn_exact_row_sum(const PnExactRow *row, mpq_ptr sum);
/* Roughly, in bytes. */
gsize pn_exact_row_measure(const PnExactRow *row);

/* The total weight of a state's edges. */
void pn_graph_sum_row(const PnGraph *graph, guint32 state, mpq_ptr sum);

typedef struct PnRowWriter PnRowWriter;

PnRowWriter *pn_row_writer_new(void);
void pn_row_writer_free(PnRowWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnRowWriter, pn_row_writer_free)

/* The number that entries use for a step in canonical text. */
guint32 pn_row_writer_add_label(PnRowWriter *writer, const char *step);
/* The builder's event for the entry's label and weight. */
guint32 pn_row_writer_add_event(PnRowWriter *writer, const PnRowEntry *entry);
PnGraphBuilder *pn_row_writer_get_builder(PnRowWriter *writer);
