/* What a screen reader finds, read from outside the program. */
#include "../support/pn-test.h"

static void test_net_and_results(void) {
  g_autofree char *output = NULL;
  g_assert_nonnull(g_getenv("PN_ON_SCREEN"));
  if (pn_test_run_shell(g_getenv("PN_SOURCE_DIR"),
                        "HOME=$XDG_RUNTIME_DIR tests/window/read-tree.py data/examples/documents.pnml"
                        " 'place “p1”, tokens 1' 'transition “t3”, label dt' 'fluid arc from “q” to “t3”'"
                        " 'Drift of q' 'p3 + p4'",
                        &output) != 0)
    g_error("%s", output);
}

PN_TEST_CASES {
  g_test_add_func("/accessibility/net-and-results", test_net_and_results);
}
