/* Renaming and hiding of actions, for a comparison alone. A renaming is a table from an action to the label
 * that takes its place; "tau" hides it. A conjugate follows its action. */
#pragma once

#include "model/pn-net.h"

GHashTable *pn_renaming_new(void);
/* Both as typed. Fails with PN_ERROR_INPUT. */
gboolean pn_renaming_add(GHashTable *renaming, const char *action, const char *label, GError **error);
/* A copy of the net with its labels rewritten. */
PnNet *pn_renaming_apply(GHashTable *renaming, const PnNet *net);

/* The actions in the net's labels, sorted, with no mark on conjugates. */
GStrv pn_net_list_actions(const PnNet *net);
