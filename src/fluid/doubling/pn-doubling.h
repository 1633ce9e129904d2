/* The doubling algorithm for a fluid queue.
 *
 * Let T be the generator per unit of level (pn-censored.h), in blocks by the direction of the phases. The
 * chances Ψ of coming back down to a level, by phase, are the least solution of the Riccati equation
 *
 *   T₊₋ + T₊₊ Ψ + Ψ T₋₋ + Ψ T₋₊ Ψ = 0    (Rogers, 1994).
 *
 * A slab of levels is the stochastic matrix [E G; H F]. Its row is the phase in which the level enters, from
 * below if that rises and from above if it falls; its column is the phase in which the level first leaves.
 * So E and F pass through, and G and H turn back. Two equal slabs make one of twice the thickness:
 *
 *   E′ = E (I − GH)⁻¹ E     G′ = G + E (I − GH)⁻¹ G F
 *   F′ = F (I − HG)⁻¹ F     H′ = H + F (I − HG)⁻¹ H E
 *
 * and G converges to Ψ, quadratically unless the load is balanced. This is the structure-preserving doubling
 * of Guo, Lin and Xu (2006). Their start is a Cayley transform; here it is a true thin slab, from a Taylor
 * series, so that every iterate solves a finite capacity at any load. The inverses take GTH's pivots, as in
 * Nguyen and Poloni (2015), so nothing is subtracted and small entries keep their relative accuracy.
 *
 * Each slab takes O(n³) time and O(n²) memory, and there are about log₂(height × most_rate) of them. */
#pragma once

#include "fluid/doubling/pn-censored.h"
#include "fluid/pn-cuts.h"

/* A slab's Taylor series has the powers below this. */
#define PN_SLAB_TERMS 20

typedef struct {
  PnDense passage; /* the slab */
  PnDense bounces; /* minor by minor: mean crossings between two such slabs. The thickest has none. */
} PnSlab;

/* What the stationary chain is known to do. */
typedef struct {
  PnDense flux;      /* pn_censored_find_flux() */
  double mean_drift; /* the net flux through any slab is held to this, unless it is NAN */
} PnFluxBalance;

typedef struct {
  const PnCensored *censored;
  GArray *slabs;        /* of PnSlab, from the thinnest */
  double thinnest;      /* its thickness */
  double height;        /* of the thickest */
  double rising;        /* the flux up through the thickest, */
  double falling;       /* and down */
  gboolean reaches_top; /* else next to nothing rises through it, and it may end below the capacity */
  gboolean reaches_bottom;
} PnDoubling;

/* It borrows the censored model. `balance` is NULL for a Laplace transform, which starts from the bottom. */
PnDoubling *pn_doubling_new(const PnCensored *censored, double capacity, const PnFluxBalance *balance,
                            PnDenseWork *work, GError **error);
void pn_doubling_free(PnDoubling *doubling);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnDoubling, pn_doubling_free)

static inline const PnSlab *pn_doubling_get_slab(const PnDoubling *doubling, guint index) {
  return &g_array_index(doubling->slabs, PnSlab, index);
}

/* The integrals of the flux inside the thickest slab, given the row of what enters it. The cuts lie between 0
 * and the height. O(n²) for each row and slab. */
PnDense pn_doubling_integrate(const PnDoubling *doubling, PnDense entering, const PnCuts *cuts,
                              PnDenseWork *work);
