#include "model/pn-scope.h"

#include "base/pn-error.h"
#include "expression/pn-range.h"

#include <glib/gi18n.h>

/* All parameters together, so that a small file cannot fill the memory with digits. */
#define MOST_KEPT_LIMBS (1 << 20)
#define MOST_MEASURE_DEPTH 32

typedef struct {
  char *name;
  PnExpr *expr; /* until it is evaluated */
  gboolean visited;
  mpq_t value;
  GError *fault;
} Parameter;

struct PnScope {
  GHashTable *parameters;            /* by name */
  GHashTable *places, *fluid_places; /* name to number */
  GHashTable *measures;              /* name to text */
};

static void parameter_free(gpointer data) {
  Parameter *parameter = data;
  g_free(parameter->name);
  pn_expr_free(parameter->expr);
  mpq_clear(parameter->value);
  g_clear_error(&parameter->fault);
  g_free(parameter);
}

static PnProgram *compile(const PnScope *scope, const PnExpr *expr, gboolean may_vary, GError **error) {
  g_autoptr(PnProgram) program = pn_program_new(expr, FALSE, pn_scope_resolve, scope, error);
  if (pn_program_get_inputs(program).n > 0)
    pn_fail(error, PN_ERROR_INPUT, _("Only P() and E() in a measure may read a fluid level."));
  else if (pn_program_get_places(program).n > 0 && !may_vary)
    pn_fail(error, PN_ERROR_INPUT, _("This value cannot depend on the marking."));
  else
    return g_steal_pointer(&program);
  return NULL;
}

static gboolean evaluate(const PnScope *scope, const PnExpr *expr, mpq_ptr value, GError **error) {
  g_autoptr(PnProgram) program = compile(scope, expr, FALSE, error);
  return program != NULL && (pn_program_run_exact(program, NULL, NULL, value) ||
                             pn_fail(error, PN_ERROR_INPUT, _("The value is undefined, or too large.")));
}

static void push_unvisited(const PnScope *scope, const PnExpr *expr, GPtrArray *stack) {
  if (pn_expr_get_kind(expr) == PN_EXPR_NAME) {
    Parameter *used = g_hash_table_lookup(scope->parameters, pn_expr_get_name(expr));
    if (used != NULL && !used->visited)
      g_ptr_array_add(stack, used);
  }
  for (guint i = 0; i < pn_expr_get_n_children(expr); i++)
    push_unvisited(scope, pn_expr_get_child(expr, i), stack);
}

/* Depth first with a stack of its own, since a chain of definitions may be long. A parameter that is still
 * unevaluated when another needs it lies on a cycle. */
static void evaluate_parameters(const PnScope *scope, GPtrArray *stack) {
  gsize limbs = 0;
  while (stack->len > 0) {
    Parameter *parameter = g_ptr_array_index(stack, stack->len - 1);
    if (parameter->expr != NULL && !parameter->visited) {
      parameter->visited = TRUE;
      push_unvisited(scope, parameter->expr, stack);
      continue;
    }
    g_ptr_array_remove_index(stack, stack->len - 1);
    if (parameter->expr != NULL && limbs > MOST_KEPT_LIMBS)
      pn_fail(&parameter->fault, PN_ERROR_INPUT, _("The value is undefined, or too large."));
    else if (parameter->expr != NULL && evaluate(scope, parameter->expr, parameter->value, &parameter->fault))
      limbs += mpz_size(mpq_numref(parameter->value)) + mpz_size(mpq_denref(parameter->value));
    g_clear_pointer(&parameter->expr, pn_expr_free);
  }
}

static Parameter *parameter_new(const PnElement *element) {
  Parameter *parameter = g_new0(Parameter, 1);
  parameter->name = g_strdup(pn_element_get_name(element));
  mpq_init(parameter->value);
  const char *text = pn_element_get(element, PN_FIELD_VALUE);
  if (text != NULL)
    parameter->expr = pn_expr_parse(text, NULL);
  if (parameter->expr == NULL)
    pn_fail(&parameter->fault, PN_ERROR_INPUT, _("Parameter “%s” has no valid value."), parameter->name);
  return parameter;
}

PnScope *pn_scope_new(const PnNet *net) {
  PnScope *scope = g_new0(PnScope, 1);
  scope->parameters = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, parameter_free);
  scope->places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  scope->fluid_places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  scope->measures = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  for (guint i = 0, n_places = 0, n_fluid_places = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    const char *name = pn_element_get_name(element);
    if (pn_element_get_kind(element) == PN_KIND_PLACE)
      g_hash_table_insert(scope->places, g_strdup(name), GUINT_TO_POINTER(n_places++));
    if (pn_element_get_kind(element) == PN_KIND_FLUID_PLACE)
      g_hash_table_insert(scope->fluid_places, g_strdup(name), GUINT_TO_POINTER(n_fluid_places++));
    if (pn_element_get_kind(element) == PN_KIND_MEASURE)
      g_hash_table_insert(scope->measures, g_strdup(name), g_strdup(pn_element_get(element, PN_FIELD_VALUE)));
    if (pn_element_get_kind(element) == PN_KIND_PARAMETER &&
        !g_hash_table_contains(scope->parameters, name)) {
      Parameter *parameter = parameter_new(element);
      g_hash_table_insert(scope->parameters, parameter->name, parameter);
      g_ptr_array_add(stack, parameter);
    }
  }
  evaluate_parameters(scope, stack);
  return scope;
}

void pn_scope_free(PnScope *scope) {
  if (scope == NULL)
    return;
  g_hash_table_unref(scope->parameters);
  g_hash_table_unref(scope->places);
  g_hash_table_unref(scope->fluid_places);
  g_hash_table_unref(scope->measures);
  g_free(scope);
}

mpq_srcptr pn_scope_get_parameter(const PnScope *scope, const char *name, GError **error) {
  const Parameter *parameter = g_hash_table_lookup(scope->parameters, name);
  if (parameter == NULL && g_hash_table_contains(scope->places, name))
    pn_fail(error, PN_ERROR_INPUT, _("“%s” is a place. Put # before its name to read its tokens."), name);
  else if (parameter == NULL && g_hash_table_contains(scope->measures, name))
    pn_fail(error, PN_ERROR_INPUT,
            _("“%s” is a measure. Only another measure can use it, outside terms such as P(…) and E(…)."),
            name);
  else if (parameter == NULL)
    pn_fail(error, PN_ERROR_INPUT, _("There is no parameter “%s”."), name);
  else if (parameter->expr != NULL)
    pn_fail(error, PN_ERROR_INPUT, _("Parameter “%s” is defined in terms of itself."), name);
  else if (parameter->fault != NULL)
    g_propagate_error(error, g_error_copy(parameter->fault));
  else
    return parameter->value;
  return NULL;
}

gboolean pn_scope_get_place(const PnScope *scope, const char *name, guint *index, GError **error) {
  gpointer number;
  if (!g_hash_table_lookup_extended(scope->places, name, NULL, &number))
    return pn_fail(error, PN_ERROR_INPUT, _("There is no place “%s” that holds tokens."), name);
  *index = GPOINTER_TO_UINT(number);
  return TRUE;
}

static gboolean resolve_level(const PnScope *scope, const PnExpr *call, PnLeaf *leaf, GError **error) {
  const PnExpr *place = pn_expr_get_child(call, 0);
  gpointer number;
  if (pn_expr_get_n_children(call) != 1 || pn_expr_get_kind(place) != PN_EXPR_NAME)
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” takes one name."), pn_expr_get_name(call));
  if (!g_hash_table_lookup_extended(scope->fluid_places, pn_expr_get_name(place), NULL, &number))
    return pn_fail(error, PN_ERROR_INPUT, _("There is no fluid place “%s”."), pn_expr_get_name(place));
  *leaf = (PnLeaf){PN_LEAF_INPUT, GPOINTER_TO_UINT(number)};
  return TRUE;
}

gboolean pn_scope_resolve(const PnExpr *expr, PnLeaf *leaf, gconstpointer scope, GError **error) {
  const char *name = pn_expr_get_name(expr);
  switch (pn_expr_get_kind(expr)) {
  case PN_EXPR_TOKENS:
    leaf->kind = PN_LEAF_TOKENS;
    return pn_scope_get_place(scope, name, &leaf->index, error);
  case PN_EXPR_NAME:
    *leaf = (PnLeaf){PN_LEAF_CONSTANT, 0, pn_scope_get_parameter(scope, name, error)};
    return leaf->constant != NULL;
  case PN_EXPR_CALL:
    return g_str_equal(name, "level")
               ? resolve_level(scope, expr, leaf, error)
               : pn_fail(error, PN_ERROR_INPUT, _("There is no function “%s” here."), name);
  default:
    return pn_fail(error, PN_ERROR_INPUT, _("A step can stand only in trace()."));
  }
}

PnProgram *pn_program_parse(const char *text, const PnScope *scope, GError **error) {
  g_autoptr(PnExpr) expr = pn_expr_parse(text, error);
  return expr != NULL ? compile(scope, expr, TRUE, error) : NULL;
}

typedef struct {
  const PnScope *scope;
  GHashTable *trees; /* by the measure's name; NULL while it is being read */
  guint depth;
} Expansion;

static gboolean define_measure(const char *name, PnExpr **definition, gpointer data, GError **error) {
  Expansion *expansion = data;
  const PnScope *scope = expansion->scope;
  gpointer key, text;
  if (g_hash_table_contains(scope->parameters, name) ||
      !g_hash_table_lookup_extended(scope->measures, name, &key, &text))
    return TRUE;
  if (g_hash_table_lookup_extended(expansion->trees, name, NULL, (gpointer *)definition))
    return *definition != NULL ||
           pn_fail(error, PN_ERROR_INPUT, _("Measure “%s” is defined in terms of itself."), name);
  if (expansion->depth == MOST_MEASURE_DEPTH)
    return pn_fail(error, PN_ERROR_INPUT, _("Measures use each other more than %d deep."),
                   MOST_MEASURE_DEPTH);
  g_hash_table_insert(expansion->trees, key, NULL);
  expansion->depth++;
  *definition = pn_expr_parse_defined(text != NULL ? text : "", define_measure, expansion, error);
  expansion->depth--;
  g_hash_table_insert(expansion->trees, key, *definition);
  if (*definition == NULL && expansion->depth == 0)
    g_prefix_error(error, _("In the measure “%s”: "), name);
  return *definition != NULL;
}

PnExpr *pn_scope_parse_measure(const PnScope *scope, const char *name, const char *text, GError **error) {
  g_autoptr(GHashTable) trees =
      g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)pn_expr_free);
  g_hash_table_insert(trees, (gpointer)name, NULL);
  return pn_expr_parse_defined(text != NULL ? text : "", define_measure, &(Expansion){scope, trees, 0},
                               error);
}

gboolean pn_scope_evaluate(const PnScope *scope, const char *text, mpq_ptr value, GError **error) {
  g_autoptr(PnExpr) expr = pn_expr_parse(text, error);
  return expr != NULL && evaluate(scope, expr, value, error);
}

gboolean pn_scope_evaluate_whole(const PnScope *scope, const char *text, gint32 least, gint32 *value,
                                 GError **error) {
  /* Nearly all arcs and places of a large net carry one digit. */
  if (g_ascii_isdigit(text[0]) && text[1] == '\0' && text[0] - '0' >= least) {
    *value = text[0] - '0';
    return TRUE;
  }
  g_auto(PnRational) exact = pn_rational_zero();
  if (!pn_scope_evaluate(scope, text, &exact, error))
    return FALSE;
  PnRange range = least > 0 ? PN_RANGE_COUNT : PN_RANGE_WHOLE;
  if (!pn_range_holds_exact(range, &exact))
    return pn_range_refuse(range, pn_rational_to_double(&exact), PN_ERROR_INPUT, error);
  *value = (gint32)mpz_get_si(mpq_numref(&exact));
  return TRUE;
}
