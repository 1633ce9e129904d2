/* Slabs of levels, each twice as thick as the one before.
 *
 * A slab is a stochastic matrix. Its row is the phase in which the level enters, from below if that rises and
 * from above if it falls; its column is the phase in which the level first leaves. The thinnest comes from a
 * Taylor series, and two equal slabs make the next. This is the doubling algorithm for the fluid Riccati
 * equation with exact slabs in place of a Cayley transform, so it also solves a finite capacity at any load.
 * Doubling subtracts nothing, so small entries keep their relative accuracy.
 *
 * Each slab takes O(n³) time and O(n²) memory, and there are about log₂(height × most_rate) of them. */
#pragma once

#include "fluid/pn-cuts.h"
#include "fluid/pn-fold.h"

/* A slab's Taylor series has the powers below this. */
#define PN_STACK_TERMS 20

typedef struct {
  PnDense passage; /* the slab */
  PnDense bounces; /* minor by minor: mean crossings between two such slabs. The thickest has none. */
} PnSlab;

/* What the stationary chain is known to do. */
typedef struct {
  PnDense flux;      /* pn_fold_find_flux() */
  double mean_drift; /* the net flux through any slab is held to this, unless it is NAN */
} PnBalance;

typedef struct {
  const PnFold *fold;
  GArray *slabs;        /* of PnSlab, from the thinnest */
  double thinnest;      /* its thickness */
  double height;        /* of the thickest */
  double rising;        /* the flux up through the thickest, */
  double falling;       /* and down */
  gboolean reaches_top; /* else next to nothing rises through it, and it may end below the capacity */
  gboolean reaches_bottom;
} PnStack;

/* It borrows the fold. `balance` is NULL for a Laplace transform, which starts from the bottom. */
PnStack *pn_stack_new(const PnFold *fold, double capacity, const PnBalance *balance, PnDenseWork *work,
                      GError **error);
void pn_stack_free(PnStack *stack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnStack, pn_stack_free)

static inline const PnSlab *pn_stack_get_slab(const PnStack *stack, guint index) {
  return &g_array_index(stack->slabs, PnSlab, index);
}

/* The slices of the flux inside the thickest slab, given the row of what enters it. The cuts lie between 0
 * and the height. O(n²) for each row and slab. */
PnDense pn_stack_slice(const PnStack *stack, PnDense entering, const PnCuts *cuts, PnDenseWork *work);
