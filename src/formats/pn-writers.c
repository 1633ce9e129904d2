#include "formats/pn-writers.h"

#include "base/pn-error.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>

void pn_note_loss(PnJob *job, const char *what) {
  pn_job_note(job, _("Not exported: %s."), what);
}

gboolean pn_require_sound_net(const PnNet *net, GError **error) {
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  for (guint i = 0; i < problems->len; i++) {
    const PnProblem *problem = g_ptr_array_index(problems, i);
    if (problem->blocks)
      return pn_fail(error, PN_ERROR_INPUT, "%s", problem->message);
  }
  return TRUE;
}
