/* What a transient analysis gathers as the times go by. */
#pragma once

#include "analysis/chains/transient/pn-likeliest-curves.h"
#include "analysis/equivalence/pn-quotient.h"
#include "analysis/measures/pn-measuring.h"

typedef struct {
  GArray *asked; /* the times of the request, in its order */
  GArray *drawn; /* those of the curves, ascending */
  GArray *times; /* both, ascending and each once; what follows is by these */
  double horizon;
  PnMeasuring *measuring;
  const PnNetChain *subject;
  GPtrArray *tokens;        /* NULL under `lump`, as is all that follows */
  GPtrArray *distributions; /* NULL at the times where none is kept */
  PnLikeliestCurves *markings, *classes;
  const PnQuotient *quotient;
  PnAccuracy accuracy;
} PnTransientSamples;

PnTransientSamples *pn_transient_samples_new(PnStudy *study, const PnTransientRequest *request, PnJob *job,
                                             GError **error);
void pn_transient_samples_free(PnTransientSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTransientSamples, pn_transient_samples_free)

/* The index of a time that was asked for or drawn. */
guint pn_transient_samples_find(const PnTransientSamples *samples, double time);
