/* A net's rules, laid out for the simulator's inner loop. */
#pragma once

#include "explore/pn-compiled.h"
#include "simulate/pn-lists.h"

typedef struct {
  guint32 first_bound, end_bound;
  guint32 rank;    /* of its priority among those in the net; timed transitions have 0 */
  guint32 leaf;    /* its number within the rank */
  gboolean plain;  /* its bounds settle it, and it has no fluid arc, one server and a constant value above 0 */
  double constant; /* its value if that is the same in every marking and valid, else NAN */
} PnRacer;

typedef struct {
  PnRacer *racers; /* by transition */
  PnBound *bounds; /* of all, side by side */
  guint n_ranks;
  PnLists members; /* transitions, by rank */
  PnLists readers; /* transitions, by the place that they read */
  /* By transition, the readers of the places that it changes: one loop over them is quicker than two. Empty
   * if there are many, as the lists could then grow with the square of the net. */
  PnLists affected;
  PnLists pipes; /* fluid arcs, by transition */
} PnRules;

void pn_rules_init(PnRules *rules, const PnCompiled *net);
void pn_rules_clear(PnRules *rules);
