/* docs/tutorial.md, step by step. With PN_SCREENSHOTS set, it takes that page's pictures. */
#include "pn-ui-results.h"

static const PnPoint p1 = {140, 100}, t1 = {300, 100}, p2 = {300, 240}, t2 = {140, 240};
static const PnPoint buffer = {460, 100}, consumer = {620, 100}, nowhere = {540, 240};

static void draw_producer(void) {
  const PnPoint cycle[] = {p1, t1, p2, t2, p1};
  pn_ui_click("Continuous Time");
  pn_ui_keys("p");
  pn_ui_click_net(p1, 1, 2);
  pn_ui_keys("a");
  for (gsize i = 0; i < G_N_ELEMENTS(cycle); i++)
    pn_ui_click_net(cycle[i], 1, 1);
  pn_ui_keys("s");
  pn_ui_click_net(t1, 1, 1);
  pn_ui_fill("Rate", "2");
}

static void add_buffer(void) {
  pn_ui_click_net(nowhere, 1, 1);
  pn_ui_click("Add Parameter");
  pn_ui_type("c\t1.5\n");
  pn_ui_click_net(nowhere, 1, 1);
  pn_ui_keys("f");
  pn_ui_click_net(buffer, 1, 1);
  pn_ui_keys("t");
  pn_ui_click_net(consumer, 1, 1);
  pn_ui_keys("a");
  pn_ui_drag_net(t1, buffer);
  pn_ui_fill("Flow", "3");
  pn_ui_drag_net(buffer, consumer);
  pn_ui_fill("Flow", "c");
  pn_ui_keys("s");
  pn_ui_screenshot("tutorial-net");
}

/* P(level > x) is 2/3 exp(-2x/3). */
static void test_tutorial(void) {
  pn_ui_resize(1100, 760);
  draw_producer();
  add_buffer();
  pn_ui_click("Animate");
  pn_ui_click("Play (P)");
  pn_ui_find("Pause (P)");
  pn_ui_click("Edit");

  pn_ui_click("Fluid");
  PnPane *pane = pn_ui_show_pane("fluid");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  JsonObject *answer = pn_result_get_json(pn_pane_get_result(pane));
  pn_assert_close(json_object_get_double_member(answer, "empty"), 1.0 / 3, 1e-9);
  pn_assert_close(json_object_get_double_member(answer, "mean"), 1, 1e-9);
  pn_ui_click_net(nowhere, 1, 1);
  pn_ui_screenshot("tutorial-fluid");

  pn_document_set_parameter(pn_ui_document(), "c", "1", TRUE);
  pn_ui_find("unstable*");
  pn_ui_keys("ctrl+z");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/tutorial/producer-and-buffer", test_tutorial);
}
