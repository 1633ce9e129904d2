/* A simulation, whole or in shards. */
#include "analysis/simulation/pn-simulation.h"

#include "analysis/net-chain/pn-chain-options.h"
#include "analysis/simulation/pn-experiment.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

#define MEMBER "simulation_part"

/* Raised whenever a seed gives other runs or the sums mean something else. Every version is read. */
#define VERSION 3

/* The version, until, warm-up, steady, runs, seed, confidence, plots, compare, required, times and tops. */
#define REQUEST_TYPE "(uddbttdbbasadad)"
#define REQUEST_FORMAT "(uddbttdbb^as@ad@ad)"

static GVariant *pack_doubles(const double *values, guint n) {
  return g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, values, n, sizeof(double));
}

static char *write_request(const PnExperiment *self) {
  const PnSimulationRequest *r = &self->request;
  g_autoptr(GVariant) packed = g_variant_ref_sink(
      g_variant_new(REQUEST_FORMAT, VERSION, r->until, r->warmup, r->steady, r->runs, r->seed, r->confidence,
                    r->plots, r->compare, r->required, pack_doubles(r->times, r->n_times),
                    pack_doubles(self->tops, PN_MAX_PLOTTED_LEVELS)));
  return g_variant_print(packed, FALSE);
}

static void write_doubles(GString *payload, const double *values, guint n) {
  for (guint i = 0; i < n; i++) {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(payload, " %s", g_ascii_dtostr(text, sizeof text, values[i]));
  }
}

/* The payload is the number of firings, the sums, the peaks, the firings by transition and the extremes.
 * Before version 3 it lacks the last two, and the sums of the bins. */
static void write_part(const PnExperiment *experiment, PnResult *result) {
  g_autofree char *request = write_request(experiment);
  g_autoptr(GString) payload = g_string_new(NULL);
  g_string_printf(payload, "%" G_GUINT64_FORMAT, experiment->totals.firings);
  for (gsize i = 0; i < experiment->totals.n_sums; i++) {
    g_autofree char *text = pn_exact_sum_to_text(&experiment->totals.sums[i]);
    g_string_append_printf(payload, " %s", text);
  }
  write_doubles(payload, experiment->totals.peaks, experiment->totals.n_peaks);
  write_doubles(payload, experiment->totals.fired, experiment->plan.net->n_transitions);
  write_doubles(payload, experiment->totals.extremes, experiment->plan.n_terms);
  pn_shard_write(result, MEMBER, request, experiment->request.shard, experiment->request.n_shards,
                 payload->str);
}

PnResult *pn_simulation_run(PnStudy *study, const PnSimulationRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnExperiment) experiment = pn_experiment_new(study, request, job, error);
  if (!experiment || !pn_experiment_run(experiment, job, error))
    return NULL;
  PnResult *result = pn_experiment_report(experiment, job, error);
  if (result && request->n_shards > 0)
    write_part(experiment, result);
  return result;
}

/* The simulation borrows from the request. */
static gboolean read_request(const PnRequest *request, PnSimulationRequest *simulation, GError **error) {
  PnValues times = pn_request_get_numbers(request, "at");
  gboolean steady = pn_request_get_flag(request, "steady"), exact = pn_request_get_flag(request, "exact");
  guint64 runs = pn_request_get_whole(request, "runs");
  *simulation = (PnSimulationRequest){
      .until = pn_request_get_number(request, "until"),
      .warmup = pn_request_get_number(request, "warmup"),
      .steady = steady,
      .runs = runs > 0 ? runs
              : steady ? PN_USUAL_LONG_RUNS
                       : PN_USUAL_RUNS,
      .seed = pn_request_get_whole(request, "seed"),
      .times = times.items,
      .n_times = times.n,
      .confidence = pn_request_get_number(request, "confidence"),
      .plots = pn_request_wants(request, PN_WANT_PLOTS) || pn_request_get_flag(request, "keep-plots"),
      .compare = pn_request_get_flag(request, "compare"),
      .required = pn_request_get_texts(request, "required"),
  };
  for (guint i = 0; i < times.n && pn_request_get_text(request, "until") == NULL; i++)
    simulation->until = fmax(simulation->until, times.items[i]);
  if (isnan(simulation->until))
    return pn_fail(error, PN_ERROR_INPUT, _("Give the length of a run with %s."),
                   pn_request_name_option(request, "until"));
  if (!isnan(simulation->warmup) && !steady)
    return pn_fail(error, PN_ERROR_INPUT, _("--warmup needs --steady."));
  if (exact || pn_request_get_whole(request, "chain") != PN_CHAIN_TIME)
    return pn_fail(error, PN_ERROR_INPUT, _("%s does not apply to simulation."),
                   exact ? "--exact" : "--chain");
  return pn_shard_parse(pn_request_get_text(request, "shard"), &simulation->shard, &simulation->n_shards,
                        error);
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  PnSimulationRequest simulation;
  return read_request(request, &simulation, error) ? pn_simulation_run(study, &simulation, job, error) : NULL;
}

/* Its version, or 0 if it is unsound. */
static guint unpack_request(const char *text, PnRequest *request, double tops[PN_MAX_PLOTTED_LEVELS]) {
  g_autoptr(GVariant) packed = g_variant_parse(G_VARIANT_TYPE(REQUEST_TYPE), text, NULL, NULL, NULL);
  if (!packed)
    return 0;
  g_autoptr(GVariant) times = NULL, levels = NULL;
  g_auto(GStrv) required = NULL;
  PnSimulationRequest r;
  guint version;
  g_variant_get(packed, REQUEST_FORMAT, &version, &r.until, &r.warmup, &r.steady, &r.runs, &r.seed,
                &r.confidence, &r.plots, &r.compare, &required, &times, &levels);
  g_autofree char *runs = g_strdup_printf("%" G_GUINT64_FORMAT, r.runs),
                  *seed = g_strdup_printf("%" G_GUINT64_FORMAT, r.seed);
  gsize n;
  r.times = g_variant_get_fixed_array(times, &n, sizeof(double));
  if (version > VERSION || g_variant_n_children(levels) != PN_MAX_PLOTTED_LEVELS ||
      !pn_request_set_numbers(request, "until", &r.until, 1, NULL) ||
      !pn_request_set_numbers(request, "warmup", &r.warmup, r.steady ? 1 : 0, NULL) ||
      !pn_request_set_numbers(request, "confidence", &r.confidence, 1, NULL) ||
      !pn_request_set_numbers(request, "at", r.times, n, NULL) ||
      !pn_request_set(request, "runs", runs, NULL, NULL) ||
      !pn_request_set(request, "seed", seed, NULL, NULL))
    return 0;
  pn_request_set_flag(request, "steady", r.steady);
  pn_request_set_flag(request, "keep-plots", r.plots);
  pn_request_set_flag(request, "compare", r.compare);
  pn_request_set_all(request, "required", (const char *const *)required, NULL, NULL);
  memcpy(tops, g_variant_get_fixed_array(levels, &n, sizeof(double)), PN_MAX_PLOTTED_LEVELS * sizeof *tops);
  return version;
}

static gboolean add_doubles(PnExperiment *self, GStrv words) {
  PnTotals *totals = &self->totals;
  guint n_transitions = self->plan.net->n_transitions;
  guint n = totals->n_peaks + (totals->fired ? n_transitions + self->plan.n_terms : 0);
  if (g_strv_length(words) != n)
    return FALSE;
  g_autofree double *values = g_new0(double, n);
  for (guint i = 0; i < n; i++) {
    char *end;
    values[i] = g_ascii_strtod(words[i], &end);
    if (*end != '\0' || !isfinite(values[i]))
      return FALSE;
  }
  pn_raise_maxima(totals->peaks, values, totals->n_peaks);
  if (!totals->fired)
    return TRUE;
  for (guint t = 0; t < n_transitions; t++)
    totals->fired[t] += values[totals->n_peaks + t];
  pn_raise_maxima(totals->extremes, values + totals->n_peaks + n_transitions, self->plan.n_terms);
  return TRUE;
}

/* Version 1 has no peaks, but the sum of the total rates at the end of its runs. Their mean stands in. */
static gboolean add_mean_rate(PnExperiment *self, GStrv words, mpz_ptr scratch) {
  PnExactSum sum;
  pn_exact_sum_init(&sum);
  gboolean sound = g_strv_length(words) == 1 && pn_exact_sum_add_text(&sum, words[0], scratch);
  self->totals.peaks[self->totals.n_peaks - 1] += pn_exact_sum_get_double(&sum) / (double)self->request.runs;
  pn_exact_sum_clear(&sum);
  return sound;
}

static gboolean add_payload(PnExperiment *self, guint version, const char *payload) {
  PnTotals *totals = &self->totals;
  guint64 firings = 0;
  gsize n_sums = totals->n_sums - (version < 3 ? self->plan.n_histograms * PN_HISTOGRAM_BINS : 0);
  g_auto(GStrv) words = g_strsplit_set(payload, " ", -1);
  gboolean sound = g_strv_length(words) > n_sums &&
                   g_ascii_string_to_unsigned(words[0], 10, 0, G_MAXINT64, &firings, NULL);
  mpz_t scratch;
  mpz_init(scratch);
  for (gsize i = 0; sound && i < n_sums; i++)
    sound = pn_exact_sum_add_text(&totals->sums[i], words[i + 1], scratch);
  if (sound) {
    GStrv rest = words + 1 + n_sums;
    sound = version == 1 ? add_mean_rate(self, rest, scratch) : add_doubles(self, rest);
  }
  mpz_clear(scratch);
  totals->firings += firings;
  return sound;
}

static PnResult *merge(const PnShards *shards, PnRequest *request, PnJob *job, GError **error) {
  double tops[PN_MAX_PLOTTED_LEVELS];
  guint version = unpack_request(shards->request, request, tops);
  PnSimulationRequest whole;
  if (version == 0 || !read_request(request, &whole, NULL)) {
    pn_shard_fail_damaged(shards->names[0], error);
    return NULL;
  }
  g_autoptr(PnExperiment) experiment = pn_experiment_new(shards->study, &whole, job, error);
  if (!experiment)
    return NULL;
  memcpy(experiment->tops, tops, sizeof tops);
  if (version < 3)
    g_clear_pointer(&experiment->totals.fired, g_free);
  for (guint i = 0; i < shards->n_shards; i++)
    if (!pn_job_check(job, error) || (!add_payload(experiment, version, shards->payloads[i]) &&
                                      !pn_shard_fail_damaged(shards->names[i], error)))
      return NULL;
  if (version == 1 && !experiment->request.steady)
    pn_job_note(job, _("These shards do not record the highest rates. The interval of a rate at a time may "
                       "be too narrow."));
  experiment->totals.runs = experiment->request.runs;
  return pn_experiment_report(experiment, job, error);
}

static const PnOption options[] = {
    {"until", PN_OPTION_NUMBER, N_("End each run at this time"), "T", .least = "0"},
    {"at", PN_OPTION_NUMBERS, N_("Also estimate at these times"), "T1,T2,…"},
    {"runs", PN_OPTION_WHOLE, N_("Make so many runs"), "N", .least = "1", .most = "1000000000"},
    {"seed", PN_OPTION_WHOLE, N_("Draw the random numbers from this seed"), "S", N_("Seed"), "1", "0",
     "2^63 - 1"},
    {"steady", PN_OPTION_FLAG, N_("Estimate long-run averages")},
    {"warmup", PN_OPTION_NUMBER, N_("Begin the averages at this time"), "W", .least = "0"},
    {"confidence", PN_OPTION_NUMBER, N_("Give intervals of this confidence"), "0.95", NULL, "0.95", "0.5",
     "0.999999"},
    {"compare", PN_OPTION_FLAG, N_("Also solve the net, if it is small"),
     .label = N_("Compare with computed")},
    PN_OPTION_PART,
    {"keep-plots", PN_OPTION_FLAG, N_("Keep in a shard what plots need")},
    PN_OPTION_CHAIN,
    PN_OPTION_EXACT,
    PN_OPTION_REQUIRED,
    {NULL},
};

const PnAnalysisClass pn_simulation_class = {
    "simulate",
    N_("Estimate measures by simulation"),
    options,
    run,
    .pane = {N_("Simulation"), "estimates course", N_("Simu_late"), .manual = TRUE},
    .shard_member = MEMBER,
    .merge = merge};
