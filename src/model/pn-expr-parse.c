/* Precedence climbing, from loosest to tightest: || && comparisons + - * / signs ^. A power binds to the
 * right, and tighter than a sign on its left. */
#include "model/pn-expr-private.h"

#include "base/pn-error.h"
#include "model/pn-label.h"
#include "model/pn-name.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
  LEVEL_OR,
  LEVEL_AND,
  LEVEL_COMPARE,
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_POWER,
};

typedef struct {
  const char *symbol;
  PnExprKind kind;
  int level;
} Operator;

/* A symbol stands before those it begins with. */
static const Operator operators[] = {
    {"||", PN_EXPR_OR, LEVEL_OR},           {"&&", PN_EXPR_AND, LEVEL_AND},
    {"==", PN_EXPR_EQUAL, LEVEL_COMPARE},   {"!=", PN_EXPR_UNEQUAL, LEVEL_COMPARE},
    {"<=", PN_EXPR_AT_MOST, LEVEL_COMPARE}, {">=", PN_EXPR_AT_LEAST, LEVEL_COMPARE},
    {"<", PN_EXPR_LESS, LEVEL_COMPARE},     {">", PN_EXPR_GREATER, LEVEL_COMPARE},
    {"+", PN_EXPR_ADD, LEVEL_SUM},          {"-", PN_EXPR_SUBTRACT, LEVEL_SUM},
    {"*", PN_EXPR_MULTIPLY, LEVEL_PRODUCT}, {"/", PN_EXPR_DIVIDE, LEVEL_PRODUCT},
    {"^", PN_EXPR_POWER, LEVEL_POWER},      {"∨", PN_EXPR_OR, LEVEL_OR},
    {"∧", PN_EXPR_AND, LEVEL_AND},          {"≠", PN_EXPR_UNEQUAL, LEVEL_COMPARE},
    {"≤", PN_EXPR_AT_MOST, LEVEL_COMPARE},  {"≥", PN_EXPR_AT_LEAST, LEVEL_COMPARE},
    {"−", PN_EXPR_SUBTRACT, LEVEL_SUM},     {"×", PN_EXPR_MULTIPLY, LEVEL_PRODUCT},
    {"·", PN_EXPR_MULTIPLY, LEVEL_PRODUCT},
};

typedef struct {
  const char *name;
  PnExprKind kind;
  guint n_arguments; /* 0 for two or more */
} Function;

static const Function functions[] = {
    {"if", PN_EXPR_IF, 3},   {"min", PN_EXPR_MIN, 0},     {"max", PN_EXPR_MAX, 0},
    {"abs", PN_EXPR_ABS, 1}, {"floor", PN_EXPR_FLOOR, 1}, {"ceil", PN_EXPR_CEIL, 1},
    {"exp", PN_EXPR_EXP, 1}, {"log", PN_EXPR_LOG, 1},     {"sqrt", PN_EXPR_SQRT, 1},
};

typedef struct {
  const char *text, *at;
  guint nesting;
  gboolean comma_separates; /* directly among several arguments */
  gboolean embedded, comma_is_decimal;
  GArray *commas;
  GError **error;
} Parser;

static PnExpr *parse_level(Parser *parser, int least_level);

const char *pn_expr_kind_to_string(PnExprKind kind) {
  for (guint i = 0; i < G_N_ELEMENTS(operators); i++)
    if (operators[i].kind == kind)
      return operators[i].symbol;
  for (guint i = 0; i < G_N_ELEMENTS(functions); i++)
    if (functions[i].kind == kind)
      return functions[i].name;
  return kind == PN_EXPR_NOT ? "!" : "-";
}

static PnExpr *refuse(Parser *parser, const char *message) {
  pn_fail(parser->error, PN_ERROR_INPUT, "%s", message);
  return NULL;
}

static gboolean take(Parser *parser, const char *symbol) {
  const char *at = pn_skip_spaces(parser->at);
  if (!g_str_has_prefix(at, symbol))
    return FALSE;
  parser->at = at + strlen(symbol);
  return TRUE;
}

static PnExpr *new_node(PnExprKind kind) {
  PnExpr *expr = g_new0(PnExpr, 1);
  expr->kind = kind;
  if (kind == PN_EXPR_NUMBER)
    mpq_init(expr->number);
  return expr;
}

static PnExpr *new_named(const Parser *parser, PnExprKind kind, char *name, const char *start) {
  PnExpr *expr = new_node(kind);
  expr->name = name;
  expr->start = start - parser->text;
  expr->end = parser->at - parser->text;
  return expr;
}

static PnExpr *refuse_depth(Parser *parser) {
  pn_fail(parser->error, PN_ERROR_INPUT, _("The expression is nested more than %d deep."), PN_MAX_EXPR_DEPTH);
  return NULL;
}

/* Takes both, and returns the parent; NULL if there is no child or the tree grows too deep. */
static PnExpr *adopt(Parser *parser, PnExpr *parent, PnExpr *child) {
  if (child == NULL) {
    pn_expr_free(parent);
    return NULL;
  }
  if (parent->children == NULL)
    parent->children = g_ptr_array_new_with_free_func((GDestroyNotify)pn_expr_free);
  g_ptr_array_add(parent->children, child);
  parent->depth = MAX(parent->depth, child->depth + 1);
  if (parent->depth <= PN_MAX_EXPR_DEPTH)
    return parent;
  pn_expr_free(parent);
  return refuse_depth(parser);
}

/* As far as a number could reach. It looks no further, so that "1+1+1…" is read in linear time. */
static char *dup_number(const char *start) {
  const char *end = start + strspn(start, G_CSET_DIGITS);
  if (*end == '.' || *end == ',')
    end += 1 + strspn(end + 1, G_CSET_DIGITS);
  if (g_ascii_tolower(*end) == 'e') {
    end += end[1] == '-' || end[1] == '+' ? 2 : 1;
    end += strspn(end, G_CSET_DIGITS);
  }
  return g_strndup(start, end - start);
}

static PnExpr *parse_number(Parser *parser) {
  const char *start = parser->at;
  gsize whole = strspn(start, "0123456789");
  g_autofree char *number = dup_number(start);
  if (start[whole] == ',' && g_ascii_isdigit(start[whole + 1]) && !parser->embedded &&
      !parser->comma_separates) {
    if (!parser->comma_is_decimal && whole <= 3 && *start != '0' &&
        strspn(start + whole + 1, "0123456789") == 3)
      return refuse(parser, _("This comma could mark decimals or thousands. Write decimals with a full stop, "
                              "and thousands without a comma."));
    number[whole] = '.';
    gsize offset = start + whole - parser->text;
    if (parser->commas != NULL)
      g_array_append_val(parser->commas, offset);
  }
  g_autoptr(PnExpr) expr = new_node(PN_EXPR_NUMBER);
  gsize length = pn_rational_scan(number, expr->number);
  if (length == 0 || length > 4000)
    return refuse(parser, _("This number has too many digits."));
  parser->at += length;
  if (!parser->embedded && *parser->at == '.' && length == whole && !g_ascii_isdigit(parser->at[1]))
    parser->at++;
  return g_steal_pointer(&expr);
}

static const Function *find_function(const char *name) {
  for (guint i = 0; i < G_N_ELEMENTS(functions); i++)
    if (strcmp(functions[i].name, name) == 0)
      return &functions[i];
  return NULL;
}

static gboolean check_arguments(Parser *parser, const Function *function, guint given) {
  guint wanted = function->n_arguments;
  if (wanted == 0 && given < 2)
    return pn_fail(parser->error, PN_ERROR_INPUT, _("%s() takes two or more arguments."), function->name);
  if (wanted != 0 && given != wanted)
    return pn_fail(parser->error, PN_ERROR_INPUT,
                   g_dngettext(NULL, "%s() takes %u argument.", "%s() takes %u arguments.", wanted),
                   function->name, wanted);
  return TRUE;
}

/* Takes `call`, whose opening bracket has been read. */
static PnExpr *parse_arguments(Parser *parser, PnExpr *call) {
  static const char *const single[] = {"P", "E", "time_until", "reached", NULL};
  const Function *function = find_function(call->name);
  gboolean outer = parser->comma_separates;
  parser->comma_separates =
      function != NULL ? function->n_arguments != 1 : !g_strv_contains(single, call->name);
  call->kind = function != NULL ? function->kind : PN_EXPR_CALL;
  do
    call = adopt(parser, call, parse_level(parser, LEVEL_OR));
  while (call != NULL && take(parser, ","));
  parser->comma_separates = outer;

  g_autoptr(PnExpr) expr = call;
  if (expr == NULL)
    return NULL;
  if (!take(parser, ")"))
    return refuse(parser, _("A closing bracket is missing."));
  if (function != NULL && !check_arguments(parser, function, expr->children->len))
    return NULL;
  return g_steal_pointer(&expr);
}

static PnExpr *parse_name(Parser *parser) {
  gboolean tokens = take(parser, "#"), conjugate = !tokens && take(parser, "^");
  const char *start = parser->at = pn_skip_spaces(parser->at);
  g_autofree char *name = pn_name_scan(&parser->at);
  if (name == NULL && *start == '"')
    return refuse(parser, _("A quoted name is empty, or lacks its closing quote."));
  if (name == NULL)
    return refuse(parser, tokens ? _("A place’s name must follow #.") : _("A number or a name is missing."));
  if (tokens)
    return new_named(parser, PN_EXPR_TOKENS, g_steal_pointer(&name), start);
  if (conjugate)
    return new_named(parser, PN_EXPR_NAME, g_strconcat("^", name, NULL), start);
  if (*start != '"' && (strcmp(name, "true") == 0 || strcmp(name, "false") == 0)) {
    PnExpr *truth = new_node(PN_EXPR_NUMBER);
    mpq_set_ui(truth->number, *name == 't', 1);
    return truth;
  }
  PnExpr *expr = new_named(parser, PN_EXPR_NAME, g_steal_pointer(&name), start);
  return *start != '"' && take(parser, "(") ? parse_arguments(parser, expr) : expr;
}

static PnExpr *parse_brackets(Parser *parser) {
  gboolean outer = parser->comma_separates;
  parser->comma_separates = FALSE;
  g_autoptr(PnExpr) expr = parse_level(parser, LEVEL_OR);
  parser->comma_separates = outer;
  if (expr != NULL && !take(parser, ")"))
    return refuse(parser, _("A closing bracket is missing."));
  return g_steal_pointer(&expr);
}

static PnExpr *parse_operand(Parser *parser) {
  const char *start = parser->at = pn_skip_spaces(parser->at);
  if (take(parser, "-") || take(parser, "−"))
    return adopt(parser, new_node(PN_EXPR_NEGATE), parse_level(parser, LEVEL_POWER));
  if (take(parser, "!") || take(parser, "¬"))
    return adopt(parser, new_node(PN_EXPR_NOT), parse_level(parser, LEVEL_POWER));
  if (take(parser, "+"))
    return parse_level(parser, LEVEL_POWER);
  if (take(parser, "("))
    return parse_brackets(parser);
  if (g_ascii_isdigit(start[*start == '.']))
    return parse_number(parser);
  if (*start != '{')
    return parse_name(parser);
  char *step = pn_step_scan(&parser->at);
  if (step == NULL)
    return refuse(parser, _("A step is a list of labels, such as {a, b}."));
  return new_named(parser, PN_EXPR_STEP, step, start);
}

static const Operator *take_operator(Parser *parser, int least_level) {
  const char *at = pn_skip_spaces(parser->at);
  if (parser->embedded && g_str_has_prefix(at, "//"))
    return NULL;
  for (guint i = 0; i < G_N_ELEMENTS(operators); i++)
    if (g_str_has_prefix(at, operators[i].symbol))
      return operators[i].level >= least_level && take(parser, operators[i].symbol) ? &operators[i] : NULL;
  return NULL;
}

static gboolean is_associative(PnExprKind kind) {
  return kind == PN_EXPR_ADD || kind == PN_EXPR_MULTIPLY || kind == PN_EXPR_AND || kind == PN_EXPR_OR;
}

static PnExpr *parse_level(Parser *parser, int least_level) {
  if (parser->nesting >= PN_MAX_EXPR_DEPTH)
    return refuse_depth(parser);
  parser->nesting++;
  PnExpr *left = parse_operand(parser);
  const Operator *previous = NULL;
  for (const Operator *next; left != NULL && (next = take_operator(parser, least_level)) != NULL;
       previous = next) {
    if (previous != NULL && previous->level == LEVEL_COMPARE && next->level == LEVEL_COMPARE) {
      pn_expr_free(left);
      return refuse(parser, _("Comparisons do not chain. Join them with &&."));
    }
    if (left->kind != next->kind || !is_associative(next->kind))
      left = adopt(parser, new_node(next->kind), left);
    if (left != NULL)
      left = adopt(parser, left, parse_level(parser, MIN(next->level + 1, LEVEL_POWER)));
  }
  parser->nesting--;
  return left;
}

PnExpr *pn_expr_scan(const char **cursor, GError **error) {
  Parser parser = {.text = *cursor, .at = *cursor, .embedded = TRUE, .error = error};
  PnExpr *expr = parse_level(&parser, LEVEL_OR);
  *cursor = parser.at;
  return expr;
}

static const char *explain_leftover(const char *leftover) {
  switch (*leftover) {
  case '=':
    return _("Compare with ==.");
  case ',':
    return _("This comma is out of place. Write decimals with a full stop.");
  case ')':
    return _("This bracket closes nothing.");
  case '&':
  case '|':
    return _("Join conditions with && or ||.");
  default:
    return _("An operator is missing.");
  }
}

PnExpr *pn_expr_parse_commas(const char *text, gboolean comma_is_decimal, GArray *commas, GError **error) {
  if (!g_utf8_validate(text, -1, NULL)) {
    pn_fail(error, PN_ERROR_INPUT, _("The text is not UTF-8."));
    return NULL;
  }
  g_autoptr(GError) fault = NULL;
  Parser parser = {
      .text = text, .at = text, .comma_is_decimal = comma_is_decimal, .commas = commas, .error = &fault};
  g_autoptr(PnExpr) expr = parse_level(&parser, LEVEL_OR);
  parser.at = pn_skip_spaces(parser.at);
  if (expr != NULL && *parser.at == '\0')
    return g_steal_pointer(&expr);

  const char *reason = fault != NULL ? fault->message : explain_leftover(parser.at);
  pn_fail(error, PN_ERROR_INPUT, _("Column %ld: %s"), g_utf8_pointer_to_offset(text, parser.at) + 1, reason);
  return NULL;
}

PnExpr *pn_expr_parse(const char *text, GError **error) {
  return pn_expr_parse_commas(text, FALSE, NULL, error);
}
