#include "render/net/pn-net-export.h"

#include "base/pn-path.h"
#include "render/net/pn-net-layout.h"
#include "render/net/pn-net-render.h"
#include "render/net/pn-net-source.h"

#define MARGIN 12.0

gboolean pn_drawing_format_from_path(const char *path, PnDrawingFormat *format) {
  static const struct {
    const char *ending;
    PnDrawingFormat format;
  } endings[] = {{"svg", PN_DRAWING_SVG},  {"pdf", PN_DRAWING_PDF},   {"png", PN_DRAWING_PNG},
                 {"tex", PN_DRAWING_TIKZ}, {"tikz", PN_DRAWING_TIKZ}, {"dot", PN_DRAWING_DOT},
                 {"gv", PN_DRAWING_DOT}};
  for (guint i = 0; i < G_N_ELEMENTS(endings); i++) {
    if (pn_path_has_ending(path, endings[i].ending)) {
      *format = endings[i].format;
      return TRUE;
    }
  }
  return FALSE;
}

static void draw_on_paper(cairo_t *cr, gconstpointer scene) {
  PnBox bounds = pn_scene_get_bounds(scene);
  cairo_translate(cr, MARGIN - bounds.x0, MARGIN - bounds.y0);
  pn_net_render(cr, (PnScene *)scene, &(PnNetLook){.style = PN_NET_STYLE_PAPER});
}

GBytes *pn_net_export_drawing(const PnNet *net, PnDrawingFormat format, PnJob *job, GError **error) {
  g_autoptr(PnNet) placed = pn_net_copy(net);
  if (!pn_layout_complete(placed, job, error))
    return NULL;
  g_autoptr(PnScene) scene = pn_scene_new(placed);
  if (format == PN_DRAWING_TIKZ)
    return g_string_free_to_bytes(pn_scene_to_tikz(scene, job));
  if (format == PN_DRAWING_DOT)
    return g_string_free_to_bytes(pn_scene_to_dot(scene, pn_net_get_name(net)));
  PnBox box = pn_box_grow(pn_scene_get_bounds(scene), MARGIN);
  return pn_picture_encode(&(PnPicture){box.x1 - box.x0, box.y1 - box.y0, draw_on_paper, scene},
                           (PnPictureFormat)format, error);
}
