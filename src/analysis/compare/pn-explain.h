/* The reasons for a no. Each function adds sentences to the verdict's reason, and stages that can be stepped
 * through on both nets. */
#pragma once

#include "analysis/compare/pn-judgement.h"

gboolean pn_explain_formula(PnJudgement *judgement, const PnForward *forward, PnJob *job, GError **error);
gboolean pn_explain_trace(PnJudgement *judgement, PnJob *job, GError **error);
void pn_explain_unmatched(PnJudgement *judgement);
void pn_explain_capacity(PnJudgement *judgement, int place, int partner);
