/* The quotient of a net by its coarsest bisimulation. */
#pragma once

#include "analysis/equivalence/pn-relation.h"
#include "analysis/pn-result.h"

#define PN_MAX_MATRIX_SIZE 64
#define PN_MAX_QUOTIENT_NODES 50000

/* Classes are numbered in the order of their first states, and shown as K1, K2, … */
typedef struct {
  PnRelation relation;
  PnSpace *space;
  PnGraph *view;  /* the graph that was divided */
  PnGraph *graph; /* a state for each class, whose origin is the class's first marking */
  guint32 n_classes;
  const guint32 *class_of_marking; /* by state of the space; PN_NO_STATE for one that the view leaves out */
  const guint32 *class_of;         /* by state of the view */
  const guint32 *first_member; /* class k is members[first_member[k]] up to members[first_member[k + 1]] */
  const guint32 *members;      /* states of the view */
} PnQuotient;

/* It belongs to the study. A relation that has no quotient, or is not the timing's, is a PN_ERROR_INPUT. */
const PnQuotient *pn_study_get_quotient(PnStudy *study, PnRelation relation, PnJob *job, GError **error);

mpq_srcptr pn_quotient_get_drift(const PnQuotient *quotient, guint32 index, guint fluid_place);
gboolean pn_quotient_is_continuous(const PnQuotient *quotient);

/* The quotient of any view by a bisimulation of that kind. */
struct PnPartition;
PnGraph *pn_quotient_make_graph(PnRelation relation, const struct PnPartition *partition, PnGraph *view,
                                PnJob *job, GError **error);

/* "K3" for class 2. */
char *pn_class_name(guint32 index);

/* What a result of pn_quotient_class shows, in the tables "classes", "members" and "edges"; else NULL. */
const PnQuotient *pn_quotient_of_result(const PnResult *result);
/* Its table "edges", which keeps the graph. */
PnTable *pn_quotient_tabulate_edges(PnGraph *graph, gboolean continuous, gboolean exact);
/* Adds the matrices as tables and, with `list`, to the JSON object; a note says so if they are too large. */
void pn_quotient_add_matrices(PnResult *result, const PnQuotient *quotient, gboolean exact, gboolean list,
                              PnJob *job);

/* A net with one place for each class and the quotient's chain. Fails with PN_ERROR_NO_ANSWER if no timing
 * can express it. Mass that the visible view loses goes to one more place. */
PnNet *pn_quotient_to_net(PnStudy *study, PnRelation relation, PnJob *job, GError **error);
