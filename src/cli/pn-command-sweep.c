#include "analysis/chains/sweep/pn-sweep.h"
#include "analysis/pn-shard.h"
#include "base/pn-error.h"
#include "cli/pn-chain-command.h"

static GStrv ranges;
static char *maximize, *minimize, *shard, *at;
static gboolean lump;

static const GOptionEntry options[] = {
    {"vary", 0, 0, G_OPTION_ARG_STRING_ARRAY, &ranges,
     N_("Vary one or two parameters, over a list or FIRST:LAST:COUNT[:log]"), N_("NAME=VALUES")},
    {"maximize", 0, 0, G_OPTION_ARG_STRING, &maximize, N_("Find where this measure is greatest"),
     N_("MEASURE")},
    {"minimize", 0, 0, G_OPTION_ARG_STRING, &minimize, N_("Find where this measure is least"), N_("MEASURE")},
    {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Take the measures at this time, not in steady state"), "T"},
    {"shard", 0, 0, G_OPTION_ARG_STRING, &shard, N_("Do only this part, to be merged later"), "I/N"},
    PN_OPTION_LUMP(&lump),
    G_OPTION_ENTRY_NULL,
};

/* Adds an axis, or more values to one. It borrows from `kept`. */
static gboolean read_axis(const char *text, PnSweepRequest *request, GPtrArray *kept, GError **error) {
  const char *sign = strchr(text, '=');
  if (!sign)
    return pn_fail(error, PN_ERROR_INPUT,
                   _("--vary takes NAME=VALUES, such as N=3,4,8 or rho=0.1:0.9:9, not “%s”."), text);
  char *name = g_strstrip(g_strndup(text, sign - text));
  g_ptr_array_add(kept, name);
  guint i = 0;
  while (i < request->n_axes && !g_str_equal(request->axes[i].parameter, name))
    i++;
  if (i == G_N_ELEMENTS(request->axes))
    return pn_fail(error, PN_ERROR_INPUT, _("A sweep varies one or two parameters."));
  char *values =
      i < request->n_axes ? g_strconcat(request->axes[i].values, ",", sign + 1, NULL) : g_strdup(sign + 1);
  g_ptr_array_add(kept, values);
  request->axes[i] = (PnSweepAxis){name, values};
  request->n_axes = MAX(request->n_axes, i + 1);
  return TRUE;
}

static gboolean read_request(const PnInvocation *invocation, PnSweepRequest *request, GPtrArray *kept,
                             GError **error) {
  if (!ranges)
    return pn_fail(error, PN_ERROR_INPUT, _("Give a parameter and its range with --vary."));
  if (maximize && minimize)
    return pn_fail(error, PN_ERROR_INPUT, _("Give --maximize or --minimize, not both."));
  for (GStrv range = ranges; *range; range++)
    if (!read_axis(*range, request, kept, error))
      return FALSE;
  request->objective = maximize ? maximize : minimize;
  if (request->objective)
    request->goal = maximize ? PN_GOAL_MAXIMIZE : PN_GOAL_MINIMIZE;
  request->transient = at != NULL;
  return pn_command_parse_number("--at", at, &request->time, error) &&
         pn_shard_parse(shard, &request->shard, &request->n_shards, error) &&
         pn_command_read_chain_options(invocation, lump, &request->options, error);
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(g_free);
  PnSweepRequest request = {0};
  if (!read_request(invocation, &request, kept, error))
    return NULL;
  if (shard && !invocation->json)
    pn_job_note(invocation->job, _("Only the output under --json can be merged."));
  return pn_sweep_run(invocation->studies[0], &request, invocation->job, error);
}

const PnCommand pn_command_sweep = {
    .name = "sweep",
    .operands = N_("FILE"),
    .summary = N_("Vary parameters, and find the optimum of a measure"),
    .n_operands = 1,
    .n_nets = 1,
    .options = options,
    .run = run,
    .takes_faulty_nets = TRUE,
};
