/* What one transition does, written once. The packed explorer and the simulator lay the same bounds and
 * effects out for their inner loops, and come here for whatever varies with the marking. */
#pragma once

#include "expression/pn-program.h"
#include "expression/pn-range.h"
#include "model/pn-element.h"

#define PN_UNLIMITED (-1)

typedef enum {
  PN_ARC_INPUT,
  PN_ARC_INHIBITOR,
  PN_ARC_OUTPUT,
} PnArcRole;

typedef struct {
  const char *id;
  guint32 place;
  gint32 capacity; /* the place's, or PN_UNLIMITED */
  PnArcRole role;
  gint32 weight;
  const PnProgram *program; /* in place of `weight` if it reads the marking; else NULL */
} PnArc;

typedef struct {
  guint32 place;
  gint32 weight;
} PnIncidence;

/* Ascending by place, each place at most once, and none with weight 0. */
typedef struct {
  PnIncidence *items;
  guint n;
} PnIncidences;

/* The tokens that a firing moves. */
typedef struct {
  PnIncidences inputs, outputs;
  PnIncidences effect; /* outputs minus inputs */
} PnTransfer;

/* Inputs, inhibitors and capacities all ask that a place holds from `least` to `least + span` tokens. One
 * that cannot be met begins past G_MAXINT32. */
typedef struct {
  guint32 place, least, span;
} PnBound;

/* A field's expression, and what it must come to. */
typedef struct {
  const PnProgram *program; /* NULL if the transition has no such field */
  PnField field;
  PnRange range;
} PnQuantity;

typedef struct {
  const char *id, *name, *label; /* of the drawn transition */
  guint32 priority;              /* 0 for a timed transition */
  gint32 servers;                /* or PN_UNLIMITED */
  const PnProgram *guard;        /* or NULL */
  PnQuantity value;              /* the rate, the probability, or an immediate transition's weight */
  PnQuantity weight;             /* under discrete-weighted timing */
  PnArc *arcs;
  guint n_arcs;

  /* The rest follows from those. The bounds and the transfer are of the arcs with constant weights. */
  gboolean arcs_vary;
  guint n_bounds;
  PnBound *bounds;
  PnTransfer transfer;
  /* The effect is a sum of these: the first once, and each other times a weight that reads the marking. */
  PnIncidences *effects;
  guint n_effects;
  PnIndices rest_reads; /* the places that the guard reads; where arcs vary, also theirs and their weights' */
  PnIndices ability_reads; /* those and the bounded ones: all that decides whether it is able */
  PnIndices writes;        /* the places that it may change */
} PnRule;

/* Derives the rest, sorting the arcs. Its arrays are added to `blocks`, for g_free(). FALSE if parallel arcs
 * weigh more than G_MAXINT32. */
gboolean pn_rule_complete(PnRule *rule, GPtrArray *blocks);

static inline gboolean pn_bound_holds(const PnBound *bound, const gint32 *tokens) {
  return (guint32)tokens[bound->place] - bound->least <= bound->span;
}

typedef enum {
  PN_UNABLE,
  PN_ABLE,
  PN_ABLE_IF_DEFINED, /* nothing stops it, but its guard is undefined or a weight out of range */
} PnAbility;

/* Whether its bounds settle if it is able. */
static inline gboolean pn_rule_is_bounds_only(const PnRule *rule) {
  return rule->guard == NULL && !rule->arcs_vary;
}

/* For a marking within its bounds: the guard, and then the weights that vary. Reads only `rest_reads`. */
PnAbility pn_rule_test_rest(const PnRule *rule, const gint32 *tokens);
/* Priorities are not looked at. */
PnAbility pn_rule_test(const PnRule *rule, const gint32 *tokens);
/* The first arc whose weight is out of range, or NULL. `weight` is what was found. */
const PnArc *pn_rule_find_faulty_arc(const PnRule *rule, const gint32 *tokens, double *weight);

/* One for each rule, for one thread, in one block for g_free(). Those of constant rules are ready. */
PnTransfer *pn_transfers_new(const PnRule *rules, guint n_rules);
/* Brings the transfer of an able rule whose arcs vary up to date. Reads only `rest_reads`. */
void pn_rule_weigh(const PnRule *rule, const gint32 *tokens, PnTransfer *transfer);

/* TRUE only if the two change every marking alike. */
gboolean pn_rule_has_same_effect(const PnRule *a, const PnRule *b);

/* min(servers, degree), where the degree is how many times over the places hold these inputs. */
gint32 pn_rule_count_servers(const PnRule *rule, const PnIncidences *inputs, const gint32 *tokens);
