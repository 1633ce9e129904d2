/* What a net's structure and its reachability graph say, whatever the rates. */
#pragma once

#include "analysis/pn-result.h"

typedef struct {
  gboolean skip_markings; /* give only what needs no state space */
} PnStructureRequest;

/* Invariants, bounds, dead markings with a shortest way to each, transitions that never fire, and closed
 * classes. Where the markings cannot be listed, or the invariants are too many, it gives the rest and a
 * note says why. Its tables are those below, "bounds", "never-fire", "dead-markings", "way-to-dead" and
 * "closed-classes". */
PnResult *pn_analyse_structure(PnStudy *study, const PnStructureRequest *request, PnJob *job, GError **error);

/* Adds the invariants of the result's net: the tables "place-invariants", "transition-invariants" and, if
 * there are any, "signed-invariants"; and the JSON fields `invariants` and `signed_invariants`. Explores
 * nothing. */
gboolean pn_result_add_invariants(PnResult *result, PnJob *job, GError **error);
