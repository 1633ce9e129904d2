/* A verdict in a word, a sign and a colour. */
#pragma once

#include "analysis/compare/pn-compare.h"

#include <gtk/gtk.h>

#define PN_TYPE_VERDICT_BADGE (pn_verdict_badge_get_type())
G_DECLARE_FINAL_TYPE(PnVerdictBadge, pn_verdict_badge, PN, VERDICT_BADGE, GtkBox)

/* Without a word and a sign until it is set. */
PnVerdictBadge *pn_verdict_badge_new(void);
void pn_verdict_badge_set(PnVerdictBadge *self, PnVerdictKind kind, const char *word);

/* The same look for another widget and its image. With NULL, that of no verdict. */
void pn_verdict_decorate(const PnVerdictKind *kind, GtkWidget *widget, GtkImage *sign);
