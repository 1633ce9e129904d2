/* What GreatSPN's two formats, and our reader and writer of its projects, have in common. */
#pragma once

#include "model/pn-element.h"

/* Drawing units in one of its grid's. */
#define PN_GREATSPN_GRID (PN_PLACE_DIAMETER / 2)

/* From the corner that a project gives to the node's centre, in grid units. */
PnPoint pn_greatspn_get_centre(PnKind kind);

/* Makes the label of superposition tags such as "a|b?", where ? marks a conjugate. `tags` may be NULL. */
void pn_greatspn_set_tags(PnElement *transition, const char *tags);
