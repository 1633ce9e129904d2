/* The level at a time after an empty start: ∂F/∂t + ∂F/∂x R = F Q. */
#pragma once

#include "fluid/level/pn-level.h"

/* An inversion is refined, within reason, until its estimated error is below `tolerance`. Fails with
 * PN_ERROR_NO_ANSWER if that stays above PN_MAX_LEVEL_ERROR, and with PN_ERROR_LIMIT if no method is quick
 * enough. */
PnLevel *pn_level_new_transient(const PnFluidModel *model, double time, double tolerance, PnJob *job,
                                GError **error);
