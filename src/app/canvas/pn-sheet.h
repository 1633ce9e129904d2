/* The scrollable drawing inside a canvas, with its selection and decorations. It has no tools.
 *
 * Signals: "selection-changed" (), "scene-changed" (), "zoom-changed" () */
#pragma once

#include "app/canvas/pn-tiles.h"
#include "app/document/pn-document.h"
#include "render/net/pn-net-render.h"

#define PN_TYPE_SHEET (pn_sheet_get_type())
G_DECLARE_FINAL_TYPE(PnSheet, pn_sheet, PN, SHEET, GtkWidget)

/* Once, before anything else. */
void pn_sheet_set_document(PnSheet *self, PnDocument *document);
PnDocument *pn_sheet_get_document(PnSheet *self);
const PnNet *pn_sheet_get_net(PnSheet *self);
/* pn_document_begin(), and holds the view, so that the net does not move under the user's hand. */
PnNet *pn_sheet_begin_edit(PnSheet *self);
/* That of a large net is made in the background, so it may lag behind the net. */
const PnScene *pn_sheet_get_scene(PnSheet *self);
/* Redraws these elements, whose geometry changed within an open step. */
void pn_sheet_follow(PnSheet *self, GHashTable *ids);
const PnNetPalette *pn_sheet_get_palette(PnSheet *self);
void pn_sheet_set_decoration(PnSheet *self, const char *layer, PnDecoration *decoration);
/* What all layers together show on the element. */
PnOrnament pn_sheet_get_ornament(PnSheet *self, const char *id);

/* Draws on top of the net, in the widget's coordinates. */
typedef void (*PnOverlayFunc)(GtkSnapshot *snapshot, gpointer data);
void pn_sheet_set_overlay(PnSheet *self, PnOverlayFunc func, gpointer data);

/* A set of ids, each of which the net has. It has both halves of a read arc, or neither. */
GHashTable *pn_sheet_get_selection(PnSheet *self);
/* Takes the set. */
void pn_sheet_select(PnSheet *self, GHashTable *ids);
/* With NULL, nothing. */
void pn_sheet_select_one(PnSheet *self, const char *id);
void pn_sheet_toggle(PnSheet *self, const char *id);

/* The element that the keyboard is at, and that a screen reader speaks of; may be NULL. */
const char *pn_sheet_get_current(PnSheet *self);
void pn_sheet_set_current(PnSheet *self, const char *id);

const PnViewport *pn_sheet_get_viewport(PnSheet *self);
PnPoint pn_sheet_to_net(PnSheet *self, PnPoint on_screen);
PnPoint pn_sheet_to_screen(PnSheet *self, PnPoint in_net);
/* In drawing units. */
PnBox pn_sheet_get_visible(PnSheet *self);
/* `pivot`, on screen, stays where it is. NULL is the middle. */
void pn_sheet_zoom(PnSheet *self, double zoom, const PnPoint *pivot);
/* Moves the view by pixels. */
void pn_sheet_pan(PnSheet *self, PnPoint by);
void pn_sheet_reveal(PnSheet *self, PnBox box);
void pn_sheet_reveal_element(PnSheet *self, const char *id);
/* The net then keeps fitting, through new sizes and scenes, until the view is moved or held. */
void pn_sheet_fit(PnSheet *self);
void pn_sheet_hold(PnSheet *self);
/* Pixels at the left edge that something else covers. */
void pn_sheet_set_inset(PnSheet *self, int inset);
/* The size of what covers the bottom right corner. A fitted net keeps clear of it. */
void pn_sheet_set_corner(PnSheet *self, PnPoint size);
