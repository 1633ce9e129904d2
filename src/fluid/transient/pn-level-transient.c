/* Chooses between the methods. Uniformisation has a bound, but its cost grows with the square of the time;
 * inversion costs the same at any time, and is at its best when the time is long. */
#include "fluid/transient/pn-level-transient.h"

#include "base/pn-error.h"
#include "fluid/transient/pn-inversion.h"
#include "fluid/transient/pn-sericola.h"

#include <glib/gi18n.h>
#include <math.h>

/* Estimated seconds. */
#define CHEAP 0.3
#define MOST_POLISHING_COST 5.0 /* to improve on an error of FAIR_ERROR */
#define MOST_COST 60.0

#define FAIR_ERROR 1e-6
#define LENGTHENING 3 /* the cost of an inversion is that of its shortest series, which is seldom enough */

typedef struct {
  const PnFluidModel *model;
  double time, tolerance;
  const double *marginal;
  double reach; /* the highest level by then, were there no capacity */
  PnJob *job;
  double inversion_cost, sericola_cost;
  gboolean affords_sericola;
} Problem;

static PnLevel *solve(const Problem *problem, PnBaseline baseline, GError **error) {
  const PnFluidModel *model = problem->model;
  gboolean exact = baseline == PN_BASELINE_SERICOLA && problem->reach <= model->capacity;
  g_autoptr(PnLevel) level = pn_level_new(model, exact ? PN_LEVEL_SERICOLA : PN_LEVEL_INVERSION);
  level->end = fmin(problem->reach, model->capacity);
  gboolean solved = exact ? pn_sericola_solve(level, model, problem->time, problem->job, error)
                          : pn_inversion_solve(level, model, problem->time, problem->marginal, baseline,
                                               problem->tolerance, problem->job, error);
  return solved ? g_steal_pointer(&level) : NULL;
}

static gboolean estimate_costs(Problem *problem, GError **error) {
  const PnFluidModel *model = problem->model;
  problem->inversion_cost = pn_inversion_estimate_cost(model);
  problem->sericola_cost = pn_sericola_estimate_cost(model, problem->time);
  double correction_cost = problem->reach > model->capacity ? 2 * problem->inversion_cost : 0;
  problem->affords_sericola = problem->sericola_cost + correction_cost <= MOST_COST;
  return problem->affords_sericola || problem->inversion_cost <= MOST_COST ||
         pn_fail(
             error, PN_ERROR_LIMIT,
             _("The level of “%s” depends on %u states, too many for that time. Try an earlier time, fewer "
               "tokens, or simulation."),
             model->place, model->generator->n);
}

static PnLevel *choose_and_solve(const Problem *problem, GError **error) {
  if (problem->affords_sericola &&
      problem->sericola_cost <= fmax(CHEAP, LENGTHENING * problem->inversion_cost))
    return solve(problem, PN_BASELINE_SERICOLA, error);

  g_autoptr(PnLevel) level = solve(problem, PN_BASELINE_ATOMS, error);
  double enough = fmax(problem->tolerance, problem->sericola_cost > MOST_POLISHING_COST ? FAIR_ERROR : 0);
  if (level == NULL || level->error <= enough || !problem->affords_sericola)
    return g_steal_pointer(&level);
  g_clear_pointer(&level, pn_level_free);
  return solve(problem, PN_BASELINE_SERICOLA, error);
}

PnLevel *pn_level_new_transient(const PnFluidModel *model, double time, double tolerance, PnJob *job,
                                GError **error) {
  guint32 n = model->generator->n;
  g_autofree double *marginal = g_new0(double, n);
  Problem problem = {model, time, tolerance, marginal, 0, job};
  for (guint32 i = 0; i < n; i++)
    problem.reach = fmax(problem.reach, model->drift[i] * time);
  if (pn_level_is_at_most(problem.reach, model->capacity) &&
      pn_level_is_at_most(model->capacity, problem.reach))
    problem.reach = model->capacity;
  if ((problem.reach > 0 && !estimate_costs(&problem, error)) ||
      !pn_fluid_evolve(model->generator, model->initial, time, marginal, job, error))
    return NULL;

  g_autoptr(PnLevel) level =
      problem.reach > 0 ? choose_and_solve(&problem, error) : pn_level_new(model, PN_LEVEL_CONSTANT);
  if (level == NULL)
    return NULL;
  if (level->method == PN_LEVEL_CONSTANT)
    memcpy(pn_level_touch_atom(level, 0), marginal, n * sizeof(double));
  if (!pn_level_finish(level, model, job, error))
    return NULL;

  double missing = 0;
  for (guint32 i = 0; i < n; i++) {
    missing += fabs(level->marginal[i] - marginal[i]);
    level->mean_drift += marginal[i] * model->drift[i];
  }
  /* The chain's own distribution is only known to about this. */
  if (!(missing <= 1e-9))
    level->error = isnan(missing) ? 1 : fmax(level->error, missing);
  if (level->error > PN_MAX_LEVEL_ERROR) {
    pn_fluid_model_fail_inaccurate(model, level->error, error);
    return NULL;
  }
  return g_steal_pointer(&level);
}
