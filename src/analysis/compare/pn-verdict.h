/* Whether two nets are equivalent, with the evidence as stages to step through. */
#pragma once

#include "analysis/equivalence/pn-relation.h"

#define PN_MAX_STAGES 1000

typedef enum {
  PN_VERDICT_UNDECIDED,
  PN_VERDICT_NO,
  PN_VERDICT_YES,
} PnVerdictKind;

/* What one net shows at a stage. */
typedef struct {
  guint32 state;  /* of the view, or PN_NO_STATE */
  GPtrArray *lit; /* ids of elements, borrowed */
  char *remark;   /* or NULL */
} PnStance;

/* One moment in a walk through the evidence, on both nets. */
typedef struct {
  char *title;
  PnStance stances[2];
} PnEvidenceStage;

void pn_evidence_stage_free(PnEvidenceStage *stage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnEvidenceStage, pn_evidence_stage_free)

typedef struct {
  PnRelation relation;
  PnVerdictKind kind;
  char *reason;               /* whole sentences */
  char *formula;              /* true in net 1 and false in net 2, in full; or NULL */
  char *evidence;             /* the formula or the trace, cut short to be read; or NULL */
  PnSpace *spaces[2];         /* NULL for net isomorphism, and if a net could not be explored */
  PnGraph *views[2];          /* the same */
  guint32 n_classes;          /* 0 unless it is a yes for a bisimulation or an isomorphism */
  const guint32 *class_of[2]; /* by state of the view; or NULL */
  GPtrArray *stages;          /* of PnEvidenceStage; empty unless it is a no */
} PnVerdict;

/* Translated: "equivalent". */
const char *pn_verdict_kind_get_title(PnVerdictKind kind);
/* A member of the class in each net. */
PnEvidenceStage *pn_verdict_show_class(const PnVerdict *verdict, guint32 index);
/* That state of one net, with a member of its class in the other if there are classes. */
PnEvidenceStage *pn_verdict_show_state(const PnVerdict *verdict, guint side, guint32 state);
