/* The edges into each state, laid out for repeated products with a vector.
 *
 * States are put in waves, such that no edge joins two of one wave and neighbours keep their order. A wave
 * can then be updated on all cores, with the same result as on one. Eight states of like
 * in-degree form a slice whose entries are interleaved (sliced ELLPACK: Kreutzer and others, 2014), so the
 * inner loop has no branch. Where the distinct weights are few, an entry is one word: a source, and an index
 * into their table. */
#pragma once

#include "base/pn-team.h"
#include "markov/pn-rates.h"

#define PN_LANES 8
#define PN_LOOK_AHEAD 384 /* entries; so many and one more group follow the last, as zeros */

/* A run of slices. Those of a parallel one do not read each other. */
typedef struct {
  guint32 begin, end;
  gboolean parallel;
} PnEllpackStage;

typedef struct {
  guint32 n_slices;
  gsize length;      /* of a vector: n_slices × PN_LANES, with zeros past the states */
  guint32 *position; /* by state: its place in a vector */
  guint32 *first;    /* by slice: its first entry */
  guint32 *entry;    /* source << code_bits | code; padding reads the state itself, with weight 0 */
  guint code_bits;   /* 0 if `weight` is by entry */
  double *weight;
  GArray *stages;
} PnEllpack;

/* Of rates in doubles, without their self-loops. Fails when cancelled or too large. */
PnEllpack *pn_ellpack_new(const PnRates *rates, PnJob *job, GError **error);
void pn_ellpack_free(PnEllpack *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnEllpack, pn_ellpack_free)

/* Both products round what is below this to 0, since subnormal numbers are slow. */
#define PN_NEGLIGIBLE 1e-290

/* x = inflow(x) × diagonal, in place and in order. Fails only when cancelled. */
gboolean pn_ellpack_sweep(const PnEllpack *matrix, const double *diagonal, double *x, PnTeam *team,
                          PnJob *job, GError **error);
/* y = inflow(x) × factor + x × diagonal, for the slices from `begin` up to `end`. */
void pn_ellpack_step(const PnEllpack *matrix, guint32 begin, guint32 end, double factor,
                     const double *diagonal, const double *x, double *y);

/* What one member of a team takes at a time. */
#define PN_SLICES_PER_PART 256

static inline guint pn_ellpack_count_parts(guint32 n_slices) {
  return (n_slices + PN_SLICES_PER_PART - 1) / PN_SLICES_PER_PART;
}
