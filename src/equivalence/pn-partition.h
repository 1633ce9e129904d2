/* A partition of the states of a graph, and the quotient by it. */
#pragma once

#include "explore/pn-graph.h"

typedef enum {
  /* For each label and class, related states have the same weight into it, self-loops included. */
  PN_REFINE_LABELLED,
  /* Ordinary lumping: labels are ignored, and so is the weight into a state's own class. */
  PN_REFINE_LUMPING,
} PnRefineMode;

/* Classes are numbered in the order of their first states. */
typedef struct PnPartition {
  guint32 n_states, n_classes;
  guint32 *class_of;    /* by state */
  guint32 *first_state; /* by class */
} PnPartition;

void pn_partition_free(PnPartition *partition);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPartition, pn_partition_free)

/* A state for each class, with the row, flags and origin of its first state, and one edge for each label and
 * target, self-loops included. Under PN_REFINE_LUMPING every label is "{}". Where no two states merge, the
 * result may be `graph` itself, with its own labels and parallel edges. */
PnGraph *pn_partition_quotient(const PnPartition *partition, PnGraph *graph, PnRefineMode mode, PnJob *job,
                               GError **error);

/* The same with labels, but each row is the mean of the class's rows: the quotient by a backward
 * bisimulation. */
PnGraph *pn_partition_mean_quotient(const PnPartition *partition, PnGraph *graph, PnJob *job, GError **error);

/* Sorts the states by class: class k is members[first[k]] up to members[first[k + 1]]. The caller frees both.
 */
void pn_partition_list_members(const PnPartition *partition, guint32 **first, guint32 **members);
