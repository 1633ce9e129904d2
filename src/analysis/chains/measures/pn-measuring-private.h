#pragma once

#include "analysis/chains/measures/pn-measuring.h"
#include "analysis/chains/measures/pn-rare-event-bound.h"
#include "analysis/measures/pn-measure.h"

/* The work on one term. */
typedef struct {
  const PnTerm *term;
  PnReward *reward; /* by state of the process, while it is needed */
  guint8 *goal;     /* likewise, for time_until and reached */
  double *value;    /* by time */
  PnScalars *exact; /* by time; NULL where it is no fraction */
  PnRareEventBound rarity;
  double doubt; /* how far off it may be, where that matters */
} PnTermWork;

typedef struct {
  const char *name, *text;
  PnMeasure *measure; /* NULL if it has no value */
  PnTermWork *terms;
  guint n_terms;
} PnMeasureWork;

struct PnMeasuring {
  PnChainOptions options;
  const PnNetChain *subject;
  PnProcess *lumped;
  guint32 n_states; /* of the process, without that of lost mass */
  gboolean steady;
  const double *times;
  guint n_times;
  guint8 *drawn_only; /* by time */
  PnMeasureWork *measures;
  guint n_measures;
};

/* Whether the values at that time are approximate, and are shown as numbers. */
static inline gboolean pn_measuring_needs_digits(const PnMeasuring *measuring, guint index) {
  return measuring->subject->arithmetic == PN_DOUBLES && !measuring->drawn_only[index] &&
         (measuring->steady || measuring->times[index] > 0);
}

/* Makes the term's reward or goal, unless it has one or needs neither. */
gboolean pn_term_work_prepare(PnTermWork *work, const PnMeasuring *measuring, PnJob *job, GError **error);
gboolean pn_term_work_observe(PnTermWork *work, const PnMeasuring *measuring, guint index,
                              const PnOccupancy *occupancy, PnJob *job, GError **error);
/* For a term without a reward. */
gboolean pn_term_work_solve(PnTermWork *work, const PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job,
                            GError **error);
void pn_term_work_clear(PnTermWork *work);

/* Replaces the process by its coarsest lumping that keeps every prepared reward and goal. */
gboolean pn_measuring_lump(PnMeasuring *measuring, PnJob *job, GError **error);
/* Once all terms have their values. */
void pn_measuring_add_notes(const PnMeasuring *measuring, const PnAccuracy *accuracy, PnJob *job);
