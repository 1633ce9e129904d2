/* The fields of some elements, kind by kind.
 *
 * Signals: "done" ()   the user pressed Enter or Escape in a field */
#pragma once

#include "app/document/pn-document.h"

#include <gtk/gtk.h>

#define PN_TYPE_ELEMENT_FORM (pn_element_form_get_type())
G_DECLARE_FINAL_TYPE(PnElementForm, pn_element_form, PN, ELEMENT_FORM, GtkBox)

GtkWidget *pn_element_form_new(PnDocument *document);
/* `ids` is a set, which it copies. */
void pn_element_form_show(PnElementForm *self, GHashTable *ids);
