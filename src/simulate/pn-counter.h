/* The terms that count what fires: throughput, frequency, steps_with, moves and trace. */
#pragma once

#include "explore/pn-term.h"
#include "simulate/pn-simulator.h"

typedef struct PnCounter PnCounter;

/* It borrows the terms and passes over those of other kinds. NULL if that leaves none. */
PnCounter *pn_counter_new(const PnCompiled *net, const PnTerm *const *terms, guint n_terms);
void pn_counter_free(PnCounter *counter);
void pn_counter_reset(PnCounter *counter);

/* Only traces need pn_counter_dwell(), and only moves need pn_counter_leave(). */
gboolean pn_counter_has(const PnCounter *counter, PnTermKind kind);
/* Starts traces from that part of the stretch, weighing its length, or 1 if it is a single point. */
gboolean pn_counter_dwell(PnCounter *counter, const PnSimulator *simulator, double from, double to,
                          GError **error);
/* Call these before and after a firing that counts. */
gboolean pn_counter_leave(PnCounter *counter, const PnSimulator *simulator, GError **error);
gboolean pn_counter_arrive(PnCounter *counter, const PnSimulator *simulator, const PnStep *fired,
                           GError **error);
/* In continuous time, after one firing from that simulator's marking: counts each transition by its chance of
 * having been the one. That has the same mean, and no noise. */
void pn_counter_expect(PnCounter *counter, const PnSimulator *simulator);
/* After any other firing, while traces are pending. */
void pn_counter_follow(PnCounter *counter, const PnStep *fired);
gboolean pn_counter_is_pending(const PnCounter *counter);

/* Writes the totals of its own terms; those of all but traces times `rate`. */
void pn_counter_read(const PnCounter *counter, double rate, double *values);
