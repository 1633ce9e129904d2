/* A simulation with the sums over its runs: what the files of this folder share. */
#pragma once

#include "analysis/pn-result.h"
#include "analysis/simulation/pn-estimate.h"
#include "analysis/simulation/pn-simulation-request.h"
#include "analysis/simulation/pn-term-range.h"
#include "simulate/pn-replication.h"

#define PN_MAX_PLOTTED_MEASURES 8
#define PN_MAX_PLOTTED_LEVELS 4

/* A level's sums are for P(level ≤ x) at each edge of its histogram, and then for P(full). */
#define PN_LEVEL_POINTS (PN_HISTOGRAM_BINS + 2)

typedef struct {
  guint64 runs, firings;
  double *fired;    /* by transition; NULL from shards that do not record it, nor the extremes or the bins */
  double *extremes; /* by term */
  gsize n_sums;
  PnExactSum *sums;
  guint n_peaks;
  double *peaks; /* as pn_replicator_get_peaks() has them */
} PnTotals;

typedef struct {
  PnStudy *study;    /* as given */
  PnStudy *measured; /* the same, or with the default measures added to a net that has none */
  PnSimulationRequest request;
  GStrv required; /* the request borrows these and `times` */
  GPtrArray *measures, *terms;
  GPtrArray *nodes; /* the id of the node that each default measure speaks of, or NULL */
  GArray *times;
  guint n_followed; /* the measures that are estimated at those times */
  double tops[PN_MAX_PLOTTED_LEVELS];
  PnReplicationPlan plan;
  PnMeter *meters;     /* by term */
  PnTermRange *ranges; /* by term */
  guint *first_terms;  /* of each measure, and then their number */
  gsize *offsets;      /* of each measure's block within a set of blocks, and then of the set's end */
  PnTotals totals;
} PnExperiment;

/* With no runs yet. Fails with PN_ERROR_INPUT if the request or a measure is wrong. */
PnExperiment *pn_experiment_new(PnStudy *study, const PnSimulationRequest *request, PnJob *job,
                                GError **error);
void pn_experiment_free(PnExperiment *experiment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnExperiment, pn_experiment_free)

/* That its plan needs. The last are those of the histograms' bins. */
gsize pn_experiment_count_sums(const PnExperiment *experiment);
void pn_totals_init(PnTotals *totals, const PnExperiment *experiment);
void pn_totals_clear(PnTotals *totals);
/* Raises each of the `n` maxima to its value. */
void pn_raise_maxima(double *maxima, const double *values, guint n);
/* `totals` is the experiment's or has the same size. */
void pn_totals_add(PnTotals *totals, const PnExperiment *experiment, const PnReplicationOutcome *outcome,
                   mpz_ptr scratch);

/* Makes the runs of the request on the job's threads. The error is that of the first run to fail. */
gboolean pn_experiment_run(PnExperiment *experiment, PnJob *job, GError **error);

/* These need at least one run. */
PnEstimate pn_experiment_estimate(const PnExperiment *experiment, guint measure);
PnEstimate pn_experiment_estimate_at(const PnExperiment *experiment, guint measure, guint time);
PnInterval pn_experiment_estimate_level(const PnExperiment *experiment, guint place, guint point);
/* The share of one bin, which a difference of two of those would lose if it is tiny. */
double pn_experiment_estimate_bin(const PnExperiment *experiment, guint place, guint bin);
/* Whether a few runs carry some term, by jumps larger than its interval allows for. */
gboolean pn_experiment_rests_on_few(const PnExperiment *experiment, guint measure);
/* Whether some term of a long-run measure clearly differs between the halves of the runs. */
gboolean pn_experiment_is_drifting(const PnExperiment *experiment, guint measure);

/* Why a measure has no estimate. */
char *pn_experiment_explain_absence(const PnExperiment *self, const char *name, const PnEstimate *estimate);
/* Notes what casts doubt on the estimates, which are by measure. */
void pn_experiment_warn(const PnExperiment *self, const PnEstimate *estimates, PnJob *job);

/* Fails if the job is cancelled, or no measure has an estimate. */
PnResult *pn_experiment_report(const PnExperiment *experiment, PnJob *job, GError **error);
