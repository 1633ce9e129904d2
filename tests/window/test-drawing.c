/* Drawing with the pointer and with the keyboard alone. */
#include "pn-ui.h"

#include "app/canvas/pn-sheet.h"
#include "app/document/pn-document-file.h"
#include "formats/pn-save.h"

static PnPoint at(const char *node) {
  g_assert_nonnull(pn_ui_node(node));
  return pn_element_get_position(pn_ui_node(node));
}

static void assert_at(const char *node, double x, double y) {
  g_assert_cmpfloat(at(node).x, ==, x);
  g_assert_cmpfloat(at(node).y, ==, y);
}

static guint count_selected(void) {
  return g_hash_table_size(pn_canvas_get_selection(pn_ui_canvas()));
}

static guint count_bends(const char *source, const char *target) {
  guint n_bends = 0;
  pn_element_get_bends(pn_ui_arc(source, target), &n_bends);
  return n_bends;
}

static GBytes *save(void) {
  return pn_save_bytes(pn_document_get_net(pn_ui_document()), PN_NET_FORMAT_PENSTOCK, NULL, NULL);
}

/* p → t → r in a row, and u below. */
static void open_row(void) {
  PnNet *net = pn_test_net("place p tokens=1; timed t in=p out=r rate=#p; timed u");
  const char *const ids[] = {"p", "t", "r", "u"};
  const PnPoint positions[] = {{100, 100}, {240, 100}, {380, 100}, {300, 240}};
  for (guint i = 0; i < G_N_ELEMENTS(ids); i++)
    pn_element_set_position(pn_net_lookup(net, ids[i]), positions[i]);
  pn_ui_open_net(net);
}

static void test_tools(void) {
  pn_ui_click("Continuous Time");
  pn_ui_find("Start with a Place");
  pn_ui_screenshot("empty");
  pn_ui_click("Place (P)");
  pn_ui_click_net((PnPoint){142, 119}, 1, 1);
  assert_at("p1", 140, 120);
  pn_ui_click_net(at("p1"), 1, 2);
  g_assert_cmpstr(pn_element_get(pn_ui_node("p1"), PN_FIELD_TOKENS), ==, "2");

  /* A chain takes a click for each node, and ends at one that is there. */
  pn_ui_keys("a");
  const PnPoint chain[] = {{140, 120}, {280, 120}, {280, 260}, {140, 260}};
  for (guint i = 0; i < G_N_ELEMENTS(chain); i++)
    pn_ui_click_net(chain[i], 1, 1);
  pn_ui_point_at(pn_ui_sheet(pn_ui_canvas()), 420, 264);
  pn_ui_screenshot("wiring");
  pn_ui_click_net(at("t1"), 1, 1);
  g_assert_cmpuint(pn_ui_count(PN_KIND_ARC), ==, 3);
  pn_ui_click_net(at("p1"), 1, 1);
  g_assert_nonnull(pn_ui_arc("t2", "p1"));

  pn_ui_keys("f");
  pn_ui_drag_net(at("t1"), (PnPoint){440, 120});
  g_assert_cmpint(pn_element_get_kind(pn_ui_arc("t1", "q1")), ==, PN_KIND_FLUID_ARC);
  pn_ui_keys("h");
  pn_ui_drag_net(at("t1"), at("p2"));
  g_assert_cmpuint(pn_ui_count(PN_KIND_INHIBITOR), ==, 1);
  pn_ui_keys("n");
  pn_ui_click_net((PnPoint){600, 260}, 1, 1);
  pn_ui_type("Fills a tank\n");
  pn_ui_find("note “note*");
  pn_ui_screenshot("drawn");

  guint n_steps = 0;
  for (; pn_document_can_undo(pn_ui_document()); n_steps++)
    pn_document_undo(pn_ui_document());
  g_assert_cmpuint(n_steps, ==, 11);
  g_assert_cmpuint(pn_net_get_size(pn_document_get_net(pn_ui_document())), ==, 0);
}

static void test_moving(void) {
  open_row();
  pn_ui_drag_net(at("u"), (PnPoint){243, 212});
  assert_at("u", 240, 210);
  pn_ui_keys("Right shift+Down");
  assert_at("u", 250, 211);
  pn_ui_keys("ctrl+z ctrl+z ctrl+z");
  assert_at("u", 300, 240);
  g_assert_false(pn_document_can_undo(pn_ui_document()));

  /* Escape takes back a drag that is under way. */
  PnPoint start = pn_ui_locate_node(pn_ui_canvas(), "u");
  pn_ui_point_at(pn_ui_sheet(pn_ui_canvas()), start.x, start.y);
  pn_ui_xdotool("mousedown 1 mousemove_relative 104 0");
  g_assert_cmpfloat(at("u").x, >, 300);
  pn_ui_screenshot("guides");
  pn_ui_xdotool("key Escape mouseup 1");
  assert_at("u", 300, 240);
  g_assert_false(pn_document_can_undo(pn_ui_document()));

  pn_ui_drag_net((PnPoint){200, 50}, (PnPoint){420, 280});
  g_assert_cmpuint(count_selected(), ==, 4);
  pn_ui_click("Align Bottom");
  pn_ui_screenshot("arrange");
  assert_at("t", 240, 240);
  pn_ui_click("Undo");
  assert_at("t", 240, 100);

  pn_ui_click_net(at("t"), 3, 1);
  pn_ui_click("Arrange");
  pn_ui_screenshot("arrange-menu");
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("GtkPopoverMenu"), "Distribute Horizontally"));
  assert_at("u", 310, 240);
}

static void test_arcs(void) {
  open_row();
  pn_ui_drag_net((PnPoint){170, 100}, (PnPoint){170, 180});
  g_assert_cmpuint(count_bends("p", "t"), ==, 1);
  pn_ui_screenshot("bend");
  pn_ui_drag_net((PnPoint){170, 180}, (PnPoint){170, 100});
  g_assert_cmpuint(count_bends("p", "t"), ==, 0);
  pn_ui_drag_net((PnPoint){220, 100}, at("u"));
  g_assert_nonnull(pn_ui_arc("p", "u"));
  pn_ui_keys("plus shift+r");
  g_assert_cmpstr(pn_element_get(pn_ui_arc("u", "p"), PN_FIELD_WEIGHT), ==, "2");

  /* The knob beside a node draws an arc without a change of tool. */
  PnPoint place = pn_ui_locate_node(pn_ui_canvas(), "r"),
          edge = pn_ui_locate(pn_ui_canvas(), (PnPoint){400, 100});
  PnPoint end = pn_ui_locate_node(pn_ui_canvas(), "u");
  pn_ui_point_at(pn_ui_sheet(pn_ui_canvas()), place.x, place.y);
  pn_ui_drag(pn_ui_sheet(pn_ui_canvas()), edge.x + 13, edge.y, end.x, end.y);
  g_assert_nonnull(pn_ui_arc("r", "u"));

  PnPoint offset;
  pn_ui_drag_net((PnPoint){380, 70}, (PnPoint){430, 70});
  g_assert_true(pn_element_get_offset(pn_ui_node("r"), PN_CAPTION_NAME, &offset));
  g_assert_cmpfloat_with_epsilon(offset.x, 50, 2);
}

static void test_view(void) {
  open_row();
  g_autoptr(GBytes) before = save();
  GtkWidget *sheet = pn_ui_sheet(pn_ui_canvas());
  PnPoint pivot = pn_ui_locate_node(pn_ui_canvas(), "r");
  double zoom = pn_sheet_get_viewport(PN_SHEET(sheet))->zoom;
  pn_ui_point_at(sheet, pivot.x, pivot.y);
  pn_ui_xdotool("keydown ctrl click --repeat 3 --delay 1 4 keyup ctrl");
  g_assert_cmpfloat(pn_sheet_get_viewport(PN_SHEET(sheet))->zoom, >, 1.3 * zoom);
  g_assert_cmpfloat(pn_point_distance(pn_ui_locate_node(pn_ui_canvas(), "r"), pivot), <, 2);
  pn_ui_xdotool("mousedown 2 mousemove_relative 30 20 mousemove_relative 30 20 mouseup 2");
  g_assert_cmpfloat_with_epsilon(pn_ui_locate_node(pn_ui_canvas(), "r").x, pivot.x + 60, 2);

  pn_ui_keys("ctrl+f");
  pn_ui_type("U");
  pn_ui_find("1 of 1");
  pn_ui_screenshot("find");
  g_assert_true(pn_box_holds(pn_sheet_get_visible(PN_SHEET(sheet)), at("u")));
  pn_ui_keys("Escape ctrl+9");
  g_assert_cmpfloat(pn_sheet_get_viewport(PN_SHEET(sheet))->zoom, ==, zoom);
  g_autoptr(GBytes) after = save();
  g_assert_true(g_bytes_equal(before, after));
  g_assert_false(pn_document_get_modified(pn_ui_document()));

  pn_ui_keys("ctrl+l");
  pn_ui_wait_until(pn_document_can_undo(pn_ui_document()));
  pn_ui_keys("ctrl+z");
  assert_at("u", 300, 240);
}

static void test_clipboard(void) {
  open_row();
  pn_ui_drag_net((PnPoint){60, 50}, (PnPoint){280, 150});
  pn_ui_click_net(at("t"), 3, 1);
  pn_ui_screenshot("menu");
  pn_ui_click("Duplicate");
  g_assert_cmpstr(pn_element_get(pn_ui_node("t2"), PN_FIELD_RATE), ==, "#p2");
  g_assert_nonnull(pn_ui_arc("p2", "t2"));
  pn_ui_keys("ctrl+x");
  g_assert_null(pn_ui_node("t2"));
  pn_ui_keys("ctrl+n Return");
  pn_ui_find("Untitled 2");
  /* What is pasted at the edge comes into view whole. */
  GtkWidget *sheet = pn_ui_sheet(pn_ui_canvas());
  pn_ui_point_at(sheet, 90, 150);
  pn_ui_keys("ctrl+v");
  g_assert_true(
      pn_box_holds(pn_box_grow(pn_sheet_get_visible(PN_SHEET(sheet)), -PN_PLACE_DIAMETER / 2), at("p2")));
  g_assert_cmpuint(pn_net_get_size(pn_document_get_net(pn_ui_document())), ==, 3);
  g_assert_cmpuint(count_selected(), ==, 3);
}

static void test_keyboard_alone(void) {
  pn_ui_keys("Return p Return plus Right Right Right t Return");
  g_assert_cmpfloat(at("t1").x, ==, at("p1").x + 120);
  pn_ui_keys("a Left Return Right Return Return Down");
  pn_ui_screenshot("keyboard");
  pn_ui_keys("Return Escape Escape");
  g_assert_nonnull(pn_ui_arc("p1", "t1"));
  g_assert_nonnull(pn_ui_arc("t1", "p2"));

  pn_ui_keys("ctrl+Up Return");
  pn_ui_screenshot("popover");
  pn_ui_type("serve\t\t2.5\n");
  g_assert_cmpstr(pn_element_get(pn_ui_node("serve"), PN_FIELD_RATE), ==, "2.5");
  /* The focus is on the element, for a screen reader to speak of. */
  g_assert_true(gtk_widget_is_focus(pn_ui_find("transition “serve”, rate 2.5")));
  pn_ui_keys("Next Delete");
  g_assert_null(pn_ui_arc("p1", "serve"));
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/drawing/tools", test_tools);
  pn_ui_add_test("/drawing/moving", test_moving);
  pn_ui_add_test("/drawing/arcs", test_arcs);
  pn_ui_add_test("/drawing/view", test_view);
  pn_ui_add_test("/drawing/clipboard", test_clipboard);
  pn_ui_add_test("/drawing/keyboard-alone", test_keyboard_alone);
}
