#pragma once

#include "analysis/simulation/pn-simulation.h"

#include <math.h>

/* All but `until`. */
static inline PnSimulationRequest usual_simulation(gboolean steady) {
  return (PnSimulationRequest){.warmup = NAN,
                               .steady = steady,
                               .runs = steady ? PN_USUAL_LONG_RUNS : PN_USUAL_RUNS,
                               .seed = 1,
                               .confidence = 0.95};
}
