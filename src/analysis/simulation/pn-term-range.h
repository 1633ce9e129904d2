/* What the expectation of a term can be at least and at most, as far as the net alone tells: from capacities,
 * place invariants and constant rates. Sound but not tight. */
#pragma once

#include "analysis/measures/pn-term.h"

/* One for each of an array of terms. Fails only if the job is cancelled. */
PnTermRange *pn_term_ranges_find(const PnCompiled *net, const GPtrArray *terms, PnJob *job, GError **error);
