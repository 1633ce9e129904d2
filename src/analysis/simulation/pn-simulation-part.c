/* What a shard of a simulation holds, and merging shards. */
#include "analysis/pn-shard.h"
#include "analysis/simulation/pn-experiment.h"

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
void pn_experiment_write_part(const PnExperiment *experiment, PnResult *result) {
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

gboolean pn_simulation_is_part(JsonObject *part) {
  return pn_shard_is_in(part, MEMBER);
}

static PnExperiment *read_experiment(const PnShards *shards, guint *version, PnJob *job, GError **error) {
  g_autoptr(GVariant) packed =
      g_variant_parse(G_VARIANT_TYPE(REQUEST_TYPE), shards->request, NULL, NULL, NULL);
  g_autoptr(GVariant) times = NULL, tops = NULL;
  g_auto(GStrv) required = NULL;
  PnSimulationRequest r = {0};
  *version = 0;
  if (packed)
    g_variant_get(packed, REQUEST_FORMAT, version, &r.until, &r.warmup, &r.steady, &r.runs, &r.seed,
                  &r.confidence, &r.plots, &r.compare, &required, &times, &tops);
  if (*version < 1 || *version > VERSION || g_variant_n_children(tops) != PN_MAX_PLOTTED_LEVELS) {
    pn_shard_fail_damaged(shards->names[0], error);
    return NULL;
  }
  gsize n;
  r.times = g_variant_get_fixed_array(times, &n, sizeof(double));
  r.n_times = n;
  r.required = (const char *const *)required;
  PnExperiment *experiment = pn_experiment_new(shards->study, &r, job, error);
  if (experiment)
    memcpy(experiment->tops, g_variant_get_fixed_array(tops, &n, sizeof(double)), sizeof experiment->tops);
  return experiment;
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

PnResult *pn_simulation_merge(JsonObject *const *parts, const char *const *names, guint n_parts, PnJob *job,
                              GError **error) {
  g_autoptr(PnShards) shards = pn_shards_read(parts, names, n_parts, MEMBER, job, error);
  guint version;
  g_autoptr(PnExperiment) experiment = shards ? read_experiment(shards, &version, job, error) : NULL;
  if (!experiment)
    return NULL;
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
