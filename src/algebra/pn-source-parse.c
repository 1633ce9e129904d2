/* Recursive descent. From loosest to tightest: || [] ; and the postfix operators. */
#include "algebra/pn-source.h"

#include "algebra/pn-token.h"
#include "expression/pn-expr.h"

#include <glib/gi18n.h>
#include <string.h>

/* What a node and its arrays take, roughly. */
#define BYTES_OF_A_NODE 200
/* A tree of an expression is about this much larger than its text. */
#define STEPS_FOR_A_BYTE 40

static const struct {
  PnTokenKind token;
  PnSyntaxKind kind;
} levels[] = {
    {PN_TOKEN_PARALLEL, PN_SYNTAX_PARALLEL},
    {PN_TOKEN_CHOICE, PN_SYNTAX_CHOICE},
    {PN_TOKEN_SEQUENCE, PN_SYNTAX_SEQUENCE},
};

typedef struct {
  PnSource *source;
  const char *text;
  PnToken token; /* the next one */
  guint read;    /* where the one before it ends */
  guint depth;
  GHashTable *actions; /* name to number */
} Parser;

static PnSyntax *read_term(Parser *parser);

static PnToken peek(const Parser *parser) {
  return pn_token_next(parser->text, parser->token.range.end);
}

static void advance(Parser *parser) {
  parser->read = parser->token.range.end;
  parser->token = peek(parser);
}

static gboolean take(Parser *parser, PnTokenKind kind) {
  if (parser->token.kind != kind)
    return FALSE;
  advance(parser);
  return TRUE;
}

/* Fails at the next token; if that is on a later line, at the end of what was read. */
static gboolean refuse(Parser *parser, const char *reason) {
  PnTextRange range = parser->token.range;
  if (parser->token.kind == PN_TOKEN_OTHER && parser->text[range.start] == '"')
    return pn_source_fail(parser->source, range, "%s",
                          _("A quoted name is empty, or lacks its closing quote."));
  if (parser->token.kind == PN_TOKEN_END ||
      parser->read + strcspn(parser->text + parser->read, "\r\n") < range.start)
    range = (PnTextRange){parser->read, parser->read};
  return pn_source_fail(parser->source, range, "%s", reason);
}

static gboolean expect(Parser *parser, PnTokenKind kind, const char *reason) {
  return take(parser, kind) || refuse(parser, reason);
}

/* A node that begins at the next token. */
static PnSyntax *begin_node(Parser *parser, PnSyntaxKind kind) {
  if (!pn_source_spend(parser->source, BYTES_OF_A_NODE, parser->token.range))
    return NULL;
  PnSyntax *process = g_new0(PnSyntax, 1);
  process->kind = kind;
  process->range = parser->token.range;
  g_ptr_array_add(parser->source->processes, process);
  return process;
}

static gboolean is_at_word(const Parser *parser, const char *word) {
  return pn_token_is_word(parser->text, parser->token, word);
}

static gboolean is_at_tau(const Parser *parser) {
  return is_at_word(parser, "tau") || is_at_word(parser, "τ");
}

/* Takes the name. */
static guint32 number_action(Parser *parser, char *name) {
  gpointer known;
  if (g_hash_table_lookup_extended(parser->actions, name, NULL, &known)) {
    g_free(name);
    return GPOINTER_TO_UINT(known);
  }
  GPtrArray *names = parser->source->actions;
  g_hash_table_insert(parser->actions, name, GUINT_TO_POINTER(names->len));
  g_ptr_array_add(names, name);
  return names->len - 1;
}

/* Appends an action, maybe a conjugate, to the node's. */
static gboolean read_action(Parser *parser, PnSyntax *process) {
  gboolean has_conjugates = parser->source->algebra == PN_ALGEBRA_DTSIPBC, conjugate = FALSE;
  while (has_conjugates && take(parser, PN_TOKEN_HAT))
    conjugate = !conjugate;
  if (parser->token.kind != PN_TOKEN_NAME)
    return refuse(parser, _("The name of an action is missing."));
  if (is_at_tau(parser))
    return pn_source_fail(parser->source, parser->token.range, _("A visible action is needed, not tau."));

  char *name = has_conjugates ? pn_token_dup_action(parser->text, parser->token, &conjugate)
                              : pn_token_dup_name(parser->text, parser->token);
  PnAction action = 2 * number_action(parser, name) + conjugate;
  if (process->actions == NULL)
    process->actions = g_array_new(FALSE, FALSE, sizeof action);
  g_array_append_val(process->actions, action);
  advance(parser);
  return pn_source_spend(parser->source, STEPS_FOR_A_BYTE, parser->token.range);
}

/* That part of the text with its comments blanked out, so that offsets stay true. */
static char *dup_without_comments(const char *text, PnTextRange range) {
  char *part = g_strndup(text + range.start, range.end - range.start);
  for (PnToken token = pn_token_scan(part, 0); token.kind != PN_TOKEN_END;
       token = pn_token_scan(part, token.range.end))
    if (token.kind == PN_TOKEN_COMMENT)
      memset(part + token.range.start, ' ', token.range.end - token.range.start);
  return part;
}

/* The tokens of the first `length` bytes, with one space for each gap. */
static char *join_tokens(const char *text, guint length) {
  GString *line = g_string_new(NULL);
  PnToken token = pn_token_scan(text, 0);
  for (guint end = 0; token.kind != PN_TOKEN_END && token.range.start < length;
       token = pn_token_scan(text, end)) {
    if (token.range.start > end && end > 0)
      g_string_append_c(line, ' ');
    end = token.range.end;
    g_string_append_len(line, text + token.range.start, MIN(end, length) - token.range.start);
  }
  return g_string_free(line, FALSE);
}

/* Reads the longest arithmetic expression, and returns it on one line with full stops for decimal commas. */
static char *read_expression(Parser *parser, PnTextRange *range) {
  PnSource *source = parser->source;
  *range = pn_token_span_expression(parser->text, parser->token);
  guint length = range->end - range->start;
  if (length == 0) {
    refuse(parser, _("A value is needed."));
    return NULL;
  }
  if (length > PN_ALGEBRA_MAX_EXPRESSION_BYTES) {
    pn_source_exceed(source, *range, _("The expression is too long: the limit is %u KiB."),
                     PN_ALGEBRA_MAX_EXPRESSION_BYTES >> 10);
    return NULL;
  }
  if (!pn_source_spend(source, (guint64)length * STEPS_FOR_A_BYTE, *range))
    return NULL;

  g_autofree char *typed = dup_without_comments(parser->text, *range);
  g_autofree char *text = pn_expr_normalise_commas(typed, FALSE);
  g_autoptr(GError) fault = NULL;
  const char *at = text;
  g_autoptr(PnExpr) expr = pn_expr_scan(&at, &fault);
  parser->read = range->end = range->start + (at - text);
  parser->token = pn_token_next(parser->text, parser->read);
  if (expr == NULL)
    refuse(parser, fault->message);
  else if (parser->token.kind == PN_TOKEN_COMMA)
    refuse(parser, _("This comma is out of place. Write decimals with a full stop."));
  else
    return join_tokens(text, at - text);
  return NULL;
}

static gboolean is_literal(const PnExpr *expr) {
  for (guint i = 0; i < pn_expr_get_n_children(expr); i++)
    if (!is_literal(pn_expr_get_child(expr, i)))
      return FALSE;
  return pn_expr_get_kind(expr) != PN_EXPR_NAME;
}

static gboolean is_whole_number(const char *text) {
  return text[strspn(text, "0123456789")] == '\0';
}

static gboolean read_amount(Parser *parser, PnSyntax *activity) {
  g_autofree char *text = read_expression(parser, &activity->amount_range);
  if (text == NULL)
    return FALSE;
  activity->amount = g_hash_table_lookup(parser->source->amounts, text);
  if (activity->amount != NULL)
    return TRUE;

  g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
  PnAmount *amount = activity->amount = g_new0(PnAmount, 1);
  amount->text = g_steal_pointer(&text);
  amount->literal = expr != NULL && is_literal(expr);
  amount->simple = pn_token_scan(amount->text, 0).range.end == strlen(amount->text);
  mpq_init(amount->value);
  g_hash_table_insert(parser->source->amounts, amount->text, amount);
  return TRUE;
}

static gboolean read_multiaction(Parser *parser, PnSyntax *activity) {
  if (take(parser, PN_TOKEN_EMPTY_SET))
    return TRUE;
  if (!expect(parser, PN_TOKEN_OPEN_BRACE, _("In dtsiPBC actions stand in braces: ({a}, 1/2).")))
    return FALSE;
  if (take(parser, PN_TOKEN_CLOSE_BRACE))
    return TRUE;
  do {
    if (is_at_tau(parser))
      advance(parser);
    else if (!read_action(parser, activity))
      return FALSE;
  } while (take(parser, PN_TOKEN_COMMA));
  return expect(parser, PN_TOKEN_CLOSE_BRACE, _("A comma or a closing brace is missing."));
}

static gboolean read_label(Parser *parser, PnSyntax *activity) {
  if (parser->source->algebra == PN_ALGEBRA_DTSIPBC)
    return read_multiaction(parser, activity);
  if (parser->token.kind != PN_TOKEN_NAME)
    return refuse(parser, _("In StAFP0 an activity has one plain action: (a, 1/2)."));
  return read_action(parser, activity);
}

/* Unless a value follows, `weight` is a parameter of that name. */
static gboolean is_at_weight(const Parser *parser) {
  PnToken next = peek(parser);
  return is_at_word(parser, "weight") &&
         (next.kind == PN_TOKEN_NAME || next.kind == PN_TOKEN_NUMBER || next.kind == PN_TOKEN_OPEN ||
          pn_token_is_word(parser->text, next, "-"));
}

static gboolean is_at_activity(const Parser *parser) {
  if (parser->token.kind != PN_TOKEN_OPEN)
    return FALSE;
  PnToken next = peek(parser);
  if (next.kind == PN_TOKEN_NAME)
    return pn_token_next(parser->text, next.range.end).kind == PN_TOKEN_COMMA;
  return next.kind == PN_TOKEN_OPEN_BRACE || next.kind == PN_TOKEN_EMPTY_SET || next.kind == PN_TOKEN_HAT;
}

static PnSyntax *read_activity(Parser *parser) {
  gboolean has_immediates = parser->source->algebra == PN_ALGEBRA_DTSIPBC;
  PnSyntax *activity = begin_node(parser, PN_SYNTAX_ACTIVITY);
  advance(parser);
  if (activity == NULL || !read_label(parser, activity) ||
      !expect(parser, PN_TOKEN_COMMA, _("A comma and a probability are missing.")))
    return NULL;
  if (is_at_weight(parser)) {
    if (!has_immediates) {
      refuse(parser, _("StAFP0 has no immediate activities."));
      return NULL;
    }
    activity->immediate = TRUE;
    advance(parser);
  }
  if (!read_amount(parser, activity) || !expect(parser, PN_TOKEN_CLOSE, _("A closing bracket is missing.")))
    return NULL;
  activity->immediate |= has_immediates && is_whole_number(activity->amount->text);
  activity->range.end = parser->read;
  return activity;
}

static gboolean is_at_reserved_word(const Parser *parser) {
  return is_at_word(parser, "main") || is_at_word(parser, "param") || is_at_word(parser, "rs") ||
         is_at_word(parser, "sy");
}

static gboolean adopt(Parser *parser, PnSyntax *parent, PnSyntax *child) {
  if (child == NULL)
    return FALSE;
  pn_syntax_add_child(parent, child);
  parent->range.end = parser->read;
  return TRUE;
}

static gboolean check_dtsipbc(Parser *parser) {
  return parser->source->algebra == PN_ALGEBRA_DTSIPBC ||
         pn_source_fail(parser->source, parser->token.range,
                        _("StAFP0 has only the operators ;, [] and ||."));
}

static PnSyntax *read_iteration(Parser *parser) {
  const char *form = _("An iteration has three parts: [start * body * end].");
  PnSyntax *iteration = check_dtsipbc(parser) ? begin_node(parser, PN_SYNTAX_ITERATION) : NULL;
  if (iteration == NULL)
    return NULL;
  advance(parser);
  for (int part = 0; part < 3; part++)
    if (!adopt(parser, iteration, read_term(parser)) ||
        !expect(parser, part < 2 ? PN_TOKEN_STAR : PN_TOKEN_CLOSE_SQUARE, form))
      return NULL;
  iteration->range.end = parser->read;
  return iteration;
}

static PnSyntax *read_operand(Parser *parser) {
  if (is_at_activity(parser))
    return read_activity(parser);
  if (parser->token.kind == PN_TOKEN_OPEN_SQUARE)
    return read_iteration(parser);
  if (take(parser, PN_TOKEN_OPEN)) {
    PnSyntax *inner = read_term(parser);
    return inner != NULL && expect(parser, PN_TOKEN_CLOSE, _("An operator or a closing bracket is missing."))
               ? inner
               : NULL;
  }
  if (parser->token.kind != PN_TOKEN_NAME || is_at_reserved_word(parser)) {
    refuse(parser, _("An activity, a name or an opening bracket is missing."));
    return NULL;
  }
  PnSyntax *name = begin_node(parser, PN_SYNTAX_NAME);
  advance(parser);
  return name;
}

static gboolean read_relabelling(Parser *parser, PnSyntax *relabelling) {
  const char *form = _("A relabelling is written [a -> b, b -> a].");
  do {
    if (parser->token.kind != PN_TOKEN_NAME && parser->token.kind != PN_TOKEN_HAT)
      return refuse(parser, form);
    if (!read_action(parser, relabelling) || !expect(parser, PN_TOKEN_ARROW, form) ||
        !read_action(parser, relabelling))
      return FALSE;
  } while (take(parser, PN_TOKEN_COMMA));
  return expect(parser, PN_TOKEN_CLOSE_SQUARE, form);
}

static gboolean is_at_postfix(const Parser *parser) {
  return parser->token.kind == PN_TOKEN_OPEN_SQUARE || is_at_word(parser, "rs") || is_at_word(parser, "sy");
}

static PnSyntax *read_postfix_operator(Parser *parser) {
  PnSyntaxKind kind = is_at_word(parser, "rs")   ? PN_SYNTAX_RESTRICT
                      : is_at_word(parser, "sy") ? PN_SYNTAX_SYNCHRONISE
                                                 : PN_SYNTAX_RELABEL;
  PnSyntax *operation = check_dtsipbc(parser) ? begin_node(parser, kind) : NULL;
  if (operation == NULL)
    return NULL;
  advance(parser);
  if (kind == PN_SYNTAX_RELABEL ? !read_relabelling(parser, operation) : !read_action(parser, operation))
    return NULL;
  operation->range.end = parser->read;
  return operation;
}

/* A run of operators makes one node, so that its length is no depth. */
static PnSyntax *begin_run(Parser *parser, PnSyntaxKind kind, PnSyntax *first, guint start) {
  PnSyntax *run = begin_node(parser, kind);
  if (run != NULL) {
    run->range.start = start;
    adopt(parser, run, first);
  }
  return run;
}

static PnSyntax *read_postfix(Parser *parser) {
  guint start = parser->token.range.start;
  PnSyntax *operand = read_operand(parser);
  if (operand == NULL || !is_at_postfix(parser))
    return operand;
  PnSyntax *run = begin_run(parser, PN_SYNTAX_POSTFIX, operand, start);
  while (run != NULL && is_at_postfix(parser))
    if (!adopt(parser, run, read_postfix_operator(parser)))
      return NULL;
  return run;
}

static PnSyntax *read_level(Parser *parser, guint level) {
  if (level == G_N_ELEMENTS(levels))
    return read_postfix(parser);
  guint start = parser->token.range.start;
  PnSyntax *first = read_level(parser, level + 1);
  if (first == NULL || parser->token.kind != levels[level].token)
    return first;
  PnSyntax *run = begin_run(parser, levels[level].kind, first, start);
  while (run != NULL && take(parser, levels[level].token))
    if (!adopt(parser, run, read_level(parser, level + 1)))
      return NULL;
  return run;
}

static PnSyntax *read_term(Parser *parser) {
  if (parser->depth > PN_ALGEBRA_MAX_DEPTH) {
    pn_source_exceed_depth(parser->source, parser->token.range);
    return NULL;
  }
  parser->depth++;
  PnSyntax *term = read_level(parser, 0);
  parser->depth--;
  return term;
}

/* Reads up to and including the equals sign. */
static gboolean read_head(Parser *parser, PnStatement *statement) {
  const char *form = _("A statement is “Name = term.”, “param name = value.” or “main term.”");
  statement->name_range = parser->token.range;
  if (is_at_word(parser, "main")) {
    statement->kind = PN_STATEMENT_MAIN;
    advance(parser);
    take(parser, PN_TOKEN_EQUALS);
    return TRUE;
  }
  if (is_at_word(parser, "param") ||
      (is_at_word(parser, "measure") && peek(parser).kind != PN_TOKEN_EQUALS)) {
    statement->kind = is_at_word(parser, "param") ? PN_STATEMENT_PARAMETER : PN_STATEMENT_MEASURE;
    advance(parser);
    if (parser->token.kind != PN_TOKEN_NAME)
      return refuse(parser, _("A name is needed."));
  } else if (parser->token.kind == PN_TOKEN_NAME && !is_at_reserved_word(parser)) {
    statement->kind = PN_STATEMENT_TERM;
  } else {
    return pn_source_fail(parser->source, parser->token.range, "%s", form);
  }
  statement->name_range = parser->token.range;
  statement->name = pn_token_dup_name(parser->text, parser->token);
  advance(parser);
  return expect(parser, PN_TOKEN_EQUALS, form);
}

static gboolean read_statement(Parser *parser) {
  GArray *statements = parser->source->statements;
  g_array_set_size(statements, statements->len + 1);
  PnStatement *statement = &g_array_index(statements, PnStatement, statements->len - 1);
  statement->range = parser->token.range;
  if (!pn_source_spend(parser->source, 4 * BYTES_OF_A_NODE, statement->range) ||
      !read_head(parser, statement))
    return FALSE;
  if (statement->kind == PN_STATEMENT_TERM || statement->kind == PN_STATEMENT_MAIN)
    statement->process = read_term(parser);
  else
    statement->value = read_expression(parser, &statement->value_range);
  if (statement->process == NULL && statement->value == NULL)
    return FALSE;
  statement->range.end = parser->token.range.end;
  return expect(parser, PN_TOKEN_FULL_STOP,
                parser->token.kind == PN_TOKEN_CLOSE ? _("This bracket closes nothing.")
                                                     : _("An operator or a full stop is missing."));
}

gboolean pn_source_parse(PnSource *source) {
  const char *text = source->text, *invalid;
  if (!pn_source_check_length(source, strlen(text)))
    return FALSE;
  if (!g_utf8_validate(text, -1, &invalid))
    return pn_source_fail(source, (PnTextRange){invalid - text, invalid - text}, _("The text is not UTF-8."));

  g_autoptr(GHashTable) actions = g_hash_table_new(g_str_hash, g_str_equal);
  Parser parser = {.source = source, .text = text, .token = pn_token_next(text, 0), .actions = actions};
  while (parser.token.kind != PN_TOKEN_END)
    if (!read_statement(&parser))
      return FALSE;
  return TRUE;
}
