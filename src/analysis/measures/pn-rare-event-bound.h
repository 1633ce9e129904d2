/* How far a term rests on unlikely states. A method that is right to 1e-13 over all states gives no digit of
 * a probability of 1e-20, nor of a mean that weighs such states by 1e20. */
#pragma once

#include "analysis/measures/pn-reward.h"
#include "markov/pn-accuracy.h"

/* All zero for a term that nothing can disturb. */
typedef struct {
  double most;  /* that a unit of probability can add to the term */
  double least; /* of the term's sizes so far, without cancellation */
} PnRareEventBound;

void pn_rare_event_bound_add_probability(PnRareEventBound *rarity, double probability);
/* In the long run, states without probability have none for sure. */
void pn_rare_event_bound_add_reward(PnRareEventBound *rarity, const PnReward *reward,
                                    const PnProcess *process, const PnOccupancy *occupancy,
                                    gboolean long_run);

/* How far off the term may be, or 0 if it has about six digits for sure. */
double pn_rare_event_bound_find_doubt(const PnRareEventBound *rarity, const PnAccuracy *accuracy);
/* The truncation with which pn_transient_of_process_finely() would lift that doubt, or INFINITY if it is no
 * use. */
double pn_rare_event_bound_find_truncation(const PnRareEventBound *rarity, const PnAccuracy *accuracy);
/* Takes the failure of that second solution. A limit is only a note, and leaves the first in force. */
gboolean pn_rare_event_bound_give_up(GError *failure, PnJob *job, GError **error);
