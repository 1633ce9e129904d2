#pragma once

#include "analysis/chains/pn-sweep.h"
#include "base/pn-error.h"
#include "markov/pn-accuracy.h"

/* The answer at one point. */
typedef struct {
  PnCell *values;  /* by measure; NULL until it is solved */
  char *problem;   /* why some or all are empty, or NULL */
  gboolean failed; /* the net itself has no answer there, for a reason of the kind `code` */
  PnErrorCode code;
  PnAccuracy accuracy;
} PnSweepRow;

/* Rows are numbered with the last axis running fastest. Tables share it, so it counts references; `request`
 * is borrowed and not for them. */
typedef struct {
  PnStudy *study;
  const PnSweepRequest *request;
  PnNet *net;          /* the study's, with measures if it had none */
  GPtrArray *measures; /* their names */
  guint objective;
  guint n_axes, count[2], n_rows;
  PnRationals *exact[2]; /* the values of each parameter */
  double *grid[2];
  PnSweepRow *rows;
} PnSweep;

typedef struct {
  gboolean found;
  double at[2], value;
  PnAccuracy accuracy;
} PnOptimum;

/* Checks the request. No row is solved yet. */
PnSweep *pn_sweep_new(PnStudy *study, const PnSweepRequest *request, GError **error);
PnSweep *pn_sweep_ref(PnSweep *sweep);
void pn_sweep_unref(PnSweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSweep, pn_sweep_unref)

static inline guint pn_sweep_get_index(const PnSweep *sweep, guint row, guint axis) {
  return axis == 0 ? row / sweep->count[1] : row % sweep->count[1];
}

/* The net with these texts for its parameters, or with a row's. */
PnNet *pn_sweep_make_net(const PnSweep *sweep, const char *const *values);
PnNet *pn_sweep_make_row_net(const PnSweep *sweep, guint row);
void pn_sweep_row_clear(PnSweepRow *row, guint n_measures);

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

/* The rows of the request's shard, or all. These fail only when cancelled. */
gboolean pn_sweep_solve(PnSweep *sweep, PnJob *job, GError **error);
gboolean pn_sweep_optimise(const PnSweep *sweep, PnOptimum *optimum, PnJob *job, GError **error);

/* The result of the solved rows, with the optimum if they are all. */
PnResult *pn_sweep_report(PnSweep *sweep, PnJob *job, GError **error);
void pn_sweep_plot(const PnSweep *sweep, const PnOptimum *optimum, PnResult *result);
void pn_sweep_write_part(const PnSweep *sweep, PnResult *result);
