/* The command of an analysis. */
#include "cli/pn-command.h"

#include "formats/pn-replace.h"
#include "formats/pn-save.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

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

static gboolean save_net(PnInvocation *invocation, PnNetFormat format, GError **error) {
  PnJob *job = invocation->job;
  invocation->output_taken = TRUE;
  g_autoptr(PnNet) net = pn_request_get_analysis(invocation->request)
                             ->make_net(invocation->studies[0], invocation->request, job, error);
  if (net == NULL || (format == PN_NET_FORMAT_PNPRO && !pn_layout_net(net, job, error)))
    return FALSE;
  g_autoptr(GBytes) contents = pn_save_bytes(net, format, job, error);
  g_autoptr(GFile) file = g_file_new_for_path(invocation->output);
  return contents != NULL && pn_job_check(job, error) && keep_input(invocation, file, error) &&
         pn_save_contents(file, contents, error);
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  PnRequest *request = invocation->request;
  const PnAnalysisClass *analysis = pn_request_get_analysis(request);
  PnNetFormat format;
  if (analysis->make_net != NULL && invocation->output != NULL &&
      pn_net_format_from_path(invocation->output, &format)) {
    if (!save_net(invocation, format, error))
      return NULL;
  } else if (invocation->output != NULL) {
    pn_request_add_wants(request, PN_WANT_EXTRAS);
  }
  if (analysis->operand != NULL &&
      !pn_request_set(request, analysis->operand, invocation->operands[1], NULL, error))
    return NULL;
  if (pn_analysis_find_option(analysis, "required") != NULL)
    pn_request_set_all(request, "required", invocation->measures, NULL, NULL);
  return pn_request_run(request, invocation->studies[0], invocation->job, error);
}

PnCommand pn_command_for(const PnAnalysisClass *analysis) {
  return (PnCommand){
      analysis, N_("FILE"), analysis->operand != NULL ? 2 : 1,
      1,        run,        .output_endings = analysis->make_net != NULL ? "pnml xml pnpro" : NULL};
}
