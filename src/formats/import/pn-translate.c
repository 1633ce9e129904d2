#include "formats/import/pn-translate.h"

#include "base/pn-error.h"
#include "expression/pn-expr.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <string.h>

/* Some rules write an operand twice, so a nested text could double at each level. */
#define MOST_BYTES (1 << 20)

/* GreatSPN's quotients of integers, and its remainders, round towards 0. */
#define ROUNDED_DOWN "floor($1p / $2g)"
#define ROUNDED_TO_ZERO "if($1p / $2g < 0, ceil($1p / $2g), " ROUNDED_DOWN ")"
#define REMAINDER(quotient) "$1s - $2p * " quotient

enum {
  ALWAYS_BRACKETED = -1,
  IMPLIES,
  OR,
  AND,
  COMPARE,
  SUM,
  PRODUCT,
  SIGN,
  POWER,
  ATOM
};

typedef struct {
  GString *text;
  int level;
  gboolean whole;
  gboolean ends_in_integers; /* to GreatSPN's editor; see PnTraits */
} Term;

/* In a rule, $1 is the first operand, and the letter after it says how tightly the operand must bind. */
typedef struct {
  const char *word, *rule;
  int level;        /* of the result, and for an operator also of the word */
  guint n_operands; /* for a function; 0 for two or more */
} Rule;

/* A symbol stands before those it begins with. */
static const Rule operators[] = {
    {"<->", "(!$1a) == (!$2a)", IMPLIES},
    {"->", "!$1a || $2o", IMPLIES},
    {"||", "$1o || $2o", OR},
    {"or", "$1o || $2o", OR},
    {"o", "$1o || $2o", OR},
    {"&&", "$1n && $2n", AND},
    {"&", "$1n && $2n", AND},
    {"and", "$1n && $2n", AND},
    {"==", "$1s == $2s", COMPARE},
    {"=", "$1s == $2s", COMPARE},
    {"!=", "$1s != $2s", COMPARE},
    {"<>", "$1s != $2s", COMPARE},
    {"/=", "$1s != $2s", COMPARE},
    {"<=", "$1s <= $2s", COMPARE},
    {">=", "$1s >= $2s", COMPARE},
    {"<", "$1s < $2s", COMPARE},
    {">", "$1s > $2s", COMPARE},
    {"+", "$1s + $2p", SUM},
    {"-", "$1s - $2p", SUM},
    {"*", "$1p * $2g", PRODUCT},
    {"/", "$1p / $2g", PRODUCT},
    {"^", "$1a ^ $2a", POWER},
};

static const Rule functions[] = {
    {"min", "min($1i, $2i)", ATOM, 0},      {"max", "max($1i, $2i)", ATOM, 0},
    {"if", "if($1i, $2i, $3i)", ATOM, 3},   {"abs", "abs($1i)", ATOM, 1},
    {"pow", "$1a ^ $2a", POWER, 2},         {"mod", REMAINDER(ROUNDED_DOWN), SUM, 2},
    {"ceil", "ceil($1i)", ATOM, 1},         {"floor", "floor($1i)", ATOM, 1},
    {"round", "floor($1s + 1/2)", ATOM, 1}, {"fract", "$1p / $2g", PRODUCT, 2},
    {"exp", "exp($1i)", ATOM, 1},           {"log", "log($1i)", ATOM, 1},
    {"sqrt", "sqrt($1i)", ATOM, 1},
};

/* The letters of the levels, in their order. */
static const char level_letters[] = "ioncspgwa";

typedef struct {
  const char *at;
  const PnVocabulary *vocabulary;
  gboolean whole, in_arguments;
  PnTraits *traits;
  guint depth;
  GError **error;
} Parser;

static Term *parse(Parser *parser, int least_level);

static void term_free(Term *term) {
  if (term != NULL && term->text != NULL)
    g_string_free(term->text, TRUE);
  g_free(term);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Term, term_free)

static Term *term_new(const char *prefix, const char *text, gboolean whole) {
  return g_memdup2(&(Term){g_string_append(g_string_new(prefix), text), ATOM, whole}, sizeof(Term));
}

static Term *refuse(const Parser *parser) {
  return pn_fail_null(parser->error, PN_ERROR_INPUT, "%s", _("This is not a valid expression."));
}

static gboolean is_word_character(char c) {
  return g_ascii_isalnum(c) || c == '_' || (guchar)c >= 0x80;
}

static gboolean take(Parser *parser, const char *word) {
  const char *at = pn_skip_spaces(parser->at);
  gsize length = strlen(word);
  if (strncmp(at, word, length) != 0 || (g_ascii_isalpha(*word) && is_word_character(at[length])))
    return FALSE;
  parser->at = at + length;
  return TRUE;
}

/* A rule that begins with its first operand grows that one's text, which keeps long sums linear. */
static Term *apply(const Parser *parser, const char *rule, int level, Term *const *operands,
                   guint n_operands) {
  g_autoptr(Term) result = term_new("", "", TRUE);
  result->level = level;
  for (guint i = 0; i < n_operands; i++)
    result->whole &= operands[i]->whole;
  for (const char *at = rule; *at != '\0'; at++) {
    if (*at != '$') {
      g_string_append_c(result->text, *at);
      continue;
    }
    Term *operand = operands[at[1] - '1'];
    if (operand->level < strchr(level_letters, at[2]) - level_letters) {
      g_string_append_printf(result->text, "(%s)", operand->text->str);
    } else if (at == rule && strstr(at + 1, "$1") == NULL) {
      g_string_free(result->text, TRUE);
      result->text = g_steal_pointer(&operand->text);
    } else {
      g_string_append(result->text, operand->text->str);
    }
    at += 2;
  }
  if (result->text->len <= MOST_BYTES)
    return g_steal_pointer(&result);
  return pn_fail_null(parser->error, PN_ERROR_INPUT, _("The expression is too long."));
}

/* Where it cannot be, the shorter rule will do. */
static gboolean may_be_negative(const Parser *parser, Term *const pair[2]) {
  return parser->vocabulary->has_signed_integers || strchr(pair[0]->text->str, '-') != NULL ||
         strchr(pair[1]->text->str, '-') != NULL;
}

static Term *parse_number(Parser *parser) {
  const char *start = parser->at, *at = start + strspn(start, G_CSET_DIGITS), *whole_end = at;
  if (*at == '.' || (*at == ',' && g_ascii_isdigit(at[1]) && !parser->in_arguments))
    at += 1 + strspn(at + 1, G_CSET_DIGITS);
  if (g_ascii_tolower(*at) == 'e' && g_ascii_isdigit(at[1 + (at[1] == '-' || at[1] == '+')]))
    at += 2 + strspn(at + 2, G_CSET_DIGITS);
  parser->at = at;
  /* Here, since the brackets that keep a decimal comma apart from those between arguments may go. */
  g_autofree char *typed = g_strndup(start, at - start);
  g_autofree char *digits =
      *whole_end == ',' ? pn_expr_normalise_commas(typed, FALSE) : g_steal_pointer(&typed);
  /* Programs write a tenth as 1.000000e-01. */
  g_auto(PnRational) value = pn_rational_zero();
  gboolean padded =
      at > whole_end && strstr(digits, "000") != NULL && pn_rational_scan(digits, &value) == strlen(digits);
  g_autofree char *brief = padded ? pn_rational_to_text(&value) : NULL;
  gboolean better = brief != NULL && strlen(brief) < strlen(digits) && strchr(brief, '/') == NULL;
  Term *number = term_new("", better ? brief : digits, at == whole_end);
  /* "1,000" is left for the net's check to refuse. */
  if (strchr(digits, ',') != NULL)
    number->level = ALWAYS_BRACKETED;
  return number;
}

/* PIPE writes #(P0), #(P0, Default) and cap(P0); GreatSPN writes #P0. */
static const PnElement *parse_place(Parser *parser) {
  g_autofree char *name = NULL;
  if (take(parser, "(")) {
    name = g_strstrip(g_strndup(parser->at, strcspn(parser->at, ",)")));
    parser->at += strcspn(parser->at, ")");
    if (!take(parser, ")"))
      g_clear_pointer(&name, g_free);
  } else {
    parser->at = pn_skip_spaces(parser->at);
    name = pn_name_scan(&parser->at);
  }
  const PnElement *place =
      name != NULL ? parser->vocabulary->find_place(name, parser->vocabulary->data) : NULL;
  if (name == NULL)
    refuse(parser);
  else if (place == NULL)
    pn_fail(parser->error, PN_ERROR_INPUT, _("There is no place “%s” that holds tokens."), name);
  else if (pn_element_get_kind(place) == PN_KIND_FLUID_PLACE)
    pn_fail(parser->error, PN_ERROR_INPUT, _("It depends on the level of “%s”, which cannot be represented."),
            name);
  else
    return place;
  return NULL;
}

static Term *parse_tokens(Parser *parser) {
  const PnElement *place = parse_place(parser);
  if (place == NULL)
    return NULL;
  parser->traits->reads_marking = TRUE;
  g_autofree char *quoted = pn_name_quote(pn_element_get_name(place));
  return term_new("#", quoted, TRUE);
}

static Term *parse_capacity(Parser *parser) {
  const PnElement *place = parse_place(parser);
  if (place == NULL)
    return NULL;
  const char *capacity = pn_element_get(place, PN_FIELD_CAPACITY);
  Term *term = term_new("", capacity != NULL ? capacity : "0", TRUE);
  term->level = term->text->len == strspn(term->text->str, G_CSET_DIGITS) ? ATOM : OR;
  return term;
}

static Term *parse_enclosed(Parser *parser, gboolean whole, gboolean in_arguments) {
  Parser inner = *parser;
  inner.whole = whole;
  inner.in_arguments = in_arguments;
  Term *term = parse(&inner, IMPLIES);
  parser->at = inner.at;
  return term;
}

static Term *parse_call(Parser *parser, const char *name, const char *closer) {
  const Rule *function = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(functions); i++)
    if (g_ascii_strcasecmp(name, functions[i].word) == 0)
      function = &functions[i];
  if (function == NULL)
    return pn_fail_null(parser->error, PN_ERROR_INPUT, _("The function “%s” cannot be represented."), name);
  gboolean rounds = g_strv_contains((const char *const[]){"ceil", "floor", "round", NULL}, function->word);
  gboolean real = g_strv_contains((const char *const[]){"fract", "exp", "log", "sqrt", NULL}, function->word);
  g_autoptr(GPtrArray) operands = g_ptr_array_new_with_free_func((GDestroyNotify)term_free);
  do {
    gboolean is_condition = operands->len == 0 && g_str_equal(function->word, "if");
    Term *operand = parse_enclosed(parser, is_condition || (parser->whole && !rounds && !real),
                                   function->n_operands != 1);
    if (operand != NULL && function->n_operands == 0 && operands->len == 2) {
      Term *folded = apply(parser, function->rule, ATOM, (Term **)operands->pdata, 2);
      g_ptr_array_set_size(operands, 0);
      g_ptr_array_add(operands, folded);
      if (folded == NULL)
        g_clear_pointer(&operand, term_free);
    }
    if (operand == NULL)
      return NULL;
    g_ptr_array_add(operands, operand);
  } while (operands->len < PN_MAX_EXPR_DEPTH && take(parser, ","));
  if (!take(parser, closer) || operands->len != (function->n_operands > 0 ? function->n_operands : 2))
    return refuse(parser);
  gboolean is_signed_remainder =
      g_str_equal(function->word, "mod") && may_be_negative(parser, (Term **)operands->pdata);
  const Term *first = operands->pdata[0], *last = operands->pdata[operands->len - 1];
  parser->traits->keeps_fraction |=
      g_str_equal(function->word, "pow") && first->whole && last->whole &&
      (strchr(last->text->str, '-') != NULL ||
       (parser->vocabulary->has_signed_integers && !g_ascii_isdigit(*last->text->str)));
  Term *call = apply(parser, is_signed_remainder ? REMAINDER(ROUNDED_TO_ZERO) : function->rule,
                     function->level, (Term **)operands->pdata, operands->len);
  if (call != NULL)
    call->whole = rounds || (call->whole && !real);
  return call;
}

/* when c : a; when d : b; ever e; A .def file has "when [c] : a; ever : e;". */
static Term *parse_cases(Parser *parser) {
  g_autoptr(Term) condition = parse_enclosed(parser, TRUE, FALSE);
  if (condition == NULL || !take(parser, ":"))
    return condition != NULL ? refuse(parser) : NULL;
  g_autoptr(Term) value = parse(parser, IMPLIES);
  if (value == NULL || !take(parser, ";"))
    return value != NULL ? refuse(parser) : NULL;
  g_autoptr(Term) otherwise = parse(parser, IMPLIES);
  return otherwise != NULL
             ? apply(parser, "if($1i, $2i, $3i)", ATOM, (Term *[]){condition, value, otherwise}, 3)
             : NULL;
}

static Term *parse_name(Parser *parser) {
  g_autofree char *name = pn_name_scan(&parser->at);
  if (name == NULL)
    return refuse(parser);
  if (g_str_equal(name, "cap") && *pn_skip_spaces(parser->at) == '(')
    return parse_capacity(parser);
  if (take(parser, "(") || take(parser, "["))
    return parse_call(parser, name, parser->at[-1] == '(' ? ")" : "]");
  if (g_ascii_strcasecmp(name, "true") == 0 || g_ascii_strcasecmp(name, "false") == 0)
    return term_new("", g_ascii_tolower(*name) == 't' ? "true" : "false", TRUE);
  g_autofree char *quoted = pn_name_quote(name);
  g_hash_table_add(parser->vocabulary->used_parameters, g_strdup(name));
  return term_new("", quoted, g_hash_table_contains(parser->vocabulary->whole_parameters, name));
}

static Term *parse_prefixed(Parser *parser, const char *rule, int operand_level) {
  g_autoptr(Term) operand = parse(parser, operand_level);
  return operand != NULL ? apply(parser, rule, SIGN, &operand, 1) : NULL;
}

static Term *parse_operand(Parser *parser) {
  parser->at = pn_skip_spaces(parser->at);
  if (g_ascii_isdigit(parser->at[*parser->at == '.']))
    return parse_number(parser);
  if (take(parser, "#"))
    return parse_tokens(parser);
  if (take(parser, "-"))
    return parse_prefixed(parser, "-$1w", POWER);
  if (take(parser, "+"))
    return parse(parser, POWER);
  /* Their negation covers a whole comparison. */
  if (take(parser, "!") || take(parser, "~") || take(parser, "not"))
    return parse_prefixed(parser, "!$1a", COMPARE);
  if (take(parser, "when"))
    return parse_cases(parser);
  if (take(parser, "ever")) {
    take(parser, ":");
    Term *value = parse(parser, IMPLIES);
    take(parser, ";");
    return value;
  }
  if (!take(parser, "(") && !take(parser, "["))
    return parse_name(parser);
  const char *closer = parser->at[-1] == '(' ? ")" : "]";
  g_autoptr(Term) inner = parse_enclosed(parser, parser->whole, FALSE);
  return inner == NULL || take(parser, closer) ? g_steal_pointer(&inner) : refuse(parser);
}

static const Rule *take_operator(Parser *parser, int least_level) {
  const char *before = parser->at;
  for (guint i = 0; i < G_N_ELEMENTS(operators); i++)
    if (take(parser, operators[i].word)) {
      if (operators[i].level >= least_level)
        return &operators[i];
      break;
    }
  parser->at = before;
  return NULL;
}

static Term *join(const Parser *parser, const Rule *infix, Term *left, Term *right) {
  gboolean divides = g_str_equal(infix->word, "/");
  Term *const pair[] = {left, right};
  if (divides && parser->whole && left->whole && right->whole)
    return apply(parser, may_be_negative(parser, pair) ? ROUNDED_TO_ZERO : ROUNDED_DOWN, ATOM, pair, 2);
  Term *joined = apply(parser, infix->rule, MAX(infix->level, OR), pair, 2);
  if (joined == NULL)
    return NULL;
  gboolean in_integers = left->ends_in_integers && right->whole;
  parser->traits->keeps_fraction |= divides && in_integers;
  joined->ends_in_integers = in_integers || right->ends_in_integers;
  joined->whole = infix->level <= COMPARE || (joined->whole && !divides);
  return joined;
}

static Term *parse(Parser *parser, int least_level) {
  if (parser->depth >= PN_MAX_EXPR_DEPTH)
    return pn_fail_null(parser->error, PN_ERROR_INPUT, _("The expression is nested more than %d deep."),
                        PN_MAX_EXPR_DEPTH);
  parser->depth++;
  const char *start = pn_skip_spaces(parser->at);
  Term *result = parse_operand(parser);
  if (result != NULL && (*start == '#' || parser->at[-1] == ')' || parser->at[-1] == ']'))
    result->ends_in_integers = result->whole;
  for (const Rule *infix; result != NULL && (infix = take_operator(parser, least_level)) != NULL;) {
    g_autoptr(Term) left = result, right = parse(parser, MIN(infix->level + 1, POWER));
    result = right != NULL ? join(parser, infix, left, right) : NULL;
  }
  parser->depth--;
  return result;
}

char *pn_translate(const char *text, const PnVocabulary *vocabulary, gboolean whole, PnTraits *traits,
                   GError **error) {
  Parser parser = {.at = text, .vocabulary = vocabulary, .whole = whole, .traits = traits, .error = error};
  g_autoptr(Term) term = parse(&parser, IMPLIES);
  if (term == NULL)
    return NULL;
  if (*pn_skip_spaces(parser.at) != '\0') {
    refuse(&parser);
    return NULL;
  }
  traits->is_whole = term->whole;
  return g_string_free(g_steal_pointer(&term->text), FALSE);
}
