#include "analysis/fluid/pn-fluid-chain.h"
#include "analysis/fluid/pn-fluid-grid.h"
#include "analysis/fluid/pn-fluid.h"

#include <math.h>

void pn_fluid_curve_free(PnFluidCurve *curve) {
  g_free(curve->level);
  g_free(curve->cdf);
  g_free(curve->density);
  g_free(curve);
}

static void add_point(PnFluidCurve *curve, double level, double cdf, double density) {
  curve->level[curve->n_points] = level;
  curve->cdf[curve->n_points] = cdf;
  curve->density[curve->n_points++] = density;
}

PnFluidCurve *pn_fluid_curve_new(PnStudy *study, guint place, double time, double most_level, PnJob *job,
                                 GError **error) {
  const PnFluidChain *chain = pn_study_get_fluid_chain(study, place, TRUE, job, error);
  g_auto(PnFluidSolution) solution = {0};
  if (chain == NULL ||
      !pn_fluid_solve(&solution, study, chain, (PnFluidMoment){time, PN_FLUID_DRAWING_TOLERANCE}, job, error))
    return NULL;
  const PnLevel *level = solution.level;
  PnLevelRange range = {0, most_level};
  if (most_level <= 0 && !pn_fluid_find_range(level, PN_UNSEEN_TAIL, &range, job, error))
    return NULL;
  range.from = 0;
  g_autoptr(GArray) grid = pn_fluid_make_grid(level, range);
  const double *levels = (const double *)grid->data;
  g_autoptr(PnLevelSamples) samples = pn_level_sample(level, levels, grid->len, job, error);
  if (samples == NULL)
    return NULL;

  PnFluidCurve *curve = g_new0(PnFluidCurve, 1);
  guint most_points = grid->len + level->atoms->len;
  curve->level = g_new(double, most_points);
  curve->cdf = g_new(double, most_points);
  curve->density = g_new(double, most_points);
  for (guint k = 0; k < grid->len; k++) {
    gsize total = pn_level_samples_get_total_index(samples, k);
    const PnAtom *atom = pn_fluid_find_drawn_atom(level, levels[k]);
    if (atom != NULL)
      add_point(curve, levels[k], MAX(samples->cdf[total] - atom->total, 0), samples->density[total]);
    add_point(curve, levels[k], samples->cdf[total], samples->density[total]);
  }
  curve->empty = pn_level_get_empty(level)->total;
  curve->full = pn_level_get_full(level) != NULL ? pn_level_get_full(level)->total : 0;
  curve->mean = level->mean;
  return curve;
}

gboolean pn_fluid_cdf_by_marking(PnStudy *study, guint place, const double *levels, guint n_levels,
                                 double *cdf, PnJob *job, GError **error) {
  const PnFluidChain *chain = pn_study_get_fluid_chain(study, place, FALSE, job, error);
  g_auto(PnFluidSolution) solution = {0};
  if (chain == NULL || !pn_fluid_solve(&solution, study, chain, (PnFluidMoment){INFINITY}, job, error))
    return FALSE;
  g_autoptr(PnLevelSamples) samples = pn_level_sample(solution.level, levels, n_levels, job, error);
  if (samples == NULL)
    return FALSE;
  gsize n = pn_space_get_n_states(chain->space);
  memset(cdf, 0, n_levels * n * sizeof(double));
  for (guint k = 0; k < n_levels; k++)
    for (guint32 row = 0; row < chain->n_rows; row++)
      cdf[k * n + chain->marking[row]] = samples->cdf[k * samples->stride + row];
  return TRUE;
}
