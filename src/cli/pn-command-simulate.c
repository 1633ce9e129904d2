#include "analysis/pn-shard.h"
#include "analysis/simulation/pn-simulation.h"
#include "base/pn-error.h"
#include "cli/pn-command.h"

#include <glib/gi18n.h>
#include <math.h>

static char *until, *runs, *seed, *warmup, *confidence, *shard;
static GStrv times;
static gboolean steady, compare, keep_plots;

static const GOptionEntry options[] = {
    {"until", 0, 0, G_OPTION_ARG_STRING, &until, N_("End each run at this time"), "T"},
    {"at", 0, 0, G_OPTION_ARG_STRING_ARRAY, &times, N_("Also estimate at these times"), "T1,T2,…"},
    {"runs", 0, 0, G_OPTION_ARG_STRING, &runs, N_("Make so many runs"), "N"},
    {"seed", 0, 0, G_OPTION_ARG_STRING, &seed, N_("Draw the random numbers from this seed"), "S"},
    {"steady", 0, 0, G_OPTION_ARG_NONE, &steady, N_("Estimate long-run averages"), NULL},
    {"warmup", 0, 0, G_OPTION_ARG_STRING, &warmup, N_("Begin the averages at this time"), "W"},
    {"confidence", 0, 0, G_OPTION_ARG_STRING, &confidence, N_("Give intervals of this confidence"), "0.95"},
    {"compare", 0, 0, G_OPTION_ARG_NONE, &compare, N_("Also solve the net, if it is small"), NULL},
    {"shard", 0, 0, G_OPTION_ARG_STRING, &shard, N_("Do only this part, to be merged later"), "I/N"},
    {"keep-plots", 0, 0, G_OPTION_ARG_NONE, &keep_plots, N_("Keep in a shard what plots need"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean read_seed(guint64 *value, GError **error) {
  return !seed || g_ascii_string_to_unsigned(seed, 10, 0, G_MAXINT64, value, NULL) ||
         pn_fail(error, PN_ERROR_INPUT, _("--seed takes a whole number from 0 to 2^63 − 1, not “%s”."), seed);
}

static gboolean check_combination(const PnInvocation *invocation, GError **error) {
  if (!until && !times)
    return pn_fail(error, PN_ERROR_INPUT, _("Give the length of a run with --until."));
  if (warmup && !steady)
    return pn_fail(error, PN_ERROR_INPUT, _("--warmup needs --steady."));
  if (shard && !invocation->json)
    return pn_fail(error, PN_ERROR_INPUT, _("Only the output under --json can be merged."));
  if (invocation->exact || (invocation->chain && !g_str_equal(invocation->chain, "time")))
    return pn_fail(error, PN_ERROR_INPUT, _("%s does not apply to simulation."),
                   invocation->exact ? "--exact" : "--chain");
  return TRUE;
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  PnSimulationRequest request = pn_simulation_get_defaults(steady);
  g_autoptr(PnNumberList) at = NULL;
  if (!pn_command_parse_list("--at", times, &at, error) || !check_combination(invocation, error))
    return NULL;
  request.times = at->values;
  request.n_times = at->n;
  for (guint i = 0; i < at->n; i++)
    request.until = fmax(request.until, at->values[i]);
  if (!pn_command_parse_number("--until", until, &request.until, error) ||
      !pn_command_parse_count("--runs", runs, PN_MAX_RUNS, &request.runs, error) ||
      !pn_command_parse_number("--warmup", warmup, &request.warmup, error) ||
      !read_seed(&request.seed, error) ||
      !pn_command_parse_number("--confidence", confidence, &request.confidence, error) ||
      !pn_shard_parse(shard, &request.shard, &request.n_shards, error))
    return NULL;
  request.plots = invocation->wants_plots || keep_plots;
  request.compare = compare;
  request.required = invocation->measures;
  return pn_simulation_run(invocation->studies[0], &request, invocation->job, error);
}

const PnCommand pn_command_simulate = {
    .name = "simulate",
    .operands = N_("FILE"),
    .summary = N_("Estimate measures by simulation"),
    .n_operands = 1,
    .n_nets = 1,
    .options = options,
    .run = run,
};
