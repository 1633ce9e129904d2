/* Evaluation in GMP's rationals. Where a function leaves the rationals, its double result is the value. */
#include "expression/pn-operation.h"

#include <float.h>
#include <math.h>

/* A power that would pass this size is rounded, and any other value of twice the size is undefined, so that
 * 9^9^9 cannot exhaust memory. Values that come from a solver, in exact measures, are not held to it. */
#define MOST_BITS (1 << 18)
/* A power multiplies the rounding error of its base by the exponent. */
#define MOST_PLAIN_EXPONENT 1024

static double count_bits(mpq_srcptr a) {
  return (double)(mpz_sizeinbase(mpq_numref(a), 2) + mpz_sizeinbase(mpq_denref(a), 2));
}

static gboolean set_double(mpq_ptr a, double value) {
  if (isfinite(value))
    mpq_set_d(a, value);
  return isfinite(value);
}

static gboolean is_whole(mpq_srcptr a) {
  return mpz_cmp_ui(mpq_denref(a), 1) == 0;
}

/* Near 1, rounding a number would lose the digits that its logarithm is made of. So this turns it into its
 * excess over 1, or else leaves it and returns FALSE. */
static gboolean take_excess(mpq_ptr a) {
  if (mpq_cmp_ui(a, 1, 2) <= 0 || mpq_cmp_ui(a, 2, 1) >= 0)
    return FALSE;
  mpz_sub(mpq_numref(a), mpq_numref(a), mpq_denref(a));
  return TRUE;
}

static double round_logarithm(mpq_ptr a) {
  return take_excess(a) ? log1p(pn_rational_to_double(a)) : log(pn_rational_to_double(a));
}

/* `a` is not negative, and is spoilt. */
static double round_power(mpq_ptr a, mpq_srcptr b) {
  double exponent = pn_rational_to_double(b);
  if (fabs(exponent) <= MOST_PLAIN_EXPONENT || !take_excess(a))
    return pow(pn_rational_to_double(a), exponent);
  double excess = pn_rational_to_double(a);
  mpq_mul(a, a, b);
  return exp(pn_rational_to_double(a) * (excess != 0 ? log1p(excess) / excess : 1));
}

static gboolean raise_roughly(mpq_ptr a, mpq_srcptr b) {
  int sign = mpq_sgn(a);
  if (sign < 0 && !is_whole(b))
    return FALSE;
  mpq_abs(a, a);
  double power = round_power(a, b);
  return (power != 0 || sign == 0) && set_double(a, sign < 0 && mpz_odd_p(mpq_numref(b)) ? -power : power);
}

static gboolean raise_to(mpq_ptr a, mpq_srcptr b) {
  double exponent = fabs(pn_rational_to_double(b));
  if (!is_whole(b) || exponent * count_bits(a) > MOST_BITS)
    return raise_roughly(a, b);
  if (mpq_sgn(b) < 0) {
    if (mpq_sgn(a) == 0)
      return FALSE;
    mpq_inv(a, a);
  }
  mpz_pow_ui(mpq_numref(a), mpq_numref(a), (gulong)exponent);
  mpz_pow_ui(mpq_denref(a), mpq_denref(a), (gulong)exponent);
  return TRUE;
}

static gboolean combine(PnExprKind kind, mpq_ptr a, mpq_srcptr b) {
  switch (kind) {
  case PN_EXPR_ADD:
    mpq_add(a, a, b);
    return TRUE;
  case PN_EXPR_SUBTRACT:
    mpq_sub(a, a, b);
    return TRUE;
  case PN_EXPR_MULTIPLY:
    mpq_mul(a, a, b);
    return TRUE;
  case PN_EXPR_DIVIDE:
    if (mpq_sgn(b) != 0)
      mpq_div(a, a, b);
    return mpq_sgn(b) != 0;
  case PN_EXPR_POWER:
    return raise_to(a, b);
  case PN_EXPR_MIN:
  case PN_EXPR_MAX:
    if ((mpq_cmp(b, a) < 0) == (kind == PN_EXPR_MIN))
      mpq_set(a, b);
    return TRUE;
  default:
    mpq_set_ui(a, pn_comparison_holds(kind, mpq_cmp(a, b)), 1);
    return TRUE;
  }
}

static gboolean apply(PnExprKind kind, mpq_ptr a) {
  switch (kind) {
  case PN_EXPR_NEGATE:
    mpq_neg(a, a);
    return TRUE;
  case PN_EXPR_NOT:
    mpq_set_ui(a, mpq_sgn(a) == 0, 1);
    return TRUE;
  case PN_EXPR_ABS:
    mpq_abs(a, a);
    return TRUE;
  case PN_EXPR_FLOOR:
  case PN_EXPR_CEIL:
    (kind == PN_EXPR_FLOOR ? mpz_fdiv_q : mpz_cdiv_q)(mpq_numref(a), mpq_numref(a), mpq_denref(a));
    mpz_set_ui(mpq_denref(a), 1);
    return TRUE;
  case PN_EXPR_EXP:
    return set_double(a, exp(pn_rational_to_double(a)));
  case PN_EXPR_LOG:
    return set_double(a, round_logarithm(a));
  default:
    /* The root of what is too small for a double need not be. */
    return mpq_sgn(a) == 0 || (pn_rational_to_double(a) > 0 && set_double(a, sqrt(pn_rational_to_double(a))));
  }
}

gboolean pn_operation_run_exact(const PnOperation *operation, const gint32 *tokens, const PnRationals *inputs,
                                mpq_ptr value) {
  PnExprKind kind = operation->kind;
  if (operation->a == NULL) {
    if (kind == PN_EXPR_TOKENS)
      mpq_set_si(value, tokens[operation->index], 1);
    else
      mpq_set(value, kind == PN_EXPR_NUMBER ? operation->number : &inputs[operation->index]);
    return TRUE;
  }
  if (!pn_operation_run_exact(operation->a, tokens, inputs, value))
    return FALSE;
  if (operation->b == NULL)
    return apply(kind, value);
  if (kind == PN_EXPR_IF)
    return pn_operation_run_exact(mpq_sgn(value) != 0 ? operation->b : operation->c, tokens, inputs, value);
  if (kind == PN_EXPR_AND || kind == PN_EXPR_OR) {
    if ((mpq_sgn(value) != 0) == (kind == PN_EXPR_AND) &&
        !pn_operation_run_exact(operation->b, tokens, inputs, value))
      return FALSE;
    mpq_set_ui(value, mpq_sgn(value) != 0, 1);
    return TRUE;
  }
  g_auto(PnRational) operand = pn_rational_zero();
  return pn_operation_run_exact(operation->b, tokens, inputs, &operand) && combine(kind, value, &operand) &&
         (operation->reads_input || count_bits(value) <= 2 * MOST_BITS);
}

double pn_operation_run(const PnOperation *operation, const gint32 *tokens) {
  PnFraction small = pn_operation_run_small(operation, tokens);
  if (small.denominator != 0)
    return small.denominator == 1 ? (double)small.numerator
                                  : (double)small.numerator / (double)small.denominator;
  g_auto(PnRational) exact = pn_rational_zero();
  if (!pn_operation_run_exact(operation, tokens, NULL, &exact))
    return NAN;
  double value = pn_rational_to_double(&exact);
  return value != 0 ? value : mpq_sgn(&exact) * DBL_TRUE_MIN;
}
