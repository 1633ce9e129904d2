#include "analysis/chains/steady/pn-steady.h"
#include "cli/pn-chain-command.h"

static gboolean lump, token_distribution;

static const GOptionEntry options[] = {
    PN_OPTION_LUMP(&lump),
    {"token-distribution", 0, 0, G_OPTION_ARG_NONE, &token_distribution,
     N_("Give the distribution of the tokens in each place"), NULL},
    G_OPTION_ENTRY_NULL,
};

static PnResult *run(PnInvocation *invocation, GError **error) {
  PnSteadyRequest request = {.list = invocation->list && invocation->json,
                             .plots = invocation->wants_plots,
                             .token_distribution = token_distribution};
  if (!pn_command_read_chain_options(invocation, lump, &request.options, error))
    return NULL;
  return pn_steady_run(invocation->studies[0], &request, invocation->job, error);
}

const PnCommand pn_command_steady = {
    .name = "steady",
    .operands = N_("FILE"),
    .summary = N_("Find the steady state and its measures"),
    .n_operands = 1,
    .n_nets = 1,
    .options = options,
    .run = run,
};
