/* Lower bounds on the graph of a net in discrete time, from the markings that wait to be expanded. A few
 * thousand markings can have a billion steps, and this tells so without listing one. */
#pragma once

#include "explore/pn-store.h"
#include "semantics/pn-compiled.h"

typedef struct PnForecast PnForecast;

PnForecast *pn_forecast_new(const PnCompiled *net);
void pn_forecast_free(PnForecast *forecast);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnForecast, pn_forecast_free)

/* Sets `least` to what the stored markings have together. `rows` are those of the ones expanded so far. Over
 * all calls, a marking is looked at once. Fails only when cancelled. */
gboolean pn_forecast_update(PnForecast *forecast, const PnStore *store, const PnRows *rows,
                            PnGraphSize *least, PnJob *job, GError **error);
