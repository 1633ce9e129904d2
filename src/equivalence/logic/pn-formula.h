/* Formulas of the modal logics. A formula is a flat list of nodes, operands first, so that nothing which
 * reads one recurses and any depth will do. */
#pragma once

#include "base/pn-number.h"

#define PN_MAX_FORMULA_NODES 1000000

typedef enum {
  PN_FORMULA_TRUE,
  PN_FORMULA_VANISHING,
  PN_FORMULA_NEVER, /* never(name) */
  PN_FORMULA_FLOW,  /* flow(name, number); the name is NULL for the only fluid place */
  PN_FORMULA_NOT,   /* !left */
  PN_FORMULA_STEP,  /* <name>[number] left; the number is NULL for "positive" */
  PN_FORMULA_AND,
  PN_FORMULA_OR,
} PnFormulaKind;

typedef struct {
  PnFormulaKind kind;
  guint32 left, right;
  const char *name; /* a step in canonical text, or a fluid place */
  mpq_srcptr number;
} PnFormulaNode;

typedef struct PnFormula PnFormula;

PnFormula *pn_formula_new(void);
/* Reads a formula of any of the logics. Fails with PN_ERROR_INPUT, giving the column. */
PnFormula *pn_formula_parse(const char *text, GError **error);
void pn_formula_free(PnFormula *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnFormula, pn_formula_free)

/* Appends a copy of the node and returns its index. */
guint32 pn_formula_add(PnFormula *formula, PnFormulaNode node);
/* Valid until the next node is added. */
const PnFormulaNode *pn_formula_get(const PnFormula *formula, guint32 index);
/* The last node, which is the whole of a parsed formula. */
guint32 pn_formula_get_root(const PnFormula *formula);

/* Text that parses back to the same meaning. Cut short with an ellipsis after about `most` bytes, unless
 * that is 0. */
char *pn_formula_to_text(const PnFormula *formula, guint32 root, gsize most);

/* A step as formulas and traces spell it: a single label stands without braces. */
char *pn_formula_spell_step(const char *step);
/* Reads a signed decimal or fraction, such as -1/3, and advances *cursor past it. */
gboolean pn_formula_scan_number(const char **cursor, mpq_ptr number);
