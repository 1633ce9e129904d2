/* What an arc is drawn and edited as. Reset and read arcs are no kinds of element: a reset arc is an input
 * whose weight is the tokens of its own place, and a read arc is two opposite arcs, its halves, of one weight
 * and along one route. Halves that are bent apart stay two ordinary arcs. */
#pragma once

#include "model/pn-net.h"

typedef enum {
  PN_FORM_ORDINARY, /* also a fluid arc, and whatever is no arc */
  PN_FORM_INHIBITOR,
  PN_FORM_RESET,
  PN_FORM_READ,
  PN_N_FORMS,
} PnArcForm;

/* Translated, in lower case: "reset arc". */
const char *pn_arc_form_get_title(PnArcForm form, PnKind kind);

/* From each half of a read arc to the other, as elements. In linear time. */
GHashTable *pn_net_pair_halves(const PnNet *net);
/* `halves` is that table. */
PnArcForm pn_arc_find_form(const PnNet *net, GHashTable *halves, const PnElement *element);
gboolean pn_arc_is_reset(const PnNet *net, const PnElement *element);
/* Whether it leads from a place. */
gboolean pn_arc_is_input(const PnNet *net, const PnElement *arc);

/* Swaps its ends, and keeps its route. */
void pn_arc_reverse(PnElement *arc);
/* Makes `half` the way back of `arc`, in its ends, weight, route and caption. `half` may be NULL. */
void pn_arc_mirror(PnElement *half, const PnElement *arc);
