#include "analysis/measures/pn-measure.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

struct PnMeasure {
  char *name;
  GPtrArray *terms;
  PnProgram *arithmetic; /* its inputs are the terms */
  GPtrArray *divisors;   /* of PnProgram, with the same inputs */
};

typedef struct {
  PnMeasure *measure;
  const PnCompiled *net;
  GHashTable *indices; /* of the terms, by their calls */
} Parsing;

static PnTerm *read_term(const Parsing *parsing, const PnExpr *call, GError **error) {
  static const PnTermRow rows[] = {PN_TERMS(PN_TERM_ROW)};
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
    if (g_str_equal(rows[i].name, pn_expr_get_name(call)))
      return pn_term_new(&rows[i], parsing->net, call, parsing->measure->name, error);
  return pn_fail_null(error, PN_ERROR_INPUT, _("There is no function “%s”."), pn_expr_get_name(call));
}

static gboolean needs_marking(const PnExpr *leaf) {
  const char *name = pn_expr_get_name(leaf);
  switch (pn_expr_get_kind(leaf)) {
  case PN_EXPR_TOKENS:
    return TRUE;
  case PN_EXPR_NAME:
    return g_str_equal(name, "dead");
  case PN_EXPR_CALL:
    return g_str_equal(name, "level") || g_str_equal(name, "enabled");
  default:
    return FALSE;
  }
}

static gboolean resolve_term(const PnExpr *leaf, PnLeaf *meaning, gconstpointer data, GError **error) {
  const Parsing *parsing = data;
  if (needs_marking(leaf)) {
    g_autofree char *shown =
        g_strconcat(pn_expr_get_kind(leaf) == PN_EXPR_TOKENS ? "#" : "", pn_expr_get_name(leaf), NULL);
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” must stand inside a term such as P(…) or E(…)."), shown);
  }
  if (pn_expr_get_kind(leaf) != PN_EXPR_CALL)
    return pn_scope_resolve(leaf, meaning, parsing->net->scope, error);
  gpointer index;
  if (!g_hash_table_lookup_extended(parsing->indices, leaf, NULL, &index)) {
    PnTerm *term = read_term(parsing, leaf, error);
    if (!term)
      return FALSE;
    index = GUINT_TO_POINTER(parsing->measure->terms->len);
    g_ptr_array_add(parsing->measure->terms, term);
    g_hash_table_insert(parsing->indices, (gpointer)leaf, index);
  }
  *meaning = (PnLeaf){PN_LEAF_INPUT, GPOINTER_TO_UINT(index)};
  return TRUE;
}

static PnProgram *compile(Parsing *parsing, const PnExpr *expr, GError **error) {
  return pn_program_new(expr, FALSE, resolve_term, parsing, error);
}

static gboolean may_be_negative(Parsing *parsing, const PnExpr *expr) {
  g_autoptr(PnProgram) program = compile(parsing, expr, NULL);
  mpq_srcptr constant = pn_program_get_constant(program);
  return !constant || mpq_sgn(constant) < 0;
}

/* Of an expression that has compiled, so its parts do too. */
static void find_divisors(Parsing *parsing, const PnExpr *expr) {
  PnExprKind kind = pn_expr_get_kind(expr);
  if (kind == PN_EXPR_CALL)
    return;
  if (kind == PN_EXPR_DIVIDE ||
      (kind == PN_EXPR_POWER && may_be_negative(parsing, pn_expr_get_child(expr, 1))))
    g_ptr_array_add(parsing->measure->divisors,
                    compile(parsing, pn_expr_get_child(expr, kind == PN_EXPR_DIVIDE), NULL));
  for (guint i = 0; i < pn_expr_get_n_children(expr); i++)
    find_divisors(parsing, pn_expr_get_child(expr, i));
}

/* Results go by name, so one of two namesakes would pass for the other. */
static gboolean check_name(const PnNet *source, const PnElement *element, GError **error) {
  const char *name = pn_element_get_name(element);
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *other = pn_net_get(source, i);
    if (other != element && pn_element_get_kind(other) == PN_KIND_MEASURE &&
        g_str_equal(pn_element_get_name(other), name))
      return pn_fail(error, PN_ERROR_INPUT, _("The name “%s” is taken."), name);
  }
  return TRUE;
}

PnMeasure *pn_measure_new(const PnNet *source, const PnCompiled *net, const PnElement *element,
                          GError **error) {
  const char *name = pn_element_get_name(element), *text = pn_element_get(element, PN_FIELD_VALUE);
  g_autoptr(PnMeasure) measure = g_new0(PnMeasure, 1);
  measure->name = g_strdup(name);
  measure->terms = g_ptr_array_new_with_free_func((GDestroyNotify)pn_term_free);
  measure->divisors = g_ptr_array_new_with_free_func((GDestroyNotify)pn_program_free);

  g_autoptr(GError) cause = NULL;
  g_autoptr(PnExpr) expr = pn_scope_parse_measure(net->scope, name, text, &cause);
  g_autoptr(GHashTable) indices = g_hash_table_new(NULL, NULL);
  Parsing parsing = {measure, net, indices};
  if (expr && check_name(source, element, &cause))
    measure->arithmetic = compile(&parsing, expr, &cause);
  if (!measure->arithmetic)
    return pn_fail_null(error, PN_ERROR_INPUT, _("Measure “%s”: %s"), name, cause->message);
  find_divisors(&parsing, expr);
  return g_steal_pointer(&measure);
}

void pn_measure_free(PnMeasure *measure) {
  if (!measure)
    return;
  g_clear_pointer(&measure->arithmetic, pn_program_free);
  g_ptr_array_unref(measure->divisors);
  g_ptr_array_unref(measure->terms);
  g_free(measure->name);
  g_free(measure);
}

GPtrArray *pn_measure_list(const PnNet *source, const PnCompiled *net, GError **error) {
  g_autoptr(GPtrArray) measures = g_ptr_array_new_with_free_func((GDestroyNotify)pn_measure_free);
  for (guint i = 0; i < pn_net_get_size(source); i++) {
    const PnElement *element = pn_net_get(source, i);
    if (pn_element_get_kind(element) != PN_KIND_MEASURE)
      continue;
    PnMeasure *measure = pn_measure_new(source, net, element, error);
    if (!measure)
      return NULL;
    g_ptr_array_add(measures, measure);
  }
  return g_steal_pointer(&measures);
}

const char *pn_measure_get_name(const PnMeasure *measure) {
  return measure->name;
}

guint pn_measure_get_n_terms(const PnMeasure *measure) {
  return measure->terms->len;
}

const PnTerm *pn_measure_get_term(const PnMeasure *measure, guint index) {
  return measure->terms->pdata[index];
}

double pn_measure_combine(const PnMeasure *measure, const double *values) {
  return pn_program_run_real(measure->arithmetic, values);
}

gboolean pn_measure_combine_exact(const PnMeasure *measure, const PnRationals *values, mpq_ptr value) {
  return pn_program_run_exact(measure->arithmetic, NULL, values, value);
}

guint pn_measure_get_n_divisors(const PnMeasure *measure) {
  return measure->divisors->len;
}

double pn_measure_get_divisor(const PnMeasure *measure, guint index, const double *values) {
  return pn_program_run_real(measure->divisors->pdata[index], values);
}
