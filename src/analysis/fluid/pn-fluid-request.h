/* What a fluid analysis is asked, once its options are read. */
#pragma once

#include "analysis/pn-number-list.h"

typedef enum {
  PN_FLUID_TOTAL,
  PN_FLUID_BY_CLASS,   /* of the lumping that the level is solved on */
  PN_FLUID_BY_MARKING, /* nothing is lumped */
} PnFluidSplit;

typedef enum {
  PN_SPECTRUM_NEVER,
  PN_SPECTRUM_IF_SMALL,
  PN_SPECTRUM_ALWAYS, /* or fail */
} PnSpectrumWish;

#define PN_FLUID_TOLERANCE 1e-8
#define PN_FLUID_DRAWING_TOLERANCE 1e-4

/* All zero asks for the stationary level of the first fluid place. */
typedef struct {
  const char *place; /* a name, or NULL */
  gboolean finite;   /* at `time` after an empty start, rather than stationary */
  double time;       /* NAN to have it chosen */
  double tolerance;  /* the error at which a finite time's solution may stop, or 0 for PN_FLUID_TOLERANCE */
  PnValues levels;
  PnValues quantiles; /* the least x with P(level ≤ x) ≥ p, for each p */
  PnValues tails;     /* the least x with P(level > x) ≤ p */
  PnValues overflows; /* stationary only: the least capacity with P(full) ≤ p */
  PnFluidSplit split;
  PnSpectrumWish spectrum; /* stationary only */
  gboolean plots;
  double most_level; /* where the plots end; 0 to have it chosen */
} PnFluidRequest;
