/* What the expectation of a term can be at least and at most, as far as the net alone tells: from capacities,
 * place invariants and constant rates. Sound but not tight. */
#pragma once

#include "base/pn-job.h"
#include "semantics/pn-term.h"

typedef struct {
  double least, most; /* infinite where nothing is known */
} PnTermRange;

/* One for each term. Fails only if the job is cancelled. */
PnTermRange *pn_term_ranges_find(const PnCompiled *net, const PnTerm *const *terms, guint n_terms, PnJob *job,
                                 GError **error);
