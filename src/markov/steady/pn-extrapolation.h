/* Reduced rank extrapolation of a sequence of positive vectors (Eddy, 1979; Mešina, 1977), which for a linear
 * iteration amounts to GMRES. It works on relative changes. These keep every entry positive, give small
 * entries the same say as large ones, and fit in floats. Sums are taken in fixed parts, whatever the size of
 * the team. */
#pragma once

#include "base/pn-team.h"

/* The changes that one extrapolation is made from. */
#define PN_HISTORY 4
/* Entries below this, where the largest is about 1, count by their absolute change. */
#define PN_RELATIVE_FLOOR 1e-150

typedef struct PnExtrapolation PnExtrapolation;

/* It borrows `x`, which the caller iterates on in place, and takes 20 bytes an entry. */
PnExtrapolation *pn_extrapolation_new(double *x, gsize n, PnTeam *team);
void pn_extrapolation_free(PnExtrapolation *extrapolation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnExtrapolation, pn_extrapolation_free)

/* Begins a sequence at x, which is rescaled so that its largest entry is about 1. */
void pn_extrapolation_start(PnExtrapolation *extrapolation);
/* Notes the next vector of the sequence. */
void pn_extrapolation_record(PnExtrapolation *extrapolation);
/* After PN_HISTORY records, moves x to the estimated limit. Returns the largest relative distance that an
 * entry has covered since the start, which is not finite if the sequence has broken down. */
double pn_extrapolation_finish(PnExtrapolation *extrapolation);
