#include "cli/pn-command.h"

#include "analysis/equivalence/pn-logic.h"

#include <glib/gi18n.h>

static char *logic_name;
static GStrv sojourns, flows;

static const GOptionEntry options[] = {
    {"logic", 0, 0, G_OPTION_ARG_STRING, &logic_name,
     N_("ipml, spml, pml, hml-flb or hml-flt; hml-flb or spml by default"), N_("LOGIC")},
    {"sojourn", 0, 0, G_OPTION_ARG_STRING_ARRAY, &sojourns,
     N_("For hml-flt: the mean sojourn times on the way"), "1/3,1/2"},
    {"flow", 0, 0, G_OPTION_ARG_STRING_ARRAY, &flows, N_("For hml-flt: the drifts on the way"), "3,-2"},
    {NULL},
};

static PnResult *run(PnInvocation *invocation, GError **error) {
  PnStudy *study = invocation->studies[0];
  g_autofree char *all_sojourns = pn_command_join_list(sojourns), *all_flows = pn_command_join_list(flows);
  PnLogicRequest request = {.logic = pn_logic_get_default(pn_net_get_timing(pn_study_get_net(study))),
                            .formula = invocation->operands[1],
                            .sojourns = all_sojourns,
                            .flows = all_flows,
                            .markings = invocation->list || invocation->output,
                            .list = invocation->list && invocation->json,
                            .exact = invocation->exact};
  if (logic_name && !pn_logic_parse(logic_name, &request.logic, error))
    return NULL;
  return pn_logic_run(study, &request, invocation->job, error);
}

const PnCommand pn_command_check = {
    .name = "check",
    .operands = N_("FILE FORMULA"),
    .summary = N_("Check a formula of a modal logic"),
    .n_operands = 2,
    .n_nets = 1,
    .options = options,
    .run = run,
};
