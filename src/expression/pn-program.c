#include "expression/pn-program.h"

#include "base/pn-order.h"

struct PnProgram {
  const PnOperation *root;
  double rounded;          /* its value, if it is a constant */
  GArray *places, *inputs; /* of guint32 */
  GPtrArray *slots;
  guint n_parts, n_operations;
  PnOperation operations[]; /* operands first */
};

typedef struct {
  PnProgram *program;
  PnResolveFunc resolve;
  gconstpointer data;
  GError **error;
} Compiler;

static const PnOperation *emit(PnProgram *program, PnOperation operation) {
  program->operations[program->n_operations] = operation;
  return &program->operations[program->n_operations++];
}

static void drop_operations(PnProgram *program, guint first) {
  for (; program->n_operations > first; program->n_operations--)
    pn_rationals_free(program->operations[program->n_operations - 1].number);
}

static const PnOperation *emit_constant(PnProgram *program, mpq_srcptr value) {
  PnOperation constant = {.kind = PN_EXPR_NUMBER, .number = pn_rationals_new(1)};
  mpq_set(constant.number, value);
  if (mpz_fits_slong_p(mpq_numref(value)) && mpz_fits_slong_p(mpq_denref(value)))
    constant.small = (PnFraction){mpz_get_si(mpq_numref(value)), mpz_get_si(mpq_denref(value))};
  return emit(program, constant);
}

static const PnOperation *compile_leaf(const Compiler *compiler, const PnExpr *expr) {
  PnProgram *program = compiler->program;
  PnLeaf leaf = {PN_LEAF_CONSTANT, 0, pn_expr_get_number(expr)};
  if (pn_expr_get_kind(expr) != PN_EXPR_NUMBER &&
      !compiler->resolve(expr, &leaf, compiler->data, compiler->error))
    return NULL;
  if (leaf.kind == PN_LEAF_CONSTANT)
    return emit_constant(program, leaf.constant);
  gboolean is_input = leaf.kind == PN_LEAF_INPUT;
  g_array_append_val(is_input ? program->inputs : program->places, leaf.index);
  return emit(program,
              (PnOperation){is_input ? PN_EXPR_NAME : PN_EXPR_TOKENS, leaf.index, .reads_input = is_input});
}

static const PnOperation *compile(const Compiler *compiler, const PnExpr *expr);

/* Many operands are split in halves, so that a long sum makes a shallow tree. An undefined constant such as
 * 1/0 stays unfolded: it is an error only where it is evaluated. */
static const PnOperation *compile_operands(const Compiler *compiler, const PnExpr *expr, guint first,
                                           guint n) {
  PnProgram *program = compiler->program;
  PnOperation operation = {.kind = pn_expr_get_kind(expr)};
  const PnOperation **operands[] = {&operation.a, &operation.b, &operation.c};
  guint begin = program->n_operations, n_leaves = program->places->len + program->inputs->len;
  for (guint i = 0, at = first; at < first + n; i++) {
    guint share = operation.kind == PN_EXPR_IF ? 1 : (n + 1 - i) / 2;
    *operands[i] = share == 1 ? compile(compiler, pn_expr_get_child(expr, at))
                              : compile_operands(compiler, expr, at, share);
    if (*operands[i] == NULL)
      return NULL;
    operation.reads_input |= (*operands[i])->reads_input;
    at += share;
  }
  g_auto(PnRational) value = pn_rational_zero();
  if (program->places->len + program->inputs->len > n_leaves ||
      !pn_operation_run_exact(&operation, NULL, NULL, &value))
    return emit(program, operation);
  drop_operations(program, begin);
  return emit_constant(program, &value);
}

static const PnOperation *compile(const Compiler *compiler, const PnExpr *expr) {
  if (pn_expr_get_kind(expr) == PN_EXPR_CALL || pn_expr_get_n_children(expr) == 0)
    return compile_leaf(compiler, expr);
  return compile_operands(compiler, expr, 0, pn_expr_get_n_children(expr));
}

static const PnOperation *emit_truth(PnProgram *program, const PnOperation *operand) {
  for (int i = 0; i < 2; i++)
    operand = emit(program, (PnOperation){PN_EXPR_NOT, .a = operand, .reads_input = operand->reads_input});
  return operand;
}

static void number_slots(PnProgram *program, const PnOperation *node) {
  if (node == NULL)
    return;
  PnOperation *operation = &program->operations[node - program->operations];
  if (operation->reads_input) {
    number_slots(program, operation->a);
    number_slots(program, operation->b);
    number_slots(program, operation->c);
  } else {
    operation->part = program->n_parts++;
  }
  operation->slot = program->slots->len;
  g_ptr_array_add(program->slots, operation);
}

PnIndices pn_indices_from_array(GArray *array) {
  g_array_sort(array, pn_compare_uint32);
  guint32 *items = (guint32 *)(void *)array->data;
  guint kept = 0;
  for (guint i = 0; i < array->len; i++)
    if (kept == 0 || items[i] != items[kept - 1])
      items[kept++] = items[i];
  g_array_set_size(array, kept);
  return (PnIndices){items, kept};
}

PnProgram *pn_program_new(const PnExpr *expr, gboolean is_condition, PnResolveFunc resolve,
                          gconstpointer data, GError **error) {
  gsize most_operations = 2 * (gsize)pn_expr_get_size(expr) + 1;
  g_autoptr(PnProgram) program = g_malloc0(sizeof *program + most_operations * sizeof(PnOperation));
  program->places = g_array_new(FALSE, FALSE, sizeof(guint32));
  program->inputs = g_array_new(FALSE, FALSE, sizeof(guint32));
  program->slots = g_ptr_array_new();
  program->root = compile(&(Compiler){program, resolve, data, error}, expr);
  if (program->root == NULL)
    return NULL;
  if (is_condition && !pn_expr_kind_is_condition(pn_expr_get_kind(expr)))
    program->root = emit_truth(program, program->root);
  number_slots(program, program->root);
  if (program->root->number != NULL)
    program->rounded = pn_operation_run(program->root, NULL);
  pn_indices_from_array(program->places);
  pn_indices_from_array(program->inputs);
  return g_steal_pointer(&program);
}

void pn_program_free(PnProgram *program) {
  if (program == NULL)
    return;
  drop_operations(program, 0);
  g_array_unref(program->places);
  g_array_unref(program->inputs);
  g_ptr_array_unref(program->slots);
  g_free(program);
}

PnIndices pn_program_get_places(const PnProgram *program) {
  return program != NULL ? (PnIndices){(void *)program->places->data, program->places->len} : (PnIndices){0};
}

PnIndices pn_program_get_inputs(const PnProgram *program) {
  return program != NULL ? (PnIndices){(void *)program->inputs->data, program->inputs->len} : (PnIndices){0};
}

mpq_srcptr pn_program_get_constant(const PnProgram *program) {
  return program->root->number;
}

static PnSign find_sign(const PnOperation *operation) {
  PnExprKind kind = operation->kind;
  if (kind == PN_EXPR_NUMBER)
    return (PnSign)(PN_SIGN_NOT_NEGATIVE + mpq_sgn(operation->number));
  if (operation->a == NULL || pn_expr_kind_is_condition(kind) || kind == PN_EXPR_ABS || kind == PN_EXPR_EXP)
    return PN_SIGN_NOT_NEGATIVE; /* exp() may round to 0 */
  PnSign a = find_sign(kind == PN_EXPR_IF ? operation->c : operation->a);
  PnSign b = operation->b != NULL && kind != PN_EXPR_POWER ? find_sign(operation->b) : a;
  switch (kind) {
  case PN_EXPR_NEGATE:
  case PN_EXPR_SUBTRACT:
  case PN_EXPR_LOG:
    return PN_SIGN_UNKNOWN;
  case PN_EXPR_ADD:
    return MIN(a, b) == PN_SIGN_UNKNOWN ? PN_SIGN_UNKNOWN : MAX(a, b);
  case PN_EXPR_MAX:
    return MAX(a, b);
  case PN_EXPR_FLOOR:
    return MIN(a, PN_SIGN_NOT_NEGATIVE);
  default:
    return MIN(a, b);
  }
}

PnSign pn_program_get_sign(const PnProgram *program) {
  return find_sign(program->root);
}

char *pn_program_describe(const PnProgram *program) {
  GString *text = g_string_new(NULL);
  for (const PnOperation *operation = program->operations; operation <= program->root; operation++) {
    g_autofree char *number = operation->number != NULL ? pn_rational_to_fraction(operation->number) : NULL;
    if (number != NULL)
      g_string_append_printf(text, "%s ", number);
    else if (operation->a == NULL)
      g_string_append_printf(text, "%c%u ", operation->reads_input ? '$' : '#', operation->index);
    else
      g_string_append_printf(text, "%s:%d ", pn_expr_kind_to_string(operation->kind), operation->b != NULL);
  }
  return g_string_free(text, FALSE);
}

const PnOperation *pn_program_get_root(const PnProgram *program) {
  return program->root;
}

PnFraction pn_program_run_small(const PnProgram *program, const gint32 *tokens) {
  return pn_operation_run_small(program->root, tokens);
}

double pn_program_run(const PnProgram *program, const gint32 *tokens) {
  return program->root->number != NULL ? program->rounded : pn_operation_run(program->root, tokens);
}

gboolean pn_program_run_exact(const PnProgram *program, const gint32 *tokens, const PnRationals *inputs,
                              mpq_ptr value) {
  return pn_operation_run_exact(program->root, tokens, inputs, value);
}

double pn_program_run_real(const PnProgram *program, const double *inputs) {
  return pn_operation_run_real(program->root, &(PnInputs){.base = inputs, .has_infinity = TRUE});
}

guint pn_program_get_n_parts(const PnProgram *program) {
  return program->n_parts;
}

void pn_program_get_parts(const PnProgram *program, const gint32 *tokens, double *parts) {
  for (guint i = 0, n = 0; n < program->n_parts; i++) {
    const PnOperation *operation = program->slots->pdata[i];
    if (!operation->reads_input)
      parts[n++] = pn_operation_run(operation, tokens);
  }
}

const PnOperation *const *pn_program_get_slots(const PnProgram *program, guint *n_slots) {
  *n_slots = program->slots->len;
  return (const PnOperation *const *)program->slots->pdata;
}
