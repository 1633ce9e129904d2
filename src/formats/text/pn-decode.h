/* Text files as people save them, turned into UTF-8 in one place. */
#pragma once

#include "base/pn-job.h"

/* UTF-8 with line feeds and without a byte-order mark. The encoding is told by a mark, by the zero bytes of
 * UTF-16 and UTF-32, by being valid UTF-8, or by an XML declaration, in that order. Anything else is read as
 * Windows-1252, with a note. Fails on binary data. */
char *pn_decode(GBytes *contents, PnJob *job, GError **error);

/* Without the white space, of any script, at its ends. */
char *pn_trim(const char *text);

/* A finite coordinate, with a decimal point or comma, and nothing else. `text` may be NULL. */
gboolean pn_parse_coordinate(const char *text, double *value);
