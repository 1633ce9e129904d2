/* What the runs of a simulation measure for one term. A meter sets up one of four means, and borrows what it
 * points to. Averages and readings at a time both follow from that. */
#pragma once

#include "simulate/engine/pn-simulator.h"

typedef struct PnPassage PnPassage;

typedef struct {
  /* A rate reward, earned as time passes. */
  const PnObservable *rate;

  /* An impulse reward of 1, for each firing of a `counted` transition or else each move. */
  const guint8 *counted;
  gboolean once_a_step; /* however many of them fire in it */
  const PnObservable *before, *after;

  /* A trace: `start` holds, and these are the next steps. */
  const PnObservable *start;
  GStrv steps;

  /* A passage, which follows a run from its start until it is decided or the net is dead. */
  gboolean (*enter)(PnPassage *passage, GError **error); /* on each stretch */
  /* Called when the run is at that time, INFINITY for ever, and again at its end if it gave NAN. Without it,
   * the result is the value once decided. */
  double (*read)(const PnPassage *passage, double time);
  guint n_markings; /* if not 0, so many decide it, and a run goes on past its end for them */
  gconstpointer data;

  gboolean reads_level;
} PnMeter;

struct PnPassage {
  const PnMeter *meter;
  const PnSimulator *simulator;
  const PnStretch *stretch;
  gboolean decided;
  double value; /* 0 at the start */
};

static inline gboolean pn_meter_counts(const PnMeter *meter) {
  return meter->counted || meter->after;
}
