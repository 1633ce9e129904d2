/* Sparse rows of exact weights, and a writer that makes a graph of them. */
#pragma once

#include "explore/pn-graph.h"

typedef struct {
  guint32 label, target;
  PnRational weight;
} PnRowTerm;

typedef struct {
  PnRowTerm *items;
  guint n, allocated;
} PnTerms;

PnTerms *pn_terms_new(void);
void pn_terms_free(PnTerms *terms);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTerms, pn_terms_free)

/* Appends weight × factor; `factor` may be NULL. */
void pn_terms_add(PnTerms *terms, guint32 label, guint32 target, mpq_srcptr weight, mpq_srcptr factor);
void pn_terms_add_all(PnTerms *terms, const PnTerms *others, mpq_srcptr factor);
/* Sorts by label and target, adds up equal ones and drops zeros. */
void pn_terms_combine(PnTerms *terms);
void pn_terms_divide(PnTerms *terms, mpq_srcptr divisor);
void pn_terms_sum(const PnTerms *terms, mpq_ptr sum);
/* Roughly, in bytes. */
gsize pn_terms_measure(const PnTerms *terms);

/* The total weight of a state's edges. */
void pn_graph_sum_row(const PnGraph *graph, guint32 state, mpq_ptr sum);

typedef struct PnRowWriter PnRowWriter;

PnRowWriter *pn_row_writer_new(void);
void pn_row_writer_free(PnRowWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnRowWriter, pn_row_writer_free)

/* The number that terms use for a step in canonical text. */
guint32 pn_row_writer_add_label(PnRowWriter *writer, const char *step);
/* The builder's event for the term's label and weight. */
guint32 pn_row_writer_add_event(PnRowWriter *writer, const PnRowTerm *term);
PnGraphBuilder *pn_row_writer_get_builder(PnRowWriter *writer);
