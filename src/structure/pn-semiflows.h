/* Minimal semiflows: the non-negative whole solutions of y C = 0 or of C x = 0 that have minimal support and
 * no common divisor, where C is the incidence matrix. Inhibitors, guards and rates play no part.
 *
 * Farkas' elimination on sparse rows, with the combinatorial test of the double description method. The
 * answer can be exponentially large; past a limit below it fails with PN_ERROR_LIMIT. It never rounds. */
#pragma once

#include "base/pn-job.h"
#include "semantics/pn-compiled.h"
#include "structure/pn-vector.h"

#define PN_MAX_SEMIFLOWS 50000u /* at any stage of the elimination */
#define PN_MAX_SEMIFLOW_TERMS 10000000u
#define PN_MAX_SEMIFLOW_STEPS 1000000000u

typedef enum {
  PN_SEMIFLOWS_OF_PLACES,
  PN_SEMIFLOWS_OF_TRANSITIONS,
} PnSemiflowKind;

/* An array of PnVector, in the lexical order of their supports. */
GPtrArray *pn_semiflows_find(const PnCompiled *net, PnSemiflowKind kind, PnJob *job, GError **error);

/* Solutions of y C = 0 that complete the span of the place `semiflows` to all solutions, by Gaussian
 * elimination under the same limits. Each has weights of both signs, of which the first is positive. */
GPtrArray *pn_signed_flows_find(const PnCompiled *net, const GPtrArray *semiflows, PnJob *job,
                                GError **error);

/* The weighted sum of the initial tokens, which every firing keeps. */
void pn_semiflow_count_tokens(const PnVector *semiflow, const PnCompiled *net, mpz_ptr sum);
