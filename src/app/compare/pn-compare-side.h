/* One of the two nets: its canvas, under a bar with its number, its name and its actions.
 *
 * Signals:
 *   "changed" ()    the net's meaning, the renaming or the document changed
 *   "dismissed" ()  the user wants the evidence off the canvas */
#pragma once

#include "analysis/compare/pn-compare.h"
#include "app/document/pn-document.h"

#include <gtk/gtk.h>

#define PN_TYPE_COMPARE_SIDE (pn_compare_side_get_type())
G_DECLARE_FINAL_TYPE(PnCompareSide, pn_compare_side, PN, COMPARE_SIDE, GtkBox)

/* The first side, for which `first` is NULL, keeps its document. The second may have none, and lets the user
 * choose among the tabs and files. A file means what is on disk, whatever a tab has made of it. */
void pn_compare_side_start(PnCompareSide *self, PnDocument *document, PnDocument *first);
PnDocument *pn_compare_side_get_document(PnCompareSide *self);
GHashTable *pn_compare_side_dup_renaming(PnCompareSide *self);

/* Shows this side's part of a stage, or with NULL the net as it is. Keeps nothing of them. */
void pn_compare_side_show(PnCompareSide *self, const PnVerdict *verdict, const PnEvidenceStage *stage);
