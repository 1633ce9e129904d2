#include "algebra/pn-algebra-edit.h"

#include "algebra/pn-token.h"

#define PLAIN PN_N_HIGHLIGHT_KINDS

static gboolean takes_action(const char *line, PnToken token) {
  return pn_token_is_word(line, token, "rs") || pn_token_is_word(line, token, "sy");
}

static gboolean is_keyword(const char *line, PnToken token, PnToken next, PnAlgebra algebra) {
  if (pn_token_is_word(line, token, "main") || pn_token_is_word(line, token, "param"))
    return TRUE;
  if (pn_token_is_word(line, token, "measure"))
    return next.kind == PN_TOKEN_NAME;
  return algebra == PN_ALGEBRA_DTSIPBC &&
         (takes_action(line, token) || pn_token_is_word(line, token, "Stop") ||
          pn_token_is_word(line, token, "weight"));
}

/* Judges by the neighbours alone, so that a line needs nothing from those above it. */
static PnHighlightKind classify(const char *line, const PnToken window[3], gboolean in_braces,
                                PnAlgebra algebra) {
  PnToken before = window[0], token = window[1], next = window[2];
  switch (token.kind) {
  case PN_TOKEN_COMMENT:
    return PN_HIGHLIGHT_COMMENT;
  case PN_TOKEN_NUMBER:
    return PN_HIGHLIGHT_NUMBER;
  case PN_TOKEN_SEQUENCE:
  case PN_TOKEN_CHOICE:
  case PN_TOKEN_PARALLEL:
  case PN_TOKEN_OPEN_SQUARE:
  case PN_TOKEN_CLOSE_SQUARE:
  case PN_TOKEN_STAR:
  case PN_TOKEN_ARROW:
    return PN_HIGHLIGHT_OPERATOR;
  case PN_TOKEN_HAT:
    return in_braces ? PN_HIGHLIGHT_ACTION : PLAIN;
  case PN_TOKEN_NAME:
    if (in_braces || takes_action(line, before) || before.kind == PN_TOKEN_ARROW ||
        next.kind == PN_TOKEN_ARROW ||
        (algebra == PN_ALGEBRA_STAFP0 && before.kind == PN_TOKEN_OPEN && next.kind == PN_TOKEN_COMMA))
      return PN_HIGHLIGHT_ACTION;
    return is_keyword(line, token, next, algebra) ? PN_HIGHLIGHT_KEYWORD : PLAIN;
  default:
    return PLAIN;
  }
}

GArray *pn_algebra_highlight(const char *line, PnAlgebra algebra) {
  GArray *spans = g_array_new(FALSE, FALSE, sizeof(PnHighlight));
  PnToken window[3] = {{PN_TOKEN_END}, pn_token_scan(line, 0)};
  gboolean in_braces = FALSE;
  for (; window[1].kind != PN_TOKEN_END; window[0] = window[1], window[1] = window[2]) {
    window[2] = pn_token_scan(line, window[1].range.end);
    if (window[1].kind == PN_TOKEN_OPEN_BRACE || window[1].kind == PN_TOKEN_CLOSE_BRACE)
      in_braces = window[1].kind == PN_TOKEN_OPEN_BRACE;
    PnHighlight span = {classify(line, window, in_braces, algebra), window[1].range};
    if (span.kind != PLAIN)
      g_array_append_val(spans, span);
  }
  return spans;
}

gboolean pn_algebra_find_parameter(const char *text, const char *name, PnTextRange *value) {
  for (PnToken token = pn_token_next(text, 0); token.kind != PN_TOKEN_END;
       token = pn_token_next(text, token.range.end)) {
    if (!pn_token_is_word(text, token, "param"))
      continue;
    PnToken named = pn_token_next(text, token.range.end), equals = pn_token_next(text, named.range.end);
    g_autofree char *found = named.kind == PN_TOKEN_NAME ? pn_token_dup_name(text, named) : NULL;
    if (g_strcmp0(found, name) == 0 && equals.kind == PN_TOKEN_EQUALS) {
      *value = pn_token_span_expression(text, pn_token_next(text, equals.range.end));
      return TRUE;
    }
  }
  return FALSE;
}
