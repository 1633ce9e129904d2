#include "formats/pn-save.h"

#include "base/pn-error.h"
#include "base/pn-path.h"
#include "formats/pn-writers.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>

gboolean pn_net_format_from_path(const char *path, PnNetFormat *format) {
  *format = pn_path_has_ending(path, "pnpro") ? PN_NET_FORMAT_PNPRO : PN_NET_FORMAT_PENSTOCK;
  return *format == PN_NET_FORMAT_PNPRO || pn_path_has_ending(path, "pnml xml");
}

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

GBytes *pn_save_bytes(const PnNet *net, PnNetFormat format, PnJob *job, GError **error) {
  g_autoptr(GString) out = g_string_new(NULL);
  if (format == PN_NET_FORMAT_PENSTOCK)
    pn_pnml_write(out, net, job);
  else if (!(format == PN_NET_FORMAT_PNML ? pn_pnml_write_plain : pn_pnpro_write)(out, net, job, error))
    return NULL;
  return g_string_free_to_bytes(g_steal_pointer(&out));
}

gboolean pn_save_file(const PnNet *net, PnNetFormat format, GFile *file, PnJob *job, GError **error) {
  g_autoptr(GBytes) contents = pn_save_bytes(net, format, job, error);
  return contents != NULL && pn_job_check(job, error) && pn_save_contents(file, contents, error);
}
