/* From a request to the plan of an experiment. */
#include "analysis/simulation/pn-experiment.h"

#include "base/pn-error.h"
#include "base/pn-order.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <math.h>

#define PLOTTED_TIMES 20
#define LAST_TICK 1e15
#define BYTES_A_SUM 100

static gboolean check_time(const PnSimulationRequest *request, PnTiming timing, double time, GError **error) {
  if (!(time >= 0 && time <= request->until))
    return pn_fail(error, PN_ERROR_INPUT, _("Times must lie between 0 and the end of a run."));
  if (timing != PN_TIMING_CONTINUOUS && (time != floor(time) || time > LAST_TICK))
    return pn_fail(error, PN_ERROR_INPUT, _("In discrete time, times are whole numbers of ticks."));
  return TRUE;
}

static gboolean check_request(const PnSimulationRequest *request, PnTiming timing, GError **error) {
  if (request->steady && !(request->warmup < request->until))
    return pn_fail(error, PN_ERROR_INPUT, _("The warm-up must be shorter than the run."));
  if (request->n_times > PN_MAX_SIMULATION_TIMES)
    return pn_fail(error, PN_ERROR_INPUT, _("A simulation takes at most %d times."), PN_MAX_SIMULATION_TIMES);
  for (guint i = 0; i < request->n_times; i++)
    if (!check_time(request, timing, request->times[i], error))
      return FALSE;
  return check_time(request, timing, request->until, error) &&
         check_time(request, timing, request->warmup, error);
}

static double choose_warmup(const PnSimulationRequest *request, PnTiming timing) {
  if (!request->steady)
    return 0;
  if (!isnan(request->warmup))
    return request->warmup;
  return timing == PN_TIMING_CONTINUOUS ? request->until / 10 : floor(request->until / 10);
}

static void add_default(PnExperiment *self, PnNet *net, const char *before, const char *name,
                        const char *after, const char *id) {
  g_autofree char *quoted = pn_name_quote(name);
  g_autofree char *text = g_strconcat(before, quoted, after, NULL);
  pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, text), PN_FIELD_VALUE, text);
  g_ptr_array_add(self->nodes, (gpointer)id);
}

static PnStudy *add_default_measures(PnExperiment *self, const PnCompiled *compiled, PnJob *job) {
  PnNet *net = pn_net_copy(pn_study_get_net(self->study));
  self->nodes = g_ptr_array_new();
  for (guint q = 0; q < MIN(compiled->n_fluid_places, PN_MAX_DEFAULT_MEASURES); q++)
    add_default(self, net, "E(level(", compiled->fluid_places[q].name, "))", compiled->fluid_places[q].id);
  for (guint p = 0; p < MIN(compiled->n_places, PN_MAX_DEFAULT_MEASURES); p++)
    add_default(self, net, "E(#", compiled->places[p].name, ")", compiled->places[p].id);
  for (guint t = 0; t < MIN(compiled->n_transitions, PN_MAX_DEFAULT_MEASURES); t++)
    add_default(self, net, "throughput(", compiled->transitions[t].name, ")", compiled->transitions[t].id);
  if (self->nodes->len < compiled->n_fluid_places + compiled->n_places + compiled->n_transitions)
    pn_job_note(job, _("Only the first %d nodes of each kind are estimated. Add measures to choose others."),
                PN_MAX_DEFAULT_MEASURES);
  return pn_study_new(net);
}

static void choose_times(PnExperiment *self, PnTiming timing) {
  const PnSimulationRequest *request = &self->request;
  g_array_append_vals(self->times, request->times, request->n_times);
  g_array_sort(self->times, pn_compare_doubles);
  self->request.times = (const double *)(void *)self->times->data;
  self->n_followed = request->n_times > 0 ? self->measures->len : 0;
  if (request->n_times > 0 || !request->plots)
    return;
  self->n_followed = MIN(self->measures->len, PN_MAX_PLOTTED_MEASURES);
  for (int k = 0; k <= PLOTTED_TIMES; k++) {
    double time = timing == PN_TIMING_CONTINUOUS ? request->until / PLOTTED_TIMES * k
                                                 : ceil(request->until / PLOTTED_TIMES) * k;
    time = k == PLOTTED_TIMES ? request->until : fmin(time, request->until);
    g_array_append_val(self->times, time);
    if (time == request->until)
      break;
  }
}

static void make_plan(PnExperiment *self, const PnCompiled *net) {
  const PnSimulationRequest *request = &self->request;
  self->first_terms = g_new0(guint, self->measures->len + 1);
  self->offsets = g_new0(gsize, self->measures->len + 1);
  for (guint m = 0; m < self->measures->len; m++) {
    guint n = pn_measure_get_n_terms(self->measures->pdata[m]);
    for (guint i = 0; i < n; i++)
      g_ptr_array_add(self->terms, (gpointer)pn_measure_get_term(self->measures->pdata[m], i));
    self->offsets[m + 1] = self->offsets[m] + pn_moments_get_size(n);
    self->first_terms[m + 1] = self->terms->len;
  }
  self->plan = (PnReplicationPlan){
      .net = net,
      .n_terms = self->terms->len,
      .seed = request->seed,
      .until = request->until,
      .warmup = request->warmup,
      .steady = request->steady,
      .times = (const double *)(void *)self->times->data,
      .n_times = self->times->len,
      .gaps = request->n_times == 0, /* the times are then only those of a plot */
      .n_followed = self->first_terms[self->n_followed],
      .n_histograms = request->plots ? MIN(net->n_fluid_places, PN_MAX_PLOTTED_LEVELS) : 0,
      .tops = self->tops,
  };
}

PnExperiment *pn_experiment_new(PnStudy *study, const PnSimulationRequest *request, PnJob *job,
                                GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (!net)
    return NULL;
  PnSimulationRequest settled = *request;
  settled.warmup = choose_warmup(request, net->timing);
  if (!check_request(&settled, net->timing, error))
    return NULL;
  g_autoptr(PnExperiment) self = g_new0(PnExperiment, 1);
  self->study = pn_study_ref(study);
  self->request = settled;
  self->required = request->required ? g_strdupv((GStrv)request->required) : g_new0(char *, 1);
  self->request.required = (const char *const *)self->required;
  self->terms = g_ptr_array_new();
  self->times = g_array_new(FALSE, FALSE, sizeof(double));
  self->measured = pn_net_count(pn_study_get_net(study), PN_KIND_MEASURE) > 0
                       ? pn_study_ref(study)
                       : add_default_measures(self, net, job);
  self->measures = pn_measure_list(pn_study_get_net(self->measured), net, error);
  if (!self->measures)
    return NULL;
  choose_times(self, net->timing);
  make_plan(self, net);
  self->plan.meters = self->meters = pn_term_list_meters(self->terms, self->plan.steady, error);
  self->ranges = self->meters ? pn_term_ranges_find(net, self->terms, job, error) : NULL;
  if (!self->ranges)
    return NULL;
  gsize n_sums = pn_experiment_count_sums(self);
  if (!pn_job_reserve(job, (double)n_sums * BYTES_A_SUM * (pn_job_get_threads(job) + 1), _("the estimates"),
                      error))
    return NULL;
  pn_totals_init(&self->totals, self);
  return g_steal_pointer(&self);
}

void pn_experiment_free(PnExperiment *experiment) {
  if (!experiment)
    return;
  pn_totals_clear(&experiment->totals);
  g_free(experiment->meters);
  g_free(experiment->ranges);
  g_free(experiment->first_terms);
  g_free(experiment->offsets);
  g_strfreev(experiment->required);
  g_array_unref(experiment->times);
  g_ptr_array_unref(experiment->terms);
  g_clear_pointer(&experiment->measures, g_ptr_array_unref);
  g_clear_pointer(&experiment->nodes, g_ptr_array_unref);
  pn_study_unref(experiment->measured);
  pn_study_unref(experiment->study);
  g_free(experiment);
}
