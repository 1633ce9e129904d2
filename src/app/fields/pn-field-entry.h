/* Editors for one field of some elements. They follow the document, and make one undo step when the user
 * presses Enter or leaves. `ids` is a set, which they keep. */
#pragma once

#include "app/document/pn-document.h"

#include <gtk/gtk.h>

#define PN_TYPE_FIELD_ENTRY (pn_field_entry_get_type())
G_DECLARE_FINAL_TYPE(PnFieldEntry, pn_field_entry, PN, FIELD_ENTRY, GtkEntry)

/* It checks as one types, and appends a widget for its messages to `row`. */
GtkWidget *pn_field_entry_new(PnDocument *document, GHashTable *ids, PnField field, GtkBox *row);
/* For the text of notes. */
GtkWidget *pn_note_editor_new(PnDocument *document, GHashTable *ids);

/* Focuses the editor of that field below `root`, or with PN_N_FIELDS the first. `id` may be NULL. */
gboolean pn_fields_focus(GtkWidget *root, const char *id, PnField field);
/* Commits what is being typed in the widget's window. */
void pn_fields_commit(GtkWidget *widget);
