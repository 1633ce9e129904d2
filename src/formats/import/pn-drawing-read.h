/* The parts of a drawing that several of the XML dialects write alike. */
#pragma once

#include "formats/import/pn-import.h"
#include "formats/text/pn-xml.h"

/* Adds a note, unless the text is empty, in the box that x, y, width and height give. `box` may be NULL. */
gboolean pn_read_note(PnImport *import, const PnXml *box, const char *text, GError **error);
/* Bends from the children of `parent` that are called `name`, but for `n_ends` at either end. */
void pn_read_bends(PnElement *arc, const PnXml *parent, const char *name, guint n_ends);

/* The offset in the graphics of a PNML label, which may be NULL. FALSE for (0, 0), by which tools mean none.
 */
gboolean pn_read_offset(const PnXml *label, PnPoint *offset);
/* Notes what is lost of the graphics of a node or an arc of PNML, and of its labels. */
void pn_read_lost_graphics(PnImport *import, const PnXml *xml);
