/* The points of a sweep, with room for their answers. */
#pragma once

#include "analysis/net-chain/pn-chain-options.h"
#include "base/pn-error.h"
#include "markov/pn-accuracy.h"

typedef struct {
  const char *parameter;
  const char *values; /* as in pn-number-list.h; they may use the net's parameters */
} PnSweepAxis;

typedef enum {
  PN_GOAL_NONE,
  PN_GOAL_MAXIMIZE,
  PN_GOAL_MINIMIZE,
} PnGoal;

typedef struct {
  PnChainOptions options;
  PnSweepAxis axes[2];
  guint n_axes;
  PnGoal goal;
  const char *objective; /* the name of the goal's measure */
  gboolean transient;    /* the measures at `time`, not in steady state */
  double time;
  guint shard, n_shards; /* only part `shard`, from 1, of so many; 0 shards for the whole */
} PnSweepRequest;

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
  PnNumberList *axes[2]; /* the values of each parameter, as given */
  GArray *ascending[2];  /* the same as doubles, in order and each once */
  guint *origin[2];      /* by those, the index in the axis */
  PnSweepRow *rows;
} PnSweep;

/* Checks the request. No row is solved yet. */
PnSweep *pn_sweep_new(PnStudy *study, const PnSweepRequest *request, GError **error);
PnSweep *pn_sweep_ref(PnSweep *sweep);
void pn_sweep_unref(PnSweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSweep, pn_sweep_unref)

static inline guint pn_sweep_get_index(const PnSweep *sweep, guint row, guint axis) {
  return axis == 0 ? row / sweep->count[1] : row % sweep->count[1];
}

/* Where a value stands on an axis, as an index into `ascending`. FALSE if it is not there. */
gboolean pn_sweep_find_value(const PnSweep *sweep, guint axis, double value, guint *rank);

/* The net with these texts for its parameters, or with a row's. */
PnNet *pn_sweep_make_net(const PnSweep *sweep, const char *const *values);
PnNet *pn_sweep_make_row_net(const PnSweep *sweep, guint row);
void pn_sweep_row_clear(PnSweepRow *row, guint n_measures);
