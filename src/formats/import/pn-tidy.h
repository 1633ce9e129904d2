/* Making another tool's drawing fit our nodes and letters. */
#pragma once

#include "model/pn-net.h"

/* `scale` is drawing units in one of the file's, and `pages` has the index (guint) at which each page begins.
 * FALSE if some name could not keep its place. */
gboolean pn_tidy_drawing(PnNet *net, double scale, const GArray *pages);

/* Of a name or a label, in drawing units. */
double pn_tidy_guess_width(const char *text);
void pn_tidy_reverse_bends(PnElement *arc);
