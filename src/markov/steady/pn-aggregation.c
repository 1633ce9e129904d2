#include "markov/steady/pn-aggregation.h"

#include "markov/elimination/pn-dense-gth.h"
#include "markov/steady/pn-aggregation-level.h"
#include "markov/steady/pn-fixed-point.h"

#define COARSEST 64
#define FIRST_SWEEPS 10
#define WARM_CYCLES 3
/* Between two peaks the weights must stay far above underflow, or the floor would decide how they share. */
#define LEAST_COARSE_OUTFLOW 1e-190

static void smooth(const PnAggregationLevel *level, double *x) {
  const PnSparse *inflow = level->inflow;
  for (guint32 s = 0; s < inflow->n; s++) {
    double sum = 0;
    for (guint32 e = inflow->first[s]; e < inflow->first[s + 1]; e++)
      sum += x[inflow->column[e]] * inflow->value[e];
    /* Some of the old value stays, or the sweeps could go round a periodic chain for ever. */
    x[s] += 0.9 * (sum / level->outflow[s] - x[s]);
  }
}

/* The likeliest state is eliminated last, so that all others have a way out that does not underflow. */
static gboolean solve_coarsest(const PnAggregationLevel *level, double *x, PnJob *job, GError **error) {
  const PnSparse *inflow = level->inflow;
  gsize n = inflow->n, last = 0, n_done;
  double total = 0, sum = 1, y[COARSEST];
  for (gsize s = 0; s < n; s++) {
    total += x[s];
    last = x[s] > x[last] ? s : last;
  }
  gsize shift = n - 1 - last;
  g_autofree double *front = g_new0(double, n *n);
  for (gsize s = 0; s < n; s++)
    for (guint32 e = inflow->first[s]; e < inflow->first[s + 1]; e++)
      front[(inflow->column[e] + shift) % n * n + (s + shift) % n] += inflow->value[e];
  if (!pn_dense_gth_eliminate(front, n, n - 1, &n_done, NULL, job, error))
    return FALSE;
  y[n - 1] = 1;
  for (gsize k = n - 1; k-- > 0;) {
    if (n_done < n - 1 || front[k * n + k] < LEAST_COARSE_OUTFLOW)
      return pn_fail_to_converge(error);
    y[k] = 0;
    for (gsize i = k + 1; i < n; i++)
      y[k] += y[i] * front[i * n + k] / front[k * n + k];
    sum += y[k];
  }
  for (gsize s = 0; s < n; s++)
    x[s] = y[(s + shift) % n] / sum * total;
  return TRUE;
}

/* Every other level is visited twice: a W-cycle, for levels that shrink by about four. */
static gboolean cycle(PnAggregationLevel *level, double *x, guint depth, PnJob *job, GError **error) {
  if (level->inflow->n <= COARSEST)
    return solve_coarsest(level, x, job, error);
  smooth(level, x);
  if (!pn_job_check(job, error) || (!level->coarse && !pn_aggregation_level_coarsen(level, x, job, error)))
    return FALSE;
  pn_aggregation_level_restrict(level, x);
  for (guint visit = 0; visit <= depth % 2; visit++)
    if (!cycle(level->coarse, level->coarse_x, depth + 1, job, error))
      return FALSE;
  for (guint32 s = 0; s < level->inflow->n; s++)
    x[s] = level->share[s] * level->coarse_x[level->aggregate[s]];
  smooth(level, x);
  return TRUE;
}

static gboolean advance(gpointer data, double *x, PnJob *job, GError **error) {
  return cycle(data, x, 0, job, error);
}

/* The levels below are made anew as the next cycle reaches them. */
static gboolean adapt(gpointer data, const double *x, PnJob *job, GError **error) {
  PnAggregationLevel *level = data;
  return level->inflow->n <= COARSEST || pn_aggregation_level_coarsen(level, x, job, error);
}

PnScalars *pn_aggregation_solve(const PnRates *rates, guint most_cycles, PnAccuracy *accuracy, PnJob *job,
                                GError **error) {
  g_autoptr(PnAggregationLevel) level = pn_aggregation_level_new(rates, job, error);
  if (!level)
    return NULL;
  g_autoptr(PnScalars) x = pn_scalars_new(PN_DOUBLES, rates->n);
  for (guint32 s = 0; s < rates->n; s++)
    x->real[s] = 1 / level->outflow[s];
  for (guint i = 0; i < FIRST_SWEEPS; i++) {
    smooth(level, x->real);
    if (!pn_job_check(job, error))
      return NULL;
  }
  for (guint i = 0; i < WARM_CYCLES; i++)
    if (!advance(level, x->real, job, error) || !adapt(level, x->real, job, error))
      return NULL;
  g_autoptr(PnTeam) team = pn_solver_team_new(job);
  PnIteration iteration = {advance, adapt, level, team, 1, most_cycles};
  if (!pn_fixed_point_find(&iteration, x, accuracy, job, error))
    return NULL;
  accuracy->methods = PN_METHOD_AGGREGATION;
  return g_steal_pointer(&x);
}
