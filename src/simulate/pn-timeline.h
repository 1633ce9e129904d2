/* A run that can be watched, steered and rewound, in bounded memory. It keeps the simulator's state every few
 * hundred events and at each choice, and goes back by repeating the run from there. When these checkpoints
 * are used up, the oldest part of the run is forgotten. */
#pragma once

#include "simulate/engine/pn-simulator.h"
#include "simulate/statistics/pn-histogram.h"

#define PN_MAX_HISTOGRAMS 16
#define PN_MAX_WATCHED 8
#define PN_MAX_SAMPLES 1024

typedef struct PnTimeline PnTimeline;

typedef struct {
  gboolean fluid;
  guint32 place;
} PnWatched;

/* The watched places just after an event. */
typedef struct {
  double time;
  double values[PN_MAX_WATCHED];
} PnSample;

/* The run is the first that a simulation with this seed makes. `tops` are where the histograms of the first
 * PN_MAX_HISTOGRAMS fluid places end at first. */
PnTimeline *pn_timeline_new(const PnCompiled *net, guint64 seed, const double *tops);
void pn_timeline_free(PnTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTimeline, pn_timeline_free)

/* To look at; the pointer stays the same. */
PnSimulator *pn_timeline_get_simulator(PnTimeline *timeline);
/* Why the run cannot go on from here, or NULL. */
const GError *pn_timeline_get_fault(const PnTimeline *timeline);
/* Within the simulator's stretch. */
double pn_timeline_get_now(const PnTimeline *timeline);
/* The times that are remembered. */
void pn_timeline_get_range(const PnTimeline *timeline, double *first, double *last);

/* Lets time pass within the stretch. */
void pn_timeline_wait(PnTimeline *timeline, double until);
/* Passes the next event, which must exist. A `choice` replaces the future; otherwise a future that has been
 * seen is repeated, with its choices. */
void pn_timeline_advance(PnTimeline *timeline, const PnStep *choice);
/* To the beginning of the stretch, or from there to that of the one before. */
gboolean pn_timeline_can_go_back(const PnTimeline *timeline);
void pn_timeline_go_back(PnTimeline *timeline);
/* To the nearest time in the range. */
void pn_timeline_seek(PnTimeline *timeline, double time);

/* Chooses up to PN_MAX_WATCHED places to sample, for the past too. */
void pn_timeline_watch(PnTimeline *timeline, const PnWatched *places, guint n);
/* The latest events, oldest first, and then the present. */
guint pn_timeline_get_n_samples(const PnTimeline *timeline);
PnSample pn_timeline_get_sample(const PnTimeline *timeline, guint index);
/* From the start of the run until now. */
PnHistogram pn_timeline_get_histogram(const PnTimeline *timeline, guint place);
