#include "equivalence/logic/pn-formula.h"

#include "expression/pn-label.h"
#include "expression/pn-name.h"

struct PnFormula {
  GArray *nodes;
  GStringChunk *names;
};

static void node_clear(gpointer item) {
  PnFormulaNode *node = item;
  if (node->number)
    pn_rationals_free((PnRationals *)node->number);
}

PnFormula *pn_formula_new(void) {
  PnFormula *formula = g_new(PnFormula, 1);
  formula->nodes = g_array_new(FALSE, FALSE, sizeof(PnFormulaNode));
  g_array_set_clear_func(formula->nodes, node_clear);
  formula->names = g_string_chunk_new(256);
  return formula;
}

void pn_formula_free(PnFormula *formula) {
  g_array_unref(formula->nodes);
  g_string_chunk_free(formula->names);
  g_free(formula);
}

guint32 pn_formula_add(PnFormula *formula, PnFormulaNode node) {
  if (node.name)
    node.name = g_string_chunk_insert_const(formula->names, node.name);
  if (node.number) {
    PnRationals *number = pn_rationals_new(1);
    mpq_set(number, node.number);
    node.number = number;
  }
  g_array_append_val(formula->nodes, node);
  return formula->nodes->len - 1;
}

const PnFormulaNode *pn_formula_get(const PnFormula *formula, guint32 index) {
  return &g_array_index(formula->nodes, PnFormulaNode, index);
}

guint32 pn_formula_get_root(const PnFormula *formula) {
  return formula->nodes->len - 1;
}

char *pn_formula_spell_step(const char *step) {
  g_auto(GStrv) labels = pn_step_split(step);
  return g_strdup(g_strv_length(labels) == 1 ? labels[0] : step);
}

/* What is left to write: a fixed text, or else a node. */
typedef struct {
  const char *text;
  guint32 node;
} Pending;

static int get_binding(PnFormulaKind kind) {
  return kind == PN_FORMULA_OR ? 0 : kind == PN_FORMULA_AND ? 1 : 2;
}

static void push_text(GArray *pending, const char *text) {
  Pending item = {.text = text};
  g_array_append_val(pending, item);
}

static void push_operand(GArray *pending, const PnFormula *formula, PnFormulaKind outer, guint32 operand) {
  gboolean brackets = get_binding(pn_formula_get(formula, operand)->kind) < get_binding(outer);
  Pending item = {.node = operand};
  push_text(pending, brackets ? ")" : "");
  g_array_append_val(pending, item);
  push_text(pending, brackets ? "(" : "");
}

static void write_node(GString *text, GArray *pending, const PnFormula *formula, const PnFormulaNode *node) {
  g_autofree char *number = node->number ? pn_rational_to_text(node->number) : NULL;
  g_autofree char *name = !node->name                     ? NULL
                          : node->kind == PN_FORMULA_FLOW ? pn_name_quote(node->name)
                                                          : pn_formula_spell_step(node->name);
  switch (node->kind) {
  case PN_FORMULA_TRUE:
    g_string_append(text, "true");
    break;
  case PN_FORMULA_VANISHING:
    g_string_append(text, "vanishing");
    break;
  case PN_FORMULA_NEVER:
    g_string_append_printf(text, "never(%s)", name);
    break;
  case PN_FORMULA_FLOW:
    g_string_append_printf(text, "flow(%s%s%s)", name ? name : "", name ? ", " : "", number);
    break;
  case PN_FORMULA_NOT:
    g_string_append_c(text, '!');
    push_operand(pending, formula, node->kind, node->left);
    break;
  case PN_FORMULA_STEP:
    if (number)
      g_string_append_printf(text, "<%s>[%s] ", name, number);
    else
      g_string_append_printf(text, "<%s> ", name);
    push_operand(pending, formula, node->kind, node->left);
    break;
  case PN_FORMULA_AND:
  case PN_FORMULA_OR:
    push_operand(pending, formula, node->kind, node->right);
    push_text(pending, node->kind == PN_FORMULA_AND ? " & " : " | ");
    push_operand(pending, formula, node->kind, node->left);
    break;
  }
}

char *pn_formula_to_text(const PnFormula *formula, guint32 root, gsize most) {
  GString *text = g_string_new(NULL);
  g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(Pending));
  push_operand(pending, formula, PN_FORMULA_OR, root);
  while (pending->len > 0) {
    Pending item = g_array_index(pending, Pending, pending->len - 1);
    g_array_set_size(pending, pending->len - 1);
    if (item.text) {
      g_string_append(text, item.text);
    } else if (most > 0 && text->len >= most) {
      g_string_append(text, "…");
      break;
    } else {
      write_node(text, pending, formula, pn_formula_get(formula, item.node));
    }
  }
  return g_string_free(text, FALSE);
}
