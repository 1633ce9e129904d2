/* What the pointer and the keys do on a sheet.
 *
 * Signals:
 *   "changed" ()                     the tool or its hint
 *   "clicked" (const char *id)       while not editable
 *   "edit" ()                        the user wants to edit the selection
 *   "menu" (double x, double y)      the user wants the context menu there */
#pragma once

#include "app/canvas/pn-sheet.h"

typedef enum {
  PN_TOOL_SELECT,
  PN_TOOL_PLACE,
  PN_TOOL_FLUID_PLACE,
  PN_TOOL_TRANSITION,
  PN_TOOL_IMMEDIATE,
  PN_TOOL_ARC,
  PN_TOOL_INHIBITOR,
  PN_TOOL_RESET,
  PN_TOOL_READ,
  PN_TOOL_NOTE,
  PN_N_TOOLS,
} PnTool;

typedef struct {
  const char *name;  /* in actions and icon names */
  const char *title; /* to be translated, as is the hint */
  const char *key;
  const char *hint;
  PnKind kind; /* what it makes */
  PnArcForm form;
} PnToolInfo;

const PnToolInfo *pn_tool_get_info(PnTool tool);

#define PN_TYPE_TOOLS (pn_tools_get_type())
G_DECLARE_FINAL_TYPE(PnTools, pn_tools, PN, TOOLS, GObject)

/* The sheet must outlive the tools. */
PnTools *pn_tools_new(PnSheet *sheet);
PnTool pn_tools_get_tool(PnTools *self);
void pn_tools_set_tool(PnTools *self, PnTool tool);
gboolean pn_tools_get_editable(PnTools *self);
void pn_tools_set_editable(PnTools *self, gboolean editable);
/* Selects the element, or while not editable only takes the keyboard there. */
void pn_tools_point_out(PnTools *self, const char *id);
/* What to do next, translated; NULL if that goes without saying. */
const char *pn_tools_get_hint(PnTools *self);
/* Where the pointer is in the net; FALSE if it is off the sheet. */
gboolean pn_tools_get_pointer(PnTools *self, PnPoint *point);
/* The field that a double click was on, such as the rate; PN_N_FIELDS if none. */
PnField pn_tools_get_field_meant(PnTools *self);
/* Ends a gesture as if it had not begun. FALSE if there is none. */
gboolean pn_tools_abort(PnTools *self);

/* The pointer's events, in the sheet's coordinates. */
void pn_tools_press(PnTools *self, PnPoint at, guint button, int n_presses, GdkModifierType modifiers);
void pn_tools_move(PnTools *self, PnPoint at, GdkModifierType modifiers);
