#include "cli/pn-command.h"

#include "analysis/equivalence/pn-quotient.h"
#include "formats/pn-replace.h"
#include "formats/pn-save.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

static char *relation_name;

static const GOptionEntry options[] = {
    {"by", 0, 0, G_OPTION_ARG_STRING, &relation_name,
     N_("The bisimulation; fluid-bisimulation or stochastic-bisimulation by default"), N_("RELATION")},
    {NULL},
};

static gboolean keep_input(const PnInvocation *invocation, GFile *output, GError **error) {
  g_autoptr(GFile) input = g_file_new_for_path(invocation->operands[0]);
  if (!pn_file_is_same(input, output))
    return TRUE;
  if (!pn_save_backup(output, error))
    return FALSE;
  g_autofree char *name = g_filename_display_name(invocation->output);
  pn_job_note(invocation->job, _("The output is the input, so the original net is kept as “%s~”."), name);
  return TRUE;
}

static gboolean save_net(PnInvocation *invocation, PnRelation relation, PnNetFormat format, GError **error) {
  PnJob *job = invocation->job;
  invocation->output_taken = TRUE;
  g_autoptr(PnNet) net = pn_quotient_to_net(invocation->studies[0], relation, job, error);
  if (net == NULL || (format == PN_NET_FORMAT_PNPRO && !pn_layout_net(net, job, error)))
    return FALSE;
  g_autoptr(GBytes) contents = pn_save_bytes(net, format, job, error);
  g_autoptr(GFile) file = g_file_new_for_path(invocation->output);
  return contents != NULL && pn_job_check(job, error) && keep_input(invocation, file, error) &&
         pn_save_contents(file, contents, error);
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  PnStudy *study = invocation->studies[0];
  PnNetFormat format;
  gboolean saves_net = invocation->output && pn_net_format_from_path(invocation->output, &format);
  PnQuotientRequest request = {.relation =
                                   pn_relation_get_default(pn_net_get_timing(pn_study_get_net(study))),
                               .matrices = invocation->list || (invocation->output && !saves_net),
                               .list = invocation->list && invocation->json,
                               .exact = invocation->exact};
  if ((relation_name && !pn_relation_parse(relation_name, &request.relation, error)) ||
      (saves_net && !save_net(invocation, request.relation, format, error)))
    return NULL;
  return pn_quotient_run(study, &request, invocation->job, error);
}

const PnCommand pn_command_quotient = {
    .name = "quotient",
    .operands = N_("FILE"),
    .summary = N_("Merge bisimilar markings; with -o, save the quotient as a net"),
    .n_operands = 1,
    .n_nets = 1,
    .options = options,
    .output_endings = "pnml xml pnpro",
    .run = run,
};
