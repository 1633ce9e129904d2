#include "algebra/pn-token.h"

#include "expression/pn-name.h"

#include <string.h>

#define COMBINING_CIRCUMFLEX 0x302

/* The papers' symbols stand beside their spellings in ASCII. */
static const struct {
  const char *spelling;
  PnTokenKind kind;
} symbols[] = {
    {".", PN_TOKEN_FULL_STOP},   {",", PN_TOKEN_COMMA},       {"=", PN_TOKEN_EQUALS},
    {"(", PN_TOKEN_OPEN},        {")", PN_TOKEN_CLOSE},       {"{", PN_TOKEN_OPEN_BRACE},
    {"}", PN_TOKEN_CLOSE_BRACE}, {"[", PN_TOKEN_OPEN_SQUARE}, {"]", PN_TOKEN_CLOSE_SQUARE},
    {";", PN_TOKEN_SEQUENCE},    {"^", PN_TOKEN_HAT},         {"ˆ", PN_TOKEN_HAT},
    {"*", PN_TOKEN_STAR},        {"∗", PN_TOKEN_STAR},        {"->", PN_TOKEN_ARROW},
    {"→", PN_TOKEN_ARROW},       {"↦", PN_TOKEN_ARROW},       {"||", PN_TOKEN_PARALLEL},
    {"∥", PN_TOKEN_PARALLEL},    {"‖", PN_TOKEN_PARALLEL},    {"∇", PN_TOKEN_CHOICE},
    {"▽", PN_TOKEN_CHOICE},      {"□", PN_TOKEN_CHOICE},      {"∅", PN_TOKEN_EMPTY_SET},
};

/* Byte-order marks and zero-width spaces come along with pasted text. */
static const char *skip_blanks(const char *at) {
  for (at = pn_skip_spaces(at); g_utf8_get_char(at) == 0xfeff || g_utf8_get_char(at) == 0x200b;)
    at = pn_skip_spaces(g_utf8_next_char(at));
  return at;
}

static const char *skip_digits(const char *at) {
  return at + strspn(at, "0123456789");
}

static const char *skip_number(const char *at) {
  at = skip_digits(at);
  if (*at == '.' && g_ascii_isdigit(at[1]))
    at = skip_digits(at + 1);
  if (*at != 'e' && *at != 'E')
    return at;
  const char *exponent = at + (at[1] == '-' || at[1] == '+' ? 2 : 1);
  return g_ascii_isdigit(*exponent) ? skip_digits(exponent) : at;
}

/* A quoted name ends on its line, so that a missing quote is reported where it is missing. */
static gboolean quote_closes(const char *at) {
  for (at++; *at != '"'; at++) {
    if (*at == '\0' || *at == '\n' || *at == '\r')
      return FALSE;
    if (*at == '\\' && (at[1] == '"' || at[1] == '\\'))
      at++;
  }
  return TRUE;
}

static PnTokenKind scan(const char *at, const char **end) {
  *end = at;
  if (*at == '\0')
    return PN_TOKEN_END;
  if (at[0] == '/' && at[1] == '/') {
    *end += strcspn(at, "\r\n");
    return PN_TOKEN_COMMENT;
  }
  if (g_ascii_isdigit(at[*at == '.'])) {
    *end = skip_number(at);
    return PN_TOKEN_NUMBER;
  }
  if (*at == '[' && *skip_blanks(at + 1) == ']') {
    *end = skip_blanks(at + 1) + 1;
    return PN_TOKEN_CHOICE;
  }
  for (guint i = 0; i < G_N_ELEMENTS(symbols); i++) {
    const char *spelling = symbols[i].spelling;
    if (*at == *spelling && strncmp(at, spelling, strlen(spelling)) == 0) {
      *end += strlen(spelling);
      return symbols[i].kind;
    }
  }
  g_autofree char *name = *at != '"' || quote_closes(at) ? pn_name_scan(end) : NULL;
  if (name != NULL)
    return PN_TOKEN_NAME;
  *end = *at == '"' ? at + strcspn(at, "\r\n") : g_utf8_next_char(at);
  return PN_TOKEN_OTHER;
}

PnToken pn_token_scan(const char *text, guint offset) {
  const char *start = skip_blanks(text + offset), *end;
  PnTokenKind kind = scan(start, &end);
  return (PnToken){kind, {start - text, end - text}};
}

PnToken pn_token_next(const char *text, guint offset) {
  PnToken token = pn_token_scan(text, offset);
  while (token.kind == PN_TOKEN_COMMENT)
    token = pn_token_scan(text, token.range.end);
  return token;
}

gboolean pn_token_is_word(const char *text, PnToken token, const char *word) {
  gsize length = token.range.end - token.range.start;
  return length == strlen(word) && strncmp(text + token.range.start, word, length) == 0;
}

char *pn_token_dup_name(const char *text, PnToken token) {
  const char *at = text + token.range.start;
  return pn_name_scan(&at);
}

char *pn_token_dup_action(const char *text, PnToken token, gboolean *conjugate) {
  g_autofree char *name = pn_token_dup_name(text, token);
  if (text[token.range.start] == '"' || g_str_is_ascii(name))
    return g_steal_pointer(&name);

  g_autofree char *apart = g_utf8_normalize(name, -1, G_NORMALIZE_NFD);
  g_autoptr(GString) bare = g_string_new(NULL);
  gunichar base = 0, composed;
  guint n_letters = 0;
  for (const char *at = apart; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    if (!g_unichar_ismark(c)) {
      base = c;
      n_letters++;
    }
    /* No language puts a circumflex on a digit, or on a letter that has no such form. */
    if (c == COMBINING_CIRCUMFLEX && (n_letters == 1 || !g_unichar_compose(base, c, &composed)))
      *conjugate = !*conjugate;
    else
      g_string_append_unichar(bare, c);
  }
  return g_utf8_normalize(bare->str, -1, G_NORMALIZE_NFC);
}

PnTextRange pn_token_span_expression(const char *text, PnToken first) {
  PnTextRange range = {first.range.start, first.range.start};
  guint depth = 0;
  gboolean after_operand = FALSE;
  for (PnToken token = first;; token = pn_token_next(text, token.range.end)) {
    if (token.kind == PN_TOKEN_END || token.kind == PN_TOKEN_FULL_STOP || token.kind == PN_TOKEN_SEQUENCE ||
        token.kind == PN_TOKEN_CHOICE || (token.kind == PN_TOKEN_CLOSE && depth == 0))
      return range;
    /* Where the full stop is missing, two names or numbers meet. */
    gboolean is_operand = token.kind == PN_TOKEN_NAME || token.kind == PN_TOKEN_NUMBER;
    if (is_operand && after_operand && depth == 0)
      return range;
    after_operand = is_operand || token.kind == PN_TOKEN_CLOSE;
    depth += (token.kind == PN_TOKEN_OPEN) - (token.kind == PN_TOKEN_CLOSE);
    range.end = token.range.end;
  }
}
