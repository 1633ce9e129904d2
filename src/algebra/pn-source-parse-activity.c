/* Activities, with their actions and their arithmetic. */
#include "algebra/pn-source-parser.h"

#include "expression/pn-expr.h"

#include <glib/gi18n.h>
#include <string.h>

/* A tree of an expression is about this much larger than its text. */
#define STEPS_FOR_A_BYTE 40

static gboolean is_at_tau(const PnParser *parser) {
  return pn_token_is_word(parser->text, parser->token, "tau") ||
         pn_token_is_word(parser->text, parser->token, "τ");
}

/* Takes the name. */
static guint32 number_action(PnParser *parser, char *name) {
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

gboolean pn_parser_read_action(PnParser *parser, PnProcess *process) {
  gboolean has_conjugates = parser->source->algebra == PN_ALGEBRA_DTSIPBC, conjugate = FALSE;
  while (has_conjugates && pn_parser_take(parser, PN_TOKEN_HAT))
    conjugate = !conjugate;
  if (parser->token.kind != PN_TOKEN_NAME)
    return pn_parser_refuse(parser, _("The name of an action is missing."));
  if (is_at_tau(parser))
    return pn_source_fail(parser->source, parser->token.range, _("A visible action is needed, not tau."));

  char *name = has_conjugates ? pn_token_dup_action(parser->text, parser->token, &conjugate)
                              : pn_token_dup_name(parser->text, parser->token);
  PnAction action = 2 * number_action(parser, name) + conjugate;
  if (process->actions == NULL)
    process->actions = g_array_new(FALSE, FALSE, sizeof action);
  g_array_append_val(process->actions, action);
  pn_parser_advance(parser);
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

char *pn_parser_read_expression(PnParser *parser, PnTextRange *range) {
  PnSource *source = parser->source;
  *range = pn_token_span_expression(parser->text, parser->token);
  guint length = range->end - range->start;
  if (length == 0) {
    pn_parser_refuse(parser, _("A value is needed."));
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
    pn_parser_refuse(parser, fault->message);
  else if (parser->token.kind == PN_TOKEN_COMMA)
    pn_parser_refuse(parser, _("This comma is out of place. Write decimals with a full stop."));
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

static gboolean read_amount(PnParser *parser, PnProcess *activity) {
  g_autofree char *text = pn_parser_read_expression(parser, &activity->amount_range);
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

static gboolean read_multiaction(PnParser *parser, PnProcess *activity) {
  if (pn_parser_take(parser, PN_TOKEN_EMPTY_SET))
    return TRUE;
  if (!pn_parser_expect(parser, PN_TOKEN_OPEN_BRACE, _("In dtsiPBC actions stand in braces: ({a}, 1/2).")))
    return FALSE;
  if (pn_parser_take(parser, PN_TOKEN_CLOSE_BRACE))
    return TRUE;
  do {
    if (is_at_tau(parser))
      pn_parser_advance(parser);
    else if (!pn_parser_read_action(parser, activity))
      return FALSE;
  } while (pn_parser_take(parser, PN_TOKEN_COMMA));
  return pn_parser_expect(parser, PN_TOKEN_CLOSE_BRACE, _("A comma or a closing brace is missing."));
}

static gboolean read_label(PnParser *parser, PnProcess *activity) {
  if (parser->source->algebra == PN_ALGEBRA_DTSIPBC)
    return read_multiaction(parser, activity);
  if (parser->token.kind != PN_TOKEN_NAME)
    return pn_parser_refuse(parser, _("In StAFP0 an activity has one plain action: (a, 1/2)."));
  return pn_parser_read_action(parser, activity);
}

/* Unless a value follows, `weight` is a parameter of that name. */
static gboolean is_at_weight(const PnParser *parser) {
  PnToken next = pn_parser_peek(parser);
  return pn_token_is_word(parser->text, parser->token, "weight") &&
         (next.kind == PN_TOKEN_NAME || next.kind == PN_TOKEN_NUMBER || next.kind == PN_TOKEN_OPEN ||
          pn_token_is_word(parser->text, next, "-"));
}

gboolean pn_parser_is_at_activity(const PnParser *parser) {
  if (parser->token.kind != PN_TOKEN_OPEN)
    return FALSE;
  PnToken next = pn_parser_peek(parser);
  if (next.kind == PN_TOKEN_NAME)
    return pn_token_next(parser->text, next.range.end).kind == PN_TOKEN_COMMA;
  return next.kind == PN_TOKEN_OPEN_BRACE || next.kind == PN_TOKEN_EMPTY_SET || next.kind == PN_TOKEN_HAT;
}

PnProcess *pn_parser_read_activity(PnParser *parser) {
  gboolean has_immediates = parser->source->algebra == PN_ALGEBRA_DTSIPBC;
  PnProcess *activity = pn_parser_begin(parser, PN_PROCESS_ACTIVITY);
  pn_parser_advance(parser);
  if (activity == NULL || !read_label(parser, activity) ||
      !pn_parser_expect(parser, PN_TOKEN_COMMA, _("A comma and a probability are missing.")))
    return NULL;
  if (is_at_weight(parser)) {
    if (!has_immediates) {
      pn_parser_refuse(parser, _("StAFP0 has no immediate activities."));
      return NULL;
    }
    activity->immediate = TRUE;
    pn_parser_advance(parser);
  }
  if (!read_amount(parser, activity) ||
      !pn_parser_expect(parser, PN_TOKEN_CLOSE, _("A closing bracket is missing.")))
    return NULL;
  activity->immediate |= has_immediates && is_whole_number(activity->amount->text);
  activity->range.end = parser->read;
  return activity;
}
