/* Expressions and labels: parsing, renaming, and the two ways of evaluating, which must agree. */
#include "pn-fuzz.h"

#include "expression/pn-label.h"
#include "model/pn-scope.h"

#include <math.h>

static void check_value(const PnExpr *expr) {
  g_autoptr(PnNet) net = pn_net_new(PN_TIMING_CONTINUOUS);
  pn_net_add(net, PN_KIND_PLACE, NULL, "p");
  pn_net_add(net, PN_KIND_PLACE, NULL, "q");
  pn_element_set(pn_net_add(net, PN_KIND_PARAMETER, NULL, "x"), PN_FIELD_VALUE, "2/3");
  g_autoptr(PnScope) scope = pn_scope_new(net);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnProgram) program = pn_program_new(expr, FALSE, pn_scope_resolve, scope, &error);
  check_outcome(program, error);
  if (program == NULL)
    return;
  const gint32 tokens[] = {3, G_MAXINT32};
  g_auto(PnRational) exact;
  mpq_init(&exact);
  double value = pn_program_run(program, tokens);
  g_assert_true(pn_program_run_exact(program, tokens, NULL, &exact) == !isnan(value));
  if (isnormal(value) && fabs(value) > 1e-300)
    g_assert_cmpfloat(fabs(value - pn_rational_to_double(&exact)), <=, 1e-15 * fabs(value));
}

FUZZ_TARGET(expression) {
  g_autofree char *text = g_strndup((const char *)data, size);
  g_autofree char *label = g_utf8_validate(text, -1, NULL) ? pn_label_parse(text, NULL) : NULL;
  g_autofree char *canonical = label != NULL ? pn_label_parse(label, NULL) : NULL;
  g_assert_cmpstr(canonical, ==, label);

  g_autoptr(GError) error = NULL;
  g_autoptr(PnExpr) expr = pn_expr_parse(text, &error);
  check_outcome(expr, error);
  if (expr == NULL)
    return 0;
  check_value(expr);
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_hash_table_insert(names, (gpointer) "p", (gpointer) "a \"b\"");
  g_autofree char *renamed = pn_expr_rename(text, PN_MENTION_NODE, names);
  g_autoptr(PnExpr) again = pn_expr_parse(renamed, &error);
  g_assert_no_error(error);
  return 0;
}
