/* What a simulation is asked, once its options are read. */
#pragma once

#include <glib.h>

#define PN_USUAL_RUNS 10000
#define PN_USUAL_LONG_RUNS 40
#define PN_MAX_SIMULATION_TIMES 10000
/* Of each kind of node, for a net without measures. */
#define PN_MAX_DEFAULT_MEASURES 500

typedef struct {
  double until;        /* the length of a run, in time or ticks */
  double warmup;       /* under `steady`, the part of it that is left out; NAN for a tenth */
  gboolean steady;     /* averages over time, instead of values at `until` */
  guint64 runs, seed;  /* the seed up to G_MAXINT64 */
  const double *times; /* up to `until`: the measures are also estimated at these */
  guint n_times;
  double confidence;           /* such as 0.95 */
  guint shard, n_shards;       /* only part `shard`, from 1, of so many; 0 and 0 for the whole */
  gboolean plots;              /* also estimate the course over time and the distribution of each level */
  gboolean compare;            /* also solve the net, if it is small enough */
  const char *const *required; /* the names of the measures that must have an estimate, or NULL */
} PnSimulationRequest;
