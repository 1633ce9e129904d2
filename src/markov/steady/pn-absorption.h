/* How a chain passes through its transient states into its closed classes, one component at a time. The mean
 * times τ in the transient states T solve τ Q_TT = −p_T (Kemeny and Snell, 1960).
 *
 * A component is made irreducible by one more state, which all its exits lead to and which leads to its
 * entries. The stationary vector of that chain is proportional to the time spent in the component, so one
 * solver (pn-stationary.h) serves both questions, and a rare exit costs no accuracy. */
#pragma once

#include "markov/pn-accuracy.h"
#include "markov/pn-components.h"
#include "markov/pn-rates.h"

/* About how far off the sum of the times, and a sum of chances, may be. Both stay 0 but where a component is
 * too large to be solved in scaled numbers. */
typedef struct {
  double time, chance;
} PnAbsorptionDoubt;

/* On entry `mass` is the initial distribution, in the rates' widened arithmetic. Afterwards it has the mean
 * time spent in each transient state, reading weights as rates, and the chance of entering its closed class
 * at each other state. */
gboolean pn_absorption_solve(const PnRates *rates, const PnComponents *components, PnScalars *mass,
                             PnAbsorptionDoubt *doubt, PnAccuracy *accuracy, PnJob *job, GError **error);

/* The chain within a component, numbered as its members. With `entering`, by state, the state that makes it
 * irreducible comes first. `local` has room for all states. */
PnRates *pn_rates_of_component(const PnRates *rates, const PnComponents *components, guint32 component,
                               const PnScalars *entering, guint32 *local, PnJob *job, GError **error);
