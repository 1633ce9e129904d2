/* Evaluation in 64-bit fractions. They are never reduced, since a gcd costs more than the rare retreat to
 * GMP after an overflow. */
#include "expression/pn-operation.h"

static inline PnFraction run(const PnOperation *operation, const gint32 *tokens) {
  if (operation->kind == PN_EXPR_TOKENS)
    return (PnFraction){tokens[operation->index], 1};
  return operation->a == NULL ? operation->small : pn_operation_run_small(operation, tokens);
}

static gboolean negate(PnFraction *a) {
  return !__builtin_sub_overflow(0, a->numerator, &a->numerator);
}

static inline gboolean share_denominator(PnFraction *a, PnFraction *b) {
  if (a->denominator == b->denominator)
    return TRUE;
  return !__builtin_mul_overflow(a->numerator, b->denominator, &a->numerator) &&
         !__builtin_mul_overflow(b->numerator, a->denominator, &b->numerator) &&
         !__builtin_mul_overflow(a->denominator, b->denominator, &a->denominator);
}

static gboolean multiply(PnFraction *a, PnFraction b) {
  return !__builtin_mul_overflow(a->numerator, b.numerator, &a->numerator) &&
         !__builtin_mul_overflow(a->denominator, b.denominator, &a->denominator);
}

static gboolean invert(PnFraction *a) {
  if (a->numerator == 0 || a->numerator == G_MININT64)
    return FALSE;
  *a = a->numerator > 0 ? (PnFraction){a->denominator, a->numerator}
                        : (PnFraction){-a->denominator, -a->numerator};
  return TRUE;
}

static gboolean raise_to(PnFraction *a, PnFraction b) {
  gint64 exponent = b.numerator / b.denominator;
  if (b.numerator % b.denominator != 0 || exponent > 63 || exponent < -63 || (exponent < 0 && !invert(a)))
    return FALSE;
  PnFraction base = *a;
  *a = (PnFraction){1, 1};
  for (gint64 i = 0; i < ABS(exponent); i++)
    if (!multiply(a, base))
      return FALSE;
  return TRUE;
}

static inline gboolean combine(PnExprKind kind, PnFraction *a, PnFraction b) {
  if (kind == PN_EXPR_MULTIPLY)
    return multiply(a, b);
  if (kind == PN_EXPR_DIVIDE)
    return invert(&b) && multiply(a, b);
  if (kind == PN_EXPR_POWER)
    return raise_to(a, b);
  if (!share_denominator(a, &b))
    return FALSE;
  switch (kind) {
  case PN_EXPR_ADD:
    return !__builtin_add_overflow(a->numerator, b.numerator, &a->numerator);
  case PN_EXPR_SUBTRACT:
    return !__builtin_sub_overflow(a->numerator, b.numerator, &a->numerator);
  case PN_EXPR_MIN:
    a->numerator = MIN(a->numerator, b.numerator);
    return TRUE;
  case PN_EXPR_MAX:
    a->numerator = MAX(a->numerator, b.numerator);
    return TRUE;
  default:
    *a = (PnFraction){pn_comparison_holds(kind, (a->numerator > b.numerator) - (a->numerator < b.numerator)),
                      1};
    return TRUE;
  }
}

static gboolean apply(PnExprKind kind, PnFraction *a) {
  switch (kind) {
  case PN_EXPR_NEGATE:
    return negate(a);
  case PN_EXPR_NOT:
    *a = (PnFraction){a->numerator == 0, 1};
    return TRUE;
  case PN_EXPR_ABS:
    return a->numerator >= 0 || negate(a);
  case PN_EXPR_FLOOR:
    *a = (PnFraction){a->numerator / a->denominator - (a->numerator % a->denominator < 0), 1};
    return TRUE;
  case PN_EXPR_CEIL:
    *a = (PnFraction){a->numerator / a->denominator + (a->numerator % a->denominator > 0), 1};
    return TRUE;
  default:
    return FALSE;
  }
}

gboolean pn_fraction_add(PnFraction *sum, PnFraction term) {
  return combine(PN_EXPR_ADD, sum, term);
}

PnFraction pn_operation_run_small(const PnOperation *operation, const gint32 *tokens) {
  const PnFraction none = {0, 0};
  PnExprKind kind = operation->kind;
  PnFraction a = run(operation->a != NULL ? operation->a : operation, tokens);
  if (operation->a == NULL || a.denominator == 0)
    return a;
  if (operation->b == NULL)
    return apply(kind, &a) ? a : none;
  if (kind == PN_EXPR_IF)
    return run(a.numerator != 0 ? operation->b : operation->c, tokens);
  if (kind == PN_EXPR_AND || kind == PN_EXPR_OR) {
    if ((a.numerator != 0) == (kind == PN_EXPR_AND))
      a = run(operation->b, tokens);
    return (PnFraction){a.numerator != 0, a.denominator != 0};
  }
  PnFraction b = run(operation->b, tokens);
  return b.denominator != 0 && combine(kind, &a, b) ? a : none;
}
