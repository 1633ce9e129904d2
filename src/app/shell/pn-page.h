/* A document's tab: the canvas with the parts around it, in one of three modes.
 *
 * Signals: "changed" ()   its mode, or what can be undone */
#pragma once

#include "app/canvas/pn-canvas.h"

#include <adwaita.h>

typedef enum {
  PN_MODE_EDIT,
  PN_MODE_ANIMATE,
  PN_MODE_COMPARE,
} PnMode;

#define PN_TYPE_PAGE (pn_page_get_type())
G_DECLARE_FINAL_TYPE(PnPage, pn_page, PN, PAGE, GtkBox)

PnPage *pn_page_new(PnDocument *document);
/* NULL if the document has no tab. */
PnPage *pn_page_find(PnDocument *document);
/* NULL for the first view, and for no tab. */
PnPage *pn_tab_get_page(AdwTabPage *tab);
/* NULL while its tab is being dragged. */
AdwTabView *pn_page_get_tabs(PnPage *self);
/* Brings its tab and its window to the front. */
void pn_page_present(PnPage *self);

PnDocument *pn_page_get_document(PnPage *self);
/* In Compare mode, the canvas that had the focus last. */
PnCanvas *pn_page_get_canvas(PnPage *self);

PnMode pn_page_get_mode(PnPage *self);
void pn_page_set_mode(PnPage *self, PnMode mode);
void pn_page_compare(PnPage *self, PnDocument *second);

/* For Edit mode. */
void pn_page_set_panels(PnPage *self, gboolean inspector, gboolean results);
/* Moves the focus on to the next of canvas, results and inspector. */
void pn_page_cycle_focus(PnPage *self, gboolean backwards);

/* Of the canvas's net or the algebra's text. Never while animating. */
gboolean pn_page_can_undo(PnPage *self, gboolean redo);
void pn_page_undo(PnPage *self, gboolean redo);
