/* The long-run average distribution of a chain: the stationary vector of each closed class, weighted by the
 * chance of ending there. Periodic chains have one too. pn-stationary.h tells how a class is solved. Instant
 * states are solved along with the others and then given no time, so they cause no fill.
 *
 * These fail with PN_ERROR_NO_ANSWER on a timeless trap, and with PN_ERROR_LIMIT if no method converges. */
#pragma once

#include "markov/pn-accuracy.h"
#include "markov/pn-process.h"

typedef struct {
  guint32 n_states, n_classes;
  double *probability;  /* by state; 0 where no time is spent; NULL for a process in fractions */
  guint32 *class_of;    /* by state: its closed class, or PN_NO_STATE */
  double *class_weight; /* by closed class: the chance of ending there */
  PnAccuracy accuracy;
  PnOccupancy occupancy; /* in the process's arithmetic */
} PnLongRun;

PnLongRun *pn_long_run_of_process(const PnProcess *process, PnJob *job, GError **error);
/* In doubles. Under PN_CLOCK_VISIBLE the caller makes sure that no mass is lost. */
PnLongRun *pn_long_run_of_chain(const PnChain *chain, PnJob *job, GError **error);
/* Of a generator or a stochastic matrix, whose diagonal is not read. `initial` NULL starts in state 0. */
PnLongRun *pn_long_run_of_matrix(const PnSparse *matrix, const double *initial, PnJob *job, GError **error);
/* The same, of rates in doubles. */
PnLongRun *pn_long_run_of_rates(const PnRates *rates, const double *initial, PnJob *job, GError **error);
void pn_long_run_free(PnLongRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnLongRun, pn_long_run_free)
