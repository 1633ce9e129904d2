#include "analysis/chains/pn-sweep.h"
#include "analysis/pn-shard.h"
#include "base/pn-error.h"
#include "cli/pn-chain-command.h"

static GStrv ranges;
static char *maximize, *minimize, *shard, *at;
static gboolean lump;

static const GOptionEntry options[] = {
    {"vary", 0, 0, G_OPTION_ARG_STRING_ARRAY, &ranges, N_("Vary this parameter; at most twice"),
     "NAME=FIRST:LAST:COUNT"},
    {"maximize", 0, 0, G_OPTION_ARG_STRING, &maximize, N_("Find where this measure is greatest"),
     N_("MEASURE")},
    {"minimize", 0, 0, G_OPTION_ARG_STRING, &minimize, N_("Find where this measure is least"), N_("MEASURE")},
    {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Take the measures at this time, not in steady state"), "T"},
    {"shard", 0, 0, G_OPTION_ARG_STRING, &shard, N_("Do only this part, to be merged later"), "I/N"},
    PN_OPTION_LUMP(&lump),
    G_OPTION_ENTRY_NULL,
};

/* The axis borrows from `kept`. */
static gboolean read_axis(const char *text, PnSweepAxis *axis, GPtrArray *kept, GError **error) {
  GStrv sides = g_strsplit(text, "=", 2);
  GStrv words = g_strsplit(sides[0] && sides[1] ? sides[1] : "", ":", -1);
  g_ptr_array_add(kept, sides);
  g_ptr_array_add(kept, words);
  guint64 count;
  if (g_strv_length(words) != 3 ||
      !g_ascii_string_to_unsigned(g_strstrip(words[2]), 10, 1, G_MAXUINT64, &count, NULL))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("--vary takes NAME=FIRST:LAST:COUNT, such as rho=0.1:0.9:9, not “%s”."), text);
  *axis = (PnSweepAxis){g_strstrip(sides[0]), words[0], words[1], MIN(count, G_MAXUINT)};
  return TRUE;
}

static gboolean read_request(const PnInvocation *invocation, PnSweepRequest *request, GPtrArray *kept,
                             GError **error) {
  if (!ranges)
    return pn_fail(error, PN_ERROR_INPUT, _("Give a parameter and its range with --vary."));
  if (maximize && minimize)
    return pn_fail(error, PN_ERROR_INPUT, _("Give --maximize or --minimize, not both."));
  request->n_axes = g_strv_length(ranges);
  for (guint i = 0; i < MIN(request->n_axes, G_N_ELEMENTS(request->axes)); i++)
    if (!read_axis(ranges[i], &request->axes[i], kept, error))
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
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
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
