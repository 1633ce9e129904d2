/* The level of a fluid place, in the long run or at a finite time. */
#pragma once

#include "analysis/pn-result.h"

typedef enum {
  PN_FLUID_TOTAL,
  PN_FLUID_BY_CLASS,   /* of the lumping that the level is solved on */
  PN_FLUID_BY_MARKING, /* nothing is lumped */
} PnFluidSplit;

typedef enum {
  PN_SPECTRUM_NEVER,
  PN_SPECTRUM_IF_SMALL,
  PN_SPECTRUM_ALWAYS, /* or fail */
} PnSpectrumWish;

typedef struct {
  const double *items;
  guint n;
} PnValues;

#define PN_FLUID_TOLERANCE 1e-8
#define PN_FLUID_DRAWING_TOLERANCE 1e-4

/* All zero asks for the stationary level of the first fluid place. */
typedef struct {
  const char *place; /* a name, or NULL */
  gboolean finite;   /* at `time` after an empty start, rather than stationary */
  double time;       /* NAN to have it chosen */
  double tolerance;  /* the error at which a finite time's solution may stop, or 0 for PN_FLUID_TOLERANCE */
  PnValues levels;
  PnValues quantiles; /* the least x with P(level ≤ x) ≥ p, for each p */
  PnValues tails;     /* the least x with P(level > x) ≤ p */
  PnValues overflows; /* stationary only: the least capacity with P(full) ≤ p */
  PnFluidSplit split;
  PnSpectrumWish spectrum; /* stationary only */
  gboolean plots;
  double most_level; /* where the plots end; 0 to have it chosen */
} PnFluidRequest;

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
