/* The distribution of a chain at given times: p(t) = p(0) exp(Qt), or p(0) P^t in discrete time.
 *
 * Continuous time uses uniformisation, and discrete time steps; both stop early once they are provably at the
 * steady state. When that would take too many steps, as on stiff chains, another method of
 * pn-transient-problem.h takes over. These fail with PN_ERROR_LIMIT if every method is too slow.
 *
 * `times` ascend, and are whole in discrete time. `accuracy` is added to. A callback that returns FALSE ends
 * the run, which then returns FALSE with whatever error it set. */
#pragma once

#include "markov/pn-process.h"
#include "markov/transient/pn-transient-problem.h"

/* Receives the state of affairs at times[index]. */
typedef gboolean (*PnOccupancyFunc)(guint index, const PnOccupancy *occupancy, gpointer data, GError **error);

/* A process in fractions must be in discrete time. */
gboolean pn_transient_of_process(const PnProcess *process, const double *times, guint n_times,
                                 PnOccupancyFunc func, gpointer data, PnAccuracy *accuracy, PnJob *job,
                                 GError **error);
/* Uniformisation cuts off the Poisson tails where they hold so much probability. */
#define PN_USUAL_TRUNCATION 1e-13
#define PN_LEAST_TRUNCATION 1e-290
/* The same with a truncation between those two, to which the steady state must also be met. */
gboolean pn_transient_of_process_finely(const PnProcess *process, double truncation, const double *times,
                                        guint n_times, PnOccupancyFunc func, gpointer data,
                                        PnAccuracy *accuracy, PnJob *job, GError **error);
/* In doubles, by state of the chain's graph. A timeless trap is a PN_ERROR_NO_ANSWER. */
gboolean pn_transient_of_chain(const PnChain *chain, const double *times, guint n_times,
                               PnDistributionFunc func, gpointer data, PnAccuracy *accuracy, PnJob *job,
                               GError **error);
/* The diagonal of the generator is not read. `initial` NULL starts in state 0. */
gboolean pn_transient_of_generator(const PnSparse *generator, const double *initial, const double *times,
                                   guint n_times, PnDistributionFunc func, gpointer data,
                                   PnAccuracy *accuracy, PnJob *job, GError **error);
