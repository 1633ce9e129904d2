#include "analysis/chains/transient/pn-transient.h"
#include "cli/pn-chain-command.h"

static GStrv at;
static gboolean lump, by_class;

static const GOptionEntry options[] = {
    {"at", 0, 0, G_OPTION_ARG_STRING_ARRAY, &at,
     N_("At these times; by default, once the net has nearly settled"), "T1,T2,…"},
    PN_OPTION_LUMP(&lump),
    {"by-class", 0, 0, G_OPTION_ARG_NONE, &by_class, N_("Also plot the classes of the quotient"), NULL},
    G_OPTION_ENTRY_NULL,
};

static PnResult *run(PnInvocation *invocation, GError **error) {
  g_autoptr(PnNumberList) times = NULL;
  if (!pn_command_parse_list("--at", at, &times, error))
    return NULL;
  PnTransientRequest request = {.times = times->values,
                                .n_times = times->n,
                                .list = invocation->list && invocation->json,
                                .keep = invocation->list,
                                .curves = invocation->wants_plots,
                                .by_class = by_class};
  if (!pn_command_read_chain_options(invocation, lump, &request.options, error))
    return NULL;
  return pn_transient_run(invocation->studies[0], &request, invocation->job, error);
}

const PnCommand pn_command_transient = {
    .name = "transient",
    .operands = N_("FILE"),
    .summary = N_("Find the distribution and the measures at given times"),
    .n_operands = 1,
    .n_nets = 1,
    .options = options,
    .run = run,
};
