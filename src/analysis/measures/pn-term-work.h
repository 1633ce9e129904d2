/* The work on one term on a chain. */
#pragma once

#include "analysis/measures/pn-rare-event-bound.h"
#include "analysis/measures/pn-term.h"

/* Where and when the terms are wanted. */
typedef struct {
  const PnNetChain *subject;
  const PnProcess *process; /* the subject's, or its quotient */
  guint32 n_states;         /* of the process, without that of lost mass */
  gboolean steady, exact;
  const double *times; /* the steady state has one, INFINITY */
  guint n_times;
  guint8 *drawn_only; /* by time */
} PnQuestion;

struct PnTermWork {
  const PnTerm *term;
  const PnQuestion *question;
  PnReward *reward;                     /* by state of the process, while it is needed */
  guint8 *holds[PN_MAX_TERM_ARGUMENTS]; /* likewise, for a solver: the arguments that are conditions */
  double *value;                        /* by time */
  PnScalars *exact;                     /* by time; NULL where it is no fraction */
  PnRareEventBound rarity;
  double doubt; /* how far off it may be, where that matters */
};

/* Whether the values at that time are approximate, and are shown as numbers. */
static inline gboolean pn_question_needs_digits(const PnQuestion *question, guint index) {
  return question->subject->arithmetic == PN_DOUBLES && !question->drawn_only[index] &&
         question->times[index] > 0;
}

/* Whether it is the mean of its reward. It is then observed, and otherwise solved. */
gboolean pn_term_work_is_linear(const PnTermWork *work);
/* Makes `reward` and `holds`, unless they are there. */
gboolean pn_term_work_prepare(PnTermWork *work, PnJob *job, GError **error);
gboolean pn_term_work_observe(PnTermWork *work, guint index, const PnOccupancy *occupancy, PnJob *job,
                              GError **error);
gboolean pn_term_work_solve(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error);
void pn_term_work_set_value(PnTermWork *work, guint index, PnScalar value);
void pn_term_work_clear(PnTermWork *work);
