/* The exact drifts in each state of a view. States with the same drifts share a profile. */
#pragma once

#include "equivalence/pn-residue.h"
#include "explore/pn-space.h"

typedef struct {
  guint n_places;
  guint32 n_states, n_profiles;
  guint32 *profile;    /* by state */
  PnRationals *values; /* by profile, then place */
} PnDrifts;

/* Of so many fluid places from the first, which becomes place 0. A vanishing marking's drifts are 0. Fails as
 * pn_firing_get_exact_drift() does. */
PnDrifts *pn_drifts_new(const PnSpace *space, const PnGraph *view, guint first_place, guint n_places,
                        PnJob *job, GError **error);
void pn_drifts_free(PnDrifts *drifts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnDrifts, pn_drifts_free)

mpq_srcptr pn_drifts_get(const PnDrifts *drifts, guint32 state, guint place);

/* For each state, the sum of its drifts times the places' `factors`, as a residue. */
void pn_drifts_blend(const PnDrifts *drifts, const PnModulus *modulus, const guint64 *factors, guint64 *keys);
