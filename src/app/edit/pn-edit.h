/* Edits of a net, as the canvas and the inspector make them. `ids` is a set of element ids. */
#pragma once

#include "render/net/pn-scene.h"

#define PN_GRID 10.0

/* A set that owns its ids. */
GHashTable *pn_ids_new(void);
/* With NULL, an empty one. */
GHashTable *pn_ids_new_one(const char *id);
void pn_ids_add_all(GHashTable *ids, GHashTable *more);
/* The elements, in the net's order. */
GPtrArray *pn_ids_resolve(GHashTable *ids, const PnNet *net);

gboolean pn_timing_has_kind(PnTiming timing, PnKind kind);

/* A node with a fresh name, or a note. */
PnElement *pn_edit_add(PnNet *net, PnKind kind, PnPoint position);
/* A parameter or a measure, under `name` or a fresh name like it. */
PnElement *pn_edit_define(PnNet *net, PnKind kind, const char *name, const char *value);
void pn_edit_delete(PnNet *net, GHashTable *ids);
/* A name is changed in the expressions too. */
void pn_edit_set_field(PnNet *net, PnElement *element, PnField field, const char *text);
/* These two change only plain numbers. The second is FALSE if there is no place among `ids`. */
void pn_edit_add_to_field(PnElement *element, PnField field, int change);
gboolean pn_edit_add_tokens(PnNet *net, GHashTable *ids, int change);
/* Turns timed transitions into immediate ones, where the timing has those, or back. */
void pn_edit_convert(PnNet *net, GHashTable *ids, PnKind kind);

/* Whether the text names the parameter. */
gboolean pn_text_uses_parameter(const char *text, const char *name);
/* The first name in the text that could be a parameter and is none, or NULL. */
char *pn_text_find_undefined(const PnNet *net, const char *text);

/* Whole sentences on what the net would lose under the other timing. */
GStrv pn_edit_list_timing_losses(const PnNet *net, PnTiming timing);
void pn_edit_change_timing(PnNet *net, PnTiming timing);
