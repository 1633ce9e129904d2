/* Names inside expressions: identifiers in any script, or anything between double quotes. */
#pragma once

#include <glib.h>

gboolean pn_name_is_identifier(const char *name);
/* The name as an expression must spell it. */
char *pn_name_quote(const char *name);
/* Reads an identifier or a quoted name and advances *cursor past it. NULL if none stands there. */
char *pn_name_scan(const char **cursor);
/* Skips white space of any script. */
const char *pn_skip_spaces(const char *text);

/* Adds a name to a list in a message: “a”, “b”. */
void pn_name_list_append(GString *list, const char *name);
/* With its first letter as at the start of a sentence. It must have one. */
char *pn_capitalise(const char *text);
