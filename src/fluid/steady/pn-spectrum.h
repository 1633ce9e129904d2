/* The stationary distribution as a sum of exponentials: F(x) = Σ a exp(γ (x − origin)) v, over the solutions
 * of v (Q − γ R) = 0 in each closed class (Anick, Mitra and Sondhi, 1982).
 *
 * The coefficients are fitted to the stable solution's densities at the boundaries, and the sum is then held
 * against that solution. It fails to hold where eigenvectors are missing or all but parallel. */
#pragma once

#include "fluid/level/pn-level.h"

#include <complex.h>

#define PN_MAX_SPECTRUM_STATES 1200

typedef struct {
  double complex gamma;
  double uncertainty; /* of gamma */
  double complex a;   /* 0 where the term takes no part */
  double origin;      /* the capacity for a term that grows, which keeps `a` in range; else 0 */
  gboolean linear;    /* a second γ of 0, under a balanced load: x stands for the exponential */
  double complex *v;  /* by state; its largest entry is 1, except in a constant term */
  double complex sum; /* a times the sum of v */
} PnSpectralTerm;

static inline gboolean pn_spectral_term_is_constant(const PnSpectralTerm *mode) {
  return mode->gamma == 0 && !mode->linear;
}

typedef struct {
  GArray
      *modes; /* of PnSpectralTerm: constant terms, then decaying ones from the slowest, then growing ones */
  gboolean holds;
} PnSpectrum;

/* `level` is the model's stationary one. O(n³); fails with PN_ERROR_LIMIT past PN_MAX_SPECTRUM_STATES. */
PnSpectrum *pn_spectrum_new(const PnFluidModel *model, const PnLevel *level, PnJob *job, GError **error);
void pn_spectrum_free(PnSpectrum *spectrum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSpectrum, pn_spectrum_free)
