/* Measures against one or two parameters. */
#pragma once

#include "analysis/chains/pn-chain-options.h"
#include "analysis/pn-result.h"

#define PN_MAX_SWEEP_POINTS 1000000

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

/* It gives the net's measures or, if there are none, the mean tokens of its places. A point with no answer
 * is reported in its row. Table: "rows". Plots: for one parameter "sweep", with a curve for each measure; for
 * two a heat map for each, whose id is the measure's name. The optimum is among the facts, and in the plot as
 * a series of one point. */
PnResult *pn_sweep_run(PnStudy *study, const PnSweepRequest *request, PnJob *job, GError **error);

/* The result of the whole sweep, from the JSON objects of all its shards in any order. `names` are what
 * errors call them. */
PnResult *pn_sweep_merge(JsonObject *const *parts, const char *const *names, guint n_parts, PnJob *job,
                         GError **error);
