/* Backward bisimulation, on the visible and interleaving views. */
#pragma once

#include "equivalence/pn-subject.h"

/* The coarsest one in a graph; with `forward`, the coarsest that is a forward bisimulation too. */
PnPartition *pn_backward_refine(PnGraph *graph, gboolean forward, PnJob *job, GError **error);

/* Whether the subjects have backward bisimulations with isomorphic quotients. The coarsest ones settle most
 * cases, and the finer ones are searched within a budget. */
PnOutcome pn_backward_compare(const PnSubjects *subjects, PnFinding *finding, PnJob *job, GError **error);
