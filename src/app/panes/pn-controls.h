/* Ready-made controls for a pane. Each adds itself under its translated label, has that as its accessible
 * name, and calls pn_pane_changed() when it changes. */
#pragma once

#include "analysis/pn-number-list.h"
#include "app/panes/pn-pane.h"

/* `items` are translated and end with NULL; it may be NULL. */
GtkDropDown *pn_pane_add_choice(PnPane *pane, const char *label, const char *const *items);
/* The same outside a pane. Its button shortens a long item. */
GtkDropDown *pn_choice_new(const char *const *items);
/* Keeps the chosen text if it is still there. */
void pn_choice_set_items(GtkDropDown *choice, const char *const *items);
/* Offers the names of the net's elements of one kind, and returns how many there are. */
guint pn_choice_set_names(GtkDropDown *choice, const PnNet *net, PnKind kind);
/* NULL if there are no items. */
const char *pn_choice_get_text(GtkDropDown *choice);

GtkCheckButton *pn_pane_add_check(PnPane *pane, const char *label, gboolean active);

/* Enter runs the analysis. `placeholder` may be NULL. */
GtkEntry *pn_pane_add_entry(PnPane *pane, const char *label, const char *text, const char *placeholder);
/* The same, for the caller to place. */
GtkEntry *pn_pane_new_entry(PnPane *pane, const char *label, const char *text, const char *placeholder);
/* Its text, with decimal commas turned into points. */
char *pn_entry_dup_expression(GtkEntry *entry);
/* The same for a list, where a comma between digits is decimal only if it is the locale's. */
char *pn_entry_dup_list(GtkEntry *entry);
/* Reads a list of numbers, which may be empty. On failure the entry is marked. */
gboolean pn_entry_get_list(GtkEntry *entry, PnNumberList **list, GError **error);
/* Reads a number or a constant expression such as 1/3. An empty entry leaves `value` as it is. On failure the
 * entry is marked, and the error names its label. */
gboolean pn_entry_get_number(GtkEntry *entry, double least, double most, double *value, GError **error);
/* The same for a whole number, of at most 53 bits. */
gboolean pn_entry_get_whole(GtkEntry *entry, guint64 least, guint64 most, guint64 *value, GError **error);

/* A slider with an entry for its value. It runs from 0 to 1 until given a range. */
GtkRange *pn_pane_add_slider(PnPane *pane, const char *label);
/* From 0 to `most`, in whole numbers if `whole`. Keeps the value where it can. */
void pn_slider_set_range(GtkRange *slider, double most, gboolean whole);
/* Its value; but NAN, for the analysis to choose, if it has no range yet and the user has left it at 0. */
double pn_slider_get_wish(GtkRange *slider, gboolean has_range);
