/* Fluid places correspond by name where the names agree, and else in any way that keeps the capacities. */
#pragma once

#include "equivalence/pn-subject.h"

/* Pairings that are tried for one relation. */
#define PN_MAX_PAIRINGS 1000

typedef PnOutcome (*PnPairingFunc)(const int *partner, gpointer data, GError **error);

/* Pairs only what leaves no choice. */
int *pn_pairing_new(const PnCompiled *const nets[2]);
/* Pairs the rest, with equal capacities as far as can be. Returns a place of net 1 whose partner has another
 * capacity, or PN_UNPAIRED. */
int pn_pairing_complete(const PnCompiled *const nets[2], int *partner);
/* Looks for a complete pairing for which `func` says yes. A no for a part must mean a no for the whole. The
 * last call of `func` was for the pairing found; after any other outcome, `partner` is as it was. */
PnOutcome pn_pairing_search(const PnCompiled *const nets[2], int *partner, PnPairingFunc func, gpointer data,
                            GError **error);
/* "q ↔ r, u ↔ v", or NULL if all pairs have one name. */
char *pn_pairing_describe(const PnCompiled *const nets[2], const int *partner);
