#include "analysis/fluid/pn-fluid-term.h"

#include "analysis/fluid/pn-fluid-chain.h"
#include "analysis/fluid/pn-fluid-grid.h"
#include "analysis/fluid/pn-fluid-mean.h"
#include "analysis/fluid/pn-fluid-transfer.h"
#include "analysis/fluid/pn-fluid.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

/* So many times make a curve, which has no use for the last digits. */
#define MANY_TIMES 40
#define TOLERATED_SHARE 1e-6

static gboolean find_parts(const gint32 *tokens, double *values, gconstpointer observable, GError **error) {
  return pn_observable_get_parts(observable, tokens, values, error);
}

gboolean pn_fluid_term_solve(PnStudy *study, const PnObservable *observable, const double *times,
                             guint n_times, double *values, PnJob *job, GError **error) {
  guint n_places;
  const guint32 *places = pn_observable_get_fluid_places(observable, &n_places);
  if (n_places != 1)
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("The joint distribution of several fluid levels cannot be solved. Simulate instead."));
  PnDistinction parts = {pn_program_get_n_parts(pn_observable_get_program(observable)), find_parts,
                         observable};
  g_autoptr(PnPartition) partition = pn_fluid_lump(study, places[0], &parts, job, error);
  g_autoptr(PnFluidChain) chain =
      partition ? pn_fluid_chain_new(study, places[0], partition, job, error) : NULL;
  if (chain == NULL)
    return FALSE;
  pn_fluid_note_transfers(pn_space_get_net(chain->space), places[0], job);

  g_autofree double *unseen = g_new(double, n_times);
  double most_error = 0, scale = 0;
  for (guint k = 0; k < n_times; k++) {
    g_auto(PnFluidSolution) solution = {0};
    PnFluidMoment moment = {times[k], n_times > MANY_TIMES ? PN_FLUID_DRAWING_TOLERANCE : PN_FLUID_TOLERANCE};
    PnFluidMean mean;
    if (!pn_fluid_solve(&solution, study, chain, moment, job, error) ||
        !pn_fluid_find_mean(&solution, observable, &mean, job, error))
      return FALSE;
    values[k] = mean.value;
    if (solution.level->method == PN_LEVEL_INVERSION || solution.level->error > PN_FLUID_TOLERANCE)
      most_error = fmax(most_error, mean.error);
    unseen[k] = mean.unseen;
    scale = fmax(scale, fabs(mean.value));
  }
  for (guint k = 0; k < n_times; k++)
    if (unseen[k] > TOLERATED_SHARE * (n_times > MANY_TIMES ? scale : fabs(values[k])))
      most_error = fmax(most_error, unseen[k]);
  /* The line on the method gives only the chain's error. */
  g_autofree char *size = pn_double_to_text(pn_round_error(most_error), 1);
  if (most_error > 0)
    pn_job_note(job, _("In the measure “%s”, a term that reads the level of “%s” may be off by about %s."),
                pn_observable_get_measure(observable), chain->model.place, size);
  return TRUE;
}
