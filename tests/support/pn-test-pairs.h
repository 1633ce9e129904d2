/* Pairs of nets that are alike in known ways, and shorthands for comparing them. */
#pragma once

#include "analysis/compare/pn-compare.h"
#include "pn-test.h"

/* The same net with its elements in another order, and new names for all nodes. */
PnNet *pn_test_shuffle(const PnNet *net, GRand *rand);

#define PN_TEST_MOST_STATES 12

/* A graph with the labels a and b, to be made into a net with one token. */
typedef struct {
  int n_states;
  gint64 weight[2][PN_TEST_MOST_STATES][PN_TEST_MOST_STATES]; /* by label, source and target */
  int drift[PN_TEST_MOST_STATES];
} PnTestMachine;

typedef enum {
  PN_TEST_SPLIT_FORWARD,  /* keeps forward bisimilarity */
  PN_TEST_SPLIT_BACKWARD, /* keeps backward bisimilarity */
  PN_TEST_SPLIT_UNEVEN,   /* keeps the traces */
  PN_TEST_SPLIT_BROKEN,   /* need keep nothing */
} PnTestSplit;

PnTestMachine pn_test_machine_new(GRand *rand, int n_states);
/* Makes two states of one. At most four times for one machine. */
void pn_test_machine_split(PnTestMachine *machine, PnTestSplit split, GRand *rand);
PnStudy *pn_test_machine_study(const PnTestMachine *machine, PnTiming timing);

/* All relations that apply; it must not fail. */
PnResult *pn_test_compare(PnStudy *first, PnStudy *second);
gboolean pn_test_holds(const PnResult *comparison, PnRelation relation);
/* The study of a file in data/examples. */
PnStudy *pn_test_example(const char *name);
