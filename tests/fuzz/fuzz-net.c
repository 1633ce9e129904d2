/* GreatSPN's .net, followed after a tilde by its .def. */
#include "pn-fuzz.h"

#include "formats/import/pn-reader.h"

extern const PnReader pn_netdef_reader;

FUZZ_TARGET(net) {
  g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
  g_auto(GStrv) files = g_strsplit(text, "~", 2);
  if (files[0] == NULL)
    return 0;
  g_autoptr(PnImport) import = pn_import_new(NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnNet) net =
      pn_netdef_reader.read(import, &(PnReaderInput){"input", NULL, files[0], files[1]}, &error)
          ? pn_import_finish(import, &error)
          : NULL;
  check_outcome(net, error);
  if (net != NULL)
    check_net(net);
  return 0;
}
