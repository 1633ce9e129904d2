/* A chain with its clock worked in, which is what is solved: a chain in continuous or in discrete time, some
 * of whose states may take no time. It starts in state 0, and a state without edges stays where it is. */
#pragma once

#include "markov/pn-chain.h"
#include "markov/pn-rates.h"

typedef struct {
  PnRates *rates; /* of a timed state in continuous time; otherwise they are probabilities, which sum to 1 */
  gboolean continuous;
  guint8 *instant; /* by state: it takes no time; NULL if none does */
} PnProcess;

/* It borrows the graph and has its states. Mass that is lost goes to one more state at the end. Fails on a
 * timeless trap if that stops the clock. */
PnProcess *pn_process_new(const PnChain *chain, PnArithmetic arithmetic, PnJob *job, GError **error);
/* The same process, but it stays in the first marked state that it meets. `marks` has `n_marks` states. */
PnProcess *pn_process_stop(const PnProcess *process, const guint8 *marks, guint32 n_marks, PnJob *job,
                           GError **error);
/* A state for each class, with the row of its first state. States from `n_states` on stay apart. */
PnProcess *pn_process_lump(const PnProcess *process, guint32 n_states, const guint32 *class_of,
                           guint32 n_classes, const guint32 *first_state, PnJob *job, GError **error);
void pn_process_free(PnProcess *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnProcess, pn_process_free)

static inline gboolean pn_process_is_instant(const PnProcess *process, guint32 state) {
  return process->instant && process->instant[state];
}

/* Where a process is, at a time or on average. */
typedef struct {
  PnScalars *probability;
  PnScalars
      *visits; /* NULL, or the probability of a timed state and an instant one's visits per unit of time */
} PnOccupancy;

/* Takes the vector that `visits` describes. */
PnOccupancy pn_occupancy_take(const PnProcess *process, PnScalars *visits);
void pn_occupancy_clear(PnOccupancy *occupancy);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnOccupancy, pn_occupancy_clear)

/* An edge is taken, per unit of time, this times its weight. */
static inline const PnScalars *pn_occupancy_get_activity(const PnOccupancy *occupancy) {
  return occupancy->visits ? occupancy->visits : occupancy->probability;
}
