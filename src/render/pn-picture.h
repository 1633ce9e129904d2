/* Any cairo drawing as a picture on white. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef enum {
  PN_PICTURE_SVG,
  PN_PICTURE_PDF,
  PN_PICTURE_PNG,
} PnPictureFormat;

typedef void (*PnDrawFunc)(cairo_t *cr, gconstpointer data);

/* `draw` fills the box from the origin to (width, height), in units of 1/96 inch. */
typedef struct {
  double width, height;
  PnDrawFunc draw;
  gconstpointer data;
} PnPicture;

gboolean pn_picture_format_from_path(const char *path, PnPictureFormat *format);

/* The contents of its file. An image has three pixels a unit; a huge picture is shrunk. */
GBytes *pn_picture_encode(const PnPicture *picture, PnPictureFormat format, GError **error);
