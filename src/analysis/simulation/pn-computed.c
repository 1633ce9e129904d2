#include "analysis/simulation/pn-computed.h"

#include "analysis/measures/pn-measuring.h"

#include <glib/gi18n.h>
#include <math.h>

#define CURVE_STEPS 80

static void choose_times(PnComputed *self, const PnExperiment *experiment) {
  const PnSimulationRequest *request = &experiment->request;
  gboolean discrete = experiment->plan.net->timing != PN_TIMING_CONTINUOUS;
  guint steps = request->steady || !request->plots ? 1
                : discrete                         ? MIN(request->until, CURVE_STEPS)
                                                   : CURVE_STEPS;
  self->n_times = steps + 1;
  self->times = g_new(double, self->n_times);
  for (guint k = 0; k < steps; k++)
    self->times[k] = discrete ? round(request->until / steps * k) : request->until / steps * k;
  self->times[steps] = request->until;
}

static gboolean solve_measures(PnComputed *self, const PnExperiment *experiment, PnJob *job, GError **error) {
  gboolean steady = experiment->request.steady;
  g_autoptr(PnMeasuring) measuring = pn_measuring_new(experiment->measured, &(PnChainOptions){0},
                                                      steady ? NULL : self->times, self->n_times, job, error);
  if (!measuring || !pn_measuring_run(measuring, &(PnAccuracy){0}, job, error))
    return FALSE;
  for (guint m = 0; m < experiment->measures->len; m++)
    for (guint k = 0; k < self->n_times; k++)
      self->values[m] = self->curves[m * self->n_times + k] =
          pn_measuring_get_value(measuring, m, steady ? 0 : k).number;
  return TRUE;
}

static double *new_gaps(gsize n) {
  double *values = g_new(double, n + 1);
  for (gsize i = 0; i < n; i++)
    values[i] = NAN;
  return values;
}

static void note_failure(PnJob *job, GError **cause) {
  if (*cause)
    pn_job_note(job, _("There is nothing computed to compare with. %s"), (*cause)->message);
  g_clear_error(cause);
}

PnComputed *pn_computed_new(const PnExperiment *experiment, PnJob *job, GError **error) {
  g_autoptr(PnComputed) self = g_new0(PnComputed, 1);
  choose_times(self, experiment);
  self->values = new_gaps(experiment->measures->len);
  self->curves = new_gaps((gsize)experiment->measures->len * self->n_times);
  if (!pn_job_progress(job, -1, error, "%s", _("Solving for comparison")))
    return NULL;

  g_autoptr(PnJob) brief = pn_job_new(pn_job_get_cancellable(job));
  pn_job_set_max_states(brief, MIN(pn_job_get_max_states(job), PN_MAX_COMPARED_STATES));
  pn_job_set_max_memory(brief, pn_job_get_max_memory(job));
  pn_job_set_threads(brief, pn_job_get_threads(job));
  GError *cause = NULL;
  gboolean solved = solve_measures(self, experiment, brief, &cause);
  note_failure(job, &cause);
  double time = experiment->request.steady ? INFINITY : experiment->request.until;
  for (guint q = 0; solved && q < experiment->plan.n_histograms; q++) {
    self->levels[q] = pn_fluid_curve_new(experiment->measured, q, time, experiment->tops[q], brief, &cause);
    note_failure(job, &cause);
  }
  return pn_job_check(job, error) ? g_steal_pointer(&self) : NULL;
}

void pn_computed_free(PnComputed *computed) {
  if (!computed)
    return;
  for (guint q = 0; q < PN_MAX_PLOTTED_LEVELS; q++)
    g_clear_pointer(&computed->levels[q], pn_fluid_curve_free);
  g_free(computed->values);
  g_free(computed->times);
  g_free(computed->curves);
  g_free(computed);
}
