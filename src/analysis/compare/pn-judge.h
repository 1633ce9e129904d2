/* Decides relations for one pair of nets, and keeps what several of them need. */
#pragma once

#include "analysis/compare/pn-judgement.h"

typedef struct PnJudge PnJudge;

PnJudge *pn_judge_new(PnJob *job);
void pn_judge_free(PnJudge *judge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnJudge, pn_judge_free)

/* Fills in a judgement that has its relation, studies, nets and subjects. */
gboolean pn_judge_decide(PnJudge *judge, PnJudgement *judgement, GError **error);
