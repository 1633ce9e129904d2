/* A solution of the fluid equations with their boundary conditions: the stationary distribution of one closed
 * class, or the Laplace transform in time of the distribution after an empty start.
 *
 * Watched only while it is empty or full, the model is a Markov chain (da Silva Soares and Latouche, 2006).
 * With the thickest slab of pn-doubling.h, the flux w that waits there solves w (D + C [E G; H F]) = 0, where
 * D has the blocks of T that keep the direction and C those that change it. Then w C enters the slab. */
#pragma once

#include "fluid/doubling/pn-doubling.h"

typedef struct {
  PnCensored *censored;
  PnDoubling *doubling;
  double capacity;
  PnDense entering; /* a row: the flux that leaves the two boundaries */
  PnDense atoms;    /* the rows empty and full, with a column for each of the censored model's states */
} PnBoundaryValue;

/* These take the censored model, also when they fail. The stationary solution needs phases of both
 * directions, and its scale is arbitrary. */
PnBoundaryValue *pn_boundary_value_new_stationary(PnCensored *censored, double capacity,
                                                  const PnFluxBalance *balance, PnDenseWork *work,
                                                  GError **error);
PnBoundaryValue *pn_boundary_value_new_transform(PnCensored *censored, double capacity, PnDenseWork *work,
                                                 GError **error);
void pn_boundary_value_free(PnBoundaryValue *solution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnBoundaryValue, pn_boundary_value_free)

/* The integrals of the density, with a column for each of the censored model's states. */
PnDense pn_boundary_value_integrate(const PnBoundaryValue *solution, const PnCuts *cuts, PnDenseWork *work);

/* Adds the real part of weight × such rows to rows with a column for each of a model's n states. */
void pn_boundary_value_spread(const PnBoundaryValue *solution, PnDense rows, double complex weight,
                              double *to, guint32 n);
