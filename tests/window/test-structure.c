/* The Structure pane, and what it lights on the canvas. */
#include "pn-ui-results.h"

static gboolean is_lit(const char *id) {
  return pn_ui_get_ornament(id).light != PN_LIGHT_NONE;
}

static void test_deadlock(void) {
  pn_ui_open_example("philosophers.pnml");
  PnPane *pane = pn_ui_show_pane("structure");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find("left1, left2, left3");
  pn_ui_wait_until(is_lit("left3"));
  g_assert_false(is_lit("right3"));
  g_assert_cmpint(pn_ui_get_ornament("waits2").tokens, ==, 1);
  pn_ui_screenshot("structure");

  pn_ui_set_dark(TRUE);
  pn_ui_resize(1024, 700);
  pn_pane_show_view(pane, "place-invariants");
  pn_ui_click("thinks2 + waits2 + eats2");
  pn_ui_wait_until(is_lit("eats2") && !is_lit("eats1") && !is_lit("left3"));
  pn_ui_screenshot("structure-dark");

  pn_ui_click("Search the markings");
  pn_ui_wait_until(pn_pane_get_result(pane) != NULL &&
                   pn_result_find_table(pn_pane_get_result(pane), "dead-markings") == NULL);
}

static void test_unbounded(void) {
  pn_ui_open_net(pn_test_net("place on tokens=1; timed make in=on out=off,heap; timed rest in=off out=on"));
  PnPane *pane = pn_ui_show_pane("structure");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find("on + off");
  pn_ui_find("without end in “heap”*");
}

/* The invariants come at once, and the markings on request. */
static void test_large(void) {
  pn_ui_open_net(pn_test_net("place a tokens=600; timed ab in=a out=b; timed bc in=b out=c"));
  PnPane *pane = pn_ui_show_pane("structure");
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  pn_ui_find("a + b + c");
  pn_ui_find("only on request*");
  pn_ui_click("Solve");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_nonnull(pn_result_find_table(pn_pane_get_result(pane), "dead-markings"));
}

static void test_signed(void) {
  pn_ui_open_net(pn_test_net("place a tokens=1; place b tokens=5; timed make out=a,b*2; timed use in=a,b*2"));
  PnPane *pane = pn_ui_show_pane("structure");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_pane_show_view(pane, "signed-invariants");
  pn_ui_click("2 a − b");
  pn_ui_wait_until(is_lit("a") && is_lit("b") && !is_lit("make"));
  pn_ui_screenshot("structure-signed");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/structure/signed", test_signed);
  pn_ui_add_test("/structure/deadlock", test_deadlock);
  pn_ui_add_test("/structure/unbounded", test_unbounded);
  pn_ui_add_test("/structure/large", test_large);
}
