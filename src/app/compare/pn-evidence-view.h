/* One verdict: the reason, the formula or trace with buttons to step through it, and the exhibits, which it
 * works out in the background.
 *
 * Signals:
 *   "staged" (const PnVerdict *verdict, const PnEvidenceStage *stage)  what the canvases should show; may be
 * NULL */
#pragma once

#include "analysis/compare/pn-compare.h"

#include <gtk/gtk.h>

#define PN_TYPE_EVIDENCE_VIEW (pn_evidence_view_get_type())
G_DECLARE_FINAL_TYPE(PnEvidenceView, pn_evidence_view, PN, EVIDENCE_VIEW, GtkBox)

/* Keeps a reference; NULL empties the view. */
void pn_evidence_view_set(PnEvidenceView *self, PnResult *comparison, PnRelation relation);
/* Takes the evidence off the canvases. */
void pn_evidence_view_dismiss(PnEvidenceView *self);
