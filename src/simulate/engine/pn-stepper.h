/* Draws steps in discrete time, each with exactly its probability, without listing them. */
#pragma once

#include "simulate/engine/pn-race.h"
#include "simulate/engine/pn-random.h"

/* For one thread. */
typedef struct PnStepper PnStepper;

/* It works on the marking that `race` was last settled in. */
PnStepper *pn_stepper_new(const PnCompiled *net, const PnRace *race);
void pn_stepper_free(PnStepper *stepper);

/* `step` has room for all transitions. Fails with PN_ERROR_NO_ANSWER if no step has a probability, and with
 * PN_ERROR_LIMIT if the conflicts are too tangled. */
gboolean pn_stepper_draw(PnStepper *stepper, gboolean vanishing, PnRandom *random, guint32 *step, guint *n,
                         GError **error);

/* The probability of a set of enabled transitions: 0 if it cannot happen, and NAN if it can but only listing
 * the steps would tell. */
double pn_stepper_weigh(PnStepper *stepper, gboolean vanishing, const guint32 *step, guint n);
