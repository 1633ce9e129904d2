/* One run of a simulation, and the value that it gives to each term. */
#pragma once

#include "simulate/rewards/pn-meter.h"
#include "simulate/statistics/pn-histogram.h"

typedef struct {
  const PnCompiled *net;
  const PnMeter *meters; /* by term */
  guint n_terms;
  guint64 seed;
  double until, warmup; /* whole numbers in discrete time */
  gboolean steady;      /* averages from `warmup` to `until`, and not values at `until` */

  /* What is asked for here changes no other result. */
  const double *times; /* ascending, up to `until` */
  guint n_times;
  gboolean gaps;      /* a term that cannot be read at one of those times is NAN there, and no error */
  guint n_followed;   /* so many of the first terms are also read at those times */
  guint n_histograms; /* for so many of the first fluid places */
  const double *tops; /* of the histograms */
} PnReplicationPlan;

typedef struct {
  double *values;   /* by term; NAN for a passage that the run left undecided */
  double *trends;   /* by term: the second half of an average less the first, or 0 */
  double *extremes; /* by term: the largest magnitude in an average, where known, or else that of the value */
  double *course;   /* by time, then by followed term */
  PnHistogram *histograms;
  double *highest; /* of the levels in each histogram */
} PnReplicationOutcome;

/* Called often, with the share of the run that is done. Returning FALSE ends the run. */
typedef gboolean (*PnPulseFunc)(double fraction, gpointer data, GError **error);

/* For one thread. It borrows the plan. */
typedef struct PnReplicator PnReplicator;

PnReplicator *pn_replicator_new(const PnReplicationPlan *plan, PnPulseFunc pulse, gpointer data);
void pn_replicator_free(PnReplicator *replicator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnReplicator, pn_replicator_free)

/* The outcome depends only on the plan and the run's number, and lasts until the next call. */
const PnReplicationOutcome *pn_replicator_run(PnReplicator *replicator, guint64 run, GError **error);
/* The highest rates of all its runs so far: by transition, and last of a whole marking. */
const double *pn_replicator_get_peaks(const PnReplicator *replicator);
/* How often each transition has fired in all its runs so far. */
const guint64 *pn_replicator_get_firings(const PnReplicator *replicator);
