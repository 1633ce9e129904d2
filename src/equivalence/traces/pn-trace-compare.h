/* Trace equivalence, for traces of all lengths. */
#pragma once

#include "equivalence/bisimulation/pn-forward.h"
#include "equivalence/traces/pn-trace.h"

/* Whether all traces are equally likely in the two subjects. After a no, `trace` is a shortest one that is
 * not, unless it is NULL itself. It works on the quotient by the forward bisimulation. */
PnOutcome pn_trace_compare(const PnForward *forward, PnTrace **trace, PnJob *job, GError **error);
