/* Operator precedence parsing, with the operators that wait for an operand on a stack. */
#include "base/pn-error.h"
#include "equivalence/logic/pn-formula.h"
#include "expression/pn-label.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <string.h>

/* On the stack, where no atom ever stands, this kind is an open bracket. */
#define BRACKET PN_FORMULA_TRUE

typedef struct {
  PnFormulaKind kind;
  guint32 left;
  char *name;
  PnRationals *number;
} Operator;

typedef struct {
  const char *text, *cursor;
  PnFormula *formula;
  GArray *waiting;
} Parser;

static void operator_clear(Operator *item) {
  g_free(item->name);
  g_clear_pointer(&item->number, pn_rationals_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Operator, operator_clear)

/* `spellings` are separated by spaces, the longer first. */
static gboolean accept(const char **cursor, const char *spellings) {
  *cursor = pn_skip_spaces(*cursor);
  while (*spellings) {
    gsize length = strcspn(spellings, " ");
    if (strncmp(*cursor, spellings, length) == 0) {
      *cursor = pn_skip_spaces(*cursor + length);
      return TRUE;
    }
    spellings += length + (spellings[length] == ' ');
  }
  return FALSE;
}

static gboolean fail(const Parser *parser, const char *problem, GError **error) {
  return pn_fail(error, PN_ERROR_INPUT, _("In the formula, at column %ld: %s"),
                 g_utf8_pointer_to_offset(parser->text, parser->cursor) + 1, problem);
}

static gboolean expect(Parser *parser, const char *spellings, GError **error) {
  if (accept(&parser->cursor, spellings))
    return TRUE;
  g_autofree char *problem = g_strdup_printf(_("“%c” is missing."), spellings[0]);
  return fail(parser, problem, error);
}

static gboolean scan_decimal(const char **cursor, mpq_ptr number) {
  gsize length = pn_rational_scan(*cursor, number);
  *cursor += length;
  return length > 0;
}

gboolean pn_formula_scan_number(const char **cursor, mpq_ptr number) {
  gboolean negative = !accept(cursor, "+") && accept(cursor, "- −");
  if (!scan_decimal(cursor, number))
    return FALSE;
  if (accept(cursor, "/")) {
    g_auto(PnRational) divisor = pn_rational_zero();
    if (!scan_decimal(cursor, &divisor) || mpq_sgn(&divisor) == 0)
      return FALSE;
    mpq_div(number, number, &divisor);
  }
  if (negative)
    mpq_neg(number, number);
  return TRUE;
}

static gboolean read_number(Parser *parser, Operator *item, GError **error) {
  item->number = pn_rationals_new(1);
  return pn_formula_scan_number(&parser->cursor, item->number) ||
         fail(parser, _("A number such as 0.5 or 1/3 is expected."), error);
}

static gboolean read_step(Parser *parser, Operator *item, GError **error) {
  if (*parser->cursor == '{') {
    item->name = pn_step_scan(&parser->cursor);
  } else {
    g_autofree char *label = pn_label_scan(&parser->cursor);
    item->name = label ? pn_step_join((const char *const *)&label, 1) : NULL;
  }
  return item->name || fail(parser, _("A label, or a step such as {a, b}, is expected."), error);
}

static gboolean read_modality(Parser *parser, Operator *item, GError **error) {
  if (!read_step(parser, item, error) || !expect(parser, "> ⟩ \u232a \u3009", error))
    return FALSE;
  return !accept(&parser->cursor, "[") || (read_number(parser, item, error) && expect(parser, "]", error));
}

static gboolean read_flow(Parser *parser, Operator *item, GError **error) {
  item->name = pn_name_scan(&parser->cursor);
  return (!item->name || expect(parser, ",", error)) && read_number(parser, item, error);
}

static void add_node(Parser *parser, const Operator *item, guint32 left, guint32 right) {
  pn_formula_add(parser->formula, (PnFormulaNode){item->kind, left, right, item->name, item->number});
}

static gboolean read_atom(Parser *parser, GError **error) {
  g_auto(Operator) atom = {.kind = PN_FORMULA_TRUE};
  const char *start = parser->cursor;
  g_autofree char *word = accept(&parser->cursor, "⊤")   ? g_strdup("true")
                          : accept(&parser->cursor, "⊥") ? g_strdup("false")
                                                         : pn_name_scan(&parser->cursor);
  gboolean is_false = g_strcmp0(word, "false") == 0, is_flow = g_strcmp0(word, "flow") == 0;
  if (is_flow || g_strcmp0(word, "never") == 0) {
    atom.kind = is_flow ? PN_FORMULA_FLOW : PN_FORMULA_NEVER;
    if (!expect(parser, "(", error) || !(is_flow ? read_flow : read_step)(parser, &atom, error) ||
        !expect(parser, ")", error))
      return FALSE;
  } else if (g_strcmp0(word, "vanishing") == 0) {
    atom.kind = PN_FORMULA_VANISHING;
  } else if (!is_false && g_strcmp0(word, "true") != 0) {
    parser->cursor = start;
    return fail(parser, _("A formula such as true or <a> true is expected."), error);
  }
  add_node(parser, &atom, 0, 0);
  if (is_false)
    add_node(parser, &(Operator){.kind = PN_FORMULA_NOT}, pn_formula_get_root(parser->formula), 0);
  return TRUE;
}

static Operator *push(Parser *parser, PnFormulaKind kind, guint32 left) {
  Operator item = {.kind = kind, .left = left};
  g_array_append_val(parser->waiting, item);
  return &g_array_index(parser->waiting, Operator, parser->waiting->len - 1);
}

static gboolean read_operand(Parser *parser, GError **error) {
  while (parser->waiting->len < PN_MAX_FORMULA_NODES) {
    if (accept(&parser->cursor, "! ¬"))
      push(parser, PN_FORMULA_NOT, 0);
    else if (accept(&parser->cursor, "("))
      push(parser, BRACKET, 0);
    else if (!accept(&parser->cursor, "< ⟨ \u2329 \u3008"))
      return read_atom(parser, error);
    else if (!read_modality(parser, push(parser, PN_FORMULA_STEP, 0), error))
      return FALSE;
  }
  return fail(parser, _("It is too long."), error);
}

/* Gives the last node to the waiting operators that bind at least as tightly as `next`, up to a bracket. */
static void apply_waiting(Parser *parser, PnFormulaKind next) {
  while (parser->waiting->len > 0) {
    const Operator *top = &g_array_index(parser->waiting, Operator, parser->waiting->len - 1);
    guint32 last = pn_formula_get_root(parser->formula);
    if (top->kind == BRACKET || (top->kind == PN_FORMULA_OR && next == PN_FORMULA_AND))
      return;
    if (top->kind == PN_FORMULA_AND || top->kind == PN_FORMULA_OR)
      add_node(parser, top, top->left, last);
    else
      add_node(parser, top, last, 0);
    g_array_set_size(parser->waiting, parser->waiting->len - 1);
  }
}

static gboolean read_formula(Parser *parser, GError **error) {
  while (read_operand(parser, error)) {
    while (*(parser->cursor = pn_skip_spaces(parser->cursor)) == ')') {
      apply_waiting(parser, PN_FORMULA_OR);
      if (parser->waiting->len == 0)
        return fail(parser, _("This bracket was never opened."), error);
      g_array_set_size(parser->waiting, parser->waiting->len - 1);
      parser->cursor++;
    }
    if (pn_formula_get_root(parser->formula) >= PN_MAX_FORMULA_NODES)
      return fail(parser, _("It is too long."), error);
    if (!*parser->cursor) {
      apply_waiting(parser, PN_FORMULA_OR);
      return parser->waiting->len == 0 || expect(parser, ")", error);
    }
    PnFormulaKind kind = accept(&parser->cursor, "&& & ∧") ? PN_FORMULA_AND : PN_FORMULA_OR;
    if (kind == PN_FORMULA_OR && !accept(&parser->cursor, "|| | ∨"))
      return fail(parser, _("“&”, “|” or the end is expected."), error);
    apply_waiting(parser, kind);
    push(parser, kind, pn_formula_get_root(parser->formula));
  }
  return FALSE;
}

PnFormula *pn_formula_parse(const char *text, GError **error) {
  if (!g_utf8_validate(text, -1, NULL))
    return pn_fail_null(error, PN_ERROR_INPUT, _("The formula is not valid UTF-8."));
  g_autoptr(PnFormula) formula = pn_formula_new();
  g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(Operator));
  g_array_set_clear_func(waiting, (GDestroyNotify)operator_clear);
  Parser parser = {text, text, formula, waiting};
  return read_formula(&parser, error) ? g_steal_pointer(&formula) : NULL;
}
