/* Other tools have reset and read arcs as kinds of their own. Here they are plain arcs, which add up with
 * their parallels; there each asks for its tokens alone, and a reset comes after the ordinary inputs. */
#pragma once

#include "model/pn-net.h"

typedef enum {
  PN_SPECIAL_NONE,
  PN_SPECIAL_RESET,
  PN_SPECIAL_READ,
} PnSpecialArc;

/* Rewrites the arcs that `kinds` maps to their PnSpecialArc. Some of them, and of their parallels, may go. */
void pn_special_arcs_resolve(PnNet *net, GHashTable *kinds);
