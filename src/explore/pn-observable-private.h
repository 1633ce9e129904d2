#pragma once

#include "explore/pn-observable.h"

/* Children come before their parents, and the root is last. A PN_EXPR_NUMBER is part `a`, and a PN_EXPR_CALL
 * the level of fluid place `a`. Operators have their operands in a, b and c; those unused repeat a. */
typedef struct {
  PnExprKind kind;
  guint a, b, c;
} PnLevelNode;

struct PnObservable {
  const PnCompiled *net;
  char *measure;
  gboolean is_condition, is_unsigned;
  GPtrArray *parts;     /* of PnProgram */
  GPtrArray *queries;   /* enabled(x) as a GArray of transitions, `dead` as NULL; read past the places */
  GArray *nodes;        /* of PnLevelNode */
  GArray *fluid_places; /* of guint32 */
  int place;            /* if the whole is #place, else -1 */
  guint8 *reads;        /* by place */
};

/* One operation; NAN where it is undefined. An undefined operand spreads, unless its value is not needed. */
double pn_level_apply(PnExprKind kind, double a, double b, double c);

/* A value, and how far rounding may have moved it. */
typedef struct {
  double value, doubt;
} PnRounded;

/* For a part or a level. */
PnRounded pn_level_round_leaf(const PnLevelNode *node, double value);
/* Takes what differs only by rounding to be equal. */
PnRounded pn_level_apply_rounded(PnExprKind kind, PnRounded a, PnRounded b, PnRounded c);
