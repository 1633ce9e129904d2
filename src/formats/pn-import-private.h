/* The steps of pn_import_finish(). */
#pragma once

#include "formats/pn-import.h"

/* About; fonts are the renderer's business. */
#define PN_IMPORT_CHARACTER_WIDTH 7.5
#define PN_IMPORT_LINE_HEIGHT 20.0

typedef struct {
  PnElement *element;
  PnField field;
  const char *text;
  guint line;
  gboolean whole;
} PnPendingExpression;

gboolean pn_import_translate(PnImport *import, GError **error);
void pn_import_tidy(PnImport *import);
void pn_import_settle_names(PnImport *import);

/* Of a name or a label, in drawing units. */
double pn_import_guess_width(const char *text);
/* Leaves it to the renderer where the name goes, with a note if the file had placed it. */
void pn_import_release_name(PnImport *import, PnElement *node);
