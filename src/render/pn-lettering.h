/* The texts of all drawings. Their sizes do not depend on the zoom or on the surface. */
#pragma once

#include "render/pn-geometry.h"

#include <cairo.h>

typedef enum {
  PN_FACE_NAME,
  PN_FACE_DETAIL,
  PN_FACE_LABEL,
  PN_FACE_COUNT,
  PN_FACE_BADGE,
  PN_FACE_NOTE, /* wrapped and set flush left */
  PN_N_FACES,
} PnFace;

/* Width and height. Shaping the texts of a large net would take seconds, so this adds up the widths of the
 * characters, but for notes. */
PnPoint pn_lettering_measure(PnFace face, const char *text);

/* Valid UTF-8 of at most `most` characters, the last an ellipsis if some were cut. */
char *pn_lettering_shorten(const char *text, glong most);

/* Keeps shaped texts between drawings. For one thread. */
typedef struct PnLettering PnLettering;

PnLettering *pn_lettering_new(void);
void pn_lettering_free(PnLettering *lettering);

void pn_lettering_draw(PnLettering *lettering, cairo_t *cr, PnFace face, const char *text, PnPoint centre);

#define PN_LINE_HEIGHT 16.0
/* Writes a text on one line, cut short to `room`. `anchor` is its left end, middle or right end as `align` is
 * 0, 0.5 or 1. */
void pn_lettering_draw_line(PnLettering *lettering, cairo_t *cr, PnFace face, const char *text,
                            PnPoint anchor, double align, double room);
double pn_lettering_measure_line(PnFace face, const char *text);
