/* An observable at one point of a line of levels. */
#include "explore/pn-observable-private.h"

#include <float.h>
#include <math.h>

/* How far to either side of a crossing its two sides are looked at, relative to the levels. */
#define NUDGE 1e-12
/* Relative. A level is a few rounded products of a drift and a time. */
#define LEVEL_ROUNDING (4 * DBL_EPSILON)

double pn_level_apply(PnExprKind kind, double a, double b, double c) {
  if (isnan(a))
    return NAN;
  if (kind == PN_EXPR_IF)
    return a != 0 ? b : c;
  if ((kind == PN_EXPR_AND && a == 0) || (kind == PN_EXPR_OR && a != 0))
    return a != 0;
  if (isnan(b) || (kind == PN_EXPR_DIVIDE && b == 0) || (kind == PN_EXPR_LOG && a == 0) ||
      (kind == PN_EXPR_POWER && a == 0 && b < 0))
    return NAN;
  return pn_operate_real(kind, a, b);
}

static double evaluate(const PnLevelNode *node, const double *values, const double *parts,
                       const PnLevelLine *line, double s) {
  if (node->kind == PN_EXPR_NUMBER)
    return parts[node->a];
  if (node->kind == PN_EXPR_CALL)
    return line->base[node->a] + line->slope[node->a] * s;
  return pn_level_apply(node->kind, values[node->a], values[node->b], values[node->c]);
}

double pn_observable_get_point(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                               double s) {
  const PnLevelNode *nodes = (const PnLevelNode *)observable->nodes->data;
  double values[PN_MAX_LEVEL_NODES], value = NAN;
  for (guint i = 0; i < observable->nodes->len; i++)
    value = values[i] = evaluate(&nodes[i], values, parts, line, s);
  return value;
}

static double get_nudge(const PnObservable *observable, const PnLevelLine *line, double s) {
  double scale = fabs(s);
  for (guint i = 0; i < observable->fluid_places->len; i++) {
    guint32 q = g_array_index(observable->fluid_places, guint32, i);
    if (line->slope[q] != 0)
      scale = fmax(scale, fabs(line->base[q] / line->slope[q]));
  }
  return NUDGE * scale;
}

double pn_observable_get_crossing(const PnObservable *observable, const double *parts,
                                  const PnLevelLine *line, double s) {
  const PnLevelNode *nodes = (const PnLevelNode *)observable->nodes->data;
  double before[PN_MAX_LEVEL_NODES], at[PN_MAX_LEVEL_NODES], after[PN_MAX_LEVEL_NODES], value = NAN;
  double nudge = get_nudge(observable, line, s);
  for (guint i = 0; i < observable->nodes->len; i++) {
    const PnLevelNode *node = &nodes[i];
    before[i] = evaluate(node, before, parts, line, s - nudge);
    after[i] = evaluate(node, after, parts, line, s + nudge);
    value = evaluate(node, at, parts, line, s);
    if (node->kind >= PN_EXPR_EQUAL && node->kind <= PN_EXPR_AT_LEAST) {
      double early = before[node->a] - before[node->b], late = after[node->a] - after[node->b];
      if (early * late < 0 && fabs(late - early) < sqrt(NUDGE) * fmax(1, fabs(at[node->a])))
        value = pn_operate_real(node->kind, 0, 0);
    }
    at[i] = value;
  }
  return value;
}

PnRounded pn_level_round_leaf(const PnLevelNode *node, double value) {
  return (PnRounded){value, (node->kind == PN_EXPR_CALL ? LEVEL_ROUNDING : DBL_EPSILON) * fabs(value)};
}

static double find_shift(PnExprKind kind, double a, double b, double value) {
  double shift = fabs(pn_level_apply(kind, a, b, a) - value);
  return isfinite(shift) ? shift : 0;
}

PnRounded pn_level_apply_rounded(PnExprKind kind, PnRounded a, PnRounded b, PnRounded c) {
  double value = pn_level_apply(kind, a.value, b.value, c.value);
  if (!isfinite(value) || kind == PN_EXPR_AND || kind == PN_EXPR_OR || kind == PN_EXPR_NOT)
    return (PnRounded){value, 0};
  if (kind == PN_EXPR_IF)
    return a.value != 0 ? b : c;
  if (kind >= PN_EXPR_EQUAL && kind <= PN_EXPR_AT_LEAST)
    return (PnRounded){fabs(a.value - b.value) <= a.doubt + b.doubt ? pn_operate_real(kind, 0, 0) : value, 0};
  if (kind == PN_EXPR_FLOOR || kind == PN_EXPR_CEIL)
    return (PnRounded){fabs(a.value - round(a.value)) <= a.doubt ? round(a.value) : value, 0};
  return (PnRounded){value, find_shift(kind, a.value + a.doubt, b.value, value) +
                                find_shift(kind, a.value, b.value + b.doubt, value) +
                                DBL_EPSILON * fabs(value)};
}

double pn_observable_get_atom(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                              double s) {
  const PnLevelNode *nodes = (const PnLevelNode *)observable->nodes->data;
  PnRounded values[PN_MAX_LEVEL_NODES], last = {NAN, 0};
  for (guint i = 0; i < observable->nodes->len; i++) {
    const PnLevelNode *node = &nodes[i];
    if (node->kind == PN_EXPR_NUMBER || node->kind == PN_EXPR_CALL)
      last = pn_level_round_leaf(node, evaluate(node, NULL, parts, line, s));
    else
      last = pn_level_apply_rounded(node->kind, values[node->a], values[node->b], values[node->c]);
    values[i] = last;
  }
  return last.value;
}
