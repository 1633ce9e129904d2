/* A process with its instant states V passed through, which leaves the weights W_TT + W_TV (I − W_VV)⁻¹ W_VT
 * between the timed states T (Ajmone Marsan, Conte and Balbo, 1984). Each instant state is replaced by the
 * timed ones that it leads to, the last first; loops of them are eliminated in a fill-reducing order. */
#pragma once

#include "markov/elimination/pn-state-reduction.h"
#include "markov/pn-process.h"

typedef struct {
  const PnProcess *process;
  const PnRates *rates; /* over the timed states, in their order */
  PnScalars *initial;
  PnReduction *reduction; /* NULL if no state is instant, and then so is `order` */
  guint32 *order;
} PnTangibleChain;

/* It borrows the process. */
PnTangibleChain *pn_tangible_chain_new(const PnProcess *process, PnJob *job, GError **error);
void pn_tangible_chain_free(PnTangibleChain *tangible);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTangibleChain, pn_tangible_chain_free)

/* The process's state for a timed one. */
static inline guint32 pn_tangible_chain_get_state(const PnTangibleChain *tangible, guint32 timed) {
  return tangible->reduction ? tangible->order[tangible->reduction->n_eliminated + timed] : timed;
}

/* The occupancy that goes with a distribution over the timed states, where some are instant. */
gboolean pn_tangible_chain_get_occupancy(const PnTangibleChain *tangible, const PnScalars *distribution,
                                         PnOccupancy *occupancy, PnJob *job, GError **error);
