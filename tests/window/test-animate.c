/* Animate mode and the Simulation pane, by mouse and by keyboard. */
#include "app/animate/pn-animate.h"
#include "pn-ui-results.h"

static PnPlayer *get_player(void) {
  return pn_animate_get_player(PN_ANIMATE(pn_ui_find("PnAnimate")));
}

static const PnStretch *get_stretch(void) {
  return pn_player_get_stretch(get_player());
}

static double get_now(void) {
  return pn_timeline_get_now(pn_player_get_timeline(get_player()));
}

static guint count_series(gboolean of_histogram) {
  GtkWidget *charts = pn_ui_find("PnLiveCharts");
  GtkWidget *view = pn_ui_find_in(of_histogram ? gtk_widget_get_last_child(charts) : charts, "PnPlotView");
  return pn_plot_get_n_series(pn_plot_view_get_plot(PN_PLOT_VIEW(view)));
}

static void animate(void) {
  pn_ui_click("Animate");
  pn_ui_wait_until(get_player() != NULL);
  pn_ui_settle();
}

static void wait_for_rest(void) {
  pn_ui_settle();
  pn_ui_wait_until(!pn_player_is_moving(get_player()));
  pn_ui_settle();
}

static void test_token_game(void) {
  PnDocument *document = pn_ui_open_net(pn_test_net("place a tokens=1; timed go rate=3 in=a out=b;"
                                                    "timed quit in=a out=c; timed back in=b out=a"));
  pn_net_set_name(pn_document_begin(document), "edited");
  pn_document_commit(document);
  g_autoptr(PnStudy) study = pn_study_ref(pn_document_get_study(document));
  animate();
  pn_ui_find("go, with probability 3/4");
  pn_ui_click_node(pn_ui_canvas(), "back");
  g_assert_cmpfloat(get_now(), ==, 0);
  pn_ui_click_node(pn_ui_canvas(), "go");
  wait_for_rest();
  g_assert_cmpint(get_stretch()->tokens[1], ==, 1);
  pn_ui_click("back, with probability 1");
  wait_for_rest();
  pn_ui_click("quit, with probability 1/4");
  pn_ui_find("The marking is dead*");
  g_assert_false(gtk_widget_is_sensitive(pn_ui_find("Play (P)")));
  pn_ui_keys("comma comma");
  g_assert_cmpint(get_stretch()->tokens[1], ==, 1);
  pn_ui_keys("period period");
  g_assert_true(get_stretch()->dead);
  pn_ui_keys("ctrl+z Delete r");
  g_assert_true(get_now() == 0 && get_stretch()->tokens[0] == 1);
  g_assert_true(pn_document_get_study(document) == study);
  g_assert_cmpstr(pn_net_get_name(pn_document_get_net(document)), ==, "edited");
}

static void test_keyboard(void) {
  pn_ui_open_net(pn_test_net("timed source out=p"));
  pn_ui_keys("ctrl+2");
  pn_ui_wait_until(get_player() != NULL);
  for (int i = 0; i < 2; i++)
    pn_ui_keys("Page_Down Return");
  g_assert_cmpint(get_stretch()->tokens[0], ==, 1);
  GtkWidget *row = pn_ui_find("source, with probability 1");
  for (int i = 0; i < 30 && !gtk_widget_is_focus(row); i++)
    pn_ui_keys("Tab");
  pn_ui_keys("Return");
  wait_for_rest();
  pn_ui_keys("Return");
  g_assert_cmpint(get_stretch()->tokens[0], ==, 3);
}

static void test_steps(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_net(pn_test_net("timing discrete; place p tokens=1; place r tokens=1;"
                             "timed a probability=1/2 in=p out=s; timed b probability=1/2 in=p out=s;"
                             "timed c probability=1/4 in=r out=s"));
  animate();
  pn_ui_click("Nothing fires, with probability 1/4");
  pn_ui_find("Tick 1");
  pn_ui_click_node(pn_ui_canvas(), "a");
  pn_ui_click_node(pn_ui_canvas(), "b");
  pn_ui_find("Not a possible step");
  pn_ui_keys("f");
  g_assert_cmpfloat(get_now(), ==, 1);
  pn_ui_click_node(pn_ui_canvas(), "b");
  pn_ui_click_node(pn_ui_canvas(), "c");
  pn_ui_find("Probability 1/12");
  pn_ui_screenshot("animate-step");
  pn_ui_keys("f");
  pn_ui_find("Tick 2");
  g_assert_cmpint(get_stretch()->tokens[2], ==, 2);
}

static void set_speed(guint index) {
  gtk_drop_down_set_selected(GTK_DROP_DOWN(pn_ui_find_in(pn_ui_find("PnAnimate"), "GtkDropDown")), index);
}

static void test_fluid(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_example("documents.pnml");
  animate();
  pn_ui_screenshot("animate-start");
  set_speed(6);
  pn_ui_click("Play (P)");
  pn_ui_wait_until(get_now() > 30);
  pn_ui_click("Pause (P)");
  double end = get_now();
  g_assert_cmpuint(count_series(FALSE), ==, 4);
  pn_ui_click_node(pn_ui_canvas(), "p1");
  g_assert_cmpuint(count_series(FALSE), ==, 3);
  pn_ui_wait_until(count_series(TRUE) >= 3);

  GtkWidget *scrubber = pn_ui_find("GtkScale");
  double width = gtk_widget_get_width(scrubber), middle = gtk_widget_get_height(scrubber) / 2.0;
  pn_ui_drag(scrubber, 0.8 * width, middle, 0.5 * width, middle);
  pn_assert_close(get_now(), end / 2, 0.2);

  set_speed(7);
  pn_ui_keys("p");
  pn_ui_wait_until(get_now() > end + 500);
  set_speed(2);
  pn_ui_screenshot("animate-fluid");
  pn_ui_set_dark(TRUE);
  pn_ui_screenshot("animate-fluid-dark");
  pn_ui_click("Edit");
  g_assert_null(pn_ui_peek(NULL, "PnAnimate"));
}

static void test_travel(void) {
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", TRUE, NULL);
  pn_ui_open_net(pn_test_net("fluid q; place a tokens=1; timed go in=a out=b fill=q*2"));
  animate();
  double due = get_stretch()->due;
  pn_ui_click_node(pn_ui_canvas(), "go");
  wait_for_rest();
  g_assert_cmpint(get_stretch()->tokens[1], ==, 1);
  pn_assert_close(get_stretch()->levels[0], 2 * due, 1e-12);
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

static void test_seed(void) {
  pn_ui_open_net(pn_test_net("timed source out=p"));
  animate();
  double due = get_stretch()->due;
  pn_ui_click("Step (Full Stop)");
  pn_ui_click("Reset (R)");
  g_assert_cmpfloat(get_stretch()->due, ==, due);
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("GtkSpinButton"), "GtkText"));
  pn_ui_keys("ctrl+a 7 Return");
  g_assert_cmpfloat(get_stretch()->due, !=, due);
  pn_ui_keys("ctrl+a 1 period");
  pn_ui_wait_until(get_now() > 0);
  g_assert_cmpfloat(get_now(), ==, due);
  pn_ui_click("Play (P)");
  pn_ui_keys("ctrl+w");
}

static void test_faults(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_net(pn_test_net("fluid q; timed t rate='0.5-#p' out=p fill=q*1"));
  animate();
  pn_ui_keys("period");
  pn_ui_find("The rate of transition “t” is -0.5*");
  pn_ui_screenshot("animate-fault");
  pn_ui_keys("comma");
  g_assert_null(pn_player_get_fault(get_player()));

  pn_ui_open_net(pn_test_net("timed t rate=unknown out=p"));
  pn_ui_click("Animate");
  pn_ui_find_in(pn_ui_find("PnAnimate"), "“unknown”*");
  g_assert_false(gtk_widget_is_sensitive(pn_ui_find("Play (P)")));
}

static void test_pane(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_example("documents.pnml");
  PnPane *pane = pn_ui_show_pane("simulation");
  pn_ui_screenshot("simulation-empty");
  pn_ui_click("Simulate");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_cmpuint(pn_table_get_n_columns(pn_result_find_table(pn_pane_get_result(pane), "estimates")), ==,
                   5);
  pn_ui_screenshot("simulation-table");
  pn_pane_show_view(pane, "course");
  pn_ui_screenshot("simulation-course");

  pn_ui_pick(pane, "Estimate", "Long run");
  g_assert_cmpint(pn_pane_get_state(pane), ==, PN_PANE_WAITING);
  pn_ui_keys("alt+l");
  pn_ui_wait_until(pn_pane_get_state(pane) == PN_PANE_CURRENT);
  g_assert_true(json_object_get_boolean_member(pn_result_get_json(pn_pane_get_result(pane)), "steady"));
  pn_pane_show_view(pane, "density");
  pn_ui_set_dark(TRUE);
  pn_ui_screenshot("simulation-density-dark");

  pn_ui_enter(pane, "Runs", "2.5");
  pn_ui_keys("Return");
  pn_ui_find("“Runs” needs a whole number.");
  pn_ui_enter(pane, "Runs", "2");
  pn_ui_enter(pane, "Run length", "1e15");
  pn_ui_keys("Return");
  pn_ui_click("Cancel");
  pn_ui_wait_until(pn_pane_get_state(pane) == PN_PANE_WAITING);
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/animate/token-game", test_token_game);
  pn_ui_add_test("/animate/keyboard", test_keyboard);
  pn_ui_add_test("/animate/steps", test_steps);
  pn_ui_add_test("/animate/fluid", test_fluid);
  pn_ui_add_test("/animate/travel", test_travel);
  pn_ui_add_test("/animate/seed", test_seed);
  pn_ui_add_test("/animate/faults", test_faults);
  pn_ui_add_test("/animate/pane", test_pane);
}
