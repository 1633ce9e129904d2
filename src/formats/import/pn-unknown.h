/* Data that a reader does not know may be a rate or an inhibitor, so it is never passed over in silence. If
 * its name or content speaks of behaviour it goes to pn_import_doubt(), and otherwise to pn_import_drop(). */
#pragma once

#include "formats/import/pn-import.h"
#include "formats/text/pn-xml.h"

/* Judges all that is unread in the tree. `known` is a regular expression for what the dialect writes that
 * means nothing here: "parent/child" or "element@attribute", with "=value" where only that value is idle. */
void pn_unknown_judge_xml(PnImport *import, const PnXml *root, const char *known);
/* The same for a piece of a text file, at the import's line. `where` is translated. */
void pn_unknown_judge_text(PnImport *import, const char *text, const char *where);
