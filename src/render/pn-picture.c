#include "render/pn-picture.h"

#include "base/pn-error.h"
#include "base/pn-path.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#define POINTS_PER_UNIT 0.75
#define PIXELS_PER_UNIT 3.0
#define MOST_PIXELS 4e7
#define MOST_PIXELS_A_SIDE 16000.0
/* The largest page that PDF readers show. */
#define MOST_POINTS_A_SIDE 14400.0

gboolean pn_picture_format_from_path(const char *path, PnPictureFormat *format) {
  static const char *const endings[] = {"svg", "pdf", "png"};
  for (guint i = 0; i < G_N_ELEMENTS(endings); i++) {
    if (pn_path_has_ending(path, endings[i])) {
      *format = (PnPictureFormat)i;
      return TRUE;
    }
  }
  return FALSE;
}

static cairo_status_t paint(const PnPicture *picture, cairo_surface_t *surface, double scale) {
  cairo_t *cr = cairo_create(surface);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  cairo_scale(cr, scale, scale);
  picture->draw(cr, picture->data);
  cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  return status;
}

static cairo_status_t append(void *bytes, const unsigned char *data, unsigned int length) {
  g_byte_array_append(bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static double choose_scale(PnPictureFormat format, double width, double height) {
  if (format != PN_PICTURE_PNG)
    return fmin(POINTS_PER_UNIT, MOST_POINTS_A_SIDE / MAX(width, height));
  double most = fmin(sqrt(MOST_PIXELS / (width * height)), MOST_PIXELS_A_SIDE / MAX(width, height));
  return fmin(PIXELS_PER_UNIT, most);
}

static cairo_surface_t *new_surface(PnPictureFormat format, double width, double height, GByteArray *bytes) {
  if (format == PN_PICTURE_PNG)
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
  cairo_surface_t *surface;
  if (format == PN_PICTURE_SVG) {
    surface = cairo_svg_surface_create_for_stream(append, bytes, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
  } else {
    surface = cairo_pdf_surface_create_for_stream(append, bytes, width, height);
    /* The newest version that pdflatex includes without a warning. */
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_5);
  }
  return surface;
}

GBytes *pn_picture_encode(const PnPicture *picture, PnPictureFormat format, GError **error) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  double width = MAX(picture->width, 1), height = MAX(picture->height, 1);
  double scale = choose_scale(format, width, height);
  /* Rounding must not carry a side past its limit. */
  cairo_surface_t *surface =
      new_surface(format, ceil(width * scale - 1e-6), ceil(height * scale - 1e-6), bytes);
  cairo_status_t status = paint(picture, surface, scale);
  if (status == CAIRO_STATUS_SUCCESS && format == PN_PICTURE_PNG)
    status = cairo_surface_write_to_png_stream(surface, append, bytes);
  cairo_surface_finish(surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (status != CAIRO_STATUS_SUCCESS)
    return pn_fail_null(error, PN_ERROR_LIMIT, _("The picture cannot be drawn: %s."),
                        cairo_status_to_string(status));
  return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}
