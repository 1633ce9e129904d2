/* All the steps among some transitions, as a decision diagram with a layer for each transition. Two partial
 * steps share a node when they leave the same tokens for the transitions still to come, so 2^k steps mostly
 * take a few nodes a layer: a ring of conflicts does, and m tokens wanted by many take m + 1. */
#pragma once

#include "simulate/engine/pn-conflicts.h"
#include "simulate/engine/pn-random.h"

/* The nodes, each counted once and again for every place that it keeps track of. */
#define PN_MAX_STEP_DIAGRAM_SIZE 4000000

/* A step's mass is the product of `take` over its members and of `skip` over the others. */
typedef struct {
  guint32 transition;
  double log_take, log_skip;
  double weight; /* a step's weight is the sum over its members */
} PnCandidate;

/* Reusable, for one thread. */
typedef struct PnStepDiagram PnStepDiagram;

PnStepDiagram *pn_step_diagram_new(const PnCompiled *net);
void pn_step_diagram_free(PnStepDiagram *diagram);

/* The candidates are whole groups of `conflicts`, in its order, and must outlast the diagram's use. With
 * `maximal` only the steps count that no other candidate extends. FALSE past PN_MAX_STEP_DIAGRAM_SIZE. */
gboolean pn_step_diagram_build(PnStepDiagram *diagram, const PnConflicts *conflicts,
                               const PnCandidate *candidates, guint n, const gint32 *tokens,
                               gboolean maximal);

/* The logarithm of the sum over all steps of their mass, times their weight if `weighted`. */
double pn_step_diagram_get_log_total(const PnStepDiagram *diagram, gboolean weighted);
/* Draws a step in proportion to the same, writes its members to `step` and returns their number. */
guint pn_step_diagram_draw(const PnStepDiagram *diagram, gboolean weighted, PnRandom *random, guint32 *step);
