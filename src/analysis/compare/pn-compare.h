/* Compares two nets, which messages call net 1 and net 2, and gives evidence for each verdict. */
#pragma once

#include "analysis/compare/pn-verdict.h"
#include "analysis/pn-result.h"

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

/* The tables and plots behind a verdict. After a no: "walk", with a row for each stage. After a yes:
 * "classes", "members", "edges" and "traces", and those results that must agree, solved for each net on its
 * own and added up by class. Tables whose ids begin with "class" have a row for each class. */
PnResult *pn_evidence_run(PnResult *comparison, PnRelation relation, gboolean exact, PnJob *job,
                          GError **error);
/* The quotient that the table "edges" shows, or NULL. */
PnGraph *pn_evidence_get_quotient(const PnResult *evidence);
