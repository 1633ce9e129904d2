/* What the Simulation pane says when the runs miss a rare event. */
#include "pn-ui-results.h"

static void test_rare_events(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_net(pn_test_net("place up tokens=1; timed fail rate=1 in=up out=down;"
                             "timed mend rate=1000 in=down out=up; timed crash rate=1e-10 in=up out=wreck;"
                             "timed rebuild rate=1e-9 in=wreck out=up; measure outage value='P(#up == 0)'"));
  PnPane *pane = pn_ui_show_pane("simulation");
  pn_ui_pick(pane, "Estimate", "Long run");
  pn_ui_click("Simulate");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_screenshot("simulation-rare");
  pn_ui_find("“crash” can fire but never did, so the true value of “outage”*");
  pn_ui_set_dark(TRUE);
  pn_ui_screenshot("simulation-rare-dark");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/simulation/rare-events", test_rare_events);
}
