/* A user's text in LaTeX. */
#pragma once

#include "base/pn-job.h"

/* What a text needs beyond pdfLaTeX with no package. */
typedef enum {
  PN_LATEX_QUOTES = 1 << 0, /* which either font encoding has */
  PN_LATEX_T1 = 1 << 1,
  PN_LATEX_T2A = 1 << 2,
  PN_LATEX_UNICODE = 1 << 3,
} PnLatexNeeds;

/* Appends `text` so that LaTeX, in text mode, prints it and obeys none of it. A line break becomes
 * `line_break`. */
PnLatexNeeds pn_latex_append_text(GString *out, const char *text, const char *line_break);
/* Says what is needed, if anything, in a note and in a comment that becomes the first line. */
void pn_latex_declare_needs(GString *out, PnLatexNeeds needs, PnJob *job);
