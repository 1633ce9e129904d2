/* A transient problem in doubles, as the methods behind pn-transient-solver.h share it. Each method delivers
 * the times from `n_done` on, in order, and starts from time 0. */
#pragma once

#include "markov/elimination/pn-ordering.h"
#include "markov/pn-accuracy.h"

/* In estimated nanoseconds of one core. */
#define PN_MAX_TRANSIENT_WORK 4e12

/* Receives the distribution at times[index]. */
typedef gboolean (*PnDistributionFunc)(guint index, const double *probability, gpointer data, GError **error);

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
} PnTransientProblem;

/* The chance that a state stays put in one step at that speed. */
double pn_transient_problem_get_staying(const PnTransientProblem *problem, guint32 state);
/* Hands over the distribution at the next time, after rescaling it to undo the drift of rounding. */
gboolean pn_transient_problem_deliver(PnTransientProblem *problem, double *distribution,
                                      const PnAccuracy *accuracy, GError **error);

/* The cost of a method is estimated in nanoseconds of one core. */

/* Uniformisation (Jensen, 1953), or plain steps in discrete time. It stops short, with no error, once
 * `budget` is spent. */
gboolean pn_uniformisation_solve(PnTransientProblem *problem, double budget, PnJob *job, GError **error);
double pn_uniformisation_estimate_cost(const PnTransientProblem *problem);

/* Repeated squaring of the dense matrix of a short time, whatever the stiffness. Nothing is subtracted. */
#define PN_MAX_SQUARED_STATES 4096
gboolean pn_squaring_solve(PnTransientProblem *problem, PnJob *job, GError **error);
double pn_squaring_estimate_cost(const PnTransientProblem *problem);

/* Continuous time only: implicit steps of growing length on sparse factors in the given order. */
gboolean pn_implicit_solve(PnTransientProblem *problem, const PnOrdering *ordering, PnJob *job,
                           GError **error);
double pn_implicit_estimate_cost(const PnTransientProblem *problem, const PnOrdering *ordering);

/* Sets the error for a time that no method reaches, and returns FALSE. */
gboolean pn_transient_problem_fail(const PnTransientProblem *problem, GError **error);
