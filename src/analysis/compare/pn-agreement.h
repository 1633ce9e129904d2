/* The results that equivalent nets share. Each net is solved on its own and without lumping, so that the
 * two columns are a check on the verdict and not a copy of each other. */
#pragma once

#include "analysis/compare/pn-judgement.h"

/* States of either net up to which results are solved class by class, and the same for fluid levels. */
#define PN_MAX_AGREEING_STATES 20000
#define PN_MAX_AGREEING_FLUID_STATES 400

/* From the initial markings if `starts` is NULL, else from these two distributions. */
gboolean pn_agreement_add_traces(PnResult *result, const PnJudgement *judgement, double *const *starts,
                                 gboolean exact, PnJob *job, GError **error);
/* What cannot be solved earns a note, so this fails only when cancelled. */
gboolean pn_agreement_add(PnResult *result, const PnJudgement *judgement, PnJob *job, GError **error);
