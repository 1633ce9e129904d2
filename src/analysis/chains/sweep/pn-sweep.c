/* A sweep, whole or in shards. A shard has every n-th row. The optimum is refined when they are merged. */
#include "analysis/chains/sweep/pn-sweep.h"

#include "analysis/chains/sweep/pn-sweep-report.h"
#include "analysis/chains/sweep/pn-sweep-solve.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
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

/* From NAME=VALUES, adds an axis or more values to one. It borrows from `kept`. */
static gboolean read_axis(const char *text, PnSweepRequest *sweep, GPtrArray *kept, GError **error) {
  const char *rest = text;
  char *quoted = *text == '"' ? pn_name_scan(&rest) : NULL; /* such a name may hold the sign itself */
  const char *sign = strchr(rest, '=');
  char *name = quoted ? quoted : g_strstrip(g_strndup(text, strcspn(text, "=")));
  g_ptr_array_add(kept, name);
  if (!sign || (quoted && pn_skip_spaces(rest) != sign))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("--vary takes NAME=VALUES, such as N=3,4,8 or rho=0.1:0.9:9, not “%s”."), text);
  guint i = 0;
  while (i < sweep->n_axes && !g_str_equal(sweep->axes[i].parameter, name))
    i++;
  if (i == G_N_ELEMENTS(sweep->axes))
    return pn_fail(error, PN_ERROR_INPUT, _("A sweep varies one or two parameters."));
  char *values =
      i < sweep->n_axes ? g_strconcat(sweep->axes[i].values, ",", sign + 1, NULL) : g_strdup(sign + 1);
  g_ptr_array_add(kept, values);
  sweep->axes[i] = (PnSweepAxis){name, values};
  sweep->n_axes = MAX(sweep->n_axes, i + 1);
  return TRUE;
}

/* The sweep borrows from the request, and from `kept`, which frees its items. */
static gboolean read_request(const PnRequest *request, PnSweepRequest *sweep, GPtrArray *kept,
                             GError **error) {
  const char *most = pn_request_get_text(request, "maximize"),
             *least = pn_request_get_text(request, "minimize");
  double time = pn_request_get_number(request, "at");
  *sweep = (PnSweepRequest){pn_request_get_chain_options(request),
                            .goal = most    ? PN_GOAL_MAXIMIZE
                                    : least ? PN_GOAL_MINIMIZE
                                            : PN_GOAL_NONE,
                            .objective = most ? most : least, .transient = !isnan(time),
                            .time = isnan(time) ? 0 : time};
  if (!pn_request_get_text(request, "vary"))
    return pn_fail(error, PN_ERROR_INPUT, _("Give a parameter and its range with --vary."));
  if (most && least)
    return pn_fail(error, PN_ERROR_INPUT, _("Give --maximize or --minimize, not both."));
  for (const char *const *axis = pn_request_get_texts(request, "vary"); *axis; axis++)
    if (!read_axis(*axis, sweep, kept, error))
      return FALSE;
  return pn_shard_parse(pn_request_get_text(request, "shard"), &sweep->shard, &sweep->n_shards, error);
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(g_free);
  PnSweepRequest sweep;
  return read_request(request, &sweep, kept, error) ? pn_sweep_run(study, &sweep, job, error) : NULL;
}

static gboolean unpack_request(const char *text, PnRequest *request) {
  g_autoptr(GVariant) packed = g_variant_parse(G_VARIANT_TYPE(REQUEST_TYPE), text, NULL, NULL, NULL);
  if (!packed)
    return FALSE;
  guint version, chain, goal, count;
  gboolean exact, lump, transient;
  double time;
  g_autofree char *objective = NULL;
  g_auto(GStrv) required = NULL;
  g_autoptr(GVariantIter) axes = NULL;
  g_variant_get(packed, "(uubbumsbd^asa(sssu))", &version, &chain, &exact, &lump, &goal, &objective,
                &transient, &time, &required, &axes);
  g_auto(GStrv) vary = g_new0(char *, g_variant_iter_n_children(axes) + 1);
  const char *parameter, *first, *last;
  for (GStrv axis = vary; g_variant_iter_next(axes, "(&s&s&su)", &parameter, &first, &last, &count); axis++) {
    g_autofree char *name = pn_name_quote(parameter);
    *axis = count > 0 ? g_strdup_printf("%s=%s:%s:%u", name, first, last, count)
                      : g_strconcat(name, "=", first, NULL);
  }
  pn_request_set_flag(request, "exact", exact);
  pn_request_set_flag(request, "lump", lump);
  pn_request_set_all(request, "vary", (const char *const *)vary, NULL, NULL);
  pn_request_set_all(request, "required", (const char *const *)required, NULL, NULL);
  pn_request_set(request, goal == PN_GOAL_MAXIMIZE ? "maximize" : "minimize", objective, NULL, NULL);
  return version == VERSION && chain <= PN_CHAIN_VISIBLE && goal <= PN_GOAL_MINIMIZE &&
         pn_request_set(request, "chain", pn_chain_kind_to_string(chain), NULL, NULL) &&
         pn_request_set_numbers(request, "at", &time, transient ? 1 : 0, NULL);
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

static PnResult *merge(const PnShards *shards, PnRequest *request, PnJob *job, GError **error) {
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(g_free);
  PnSweepRequest whole;
  if (!unpack_request(shards->request, request) || !read_request(request, &whole, kept, NULL)) {
    pn_shard_fail_damaged(shards->names[0], error);
    return NULL;
  }
  g_autoptr(PnSweep) sweep = pn_sweep_new(shards->study, &whole, error);
  for (guint i = 0; sweep && i < shards->n_shards; i++)
    if (!pn_job_check(job, error) || (!read_rows(sweep, shards->payloads[i], i, shards->n_shards) &&
                                      !pn_shard_fail_damaged(shards->names[i], error)))
      return NULL;
  return sweep ? pn_sweep_report(sweep, job, error) : NULL;
}

static const PnOption options[] = {
    {"vary", PN_OPTION_TEXTS, N_("Vary one or two parameters, over a list or FIRST:LAST:COUNT[:log]"),
     N_("NAME=VALUES")},
    {"maximize", PN_OPTION_TEXT, N_("Find where this measure is greatest"), N_("MEASURE")},
    {"minimize", PN_OPTION_TEXT, N_("Find where this measure is least"), N_("MEASURE")},
    {"at", PN_OPTION_NUMBER, N_("Take the measures at this time, not in steady state"), "T", .least = "0"},
    PN_OPTION_PART,
    PN_CHAIN_OPTIONS,
    {NULL},
};

const PnAnalysisClass pn_sweep_class = {"sweep",
                                        N_("Vary parameters, and find the optimum of a measure"),
                                        options,
                                        run,
                                        .pane = {N_("Sweep")},
                                        .takes_faulty_nets = TRUE,
                                        .shard_member = MEMBER,
                                        .merge = merge};
