/* Strongly connected components and closed classes of a graph in compressed rows.
 *
 * Pearce's form (2016) of Tarjan's algorithm, without recursion: linear time, and at most 17 bytes a state.
 * It fails only when cancelled or out of memory. */
#pragma once

#include "base/pn-job.h"

/* No edge leads to a component with a higher number. */
typedef struct {
  guint32 n_components, n_closed;
  guint32 *component_of; /* by state */
  guint32 *first;        /* component c is members[first[c]] up to members[first[c + 1]] */
  guint32 *members;      /* ascending within a component */
  guint8 *closed;        /* by component: no edge leaves it */
} PnComponents;

/* The edges of state s lead to target[first[s]] up to target[first[s + 1]], as in PnRows and PnSparse. */
PnComponents *pn_components_find(guint32 n_states, const guint32 *first, const guint32 *target, PnJob *job,
                                 GError **error);
void pn_components_free(PnComponents *components);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnComponents, pn_components_free)

/* Lists the states class by class in `members`, and returns where each class begins and the last ends. States
 * of class PN_NO_STATE are left out. */
guint32 *pn_sort_by_class(guint32 n_states, const guint32 *class_of, guint32 n_classes, guint32 *members);
