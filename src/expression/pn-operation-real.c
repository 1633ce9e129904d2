/* Evaluation in doubles of the operations that read an input. */
#include "expression/pn-operation.h"

#include <float.h>
#include <math.h>

/* Relative. A level is a few rounded products of a drift and a time. */
#define INPUT_ROUNDING (4 * DBL_EPSILON)

double pn_operate_real(PnExprKind kind, double a, double b) {
  switch (kind) {
  case PN_EXPR_NEGATE:
    return -a;
  case PN_EXPR_NOT:
    return a == 0;
  case PN_EXPR_ADD:
    return a + b;
  case PN_EXPR_MULTIPLY:
    return a * b;
  case PN_EXPR_SUBTRACT:
    return a - b;
  case PN_EXPR_DIVIDE:
    return a / b;
  case PN_EXPR_POWER:
    return pow(a, b);
  case PN_EXPR_AND:
  case PN_EXPR_OR:
    return b != 0;
  case PN_EXPR_MIN:
    return fmin(a, b);
  case PN_EXPR_MAX:
    return fmax(a, b);
  case PN_EXPR_ABS:
    return fabs(a);
  case PN_EXPR_FLOOR:
    return floor(a);
  case PN_EXPR_CEIL:
    return ceil(a);
  case PN_EXPR_EXP:
    return exp(a);
  case PN_EXPR_LOG:
    return log(a);
  case PN_EXPR_SQRT:
    return sqrt(a);
  default:
    return pn_comparison_holds(kind, (a > b) - (a < b));
  }
}

static gboolean is_pole(PnExprKind kind, double a, double b) {
  return (kind == PN_EXPR_DIVIDE && b == 0) || (kind == PN_EXPR_LOG && a == 0) ||
         (kind == PN_EXPR_POWER && a == 0 && b < 0);
}

static double operate(PnExprKind kind, double a, double b, double c, gboolean has_infinity) {
  if (isnan(a))
    return NAN;
  if (kind == PN_EXPR_IF)
    return a != 0 ? b : c;
  if ((kind == PN_EXPR_AND && a == 0) || (kind == PN_EXPR_OR && a != 0))
    return a != 0;
  return isnan(b) || (!has_infinity && is_pole(kind, a, b)) ? NAN : pn_operate_real(kind, a, b);
}

double pn_operation_run_real(const PnOperation *operation, const PnInputs *inputs) {
  guint32 i = operation->index;
  if (!operation->reads_input)
    return inputs->parts != NULL ? inputs->parts[operation->part] : pn_operation_run(operation, NULL);
  if (operation->a == NULL)
    return inputs->slope != NULL ? inputs->base[i] + inputs->slope[i] * inputs->s : inputs->base[i];
  return operate(operation->kind, pn_operation_run_real(operation->a, inputs),
                 operation->b != NULL ? pn_operation_run_real(operation->b, inputs) : 0,
                 operation->c != NULL ? pn_operation_run_real(operation->c, inputs) : 0,
                 inputs->has_infinity);
}

static double find_shift(PnExprKind kind, double a, double b, double value) {
  double shift = fabs(operate(kind, a, b, a, FALSE) - value);
  return isfinite(shift) ? shift : 0;
}

PnRounded pn_operate_rounded(PnExprKind kind, PnRounded a, PnRounded b, PnRounded c) {
  double value = operate(kind, a.value, b.value, c.value, FALSE);
  if (!isfinite(value) || kind == PN_EXPR_AND || kind == PN_EXPR_OR || kind == PN_EXPR_NOT)
    return (PnRounded){value, 0};
  if (kind == PN_EXPR_IF)
    return a.value != 0 ? b : c;
  if (pn_expr_kind_is_comparison(kind))
    return (PnRounded){fabs(a.value - b.value) <= a.doubt + b.doubt ? pn_operate_real(kind, 0, 0) : value, 0};
  if (kind == PN_EXPR_FLOOR || kind == PN_EXPR_CEIL)
    return (PnRounded){fabs(a.value - round(a.value)) <= a.doubt ? round(a.value) : value, 0};
  return (PnRounded){value, find_shift(kind, a.value + a.doubt, b.value, value) +
                                find_shift(kind, a.value, b.value + b.doubt, value) +
                                DBL_EPSILON * fabs(value)};
}

PnRounded pn_operation_run_rounded(const PnOperation *operation, const PnInputs *inputs) {
  if (!operation->reads_input)
    return pn_round_part(pn_operation_run_real(operation, inputs));
  if (operation->a == NULL) {
    double value = pn_operation_run_real(operation, inputs);
    return (PnRounded){value,
                       INPUT_ROUNDING * fabs(value) + fabs(inputs->slope[operation->index]) * inputs->doubt};
  }
  PnRounded a = pn_operation_run_rounded(operation->a, inputs);
  return pn_operate_rounded(operation->kind, a,
                            operation->b != NULL ? pn_operation_run_rounded(operation->b, inputs) : a,
                            operation->c != NULL ? pn_operation_run_rounded(operation->c, inputs) : a);
}
