/* GTH elimination (Grassmann, Taksar and Heyman, 1985) of the first states of a dense block. Taking out k
 * gives
 *
 *   q_ij += q_ik q_kj / s_k, where s_k = Σ q_kj over the later states j,
 *
 * which subtracts nothing. Nearly all of the work is in matrix products. */
#pragma once

#include "base/pn-job.h"
#include "base/pn-team.h"

/* A state that is left more slowly than this is not eliminated: underflow may have taken its digits. */
#define PN_LEAST_OUTFLOW 1e-200

/* `front` holds size × size weights by rows; its diagonal is not read. Afterwards a pivot's diagonal entry is
 * its outflow, below that are the weights into it, to the right the probabilities out of it, and the
 * remaining block is the chain without the pivots. `n_done` is less than `n_pivots` if that pivot's outflow
 * is too small. `team` may be NULL. Fails only when cancelled. */
gboolean pn_dense_gth_eliminate(double *front, gsize size, gsize n_pivots, gsize *n_done, PnTeam *team,
                                PnJob *job, GError **error);
