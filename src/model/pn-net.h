/* The editable net: an ordered list of elements. It may be in any state of disrepair; pn-check.h says what
 * is wrong with it. Not thread-safe: a worker gets a copy. */
#pragma once

#include "model/pn-field-table.h"

/* As files and the command line spell it. */
const char *pn_timing_to_string(PnTiming timing);
gboolean pn_timing_from_string(const char *text, PnTiming *timing);

typedef struct PnNet PnNet;

PnNet *pn_net_new(PnTiming timing);
PnNet *pn_net_copy(const PnNet *net);
void pn_net_free(PnNet *net);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnNet, pn_net_free)

PnTiming pn_net_get_timing(const PnNet *net);
void pn_net_set_timing(PnNet *net, PnTiming timing);
/* Never NULL. */
const char *pn_net_get_name(const PnNet *net);
void pn_net_set_name(PnNet *net, const char *name);

/* Why the net is not what its source now says, as while an algebra's text has an error; or NULL. Copies keep
 * it, and such a net does not compile, so that no result is taken for the source's. */
const char *pn_net_get_fault(const PnNet *net);
void pn_net_set_fault(PnNet *net, const char *fault);
/* Why the net may not be what its file means, as when unknown data was ignored; or NULL. Every result notes
 * it. It is the text of a note, so it is saved with the net and goes when that note is deleted. */
const char *pn_net_get_doubt(const PnNet *net);
void pn_net_set_doubt(PnNet *net, const char *doubt);

guint pn_net_get_size(const PnNet *net);
guint pn_net_count(const PnNet *net, PnKind kind);
PnElement *pn_net_get(const PnNet *net, guint index);
/* By id, in constant time; NULL if there is none. */
PnElement *pn_net_lookup(const PnNet *net, const char *id);
/* By name, in linear time. All nodes share one set of names, so any kind of node finds any other. */
PnElement *pn_net_find(const PnNet *net, PnKind kind, const char *name);
guint pn_net_index_of(const PnNet *net, const PnElement *element);

/* Appends an element. Its id is `id` if that is given and free, else a fresh one. `name` may be NULL. */
PnElement *pn_net_add(PnNet *net, PnKind kind, const char *id, const char *name);
PnElement *pn_net_add_arc(PnNet *net, PnKind kind, const char *id, const PnElement *source,
                          const PnElement *target);
/* Takes the element, whose id must be free. */
void pn_net_insert(PnNet *net, guint index, PnElement *element);
/* Takes one element out and hands it over, leaving its arcs. */
PnElement *pn_net_steal(PnNet *net, guint index);
/* Removes the elements with these ids, and the arcs that touch them. */
void pn_net_remove(PnNet *net, const char *const *ids, guint n_ids);

char *pn_net_fresh_id(PnNet *net, PnKind kind);
/* `wish` if no element among those that share names with `kind` has it, else wish with a new number. */
char *pn_net_fresh_name(const PnNet *net, PnKind kind, const char *wish);

/* Renames the element and rewrites every expression that names it. */
void pn_net_rename(PnNet *net, PnElement *element, const char *name);
/* Gives an existing parameter another value; the error lists the parameters there are. */
gboolean pn_net_set_parameter(PnNet *net, const char *name, const char *value, GError **error);
