/* The generator of a net's reachability graph. */
#pragma once

#include "explore/pn-generator.h"

/* It foresees that a net is unbounded, or in discrete time that its graph will not fit. */
PnGenerator *pn_net_generator_new(const PnCompiled *net);
