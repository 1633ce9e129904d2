/* For the solvers that make a PnLevel. */
#pragma once

#include "fluid/pn-level.h"
#include "fluid/pn-profile.h"

typedef struct {
  PnProfile *profile;                    /* owned */
  double complex weights[PN_MAX_LAYERS]; /* a layer gets the real part of the profile times its weight */
} PnLevelPart;

PnLevel *pn_level_new(const PnFluidModel *model, PnLevelMethod method);
/* The masses of the atom at that level, which is made if need be and is never above the capacity. */
double *pn_level_touch_atom(PnLevel *level, double at);
/* Sets the totals, the marginal and the moments. */
gboolean pn_level_finish(PnLevel *level, const PnFluidModel *model, PnJob *job, GError **error);

/* A drift times a time is rounded twice, and may then miss the level that a user has typed. */
gboolean pn_level_is_at_most(double level, double limit);
