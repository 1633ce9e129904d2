#include "markov/steady/pn-gauss-seidel.h"

#include "markov/pn-ellpack.h"
#include "markov/steady/pn-fixed-point.h"

#define STRIDE 3

typedef struct {
  const PnEllpack *matrix;
  const double *sojourn;
  PnTeam *team;
} Sweeper;

static gboolean sweep(gpointer data, double *x, PnJob *job, GError **error) {
  const Sweeper *sweeper = data;
  return pn_ellpack_sweep(sweeper->matrix, sweeper->sojourn, x, sweeper->team, job, error);
}

PnScalars *pn_gauss_seidel_solve(const PnRates *rates, guint most_sweeps, PnAccuracy *accuracy, PnJob *job,
                                 GError **error) {
  g_autoptr(PnEllpack) matrix = pn_ellpack_new(rates, job, error);
  if (!matrix || !pn_scalars_reserve(PN_DOUBLES, 2.0 * rates->n, job, error))
    return NULL;
  g_autoptr(PnScalars) sojourn = pn_scalars_new(PN_DOUBLES, matrix->length);
  for (guint32 s = 0; s < rates->n; s++)
    sojourn->real[matrix->position[s]] = 1 / pn_rates_outflow(rates, s);
  /* The start is the same flow through every state. */
  g_autoptr(PnScalars) x = pn_scalars_copy(sojourn);
  g_autoptr(PnTeam) team = pn_solver_team_new(job);
  Sweeper sweeper = {matrix, sojourn->real, team};
  PnIteration iteration = {sweep, NULL, &sweeper, team, STRIDE, most_sweeps};
  if (!pn_fixed_point_find(&iteration, x, accuracy, job, error))
    return NULL;
  accuracy->methods = PN_METHOD_GAUSS_SEIDEL;
  PnScalars *by_state = pn_scalars_new(PN_DOUBLES, rates->n);
  for (guint32 s = 0; s < rates->n; s++)
    by_state->real[s] = x->real[matrix->position[s]];
  return by_state;
}
