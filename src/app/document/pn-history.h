/* Unlimited undo for one net. A step is the difference between the net and a copy of it as last recorded, so
 * no kind of edit needs code of its own to be undone. */
#pragma once

#include "model/pn-net.h"

typedef struct PnHistory PnHistory;

PnHistory *pn_history_new(const PnNet *net);
void pn_history_free(PnHistory *history);

/* Makes a step of all that was done to the net. FALSE if that comes to nothing. */
gboolean pn_history_record(PnHistory *history, const PnNet *net);
/* Takes back what has not been recorded. FALSE if there is nothing. */
gboolean pn_history_revert(PnHistory *history, PnNet *net);

gboolean pn_history_can_undo(const PnHistory *history);
gboolean pn_history_can_redo(const PnHistory *history);
/* The net must be as last recorded. */
void pn_history_undo(PnHistory *history, PnNet *net);
void pn_history_redo(PnHistory *history, PnNet *net);

/* A number for the present state, to which only undo and redo lead back. */
guint64 pn_history_get_state(const PnHistory *history);

/* Makes `net` equal to `model`. FALSE if it was. */
gboolean pn_net_assign(PnNet *net, const PnNet *model);
