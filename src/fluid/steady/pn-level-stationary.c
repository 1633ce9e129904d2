#include "fluid/steady/pn-level-stationary.h"

#include "base/pn-error.h"
#include "base/pn-number.h"
#include "markov/pn-components.h"
#include "markov/steady/pn-long-run.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

/* Mean drifts, as shares of the mean speed. */
#define CRITICAL 1e-5       /* below this, rounding shows in the results */
#define BALANCED 1e-13      /* and below this the sign is lost */
#define PLAINLY_RISING 1e-4 /* even if the probabilities come from an iteration */

#define MOST_ERROR 1e-6

typedef struct {
  const guint32 *states;
  guint n_states;
  guint n_rising, n_falling;
  double weight;
  gboolean alone; /* the chain has no other */
  double mean_drift, mean_speed;
  gboolean exact; /* the mean drift */
} ClosedClass;

static void survey(ClosedClass *closed, const PnFluidModel *model, const double *probability) {
  for (guint i = 0; i < closed->n_states; i++) {
    guint32 state = closed->states[i];
    double drift = model->drift[state], share = closed->weight > 0 ? probability[state] / closed->weight : 0;
    closed->n_rising += drift > 0;
    closed->n_falling += drift < 0;
    closed->mean_drift += share * drift;
    closed->mean_speed += share * fabs(drift);
  }
}

/* A small drift too is written without an exponent, as that is how it compares with the flows. */
static char *format_drift(double drift) {
  if (drift < 1e-20 || drift >= 1e-3)
    return pn_double_to_text(drift + 0.0, 6);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *format = g_strdup_printf("%%.%df", 5 - (int)floor(log10(drift)));
  gsize length = strlen(g_ascii_formatd(text, sizeof text, format, drift));
  while (text[length - 1] == '0')
    length--;
  return g_strndup(text, length);
}

static gboolean fail_unstable(const ClosedClass *closed, const PnFluidModel *model, GError **error) {
  g_autofree char *drift = format_drift(closed->mean_drift);
  g_autofree char *cause =
      closed->alone
          ? g_strdup_printf(_("The fluid place “%s” is unstable: its mean drift is %s, not negative."),
                            model->place, drift)
          : g_strdup_printf(
                _("The fluid place “%s” is unstable: in a closed class its mean drift is %s, not negative."),
                model->place, drift);
  return pn_fail(error, PN_ERROR_NO_ANSWER, "%s %s", cause,
                 _("Give it a capacity, drain it faster, or ask for its level at a finite time."));
}

/* What can be refused before any dense work. */
static gboolean admit(const ClosedClass *closed, const PnFluidModel *model, gboolean fills, GError **error) {
  if (closed->n_rising + closed->n_falling == 0 && fills)
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("The level of “%s” freezes, because the net can end up where its drift stays 0. Ask for "
                     "the level at a finite time, or simulate."),
                   model->place);
  if (closed->n_rising == 0)
    return TRUE;
  if (isinf(model->capacity) &&
      (closed->n_falling == 0 || closed->mean_drift > PLAINLY_RISING * closed->mean_speed))
    return fail_unstable(closed, model, error);
  if (closed->n_falling > 0 && closed->n_states > PN_MAX_FLUID_STATES)
    return pn_fail(
        error, PN_ERROR_LIMIT,
        _("The level of “%s” depends on %u states, and at most %u can be solved. Try fewer tokens, "
          "equal rates for parts that are alike, or simulation."),
        model->place, closed->n_states, PN_MAX_FLUID_STATES);
  return TRUE;
}

static double sum_directed(PnDense row, PnSpan direction) {
  return creal(pn_dense_sum(pn_dense_columns(row, direction)));
}

static gboolean find_mean_drift(ClosedClass *closed, const PnFluidModel *model, const PnCensored *censored,
                                PnDense flux, PnJob *job, GError **error) {
  double rising = sum_directed(flux, censored->up), falling = sum_directed(flux, censored->down), exact = NAN;
  closed->mean_drift = rising - falling;
  closed->mean_speed = rising + falling;
  if (fabs(closed->mean_drift) < CRITICAL * closed->mean_speed && model->find_exact_drift != NULL &&
      !model->find_exact_drift(closed->states[0], &exact, model->data, job, error))
    return FALSE;
  closed->exact = !isnan(exact);
  if (closed->exact)
    closed->mean_drift = exact;
  else if (fabs(closed->mean_drift) < BALANCED * closed->mean_speed)
    closed->mean_drift = 0;
  return isfinite(model->capacity) || closed->mean_drift < 0 || fail_unstable(closed, model, error);
}

/* How far a solution misses what it must keep. Its states have their stationary probabilities, and the mean
 * drift is what is lost at the top less what is missed at the bottom. `masses` is not yet scaled. */
static double measure_error(const ClosedClass *closed, const PnBoundaryValue *solution, PnDense flux,
                            PnDense masses, PnDenseWork *work) {
  const PnCensored *censored = solution->censored;
  double total = creal(pn_dense_sum(masses)), lost[2] = {0};
  g_auto(PnDense) missing = pn_censored_to_density(censored, flux, work);
  pn_dense_add(missing, masses, -1 / total);
  for (guint k = 0; k < 2; k++)
    for (guint i = 0; i < censored->n_phases; i++)
      lost[k] += *pn_dense_at(solution->atoms, k, i) * censored->speed[i] / total;
  double most_lost = fmax(lost[0], lost[1]);
  double imbalance = fabs(lost[1] - lost[0] - closed->mean_drift) / most_lost;
  double rounding = closed->exact ? DBL_EPSILON : 4 * DBL_EPSILON * closed->mean_speed / most_lost;
  return pn_dense_sum_sizes(missing) + imbalance + rounding;
}

static gboolean solve_class(PnLevel *level, ClosedClass *closed, const PnFluidModel *model, PnDenseWork *work,
                            GError **error) {
  g_autoptr(PnCensored) censored = pn_censored_new(model, closed->states, closed->n_states, 0, work, error);
  if (censored == NULL)
    return FALSE;
  g_auto(PnDense) flux = pn_censored_find_flux(censored, work);
  if (!pn_job_check(work->job, error) || !find_mean_drift(closed, model, censored, flux, work->job, error))
    return FALSE;
  PnFluxBalance balance = {flux, closed->exact ? closed->mean_drift : NAN};
  g_autoptr(PnBoundaryValue) solution =
      pn_boundary_value_new_stationary(g_steal_pointer(&censored), model->capacity, &balance, work, error);
  if (solution == NULL)
    return FALSE;

  const double everything[] = {0, INFINITY};
  PnCuts cuts = {everything, 2, 1, NULL};
  g_auto(PnDense) integrals = pn_boundary_value_integrate(solution, &cuts, work);
  PnDense masses = pn_dense_row(integrals, pn_cuts_get_row(&cuts, 0, 0));
  for (guint k = 0; k < 2; k++)
    pn_dense_add(masses, pn_dense_row(solution->atoms, k), 1);
  double missed = measure_error(closed, solution, flux, masses, work);
  if (!pn_job_check(work->job, error))
    return FALSE;
  if (!(missed <= MOST_ERROR))
    return pn_fluid_model_fail_inaccurate(model, missed, error);

  const PnDoubling *doubling = solution->doubling;
  double weight = closed->weight / creal(pn_dense_sum(masses));
  for (guint k = 0; k < (isfinite(model->capacity) ? 2 : 1); k++)
    pn_boundary_value_spread(solution, pn_dense_row(solution->atoms, k), weight,
                             pn_level_touch_atom(level, k == 0 ? 0 : model->capacity), level->n_states);
  level->method = PN_LEVEL_DOUBLING;
  level->error = fmax(level->error, missed);
  level->steps = MAX(level->steps, doubling->slabs->len - 1);
  level->start = fmin(level->start, doubling->reaches_bottom ? 0 : model->capacity - doubling->height);
  level->end = fmax(level->end, doubling->reaches_top ? model->capacity : doubling->height);
  PnLevelPart part = {g_steal_pointer(&solution), {weight}};
  g_array_append_val(level->parts, part);
  return TRUE;
}

static void settle_at_boundary(PnLevel *level, const ClosedClass *closed, const double *probability) {
  double at = closed->n_rising > 0 ? level->capacity : 0, *mass = pn_level_touch_atom(level, at);
  for (guint i = 0; i < closed->n_states; i++)
    mass[closed->states[i]] = probability[closed->states[i]];
  level->start = fmin(level->start, at);
  level->end = fmax(level->end, at);
}

/* `states` gets the states of each class in turn. */
static ClosedClass *list_classes(const PnLongRun *run, guint32 *states) {
  ClosedClass *classes = g_new(ClosedClass, run->n_classes);
  g_autofree guint32 *first = pn_sort_by_class(run->n_states, run->class_of, run->n_classes, states);
  for (guint32 c = 0; c < run->n_classes; c++)
    classes[c] = (ClosedClass){states + first[c], first[c + 1] - first[c], .weight = run->class_weight[c],
                               .alone = run->n_classes == 1};
  return classes;
}

PnLevel *pn_level_new_stationary(const PnFluidModel *model, PnJob *job, GError **error) {
  g_autoptr(PnLongRun) run = pn_long_run_of_matrix(model->generator, model->initial, job, error);
  if (run == NULL)
    return NULL;
  g_autofree guint32 *states = g_new(guint32, run->n_states);
  g_autofree ClosedClass *classes = list_classes(run, states);
  gboolean fills = pn_fluid_model_fills(model);
  for (guint32 c = 0; c < run->n_classes; c++) {
    survey(&classes[c], model, run->probability);
    if (!admit(&classes[c], model, fills, error))
      return NULL;
  }

  if (!pn_blas_reserve(job, error))
    return NULL;
  g_auto(PnDenseWork) work = pn_dense_work_begin(job);
  g_autoptr(PnLevel) level = pn_level_new(model, PN_LEVEL_CONSTANT);
  level->start = INFINITY;
  level->error = run->accuracy.error;
  for (guint32 c = 0; c < run->n_classes; c++) {
    ClosedClass *closed = &classes[c];
    if (closed->n_rising == 0 || closed->n_falling == 0)
      settle_at_boundary(level, closed, run->probability);
    else if (!solve_class(level, closed, model, &work, error))
      return NULL;
    level->mean_drift += closed->weight * closed->mean_drift;
  }
  return pn_level_finish(level, model, job, error) ? g_steal_pointer(&level) : NULL;
}
