#include "fluid/steady/pn-spectrum.h"

#include "base/pn-error.h"
#include "fluid/doubling/pn-censored.h"
#include "fluid/steady/pn-eigen.h"
#include "markov/pn-components.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define LEAST_FLUX 1e-280
#define MOST_DEVIATION 1e-8
#define MOST_TAIL_DEVIATION 1e-6 /* relative */
#define DEEPEST_TAIL 1e-12
#define MOST_CANCELLATION 1e5 /* the terms' sizes together: beyond it, doubles would not do */
#define NOISE 1e-14
#define N_CHECKS 32

/* The fluxes g of a closed class follow g′ = g × generator, with the falling columns negated. All but the
 * constant solution have no net flux, so one phase follows from the others and is left out: that removes
 * γ = 0, which would spoil a γ close to it. Dividing by the root of the stationary flux balances the rest. */
typedef struct {
  const PnCensored *censored;
  double *root, *sign; /* by phase */
  guint left_out;
} Reduction;

static void clear_mode(gpointer mode) {
  g_free(((PnSpectralTerm *)mode)->v);
}

void pn_spectrum_free(PnSpectrum *spectrum) {
  g_array_unref(spectrum->modes);
  g_free(spectrum);
}

static guint get_phase(const Reduction *reduction, guint index) {
  return index + (index >= reduction->left_out);
}

static PnDense reduce_generator(const Reduction *reduction) {
  PnDense generator = reduction->censored->generator;
  PnDense reduced = pn_dense_new(generator.rows - 1, generator.rows - 1, 1);
  const double *sign = reduction->sign, *root = reduction->root;
  guint out = reduction->left_out;
  for (guint row = 0; row < reduced.rows; row++)
    for (guint column = 0; column < reduced.rows; column++) {
      guint i = get_phase(reduction, row), j = get_phase(reduction, column);
      double rate = *pn_dense_at(generator, i, j) - sign[i] * sign[out] * *pn_dense_at(generator, out, j);
      pn_dense_set(reduced, row, column, rate * sign[j] * (root[i] / root[j]));
    }
  return reduced;
}

static PnDense reduce_densities(const Reduction *reduction, const PnLevelSamples *boundaries) {
  const PnCensored *censored = reduction->censored;
  PnDense rows = pn_dense_new(2, censored->n_phases - 1, 1);
  for (guint k = 0; k < 2; k++)
    for (guint column = 0; column < rows.columns; column++) {
      guint i = get_phase(reduction, column);
      double density = boundaries->density[k * boundaries->stride + censored->state[i]];
      pn_dense_set(rows, k, column, density * censored->speed[i] / reduction->root[i]);
    }
  return rows;
}

/* Sets v, and returns what the eigenvector was divided by. */
static double complex restore_vector(const Reduction *reduction, PnDense reduced, PnSpectralTerm *mode,
                                     PnDenseWork *work) {
  const PnCensored *censored = reduction->censored;
  g_auto(PnDense) flux = pn_dense_new(2, censored->n_phases, 1);
  for (guint column = 0; column < reduced.columns; column++) {
    guint i = get_phase(reduction, column);
    double complex value = pn_dense_get(reduced, 0, column) * reduction->root[i];
    for (guint part = 0; part < 2; part++) {
      double component = part == 0 ? creal(value) : cimag(value);
      pn_dense_set(flux, part, i, component);
      pn_dense_increase(flux, part, reduction->left_out,
                        -component * reduction->sign[i] * reduction->sign[reduction->left_out]);
    }
  }
  g_auto(PnDense) density = pn_censored_to_density(censored, flux, work);
  double complex largest = 0;
  for (guint i = 0; i < density.columns; i++) {
    double complex value = mode->v[censored->state[i]] =
        *pn_dense_at(density, 0, i) + *pn_dense_at(density, 1, i) * I;
    largest = cabs(value) > cabs(largest) * (1 + 1e-9) ? value : largest;
  }
  for (guint i = 0; i < density.columns; i++)
    mode->sum += mode->v[censored->state[i]] /= largest;
  return largest;
}

static void add_mode(PnSpectrum *spectrum, const Reduction *reduction, const PnEigen *eigen, guint k,
                     const PnLevel *level, PnDenseWork *work) {
  /* LAPACK does not see the rounding in the reduced matrix, whose entries are differences of rates. */
  PnSpectralTerm mode = {pn_dense_get(eigen->values, 0, k),
                         fmax(eigen->uncertainty[k], DBL_EPSILON * reduction->censored->most_rate)};
  gboolean bounded = isfinite(level->capacity), grows = creal(mode.gamma) > 0;
  mode.v = g_new0(double complex, level->n_states);
  double complex scale = restore_vector(reduction, pn_dense_row(eigen->vectors, k), &mode, work);
  mode.linear = bounded && cabs(mode.gamma) <= 10 * mode.uncertainty &&
                cabs(mode.gamma) * level->capacity < MOST_DEVIATION;
  if (mode.linear) {
    mode.gamma = 0;
    mode.a = pn_dense_get(eigen->weights, 0, k) * scale;
  } else if (bounded || !grows) {
    mode.origin = grows ? level->capacity : 0;
    mode.a = pn_dense_get(eigen->weights, grows, k) * scale / mode.gamma;
  }
  if (cimag(mode.gamma) == 0)
    mode.a = creal(mode.a);
  mode.sum = cabs(mode.sum) > 10 * NOISE ? mode.sum * mode.a : 0;
  g_array_append_val(spectrum->modes, mode);
}

static gboolean add_exponentials(PnSpectrum *spectrum, const PnCensored *censored, const PnLevel *level,
                                 const PnLevelSamples *boundaries, PnDenseWork *work, GError **error) {
  g_auto(PnDense) flux = pn_censored_find_flux(censored, work);
  g_autofree double *root = g_new(double, censored->n_phases), *sign = g_new(double, censored->n_phases);
  Reduction reduction = {censored, root, sign, 0};
  for (guint i = 0; i < censored->n_phases; i++) {
    root[i] = sqrt(fmax(flux.data[i], LEAST_FLUX));
    sign[i] = i >= censored->up.first && i < censored->up.first + censored->up.count ? 1 : -1;
    if (root[i] > root[reduction.left_out])
      reduction.left_out = i;
  }
  g_auto(PnDense) matrix = reduce_generator(&reduction), rows = reduce_densities(&reduction, boundaries);
  g_autoptr(PnEigen) eigen =
      pn_job_check(work->job, error) ? pn_eigen_solve(matrix, rows, work->job, error) : NULL;
  for (guint k = 0; eigen != NULL && k < matrix.rows; k++)
    add_mode(spectrum, &reduction, eigen, k, level, work);
  return eigen != NULL;
}

static double complex evaluate_shape(const PnSpectralTerm *mode, double x) {
  return mode->a == 0 ? 0 : mode->linear ? x : cexp(mode->gamma * (x - mode->origin));
}

/* A term that is only rounding takes no part. The slowest always does, as it makes the tail. */
static void drop_noise(PnSpectralTerm *modes, guint n_modes) {
  double largest = 0, slowest = INFINITY;
  for (guint k = 0; k < n_modes; k++)
    if (modes[k].a != 0) {
      largest = fmax(largest, cabs(modes[k].a));
      slowest = fmin(slowest, fabs(creal(modes[k].gamma)));
    }
  for (guint k = 0; k < n_modes; k++)
    if (cabs(modes[k].a) < NOISE * largest && fabs(creal(modes[k].gamma)) > slowest)
      modes[k].a = modes[k].sum = 0;
}

/* The constant term is what the others leave of the atom at 0. That is a multiple of the stationary vector,
 * unless there is a linear term. */
static PnSpectralTerm find_constant(const PnSpectralTerm *modes, guint n_modes, const PnLevel *level,
                                    const guint32 *states, guint n_states) {
  PnSpectralTerm constant = {.v = g_new0(double complex, level->n_states)};
  gboolean has_linear = FALSE;
  double weight = 0, rest = 0;
  for (guint i = 0; i < n_states; i++) {
    guint32 state = states[i];
    constant.v[state] = pn_level_get_empty(level)->mass[state];
    for (guint k = 0; k < n_modes; k++) {
      constant.v[state] -= creal(modes[k].a * evaluate_shape(&modes[k], 0) * modes[k].v[state]);
      has_linear |= modes[k].linear;
    }
    rest += creal(constant.v[state]);
    weight += level->marginal[state];
  }
  constant.sum = isfinite(level->capacity) ? rest : weight;
  constant.a = has_linear ? 1 : constant.sum;
  for (guint i = 0; i < n_states && !has_linear; i++)
    constant.v[states[i]] = weight > 0 ? level->marginal[states[i]] / weight : 0;
  return constant;
}

/* A balanced load has just one more γ of 0. Any other linear term stands for a γ that is lost in rounding. */
static gboolean confirm_linear(PnSpectralTerm *modes, guint n_modes, const PnFluidModel *model, guint32 state,
                               PnJob *job, GError **error) {
  guint k = 0;
  while (k < n_modes && !modes[k].linear)
    k++;
  double drift = NAN;
  if (k < n_modes && model->find_exact_drift != NULL &&
      !model->find_exact_drift(state, &drift, model->data, job, error))
    return FALSE;
  if (drift == 0)
    modes[k].uncertainty = 0;
  return TRUE;
}

static gboolean add_class(PnSpectrum *spectrum, const PnFluidModel *model, const PnLevel *level,
                          const guint32 *states, guint n_states, const PnLevelSamples *boundaries,
                          PnDenseWork *work, GError **error) {
  guint first = spectrum->modes->len, n_moving = 0;
  for (guint i = 0; i < n_states; i++)
    n_moving += model->drift[states[i]] != 0;
  PnSpectralTerm *modes = NULL;
  if (n_moving > 1) {
    g_autoptr(PnCensored) censored = pn_censored_new(model, states, n_states, 0, work, error);
    if (censored == NULL || !add_exponentials(spectrum, censored, level, boundaries, work, error))
      return FALSE;
    modes = &g_array_index(spectrum->modes, PnSpectralTerm, first);
  }
  guint n_modes = spectrum->modes->len - first;
  if (!confirm_linear(modes, n_modes, model, states[0], work->job, error))
    return FALSE;
  drop_noise(modes, n_modes);
  PnSpectralTerm constant = find_constant(modes, n_modes, level, states, n_states);
  g_array_append_val(spectrum->modes, constant);
  return TRUE;
}

static int compare_modes(gconstpointer a, gconstpointer b) {
  const PnSpectralTerm *modes[2] = {a, b};
  double keys[2][4];
  for (guint k = 0; k < 2; k++) {
    double real = creal(modes[k]->gamma);
    keys[k][0] = real > 0;
    keys[k][1] = fabs(real);
    keys[k][2] = modes[k]->linear;
    keys[k][3] = -cimag(modes[k]->gamma);
  }
  for (guint i = 0; i < 4; i++)
    if (keys[0][i] != keys[1][i])
      return keys[0][i] < keys[1][i] ? -1 : 1;
  return 0;
}

static gboolean holds_at(const PnSpectrum *spectrum, const PnLevel *level, const PnLevelSamples *samples,
                         guint index, double x) {
  g_autofree double *cdf =
      g_memdup2(samples->cdf + index * samples->stride, level->n_states * sizeof(double));
  double tail = 0, size = 0, deviation = 0;
  for (guint k = 0; k < spectrum->modes->len; k++) {
    const PnSpectralTerm *mode = &g_array_index(spectrum->modes, PnSpectralTerm, k);
    double complex shape = evaluate_shape(mode, x), factor = mode->a * shape;
    for (guint32 i = 0; i < level->n_states && shape != 0; i++)
      cdf[i] -= creal(factor * mode->v[i]);
    tail -= mode->gamma != 0 ? creal(mode->sum * shape) : 0;
    size += cabs(factor);
  }
  for (guint32 i = 0; i < level->n_states; i++)
    deviation += fabs(cdf[i]);
  double stable_tail = samples->tail[pn_level_samples_get_total_index(samples, index)];
  return deviation <= MOST_DEVIATION && size <= MOST_CANCELLATION &&
         (isfinite(level->capacity) || fabs(tail - stable_tail) <= MOST_TAIL_DEVIATION * stable_tail);
}

/* At levels that crowd towards both ends, where the fast terms live. */
static gboolean check(PnSpectrum *spectrum, const PnLevel *level, PnJob *job, GError **error) {
  PnQuantile far = {DEEPEST_TAIL, TRUE, level->capacity};
  if (isinf(level->capacity) && !pn_level_find_quantiles(level, &far, 1, job, error))
    return FALSE;
  double levels[N_CHECKS] = {0};
  for (guint k = 1; k < N_CHECKS; k++) {
    double share = ldexp(0.7, -(int)(k / 2));
    levels[k] = far.level * (k % 2 == 0 ? share : 1 - share);
  }
  g_autoptr(PnLevelSamples) samples = pn_level_sample(level, levels, N_CHECKS, job, error);
  spectrum->holds = samples != NULL;
  for (guint k = 0; k < N_CHECKS && spectrum->holds; k++)
    spectrum->holds = levels[k] >= level->capacity || holds_at(spectrum, level, samples, k, levels[k]);
  return samples != NULL;
}

PnSpectrum *pn_spectrum_new(const PnFluidModel *model, const PnLevel *level, PnJob *job, GError **error) {
  const PnSparse *generator = model->generator;
  if (generator->n > PN_MAX_SPECTRUM_STATES)
    return pn_fail_null(error, PN_ERROR_LIMIT,
                        _("Spectral terms are found for at most %u states, and here there are %u."),
                        PN_MAX_SPECTRUM_STATES, generator->n);
  const double ends[] = {0, level->capacity};
  g_autoptr(PnLevelSamples) boundaries = pn_level_sample(level, ends, 2, job, error);
  g_autoptr(PnComponents) components =
      boundaries ? pn_components_find(generator->n, generator->first, generator->column, job, error) : NULL;
  if (components == NULL)
    return NULL;

  if (!pn_blas_reserve(job, error))
    return NULL;
  g_auto(PnDenseWork) work = pn_dense_work_begin(job);
  g_autoptr(PnSpectrum) spectrum = g_new0(PnSpectrum, 1);
  spectrum->modes = g_array_new(FALSE, FALSE, sizeof(PnSpectralTerm));
  g_array_set_clear_func(spectrum->modes, clear_mode);
  for (guint32 c = 0; c < components->n_components; c++)
    if (components->closed[c] &&
        !add_class(spectrum, model, level, components->members + components->first[c],
                   components->first[c + 1] - components->first[c], boundaries, &work, error))
      return NULL;
  g_array_sort(spectrum->modes, compare_modes);
  return check(spectrum, level, job, error) ? g_steal_pointer(&spectrum) : NULL;
}
