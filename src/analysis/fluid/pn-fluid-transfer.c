#include "analysis/fluid/pn-fluid-transfer.h"

#include <glib/gi18n.h>
#include <math.h>

/* An arc of the same transition in the other direction, whose place can stop the transfer; or NULL. */
static const PnFluidArc *find_other_end(const PnCompiled *net, const PnFluidArc *arc) {
  for (guint a = 0; a < net->n_fluid_arcs; a++) {
    const PnFluidArc *other = &net->fluid_arcs[a];
    if (other->transition == arc->transition && other->fills != arc->fills && other->place != arc->place &&
        (arc->fills || isfinite(net->fluid_places[other->place].capacity)))
      return other;
  }
  return NULL;
}

void pn_fluid_note_transfers(const PnCompiled *net, guint place, PnJob *job) {
  gboolean made = FALSE, lost = FALSE;
  for (guint a = 0; a < net->n_fluid_arcs; a++) {
    const PnFluidArc *arc = &net->fluid_arcs[a], *other;
    gboolean *noted = arc->fills ? &made : &lost;
    if (*noted || (place != PN_EVERY_FLUID_PLACE && arc->place != place) ||
        !(other = find_other_end(net, arc)))
      continue;
    *noted = TRUE;
    pn_job_note(
        job,
        arc->fills
            ? _("Fluid is not conserved: “%s” goes on filling “%s” while “%s”, which it drains, is empty.")
            : _("Fluid is not conserved: “%s” goes on draining “%s” while “%s”, which it fills, is full."),
        net->transitions[arc->transition].name, net->fluid_places[arc->place].name,
        net->fluid_places[other->place].name);
  }
}
