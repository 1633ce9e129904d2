/* Precedence climbing, from loosest to tightest: || && comparisons + - * / signs ^. A power binds to the
 * right, and tighter than a sign on its left. */
#include "expression/pn-expr.h"

#include "base/pn-error.h"
#include "expression/pn-label.h"
#include "expression/pn-name.h"
#include "expression/pn-term-table.h"

#include <glib/gi18n.h>
#include <string.h>

/* Definitions are shared, not copied, but all that walks the tree visits them at each use. */
#define MOST_EXPANDED_NODES 100000

struct PnExpr {
  PnExprKind kind;
  grefcount references;
  guint depth, size;
  mpq_t number;        /* of a NUMBER */
  char *name;          /* or NULL */
  gsize start, end;    /* where the name or step stands in the text, in bytes */
  gboolean counts;     /* it reads tokens, `dead` or enabled(), here or below */
  gboolean has_comma;  /* a decimal one, here or among the operands */
  GPtrArray *children; /* or NULL */
};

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

/* A symbol stands before those it begins with, and a kind's usual one before its others. */
static const Operator operators[] = {
    {"||", PN_EXPR_OR, LEVEL_OR},           {"&&", PN_EXPR_AND, LEVEL_AND},
    {"==", PN_EXPR_EQUAL, LEVEL_COMPARE},   {"!=", PN_EXPR_UNEQUAL, LEVEL_COMPARE},
    {"<>", PN_EXPR_UNEQUAL, LEVEL_COMPARE}, {"=", PN_EXPR_EQUAL, LEVEL_COMPARE},
    {"<=", PN_EXPR_AT_MOST, LEVEL_COMPARE}, {">=", PN_EXPR_AT_LEAST, LEVEL_COMPARE},
    {"<", PN_EXPR_LESS, LEVEL_COMPARE},     {">", PN_EXPR_GREATER, LEVEL_COMPARE},
    {"+", PN_EXPR_ADD, LEVEL_SUM},          {"-", PN_EXPR_SUBTRACT, LEVEL_SUM},
    {"*", PN_EXPR_MULTIPLY, LEVEL_PRODUCT}, {"/", PN_EXPR_DIVIDE, LEVEL_PRODUCT},
    {"^", PN_EXPR_POWER, LEVEL_POWER},      {"∨", PN_EXPR_OR, LEVEL_OR},
    {"∧", PN_EXPR_AND, LEVEL_AND},          {"≠", PN_EXPR_UNEQUAL, LEVEL_COMPARE},
    {"≤", PN_EXPR_AT_MOST, LEVEL_COMPARE},  {"≥", PN_EXPR_AT_LEAST, LEVEL_COMPARE},
    {"−", PN_EXPR_SUBTRACT, LEVEL_SUM},     {"×", PN_EXPR_MULTIPLY, LEVEL_PRODUCT},
    {"·", PN_EXPR_MULTIPLY, LEVEL_PRODUCT}, {"or", PN_EXPR_OR, LEVEL_OR},
    {"and", PN_EXPR_AND, LEVEL_AND},
};

/* What other tools write, and ours for it. */
static const char *const foreign_symbols[][2] = {{"**", "^"},  {"=<", "<="},  {"/=", "!="},
                                                 {"~=", "!="}, {"===", "=="}, {"!==", "!="}};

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

/* The calls that are not built in: what a marking is asked, and the terms. */
#define CALL(name, arguments) {#name, arguments},
static const char *const calls[][2] = {CALL(level, "q") CALL(enabled, "x") PN_TERMS(CALL)};

typedef struct {
  const char *text, *at;
  guint nesting;
  gboolean comma_separates; /* directly among several arguments */
  gboolean in_term;
  gboolean embedded, comma_is_decimal;
  char *normal; /* a copy of the text in which to mend decimal commas, or NULL */
  PnDefineFunc define;
  gpointer data;
  gsize n_expanded;
  GError **error;
} Parser;

static PnExpr *parse_level(Parser *parser, int least_level);

void pn_expr_free(PnExpr *expr) {
  if (expr == NULL || !g_ref_count_dec(&expr->references))
    return;
  if (expr->kind == PN_EXPR_NUMBER)
    mpq_clear(expr->number);
  g_clear_pointer(&expr->children, g_ptr_array_unref);
  g_free(expr->name);
  g_free(expr);
}

PnExprKind pn_expr_get_kind(const PnExpr *expr) {
  return expr->kind;
}

mpq_srcptr pn_expr_get_number(const PnExpr *expr) {
  return expr->number;
}

const char *pn_expr_get_name(const PnExpr *expr) {
  return expr->name;
}

guint pn_expr_get_n_children(const PnExpr *expr) {
  return expr->children != NULL ? expr->children->len : 0;
}

const PnExpr *pn_expr_get_child(const PnExpr *expr, guint index) {
  return g_ptr_array_index(expr->children, index);
}

guint pn_expr_get_size(const PnExpr *expr) {
  return expr->size;
}

void pn_expr_get_span(const PnExpr *expr, gsize *start, gsize *end) {
  *start = expr->start;
  *end = expr->end;
}

static const char *find_arguments(const char *call) {
  for (guint i = 0; i < G_N_ELEMENTS(calls); i++)
    if (strcmp(calls[i][0], call) == 0)
      return calls[i][1];
  return "";
}

char pn_expr_get_argument(const PnExpr *expr, guint index) {
  const char *letter = expr->kind == PN_EXPR_CALL ? find_arguments(expr->name) : "";
  for (; index > 0 && *letter != '\0' && g_ascii_tolower(*letter) != 's'; index--)
    letter++;
  return g_ascii_tolower(*letter);
}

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
  return pn_fail_null(parser->error, PN_ERROR_INPUT, "%s", message);
}

/* A word is taken whole, and in any case. */
static gboolean take(Parser *parser, const char *symbol) {
  const char *at = pn_skip_spaces(parser->at), *end = at;
  if (g_ascii_strncasecmp(at, symbol, strlen(symbol)) != 0)
    return FALSE;
  g_autofree char *word = g_ascii_isalpha(*symbol) ? pn_name_scan(&end) : NULL;
  if (word != NULL && strlen(word) != strlen(symbol))
    return FALSE;
  parser->at = at + strlen(symbol);
  return TRUE;
}

static PnExpr *new_node(PnExprKind kind) {
  PnExpr *expr = g_new0(PnExpr, 1);
  *expr = (PnExpr){.kind = kind, .size = 1};
  g_ref_count_init(&expr->references);
  if (kind == PN_EXPR_NUMBER)
    mpq_init(expr->number);
  return expr;
}

static PnExpr *new_named(const Parser *parser, PnExprKind kind, char *name, const char *start) {
  PnExpr *expr = new_node(kind);
  expr->name = name;
  expr->counts = kind == PN_EXPR_TOKENS || g_str_equal(name, "dead") || g_str_equal(name, "enabled");
  expr->start = start - parser->text;
  expr->end = parser->at - parser->text;
  return expr;
}

static PnExpr *refuse_depth(Parser *parser) {
  return pn_fail_null(parser->error, PN_ERROR_INPUT, _("The expression is nested more than %d deep."),
                      PN_MAX_EXPR_DEPTH);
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
  parent->counts |= child->counts && parent->kind != PN_EXPR_CALL;
  parent->size += child->size;
  parent->has_comma |= child->has_comma && !pn_expr_kind_is_comparison(child->kind);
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
    if (parser->normal != NULL)
      parser->normal[start + whole - parser->text] = '.';
  }
  g_autoptr(PnExpr) expr = new_node(PN_EXPR_NUMBER);
  expr->has_comma = number[whole] == '.' && start[whole] == ',';
  gsize length = pn_rational_scan(number, expr->number);
  if (length == 0 || length > 4000)
    return refuse(parser, _("This number has too many digits."));
  parser->at += length;
  if (!parser->embedded && *parser->at == '.' && length == whole && !g_ascii_isdigit(parser->at[1]))
    parser->at++;
  return g_steal_pointer(&expr);
}

static const char *explain_leftover(const char *leftover, const char *otherwise) {
  switch (*pn_skip_spaces(leftover)) {
  case ',':
    return _("This comma is out of place. Write decimals with a full stop.");
  case ')':
    return _("This bracket closes nothing.");
  case '&':
  case '|':
    return _("Join conditions with && or ||.");
  case '?':
    return _("Write a choice as if(condition, a, b).");
  case '{':
  case '[':
    return _("Put arguments in round brackets, as in max(a, b) or throughput(t).");
  default:
    return otherwise;
  }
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
static PnExpr *parse_arguments(Parser *parser, PnExpr *call, const char *closing) {
  static const char *const single[] = {"c", "e", NULL};
  const Function *function = find_function(call->name);
  gboolean outer = parser->comma_separates, in_term = parser->in_term;
  parser->in_term |= function == NULL;
  parser->comma_separates =
      function != NULL ? function->n_arguments != 1 : !g_strv_contains(single, find_arguments(call->name));
  call->kind = function != NULL ? function->kind : PN_EXPR_CALL;
  do
    call = adopt(parser, call, parse_level(parser, LEVEL_OR));
  while (call != NULL && take(parser, ","));
  parser->comma_separates = outer;
  parser->in_term = in_term;

  g_autoptr(PnExpr) expr = call;
  if (expr == NULL)
    return NULL;
  if (!take(parser, closing))
    return refuse(parser, explain_leftover(parser->at, _("A closing bracket is missing.")));
  if (function != NULL && !check_arguments(parser, function, expr->children->len))
    return NULL;
  return g_steal_pointer(&expr);
}

/* Takes the name, and returns it or the tree that it stands for. */
static PnExpr *expand(Parser *parser, PnExpr *name) {
  PnExpr *definition = NULL;
  if (parser->define == NULL || parser->in_term)
    return name;
  gboolean known = parser->define(name->name, &definition, parser->data, parser->error);
  if (known && definition == NULL)
    return name;
  pn_expr_free(name);
  if (known && (parser->n_expanded += definition->size) > MOST_EXPANDED_NODES)
    known = pn_fail(parser->error, PN_ERROR_INPUT,
                    _("With the measures that it uses, the expression has more than the limit of %d parts."),
                    MOST_EXPANDED_NODES);
  if (!known)
    return NULL;
  g_ref_count_inc(&definition->references);
  return definition;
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
  if (*start != '"' && take(parser, "("))
    return parse_arguments(parser, expr, ")");
  /* GreatSPN and TimeNET write E{#p}, and textbooks E[#p]. */
  if ((*start == 'P' || *start == 'E') && expr->name[1] == '\0' && (take(parser, "{") || take(parser, "[")))
    return parse_arguments(parser, expr, parser->at[-1] == '{' ? "}" : "]");
  return expand(parser, expr);
}

static PnExpr *parse_brackets(Parser *parser) {
  gboolean outer = parser->comma_separates;
  parser->comma_separates = FALSE;
  g_autoptr(PnExpr) expr = parse_level(parser, LEVEL_OR);
  parser->comma_separates = outer;
  if (expr != NULL && !take(parser, ")"))
    return refuse(parser, explain_leftover(parser->at, _("A closing bracket is missing.")));
  return g_steal_pointer(&expr);
}

/* Only before an operand, so that it can still be a name. */
static gboolean take_not(Parser *parser) {
  const char *start = parser->at;
  if (g_ascii_tolower(*start) == 'n' && take(parser, "not")) {
    const char *next = pn_skip_spaces(parser->at);
    if ((*next != '\0' && strchr("(#\"", *next) != NULL) || g_unichar_isalnum(g_utf8_get_char(next)))
      return TRUE;
  }
  parser->at = start;
  return FALSE;
}

static PnExpr *parse_operand(Parser *parser) {
  const char *start = parser->at = pn_skip_spaces(parser->at);
  if (take(parser, "-") || take(parser, "−"))
    return adopt(parser, new_node(PN_EXPR_NEGATE), parse_level(parser, LEVEL_POWER));
  if (take(parser, "!") || take(parser, "¬"))
    return adopt(parser, new_node(PN_EXPR_NOT), parse_level(parser, LEVEL_POWER));
  if (take_not(parser))
    return adopt(parser, new_node(PN_EXPR_NOT), parse_level(parser, LEVEL_COMPARE));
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
  const char *before = parser->at, *at = pn_skip_spaces(before);
  if (parser->embedded && g_str_has_prefix(at, "//"))
    return NULL;
  char first = g_ascii_tolower(*at);
  for (guint i = 0; i < G_N_ELEMENTS(operators); i++)
    if (first == *operators[i].symbol && take(parser, operators[i].symbol)) {
      if (operators[i].level >= least_level)
        return &operators[i];
      parser->at = before;
      break;
    }
  return NULL;
}

static gboolean check_spelling(Parser *parser) {
  const char *at = pn_skip_spaces(parser->at);
  if (g_str_has_prefix(at, "=>"))
    return pn_fail(parser->error, PN_ERROR_INPUT, _("Write >= to compare, and !a || b for “a implies b”."));
  for (guint i = 0; i < G_N_ELEMENTS(foreign_symbols); i++)
    if (*at == *foreign_symbols[i][0] && g_str_has_prefix(at, foreign_symbols[i][0]))
      return pn_fail(parser->error, PN_ERROR_INPUT, _("Write %s for %s."), foreign_symbols[i][1],
                     foreign_symbols[i][0]);
  return TRUE;
}

/* A parameter that is added to tokens is taken to count them too. */
static gboolean is_count(const PnExpr *expr, gboolean is_summand) {
  PnExprKind kind = expr->kind;
  if (kind == PN_EXPR_NUMBER)
    return !expr->has_comma && mpz_cmp_ui(mpq_denref(expr->number), 1) == 0;
  if (kind == PN_EXPR_NAME || kind == PN_EXPR_CALL)
    return expr->counts || (kind == PN_EXPR_NAME && is_summand);
  if (kind == PN_EXPR_FLOOR || kind == PN_EXPR_CEIL || pn_expr_kind_is_condition(kind))
    return TRUE;
  gboolean whole =
      kind != PN_EXPR_DIVIDE && kind != PN_EXPR_EXP && kind != PN_EXPR_LOG && kind != PN_EXPR_SQRT;
  for (guint i = kind == PN_EXPR_IF; whole && i < pn_expr_get_n_children(expr); i++)
    whole = is_count(pn_expr_get_child(expr, i), kind == PN_EXPR_ADD || kind == PN_EXPR_SUBTRACT);
  return whole;
}

/* In reached(#c==1,5) the comma was meant to begin an argument. */
static gboolean check_commas(Parser *parser, const PnExpr *comparison) {
  for (guint side = 0; side < 2; side++) {
    const PnExpr *other = pn_expr_get_child(comparison, !side);
    if (pn_expr_get_child(comparison, side)->has_comma && other->counts && is_count(other, FALSE))
      return pn_fail(parser->error, PN_ERROR_INPUT,
                     _("A whole number is compared here, so the comma cannot mark decimals, and no further "
                       "argument can follow. Write decimals with a full stop."));
  }
  return TRUE;
}

static gboolean is_associative(PnExprKind kind) {
  return kind == PN_EXPR_ADD || kind == PN_EXPR_MULTIPLY || kind == PN_EXPR_AND || kind == PN_EXPR_OR;
}

static PnExpr *parse_level(Parser *parser, int least_level) {
  if (parser->nesting >= PN_MAX_EXPR_DEPTH)
    return refuse_depth(parser);
  parser->nesting++;
  g_autoptr(PnExpr) left = parse_operand(parser);
  for (const Operator *previous = NULL, *next; left != NULL; previous = next) {
    if (!check_spelling(parser))
      return NULL;
    if ((next = take_operator(parser, least_level)) == NULL)
      break;
    if (previous != NULL && previous->level == LEVEL_COMPARE && next->level == LEVEL_COMPARE)
      return refuse(parser, _("Comparisons do not chain. Join them with &&."));
    if (left->kind != next->kind || !is_associative(next->kind) || !g_ref_count_compare(&left->references, 1))
      left = adopt(parser, new_node(next->kind), left);
    if (left != NULL)
      left = adopt(parser, left, parse_level(parser, MIN(next->level + 1, LEVEL_POWER)));
    if (left != NULL && next->level == LEVEL_COMPARE && !check_commas(parser, left))
      return NULL;
  }
  parser->nesting--;
  return g_steal_pointer(&left);
}

PnExpr *pn_expr_scan(const char **cursor, GError **error) {
  Parser parser = {.text = *cursor, .at = *cursor, .embedded = TRUE, .error = error};
  PnExpr *expr = parse_level(&parser, LEVEL_OR);
  *cursor = parser.at;
  return expr;
}

static PnExpr *parse_all(Parser parser, GError **error) {
  if (!g_utf8_validate(parser.text, -1, NULL))
    return pn_fail_null(error, PN_ERROR_INPUT, _("The text is not UTF-8."));
  g_autoptr(GError) fault = NULL;
  parser.at = parser.text;
  parser.error = &fault;
  g_autoptr(PnExpr) expr = parse_level(&parser, LEVEL_OR);
  parser.at = pn_skip_spaces(parser.at);
  if (expr != NULL && *parser.at == '\0')
    return g_steal_pointer(&expr);
  return pn_fail_null(
      error, PN_ERROR_INPUT, _("Column %ld: %s"), g_utf8_pointer_to_offset(parser.text, parser.at) + 1,
      fault != NULL ? fault->message : explain_leftover(parser.at, _("An operator is missing.")));
}

PnExpr *pn_expr_parse(const char *text, GError **error) {
  return parse_all((Parser){.text = text}, error);
}

PnExpr *pn_expr_parse_defined(const char *text, PnDefineFunc define, gpointer data, GError **error) {
  return parse_all((Parser){.text = text, .define = define, .data = data}, error);
}

char *pn_expr_normalise_commas(const char *text, gboolean comma_is_decimal) {
  char *normal = g_strdup(text);
  g_autoptr(PnExpr) expr =
      parse_all((Parser){.text = text, .comma_is_decimal = comma_is_decimal, .normal = normal}, NULL);
  return expr != NULL ? normal : memcpy(normal, text, strlen(text) + 1);
}
