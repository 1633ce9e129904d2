/* The tokens of recent firings, on their way through the transitions. The simulated clock does not wait for
 * them, so fluid never stutters: a token is only missing from its new place until it has landed. */
#pragma once

#include "app/animate/pn-animation-plan.h"
#include "render/net/pn-decoration.h"

typedef struct PnFlights PnFlights;

PnFlights *pn_flights_new(const PnAnimationPlan *plan);
void pn_flights_free(PnFlights *flights);

/* For what has just fired in the marking `before`. Tokens that it took before they had landed land at once.
 */
void pn_flights_launch(PnFlights *flights, const gint32 *before, const PnStretch *stretch);
/* Moves all by that share of their way; 1 lands them. */
void pn_flights_move(PnFlights *flights, double share);
gboolean pn_flights_are_landed(const PnFlights *flights);

/* Sets the tokens of the places too. */
void pn_flights_decorate(const PnFlights *flights, const gint32 *tokens, PnDecoration *decoration);
