/* How numbers were found, and how far they can be trusted. */
#pragma once

#include <glib.h>

typedef enum {
  PN_METHOD_EXACT = 1 << 0,
  PN_METHOD_ELIMINATION = 1 << 1,
  PN_METHOD_GAUSS_SEIDEL = 1 << 2,
  PN_METHOD_AGGREGATION = 1 << 3,
  PN_METHOD_UNIFORMISATION = 1 << 4,
  PN_METHOD_STEPS = 1 << 5,
  PN_METHOD_SQUARING = 1 << 6,
  PN_METHOD_IMPLICIT = 1 << 7,
  PN_METHOD_SETTLED = 1 << 8, /* a transient met the steady state */
  PN_METHOD_LEVELS = 1 << 9,  /* some measures read a fluid level; the figures do not cover them */
} PnMethod;

/* All zero before anything is solved. */
typedef struct {
  PnMethod methods;
  guint64 iterations; /* sweeps, cycles or steps */
  double residual;    /* the share of the probability flow that is out of balance */
  double error;       /* of a distribution, summed over its states: a bound or an estimate, by method */
  double unseen;      /* the part of it that is not relative to each state's probability, but for underflow */
} PnAccuracy;

/* Takes in another part of the same answer. */
void pn_accuracy_merge(PnAccuracy *accuracy, const PnAccuracy *part);
/* Translated: "GTH elimination; residual 1e-16". */
char *pn_accuracy_describe(const PnAccuracy *accuracy);
