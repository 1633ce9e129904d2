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

/* With `whole`, dividing one integer by another rounds towards 0, as where GreatSPN expects an integer. */
char *pn_translate(const char *text, const PnVocabulary *vocabulary, gboolean whole, gboolean *reads_marking,
                   GError **error);
