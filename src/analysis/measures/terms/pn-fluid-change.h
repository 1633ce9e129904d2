#pragma once

#include "analysis/pn-study.h"

/* The value of the measure term fluid_change(q, n), for the fluid place of that number. */
gboolean pn_study_find_fluid_change(PnStudy *study, guint place, guint n_firings, double *value, PnJob *job,
                                    GError **error);
