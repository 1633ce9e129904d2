#include "pn-ui-results.h"

static PnPane *open_pane(void) {
  pn_ui_resize(1024, 700);
  pn_ui_click("Fluid");
  PnPane *pane = pn_ui_show_pane("fluid");
  pn_ui_wait_until(pn_pane_get_state(pane) != PN_PANE_WORKING);
  pn_ui_settle();
  return pane;
}

static double get_figure(PnPane *pane, const char *field) {
  return json_object_get_double_member(pn_result_get_json(pn_pane_get_result(pane)), field);
}

static void assert_cell(PnPane *pane, guint row, guint column, const char *start) {
  g_autofree char *text = pn_ui_dup_cell(pane, row, column);
  g_autofree char *head = g_strndup(text, strlen(start));
  g_assert_cmpstr(head, ==, start);
}

static void show_view(PnPane *pane, const char *id) {
  g_autofree char *name = g_strconcat("fluid-", id, NULL);
  pn_pane_show_view(pane, id);
  pn_ui_settle();
  pn_ui_screenshot(name);
}

static void test_documents(void) {
  pn_ui_open_example("documents.pnml");
  PnPane *pane = open_pane();
  pn_assert_close(get_figure(pane, "empty"), 2.0 / 63, 1e-12);
  pn_ui_screenshot("fluid-start");

  pn_ui_pick(pane, "Show", "By marking");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  show_view(pane, "density");
  g_assert_cmpstr(pn_plot_get_series(pn_result_find_plot(pn_pane_get_result(pane), "density"), 2)->name, ==,
                  "p1 + p2");
  show_view(pane, "spectrum");
  assert_cell(pane, 1, 1, "-0.09688");
  show_view(pane, "formula");
  pn_ui_find("− 1.00343 e−0.0968821 x*");
  show_view(pane, "flows");
  assert_cell(pane, 2, 3, "1.333");

  pn_ui_enter(pane, "Level", "5");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  assert_cell(pane, 0, 2, "0.6181");
  pn_ui_enter(pane, "Overflow", "1e-9");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_screenshot("fluid-quantiles");
  assert_cell(pane, 7, 2, "192.8");
}

static void test_time(void) {
  pn_ui_open_example("documents.pnml");
  pn_ui_set_dark(TRUE);
  PnPane *pane = open_pane();
  pn_ui_click("At a finite time");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_cmpfloat(get_figure(pane, "at"), ==, 25);
  double early = get_figure(pane, "mean");
  pn_ui_screenshot("fluid-time");

  GtkWidget *slider = pn_ui_find_in(GTK_WIDGET(pane), "GtkScale");
  double width = gtk_widget_get_width(slider), middle = gtk_widget_get_height(slider) / 2.0;
  pn_ui_drag(slider, 0.1 * width, middle, width + 20, middle);
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_cmpfloat(get_figure(pane, "at"), ==, 500);
  g_assert_cmpfloat(get_figure(pane, "mean"), >, early);
  pn_assert_close(get_figure(pane, "mean"), 31.0 / 3, 0.01);
  show_view(pane, "tail");
  pn_ui_set_dark(FALSE);
}

static void test_unstable_and_places(void) {
  pn_ui_open_net(
      pn_test_net("place up tokens=1; fluid spill; fluid tank capacity=3;"
                  "timed a in=up out=down fill=spill*2,tank*1; timed b in=down out=up drain=spill*1,tank*1"));
  PnPane *pane = open_pane();
  pn_ui_screenshot("fluid-unstable");
  pn_ui_await_pane(pane, PN_PANE_FAILED);
  pn_ui_find_in(GTK_WIDGET(pane), "mean drift is 0.5,*");

  pn_ui_pick(pane, "Place", "tank");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_assert_close(get_figure(pane, "full"), 0.125, 1e-12);
  pn_ui_screenshot("fluid-tank");

  pn_ui_pick(pane, "Place", "spill");
  pn_ui_click("At a finite time");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_cmpfloat(get_figure(pane, "mean"), >, 0.5 * get_figure(pane, "at"));
  pn_pane_show_view(pane, "density");
  pn_ui_settle();
  pn_ui_screenshot("fluid-growing");
}

static void test_no_place(void) {
  pn_ui_open_net(pn_test_net("place p tokens=1; timed t in=p"));
  pn_ui_find_in(GTK_WIDGET(open_pane()), "The net has no fluid place.");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/window/fluid/documents", test_documents);
  pn_ui_add_test("/window/fluid/time", test_time);
  pn_ui_add_test("/window/fluid/unstable-and-places", test_unstable_and_places);
  pn_ui_add_test("/window/fluid/no-place", test_no_place);
}
