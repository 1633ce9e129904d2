/* Reset arcs, read arcs and weights that read the marking, in the window. */
#include "pn-ui.h"

#include "app/animate/pn-animate.h"
#include "app/canvas/pn-sheet.h"

static PnPoint at(const char *node) {
  return pn_element_get_position(pn_ui_node(node));
}

static const char *get_weight(const char *source, const char *target) {
  g_assert_nonnull(pn_ui_arc(source, target));
  return pn_element_get_or_default(pn_ui_arc(source, target), PN_FIELD_WEIGHT);
}

static guint count_bends(const char *source, const char *target) {
  guint n_bends = 0;
  pn_element_get_bends(pn_ui_arc(source, target), &n_bends);
  return n_bends;
}

static void assert_steps(guint expected) {
  guint n_steps = 0;
  for (; pn_document_can_undo(pn_ui_document()); n_steps++)
    pn_document_undo(pn_ui_document());
  g_assert_cmpuint(n_steps, ==, expected);
}

/* p, t and r in a row, and s below t. */
static void open_net(const char *transition) {
  g_autofree char *description =
      g_strconcat("place p tokens=3; place r; place s tokens=1; timed t ", transition, NULL);
  PnNet *net = pn_test_net(description);
  const char *const ids[] = {"p", "t", "r", "s"};
  const PnPoint positions[] = {{100, 100}, {260, 100}, {420, 100}, {260, 240}};
  for (guint i = 0; i < G_N_ELEMENTS(ids); i++)
    pn_element_set_position(pn_net_lookup(net, ids[i]), positions[i]);
  pn_ui_resize(1024, 700);
  pn_ui_open_net(net);
}

static void test_pointer(void) {
  open_net("out=r");
  g_assert_null(pn_ui_peek(NULL, "Reset Arc (E)"));
  pn_ui_screenshot("arcs-folded");
  pn_ui_click("Inhibitor Arc (H)");
  pn_ui_click("Reset Arc (E)");
  pn_ui_drag_net(at("t"), at("p"));
  g_assert_cmpstr(get_weight("p", "t"), ==, "#p");
  pn_ui_find("reset arc from “p” to “t”");
  pn_ui_find("Reset arc");
  pn_ui_screenshot("arcs-reset");
  pn_ui_set_dark(TRUE);
  pn_ui_click("Read Arc (D)");
  pn_ui_drag_net(at("s"), at("t"));
  pn_ui_find("read arc between “s” and “t”");
  g_assert_null(pn_ui_peek(NULL, "arc from “t” to “s”"));
  pn_ui_find("Read arc");
  pn_ui_screenshot("arcs-read-dark");
  pn_ui_set_dark(FALSE);
  assert_steps(2);
  g_assert_cmpuint(pn_ui_count(PN_KIND_ARC), ==, 1);
}

static void test_keyboard(void) {
  pn_ui_keys("Return p Return e Return Right Return Escape Escape");
  g_assert_cmpstr(get_weight("p1", "t1"), ==, "#p1");
  pn_ui_keys("d Return Down Return Escape Escape");
  g_assert_true(pn_ui_arc("p2", "t1") && pn_ui_arc("t1", "p2"));
  pn_ui_keys("Next plus");
  g_assert_true(gtk_widget_is_focus(pn_ui_find("read arc between “p2” and “t1”, weight 2")));
  pn_ui_keys("Next");
  g_assert_true(gtk_widget_is_focus(pn_ui_find("place “p1”")));
  pn_ui_keys("Prior Return");
  pn_ui_screenshot("arcs-popover");
  pn_ui_type("3\n");
  g_assert_cmpstr(get_weight("t1", "p2"), ==, "3");
  assert_steps(5);
}

static void test_read_arc_is_one(void) {
  open_net("in=p out=p");
  pn_ui_drag_net((PnPoint){180, 100}, (PnPoint){180, 180});
  g_assert_true(count_bends("p", "t") == 1 && count_bends("t", "p") == 1);
  pn_ui_fill("Weight", "2");
  g_assert_cmpstr(get_weight("t", "p"), ==, "2");
  pn_ui_screenshot("arcs-bent");
  const PnShape *arc = pn_scene_lookup(pn_sheet_get_scene(PN_SHEET(pn_ui_sheet(pn_ui_canvas()))),
                                       pn_element_get_id(pn_ui_arc("t", "p")));
  pn_ui_drag_net(pn_polyline_at(arc->path, 0), at("s"));
  pn_ui_find("read arc between “s” and “t”, weight 2");
  g_assert_null(pn_ui_arc("t", "p"));
  pn_ui_keys("Delete");
  g_assert_cmpuint(pn_ui_count(PN_KIND_ARC), ==, 0);
  pn_ui_keys("ctrl+z ctrl+a ctrl+d");
  pn_ui_find("read arc between “s2” and “t2”, weight 2");
  pn_ui_keys("ctrl+l");
  pn_ui_wait_until(at("s2").y - at("t2").y != 140 || at("s2").x != at("t2").x);
  pn_ui_find("read arc between “s2” and “t2”, weight 2");
  assert_steps(5);
}

static void test_conversions(void) {
  open_net("in=p");
  pn_ui_click_net((PnPoint){180, 100}, 1, 1);
  pn_ui_click("Read");
  g_assert_nonnull(pn_ui_arc("t", "p"));
  pn_ui_click("Split into Two Arcs");
  pn_ui_find("Arc × 2");
  pn_ui_screenshot("arcs-split");
  pn_ui_click("Undo");
  pn_ui_find("Read arc");
  pn_ui_click("Reset");
  g_assert_cmpuint(pn_ui_count(PN_KIND_ARC), ==, 1);
  pn_ui_drag_net((PnPoint){120, 100}, at("s"));
  pn_ui_keys("shift+r");
  g_assert_cmpstr(get_weight("s", "t"), ==, "#s");
  pn_ui_click("Ordinary");
  g_assert_cmpstr(get_weight("s", "t"), ==, "1");
  pn_ui_fill("Weight", "min(#x, 2)");
  pn_ui_find("There is no place “x”*");
  g_assert_null(pn_ui_peek(NULL, "One More"));
  pn_ui_screenshot("arcs-faulty");
  pn_ui_keys("ctrl+a");
  pn_ui_type("#s\n");
  pn_ui_find("Reset arc");
  assert_steps(6);
}

static void test_animation(void) {
  open_net("in=p*#p,s out=r*6/#p,s");
  pn_ui_click("Animate");
  PnAnimate *animate = PN_ANIMATE(pn_ui_find("PnAnimate"));
  pn_ui_wait_until(pn_animate_get_player(animate));
  pn_ui_click_node(pn_ui_canvas(), "t");
  PnSheet *sheet = PN_SHEET(pn_ui_sheet(pn_ui_canvas()));
  pn_ui_wait_until(pn_sheet_get_ornament(sheet, "r").tokens == 2);
  pn_ui_find("in the marking*");
  pn_ui_screenshot("arcs-undefined");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/arcs/pointer", test_pointer);
  pn_ui_add_test("/arcs/keyboard", test_keyboard);
  pn_ui_add_test("/arcs/read-arc-is-one", test_read_arc_is_one);
  pn_ui_add_test("/arcs/conversions", test_conversions);
  pn_ui_add_test("/arcs/animation", test_animation);
}
