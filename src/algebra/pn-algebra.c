#include "algebra/pn-algebra.h"

#include "algebra/pn-petri-box.h"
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

static PnPetriBox *build(PnSource *source) {
  return pn_source_parse(source) && pn_source_resolve(source) ? pn_petri_box_build(source) : NULL;
}

PnNet *pn_algebra_compile(const char *text, PnAlgebra algebra, PnSourceMap **map, PnTextFault *fault,
                          PnJob *job, GError **error) {
  g_autoptr(PnSource) source = pn_source_new(text, algebra, fault, job, error);
  g_autoptr(PnPetriBox) box = build(source);
  PnNet *net = box != NULL ? pn_petri_box_to_net(box) : NULL;
  if (net != NULL && map != NULL)
    *map = pn_source_map_new(box);
  return net;
}

char *pn_algebra_stratify(const char *text, PnTextFault *fault, PnJob *job, GError **error) {
  g_autoptr(PnSource) source = pn_source_new(text, PN_ALGEBRA_STAFP0, fault, job, error);
  /* Only a term that has a net may be rewritten. */
  g_autoptr(PnPetriBox) box = build(source);
  return box != NULL ? pn_stratify(source) : NULL;
}
