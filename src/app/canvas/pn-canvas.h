/* A document's net on screen, with its tools and scroll bars. A document may have several canvases.
 *
 * Signals:
 *   "element-clicked" (const char *id)  while not editable: by the pointer, or by Enter or Space
 *   "selection-changed" ()
 *   "decorated" ()                       a layer was set or cleared */
#pragma once

#include "app/canvas/pn-tools.h"

#define PN_TYPE_CANVAS (pn_canvas_get_type())
G_DECLARE_FINAL_TYPE(PnCanvas, pn_canvas, PN, CANVAS, GtkWidget)

/* It fits the net into its first size. */
GtkWidget *pn_canvas_new(PnDocument *document);
PnDocument *pn_canvas_get_document(PnCanvas *self);

/* A canvas that is not editable hides its tools, and still zooms and pans. An algebra document's never is. */
void pn_canvas_set_editable(PnCanvas *self, gboolean editable);
gboolean pn_canvas_get_editable(PnCanvas *self);

/* Shows the decoration, which it takes, in place of the last one of that layer; NULL clears the layer. Each
 * caller names its own layer ("states", "animation") and clears it when it is unmapped. The layer set last
 * wins. Cheap enough for every frame. */
void pn_canvas_set_decoration(PnCanvas *self, const char *layer, PnDecoration *decoration);

/* The tokens that the layers show in a place; FALSE if they leave it its initial ones. */
gboolean pn_canvas_get_shown_tokens(PnCanvas *self, const char *place, gint64 *tokens);

/* The set of the selected elements' ids. */
GHashTable *pn_canvas_get_selection(PnCanvas *self);
/* Selects one element, or with NULL none. */
void pn_canvas_select(PnCanvas *self, const char *id);

/* What acts on the selection and the view, for controls outside the canvas. */
GActionGroup *pn_canvas_get_actions(PnCanvas *self);

/* For driving it without a pointer. */
PnTools *pn_canvas_get_tools(PnCanvas *self);

/* Scrolls the element into view. */
void pn_canvas_reveal(PnCanvas *self, const char *id);
