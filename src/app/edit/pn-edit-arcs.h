/* Edits of arcs. `ids` is a set of element ids, with both halves of each read arc. */
#pragma once

#include "model/pn-arc-form.h"

/* Which kind of arc of that form may lead from one kind of node to the other, if any. All forms but the
 * ordinary lead from their place. */
gboolean pn_edit_find_arc_kind(PnKind source, PnKind target, PnArcForm form, PnKind *kind);
/* Adds an arc between nodes that allow one, with the bends unless they are NULL. Where there is one already,
 * its weight grows instead; but one of another form takes this form, since the weights of inputs add up. */
PnElement *pn_edit_connect(PnNet *net, PnArcForm form, const PnElement *source, const PnElement *target,
                           const GArray *bends);
/* Leads one end to another node that allows it. A weight that read the old place reads the new one. */
void pn_edit_reconnect(PnNet *net, PnElement *arc, gboolean target, const PnElement *node);

/* Of a read arc that becomes ordinary, the older half stays. */
void pn_edit_set_form(PnNet *net, GHashTable *ids, PnArcForm form);
/* Bends apart the halves of read arcs. */
void pn_edit_split(PnNet *net, GHashTable *ids);
/* Only ordinary arcs have another direction. */
void pn_edit_reverse(PnNet *net, GHashTable *ids);
/* Adds to the weights that are plain numbers. */
void pn_edit_add_weight(PnNet *net, GHashTable *ids, int change);
