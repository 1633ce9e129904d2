/* The tables behind a verdict, as pn_evidence_run() lists them. */
#pragma once

#include "analysis/compare/pn-judgement.h"

gboolean pn_evidence_add(PnResult *result, const PnJudgement *judgement, gboolean exact, PnJob *job,
                         GError **error);
