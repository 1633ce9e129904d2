/* Solving the points of a sweep. */
#pragma once

#include "analysis/chains/sweep/pn-sweep-grid.h"

/* Solves one point after another, each from the state space of the last. */
typedef struct {
  PnJob *job; /* its own, so that notes stay with their point */
  PnStudy *last;
  PnJob *parent; /* gets the notes of the points that lack no value */
} PnSweeper;

PnSweeper pn_sweeper_start(const PnSweep *sweep, PnJob *job);
void pn_sweeper_clear(PnSweeper *sweeper);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnSweeper, pn_sweeper_clear)
/* Takes the net. */
PnSweepRow pn_sweeper_solve(PnSweeper *sweeper, const PnSweep *sweep, PnNet *net, gboolean exact);

/* The rows of the request's shard, or all. Fails only when cancelled. */
gboolean pn_sweep_solve(PnSweep *sweep, PnJob *job, GError **error);
