/* Automatic layout of a net. These calls block, and fail only when cancelled. */
#pragma once

#include "base/pn-job.h"
#include "model/pn-net.h"

/* Whether some node has no position, or all of several lie on one spot. */
gboolean pn_layout_is_needed(const PnNet *net);
/* Gives all nodes and notes new positions and all arcs new bends, and frees the captions. */
gboolean pn_layout_net(PnNet *net, PnJob *job, GError **error);
/* Lays out a net that needs it, keeping the positions that there are if only a few are missing. */
gboolean pn_layout_complete(PnNet *net, PnJob *job, GError **error);
