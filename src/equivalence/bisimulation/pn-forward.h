/* Forward bisimulation between two nets. */
#pragma once

#include "equivalence/logic/pn-formula.h"
#include "equivalence/pn-refine.h"
#include "equivalence/pn-subject.h"

/* The coarsest one on the union of their graphs. */
typedef struct {
  PnSubjects subjects;
  PnSystem *system;
  guint64 *keys; /* the observed drifts */
  PnBlocks *blocks;
} PnForward;

PnForward *pn_forward_new(const PnSubjects *subjects, PnJob *job, GError **error);
void pn_forward_free(PnForward *forward);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnForward, pn_forward_free)

gboolean pn_forward_relates_starts(const PnForward *forward);

/* For starts that are not related: a formula of the least modal depth that holds in the first and fails in
 * the second, which has been checked on both. It follows the rounds of the refinement, as in Cleaveland,
 * "On automatically explaining bisimulation inequivalence" (1990), and takes only the conjuncts that it
 * needs to make two weights differ. */
PnFormula *pn_forward_distinguish(const PnForward *forward, guint32 *root, PnJob *job, GError **error);
