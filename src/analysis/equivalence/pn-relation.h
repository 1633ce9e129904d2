/* The thirteen relations between nets, and the logics that characterise them. */
#pragma once

#include "analysis/pn-views.h"

/* A relation comes before those that imply it. */
typedef enum {
  PN_RELATION_INTERLEAVING_TRACE,
  PN_RELATION_INTERLEAVING_BISIMULATION,
  PN_RELATION_INTERLEAVING_BACKWARD,
  PN_RELATION_INTERLEAVING_BACK_FORTH,
  PN_RELATION_STEP_TRACE,
  PN_RELATION_STEP_BISIMULATION,
  PN_RELATION_STEP_BACKWARD,
  PN_RELATION_STEP_BACK_FORTH,
  PN_RELATION_STOCHASTIC_BISIMULATION,
  PN_RELATION_FLUID_TRACE,
  PN_RELATION_FLUID_BISIMULATION,
  PN_RELATION_GRAPH_ISOMORPHISM,
  PN_RELATION_NET_ISOMORPHISM,
  PN_N_RELATIONS,
} PnRelation;

typedef enum {
  PN_RELATION_KIND_TRACE,
  PN_RELATION_KIND_FORWARD,
  PN_RELATION_KIND_BACKWARD,
  PN_RELATION_KIND_BACK_FORTH,
  PN_RELATION_KIND_ISOMORPHISM,
} PnRelationKind;

typedef enum {
  PN_LOGIC_IPML,
  PN_LOGIC_SPML,
  PN_LOGIC_PML,
  PN_LOGIC_HML_FLB,
  PN_LOGIC_HML_FLT,
  PN_N_LOGICS,
} PnLogic;

/* As the command line spells it. */
const char *pn_relation_get_name(PnRelation relation);
gboolean pn_relation_parse(const char *name, PnRelation *relation, GError **error);
/* Translated: a name, and a sentence on what it asks. */
const char *pn_relation_get_title(PnRelation relation);
const char *pn_relation_get_summary(PnRelation relation);
/* Translated: two short lines, in lower case. */
const char *pn_relation_get_caption(PnRelation relation);
PnRelationKind pn_relation_get_kind(PnRelation relation);
PnViewKind pn_relation_get_view(PnRelation relation);
gboolean pn_relation_applies(PnRelation relation, PnTiming timing);
/* The same, with a PN_ERROR_INPUT that says why not. */
gboolean pn_relation_require(PnRelation relation, PnTiming timing, GError **error);
/* The bisimulations have one. */
gboolean pn_relation_has_quotient(PnRelation relation);
/* Fluid or stochastic bisimulation. */
PnRelation pn_relation_get_default(PnTiming timing);
/* Whether an arrow of the lattice leads from `finer` straight to `coarser`. */
gboolean pn_relation_implies(PnRelation finer, PnRelation coarser);

const char *pn_logic_get_name(PnLogic logic);
gboolean pn_logic_parse(const char *name, PnLogic *logic, GError **error);
/* As papers print it: "HML-flb". */
const char *pn_logic_get_title(PnLogic logic);
/* The relation that it characterises, whose view and timing it shares. */
PnRelation pn_logic_get_relation(PnLogic logic);
/* Fails with PN_ERROR_INPUT if the logic is not the timing's. */
gboolean pn_logic_require(PnLogic logic, PnTiming timing, GError **error);
PnLogic pn_logic_get_default(PnTiming timing);
