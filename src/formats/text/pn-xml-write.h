/* The pieces of an XML file, for writers that choose their own line breaks. */
#pragma once

#include <glib.h>

/* Whether XML can hold the text: it has no way to write most control characters. */
gboolean pn_xml_can_hold(const char *text);
/* Escaped, and on one line. What XML cannot hold becomes U+FFFD. */
void pn_xml_append_text(GString *out, const char *text);
/* ` name="value"`, or nothing if the value is NULL. */
void pn_xml_append_attribute(GString *out, const char *name, const char *value);
/* The same for a number, which reads back exactly. */
void pn_xml_append_number(GString *out, const char *name, double value);
