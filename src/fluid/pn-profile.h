/* A solution of the fluid equations with their boundaries: the stationary distribution of one closed class,
 * or the Laplace transform in time of the distribution after an empty start. */
#pragma once

#include "fluid/pn-stack.h"

typedef struct {
  PnFold *fold;
  PnStack *stack;
  double capacity;
  PnDense entering; /* a row: the flux that leaves the two boundaries */
  PnDense atoms;    /* the rows empty and full, with a column for each of the fold's states */
} PnProfile;

/* These take the fold, also when they fail. The stationary profile needs phases of both directions, and its
 * scale is arbitrary. */
PnProfile *pn_profile_new_stationary(PnFold *fold, double capacity, const PnBalance *balance,
                                     PnDenseWork *work, GError **error);
PnProfile *pn_profile_new_transform(PnFold *fold, double capacity, PnDenseWork *work, GError **error);
void pn_profile_free(PnProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnProfile, pn_profile_free)

/* The slices of the density, with a column for each of the fold's states. */
PnDense pn_profile_slice(const PnProfile *profile, const PnCuts *cuts, PnDenseWork *work);

/* Adds the real part of weight × such rows to rows with a column for each of a model's n states. */
void pn_profile_spread(const PnProfile *profile, PnDense rows, double complex weight, double *to, guint32 n);
