/* Estimates by simulation, with confidence intervals. */
#pragma once

#include "analysis/pn-result.h"

#define PN_MAX_RUNS 1000000000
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

/* All but `until`. */
PnSimulationRequest pn_simulation_get_defaults(gboolean steady);

/* Estimates the net's measures, or if it has none the tokens, throughputs and levels. The result depends on
 * the seed and not on the number of threads. A shard's JSON is a part for pn_simulation_merge().
 * A measure that the runs leave open earns a note, or PN_ERROR_NO_ANSWER if it is required or all do.
 *
 * Tables: "estimates", and "course" with `times` or `plots`. Plots: "course", and for each of the first fluid
 * places "distribution" and "density", whose ids go on with "-2", "-3" and so on. */
PnResult *pn_simulation_run(PnStudy *study, const PnSimulationRequest *request, PnJob *job, GError **error);

/* Whether this JSON output is a shard of a simulation. */
gboolean pn_simulation_is_part(JsonObject *part);
/* Exactly the result of the unsplit simulation, from all its parts in any order. Each part holds its net.
 * `names` are what errors call the parts. Fails with PN_ERROR_INPUT if one is missing, repeated, damaged or
 * from another simulation. */
PnResult *pn_simulation_merge(JsonObject *const *parts, const char *const *names, guint n_parts, PnJob *job,
                              GError **error);
