/* Formulas of the logics. What is printed must parse again. */
#include "pn-fuzz.h"

#include "equivalence/logic/pn-formula.h"

FUZZ_TARGET(formula) {
  g_autofree char *text = g_strndup((const char *)data, size);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnFormula) formula = pn_formula_parse(text, &error);
  check_outcome(formula, error);
  if (formula == NULL)
    return 0;
  g_autofree char *printed = pn_formula_to_text(formula, pn_formula_get_root(formula), 0);
  /* A number such as 1e4000 prints with more digits than can be typed. */
  if (strlen(printed) > PN_MAX_DECIMAL_EXPONENT)
    return 0;
  g_autoptr(PnFormula) again = pn_formula_parse(printed, &error);
  g_assert_no_error(error);
  return 0;
}
