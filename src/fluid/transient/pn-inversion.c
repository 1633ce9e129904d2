#include "fluid/transient/pn-inversion.h"

#include "fluid/transient/pn-sericola.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>

/* Later times alias in at e^−DAMPING, and rounding grows by e^(DAMPING / 2). */
#define DAMPING 23.0
#define LEAST_ERROR 3e-10
#define MOST_EXTRA_COST 10.0 /* seconds, on lengthening the series */
#define LONG_SERIES 512      /* only what would otherwise fail goes on from here */
#define EVEN_PROBES 16
#define HALVED_PROBES 16 /* below the first of the even ones */
#define MOST_PROBES 200
#define FOLLOWED_SHARE 0.05 /* of the largest doubt */

static const guint lengths[] = {26, 36, 64, 128, 256, 512, 1024, 2048};

/* A model whose transform goes into the series. */
typedef struct {
  GArray *states;
  double capacity;
  double sign;
} Source;

/* What one solution gives for the marginal and the top. */
typedef struct {
  guint term;
  double sign;
  double *marginal; /* by state */
  PnDense top;      /* a row of the solution: the mass at the capacity or past the end */
} Reading;

typedef struct {
  PnLevel *level;
  const PnFluidModel *model;
  double time;
  GArray *sources;
  GArray *readings; /* one for each of the level's parts */
  GArray *probes;   /* the levels whose tails are watched, from 0 to the end */
  PnDenseWork work;
  double complex top_doubt;
} Series;

static void clear_source(gpointer source) {
  g_array_unref(((Source *)source)->states);
}

static void clear_reading(gpointer reading) {
  g_free(((Reading *)reading)->marginal);
  pn_dense_clear(&((Reading *)reading)->top);
}

static double estimate_transform_cost(guint32 n_states) {
  return 2e-4 + 6e-9 * pow(n_states + 8.0, 3);
}

double pn_inversion_estimate_cost(const PnFluidModel *model) {
  return lengths[1] * estimate_transform_cost(model->generator->n);
}

/* Short series fade as in Euler's summation. Long ones fade more slowly, which resolves finer detail. */
static double weigh(const Series *series, guint term, guint length) {
  if (term >= length)
    return 0;
  guint plain = length / 2;
  double fade = length >= 64    ? erfc((term - 0.55 * length) / (length / 13.0)) / 2
                : term <= plain ? 1
                                : gsl_cdf_binomial_Q(term - plain - 1, 0.5, length - 1 - plain);
  return exp(DAMPING / 2) / series->time * fade * (term == 0 ? 0.5 : term % 2 == 1 ? -1 : 1);
}

/* With `drift` NAN, all states. */
static void add_source(Series *series, double drift, double capacity, double sign) {
  Source source = {g_array_new(FALSE, FALSE, sizeof(guint32)), capacity, sign};
  for (guint32 i = 0; i < series->level->n_states; i++)
    if (isnan(drift) || series->model->drift[i] == drift)
      g_array_append_val(source.states, i);
  g_array_append_val(series->sources, source);
}

/* The chain that is sent to one more state for good when its drift changes. */
static PnSparse *stop_at_changes(const PnFluidModel *model, PnJob *job, GError **error) {
  const PnSparse *generator = model->generator;
  guint32 n = generator->n;
  PnSparse *stopped = pn_sparse_new(n + 1, generator->first[n], job, error);
  if (stopped == NULL)
    return NULL;
  for (guint32 i = 0; i < n; i++) {
    for (guint32 e = generator->first[i]; e < generator->first[i + 1]; e++) {
      stopped->column[e] = model->drift[generator->column[e]] == model->drift[i] ? generator->column[e] : n;
      stopped->value[e] = generator->value[e];
    }
    stopped->first[i + 1] = generator->first[i + 1];
  }
  stopped->first[n + 1] = stopped->first[n];
  return stopped;
}

static gboolean take_out_atoms(Series *series, double capacity, GError **error) {
  const PnFluidModel *model = series->model;
  guint32 n = series->level->n_states;
  g_autoptr(PnSparse) stopped = stop_at_changes(model, series->work.job, error);
  g_autofree double *initial = g_new0(double, n + 1), *unchanged = g_new0(double, n + 1);
  memcpy(initial, model->initial, n * sizeof(double));
  if (stopped == NULL || !pn_fluid_evolve(stopped, initial, series->time, unchanged, series->work.job, error))
    return FALSE;

  for (guint32 i = 0; i < n; i++) {
    double drift = model->drift[i];
    if (drift <= 0 || initial[i] == 0)
      continue;
    double *mass = pn_level_touch_atom(series->level, drift * series->time);
    for (guint32 j = 0; j < n; j++)
      if (model->drift[j] == drift) {
        mass[j] += unchanged[j];
        initial[j] = 0;
      }
    add_source(series, drift, capacity, -1);
  }
  return TRUE;
}

static Reading read_solution(Series *series, const PnBoundaryValue *solution) {
  guint32 n = series->level->n_states;
  const double levels[] = {0, series->level->end, INFINITY};
  PnCuts cuts = {levels, G_N_ELEMENTS(levels), 1, NULL};
  g_auto(PnDense) integrals = pn_boundary_value_integrate(solution, &cuts, &series->work);
  PnDense mass = pn_dense_row(integrals, pn_cuts_get_row(&cuts, 1, 0));
  pn_dense_add(mass, pn_dense_row(solution->atoms, 1), 1);
  Reading reading = {.marginal = g_new0(double, n), .top = pn_dense_duplicate(mass)};
  pn_dense_add(mass, pn_dense_row(integrals, pn_cuts_get_row(&cuts, 0, 0)), 1);
  pn_dense_add(mass, pn_dense_row(solution->atoms, 0), 1);
  pn_boundary_value_spread(solution, mass, 1, reading.marginal, n);
  return reading;
}

static gboolean add_term(Series *series, guint term, GError **error) {
  double complex s = (DAMPING + 2 * G_PI * term * I) / (2 * series->time);
  for (guint k = 0; k < series->sources->len; k++) {
    const Source *source = &g_array_index(series->sources, Source, k);
    PnCensored *censored = pn_censored_new(series->model, (const guint32 *)source->states->data,
                                           source->states->len, s, &series->work, error);
    PnLevelPart part = {
        censored ? pn_boundary_value_new_transform(censored, source->capacity, &series->work, error) : NULL};
    if (part.solution == NULL)
      return FALSE;
    g_array_append_val(series->level->parts, part);
    Reading reading = read_solution(series, part.solution);
    reading.term = term;
    reading.sign = source->sign;
    g_array_append_val(series->readings, reading);
  }
  return pn_job_check(series->work.job, error);
}

/* Gives the parts their weights for that stage, and returns the probability that is then misplaced. */
static double weigh_parts(Series *series, guint stage, const double *marginal) {
  PnLevel *level = series->level;
  guint32 n = level->n_states;
  g_autofree double *missing = g_memdup2(marginal, n * sizeof(double));
  double past_end = 0;
  series->top_doubt = 0;
  for (guint p = 0; p < level->parts->len; p++) {
    const Reading *reading = &g_array_index(series->readings, Reading, p);
    double weight = reading->sign * weigh(series, reading->term, lengths[stage]);
    double doubt = 2 * (weight - reading->sign * weigh(series, reading->term, lengths[stage - 1]));
    PnLevelPart *part = &g_array_index(level->parts, PnLevelPart, p);
    *part = (PnLevelPart){part->solution, {weight, doubt, -I * doubt}};
    series->top_doubt += doubt * pn_dense_sum(reading->top);
    past_end += weight * creal(pn_dense_sum(reading->top));
    for (guint32 i = 0; reading->sign > 0 && i < n; i++)
      missing[i] -= weight * reading->marginal[i];
  }
  double misplaced = level->end < level->capacity ? fabs(past_end) : 0;
  for (guint32 i = 0; i < n; i++)
    misplaced += fabs(missing[i]);
  return isnan(misplaced) ? 1 : misplaced;
}

static void add_probe(Series *series, double level) {
  g_array_append_val(series->probes, level);
}

static void reset_probes(Series *series) {
  double end = series->level->end;
  g_array_set_size(series->probes, 0);
  add_probe(series, 0);
  for (int k = HALVED_PROBES; k > 0; k--)
    add_probe(series, ldexp(end / EVEN_PROBES, -k));
  for (guint k = 1; k <= EVEN_PROBES; k++)
    add_probe(series, end * ((double)k / EVEN_PROBES));
}

/* What is in doubt narrows as the series grows, and would slip between fixed probes. */
static void follow_doubts(Series *series, const double *levels, const double complex *doubts, guint n,
                          double most) {
  reset_probes(series);
  for (guint k = 0; k + 1 < n && series->probes->len < MOST_PROBES; k++)
    if (fmax(cabs(doubts[k]), cabs(doubts[k + 1])) > fmax(FOLLOWED_SHARE * most, LEAST_ERROR))
      for (guint half = 0; half <= 2; half++)
        add_probe(series, half == 2 ? levels[k + 1] : levels[k] + half * (levels[k + 1] - levels[k]) / 2);
  g_array_set_size(series->probes, pn_sort_levels((double *)series->probes->data, series->probes->len));
}

/* Returns the largest doubt of a tail, and places the probes for the next stage. */
static double probe_tails(Series *series) {
  const PnLevel *level = series->level;
  guint n = series->probes->len;
  g_autofree double *levels = g_memdup2(series->probes->data, n * sizeof(double));
  g_autofree double complex *doubts = g_new0(double complex, n);
  PnCuts cuts = {levels, n, 1, NULL};
  for (guint p = 0; p < level->parts->len && pn_job_check(series->work.job, NULL); p++) {
    const PnLevelPart *part = &g_array_index(level->parts, PnLevelPart, p);
    if (part->weights[1] == 0)
      continue;
    g_auto(PnDense) integrals = pn_boundary_value_integrate(part->solution, &cuts, &series->work);
    for (guint k = 0; k + 1 < n; k++)
      doubts[k] += part->weights[1] * pn_dense_sum(pn_dense_row(integrals, pn_cuts_get_row(&cuts, k, 0)));
  }
  double most = 0;
  for (guint k = n; k-- > 0;) {
    doubts[k] += k + 1 < n ? doubts[k + 1] : series->top_doubt;
    most = fmax(most, cabs(doubts[k]));
  }
  follow_doubts(series, levels, doubts, n, most);
  return most;
}

static void add_atoms(Series *series) {
  PnLevel *level = series->level;
  guint32 n = level->n_states;
  for (guint row = 0; row < (level->end < level->capacity ? 1 : 2); row++) {
    double *mass = pn_level_touch_atom(level, row == 0 ? 0 : level->capacity);
    for (guint p = 0; p < level->parts->len; p++) {
      const PnLevelPart *part = &g_array_index(level->parts, PnLevelPart, p);
      PnDense own =
          row == 0 ? pn_dense_row(part->solution->atoms, 0) : g_array_index(series->readings, Reading, p).top;
      for (gsize layer = 0; layer < level->n_layers; layer++)
        pn_boundary_value_spread(part->solution, own, part->weights[layer], mass + layer * n, n);
    }
  }
}

static gboolean sum_series(Series *series, const double *marginal, double tolerance, GError **error) {
  PnLevel *level = series->level;
  double term_cost = 0;
  for (guint k = 0; k < series->sources->len; k++)
    term_cost += estimate_transform_cost(g_array_index(series->sources, Source, k).states->len);
  guint term = 0;
  for (guint stage = 1; stage < G_N_ELEMENTS(lengths); stage++) {
    for (; term < lengths[stage]; term++)
      if (!pn_job_progress(series->work.job, stage == 1 ? (double)term / lengths[1] : -1, error,
                           _("Following the level over time")) ||
          !add_term(series, term, error))
        return FALSE;
    level->steps = term;
    level->noise = fmax(weigh_parts(series, stage, marginal), LEAST_ERROR);
    level->error = fmax(level->noise, probe_tails(series));
    double enough = term < LONG_SERIES ? tolerance : PN_MAX_LEVEL_ERROR / 2;
    if (level->error <= enough || term * term_cost > MOST_EXTRA_COST)
      break;
  }
  add_atoms(series);
  return pn_job_check(series->work.job, error);
}

gboolean pn_inversion_solve(PnLevel *level, const PnFluidModel *model, double time, const double *marginal,
                            PnBaseline baseline, double tolerance, PnJob *job, GError **error) {
  if (!pn_blas_reserve(job, error))
    return FALSE;
  g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(Source));
  g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(Reading));
  g_array_set_clear_func(sources, clear_source);
  g_array_set_clear_func(readings, clear_reading);
  g_autoptr(GArray) probes = g_array_new(FALSE, FALSE, sizeof(double));
  Series series = {level, model, time, sources, readings, probes, pn_dense_work_begin(job)};
  reset_probes(&series);

  /* A capacity that is not reached would only add a bend soon after the time. */
  double capacity = level->end < level->capacity ? INFINITY : level->capacity;
  add_source(&series, NAN, capacity, 1);
  if (baseline == PN_BASELINE_SERICOLA)
    add_source(&series, NAN, INFINITY, -1);
  gboolean solved = baseline == PN_BASELINE_SERICOLA ? pn_sericola_solve(level, model, time, job, error)
                                                     : take_out_atoms(&series, capacity, error);
  solved = solved && sum_series(&series, marginal, tolerance, error);
  pn_dense_work_clear(&series.work);
  return solved;
}
