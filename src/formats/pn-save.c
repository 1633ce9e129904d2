#include "formats/pn-save.h"

#include "base/pn-path.h"
#include "formats/pn-writers.h"

gboolean pn_net_format_from_path(const char *path, PnNetFormat *format) {
  *format = pn_path_has_ending(path, "pnpro") ? PN_NET_FORMAT_PNPRO : PN_NET_FORMAT_PENSTOCK;
  return *format == PN_NET_FORMAT_PNPRO || pn_path_has_ending(path, "pnml xml");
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
