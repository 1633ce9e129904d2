/* A sweep, whole or in shards. A shard has every n-th row. The optimum is refined when they are merged. */
#include "analysis/chains/sweep/pn-sweep.h"

#include "analysis/chains/sweep/pn-sweep-report.h"
#include "analysis/chains/sweep/pn-sweep-solve.h"
#include "analysis/pn-shard.h"

#include <math.h>

#define MEMBER "sweep_part"
#define VERSION 1

/* The version, chain, exact, lump, goal, objective, transient, time, required measures and axes. An axis is
 * its parameter with first, last and count, or else with its list, "" and 0. */
#define REQUEST_TYPE "(uubbumsbdasa(sssu))"
/* The problem, failed, its code, the accuracy and the cells. */
#define ROW_TYPE "(msbu(utdd)a(dms))"

static char *print(GVariant *floating) {
  g_autoptr(GVariant) variant = g_variant_ref_sink(floating);
  return g_variant_print(variant, FALSE);
}

static GVariant *pack_axis(const PnSweepAxis *axis) {
  g_auto(GStrv) words = g_strsplit(axis->values, ":", -1);
  guint64 count;
  if (g_strv_length(words) == 3 && g_ascii_string_to_unsigned(words[2], 10, 1, G_MAXUINT, &count, NULL))
    return g_variant_new("(sssu)", axis->parameter, words[0], words[1], (guint)count);
  return g_variant_new("(sssu)", axis->parameter, axis->values, "", 0);
}

static char *write_request(const PnSweepRequest *request) {
  const PnChainOptions *options = &request->options;
  g_auto(GVariantBuilder) axes = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a(sssu)"));
  for (guint i = 0; i < request->n_axes; i++)
    g_variant_builder_add_value(&axes, pack_axis(&request->axes[i]));
  return print(g_variant_new("(uubbumsbd@asa(sssu))", VERSION, options->chain, options->exact, options->lump,
                             request->goal, request->objective, request->transient, request->time,
                             g_variant_new_strv(options->required, options->required ? -1 : 0), &axes));
}

static GVariant *pack_row(const PnSweepRow *row, guint n_measures) {
  const PnAccuracy *accuracy = &row->accuracy;
  g_auto(GVariantBuilder) cells = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a(dms)"));
  for (guint m = 0; m < n_measures; m++)
    g_variant_builder_add(&cells, "(dms)", isnan(row->values[m].number) ? NAN : row->values[m].number,
                          row->values[m].text);
  return g_variant_new(ROW_TYPE, row->problem, row->failed, row->code, accuracy->methods,
                       accuracy->iterations, accuracy->residual, accuracy->error, &cells);
}

static void write_part(const PnSweep *sweep, PnResult *result) {
  g_auto(GVariantBuilder) rows = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a" ROW_TYPE));
  for (guint row = 0; row < sweep->n_rows; row++)
    if (sweep->rows[row].values)
      g_variant_builder_add_value(&rows, pack_row(&sweep->rows[row], sweep->measures->len));
  g_autofree char *request = write_request(sweep->request), *payload = print(g_variant_builder_end(&rows));
  pn_shard_write(result, MEMBER, request, sweep->request->shard, sweep->request->n_shards, payload);
}

PnResult *pn_sweep_run(PnStudy *study, const PnSweepRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnSweep) sweep = pn_sweep_new(study, request, error);
  PnResult *result = sweep && pn_sweep_solve(sweep, job, error) ? pn_sweep_report(sweep, job, error) : NULL;
  if (result && request->n_shards > 0)
    write_part(sweep, result);
  return result;
}

/* The request borrows from `packed`, and from `kept`, which frees its items. */
static gboolean read_request(GVariant *packed, PnSweepRequest *request, GPtrArray *kept) {
  PnChainOptions *options = &request->options;
  g_autoptr(GVariant) axes = NULL;
  const char **required;
  guint version;
  g_variant_get_data(packed); /* once serialised, it holds all its strings itself */
  g_variant_get(packed, "(uubbum&sbd^a&s@a(sssu))", &version, &options->chain, &options->exact,
                &options->lump, &request->goal, &request->objective, &request->transient, &request->time,
                &required, &axes);
  options->required = required;
  g_ptr_array_add(kept, (gpointer)required);
  request->n_axes = g_variant_n_children(axes);
  for (guint i = 0; i < MIN(request->n_axes, G_N_ELEMENTS(request->axes)); i++) {
    const char *parameter, *first, *last;
    guint count;
    g_variant_get_child(axes, i, "(&s&s&su)", &parameter, &first, &last, &count);
    char *values = count > 0 ? g_strdup_printf("%s:%s:%u", first, last, count) : g_strdup(first);
    g_ptr_array_add(kept, values);
    request->axes[i] = (PnSweepAxis){parameter, values};
  }
  return version == VERSION && options->chain <= PN_CHAIN_VISIBLE && request->goal <= PN_GOAL_MINIMIZE;
}

static gboolean unpack_row(GVariant *packed, PnSweepRow *row, guint n_measures) {
  PnAccuracy *accuracy = &row->accuracy;
  g_autoptr(GVariant) cells = NULL;
  g_variant_get(packed, "(msbu(utdd)@a(dms))", &row->problem, &row->failed, &row->code, &accuracy->methods,
                &accuracy->iterations, &accuracy->residual, &accuracy->error, &cells);
  if (g_variant_n_children(cells) != n_measures)
    return FALSE;
  row->values = g_new(PnCell, n_measures + 1);
  gboolean gap = row->failed;
  for (guint m = 0; m < n_measures; m++) {
    g_variant_get_child(cells, m, "(dms)", &row->values[m].number, &row->values[m].text);
    gap |= isnan(row->values[m].number);
  }
  return gap == (row->problem != NULL);
}

static gboolean read_rows(PnSweep *sweep, const char *payload, guint first, guint stride) {
  g_autoptr(GVariant) rows = g_variant_parse(G_VARIANT_TYPE("a" ROW_TYPE), payload, NULL, NULL, NULL);
  gsize n = first < sweep->n_rows ? (sweep->n_rows - 1 - first) / stride + 1 : 0;
  gboolean sound = rows && g_variant_n_children(rows) == n;
  for (gsize i = 0; sound && i < n; i++) {
    g_autoptr(GVariant) row = g_variant_get_child_value(rows, i);
    sound = unpack_row(row, &sweep->rows[first + i * stride], sweep->measures->len);
  }
  return sound;
}

PnResult *pn_sweep_merge(JsonObject *const *parts, const char *const *names, guint n_parts, PnJob *job,
                         GError **error) {
  g_autoptr(PnShards) shards = pn_shards_read(parts, names, n_parts, MEMBER, job, error);
  if (!shards)
    return NULL;
  g_autoptr(GVariant) packed =
      g_variant_parse(G_VARIANT_TYPE(REQUEST_TYPE), shards->request, NULL, NULL, NULL);
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(g_free);
  PnSweepRequest request = {0};
  if (!packed || !read_request(packed, &request, kept)) {
    pn_shard_fail_damaged(names[0], error);
    return NULL;
  }
  g_autoptr(PnSweep) sweep = pn_sweep_new(shards->study, &request, error);
  for (guint i = 0; sweep && i < shards->n_shards; i++)
    if (!pn_job_check(job, error) || (!read_rows(sweep, shards->payloads[i], i, shards->n_shards) &&
                                      !pn_shard_fail_damaged(shards->names[i], error)))
      return NULL;
  return sweep ? pn_sweep_report(sweep, job, error) : NULL;
}
