/* Finds a shortest word that two states of a weighted automaton weigh differently. The automaton is a
 * system of one part whose labels are the letters, and a word weighs the sum over all its paths. */
#pragma once

#include "equivalence/pn-subject.h"
#include "equivalence/pn-system.h"

/* Edges that pn_word_probe() may visit. */
#define PN_MAX_PROBE_WORK 4e10

typedef struct {
  const PnSystem *system;
  guint32 n_letters, starts[2];
} PnAutomaton;

/* Both answer yes if no word of any length tells the starts apart; after a no, `word` holds the letters. */

/* Builds a basis of the differences that words lead to, breadth first: Tzeng, "A polynomial-time algorithm
 * for the equivalence of probabilistic automata" (1992). Nearly linear while the vectors stay sparse, but
 * cubic when they fill in, so it gives up after `budget` operations. */
PnOutcome pn_word_span(const PnAutomaton *automaton, double budget, GArray *word, PnJob *job, GError **error);

/* The basis has at most n vectors, so a shortest word has fewer than n letters. For each such length this
 * weighs one random combination of all its words: Kiefer, Murawski, Ouaknine, Wachter and Worrell,
 * "Language equivalence for probabilistic automata" (2011). O(n m) time. A no is certain, and a yes wrong
 * with a chance below n / 2^57. */
PnOutcome pn_word_probe(const PnAutomaton *automaton, GArray *word, PnJob *job, GError **error);
