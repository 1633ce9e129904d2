/* The facts, notes and method of a result, one below the other. It hides while it has none. */
#pragma once

#include "analysis/pn-result.h"

#include <gtk/gtk.h>

#define PN_TYPE_FACTS (pn_facts_get_type())
G_DECLARE_FINAL_TYPE(PnFacts, pn_facts, PN, FACTS, GtkBox)

/* Either may be NULL. Keeps nothing of them. */
void pn_facts_show(PnFacts *self, const PnResult *result, const char *const *notes);
