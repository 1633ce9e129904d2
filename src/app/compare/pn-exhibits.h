/* The graphs, plots and tables of one verdict's evidence, one at a time.
 *
 * Signals:
 *   "stage-chosen" (guint stage)             by the user
 *   "class-chosen" (guint class)             the same; PN_NO_STATE when none is chosen any more
 *   "state-chosen" (guint side, guint state) the same */
#pragma once

#include "analysis/compare/pn-compare.h"

#include <gtk/gtk.h>

#define PN_TYPE_EXHIBITS (pn_exhibits_get_type())
G_DECLARE_FINAL_TYPE(PnExhibits, pn_exhibits, PN, EXHIBITS, GtkBox)

/* Keeps a reference to `evidence`, which keeps the verdict alive. Both may be NULL. */
void pn_exhibits_set(PnExhibits *self, const PnVerdict *verdict, PnResult *evidence);
/* Rings the stage's states in the graphs, and chooses its row if it is one of the verdict's own. NULL clears.
 */
void pn_exhibits_follow(PnExhibits *self, const PnEvidenceStage *stage);
