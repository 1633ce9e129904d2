#include "algebra/pn-algebra.h"

#include "algebra/pn-box.h"
#include "algebra/pn-stratify.h"
#include "base/pn-path.h"

gboolean pn_algebra_from_path(const char *path, PnAlgebra *algebra) {
  if (pn_path_has_ending(path, "dtsi"))
    *algebra = PN_ALGEBRA_DTSIPBC;
  else if (pn_path_has_ending(path, "stafp"))
    *algebra = PN_ALGEBRA_STAFP0;
  else
    return FALSE;
  return TRUE;
}

static PnBoxNet *build(PnSource *source) {
  return pn_source_parse(source) && pn_source_resolve(source) ? pn_box_build(source) : NULL;
}

PnNet *pn_algebra_compile(const char *text, PnAlgebra algebra, PnSourceMap **map, PnTextFault *fault,
                          PnJob *job, GError **error) {
  g_autoptr(PnSource) source = pn_source_new(text, algebra, fault, job, error);
  g_autoptr(PnBoxNet) box = build(source);
  return box != NULL ? pn_box_to_net(box, map) : NULL;
}

char *pn_algebra_stratify(const char *text, PnTextFault *fault, PnJob *job, GError **error) {
  g_autoptr(PnSource) source = pn_source_new(text, PN_ALGEBRA_STAFP0, fault, job, error);
  /* Only a term that has a net may be rewritten. */
  g_autoptr(PnBoxNet) box = build(source);
  return box != NULL ? pn_stratify(source) : NULL;
}
