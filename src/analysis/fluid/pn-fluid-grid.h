/* Where to sample a level so that its curves look right. */
#pragma once

#include "fluid/level/pn-level.h"

/* Below this an atom is not drawn. */
#define PN_LEAST_DRAWN_ATOM 1e-9
/* What a linear axis leaves out. */
#define PN_UNSEEN_TAIL 2e-3

typedef struct {
  double from, to;
} PnLevelRange;

/* The levels up to where only `tail` is left, and the capacity if that is not far. They start above 0 only
 * if next to nothing lies far below the capacity. */
gboolean pn_fluid_find_range(const PnLevel *level, double tail, PnLevelRange *range, PnJob *job,
                             GError **error);

/* Ascending levels, closer near the boundaries, with one just below each atom above 0 and one on it. */
GArray *pn_fluid_make_grid(const PnLevel *level, PnLevelRange range);
/* The atom at exactly that level, if it is large enough to draw. */
const PnAtom *pn_fluid_find_drawn_atom(const PnLevel *level, double at);

/* Up to one digit, so that an error is never shown as less than it is. */
double pn_round_error(double error);
