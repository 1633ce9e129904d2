/* A verdict with all that went into it. Front ends do not include this. */
#pragma once

#include "analysis/equivalence/pn-compare.h"
#include "analysis/equivalence/pn-study-subject.h"
#include "equivalence/pn-forward.h"
#include "equivalence/pn-trace.h"

typedef struct {
  PnVerdict verdict;
  PnStudy *studies[2]; /* borrowed, with the actions renamed */
  const PnCompiled *nets[2];
  PnSubjects subjects;
  int *partner;
  PnFinding finding;
  guint32 *first_member, *members; /* of the finding's classes */
  PnTrace *trace;
  PnRationals *probabilities; /* the trace's two */
  gboolean inferred;          /* from another verdict, so it has no evidence of its own */
} PnJudgement;

/* Decides relations for one pair of nets, and keeps what several of them need. */
typedef struct PnJudge PnJudge;

PnJudge *pn_judge_new(PnJob *job);
void pn_judge_free(PnJudge *judge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnJudge, pn_judge_free)

/* Fills in a judgement that has its relation, studies, nets and subjects. */
gboolean pn_judge_decide(PnJudge *judge, PnJudgement *judgement, GError **error);

/* Each of these adds sentences to the reason, and the stages that go with them. */
void pn_explain(PnJudgement *judgement, const char *format, ...) G_GNUC_PRINTF(2, 3);
gboolean pn_explain_formula(PnJudgement *judgement, const PnForward *forward, PnJob *job, GError **error);
gboolean pn_explain_trace(PnJudgement *judgement, PnJob *job, GError **error);
void pn_explain_unmatched(PnJudgement *judgement);
void pn_explain_capacity(PnJudgement *judgement, int place, int partner);

/* Takes the title. The states are PN_NO_STATE. */
PnEvidenceStage *pn_evidence_stage_new(char *title);
gboolean pn_walk_formula(PnJudgement *judgement, const PnFormula *formula, guint32 root, PnJob *job,
                         GError **error);
/* Also finds the trace's probabilities. */
gboolean pn_walk_trace(PnJudgement *judgement, PnJob *job, GError **error);

/* The states of a class in one net, in the numbering of both. Returns what to take off them. */
guint32 pn_judgement_get_members(const PnJudgement *judgement, guint32 index, guint side,
                                 const guint32 **states, guint *n_states);
/* Of a node in the numbering of pn-isomorphism.h: “p1”, or a pipe by its ends. */
char *pn_judgement_describe_node(const PnJudgement *judgement, guint side, guint32 node);

/* Adds the verdict under its relation's name. */
gboolean pn_judgement_write_json(JsonObject *relations, const PnJudgement *judgement,
                                 const PnCompareRequest *request, PnJob *job, GError **error);

gboolean pn_evidence_add(PnResult *result, const PnJudgement *judgement, gboolean exact, PnJob *job,
                         GError **error);
/* From the initial markings if `starts` is NULL, else from these two distributions. */
gboolean pn_evidence_add_traces(PnResult *result, const PnJudgement *judgement, double *const *starts,
                                gboolean exact, PnJob *job, GError **error);
/* What cannot be solved earns a note, so this fails only when cancelled. */
gboolean pn_agreement_add(PnResult *result, const PnJudgement *judgement, PnJob *job, GError **error);
/* "Net 1". */
char *pn_side_name(guint side);
void pn_table_add_side_columns(PnTable *table, PnColumnKind kind);
