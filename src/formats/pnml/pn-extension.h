/* The attributes by which our own format extends PNML. They are the same for every kind of element, so
 * whatever an element holds is kept, even where its kind or the timing ignores it. */
#pragma once

#include "formats/text/pn-xml.h"

#define PN_TOOL_NAME "penstock"
#define PN_NEWEST_FORMAT 2

/* A set of fields. */
#define PN_FIELD_BIT(field) (1U << (field))

/* Like pn_xml_append_attribute(), for any text. Where XML cannot hold it, or a reader would trim it, the
 * attribute is NAME-escaped and the text percent-encoded. */
void pn_extension_append_text(GString *out, const char *name, const char *text, gboolean trimmed);
/* The text of either attribute, trimmed unless escaped; NULL if there is none. */
char *pn_extension_dup_text(const PnXml *xml, const char *name);
/* Whether a standard label would give the text back as it is. */
gboolean pn_extension_fits_label(const char *text);

/* The fields that are set, but those in `skipped`. */
void pn_extension_append_fields(GString *out, const PnElement *element, guint skipped);
/* The geometry, but a position or bends that standard graphics hold. */
void pn_extension_append_geometry(GString *out, const PnElement *element, gboolean has_graphics);

/* Reads fields and geometry. */
void pn_extension_read(const PnXml *xml, PnElement *element);
/* Whether a toolspecific element is ours. */
gboolean pn_extension_is_ours(const PnXml *xml);
