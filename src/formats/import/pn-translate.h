/* The expressions of PIPE and GreatSPN, rewritten in our syntax. Their grammars do not clash, so one parser
 * reads PIPE's, that of GreatSPN's editor, and that of its .def files. */
#pragma once

#include "model/pn-element.h"

typedef struct {
  /* The place that the file calls so, or NULL. */
  const PnElement *(*find_place)(const char *name, gconstpointer data);
  gconstpointer data;
  GHashTable *whole_parameters; /* the names of those declared as integers */
  GHashTable *used_parameters;  /* out: gains a copy of each name that is used */
  gboolean has_signed_integers; /* one of those declared as integers may be negative */
} PnVocabulary;

typedef struct {
  gboolean reads_marking;
  gboolean is_whole; /* in every marking */
  /* Where a real is wanted, GreatSPN's editor still computes in integers from a whole operand that is no bare
   * number or name: N / 4 keeps its fraction there, and (N + 1) / 4 and Pow[2, -1] do not. Here all do. */
  gboolean keeps_fraction;
} PnTraits;

/* With `whole`, dividing one integer by another rounds towards 0, as where GreatSPN expects an integer. */
char *pn_translate(const char *text, const PnVocabulary *vocabulary, gboolean whole, PnTraits *traits,
                   GError **error);
