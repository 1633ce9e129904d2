/* The values of a net's measures, in steady state or at a list of times.
 *
 * The caller solves the process of pn_measuring_get_chain(), unless it is lumped, and shows each occupancy to
 * pn_measuring_observe(); pn_measuring_finish() finds the terms that need solutions of their own. A measure
 * that has no value is an error if it is required, and otherwise a note and an empty cell. One that rests on
 * states too unlikely for that solution is solved again more finely, or else gets a note. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"

typedef struct PnMeasuring PnMeasuring;

/* Reads the measures before anything is explored. `times` ascend and are borrowed; NULL is the steady state,
 * which has the index 0. */
PnMeasuring *pn_measuring_new(PnStudy *study, const PnChainOptions *options, const double *times,
                              guint n_times, PnJob *job, GError **error);
void pn_measuring_free(PnMeasuring *measuring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnMeasuring, pn_measuring_free)

/* The values at that time are only points of a curve, so tiny ones need no digits. */
void pn_measuring_mark_drawn_only(PnMeasuring *measuring, guint index);

const PnNetChain *pn_measuring_get_chain(const PnMeasuring *measuring);
/* Under `lump`, those of the quotient. */
guint32 pn_measuring_count_states(const PnMeasuring *measuring);

gboolean pn_measuring_observe(PnMeasuring *measuring, guint index, const PnOccupancy *occupancy, PnJob *job,
                              GError **error);
/* `accuracy` is that of the occupancies, and is added to. */
gboolean pn_measuring_finish(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error);
/* Solves, observes and finishes. */
gboolean pn_measuring_run(PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job, GError **error);

/* All the net's measures, in its order. */
guint pn_measuring_get_count(const PnMeasuring *measuring);
const char *pn_measuring_get_name(const PnMeasuring *measuring, guint measure);
const char *pn_measuring_get_text(const PnMeasuring *measuring, guint measure);
/* Once finished. The caller clears the cell. */
PnCell pn_measuring_get_value(const PnMeasuring *measuring, guint measure, guint index);
