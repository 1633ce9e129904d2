/* P(full) falls as the capacity grows, and its logarithm is all but straight. So a secant on that finds a
 * bracket in a few steps, and Brent's method closes it. */
#include "base/pn-error.h"
#include "fluid/steady/pn-level-stationary.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#define TOLERANCE 1e-9
#define MOST_STEPS 200
/* A capacity of this share of the shortest way that the level goes between jumps is as good as 0. */
#define LEAST_SHARE 1e-12

typedef struct {
  PnFluidModel model;
  double target;
  double last_capacity[2], last_excess[2]; /* GSL asks again for the ends of the bracket */
  PnJob *job;
  GError *error;
} Sizing;

/* log(P(full) / target), or NAN once a solution has failed. */
static double find_excess(double capacity, void *data) {
  Sizing *sizing = data;
  if (sizing->error != NULL)
    return NAN;
  for (guint k = 0; k < 2; k++)
    if (capacity == sizing->last_capacity[k])
      return sizing->last_excess[k];
  sizing->model.capacity = capacity;
  g_autoptr(PnLevel) level = pn_level_new_stationary(&sizing->model, sizing->job, &sizing->error);
  if (level == NULL)
    return NAN;
  sizing->last_capacity[1] = sizing->last_capacity[0];
  sizing->last_excess[1] = sizing->last_excess[0];
  sizing->last_capacity[0] = capacity;
  return sizing->last_excess[0] = log(fmax(pn_level_get_full(level)->total, PN_DENSE_TINY) / sizing->target);
}

/* The least and the most way that the level goes between two jumps. */
static void measure_ways(const PnFluidModel *model, double *least, double *most) {
  *least = INFINITY;
  *most = 0;
  for (guint32 i = 0; i < model->generator->n; i++) {
    double rate = pn_fluid_model_get_exit_rate(model, i);
    if (rate > 0 && model->drift[i] != 0) {
      *least = fmin(*least, fabs(model->drift[i]) / rate);
      *most = fmax(*most, fabs(model->drift[i]) / rate);
    }
  }
  if (*most == 0)
    *least = *most = 1;
}

static double close_bracket(Sizing *sizing, double low, double high) {
  gsl_function function = {find_excess, sizing};
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  int status = gsl_root_fsolver_set(solver, &function, low, high);
  double root = NAN;
  for (guint step = 0; step < MOST_STEPS && status == GSL_SUCCESS && isnan(root); step++) {
    status = gsl_root_fsolver_iterate(solver);
    low = gsl_root_fsolver_x_lower(solver);
    high = gsl_root_fsolver_x_upper(solver);
    if (status == GSL_SUCCESS && high - low <= TOLERANCE * low)
      root = gsl_root_fsolver_root(solver);
  }
  gsl_root_fsolver_free(solver);
  return root;
}

static double search(Sizing *sizing) {
  double least, most;
  measure_ways(&sizing->model, &least, &most);
  double low = LEAST_SHARE * least, low_excess = find_excess(low, sizing), high = sqrt(least) * sqrt(most);
  if (low_excess <= 0)
    return 0;
  for (guint step = 0; step < MOST_STEPS && sizing->error == NULL; step++) {
    double high_excess = find_excess(high, sizing), fall = low_excess - high_excess;
    if (high_excess <= 0)
      return close_bracket(sizing, low, high);
    /* Under a positive mean drift, P(full) settles above 0. */
    if (fall < 1e-12 && low > 1e6 * most)
      return INFINITY;
    double ahead = fall > 0 ? 1.2 * (high - low) * high_excess / fall : INFINITY;
    low = high;
    low_excess = high_excess;
    high += CLAMP(ahead, high, 100 * high);
  }
  return NAN;
}

gboolean pn_level_find_capacity(const PnFluidModel *model, double probability, double *capacity, PnJob *job,
                                GError **error) {
  Sizing sizing = {.model = *model, .target = probability, .job = job};
  *capacity = search(&sizing);
  if (sizing.error != NULL) {
    g_propagate_error(error, sizing.error);
    return FALSE;
  }
  return !isnan(*capacity) ||
         pn_fail(error, PN_ERROR_NO_ANSWER, _("The search for a level did not converge."));
}
