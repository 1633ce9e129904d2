/* The controls of a pane, in a grid, and how they fill a request. Labels are translated. */
#pragma once

#include "analysis/pn-request.h"

#include <gtk/gtk.h>

typedef struct PnControls PnControls;

/* `changed` is called on the owner when a control changes, and `activate` on Enter in an entry. */
PnControls *pn_controls_new(GtkGrid *grid, const PnAnalysisClass *analysis, gpointer owner, GCallback changed,
                            GCallback activate);
void pn_controls_free(PnControls *self);

/* Makes the control that suits the option of that name, adds it, binds it and returns it. */
gpointer pn_controls_add_option(PnControls *self, const char *name);

/* The steps of that, for controls made by hand. The last two arguments may be NULL. */
GtkEntry *pn_controls_new_entry(PnControls *self, const char *label, const char *text,
                                const char *placeholder);
GtkDropDown *pn_controls_new_choice(PnControls *self, const char *label, PnOfferFunc offer);
/* Puts any widget beside `label` or, with NULL, in a row of its own. Hiding it hides the label. Returns it.
 */
gpointer pn_controls_add(PnControls *self, const char *label, gpointer control);
/* While the control is visible, it gives that option its value. Returns it. */
gpointer pn_controls_bind(PnControls *self, const char *name, gpointer control);
/* Both in one, under the label that it was made with. With `name` NULL it stays unbound. */
gpointer pn_controls_add_bound(PnControls *self, const char *name, gpointer control);
/* A slider with an entry for its value. It runs from 0 to 1 until given a range. */
GtkRange *pn_controls_add_slider(PnControls *self, const char *label);

/* Fills the drop-down lists with what they offer for the net. */
void pn_controls_adapt(PnControls *self, const PnNet *net);
/* An empty entry leaves the default. On failure the entry is marked, and the error names its label. */
gboolean pn_controls_read(PnControls *self, PnRequest *request, GError **error);

/* A drop-down list of titles, each of which stands for a word. Its button shortens a long one. */
GtkDropDown *pn_choice_new(void);
/* Takes what a PnOfferFunc gave, and keeps the chosen word if it is still there. */
void pn_choice_set_items(GtkDropDown *choice, GStrvBuilder *items);
/* NULL if there are no items. */
const char *pn_choice_get_word(GtkDropDown *choice);

/* Its text, with decimal commas turned into points. */
char *pn_entry_dup_expression(GtkEntry *entry);
/* The same for a list, where a comma between digits is decimal only if it is the locale's. */
char *pn_entry_dup_list(GtkEntry *entry);
/* For an entry that is not bound; fails as pn_controls_read() does. An empty one leaves `value` as it is. */
gboolean pn_entry_read_number(GtkEntry *entry, const PnOption *option, double *value, GError **error);

/* From 0 to `most`, in whole numbers if `whole`. Keeps the value where it can. */
void pn_slider_set_range(GtkRange *slider, double most, gboolean whole);
/* Its value; but NAN, for the analysis to choose, if it has no range yet and the user has left it at 0. */
double pn_slider_get_wish(GtkRange *slider, gboolean has_range);
/* Gives the option that wish, unless it is NAN. */
gboolean pn_slider_read(GtkRange *slider, gboolean has_range, PnRequest *request, const char *name,
                        GError **error);
