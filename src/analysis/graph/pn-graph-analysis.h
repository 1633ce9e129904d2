/* A view of the reachability graph: its counts, and the detail tables "states" and "edges". */
#pragma once

#include "analysis/pn-result.h"

/* What a result of pn_graph_class shows, and the space of its markings; NULL for any other result. */
PnGraph *pn_graph_of_result(const PnResult *result, PnSpace **space);
