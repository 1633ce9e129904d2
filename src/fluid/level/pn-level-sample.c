#include "fluid/level/pn-level.h"

#include "base/pn-order.h"

#include <math.h>
#include <stdlib.h>

/* At a jump of the density the series gives the middle, and the doubt is only 2 ln 2 / π of the jump. */
#define JUMP_FACTOR 2

void pn_level_samples_free(PnLevelSamples *samples) {
  g_free(samples->cdf);
  g_free(samples->tail);
  g_free(samples->density);
  g_free(samples);
}

typedef struct {
  double level; /* first, for pn_compare_doubles() */
  guint index;
} Place;

static void add_row(double *to, const double *row, guint32 n) {
  for (guint32 i = 0; i < n; i++)
    to[i] += row[i];
}

/* The cuts are the sorted levels between two infinite ones. */
static PnLevelSamples *sum_layer(const PnLevel *level, const PnCuts *cuts, const Place *order,
                                 const double *integrals, guint layer) {
  guint32 n = level->n_states;
  guint n_levels = cuts->n_cuts - 2;
  gsize stride = n + 1, size = n_levels * stride;
  PnLevelSamples *samples = g_new(PnLevelSamples, 1);
  *samples = (PnLevelSamples){stride, g_new0(double, size), g_new0(double, size), g_new0(double, size)};

  /* Each is summed from its own end, so that neither is a difference. */
  g_autofree double *below = g_new0(double, n), *above = g_new0(double, n);
  for (guint k = 0; k < n_levels; k++) {
    guint mirrored = n_levels - 1 - k;
    add_row(below, pn_level_get_integrals(level, cuts, integrals, layer, pn_cuts_get_row(cuts, k, 0)), n);
    add_row(above,
            pn_level_get_integrals(level, cuts, integrals, layer, pn_cuts_get_row(cuts, mirrored + 1, 0)), n);
    add_row(samples->cdf + order[k].index * stride, below, n);
    add_row(samples->tail + order[mirrored].index * stride, above, n);
    add_row(samples->density + order[k].index * stride,
            pn_level_get_integrals(level, cuts, integrals, layer, k + 1), n);
  }
  for (const Place *place = order; place != order + n_levels; place++) {
    gsize first = place->index * stride;
    double *rows[] = {samples->cdf + first, samples->tail + first, samples->density + first};
    for (guint k = 0; k < level->atoms->len; k++) {
      const PnAtom *atom = &g_array_index(level->atoms, PnAtom, k);
      add_row(rows[!pn_level_is_at_most(atom->level, place->level)], atom->mass + (gsize)layer * n, n);
    }
    for (guint k = 0; k < G_N_ELEMENTS(rows); k++)
      for (guint32 i = 0; i < n; i++)
        rows[k][n] += rows[k][i];
  }
  return samples;
}

static void settle_sample(PnLevelSamples *samples, guint k) {
  gsize total = pn_level_samples_get_total_index(samples, k);
  for (gsize i = k * samples->stride; i <= total; i++) {
    samples->cdf[i] = CLAMP(samples->cdf[i], 0, 1);
    samples->tail[i] = CLAMP(samples->tail[i], 0, 1);
    samples->density[i] = CLAMP(samples->density[i], 0, INFINITY);
  }
  if (samples->cdf[total] < samples->tail[total])
    samples->tail[total] = 1 - samples->cdf[total];
  else
    samples->cdf[total] = 1 - samples->tail[total];
}

static void weigh_doubts(const PnLevel *level, PnLevelSamples *samples, const PnLevelSamples *real,
                         const PnLevelSamples *imaginary, guint n_levels) {
  for (gsize i = 0; i < n_levels * samples->stride; i++) {
    PnSampleErrors *errors =
        i % samples->stride == level->n_states ? &samples->of_totals : &samples->of_states;
    double probability =
        fmax(hypot(real->cdf[i], imaginary->cdf[i]), hypot(real->tail[i], imaginary->tail[i]));
    double density = JUMP_FACTOR * hypot(real->density[i], imaginary->density[i]);
    errors->probability = fmax(errors->probability, probability);
    errors->density =
        fmax(errors->density, density + level->noise * fmax(samples->density[i], 1 / level->end));
  }
}

PnLevelSamples *pn_level_sample(const PnLevel *level, const double *levels, guint n_levels, PnJob *job,
                                GError **error) {
  g_autofree Place *order = g_new(Place, n_levels + 1);
  g_autofree double *sorted = g_new(double, n_levels + 2);
  for (guint k = 0; k < n_levels; k++)
    order[k] = (Place){levels[k], k};
  qsort(order, n_levels, sizeof *order, pn_compare_doubles);
  for (guint k = 0; k < n_levels; k++)
    sorted[k + 1] = order[k].level;
  sorted[0] = -INFINITY;
  sorted[n_levels + 1] = INFINITY;

  PnCuts cuts = {sorted, n_levels + 2, 1, NULL};
  g_autofree double *integrals = pn_level_integrate(level, &cuts, job, error);
  if (integrals == NULL)
    return NULL;
  PnLevelSamples *samples = sum_layer(level, &cuts, order, integrals, 0);
  for (guint k = 0; k < n_levels; k++)
    settle_sample(samples, k);
  samples->of_totals.probability = samples->of_states.probability = level->error;
  if (level->n_layers > 1) {
    g_autoptr(PnLevelSamples) real = sum_layer(level, &cuts, order, integrals, 1);
    g_autoptr(PnLevelSamples) imaginary = sum_layer(level, &cuts, order, integrals, 2);
    weigh_doubts(level, samples, real, imaginary, n_levels);
  }
  return samples;
}
