/* The texts of the algebras, which only their ending tells. */
#include "algebra/pn-algebra.h"
#include "expression/pn-name.h"
#include "formats/import/pn-reader.h"

#include <glib/gi18n.h>

static gboolean is_text_of(const PnReaderInput *source, PnAlgebra wanted) {
  const char *start = pn_skip_spaces(source->text);
  PnAlgebra algebra;
  return pn_algebra_from_path(source->file_name, &algebra) && algebra == wanted &&
         !g_str_has_prefix(start, "<?xml") && !g_str_has_prefix(start, "<pnml") &&
         !g_str_has_prefix(start, "<project");
}

static gboolean is_dtsipbc(const PnReaderInput *source) {
  return is_text_of(source, PN_ALGEBRA_DTSIPBC);
}

static gboolean is_stafp0(const PnReaderInput *source) {
  return is_text_of(source, PN_ALGEBRA_STAFP0);
}

static gboolean compile(PnImport *import, const PnReaderInput *source, GError **error) {
  import->own = TRUE;
  PnNet *net = pn_algebra_compile(source->text, is_dtsipbc(source) ? PN_ALGEBRA_DTSIPBC : PN_ALGEBRA_STAFP0,
                                  NULL, NULL, import->job, error);
  if (net == NULL)
    return FALSE;
  pn_net_set_name(net, pn_net_get_name(import->net));
  pn_net_free(import->net);
  import->net = net;
  return TRUE;
}

const PnReader pn_dtsipbc_reader = {
    N_("dtsiPBC text"), "dtsi", PN_DIALECT_DTSIPBC, .keeps_text = TRUE, .sniff = is_dtsipbc, .read = compile};
const PnReader pn_stafp0_reader = {N_("StAFP0 text"),  "stafp",        PN_DIALECT_STAFP0, .keeps_text = TRUE,
                                   .sniff = is_stafp0, .read = compile};
