/* The level of a fluid place, in the long run or at a finite time. */
#pragma once

#include "analysis/fluid/pn-fluid-request.h"
#include "analysis/pn-result.h"

/* Tables: "points" (with plots and no levels, at round ones), "quantiles", "flows"; under a split "states"
 * and "state-points"; "spectrum", "formula" and "vectors"; and after an inversion "errors". Plots:
 * "distribution", "density" and "tail", which at a finite time show the stationary curve too. Badges: the
 * mean level and the flows.
 *
 * Fails with PN_ERROR_NO_ANSWER where the level has no stationary distribution or a solution misses its own
 * invariants, and with PN_ERROR_LIMIT where the model is too large for dense matrices. */
PnResult *pn_fluid_analyse(PnStudy *study, const PnFluidRequest *request, PnJob *job, GError **error);

typedef struct {
  double time;    /* that was asked for or chosen */
  double horizon; /* a round time by which the level has all but settled, if it ever does */
} PnFluidTimes;

/* NULL unless the result is of a finite time and has plots. */
const PnFluidTimes *pn_fluid_get_times(const PnResult *result);

/* The formula typeset in Pango markup, a term a line; NULL if the result has none. */
const char *pn_fluid_get_formula_markup(const PnResult *result);

/* The distribution of a level as plain series, to lay under estimates. */
typedef struct {
  guint n_points;
  double *level;   /* ascending from 0, not evenly spaced; a level occurs twice where there is an atom */
  double *cdf;     /* P(level ≤ x) */
  double *density; /* of the part without atoms */
  double empty, full, mean;
} PnFluidCurve;

/* `place` is the fluid place's number, and `time` is INFINITY for the stationary level. The curve ends at
 * `most_level`, or if that is 0 at the capacity or where the tail has become small. */
PnFluidCurve *pn_fluid_curve_new(PnStudy *study, guint place, double time, double most_level, PnJob *job,
                                 GError **error);
void pn_fluid_curve_free(PnFluidCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnFluidCurve, pn_fluid_curve_free)

/* Sets cdf[k × n + m] to the stationary P(level ≤ levels[k], marking m), for all n markings of the study's
 * space, 0 for the vanishing ones. Nothing is lumped. */
gboolean pn_fluid_cdf_by_marking(PnStudy *study, guint place, const double *levels, guint n_levels,
                                 double *cdf, PnJob *job, GError **error);
