/* The pane frame, and the States, Steady State, Transient and Sweep panes. */
#include "analysis/equivalence/pn-quotient.h"
#include "pn-ui-results.h"

/* A queue with room for N, whose length is geometric with the ratio `load`. */
#define QUEUE                                                                                                \
  "param load value=0.5; param N value=2; place free tokens=N; timed arrive rate=load in=free out=busy;"     \
  "timed serve in=busy out=free; measure idle value='P(#busy == 0)'; measure one value='P(#busy == 1)'"

static void test_states(void) {
  pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("states");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_click("2 busy");
  g_assert_cmpint(pn_ui_get_ornament("busy").tokens, ==, 2);
  g_assert_cmpint(pn_ui_get_ornament("serve").light, ==, PN_LIGHT_CHOSEN);
  g_assert_cmpint(pn_ui_get_ornament("arrive").light, ==, PN_LIGHT_NONE);
  pn_ui_keys("Up");
  g_assert_cmpint(pn_ui_get_ornament("busy").tokens, ==, 1);
  pn_ui_click("Show the Initial Marking");
  g_assert_false(pn_ui_get_ornament("busy").has_tokens);

  pn_ui_click("Drawing");
  PnGraphView *view = PN_GRAPH_VIEW(pn_pane_get_view(pane));
  pn_ui_wait_until(pn_graph_view_get_drawing(view) != NULL);
  pn_ui_click_widget(pn_ui_get_area(pane));
  pn_ui_keys("Escape Left");
  g_assert_cmpint(pn_ui_get_ornament("busy").tokens, ==, 2);
  pn_ui_show_pane("steady");
  g_assert_false(pn_ui_get_ornament("busy").has_tokens);
}

static gboolean is_progress(GtkWidget *widget, gconstpointer data) {
  return g_str_equal(G_OBJECT_TYPE_NAME(widget), "PnProgress");
}

static void test_graphs_of_a_discrete_net(void) {
  pn_ui_open_example("shared-memory-abstract.dtsi");
  PnPane *pane = pn_ui_show_pane("states");
  pn_pane_show_view(pane, "graph");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  PnGraphView *view = PN_GRAPH_VIEW(pn_pane_get_view(pane));
  pn_ui_wait_until(pn_graph_view_get_drawing(view) != NULL);
  g_assert_cmpuint(pn_graph_drawing_get_n_states(pn_graph_view_get_drawing(view)), ==, 9);
  pn_graph_view_choose(view, 1);
  pn_ui_screenshot("results-graph");
  pn_ui_pick(pane, "Graph", "Quotient");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_wait_until(pn_graph_view_get_drawing(view) != NULL);
  g_assert_cmpuint(pn_graph_drawing_get_n_states(pn_graph_view_get_drawing(view)), ==, 6);

  const PnQuotient *quotient = pn_quotient_of_result(pn_pane_get_result(pane));
  pn_graph_view_set_graph(view, &(PnGraphSource){quotient->space, quotient->view});
  gtk_widget_activate_action(pn_widget_search(GTK_WIDGET(view), is_progress, NULL), "progress.cancel", NULL);
  g_assert_null(pn_graph_view_get_drawing(view));
  pn_ui_find_in(GTK_WIDGET(view), "Cancelled.");
}

static void test_steady_follows_a_drag(void) {
  PnDocument *document = pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("steady");
  pn_pane_show_view(pane, "measures");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find_in(GTK_WIDGET(pane), "0.571429");
  g_assert_cmpstr(pn_ui_get_ornament("serve").badge, ==, "0.429");
  pn_ui_click("Fractions");
  pn_ui_find_in(GTK_WIDGET(pane), "4/7");

  pn_document_set_parameter(document, "load", "1", FALSE);
  pn_ui_find_in(GTK_WIDGET(pane), "1/3");
  for (guint load = 9; load >= 3; load--) {
    g_autofree char *value = g_strdup_printf("%u", load);
    pn_document_set_parameter(document, "load", value, load == 3);
    g_main_context_iteration(NULL, FALSE);
  }
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find_in(GTK_WIDGET(pane), "1/13");
  g_assert_null(pn_ui_peek(GTK_WIDGET(pane), "Out of date"));
  g_assert_cmpstr(pn_ui_get_ornament("serve").badge, ==, "12/13");
  pn_ui_click("Show Values on the Net");
  g_assert_null(pn_ui_get_ornament("serve").badge);

  pn_ui_pick(pane, "Chain", "Embedded");
  pn_ui_find_in(GTK_WIDGET(pane), "1/8");
}

static void test_failure_and_recovery(void) {
  PnDocument *document = pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("steady");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_document_set_parameter(document, "load", "-1", TRUE);
  pn_ui_await_pane(pane, PN_PANE_FAILED);
  pn_ui_find_in(GTK_WIDGET(pane), "“arrive”*");
  g_assert_null(pn_pane_get_result(pane));
  g_assert_null(pn_ui_get_ornament("serve").badge);
  g_assert_null(pn_ui_peek(GTK_WIDGET(pane), "Simulate Instead"));
  pn_document_undo(document);
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
}

static void test_unbounded_offers_simulation(void) {
  pn_ui_open_net(pn_test_net("timed arrive out=queue; timed serve rate=2 in=queue"));
  PnPane *pane = pn_ui_show_pane("steady");
  pn_ui_await_pane(pane, PN_PANE_FAILED);
  pn_ui_find_in(GTK_WIDGET(pane), "“queue”*");
  pn_ui_click("Simulate Instead");
  pn_ui_await_pane(PN_PANE(pn_ui_find("simulation")), PN_PANE_CURRENT);
}

static void test_large_net_waits(void) {
  PnDocument *document = pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("states");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_document_set_parameter(document, "N", "30000", TRUE);
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  pn_ui_find("Out of date");
  pn_ui_screenshot("results-stale");
  pn_ui_click("Explore");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_null(pn_ui_peek(NULL, "Out of date"));
  pn_ui_click("30000 free");
  pn_ui_keys("End");
  pn_ui_find("30000 busy");
  g_assert_cmpint(pn_ui_get_ornament("busy").tokens, ==, 30000);

  PnPane *steady = pn_ui_show_pane("steady");
  pn_ui_await_pane(steady, PN_PANE_WAITING);
  pn_ui_find("Simulate Instead");
  pn_ui_screenshot("results-large");
  pn_document_undo(document);
  pn_ui_await_pane(steady, PN_PANE_CURRENT);
}

/* The slider gets its range from the first result, which a large net gives only on request. */
static void test_moment_before_first_result(void) {
  pn_ui_open_net(pn_test_net("place up tokens=1; timed fail in=up out=down;"
                             "place many tokens=10000; timed slow rate=1e-3 in=many"));
  PnPane *pane = pn_ui_show_pane("transient");
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  pn_ui_enter(pane, "Until", "1");
  pn_ui_enter(pane, "At", "0,5");
  pn_ui_keys("Return alt+l");
  pn_ui_wait_until(pn_pane_get_state(pane) == PN_PANE_CURRENT);
  g_assert_cmpstr(pn_ui_get_ornament("up").badge, ==, "0.607");
}

/* A million points of a net of 10,001 markings would take far longer than any test. */
static PnPane *start_endless_sweep(void) {
  PnDocument *document = pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("sweep");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_document_set_parameter(document, "N", "10000", TRUE);
  gtk_editable_set_text(GTK_EDITABLE(pn_ui_find_in(GTK_WIDGET(pane), "Number of points")), "1000000");
  pn_ui_find_in(GTK_WIDGET(pane), "Cancel");
  return pane;
}

static void test_cancel(void) {
  PnPane *pane = start_endless_sweep();
  pn_ui_screenshot("results-progress");
  pn_ui_click("Cancel");
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  pn_ui_find("Out of date");
  pn_ui_wait_until(pn_runner_count_workers() == 0);
}

static void test_close_while_working(void) {
  PnPane *pane = start_endless_sweep();
  pn_pane_run(pane);
  g_object_add_weak_pointer(G_OBJECT(pane), (gpointer *)&pane);
  pn_document_undo(pn_ui_document());
  pn_document_set_parameter(pn_ui_document(), "N", "10000", TRUE);
  pn_ui_keys("ctrl+w");
  pn_ui_click("Discard");
  pn_ui_wait_until(pane == NULL && pn_runner_count_workers() == 0);
}

static void test_transient(void) {
  pn_ui_open_net(
      pn_test_net("place up tokens=1; timed fail in=up out=down; measure alive value='P(#up == 1)'"));
  PnPane *pane = pn_ui_show_pane("transient");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_enter(pane, "Until", "4");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  PnPlot *curves = pn_plot_view_get_plot(PN_PLOT_VIEW(pn_pane_get_view(pane)));
  const PnSeries *first = pn_plot_get_series(curves, 0);
  g_assert_cmpfloat(first->x[first->n_points - 1], ==, 4);

  pn_ui_enter(pane, "At", "1/2");
  pn_ui_keys("Return");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_true(pn_result_find_plot(pn_pane_get_result(pane), "markings") == curves);
  g_assert_cmpstr(pn_ui_get_ornament("up").badge, ==, "0.607");
  pn_pane_show_view(pane, "distribution");
  pn_ui_click("Table");
  pn_ui_find("0.606531");
  pn_ui_click("GtkScale");
  pn_ui_keys("End");
  pn_ui_find("0.0183156");

  pn_ui_enter(pane, "Until", "soon");
  pn_ui_await_pane(pane, PN_PANE_FAILED);
  pn_ui_find("“Until” needs a number.");
}

static void test_facts_cover_no_controls(void) {
  pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("sweep");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  GtkWidget *control = pn_ui_find_in(GTK_WIDGET(pane), "To");
  GtkWidget *column = gtk_widget_get_ancestor(pn_ui_find("PnFacts"), GTK_TYPE_SCROLLED_WINDOW);
  double x, y;
  g_assert_true(gtk_widget_translate_coordinates(control, GTK_WIDGET(pane), 5, 5, &x, &y));
  /* As when a result replaces a message. */
  gtk_widget_hide(column);
  gtk_widget_show(column);
  g_assert_true(gtk_widget_is_ancestor(gtk_widget_pick(GTK_WIDGET(pane), x, y, GTK_PICK_DEFAULT), control));
}

static void test_sweep(void) {
  pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("sweep");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_enter(pane, "To", "3");
  pn_ui_pick(pane, "Find", "Maximum");
  pn_ui_pick(pane, "Measure", "one");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find_in(pn_ui_find("PnFacts"), "0.333333"); /* load / (1 + load + load²) is greatest at 1 */
  pn_ui_screenshot("results-sweep");

  pn_ui_pick(pane, "And", "N");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  const PnHeatMap *map = pn_plot_get_heat_map(pn_result_find_plot(pn_pane_get_result(pane), "idle"));
  g_assert_cmpuint(map->n_y, ==, 4);
  pn_assert_close(map->z[map->n_x - 1], 0.25, 1e-9);
  pn_ui_screenshot("results-heat-map");
  pn_pane_show_view(pane, "rows");
  g_autofree char *first = pn_ui_dup_cell(pane, 0, 0);
  g_assert_cmpstr(first, ==, "0.05");

  /* A new name changes neither what is varied nor its range. */
  PnNet *net = pn_document_begin(pn_ui_document());
  pn_net_rename(net, pn_net_find(net, PN_KIND_PARAMETER, "load"), "pressure");
  pn_net_rename(net, pn_net_find(net, PN_KIND_PARAMETER, "N"), "room");
  pn_document_commit(pn_ui_document());
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  map = pn_plot_get_heat_map(pn_result_find_plot(pn_pane_get_result(pane), "idle"));
  g_assert_cmpuint(map->n_y, ==, 4);
  g_assert_cmpfloat(map->x[map->n_x - 1], ==, 3);
}

static const PnSeries *await_curve(PnPane *pane) {
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  return pn_plot_get_series(pn_plot_view_get_plot(PN_PLOT_VIEW(pn_pane_get_view(pane))), 0);
}

static void test_sweep_spacing(void) {
  pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane("sweep");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_enter(pane, "From", "1e-3");
  pn_ui_enter(pane, "To", "1000");
  pn_ui_enter(pane, "Number of points", "13");
  pn_ui_pick(pane, "Spacing", "Log");
  g_assert_cmpfloat(await_curve(pane)->x[4], ==, 0.1);
  pn_ui_screenshot("results-sweep-log");

  pn_ui_pick(pane, "Spacing", "Listed");
  pn_ui_await_pane(pane, PN_PANE_FAILED);
  pn_ui_enter(pane, "Values", "3,1, 1/2");
  const PnSeries *idle = await_curve(pane);
  g_assert_cmpuint(idle->n_points, ==, 3);
  pn_assert_close(idle->y[2], 1.0 / 13, 1e-12);
  pn_ui_screenshot("results-sweep-listed");
}

static void test_fluid_levels(void) {
  pn_ui_open_example("documents.pnml");
  PnPane *pane = pn_ui_show_pane("fluid");
  pn_ui_enter(pane, "Level", "7, 0:1:3");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_cmpuint(pn_table_get_n_rows(pn_result_find_table(pn_pane_get_result(pane), "points")), ==, 4);
}

/* With these few runs some computed value lies outside its interval. */
static void test_simulation_fits(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_net(pn_test_net(
      "param n value=20; place free tokens=n; timed arrive in=free out=busy; timed serve in=busy out=free;"
      "place up tokens=1; timed fail in=up out=down; timed mend in=down out=up"));
  PnPane *pane = pn_ui_show_pane("simulation");
  pn_ui_pick(pane, "Estimate", "Long run");
  pn_ui_enter(pane, "Run length", "10");
  pn_ui_enter(pane, "Seed", "9223372036854775807");
  pn_ui_keys("Return");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_cmpint(json_object_get_int_member(pn_result_get_json(pn_pane_get_result(pane)), "seed"), ==,
                  G_MAXINT64);
  g_assert_cmpuint(pn_table_get_n_columns(pn_result_find_table(pn_pane_get_result(pane), "estimates")), ==,
                   6);
  pn_ui_screenshot("results-simulation-outside");
  GtkAdjustment *across =
      gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(pn_ui_find_in(GTK_WIDGET(pane), "GtkColumnView")));
  g_assert_cmpfloat(gtk_adjustment_get_upper(across), <=, gtk_adjustment_get_page_size(across));
}

static void test_all_panes_fit(void) {
  static const char *const titles[] = {"Steady State", "Transient",  "Fluid",     "Quotient", "Logic",
                                       "Sweep",        "Simulation", "Structure", "States"};
  pn_ui_resize(1024, 700);
  pn_ui_set_dark(TRUE);
  pn_ui_open_example("documents.pnml");
  GtkWidget *results = pn_ui_find("PnResults");
  for (guint i = 0; i < G_N_ELEMENTS(titles); i++) {
    /* Near its upper edge, where the divider above must not take the click. */
    GtkWidget *tab = gtk_widget_get_ancestor(pn_ui_find_in(results, titles[i]), GTK_TYPE_TOGGLE_BUTTON);
    pn_ui_click_at(tab, 10, 2, 1, 1);
    g_assert_true(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(tab)));
    PnPane *pane = PN_PANE(pn_ui_find_in(results, "PnPane"));
    pn_ui_wait_until(pn_pane_get_state(pane) != PN_PANE_WORKING);
    pn_ui_settle();
    graphene_rect_t bounds;
    g_assert_true(gtk_widget_compute_bounds(GTK_WIDGET(pane), pn_ui_window(), &bounds));
    g_assert_cmpfloat(bounds.origin.x + bounds.size.width, <=, 1024);
    g_assert_cmpfloat(bounds.origin.y + bounds.size.height, <=, 700);
    g_assert_cmpfloat(bounds.size.height, >=, 200);
    GObject *column = gtk_widget_get_template_child(GTK_WIDGET(pane), PN_TYPE_PANE, "controls_column");
    GtkAdjustment *controls = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(column));
    g_assert_cmpfloat(gtk_adjustment_get_upper(controls), <=, gtk_adjustment_get_page_size(controls));
    g_autofree char *name = g_strconcat("results-pane-", gtk_widget_get_name(GTK_WIDGET(pane)), NULL);
    pn_ui_screenshot(name);
  }
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/results/states", test_states);
  pn_ui_add_test("/results/graphs-of-a-discrete-net", test_graphs_of_a_discrete_net);
  pn_ui_add_test("/results/steady-follows-a-drag", test_steady_follows_a_drag);
  pn_ui_add_test("/results/failure-and-recovery", test_failure_and_recovery);
  pn_ui_add_test("/results/unbounded-offers-simulation", test_unbounded_offers_simulation);
  pn_ui_add_test("/results/large-net-waits", test_large_net_waits);
  pn_ui_add_test("/results/moment-before-first-result", test_moment_before_first_result);
  pn_ui_add_test("/results/cancel", test_cancel);
  pn_ui_add_test("/results/close-while-working", test_close_while_working);
  pn_ui_add_test("/results/transient", test_transient);
  pn_ui_add_test("/results/facts-cover-no-controls", test_facts_cover_no_controls);
  pn_ui_add_test("/results/sweep", test_sweep);
  pn_ui_add_test("/results/sweep-spacing", test_sweep_spacing);
  pn_ui_add_test("/results/fluid-levels", test_fluid_levels);
  pn_ui_add_test("/results/simulation-fits", test_simulation_fits);
  pn_ui_add_test("/results/all-panes-fit", test_all_panes_fit);
}
