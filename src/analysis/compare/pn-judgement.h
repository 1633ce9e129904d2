/* A verdict with all that went into it. Front ends do not include this. */
#pragma once

#include "analysis/compare/pn-verdict.h"
#include "analysis/equivalence/pn-study-subject.h"
#include "equivalence/bisimulation/pn-forward.h"
#include "equivalence/traces/pn-trace.h"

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

void pn_judgement_free(PnJudgement *judgement);

/* Adds a sentence to the reason. */
void pn_explain(PnJudgement *judgement, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Takes the title. The states are PN_NO_STATE. */
PnEvidenceStage *pn_evidence_stage_new(char *title);

/* The states of a class in one net, in the numbering of both. Returns what to take off them. */
guint32 pn_judgement_get_members(const PnJudgement *judgement, guint32 index, guint side,
                                 const guint32 **states, guint *n_states);
/* Of a node in the numbering of pn-isomorphism.h: “p1”, or a pipe by its ends. */
char *pn_judgement_describe_node(const PnJudgement *judgement, guint side, guint32 node);

/* Adds the verdict under its relation's name; with `list`, the members of its classes too. */
gboolean pn_judgement_write_json(JsonObject *relations, const PnJudgement *judgement, gboolean exact,
                                 gboolean list, PnJob *job, GError **error);

/* "Net 1". */
char *pn_side_name(guint side);
void pn_table_add_side_columns(PnTable *table, PnColumnKind kind);
