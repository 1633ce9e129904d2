/* The list of a net's parameters, or of its measures. */
#pragma once

#include "app/document/pn-document.h"

#include <gtk/gtk.h>

#define PN_TYPE_DEFINITIONS (pn_definitions_get_type())
G_DECLARE_FINAL_TYPE(PnDefinitions, pn_definitions, PN, DEFINITIONS, GtkBox)

GtkWidget *pn_definitions_new(PnDocument *document, PnKind kind);
/* A long list begins with its first few rows. This adds those up to the element's. */
void pn_definitions_reveal(PnDefinitions *self, const char *id);
