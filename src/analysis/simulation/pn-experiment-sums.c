/* The sums over an experiment's runs, and the estimates that they give. */
#include "analysis/simulation/pn-experiment.h"

#include <math.h>

/* The sums are: a set of blocks for the values, one for the trends, one for each time, the levels, and their
 * bins. */
static gsize locate_time(const PnExperiment *self, guint time) {
  return 2 * self->offsets[self->measures->len] + time * self->offsets[self->n_followed];
}

static gsize locate_level(const PnExperiment *self, guint place, guint point) {
  return locate_time(self, self->times->len) + (place * PN_LEVEL_POINTS + point) * pn_moments_get_size(1);
}

static gsize locate_bin(const PnExperiment *self, guint place, guint bin) {
  return locate_level(self, self->plan.n_histograms, 0) + place * PN_HISTOGRAM_BINS + bin;
}

gsize pn_experiment_count_sums(const PnExperiment *experiment) {
  return locate_bin(experiment, experiment->plan.n_histograms, 0);
}

void pn_totals_init(PnTotals *totals, const PnExperiment *experiment) {
  gsize n_sums = pn_experiment_count_sums(experiment);
  guint n_peaks = experiment->plan.net->n_transitions + 1;
  *totals = (PnTotals){.fired = g_new0(double, n_peaks),
                       .extremes = g_new0(double, experiment->plan.n_terms + 1),
                       .n_sums = n_sums,
                       .sums = g_new(PnExactSum, n_sums + 1),
                       .n_peaks = n_peaks,
                       .peaks = g_new0(double, n_peaks)};
  for (gsize i = 0; i < n_sums; i++)
    pn_exact_sum_init(&totals->sums[i]);
}

void pn_totals_clear(PnTotals *totals) {
  for (gsize i = 0; i < totals->n_sums; i++)
    pn_exact_sum_clear(&totals->sums[i]);
  g_free(totals->sums);
  g_free(totals->fired);
  g_free(totals->extremes);
  g_free(totals->peaks);
}

void pn_raise_maxima(double *maxima, const double *values, guint n) {
  for (guint i = 0; i < n; i++)
    if (values[i] > maxima[i])
      maxima[i] = MIN(values[i], G_MAXDOUBLE);
}

static void add_set(const PnExperiment *self, PnExactSum *set, guint n_measures, const double *values,
                    mpz_ptr scratch) {
  for (guint m = 0; m < n_measures; m++) {
    guint n = pn_measure_get_n_terms(self->measures->pdata[m]);
    pn_moments_add(set + self->offsets[m], values, n, scratch);
    values += n;
  }
}

static void add_level(const PnExperiment *self, PnExactSum *sums, guint place, const PnHistogram *histogram,
                      mpz_ptr scratch) {
  /* Times are only added, so that a brief one keeps its digits. */
  double shares[PN_LEVEL_POINTS] = {histogram->empty};
  for (guint bin = 0; bin < PN_HISTOGRAM_BINS; bin++) {
    shares[bin + 1] = shares[bin] + histogram->bins[bin];
    if (histogram->bins[bin] > 0)
      pn_exact_sum_add_product(sums + locate_bin(self, place, bin),
                               &(double){histogram->bins[bin] / histogram->total}, 1, scratch);
  }
  double total = shares[PN_HISTOGRAM_BINS] + histogram->full + histogram->above;
  shares[PN_HISTOGRAM_BINS] += histogram->top < histogram->capacity ? 0 : histogram->full;
  shares[PN_LEVEL_POINTS - 1] = histogram->full;
  for (guint point = 0; point < PN_LEVEL_POINTS; point++)
    pn_moments_add(sums + locate_level(self, place, point), &(double){shares[point] / total}, 1, scratch);
}

void pn_totals_add(PnTotals *totals, const PnExperiment *experiment, const PnReplicationOutcome *outcome,
                   mpz_ptr scratch) {
  guint n_measures = experiment->measures->len;
  totals->runs++;
  pn_raise_maxima(totals->extremes, outcome->extremes, experiment->plan.n_terms);
  add_set(experiment, totals->sums, n_measures, outcome->values, scratch);
  if (experiment->request.steady)
    add_set(experiment, totals->sums + experiment->offsets[n_measures], n_measures, outcome->trends, scratch);
  for (guint k = 0; k < experiment->times->len; k++)
    add_set(experiment, totals->sums + locate_time(experiment, k), experiment->n_followed,
            outcome->course + (gsize)k * experiment->plan.n_followed, scratch);
  for (guint q = 0; q < experiment->plan.n_histograms; q++)
    add_level(experiment, totals->sums, q, &outcome->histograms[q], scratch);
}

/* At a time, a firing counts as much as its rate. The markings of the highest rates are the briefest, so a
 * run is seldom caught in one, however much of the count they make. But the runs have passed through them. */
static double get_peak(const PnExperiment *self, const PnMeter *meter) {
  const PnCompiled *net = self->plan.net;
  if (net->timing != PN_TIMING_CONTINUOUS)
    return 1;
  const double *peaks = self->totals.peaks;
  double total = peaks[net->n_transitions], own = 0;
  gboolean timed = meter->counted && !meter->once_a_step;
  for (guint32 t = 0; meter->counted && t < net->n_transitions; t++) {
    if (!meter->counted[t])
      continue;
    if (net->transitions[t].priority > 0) {
      timed = FALSE;
    } else {
      own += peaks[t];
      total = fmax(total, peaks[t]);
    }
  }
  return timed && own > 0 ? fmin(own, total) : total > 0 ? total : 1;
}

/* A run averages over `length`, or with 0 looks at one moment. */
static PnTermScale get_scale(const PnExperiment *self, guint index, double length) {
  const PnTerm *term = self->terms->pdata[index];
  PnTermScale scale = {pn_term_is_probability(term), self->ranges[index].least, self->ranges[index].most, 1};
  if (pn_meter_counts(&term->meter)) {
    scale.peak = length > 0 ? 0 : get_peak(self, &term->meter);
    scale.unit = length > 0 ? 1 / length : scale.peak;
  }
  return scale;
}

static PnEstimate estimate(const PnExperiment *self, gsize set, guint index, double length) {
  const PnMeasure *measure = self->measures->pdata[index];
  g_autofree PnTermScale *scales = g_new(PnTermScale, pn_measure_get_n_terms(measure));
  for (guint i = 0; i < pn_measure_get_n_terms(measure); i++)
    scales[i] = get_scale(self, self->first_terms[index] + i, length);
  return pn_estimate_find(measure, self->totals.sums + set + self->offsets[index], self->totals.runs, scales,
                          self->request.confidence);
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
  return pn_interval_find(&moments, (PnTermScale){TRUE, 0, 1, 1}, experiment->request.confidence);
}

double pn_experiment_estimate_bin(const PnExperiment *experiment, guint place, guint bin) {
  return pn_exact_sum_get_double(&experiment->totals.sums[locate_bin(experiment, place, bin)]) /
         (double)experiment->totals.runs;
}

gboolean pn_experiment_rests_on_few(const PnExperiment *experiment, guint measure) {
  const PnSimulationRequest *request = &experiment->request;
  guint first = experiment->first_terms[measure];
  for (guint i = first; i < experiment->first_terms[measure + 1]; i++) {
    PnMoments moments;
    pn_moments_read(experiment->totals.sums + experiment->offsets[measure], i - first,
                    experiment->totals.runs, &moments);
    PnTermScale scale = get_scale(experiment, i, request->steady ? request->until - request->warmup : 0);
    /* The interval of a count holds however few it counts, as their size is known. */
    const PnMeter *meter = &experiment->plan.meters[i];
    gboolean counts = meter->rate ? !request->steady : pn_meter_counts(meter);
    if (pn_moments_rest_on_few(&moments, scale.is_share) && !(counts && fabs(moments.skew) <= 2 * scale.unit))
      return TRUE;
  }
  return FALSE;
}

/* A strict level keeps false alarms rare among hundreds of measures, and a difference of under a hundredth of
 * the value is let pass. */
gboolean pn_experiment_is_drifting(const PnExperiment *experiment, guint measure) {
  const PnExactSum *values = experiment->totals.sums + experiment->offsets[measure];
  for (guint i = 0; i < pn_measure_get_n_terms(experiment->measures->pdata[measure]); i++) {
    PnMoments value, trend;
    pn_moments_read(values, i, experiment->totals.runs, &value);
    pn_moments_read(values + experiment->offsets[experiment->measures->len], i, experiment->totals.runs,
                    &trend);
    PnInterval change = pn_interval_find(&trend, (PnTermScale){FALSE, -INFINITY, INFINITY}, 0.9999);
    if ((change.low > 0 || change.high < 0) && fabs(change.mean) > 0.01 * fabs(value.mean))
      return TRUE;
  }
  return FALSE;
}
