#include "expression/pn-level-line.h"

#include <math.h>
#include <string.h>

/* How far off a crossing may be, relative to the levels. */
#define CROSSING_ERROR 1e-12
#define MAX_RANGE_EVALUATIONS 200000
#define FARTHEST 1e30 /* no crossing is sought beyond this */
#define NO_NODE G_MAXUINT

/* A node on the current piece: a polynomial, or with degree -1 a smooth function of its operands. */
typedef struct {
  int degree;
  double c[PN_MAX_PIECE_DEGREE + 1];
  guint chosen; /* min, max, abs and if equal this operand, times `sign` */
  double sign;
  double doubt; /* of a constant: how far rounding may have moved it */
} Form;

/* Nodes are settled in order. Each may pull `to` closer, which leaves the earlier ones valid. */
typedef struct {
  const PnOperation *const *nodes;
  double from, to;
  guint evaluations;
  Form forms[PN_MAX_LEVEL_NODES];
} Walk;

typedef struct {
  double low, high;
} Range;

/* Node a, less node b if there is one, less the offset. */
typedef struct {
  guint a, b;
  double offset;
} Gap;

/* The first operand stands in for one that the node does not have. */
static guint slot_of(const PnOperation *node, const PnOperation *operand) {
  return (operand != NULL ? operand : node->a)->slot;
}

static Range hull(double a, double b, double c, double d) {
  return (Range){fmin(fmin(a, b), fmin(c, d)), fmax(fmax(a, b), fmax(c, d))};
}

static Range range_of_polynomial(const Form *form, Range s) {
  Range sum = {form->c[form->degree], form->c[form->degree]};
  for (int k = form->degree - 1; k >= 0; k--) {
    sum = hull(sum.low * s.low, sum.low * s.high, sum.high * s.low, sum.high * s.high);
    sum = (Range){sum.low + form->c[k], sum.high + form->c[k]};
  }
  return sum;
}

/* On a piece each operation is monotone in each operand, as pieces end where a divisor or base is 0. An
 * operand's range may overshoot that 0, and then nothing is known. */
static Range range_of_operation(PnExprKind kind, Range a, Range b) {
  Range pole = kind == PN_EXPR_DIVIDE ? b : a;
  gboolean has_pole =
      kind == PN_EXPR_DIVIDE || kind == PN_EXPR_POWER || kind == PN_EXPR_LOG || kind == PN_EXPR_SQRT;
  if (has_pole && pole.low < 0 && pole.high >= 0)
    return (Range){-INFINITY, INFINITY};
  return hull(pn_operate_real(kind, a.low, b.low), pn_operate_real(kind, a.low, b.high),
              pn_operate_real(kind, a.high, b.low), pn_operate_real(kind, a.high, b.high));
}

static Range range_of_gap(Walk *walk, const Gap *gap, Range s) {
  Range ranges[PN_MAX_LEVEL_NODES];
  guint last = gap->b == NO_NODE ? gap->a : MAX(gap->a, gap->b);
  walk->evaluations++;
  for (guint i = 0; i <= last; i++) {
    const Form *form = &walk->forms[i];
    const PnOperation *node = walk->nodes[i];
    if (form->degree >= 0)
      ranges[i] = range_of_polynomial(form, s);
    else if (form->chosen == NO_NODE)
      ranges[i] = range_of_operation(node->kind, ranges[node->a->slot], ranges[slot_of(node, node->b)]);
    else if (form->sign > 0)
      ranges[i] = ranges[form->chosen];
    else
      ranges[i] = (Range){-ranges[form->chosen].high, -ranges[form->chosen].low};
  }
  Range other = gap->b == NO_NODE ? (Range){0, 0} : ranges[gap->b];
  return (Range){ranges[gap->a].low - other.high - gap->offset,
                 ranges[gap->a].high - other.low - gap->offset};
}

static double value_of_gap(Walk *walk, const Gap *gap, double s) {
  return range_of_gap(walk, gap, (Range){s, s}).low;
}

static int sign_of(double value) {
  return (value > 0) - (value < 0);
}

/* The gap inside the piece: near its start, where nothing overflows, unless the levels are too slow to have
 * moved there. Off centre, so that it does not land on a round number where a curve only touches. */
static double probe(Walk *walk, const Gap *gap) {
  const double share = 0.381966011250105;
  double whole = walk->to - walk->from, near = fmin(whole, fmax(1, fabs(walk->from)));
  double value = value_of_gap(walk, gap, walk->from + share * near);
  return near < whole && isfinite(whole) && value == value_of_gap(walk, gap, walk->from)
             ? value_of_gap(walk, gap, walk->from + share * whole)
             : value;
}

/* Strides along, doubling the stride while the gap's range leaves out 0 and halving it while not. */
static void cut_at_crossing(Walk *walk, const Gap *gap) {
  double end = fmin(walk->to, FARTHEST), left = walk->from, stride = fmin(end - left, 1 + fabs(left));
  while (left < end && walk->evaluations < MAX_RANGE_EVALUATIONS) {
    double right = fmin(left + stride, end);
    Range range = range_of_gap(walk, gap, (Range){left, right});
    gboolean clear = range.low > 0 || range.high < 0 || !(range.low < range.high);
    if (!clear && stride > 1e-14 * fabs(left) + 1e-100) {
      stride /= 2;
      continue;
    }
    if (!clear && sign_of(value_of_gap(walk, gap, left)) != sign_of(value_of_gap(walk, gap, right))) {
      walk->to = right;
      return;
    }
    left = right;
    stride *= 2;
  }
}

static Form constant(double value) {
  return (Form){0, {value}, NO_NODE, 1};
}

static Form from_rounded(PnRounded value) {
  return (Form){0, {value.value}, NO_NODE, 1, value.doubt};
}

static PnRounded to_rounded(const Form *form) {
  return (PnRounded){form->c[0], form->doubt};
}

static Form smooth(void) {
  return (Form){-1, {0}, NO_NODE, 1};
}

static Form trimmed(Form form) {
  for (int k = 0; k <= form.degree; k++)
    if (isnan(form.c[k]))
      return constant(NAN);
  while (form.degree > 0 && form.c[form.degree] == 0)
    form.degree--;
  return form;
}

static Form add_multiple(const Form *a, const Form *b, double factor) {
  if (a->degree < 0 || b->degree < 0)
    return smooth();
  Form sum = {MAX(a->degree, b->degree), {0}, NO_NODE, 1};
  for (int k = 0; k <= sum.degree; k++)
    sum.c[k] = a->c[k] + factor * b->c[k];
  return trimmed(sum);
}

static Form multiply(const Form *a, const Form *b) {
  if (a->degree < 0 || b->degree < 0 || a->degree + b->degree > PN_MAX_PIECE_DEGREE)
    return smooth();
  Form product = {a->degree + b->degree, {0}, NO_NODE, 1};
  for (int i = 0; i <= a->degree; i++)
    for (int k = 0; k <= b->degree; k++)
      product.c[i + k] += a->c[i] * b->c[k];
  return trimmed(product);
}

/* Ends the piece where the gap first changes sign, and returns its sign until then. */
static int settle(Walk *walk, Gap gap) {
  Form zero = constant(0);
  Form form = add_multiple(&walk->forms[gap.a], gap.b == NO_NODE ? &zero : &walk->forms[gap.b], -1);
  double at_zero = form.c[0] - gap.offset;
  if (form.degree == 0)
    return sign_of(at_zero);
  if (form.degree == 1) {
    double root = -at_zero / form.c[1];
    if (root <= walk->from)
      return sign_of(form.c[1]);
    walk->to = fmin(walk->to, root);
    return -sign_of(form.c[1]);
  }
  cut_at_crossing(walk, &gap);
  return sign_of(probe(walk, &gap));
}

static int settle_sign(Walk *walk, guint node) {
  return settle(walk, (Gap){node, NO_NODE, 0});
}

static gboolean is_undefined(const Form *form) {
  return form->degree == 0 && isnan(form->c[0]);
}

static Form choose(const Walk *walk, guint node, double sign) {
  Form zero = constant(0), form = add_multiple(&zero, &walk->forms[node], sign);
  form.chosen = node;
  form.sign = sign;
  form.doubt = walk->forms[node].doubt;
  return form;
}

static Form settle_rounding(Walk *walk, const PnOperation *node) {
  Gap gap = {node->a->slot, NO_NODE, 0};
  double nearest = round(value_of_gap(walk, &gap, walk->from));
  for (int k = -1; k <= 1; k++)
    settle(walk, (Gap){node->a->slot, NO_NODE, nearest + k});
  return constant(pn_operate_real(node->kind, probe(walk, &gap), 0));
}

static Form settle_power(Walk *walk, const PnOperation *node) {
  const Form *base = &walk->forms[node->a->slot], *exponent = &walk->forms[node->b->slot];
  double n = exponent->c[0];
  gboolean whole = exponent->degree == 0 && n == floor(n);
  if (whole && base->degree >= 0 && n >= 0 && n * base->degree <= PN_MAX_PIECE_DEGREE) {
    Form power = constant(1);
    for (int k = 0; k < (int)n; k++)
      power = multiply(&power, base);
    return power;
  }
  return settle_sign(walk, node->a->slot) < 0 && !whole ? constant(NAN) : smooth();
}

static Form settle_quotient(Walk *walk, const PnOperation *node) {
  const Form *divisor = &walk->forms[node->b->slot];
  Form quotient = walk->forms[node->a->slot];
  if (settle_sign(walk, node->b->slot) == 0)
    return constant(NAN);
  if (divisor->degree != 0 || quotient.degree < 0)
    return smooth();
  for (int k = 0; k <= quotient.degree; k++)
    quotient.c[k] /= divisor->c[0];
  return trimmed(quotient);
}

static Form settle_logic(Walk *walk, const PnOperation *node) {
  gboolean first = settle_sign(walk, node->a->slot) != 0;
  if (node->kind == PN_EXPR_IF)
    return choose(walk, first ? node->b->slot : node->c->slot, 1);
  if (node->kind == PN_EXPR_NOT)
    return constant(!first);
  if (first == (node->kind == PN_EXPR_OR))
    return constant(first);
  return constant(
      is_undefined(&walk->forms[node->b->slot]) ? NAN : (double)(settle_sign(walk, node->b->slot) != 0));
}

static Form settle_node(Walk *walk, const PnOperation *node) {
  const Form *a = &walk->forms[node->a->slot], *b = &walk->forms[slot_of(node, node->b)],
             *c = &walk->forms[slot_of(node, node->c)];
  PnExprKind kind = node->kind;
  if (a->degree == 0 && b->degree == 0 && c->degree == 0)
    return from_rounded(pn_operate_rounded(kind, to_rounded(a), to_rounded(b), to_rounded(c)));
  if (is_undefined(a))
    return *a;
  if (kind == PN_EXPR_IF || kind == PN_EXPR_NOT || kind == PN_EXPR_AND || kind == PN_EXPR_OR)
    return settle_logic(walk, node);
  if (is_undefined(b))
    return *b;

  switch (kind) {
  case PN_EXPR_NEGATE:
    return choose(walk, node->a->slot, -1);
  case PN_EXPR_ADD:
  case PN_EXPR_SUBTRACT:
    return add_multiple(a, b, kind == PN_EXPR_ADD ? 1 : -1);
  case PN_EXPR_MULTIPLY:
    return multiply(a, b);
  case PN_EXPR_DIVIDE:
    return settle_quotient(walk, node);
  case PN_EXPR_POWER:
    return settle_power(walk, node);
  case PN_EXPR_MIN:
  case PN_EXPR_MAX: {
    gboolean first_is_less = settle(walk, (Gap){node->a->slot, node->b->slot, 0}) < 0;
    return choose(walk, first_is_less == (kind == PN_EXPR_MIN) ? node->a->slot : node->b->slot, 1);
  }
  case PN_EXPR_ABS:
    return choose(walk, node->a->slot, settle_sign(walk, node->a->slot) < 0 ? -1 : 1);
  case PN_EXPR_FLOOR:
  case PN_EXPR_CEIL:
    return settle_rounding(walk, node);
  case PN_EXPR_EXP:
    return smooth();
  case PN_EXPR_LOG:
  case PN_EXPR_SQRT:
    return settle_sign(walk, node->a->slot) < 0 ? constant(NAN) : smooth();
  default:
    return constant(pn_operate_real(kind, settle(walk, (Gap){node->a->slot, node->b->slot, 0}), 0));
  }
}

gboolean pn_program_get_piece(const PnProgram *program, const double *parts, const PnLevelLine *line,
                              double from, double to, PnPiece *piece) {
  guint n;
  const PnOperation *const *nodes = pn_program_get_slots(program, &n);
  piece->from = from;
  /* The level itself is by far the commonest. */
  if (n == 1 && nodes[0]->reads_input && line->slope[nodes[0]->index] != 0) {
    piece->to = to;
    piece->degree = 1;
    piece->coefficients[0] = line->base[nodes[0]->index];
    piece->coefficients[1] = line->slope[nodes[0]->index];
    return TRUE;
  }
  Walk walk; /* too large to clear for every piece */
  walk.nodes = nodes;
  walk.from = from;
  walk.to = to;
  walk.evaluations = 0;
  for (guint i = 0; i < n; i++) {
    const PnOperation *node = walk.nodes[i];
    if (!node->reads_input)
      walk.forms[i] = from_rounded(pn_round_part(parts[node->part]));
    else if (node->a != NULL)
      walk.forms[i] = settle_node(&walk, node);
    else if (line->slope[node->index] != 0)
      walk.forms[i] = trimmed((Form){1, {line->base[node->index], line->slope[node->index]}, NO_NODE, 1});
    else
      walk.forms[i] =
          from_rounded(pn_operation_run_rounded(node, &(PnInputs){parts, line->base, line->slope}));
  }
  piece->to = walk.to;
  piece->degree = walk.forms[n - 1].degree;
  memcpy(piece->coefficients, walk.forms[n - 1].c, sizeof piece->coefficients);
  return walk.evaluations < MAX_RANGE_EVALUATIONS;
}

double pn_program_get_point(const PnProgram *program, const double *parts, const PnLevelLine *line,
                            double s) {
  return pn_operation_run_real(pn_program_get_root(program), &(PnInputs){parts, line->base, line->slope, s});
}

double pn_program_get_atom(const PnProgram *program, const double *parts, const PnLevelLine *line, double s) {
  PnInputs inputs = {parts, line->base, line->slope, s};
  return pn_operation_run_rounded(pn_program_get_root(program), &inputs).value;
}

double pn_program_get_crossing(const PnProgram *program, const double *parts, const PnLevelLine *line,
                               double s) {
  PnIndices places = pn_program_get_inputs(program);
  double scale = fabs(s);
  for (guint i = 0; i < places.n; i++)
    if (line->slope[places.items[i]] != 0)
      scale = fmax(scale, fabs(line->base[places.items[i]] / line->slope[places.items[i]]));
  PnInputs inputs = {parts, line->base, line->slope, s, CROSSING_ERROR * scale};
  return pn_operation_run_rounded(pn_program_get_root(program), &inputs).value;
}
