/* What tools draw on top of a sheet. Points are in drawing units; sizes are in pixels at any zoom. */
#pragma once

#include "app/canvas/pn-sheet.h"

#define PN_HANDLE_RADIUS 5.0
#define PN_KNOB_RADIUS 9.0

void pn_feedback_handle(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint centre);
/* The knob from which an arc is drawn. */
void pn_feedback_knob(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint centre);
void pn_feedback_band(PnSheet *sheet, GtkSnapshot *snapshot, PnBox box);
/* Level or upright. */
void pn_feedback_guide(PnSheet *sheet, GtkSnapshot *snapshot, PnPoint from, PnPoint to);
void pn_feedback_outline(PnSheet *sheet, GtkSnapshot *snapshot, const PnShape *shape, double alpha);
/* A node or note that is yet to be made. */
PnShape pn_ghost_new(PnKind kind, PnPoint centre);
void pn_feedback_ghost(PnSheet *sheet, GtkSnapshot *snapshot, const PnShape *ghost);
/* An arc that is yet to be made, through the points of the polyline. Dashed if it cannot be. */
void pn_feedback_arc(PnSheet *sheet, GtkSnapshot *snapshot, const GArray *line, PnKind kind, PnArcForm form,
                     gboolean possible);
