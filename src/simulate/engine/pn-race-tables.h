/* A net's rules, laid out for the simulator's inner loop. */
#pragma once

#include "semantics/pn-compiled.h"
#include "simulate/engine/pn-adjacency.h"

typedef struct {
  guint32 first_bound, end_bound;
  guint32 rank;   /* of its priority among those in the net; timed transitions have 0 */
  guint32 leaf;   /* its number within the rank */
  gboolean plain; /* its bounds settle it, and it has no fluid arc, one server and a constant value above 0 */
  double constant; /* its value if that is the same in every marking and valid, else NAN */
} PnRacer;

typedef struct {
  PnRacer *racers; /* by transition */
  PnBound *bounds; /* of all, side by side */
  guint n_ranks;
  PnAdjacency members; /* transitions, by rank */
  PnAdjacency readers; /* transitions, by the place that they read */
  /* By transition, the readers of the places that it changes: one loop over them is quicker than two. Empty
   * if there are many, as the lists could then grow with the square of the net. */
  PnAdjacency affected;
  PnAdjacency pipes; /* fluid arcs, by transition */
} PnRaceTables;

void pn_race_tables_init(PnRaceTables *rules, const PnCompiled *net);
void pn_race_tables_clear(PnRaceTables *rules);
