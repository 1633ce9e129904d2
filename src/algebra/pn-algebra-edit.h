/* What an editor needs to know of a text that may not compile. Texts are valid UTF-8. */
#pragma once

#include "algebra/pn-algebra.h"

typedef enum {
  PN_HIGHLIGHT_COMMENT,
  PN_HIGHLIGHT_KEYWORD,
  PN_HIGHLIGHT_ACTION,
  PN_HIGHLIGHT_NUMBER,
  PN_HIGHLIGHT_OPERATOR,
  PN_N_HIGHLIGHT_KINDS,
} PnHighlightKind;

typedef struct {
  PnHighlightKind kind;
  PnTextRange range;
} PnHighlight;

/* The parts of one line to highlight, as PnHighlight in order. */
GArray *pn_algebra_highlight(const char *line, PnAlgebra algebra);

/* Where the value of `param name = value.` stands. FALSE if the text declares no such parameter. */
gboolean pn_algebra_find_parameter(const char *text, const char *name, PnTextRange *value);
