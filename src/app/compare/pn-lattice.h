/* The relations as a diagram of their implications, finest at the top, each showing its verdict.
 *
 * Signals:
 *   "chosen" (guint relation)  by the user */
#pragma once

#include "analysis/compare/pn-compare.h"

#include <gtk/gtk.h>

#define PN_TYPE_LATTICE (pn_lattice_get_type())
G_DECLARE_FINAL_TYPE(PnLattice, pn_lattice, PN, LATTICE, GtkWidget)

/* Shows the relations of that timing. `comparison` is NULL while there are no verdicts. */
void pn_lattice_show(PnLattice *self, PnTiming timing, const PnResult *comparison);
void pn_lattice_select(PnLattice *self, PnRelation relation);
