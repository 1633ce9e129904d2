/* A net's drawing as a file, on white. */
#pragma once

#include "base/pn-job.h"
#include "model/pn-net.h"
#include "render/pn-picture.h"

typedef enum {
  PN_DRAWING_SVG = PN_PICTURE_SVG,
  PN_DRAWING_PDF = PN_PICTURE_PDF,
  PN_DRAWING_PNG = PN_PICTURE_PNG,
  PN_DRAWING_TIKZ,
  PN_DRAWING_DOT,
} PnDrawingFormat;

/* By the ending, in any case: .svg, .pdf, .png, .tex or .tikz, .dot or .gv. */
gboolean pn_drawing_format_from_path(const char *path, PnDrawingFormat *format);

/* The file's contents. A net without positions is laid out first. */
GBytes *pn_net_export_drawing(const PnNet *net, PnDrawingFormat format, PnJob *job, GError **error);
