/* The words and symbols of both algebras. Keywords are names here, so that actions may bear them. */
#pragma once

#include "algebra/pn-algebra-text.h"

typedef enum {
  PN_TOKEN_END,
  PN_TOKEN_COMMENT,
  PN_TOKEN_NAME, /* an identifier, or anything between quotes */
  PN_TOKEN_NUMBER,
  PN_TOKEN_FULL_STOP,
  PN_TOKEN_COMMA,
  PN_TOKEN_EQUALS,
  PN_TOKEN_OPEN,
  PN_TOKEN_CLOSE,
  PN_TOKEN_OPEN_BRACE,
  PN_TOKEN_CLOSE_BRACE,
  PN_TOKEN_OPEN_SQUARE,
  PN_TOKEN_CLOSE_SQUARE,
  PN_TOKEN_EMPTY_SET,
  PN_TOKEN_HAT,
  PN_TOKEN_STAR,
  PN_TOKEN_ARROW,
  PN_TOKEN_SEQUENCE,
  PN_TOKEN_CHOICE,
  PN_TOKEN_PARALLEL,
  PN_TOKEN_OTHER, /* any other character, such as an arithmetic operator */
} PnTokenKind;

typedef struct {
  PnTokenKind kind;
  PnTextRange range;
} PnToken;

/* The first token of a valid UTF-8 text at or after that offset. */
PnToken pn_token_scan(const char *text, guint offset);
/* The same, passing over comments. */
PnToken pn_token_next(const char *text, guint offset);
/* Whether it is that word, without quotes. */
gboolean pn_token_is_word(const char *text, PnToken token, const char *word);
/* A name without its quotes. */
char *pn_token_dup_name(const char *text, PnToken token);
/* The name of an action. If it is written with a circumflex, as in â or x̂1, that is taken off and
 * *conjugate is flipped. One inside a word, as in tâche, is spelling and stays. */
char *pn_token_dup_action(const char *text, PnToken token, gboolean *conjugate);
/* The extent of an arithmetic expression that starts with `first`: up to the bracket or the full stop that
 * ends it. */
PnTextRange pn_token_span_expression(const char *text, PnToken first);
