/* Views: a reachability graph with some of its steps passed through. A view has exact weights and one edge
 * for each state, label and target. Its states are numbered breadth first and give their origin; its events
 * name no transitions.
 *
 * The hidden steps are solved exactly, one strongly connected component at a time, by state elimination.
 * That is at worst cubic in a component's size. Each function fails only when cancelled or out of memory,
 * unless it says otherwise. */
#pragma once

#include "explore/pn-space.h"

/* Where the visible view loses mass, as states of the reachability graph; PN_NO_STATE if nowhere. */
typedef struct {
  guint32 dead; /* a dead marking */
  guint32 loop; /* a marking from which silent steps go on for ever */
} PnViewLoss;

/* Discrete time: tau is dropped from each step, and silent steps are passed through. */
PnGraph *pn_view_visible(PnGraph *raw, PnViewLoss *loss, PnJob *job, GError **error);

/* The steps of one label, rescaled to sum to 1 in each state, over the states that they reach. */
PnGraph *pn_view_interleaving(PnGraph *visible, PnJob *job, GError **error);

/* Continuous time: vanishing markings are passed through, and each edge has its timed transition's label.
 * A vanishing initial marking stays as state 0, flagged, with the probabilities of the first tangible
 * markings on edges labelled "{}". A timeless trap is a PN_ERROR_NO_ANSWER that names its transitions. */
PnGraph *pn_view_tangible(const PnSpace *space, PnJob *job, GError **error);
