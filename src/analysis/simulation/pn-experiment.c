#include "analysis/simulation/pn-experiment.h"

#include "base/pn-error.h"
#include "model/pn-name.h"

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
  if (!isfinite(request->until) || request->until < 0)
    return pn_fail(error, PN_ERROR_INPUT, _("The length of a run must be a finite number, 0 or more."));
  if (request->steady && !(request->warmup < request->until))
    return pn_fail(error, PN_ERROR_INPUT, _("The warm-up must be shorter than the run."));
  if (request->runs < 1 || request->runs > PN_MAX_RUNS)
    return pn_fail(error, PN_ERROR_INPUT, _("The number of runs must be from 1 to %d."), PN_MAX_RUNS);
  if (!(request->confidence >= 0.5 && request->confidence <= 0.999999))
    return pn_fail(error, PN_ERROR_INPUT, _("The confidence must be from 0.5 to 0.999999."));
  if (request->n_times > PN_MAX_SIMULATION_TIMES)
    return pn_fail(error, PN_ERROR_INPUT, _("A simulation takes at most %d times."), PN_MAX_SIMULATION_TIMES);
  if (request->shard > request->n_shards || (request->shard == 0 && request->n_shards > 0))
    return pn_fail(error, PN_ERROR_INPUT, _("There is no shard %u of %u."), request->shard,
                   request->n_shards);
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
  return pn_study_new(net, pn_study_get_revision(self->study));
}

static int compare_times(gconstpointer a, gconstpointer b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void choose_times(PnExperiment *self, PnTiming timing) {
  const PnSimulationRequest *request = &self->request;
  g_array_append_vals(self->times, request->times, request->n_times);
  g_array_sort(self->times, compare_times);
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
  guint n_followed = 0;
  self->offsets = g_new0(gsize, self->measures->len + 1);
  for (guint m = 0; m < self->measures->len; m++) {
    guint n = pn_measure_get_n_terms(self->measures->pdata[m]);
    for (guint i = 0; i < n; i++)
      g_ptr_array_add(self->terms, (gpointer)pn_measure_get_term(self->measures->pdata[m], i));
    self->offsets[m + 1] = self->offsets[m] + pn_moments_get_size(n);
    n_followed += m < self->n_followed ? n : 0;
  }
  self->plan = (PnPlan){
      .net = net,
      .terms = (const PnTerm *const *)self->terms->pdata,
      .n_terms = self->terms->len,
      .seed = request->seed,
      .until = request->until,
      .warmup = request->warmup,
      .steady = request->steady,
      .times = (const double *)(void *)self->times->data,
      .n_times = self->times->len,
      .gaps = request->n_times == 0, /* the times are then only those of a plot */
      .n_followed = n_followed,
      .n_histograms = request->plots ? MIN(net->n_fluid_places, PN_MAX_PLOTTED_LEVELS) : 0,
      .tops = self->tops,
  };
}

/* The sums are: a set of blocks for the values, one for the trends, one for each time, the levels, and last
 * the total rate. */
static gsize locate_time(const PnExperiment *self, guint time) {
  return 2 * self->offsets[self->measures->len] + time * self->offsets[self->n_followed];
}

static gsize locate_level(const PnExperiment *self, guint place, guint point) {
  return locate_time(self, self->times->len) + (place * PN_LEVEL_POINTS + point) * pn_moments_get_size(1);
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
  gsize n_sums = locate_level(self, self->plan.n_histograms, 0) + 1;
  if (!pn_job_reserve(job, (double)n_sums * BYTES_A_SUM * (pn_job_get_threads(job) + 1), _("the estimates"),
                      error))
    return NULL;
  pn_totals_init(&self->totals, n_sums);
  return g_steal_pointer(&self);
}

void pn_experiment_free(PnExperiment *experiment) {
  if (!experiment)
    return;
  pn_totals_clear(&experiment->totals);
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

void pn_totals_init(PnTotals *totals, gsize n_sums) {
  *totals = (PnTotals){0, 0, n_sums, g_new(PnSum, n_sums + 1)};
  for (gsize i = 0; i < n_sums; i++)
    pn_sum_init(&totals->sums[i]);
}

void pn_totals_clear(PnTotals *totals) {
  for (gsize i = 0; i < totals->n_sums; i++)
    pn_sum_clear(&totals->sums[i]);
  g_free(totals->sums);
}

static void add_set(const PnExperiment *self, PnSum *set, guint n_measures, const double *values,
                    mpz_ptr scratch) {
  for (guint m = 0; m < n_measures; m++) {
    guint n = pn_measure_get_n_terms(self->measures->pdata[m]);
    pn_moments_add(set + self->offsets[m], values, n, scratch);
    values += n;
  }
}

static void add_level(const PnExperiment *self, PnSum *sums, guint place, const PnHistogram *histogram,
                      mpz_ptr scratch) {
  double above = histogram->above + (histogram->top < histogram->capacity ? histogram->full : 0);
  double shares[PN_LEVEL_POINTS] = {histogram->empty / histogram->total};
  for (guint edge = PN_HISTOGRAM_BINS; edge > 0; edge--) {
    shares[edge] = fmax(1 - above / histogram->total, 0);
    above = edge == PN_HISTOGRAM_BINS ? histogram->above + histogram->full : above;
    above += histogram->bins[edge - 1];
  }
  shares[PN_LEVEL_POINTS - 1] = histogram->full / histogram->total;
  for (guint point = 0; point < PN_LEVEL_POINTS; point++)
    pn_moments_add(sums + locate_level(self, place, point), &shares[point], 1, scratch);
}

void pn_totals_add(PnTotals *totals, const PnExperiment *experiment, const PnOutcome *outcome,
                   mpz_ptr scratch) {
  guint n_measures = experiment->measures->len;
  totals->runs++;
  totals->firings += outcome->firings;
  pn_sum_add_product(&totals->sums[totals->n_sums - 1], &outcome->rate, 1, scratch);
  add_set(experiment, totals->sums, n_measures, outcome->values, scratch);
  if (experiment->request.steady)
    add_set(experiment, totals->sums + experiment->offsets[n_measures], n_measures, outcome->trends, scratch);
  for (guint k = 0; k < experiment->times->len; k++)
    add_set(experiment, totals->sums + locate_time(experiment, k), experiment->n_followed,
            outcome->course + (gsize)k * experiment->plan.n_followed, scratch);
  for (guint q = 0; q < experiment->plan.n_histograms; q++)
    add_level(experiment, totals->sums, q, &outcome->histograms[q], scratch);
}

/* A run averages over `length`, or with 0 looks at one firing that stands for the total rate. */
static double get_count_unit(const PnExperiment *self, double length) {
  if (length > 0)
    return 1 / length;
  double rate = pn_sum_get_double(&self->totals.sums[self->totals.n_sums - 1]) / (double)self->totals.runs;
  return rate > 0 ? rate : 1;
}

static PnEstimate estimate(const PnExperiment *self, gsize set, guint measure, double length) {
  return pn_estimate_find(self->measures->pdata[measure], self->totals.sums + set + self->offsets[measure],
                          self->totals.runs, get_count_unit(self, length), self->request.confidence);
}

PnEstimate pn_experiment_estimate(const PnExperiment *experiment, guint measure) {
  const PnSimulationRequest *request = &experiment->request;
  return estimate(experiment, 0, measure, request->steady ? request->until - request->warmup : 0);
}

PnEstimate pn_experiment_estimate_at(const PnExperiment *experiment, guint measure, guint time) {
  return estimate(experiment, locate_time(experiment, time), measure, 0);
}

PnInterval pn_experiment_estimate_level(const PnExperiment *experiment, guint place, guint point) {
  PnMoments moments;
  pn_moments_read(experiment->totals.sums + locate_level(experiment, place, point), 0,
                  experiment->totals.runs, &moments);
  return pn_interval_find(&moments, (PnScale){TRUE, TRUE, 1}, experiment->request.confidence);
}

/* A strict level keeps false alarms rare among hundreds of measures, and a difference of under a hundredth of
 * the value is let pass. */
gboolean pn_experiment_is_drifting(const PnExperiment *experiment, guint measure) {
  const PnSum *values = experiment->totals.sums + experiment->offsets[measure];
  for (guint i = 0; i < pn_measure_get_n_terms(experiment->measures->pdata[measure]); i++) {
    PnMoments value, trend;
    pn_moments_read(values, i, experiment->totals.runs, &value);
    pn_moments_read(values + experiment->offsets[experiment->measures->len], i, experiment->totals.runs,
                    &trend);
    PnInterval change = pn_interval_find(&trend, (PnScale){FALSE, FALSE, 0}, 0.9999);
    if ((change.low > 0 || change.high < 0) && fabs(change.mean) > 0.01 * fabs(value.mean))
      return TRUE;
  }
  return FALSE;
}
