#include "fluid/level/pn-level.h"

#include "base/pn-error.h"
#include "base/pn-order.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

/* Moments multiply up to nine levels and a rate. */
#define MOST_SCALE 1e30
#define STATIONARY_RESOLUTION 1e-250

gboolean pn_level_is_at_most(double level, double limit) {
  return level * (1 - 3 * DBL_EPSILON) <= limit;
}

guint pn_sort_levels(double *levels, guint n) {
  qsort(levels, n, sizeof *levels, pn_compare_doubles);
  guint kept = 0;
  for (guint k = 0; k < n; k++)
    if (kept == 0 || levels[k] > levels[kept - 1])
      levels[kept++] = levels[k];
  return kept;
}

static void clear_atom(gpointer atom) {
  g_free(((PnAtom *)atom)->mass);
}

static void clear_part(gpointer part) {
  pn_boundary_value_free(((PnLevelPart *)part)->solution);
}

PnLevel *pn_level_new(const PnFluidModel *model, PnLevelMethod method) {
  PnLevel *level = g_new0(PnLevel, 1);
  level->n_states = model->generator->n;
  level->n_layers = method == PN_LEVEL_INVERSION ? PN_MAX_LAYERS : 1;
  level->capacity = model->capacity;
  level->method = method;
  level->marginal = g_new0(double, level->n_states);
  level->atoms = g_array_new(FALSE, FALSE, sizeof(PnAtom));
  level->parts = g_array_new(FALSE, FALSE, sizeof(PnLevelPart));
  g_array_set_clear_func(level->atoms, clear_atom);
  g_array_set_clear_func(level->parts, clear_part);
  pn_level_touch_atom(level, 0);
  if (isfinite(level->capacity))
    pn_level_touch_atom(level, level->capacity);
  return level;
}

void pn_level_free(PnLevel *level) {
  g_array_unref(level->atoms);
  g_array_unref(level->parts);
  if (level->density.data != NULL)
    level->density.free(level->density.data);
  g_free(level->marginal);
  g_free(level);
}

static PnAtom *get_atom(const PnLevel *level, guint index) {
  return &g_array_index(level->atoms, PnAtom, index);
}

double *pn_level_touch_atom(PnLevel *level, double at) {
  if (pn_level_is_at_most(level->capacity, at))
    at = level->capacity;
  guint index = level->atoms->len;
  while (index > 0 && get_atom(level, index - 1)->level >= at)
    index--;
  if (index == level->atoms->len || get_atom(level, index)->level != at) {
    PnAtom atom = {at, g_new0(double, (gsize)level->n_layers * level->n_states), 0};
    g_array_insert_val(level->atoms, index, atom);
  }
  return get_atom(level, index)->mass;
}

const PnAtom *pn_level_get_empty(const PnLevel *level) {
  return get_atom(level, 0);
}

const PnAtom *pn_level_get_full(const PnLevel *level) {
  return isfinite(level->capacity) ? get_atom(level, level->atoms->len - 1) : NULL;
}

double pn_level_get_boundary_error(const PnLevel *level, guint32 state) {
  const PnAtom *ends[] = {pn_level_get_empty(level), pn_level_get_full(level)};
  double error = level->error;
  for (guint k = 0; k < 2 && ends[k] != NULL; k++) {
    double masses[PN_MAX_LAYERS] = {0};
    for (gsize layer = 0; layer < level->n_layers; layer++)
      masses[layer] = ends[k]->mass[layer * level->n_states + state];
    error = fmax(error, pn_layers_get_error(masses));
  }
  return error;
}

double pn_level_get_resolution(const PnLevel *level) {
  gboolean relative = level->method == PN_LEVEL_DOUBLING || level->method == PN_LEVEL_CONSTANT;
  return relative ? STATIONARY_RESOLUTION : 10 * level->error;
}

double *pn_level_integrate(const PnLevel *level, const PnCuts *cuts, PnJob *job, GError **error) {
  gsize size = (gsize)pn_cuts_count_rows(cuts) * level->n_states;
  if (!pn_blas_reserve(job, error) ||
      !pn_job_reserve(job, 128.0 * size, _("the matrices of the fluid level"), error))
    return NULL;
  g_auto(PnDenseWork) work = pn_dense_work_begin(job);
  g_autofree double *integrals = g_new0(double, level->n_layers *size);
  g_autofree double *levels = g_new(double, cuts->n_cuts);
  for (guint k = 0; k < cuts->n_cuts; k++)
    levels[k] = fmin(fmax(cuts->cuts[k], 0), level->end);
  PnCuts inside = {levels, cuts->n_cuts, cuts->n_orders, cuts->origins};

  for (guint p = 0; p < level->parts->len && pn_job_check(job, NULL); p++) {
    const PnLevelPart *part = &g_array_index(level->parts, PnLevelPart, p);
    g_auto(PnDense) rows = pn_boundary_value_integrate(part->solution, &inside, &work);
    for (guint layer = 0; layer < level->n_layers; layer++)
      pn_boundary_value_spread(part->solution, rows, part->weights[layer], integrals + layer * size,
                               level->n_states);
  }
  if (level->density.data != NULL)
    level->density.add(level->density.data, &inside, integrals, job);
  if (!pn_job_check(job, error))
    return NULL;

  /* A density is the limit from above, so there is none at the end, unless that is the capacity. */
  for (guint k = 0; k < cuts->n_cuts; k++)
    if (levels[k] != cuts->cuts[k] ||
        (pn_level_is_at_most(level->end, levels[k]) && level->end < level->capacity))
      for (guint layer = 0; layer < level->n_layers; layer++)
        memset(integrals + layer * size + (gsize)k * level->n_states, 0, level->n_states * sizeof(double));
  return g_steal_pointer(&integrals);
}

/* The cuts have two intervals with one origin, which the three moments are about. */
static void add_moments(const PnLevel *level, const PnCuts *cuts, const double *integrals, guint layer,
                        guint32 state, double *moments) {
  for (guint j = 0; j < 3; j++)
    for (guint k = 0; k < 2; k++)
      moments[j] += pn_level_get_integrals(level, cuts, integrals, layer, pn_cuts_get_row(cuts, k, j))[state];
  for (guint k = 0; k < level->atoms->len; k++) {
    double mass = get_atom(level, k)->mass[(gsize)layer * level->n_states + state];
    double distance = get_atom(level, k)->level - cuts->origins[0];
    moments[0] += mass;
    moments[1] += mass * distance;
    moments[2] += mass * distance * distance;
  }
}

static gboolean find_moments(PnLevel *level, double origin, PnJob *job, GError **error) {
  const double levels[] = {0, origin, level->end}, origins[] = {origin, origin};
  PnCuts cuts = {levels, 3, 3, origins};
  g_autofree double *integrals = pn_level_integrate(level, &cuts, job, error);
  if (integrals == NULL)
    return FALSE;

  double moments[PN_MAX_LAYERS][3] = {0};
  for (guint layer = 0; layer < level->n_layers; layer++)
    for (guint32 i = 0; i < level->n_states; i++) {
      double own[3] = {0};
      add_moments(level, &cuts, integrals, layer, i, own);
      for (guint j = 0; j < 3; j++)
        moments[layer][j] += own[j];
      if (layer == 0)
        level->marginal[i] = own[0];
    }
  double shift = moments[0][1] / moments[0][0];
  level->mean = origin + shift;
  level->variance = fmax(moments[0][2] / moments[0][0] - shift * shift, 0);
  if (level->n_layers == 1)
    return TRUE;

  double means[PN_MAX_LAYERS], variances[PN_MAX_LAYERS];
  for (guint layer = 0; layer < PN_MAX_LAYERS; layer++) {
    const double *own = moments[layer];
    means[layer] = own[1] - shift * own[0];
    variances[layer] = own[2] - 2 * shift * own[1] + (shift * shift - level->variance) * own[0];
  }
  double square = level->mean * level->mean + level->variance, hidden = PN_HIDDEN_SHARE * level->error;
  level->mean_error =
      pn_layers_get_error(means) + level->noise * sqrt(square) + hidden * sqrt(level->variance);
  level->variance_error =
      pn_layers_get_error(variances) + 2 * level->noise * square + hidden * level->variance;
  return TRUE;
}

static gboolean is_ordinary(double size) {
  return size == 0 || (size >= 1 / MOST_SCALE && size <= MOST_SCALE);
}

/* A tiny capacity does no harm, since the atoms then hold all the mass. */
static gboolean check_scale(const PnLevel *level, const PnFluidModel *model, GError **error) {
  double rate = 0, drift = 0;
  for (guint32 i = 0; i < level->n_states; i++) {
    rate = fmax(rate, pn_fluid_model_get_exit_rate(model, i));
    drift = fmax(drift, fabs(model->drift[i]));
  }
  gboolean fits = is_ordinary(rate) && (rate == 0 || is_ordinary(drift / rate)) &&
                  level->end - level->start <= MOST_SCALE &&
                  (level->method != PN_LEVEL_SERICOLA || is_ordinary(level->end));
  return fits || level->method == PN_LEVEL_CONSTANT ||
         pn_fail(error, PN_ERROR_LIMIT,
                 _("The levels of “%s”, or the rates, are too large or too small for floating point. Choose "
                   "other units."),
                 model->place);
}

gboolean pn_level_finish(PnLevel *level, const PnFluidModel *model, PnJob *job, GError **error) {
  if (!check_scale(level, model, error))
    return FALSE;
  for (guint k = 0; k < level->atoms->len; k++) {
    PnAtom *atom = get_atom(level, k);
    for (guint32 i = 0; i < level->n_states; i++) {
      atom->mass[i] = MAX(atom->mass[i], 0);
      atom->total += atom->mass[i];
    }
    atom->total = MIN(atom->total, 1);
  }
  if (!find_moments(level, level->start, job, error))
    return FALSE;
  /* A narrow distribution far from the origin would lose its variance in a difference. */
  double distance = level->mean - level->start;
  if (level->variance < 1e-3 * distance * distance &&
      !find_moments(level, fmin(level->mean, level->end), job, error))
    return FALSE;
  if (!isfinite(level->mean) || !isfinite(level->variance))
    return pn_fail(error, PN_ERROR_NO_ANSWER, _("The rates and the flows of “%s” differ too much in size."),
                   model->place);
  return TRUE;
}
