/* The nodes of a compiled expression, and their evaluation in each kind of number. */
#pragma once

#include "expression/pn-expr.h"

#include <float.h>
#include <math.h>

/* Not in lowest terms. The denominator is positive, or 0 where there is no such fraction. */
typedef struct {
  gint64 numerator, denominator;
} PnFraction;

/* The leaves are NUMBER, TOKENS, and NAME for an input. An operator has at most three operands. */
typedef struct PnOperation PnOperation;
struct PnOperation {
  PnExprKind kind;
  guint32 index;                /* into the tokens or the inputs */
  const PnOperation *a, *b, *c; /* NULL where it has no such operand */
  PnFraction small;             /* a NUMBER's value, if it fits */
  mpq_ptr number;
  gboolean reads_input; /* here or below */
  guint32 part;         /* its number, if it reads no input but its parent does */
  guint32 slot;         /* its number among the parts and what reads an input, operands first */
};

/* Whether a comparison holds between two values, given the sign of their difference. */
static inline gboolean pn_comparison_holds(PnExprKind kind, int sign) {
  switch (kind) {
  case PN_EXPR_EQUAL:
    return sign == 0;
  case PN_EXPR_UNEQUAL:
    return sign != 0;
  case PN_EXPR_LESS:
    return sign < 0;
  case PN_EXPR_AT_MOST:
    return sign <= 0;
  case PN_EXPR_GREATER:
    return sign > 0;
  default:
    return sign >= 0;
  }
}

/* FALSE if it overflows. */
gboolean pn_fraction_add(PnFraction *sum, PnFraction term);

/* The fast path, which gives up where only GMP can tell. */
PnFraction pn_operation_run_small(const PnOperation *operation, const gint32 *tokens);
/* FALSE where it is undefined. */
gboolean pn_operation_run_exact(const PnOperation *operation, const gint32 *tokens, const PnRationals *inputs,
                                mpq_ptr value);
/* The exact value rounded to a double, with its sign kept even if tiny; NAN where it is undefined. */
double pn_operation_run(const PnOperation *operation, const gint32 *tokens);

/* Where the inputs stand: input i is base[i] + slope[i] * s. */
typedef struct {
  const double *parts; /* NULL if they are constants */
  const double *base, *slope;
  double s;
  double doubt;          /* how far s may be off */
  gboolean has_infinity; /* 1/0 is infinite, and not undefined */
} PnInputs;

/* In doubles, with NAN for undefined, which spreads unless its value is not needed. */
double pn_operation_run_real(const PnOperation *operation, const PnInputs *inputs);
/* One operator on doubles that are not NAN; a unary one ignores b. For && and ||, a has not settled it. */
double pn_operate_real(PnExprKind kind, double a, double b);

/* A value, and how far rounding may have moved it. */
typedef struct {
  double value, doubt;
} PnRounded;

static inline PnRounded pn_round_part(double value) {
  return (PnRounded){value, DBL_EPSILON * fabs(value)};
}

/* These take what differs only by rounding to be equal. */
PnRounded pn_operation_run_rounded(const PnOperation *operation, const PnInputs *inputs);
PnRounded pn_operate_rounded(PnExprKind kind, PnRounded a, PnRounded b, PnRounded c);
