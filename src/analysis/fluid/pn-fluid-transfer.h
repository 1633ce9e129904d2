/* A transition that drains one fluid place and fills another looks like a pump, but each of its arcs runs on
 * its own. So it makes fluid while the first is empty, and loses fluid while the second is full. */
#pragma once

#include "base/pn-job.h"
#include "semantics/pn-compiled.h"

#define PN_EVERY_FLUID_PLACE G_MAXUINT

/* Notes the first transition that can make fluid for that place, and the first that can lose some of it. */
void pn_fluid_note_transfers(const PnCompiled *net, guint place, PnJob *job);
