/* How many tokens each place can hold, and which transitions never fire: proved from the net alone, or read
 * off its markings. */
#pragma once

#include "explore/pn-space.h"

#define PN_NO_BOUND (-1)

typedef struct {
  gint32 *least, *most; /* by place; `most` may be PN_NO_BOUND */
  gboolean *idle;       /* by transition: it never fires */
} PnPlaceBounds;

/* Sound but not tight, in linear time. A place is bounded by its capacity, by each of the place semiflows
 * (which may be NULL), and by its initial tokens if nothing that can fire feeds it. A transition is idle if
 * it needs more than a bound, or its guard or rate is the constant 0. */
PnPlaceBounds *pn_place_bounds_prove(const PnCompiled *net, const GPtrArray *semiflows);
/* Exact. Fails only when cancelled. */
PnPlaceBounds *pn_place_bounds_measure(const PnSpace *space, PnJob *job, GError **error);
void pn_place_bounds_free(PnPlaceBounds *bounds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPlaceBounds, pn_place_bounds_free)
