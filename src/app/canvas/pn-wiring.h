/* An arc that is being drawn. It lights the nodes that it may end at. Points are in drawing units. */
#pragma once

#include "app/canvas/pn-sheet.h"

typedef struct PnWiring PnWiring;

/* Dropped on empty canvas it makes a node of the kind `wish`, if that fits, or else the usual one. NULL if no
 * such arc can touch the node. */
PnWiring *pn_wiring_new(PnSheet *sheet, const char *node, PnArcForm form, PnKind wish);
void pn_wiring_free(PnWiring *wiring);

gboolean pn_wiring_accepts(const PnWiring *wiring, const PnShape *shape);
void pn_wiring_aim(PnWiring *wiring, PnPoint point, GdkModifierType modifiers);
/* Whether it is aimed at any node, and at the one that it starts from. */
gboolean pn_wiring_is_on_node(const PnWiring *wiring);
gboolean pn_wiring_is_at_start(const PnWiring *wiring);
void pn_wiring_add_bend(PnWiring *wiring);
void pn_wiring_draw(const PnWiring *wiring, GtkSnapshot *snapshot);
/* Makes the arc and selects it, or the node that had to be made. Returns the id of the node that it ends
 * at, or NULL if it cannot end where it is aimed. */
char *pn_wiring_finish(PnWiring *wiring);
