/* The options and exit statuses of compare, quotient and check. */
#include "support/pn-test.h"

#include <string.h>

/* Runs shell words in the examples' folder, with the scratch folder as $S. */
static void assert_run(const char *words, int status, const char *printed) {
  g_autofree char *folder = pn_test_source_path("data/examples"), *output = NULL;
  g_autofree char *script = g_strdup_printf("S='%s'; penstock-cli %s", pn_test_scratch_folder(), words);
  int got = pn_test_run_shell(folder, script, &output);
  if (got != status || !strstr(output, printed))
    g_error("%s gave %d and: %s", words, got, output);
}

static void test_compare(void) {
  assert_run("compare cycle-bc.pnml cycle-split-bc.pnml", 0, "not equivalent");
  assert_run("compare cycle-bc.pnml cycle-split-bc.pnml --by fluid-trace", 0, "Likeliest traces");
  assert_run("compare cycle-bc.pnml cycle-split-bc.pnml --by fluid-bisimulation", 1, "Step by step");
  assert_run("compare rescaled-[12].pnml --by interleaving-trace --json --exact", 1, "[\"1\", \"1/2\"]");
  assert_run("compare cycle-bb.pnml cycle-split-bb.pnml --json --list", 0, "\"members\"");
  assert_run("compare merged.stafp forked.stafp --by net-isomorphism --json --list", 0, "\"members\"");
  assert_run("compare cycle-bb.pnml cycle-split-bb.pnml --by fluid-bisimulation -o $S/steady.svg", 0, "");
  assert_run("compare cycle-bc.pnml parallel-1.pnml", 2, "cannot be compared");
  assert_run("compare parallel-[12].pnml --by fluid-trace", 2, "needs continuous timing");
  assert_run("compare parallel-[12].pnml --by nothing", 2, "step-back-forth");
}

static void test_renaming(void) {
  assert_run("compare cycle-bb.pnml cycle-bc.pnml --by net-isomorphism --rename c=b", 0, "one to one");
  assert_run("compare cycle-bb.pnml cycle-bc.pnml --by fluid-trace --hide b --hide c", 0, "tau");
  assert_run("compare cycle-bb.pnml cycle-bb.pnml --by fluid-trace --rename 2:a=z", 1, "not equivalent");
  assert_run("compare cycle-bb.pnml cycle-bc.pnml --rename 1:c=b", 2, "no action “c”");
  assert_run("compare cycle-bb.pnml cycle-bc.pnml --rename c", 2, "OLD=NEW");
}

static void test_quotient(void) {
  assert_run("quotient documents-abstract.pnml --list", 0, "Distributor W");
  assert_run("quotient documents-abstract.pnml -o $S/q.pnml", 0, "");
  assert_run("compare documents.pnml $S/q.pnml --by fluid-bisimulation", 0, "4 classes");
  assert_run("quotient late-choice-2.pnml --by step-backward --json", 0, "\"classes\": 6");
}

static void test_check(void) {
  assert_run("check documents.pnml '<tx>[1] true' --list", 0, "p1 + p4");
  assert_run("check documents.pnml '<xt> true'", 1, "The step xt never occurs");
  assert_run("check documents.pnml '<tx> true' --logic hml-flt --flow=-3,2 --json", 0, "\"value\": 0");
  assert_run("check documents.pnml '<tx' --json", 2, "column 4");
}

PN_TEST_CASES {
  g_test_add_func("/commands/compare", test_compare);
  g_test_add_func("/commands/renaming", test_renaming);
  g_test_add_func("/commands/quotient", test_quotient);
  g_test_add_func("/commands/check", test_check);
}
