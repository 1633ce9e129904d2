#include "analysis/fluid/pn-fluid-flows.h"

#include "base/pn-error.h"
#include "markov/steady/pn-long-run.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>
#include <math.h>

#define FEW_CLASSES 200
#define ALL_ARCS G_MAXUINT

typedef struct {
  PnStudy *study;
  const PnFluidSolution *base;
  const PnCompiled *net;
  guint place;
  guint only; /* the arc whose loss is wanted, or ALL_ARCS */
  gint32 *tokens;
  double *values; /* scratch, by arc */
  double *flows;
  PnJob *job;
  double error;
} Flows;

static gboolean find_nominal(const gint32 *tokens, double *values, gconstpointer data, GError **error) {
  const Flows *flows = data;
  if (!pn_firing_get_flows(flows->net, tokens, values, error))
    return FALSE;
  for (guint a = 0; a < flows->net->n_fluid_arcs; a++)
    if (flows->net->fluid_arcs[a].place != flows->place)
      values[a] = 0;
  return TRUE;
}

/* sides[0] is the nominal outflow, and sides[1] the inflow. */
static void sum_sides(const Flows *flows, const double *nominal, double *sides) {
  sides[0] = sides[1] = 0;
  for (guint a = 0; a < flows->net->n_fluid_arcs; a++)
    sides[flows->net->fluid_arcs[a].fills ? 1 : 0] += nominal[a];
}

static gboolean find_losses(const gint32 *tokens, double *values, gconstpointer data, GError **error) {
  const Flows *flows = data;
  double drift, sides[2];
  if (!find_nominal(tokens, values, data, error) ||
      !pn_firing_get_drift(flows->net, flows->place, tokens, &drift, error))
    return FALSE;
  sum_sides(flows, values, sides);
  for (guint a = 0; a < flows->net->n_fluid_arcs; a++) {
    gboolean fills = flows->net->fluid_arcs[a].fills;
    gboolean shrinks = fills ? drift > 0 && isfinite(flows->base->level->capacity) : drift < 0;
    gboolean wanted = flows->only == ALL_ARCS || flows->only == a;
    values[a] = shrinks && wanted ? fabs(drift) * (values[a] / sides[drift > 0]) : 0;
  }
  return TRUE;
}

/* Classes that are split by a distinction, with their level. */
typedef struct {
  PnFluidChain *chain;
  PnFluidSolution solution; /* its level is NULL if they are too many */
} Split;

static void split_clear(Split *split) {
  pn_fluid_solution_clear(&split->solution);
  g_clear_pointer(&split->chain, pn_fluid_chain_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Split, split_clear)

static gboolean solve_split(const Flows *flows, const PnDistinction *distinction, guint32 most, Split *split,
                            GError **error) {
  const PnFluidSolution *base = flows->base;
  gboolean is_finest = base->chain->n_rows == base->chain->n_markings;
  g_autoptr(PnPartition) partition = NULL;
  if (!is_finest) {
    if ((partition = pn_fluid_lump(flows->study, flows->place, distinction, flows->job, error)) == NULL)
      return FALSE;
    /* A vanishing start is a class, but no row. */
    if (partition->n_classes > MAX(most, base->chain->n_rows + 1))
      return TRUE;
    if ((split->chain = pn_fluid_chain_new(flows->study, flows->place, partition, flows->job, error)) == NULL)
      return FALSE;
  }
  if (!is_finest && split->chain->n_rows > base->chain->n_rows)
    return pn_fluid_solve(&split->solution, flows->study, split->chain, base->moment, flows->job, error);
  split->solution = (PnFluidSolution){base->chain, base->moment, base->level};
  return TRUE;
}

/* The chain's own probabilities are all but exact. What is in doubt is the mass at a boundary, where the
 * arcs together lose the drift. */
static void note_error(Flows *flows, const PnFluidSolution *solution, guint32 row) {
  flows->error = fmax(flows->error, fabs(solution->chain->model.drift[row]) *
                                        pn_level_get_boundary_error(solution->level, row));
}

/* Sums what does flow, so that nothing cancels however much is lost. */
static gboolean add_actual(Flows *flows, const PnFluidSolution *solution, GError **error) {
  const PnLevel *level = solution->level;
  const double everything[] = {0, level->end};
  PnCuts cuts = {everything, 2, 1, NULL};
  g_autofree double *integrals = pn_level_integrate(level, &cuts, flows->job, error);
  if (integrals == NULL)
    return FALSE;
  for (guint32 row = 0; row < level->n_states; row++) {
    double drift = solution->chain->model.drift[row], sides[2];
    pn_space_get_tokens(solution->chain->space, solution->chain->marking[row], flows->tokens);
    if (!find_nominal(flows->tokens, flows->values, flows, error))
      return FALSE;
    sum_sides(flows, flows->values, sides);
    note_error(flows, solution, row);

    const PnAtom *boundary = drift < 0   ? pn_level_get_empty(level)
                             : drift > 0 ? pn_level_get_full(level)
                                         : NULL;
    double held = boundary != NULL ? boundary->mass[row] : 0;
    double moving =
        fmax(pn_level_get_integrals(level, &cuts, integrals, 0, pn_cuts_get_row(&cuts, 0, 0))[row], 0);
    for (guint k = 0; k < level->atoms->len; k++) {
      const PnAtom *atom = &g_array_index(level->atoms, PnAtom, k);
      moving += atom != boundary ? atom->mass[row] : 0;
    }
    for (guint a = 0; a < flows->net->n_fluid_arcs; a++) {
      gboolean shrinks = held > 0 && !flows->net->fluid_arcs[a].fills == (drift < 0);
      flows->flows[a] +=
          flows->values[a] * (moving + held * (shrinks ? sides[drift < 0] / sides[drift > 0] : 1));
    }
  }
  return TRUE;
}

static gboolean add_nominal(Flows *flows, const PnFluidChain *chain, const double *probability,
                            GError **error) {
  for (guint32 row = 0; row < chain->n_rows; row++) {
    pn_space_get_tokens(chain->space, chain->marking[row], flows->tokens);
    if (!pn_job_check(flows->job, error) || !find_nominal(flows->tokens, flows->values, flows, error))
      return FALSE;
    for (guint a = 0; a < flows->net->n_fluid_arcs; a++)
      flows->flows[a] += probability[row] * flows->values[a];
  }
  return TRUE;
}

static gboolean add_mean_nominal(Flows *flows, GError **error) {
  g_autoptr(PnFluidChain) chain = pn_fluid_chain_new(flows->study, flows->place, NULL, flows->job, error);
  if (chain == NULL)
    return FALSE;
  const PnFluidModel *model = &chain->model;
  double time = flows->base->moment.time;
  if (isinf(time)) {
    g_autoptr(PnLongRun) run = pn_long_run_of_matrix(model->generator, model->initial, flows->job, error);
    return run != NULL && add_nominal(flows, chain, run->probability, error);
  }
  g_autofree double *probability = g_new(double, chain->n_rows);
  return pn_fluid_evolve(model->generator, model->initial, time, probability, flows->job, error) &&
         add_nominal(flows, chain, probability, error);
}

static gboolean subtract_losses(Flows *flows, gboolean *fitted, GError **error) {
  g_auto(Split) split = {0};
  PnDistinction losses = {flows->net->n_fluid_arcs, find_losses, flows};
  if (!solve_split(flows, &losses, PN_MAX_FLOW_CLASSES, &split, error))
    return FALSE;
  const PnLevel *level = split.solution.level;
  *fitted = level != NULL;
  for (guint32 row = 0; level != NULL && row < level->n_states; row++) {
    const PnFluidChain *chain = split.solution.chain;
    const PnAtom *boundary =
        chain->model.drift[row] > 0 ? pn_level_get_full(level) : pn_level_get_empty(level);
    pn_space_get_tokens(chain->space, chain->marking[row], flows->tokens);
    if (!find_losses(flows->tokens, flows->values, flows, error))
      return FALSE;
    note_error(flows, &split.solution, row);
    for (guint a = 0; boundary != NULL && a < flows->net->n_fluid_arcs; a++)
      flows->flows[a] -= boundary->mass[row] * flows->values[a];
  }
  return TRUE;
}

static gboolean find_by_losses(Flows *flows, GError **error) {
  gboolean together, alone;
  if (!subtract_losses(flows, &together, error))
    return FALSE;
  for (guint a = 0; !together && a < flows->net->n_fluid_arcs; a++) {
    const PnFluidArc *arc = &flows->net->fluid_arcs[a];
    if (arc->place != flows->place || (arc->fills && isinf(flows->base->level->capacity)))
      continue;
    flows->only = a;
    if (!subtract_losses(flows, &alone, error))
      return FALSE;
    if (!alone)
      return pn_fail(error, PN_ERROR_LIMIT, _("The flow on “%s” depends on more than %u states."), arc->id,
                     PN_MAX_FLOW_CLASSES);
  }
  if (!add_mean_nominal(flows, error))
    return FALSE;
  for (guint a = 0; a < flows->net->n_fluid_arcs; a++)
    flows->flows[a] = fmax(flows->flows[a], 0);
  return TRUE;
}

double *pn_fluid_find_flows(PnStudy *study, const PnFluidSolution *solution, double *most_error, PnJob *job,
                            GError **error) {
  const PnCompiled *net = pn_space_get_net(solution->chain->space);
  g_autofree gint32 *tokens = g_new(gint32, net->n_places + 1);
  g_autofree double *values = g_new(double, net->n_fluid_arcs + 1),
                    *means = g_new0(double, net->n_fluid_arcs + 1);
  Flows flows = {study, solution, net, solution->chain->place, ALL_ARCS, tokens, values, means, job};

  g_auto(Split) split = {0};
  PnDistinction nominal = {net->n_fluid_arcs, find_nominal, &flows};
  if (!solve_split(&flows, &nominal, FEW_CLASSES, &split, error))
    return NULL;
  gboolean found = split.solution.level != NULL ? add_actual(&flows, &split.solution, error)
                                                : find_by_losses(&flows, error);
  if (!found)
    return NULL;
  *most_error = flows.error;
  return g_steal_pointer(&means);
}
