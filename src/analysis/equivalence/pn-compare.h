/* Compares two nets, which messages call net 1 and net 2, and gives evidence for each verdict. */
#pragma once

#include "analysis/equivalence/pn-relation.h"
#include "analysis/pn-result.h"

#define PN_MAX_STAGES 1000
/* States of either net up to which results are solved class by class, and the same for fluid levels. */
#define PN_MAX_AGREEING_STATES 20000
#define PN_MAX_AGREEING_FLUID_STATES 400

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

typedef struct {
  PnStudy *second;
  gboolean all; /* every relation that applies, and not just `relation` */
  PnRelation relation;
  GHashTable *renamings[2]; /* as in pn-renaming.h, or NULL */
  gboolean lenient;         /* a relation that meets an error is undecided, and the others go on */
  gboolean evidence;        /* for one relation, also add what pn_evidence_run() gives */
  gboolean list;            /* the JSON object lists the classes */
  gboolean exact;
} PnCompareRequest;

/* The table "relations", if all are asked for. For one, the result is negative or undecided as its verdict
 * is. Nets that cannot be compared are a PN_ERROR_INPUT that says why. */
PnResult *pn_compare_run(PnStudy *first, const PnCompareRequest *request, PnJob *job, GError **error);

/* It belongs to the result. NULL if the relation was not asked for. */
const PnVerdict *pn_compare_get_verdict(const PnResult *comparison, PnRelation relation);
/* Translated: "equivalent". */
const char *pn_verdict_kind_get_title(PnVerdictKind kind);
/* A member of the class in each net. */
PnEvidenceStage *pn_verdict_show_class(const PnVerdict *verdict, guint32 index);
/* That state of one net, with a member of its class in the other if there are classes. */
PnEvidenceStage *pn_verdict_show_state(const PnVerdict *verdict, guint side, guint32 state);

/* The tables and plots behind a verdict. After a no: "walk", with a row for each stage. After a yes:
 * "classes", "members", "edges" and "traces", and those results that must agree, solved for each net on its
 * own and added up by class. Tables whose ids begin with "class" have a row for each class. */
PnResult *pn_evidence_run(PnResult *comparison, PnRelation relation, gboolean exact, PnJob *job,
                          GError **error);
/* The quotient that the table "edges" shows, or NULL. */
PnGraph *pn_evidence_get_quotient(const PnResult *evidence);
