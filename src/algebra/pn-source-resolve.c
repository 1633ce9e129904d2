/* Names, values and the form of iterations. Each named term is visited once, however often it is used, so
 * that a text which doubles at every line is measured without being expanded. */
#include "algebra/pn-source.h"

#include "algebra/pn-token.h"
#include "model/pn-scope.h"

#include <glib/gi18n.h>

typedef struct {
  PnSource *source;
  GHashTable *terms; /* name to PnSyntax */
  const PnScope *scope;
} Resolver;

static gboolean resolve(Resolver *resolver, PnSyntax *process, guint depth);

static gboolean evaluate(Resolver *resolver, const char *text, PnTextRange range, mpq_ptr value) {
  g_autoptr(GError) fault = NULL;
  if (!pn_scope_evaluate(resolver->scope, text, value, &fault))
    return pn_source_fail(resolver->source, range, "%s", fault->message);
  gsize limbs = mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value));
  return pn_source_spend(resolver->source, limbs * 64, range);
}

static const char *find_amount_fault(PnAlgebra algebra, const PnSyntax *activity) {
  mpq_srcptr value = activity->amount->value;
  int against_one = mpq_cmp_ui(value, 1, 1);
  if (activity->immediate)
    return mpq_sgn(value) > 0 ? NULL : _("A weight must be above 0.");
  if (algebra == PN_ALGEBRA_STAFP0)
    return mpq_sgn(value) > 0 && against_one <= 0 ? NULL : _("A probability must be above 0 and at most 1.");
  if (against_one >= 0)
    return _("A probability must be below 1. For an immediate activity, put “weight” before the value.");
  return mpq_sgn(value) > 0 ? NULL : _("A probability must be above 0 and below 1.");
}

static gboolean check_amount(Resolver *resolver, const PnSyntax *activity) {
  PnAmount *amount = activity->amount;
  if (!amount->evaluated && !evaluate(resolver, amount->text, activity->amount_range, amount->value))
    return FALSE;
  amount->evaluated = TRUE;
  const char *fault = find_amount_fault(resolver->source->algebra, activity);
  return fault == NULL || pn_source_fail(resolver->source, activity->amount_range, "%s", fault);
}

static gboolean bind_name(Resolver *resolver, PnSyntax *use) {
  PnSource *source = resolver->source;
  g_autofree char *name = pn_token_dup_name(source->text, (PnToken){PN_TOKEN_NAME, use->range});
  PnSyntax *term = g_hash_table_lookup(resolver->terms, name);
  /* A text may spell out Stop for itself, as the paper does. */
  if (term == NULL && source->algebra == PN_ALGEBRA_DTSIPBC && g_str_equal(name, "Stop"))
    use->kind = PN_SYNTAX_STOP;
  else if (term == NULL)
    return pn_source_fail(source, use->range, _("There is no term “%s”."), name);
  else if (term->visited && term->height == 0)
    return pn_source_fail(source, use->range,
                          _("The term “%s” is defined in terms of itself, and there is no recursion."), name);
  else
    pn_syntax_add_child(use, term);
  return TRUE;
}

static gboolean begins_parallel(const PnSyntax *process) {
  if (process->kind == PN_SYNTAX_PARALLEL)
    return TRUE;
  guint n_children = pn_syntax_count_children(process);
  guint n_leading = process->kind == PN_SYNTAX_CHOICE ? n_children : MIN(n_children, 1);
  for (guint i = 0; i < n_leading; i++)
    if (pn_syntax_get_child(process, i)->begins_parallel)
      return TRUE;
  return FALSE;
}

static gboolean resolve_children(Resolver *resolver, PnSyntax *process, guint depth) {
  guint height = 0;
  for (guint i = 0; i < pn_syntax_count_children(process); i++) {
    PnSyntax *child = pn_syntax_get_child(process, i);
    if (!resolve(resolver, child, depth + 1))
      return FALSE;
    height = MAX(height, child->height);
    process->n_activities = MIN(process->n_activities + child->n_activities, PN_ALGEBRA_MAX_ACTIVITIES + 1);
  }
  process->height = height + 1;
  return height <= PN_ALGEBRA_MAX_DEPTH || pn_source_exceed_depth(resolver->source, process->range);
}

static gboolean resolve(Resolver *resolver, PnSyntax *process, guint depth) {
  if (process->visited)
    return TRUE;
  process->visited = TRUE;
  if (depth > PN_ALGEBRA_MAX_DEPTH)
    return pn_source_exceed_depth(resolver->source, process->range);
  if ((process->kind == PN_SYNTAX_NAME && !bind_name(resolver, process)) ||
      (process->kind == PN_SYNTAX_ACTIVITY && !check_amount(resolver, process)))
    return FALSE;
  process->n_activities = process->kind == PN_SYNTAX_ACTIVITY || process->kind == PN_SYNTAX_STOP;
  if (!resolve_children(resolver, process, depth))
    return FALSE;
  process->begins_parallel = begins_parallel(process);
  if (process->kind == PN_SYNTAX_ITERATION && pn_syntax_get_child(process, 1)->begins_parallel)
    return pn_source_fail(resolver->source, pn_syntax_get_child(process, 1)->range,
                          _("The body of an iteration must not begin with ||. Put a silent activity before "
                            "it: ({}, 1/2); (E || F)."));
  return TRUE;
}

static gboolean declare(PnSource *source, const PnStatement *statement, GHashTable *names) {
  if (statement->kind == PN_STATEMENT_MAIN) {
    if (source->main != NULL)
      return pn_source_fail(source, statement->name_range, _("There can be only one “main”."));
    source->main = statement->process;
    return TRUE;
  }
  if (!g_hash_table_insert(names, statement->name, statement->process))
    return pn_source_fail(source, statement->name_range, _("The name “%s” is taken."), statement->name);
  if (statement->kind != PN_STATEMENT_TERM) {
    PnKind kind = statement->kind == PN_STATEMENT_PARAMETER ? PN_KIND_PARAMETER : PN_KIND_MEASURE;
    pn_element_set(pn_net_add(source->definitions, kind, NULL, statement->name), PN_FIELD_VALUE,
                   statement->value);
  }
  return TRUE;
}

static gboolean declare_all(PnSource *source, GHashTable *terms) {
  g_autoptr(GHashTable) parameters = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) measures = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < source->statements->len; i++) {
    const PnStatement *statement = &g_array_index(source->statements, PnStatement, i);
    GHashTable *names = statement->kind == PN_STATEMENT_PARAMETER ? parameters
                        : statement->kind == PN_STATEMENT_MEASURE ? measures
                                                                  : terms;
    if (!declare(source, statement, names))
      return FALSE;
  }
  return TRUE;
}

static gboolean check_parameters(Resolver *resolver) {
  const GArray *statements = resolver->source->statements;
  g_auto(PnRational) value = pn_rational_zero();
  for (guint i = 0; i < statements->len; i++) {
    const PnStatement *statement = &g_array_index(statements, PnStatement, i);
    if (statement->kind == PN_STATEMENT_PARAMETER &&
        !evaluate(resolver, statement->value, statement->value_range, &value))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_source_resolve(PnSource *source) {
  g_autoptr(GHashTable) terms = g_hash_table_new(g_str_hash, g_str_equal);
  if (!declare_all(source, terms))
    return FALSE;
  g_autoptr(PnScope) scope = pn_scope_new(source->definitions);
  Resolver resolver = {source, terms, scope};
  if (!check_parameters(&resolver))
    return FALSE;

  guint end = 0;
  for (guint i = 0; i < source->statements->len; i++) {
    const PnStatement *statement = &g_array_index(source->statements, PnStatement, i);
    if (statement->process != NULL && !resolve(&resolver, statement->process, 0))
      return FALSE;
    end = statement->range.end;
  }
  if (source->main == NULL)
    return pn_source_fail(source, (PnTextRange){end, end}, _("The model is missing: write “main term.”"));
  if (source->main->n_activities > PN_ALGEBRA_MAX_ACTIVITIES)
    return pn_source_exceed(source, source->main->range,
                            _("With its names expanded the term has too many activities: the limit is %u."),
                            PN_ALGEBRA_MAX_ACTIVITIES);
  return TRUE;
}
