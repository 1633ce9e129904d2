/* A transient problem in doubles, as the methods behind pn-evolve.h share it. Each method delivers the times
 * from `n_done` on, in order, and starts from time 0. */
#pragma once

#include "markov/pn-evolve.h"
#include "markov/pn-ordering.h"

typedef struct {
  const PnRates *rates;
  gboolean continuous;
  const double *initial;
  const double *times;
  guint n_times, n_done;
  double speed; /* the rate of uniformisation, a little above every outflow; 1 in discrete time */
  PnDistributionFunc func;
  gpointer data;
  PnAccuracy *accuracy;
  double truncation; /* at most */
} PnCourse;

/* The chance that a state stays put in one step at that speed. */
double pn_course_get_staying(const PnCourse *course, guint32 state);
/* Hands over the distribution at the next time, after rescaling it to undo the drift of rounding. */
gboolean pn_course_deliver(PnCourse *course, double *distribution, const PnAccuracy *accuracy,
                           GError **error);

/* The cost of a method is estimated in nanoseconds of one core. */

/* Uniformisation (Jensen, 1953), or plain steps in discrete time. It stops short, with no error, once
 * `budget` is spent. */
gboolean pn_course_uniformise(PnCourse *course, double budget, PnJob *job, GError **error);
double pn_course_estimate_uniformising(const PnCourse *course);

/* Repeated squaring of the dense matrix of a short time, whatever the stiffness. Nothing is subtracted. */
#define PN_MAX_SQUARED_STATES 4096
gboolean pn_course_square(PnCourse *course, PnJob *job, GError **error);
double pn_course_estimate_squaring(const PnCourse *course);

/* Continuous time only: implicit steps of growing length on sparse factors in the given order. */
gboolean pn_course_integrate(PnCourse *course, const PnOrdering *ordering, PnJob *job, GError **error);
double pn_course_estimate_integrating(const PnCourse *course, const PnOrdering *ordering);

/* Sets the error for a time that no method reaches, and returns FALSE. */
gboolean pn_course_fail(const PnCourse *course, GError **error);
